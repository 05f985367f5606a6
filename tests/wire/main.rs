//! The protocol scanner, fed generated and damaged conversations in pieces of any size.

mod script;

use nativeblob::error::Result;
use nativeblob::wire::{HEAD, LOOK_AHEAD, SECRET, Scanner, Settings, Step, Tag};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use script::{MAX_PAYLOAD, Message, THRESHOLD, Type, encode_row, frame, scripts};

/// A run of bytes in one direction. The server's have no tag.
type Turn = (Option<Tag>, Vec<u8>);

#[derive(Debug, Default, PartialEq)]
struct Outcome {
    for_driver: Vec<u8>,
    values: Vec<((Tag, u32, u64), Vec<u8>)>,
}

/// Does what the Java side does.
struct Reader {
    scanner: Scanner,
    unread: Vec<u8>,
    passing: usize,
    diverting: usize,
    outcome: Outcome,
}

impl Reader {
    fn play(turns: &[Turn], cuts: &[usize]) -> Result<Self> {
        let mut reader = Self {
            scanner: Scanner::new(Settings {
                threshold: THRESHOLD,
                allowance: 0,
                middling: 0,
                secret: [b's'; SECRET],
                max_payload: MAX_PAYLOAD,
            }),
            unread: Vec::new(),
            passing: 0,
            diverting: 0,
            outcome: Outcome::default(),
        };
        let mut cuts = cuts.iter().cycle();
        for (tag, bytes) in turns {
            let mut rest = &bytes[..];
            while !rest.is_empty() {
                let piece;
                (piece, rest) = rest.split_at(rest.len().min(*cuts.next().unwrap()));
                match tag {
                    Some(tag) => reader.scanner.sent(piece, *tag)?,
                    None => reader.receive(piece)?,
                }
            }
        }
        Ok(reader)
    }

    fn receive(&mut self, bytes: &[u8]) -> Result<()> {
        self.unread.extend(bytes);
        loop {
            let passed = self.passing.min(self.unread.len());
            self.outcome.for_driver.extend(self.unread.drain(..passed));
            self.passing -= passed;
            let diverted = self.diverting.min(self.unread.len());
            if let Some((_, value)) = self.outcome.values.last_mut() {
                value.extend(self.unread.drain(..diverted));
            }
            self.diverting -= diverted;
            if self.passing + self.diverting > 0 || !self.step()? {
                return Ok(());
            }
        }
    }

    fn step(&mut self) -> Result<bool> {
        let window = &self.unread[..self.unread.len().min(LOOK_AHEAD)];
        match self.scanner.scan(window)? {
            Step::Starved => {
                assert!(window.len() < LOOK_AHEAD);
                return Ok(false);
            }
            Step::Pass(count) => self.passing = count,
            Step::Held(count) => drop(self.unread.drain(..count)),
            Step::Begin(count, value) => {
                self.unread.drain(..count);
                let place = (value.tag, value.result, value.row);
                self.outcome
                    .values
                    .push((place, value.stand_in[..HEAD].to_vec()));
            }
            Step::Value(count) => self.diverting = count,
            Step::Output => {
                let count = self.scanner.output().len().min(100);
                self.outcome
                    .for_driver
                    .extend(&self.scanner.output()[..count]);
                self.scanner.consume_output(count);
            }
        }
        Ok(true)
    }
}

