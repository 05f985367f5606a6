//! Follows a MariaDB or MySQL conversation, and takes large values out of its rows.
//!
//! The [`Scanner`] does no I/O and stores no value. It is shown the bytes of both directions, and
//! says what the server's are: the driver's, a value's, or its own to rewrite. Only rows of tagged
//! commands ever change, and after anything unexpected nothing does.

use super::column::Format;
use super::conversation::{Conversation, Place};
use super::packet::{HEADER, Header, append};
use super::requests::Requests;
use super::row::{HEAD, Row, SECRET, STAND_IN};
use crate::error::Result;
use crate::source::Source;

/// The most input that [`super::Protocol::scan`] needs to see at once.
pub const LOOK_AHEAD: usize = 8 << 10;

/// The protocol's longest packet. One of this length is continued by the next.
pub const MAX_PAYLOAD: usize = (1 << 24) - 1;

/// Says who is to own the values that a command returns. Zero leaves them to the driver.
pub type Tag = u64;

/// When values are diverted.
#[derive(Debug, Clone, Copy)]
pub struct Settings {
    /// Values of this length or more are diverted. It must exceed [`HEAD`].
    pub threshold: usize,
    /// So many bytes of each answer stay with the driver, in rows shorter than `middling`. That
    /// saves their copy, and still bounds the heap.
    pub allowance: u64,
    /// See `allowance`.
    pub middling: usize,
    /// Part of each stand-in, so that no stored value can be taken for one.
    pub secret: [u8; SECRET],
    /// [`MAX_PAYLOAD`], except in tests that want every row to cross packets.
    pub max_payload: usize,
}

/// What the next bytes from the server are. A count may reach past the input that was shown.
#[derive(Debug, PartialEq, Eq)]
pub enum Step {
    /// Too few to tell. Show them again, with more.
    Starved,
    /// So many go to the driver as they are.
    Pass(usize),
    /// So many have been taken into a row or an answer that is being rewritten.
    Held(usize),
    /// So many have been taken, and complete the head of a value that is now diverted.
    Begin(usize, Diverted),
    /// So many continue the diverted value.
    Value(usize),
    /// None, until [`super::Protocol::for_driver`] has gone to the driver.
    Output,
    /// None, until [`super::Protocol::for_server`] has gone to the server.
    Send,
}

/// A value that leaves its row.
#[derive(Debug, PartialEq, Eq)]
pub struct Diverted {
    /// Where its row belongs.
    pub place: Place,
    /// How its column says to read it.
    pub format: Format,
    /// The value's length, with its head.
    pub len: u64,
    /// What the driver gets instead. It starts with the value's first [`HEAD`] bytes.
    pub stand_in: [u8; STAND_IN],
}

/// Follows both directions, and rewrites rows.
pub struct Scanner {
    settings: Settings,
    requests: Requests,
    pub conversation: Conversation,
    /// Whether the server's next packet continues the last.
    continued: bool,
    rewriting: Option<Row>,
    diverted: u64,
    output: Vec<u8>,
    delivered: usize,
}

impl Scanner {
    /// A scanner for a connection on which nothing has been said yet.
    pub fn new(settings: Settings) -> Self {
        assert!(settings.threshold > HEAD);
        Self {
            settings,
            requests: Requests::new(settings.max_payload),
            conversation: Conversation::default(),
            continued: false,
            rewriting: None,
            diverted: 0,
            output: Vec::new(),
            delivered: 0,
        }
    }

    /// Notes bytes on their way to the server. A command has the tag that came with its first byte.
    pub fn sent<S: Source + ?Sized>(&mut self, bytes: &S, tag: Tag) -> Result<()> {
        self.requests.follow(bytes, tag, &mut self.conversation)
    }

    /// Looks at the server's next bytes. After an error the connection cannot go on.
    pub fn scan(&mut self, input: &[u8]) -> Result<Step> {
        if !self.output().is_empty() {
            return Ok(Step::Output);
        }
        match self.rewriting.take() {
            Some(row) => self.rewrite(row, input),
            None => self.pass(input),
        }
    }

