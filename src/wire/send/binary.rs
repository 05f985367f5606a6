//! The driver's own prepared statements: long data, executions and bulks with tokens in them.

use std::ops::Range;

use super::NOT_UNDERSTOOD;
use super::frames::Joined;
use super::message::{Encoding, Message};
use super::offer::{Offer, STRAY_TOKEN, TOKEN, Token};
use crate::error::Result;
use crate::source::Source;
use crate::wire::column::Column;
use crate::wire::command::LONG_DATA;
use crate::wire::conversation::Conversation;
use crate::wire::packet::{ERROR, Fields, HEADER, OK, append, append_encoded, push};

/// The command's code, the statement's number, and the parameter's or a bulk's flags.
const HEAD: usize = 7;

/// With its header, a packet of long data stays within the server's and the CPU's caches.
const LONG_DATA_PAYLOAD: u64 = (128 << 10) - HEADER as u64;

/// When MySQL executes a statement again, it pads each part of a text for a UTF-16 or UTF-32 column
/// to whole units.
const WIDEST_UNIT: u64 = 4;

/// Sends an upload in short commands, which the server joins and does not answer.
pub fn long_data<V: Source>(
    statement: u32,
    parameter: u16,
    upload: usize,
    offer: &Offer<V>,
    messages: &mut Vec<Message>,
) -> Result<()> {
    let ([a, b, c, d], [e, f]) = (statement.to_le_bytes(), parameter.to_le_bytes());
    let room = LONG_DATA_PAYLOAD.min(offer.limit.saturating_sub(1));
    let most = (room.saturating_sub(HEAD as u64) / WIDEST_UNIT).max(1) * WIDEST_UNIT;
    let size = offer.size_of(upload);
    // The first takes the odd bytes, so the server pads the value only where it would pad the whole.
    for later in (0..size.div_ceil(most).max(1)).rev() {
        let end = size - later * most;
        let mut message = Message::of(&[LONG_DATA, a, b, c, d, e, f])?;
        let part = end.saturating_sub(most)..end;
        message.add_upload(&offer.uploads, upload, part, Encoding::Plain)?;
        push(messages, message)?;
    }
    Ok(())
}

/// The same in place of the driver's long data, which must be one token and no more.
pub fn replace_long_data<V: Source>(
    payload: &[u8],
    token: &Token,
    offer: &Offer<V>,
) -> Result<Vec<Message>> {
    let mut messages = Vec::new();
    match *payload {
        [_, a, b, c, d, e, f, ..] if token.place == (HEAD..payload.len()) && !token.is_hex => {
            let (statement, parameter) =
                (u32::from_le_bytes([a, b, c, d]), u16::from_le_bytes([e, f]));
            long_data(statement, parameter, token.upload, offer, &mut messages)?;
            Ok(messages)
        }
        _ => Err(STRAY_TOKEN),
    }
}

/// A range of the payload, with each value and its length in place of its token and that one's.
pub fn with_values<V: Source>(
    payload: &[u8],
    range: Range<usize>,
    tokens: &[Token],
    offer: &Offer<V>,
) -> Result<Message> {
    let first = tokens.partition_point(|it| it.place.start < range.start);
    let end = tokens.partition_point(|it| it.place.start < range.end);
    let mut message = Message::default();
    let mut at = range.start;
    for token in &tokens[first..end] {
        let before = (payload.get(at..token.place.start))
            .and_then(|it| it.strip_suffix(&[TOKEN as u8]))
            .filter(|_| !token.is_hex && token.place.end <= range.end);
        let size = offer.size_of(token.upload);
        let mut bytes = Vec::new();
        append(&mut bytes, before.ok_or(STRAY_TOKEN)?)?;
        append_encoded(&mut bytes, size)?;
        message.add(&bytes)?;
        message.add_upload(&offer.uploads, token.upload, 0..size, Encoding::Plain)?;
        at = token.place.end;
    }
    message.add(&payload[at..range.end])?;
    Ok(message)
}