/// What goes over the wire, and what should come of it.
fn stage(messages: Vec<Message>) -> (Vec<Turn>, Outcome) {
    let mut turns: Vec<Turn> = Vec::new();
    let mut expected = Outcome::default();
    for (sequence, message) in (0..=u8::MAX).cycle().zip(messages) {
        let (sent, seen) = match message {
            Message::Client {
                payload,
                sequence,
                tag,
            } => {
                turns.push((Some(tag), frame(&payload, sequence)));
                continue;
            }
            Message::Server(payload) => (payload.clone(), payload),
            Message::Row {
                types,
                mut values,
                is_binary,
                place,
            } => {
                let sent = encode_row(&types, &values, is_binary);
                for (&column, value) in types.iter().zip(&mut values) {
                    if let Some(bytes) = value
                        && place.0 != 0
                        && column == Type::Blob
                        && bytes.len() >= THRESHOLD
                    {
                        let token =
                            format!("____{}{:012}", "s".repeat(SECRET), expected.values.len());
                        expected.values.push((place, bytes.clone()));
                        bytes.splice(HEAD.., token.bytes());
                    }
                }
                (sent, encode_row(&types, &values, is_binary))
            }
        };
        expected.for_driver.extend(frame(&seen, sequence));
        match turns.last_mut() {
            Some((None, bytes)) => bytes.extend(frame(&sent, sequence)),
            _ => turns.push((None, frame(&sent, sequence))),
        }
    }
    (turns, expected)
}

fn cuts() -> impl Strategy<Value = Vec<usize>> {
    prop_oneof![
        Just(vec![1]),
        Just(vec![usize::MAX]),
        vec(1..12_usize, 1..9),
        vec(1..400_usize, 1..9)
    ]
}

fn damage(turns: &mut [Turn], faults: &[(Index, Index, u8)]) {
    for (turn, at, byte) in faults {
        let bytes = &mut turn.get_mut(turns).1;
        // Half of the faults go near the start, where the commands and counts are.
        let reach = if byte % 2 == 0 {
            bytes.len()
        } else {
            bytes.len().min(40)
        };
        bytes[at.index(reach)] = byte >> 1 | (byte & 2) << 6;
    }
}

fn faults() -> impl Strategy<Value = Vec<(Index, Index, u8)>> {
    vec(any::<(Index, Index, u8)>(), 1..6)
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn large_values_of_tagged_commands_leave_their_rows(script in scripts(), cuts in cuts()) {
        let (turns, expected) = stage(script.messages());
        let reader = Reader::play(&turns, &cuts).unwrap();
        prop_assert!(reader.scanner.is_idle());
        prop_assert!(!reader.scanner.expects(1) && !reader.scanner.expects(2));
        prop_assert_eq!(reader.outcome, expected);
    }

    #[test]
    fn without_a_tag_even_nonsense_passes_unchanged(script in scripts(), cuts in cuts(), faults in faults()) {
        let (mut turns, _) = stage(script.messages());
        damage(&mut turns, &faults);
        turns.iter_mut().for_each(|(tag, _)| *tag = tag.map(|_| 0));
        let Reader { outcome, unread, .. } = Reader::play(&turns, &cuts).unwrap();
        let from_server = turns.into_iter().filter(|(tag, _)| tag.is_none());
        let sent: Vec<u8> = from_server.flat_map(|(_, bytes)| bytes).collect();
        prop_assert_eq!([outcome.for_driver, unread].concat(), sent);
    }

    #[test]
    fn nonsense_never_panics_and_its_outcome_does_not_depend_on_the_cuts(
        script in scripts(), cuts in cuts(), faults in faults()
    ) {
        let (mut turns, _) = stage(script.messages());
        damage(&mut turns, &faults);
        let outcome = |cuts| Reader::play(&turns, cuts).map(|it| it.outcome).ok();
        prop_assert_eq!(outcome(&cuts), outcome(&[usize::MAX]));
    }
}

#[test]
fn an_unknown_command_or_compression_ends_the_following() {
    let script = script::Script {
        has_eof: false,
        caches_metadata: false,
        exchanges: Vec::new(),
    };
    let (login, _) = stage(script.messages());
    let is_following = |turns: &[Turn]| Reader::play(turns, &[7]).unwrap().scanner.is_following();
    assert!(is_following(&login));

    let binlog_dump = (Some(1), frame(&[0x12], 0));
    assert!(!is_following(&[&login[..], &[binlog_dump]].concat()));

    let mut compressed = login;
    compressed[1].1[4] |= 0x20;
    assert!(!is_following(&compressed));
}