    /// Rewritten bytes that wait for the driver.
    pub fn output(&self) -> &[u8] {
        &self.output[self.delivered..]
    }

    /// Drops the first `count` bytes of [`Self::output`].
    pub fn consume_output(&mut self, count: usize) {
        self.delivered += count;
        if self.delivered == self.output.len() {
            (self.output, self.delivered) = (Vec::new(), 0);
        }
    }

    /// Has `answer` go to the driver as if it were the server's.
    pub fn reply(&mut self, answer: &[u8]) -> Result<()> {
        append(&mut self.output, answer)
    }

    pub fn max_payload(&self) -> usize {
        self.settings.max_payload
    }

    /// Whether the server owes nothing.
    pub fn is_idle(&self) -> bool {
        self.conversation.is_idle() && !self.continued
    }

    /// Whether the client has sent a whole command, and the server has yet to finish its answer.
    pub fn is_answering(&self) -> bool {
        self.requests.is_between_packets() && self.conversation.is_answering()
    }

    /// Goes from header to header, up to the first row that is worth rewriting.
    fn pass(&mut self, input: &[u8]) -> Result<Step> {
        let mut at = 0;
        while at < input.len() {
            if self.conversation.is_lost() {
                return Ok(Step::Pass(input.len()));
            }
            let Some(header) = Header::parse(&input[at..]) else {
                break;
            };
            let is_full = header.len == self.settings.max_payload;
            if !self.continued {
                let wanted = self.conversation.wants(header.len).min(LOOK_AHEAD - HEADER);
                let Some(start) = input[at + HEADER..].get(..wanted) else {
                    break;
                };
                if header.len >= self.settings.threshold
                    && let Some(place) = self.conversation.divertible_row(start, is_full)
                    && !self.leaves_to_driver(header.len, place)
                {
                    return Ok(match at {
                        0 => self.begin_row(header, place),
                        _ => Step::Pass(at),
                    });
                }
                self.conversation.received(start, header.len, is_full)?;
            }
            self.continued = is_full;
            at += HEADER + header.len;
        }
        Ok(match at {
            0 => Step::Starved,
            _ => Step::Pass(at),
        })
    }

    fn leaves_to_driver(&mut self, len: usize, place: Place) -> bool {
        let kept = place.kept + len as u64;
        let leaves = len < self.settings.middling && kept <= self.settings.allowance;
        if leaves {
            self.conversation.set_kept(kept);
        }
        leaves
    }

    fn begin_row(&mut self, header: Header, place: Place) -> Step {
        self.conversation.count_row();
        self.continued = header.len == self.settings.max_payload;
        self.rewriting = Some(Row::new(header, place, self.conversation.columns()));
        Step::Held(HEADER)
    }

    fn rewrite(&mut self, mut row: Row, input: &[u8]) -> Result<Step> {
        let step = if let Some(packet) = row.take_full_packet(self.settings.max_payload)? {
            self.output = packet;
            Step::Output
        } else if row.unread > 0 {
            self.feed(&mut row, input)?
        } else if !self.continued {
            self.output = row.finish()?;
            return Ok(Step::Output);
        } else if let Some(header) = Header::parse(input) {
            row.unread = header.len;
            self.continued = header.len == self.settings.max_payload;
            Step::Held(HEADER)
        } else {
            Step::Starved
        };
        self.rewriting = Some(row);
        Ok(step)
    }

    fn feed(&mut self, row: &mut Row, input: &[u8]) -> Result<Step> {
        let columns = self.conversation.columns();
        if let Some(count) = row.skip_diverted(columns) {
            return Ok(Step::Value(count));
        }
        let (taken, begun) = row.feed(input, columns, &self.settings, self.diverted)?;
        self.diverted += u64::from(begun.is_some());
        Ok(match begun {
            Some(value) => Step::Begin(taken, value),
            None if taken == 0 => Step::Starved,
            None => Step::Held(taken),
        })
    }
}
