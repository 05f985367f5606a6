//! Plays conversations to the protocol, for the tests and the fuzzer.

use nativeblob::error::Result;
use nativeblob::source::Source;
use nativeblob::wire::{HEAD, LOOK_AHEAD, Offer, Protocol, SECRET, Settings, Step, Tag};

use super::script::{MAX_PAYLOAD, Message, Script, THRESHOLD, Type, encode_row, frame};

/// A run of bytes in one direction. The server's have no tag.
pub type Turn = (Option<Tag>, Vec<u8>);

/// An upload.
pub struct Bytes(pub Vec<u8>);

impl Source for Bytes {
    fn size(&self) -> u64 {
        self.0[..].size()
    }

    fn copy_to(&self, start: u64, target: &mut [u8]) -> Result<()> {
        self.0[..].copy_to(start, target)
    }
}

#[derive(Debug, Default, PartialEq)]
pub struct Outcome {
    /// Only what the protocol has written in the driver's place.
    pub for_server: Vec<u8>,
    pub for_driver: Vec<u8>,
    pub values: Vec<((Tag, u32, u64), Vec<u8>)>,
}

/// Does what the Java side does.
pub struct Reader {
    pub protocol: Protocol<Bytes>,
    has_offer: bool,
    pub unread: Vec<u8>,
    passing: usize,
    diverting: usize,
    pub outcome: Outcome,
}

impl Reader {
    pub fn new(allowance: u64) -> Self {
        Self {
            protocol: Protocol::new(Settings {
                threshold: THRESHOLD,
                allowance,
                middling: MAX_PAYLOAD,
                secret: [b's'; SECRET],
                max_payload: MAX_PAYLOAD,
            }),
            has_offer: false,
            unread: Vec::new(),
            passing: 0,
            diverting: 0,
            outcome: Outcome::default(),
        }
    }

    pub fn play(turns: &[Turn], cuts: &[usize], allowance: u64) -> Result<Self> {
        let mut reader = Self::new(allowance);
        reader.take(turns, cuts)?;
        Ok(reader)
    }

    pub fn offer(&mut self, offer: Offer<Bytes>) {
        self.protocol.offer(offer);
        self.has_offer = true;
    }

    pub fn take(&mut self, turns: &[Turn], cuts: &[usize]) -> Result<()> {
        let mut cuts = cuts.iter().cycle();
        for (tag, bytes) in turns {
            let mut rest = &bytes[..];
            while !rest.is_empty() {
                let piece;
                (piece, rest) = rest.split_at(rest.len().min(*cuts.next().unwrap()));
                match tag {
                    Some(tag) if self.has_offer => {
                        self.protocol.hold(piece, *tag)?;
                        self.send_held()?;
                    }
                    Some(tag) => self.protocol.sent(piece, *tag)?,
                    None => self.receive(piece)?,
                }
            }
        }
        Ok(())
    }

    fn send_held(&mut self) -> Result<()> {
        loop {
            match self.protocol.for_server(100)? {
                [] => return Ok(()),
                bytes => self.outcome.for_server.extend(bytes),
            }
        }
    }

    pub fn receive(&mut self, bytes: &[u8]) -> Result<()> {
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
        match self.protocol.scan(window)? {
            Step::Starved => {
                assert!(window.len() < LOOK_AHEAD);
                return Ok(false);
            }
            Step::Pass(count) => self.passing = count,
            Step::Held(count) => drop(self.unread.drain(..count)),
            Step::Begin(count, value) => {
                self.unread.drain(..count);
                let place = (value.place.tag, value.place.result, value.place.row);
                self.outcome
                    .values
                    .push((place, value.stand_in[..HEAD].to_vec()));
            }
            Step::Value(count) => self.diverting = count,
            Step::Output => {
                let count = self.protocol.for_driver().len().min(100);
                self.outcome
                    .for_driver
                    .extend(&self.protocol.for_driver()[..count]);
                self.protocol.delivered(count);
            }
            Step::Send => self.send_held()?,
        }
        Ok(true)
    }
}

/// What goes over the wire, and what should come of it.
pub fn stage(messages: Vec<Message>) -> (Vec<Turn>, Outcome) {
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

/// Checks what holds for any bytes at all: nothing panics, the outcome does not depend on the
/// cuts, and without a tag the driver gets what the server has sent.
pub fn check_nonsense(turns: &[Turn], cuts: &[usize], allowance: u64) {
    let outcome = |cuts| {
        Reader::play(turns, cuts, allowance)
            .map(|it| it.outcome)
            .ok()
    };
    assert_eq!(outcome(cuts), outcome(&[usize::MAX]));

    let untagged: Vec<Turn> = turns
        .iter()
        .map(|(tag, bytes)| (tag.map(|_| 0), bytes.clone()))
        .collect();
    let Reader {
        outcome, unread, ..
    } = Reader::play(&untagged, cuts, allowance).unwrap();
    assert_eq!([outcome.for_driver, unread].concat(), from_server(turns));
}

pub fn from_server(turns: &[Turn]) -> Vec<u8> {
    let answers = turns.iter().filter(|(tag, _)| tag.is_none());
    answers.flat_map(|(_, bytes)| bytes).copied().collect()
}

pub fn log_in() -> Vec<Turn> {
    let script = Script {
        has_eof: false,
        caches_metadata: false,
        exchanges: Vec::new(),
    };
    stage(script.messages()).0
}
