//! A conversation as the fuzzer's bytes: a direction, its terms, a cut, and then turns between
//! separators.

#[path = "../wire/reader.rs"]
pub mod reader;
#[path = "../wire/script.rs"]
pub mod script;
#[path = "../wire/server.rs"]
pub mod server;
#[path = "../wire/upload.rs"]
pub mod upload;

use reader::Turn;

/// Separators survive insertions and deletions, which lengths would not.
const SEPARATOR: &[u8] = b"\xA7TURN";
const SERVER: u8 = 3;

pub fn encode(has_uploads: bool, terms: u8, turns: &[Turn]) -> Vec<u8> {
    let mut input = vec![has_uploads.into(), terms, 6];
    for (tag, bytes) in turns {
        input.push(tag.map_or(SERVER, |tag| tag as u8));
        input.extend(bytes);
        input.extend(SEPARATOR);
    }
    input
}

pub fn check(input: &[u8]) {
    let [direction, terms, cut, rest @ ..] = input else {
        return;
    };
    let mut rest = rest;
    let mut turns = Vec::new();
    while let [sender, bytes @ ..] = rest {
        let end = bytes
            .windows(SEPARATOR.len())
            .position(|it| it == SEPARATOR);
        let tag = Some(sender % 4).filter(|&tag| tag != SERVER);
        turns.push((
            tag.map(u64::from),
            bytes[..end.unwrap_or(bytes.len())].to_vec(),
        ));
        rest = end.map_or(&[], |end| &bytes[end + SEPARATOR.len()..]);
    }
    let cuts = [1 + usize::from(*cut)];
    match direction % 2 {
        0 => reader::check_nonsense(&turns, &cuts, u64::from(*terms) * 4),
        _ => upload::check_damaged(&turns, &cuts, *terms),
    }
}