/// Cuts a bulk between rows into commands shorter than `most`, as far as single rows allow.
pub fn split_bulk<V: Source>(
    payload: &[u8],
    tokens: &[Token],
    most: u64,
    offer: &Offer<V>,
) -> Result<Vec<Message>> {
    let head = payload.get(..HEAD + 2 * offer.parameters);
    let head = head
        .filter(|it| it.len() > HEAD && it.len() <= tokens[0].place.start)
        .ok_or(STRAY_TOKEN)?;
    let mut parts: Vec<Message> = Vec::new();
    let mut at = head.len();
    while at < payload.len() {
        let end = at + row_len(&payload[at..], &head[HEAD..]).ok_or(STRAY_TOKEN)?;
        let row = with_values(payload, at..end, tokens, offer)?;
        match parts.last_mut() {
            Some(last) if last.len + row.len < most => last.join(row)?,
            _ => {
                let mut part = Message::of(head)?;
                part.join(row)?;
                push(&mut parts, part)?;
            }
        }
        at = end;
    }
    Ok(parts)
}

fn row_len(rows: &[u8], types: &[u8]) -> Option<usize> {
    let mut fields = Fields(rows);
    for &code in types.iter().step_by(2) {
        let has_value = fields.fixed(1)? == 0;
        let len = match Column::of_type(code, 0) {
            _ if !has_value => 0,
            Column::Fixed(width) => width.into(),
            Column::Unknown => return None,
            Column::Parsed | Column::Divertible(_) => fields.encoded()? as usize,
        };
        fields.skip(len)?;
    }
    Some(rows.len() - fields.0.len())
}

/// Turns the answers to a bulk's parts into the one that the whole would have had. Each is an OK,
/// an error, or a result with a row for each row of parameters.
pub fn merge_answers(packets: Vec<Joined>, conversation: &Conversation) -> Result<Vec<Joined>> {
    let mut merged = Vec::new();
    let mut end: Option<Joined> = None;
    let mut packets = packets.into_iter().peekable();
    let starts = |packet: &Joined, byte| packet.payload.first() == Some(&byte);
    while let Some(first) = packets.peek() {
        if !starts(first, OK) && !starts(first, ERROR) {
            let head = head_len(&first.payload, conversation).ok_or(NOT_UNDERSTOOD)?;
            let keeps_head = merged.is_empty();
            for packet in packets.by_ref().take(head).filter(|_| keeps_head) {
                push(&mut merged, packet)?;
            }
            while let Some(row) = packets.next_if(|it| starts(it, OK)) {
                push(&mut merged, row)?;
            }
        }
        let next = packets.next().ok_or(NOT_UNDERSTOOD)?;
        end = Some(match end {
            Some(error) if starts(&error, ERROR) => error,
            Some(ok) if starts(&ok, OK) && starts(&next, OK) => add_up(&ok.payload, &next.payload)?,
            _ => next,
        });
    }
    push(&mut merged, end.ok_or(NOT_UNDERSTOOD)?)?;
    Ok(merged)
}

/// How many packets of a result come before its rows.
fn head_len(first: &[u8], conversation: &Conversation) -> Option<usize> {
    let mut fields = Fields(first);
    let columns = fields.encoded()? as usize;
    let is_cached = conversation.capabilities.caches_metadata() && fields.fixed(1) == Some(0);
    let end_mark = usize::from(conversation.capabilities.ends_definitions());
    (1 + end_mark).checked_add(if is_cached { 0 } else { columns })
}

/// The rows and warnings of both, the first generated key, and the rest from the second.
fn add_up(first: &[u8], second: &[u8]) -> Result<Joined> {
    let read = |it: &mut Fields| Some([it.encoded()?, it.encoded()?, it.fixed(2)?, it.fixed(2)?]);
    let mut rest = Fields(&second[1..]);
    let [rows, key, _, warnings] = read(&mut Fields(&first[1..])).ok_or(NOT_UNDERSTOOD)?;
    let [more_rows, later_key, status, more_warnings] = read(&mut rest).ok_or(NOT_UNDERSTOOD)?;
    let mut ok = Joined::default();
    push(&mut ok.payload, OK)?;
    append_encoded(&mut ok.payload, rows.saturating_add(more_rows))?;
    append_encoded(&mut ok.payload, if key != 0 { key } else { later_key })?;
    for number in [status, (warnings + more_warnings).min(u16::MAX.into())] {
        append(&mut ok.payload, &(number as u16).to_le_bytes())?;
    }
    append(&mut ok.payload, rest.0)?;
    Ok(ok)
}
