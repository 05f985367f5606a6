//! Puts uploads where the driver has written their tokens.
//!
//! Every command is held until it is whole and has been searched, so no token reaches the server.
//! Most then go at once, and the server's answer is the driver's. A few become an exchange of our
//! own, which begins once the server owes nothing: all that it then sends is ours to read.

mod binary;
mod frames;
mod message;
mod offer;
mod query;
mod sql;

use std::collections::VecDeque;
use std::mem;

use self::frames::{Framer, Joined, Joiner};
use self::message::{Message, Scratch};
use self::offer::{STRAY_TOKEN, Token};
use self::query::{Prepared, Query};
use super::Tag;
use super::command::{BULK_EXECUTE, EXECUTE, LONG_DATA, QUERY};
use super::conversation::Conversation;
use super::packet::{ERROR, append, push};
use super::scanner::Scanner;
use crate::error::{Error, Result};
use crate::source::Source;

pub use self::offer::{Offer, TOKEN_SECRET, Upload};

const NOT_UNDERSTOOD: Error = Error::Unsendable("the server's answer");
const UNKNOWN_ERROR: u16 = 1105;

/// So much goes to the server in one write, if there is that much.
const WRITE: usize = 90 << 10;

/// What an exchange does once the server owes nothing.
enum Next {
    Prepare(Query, Message),
    Execute(Query),
    Close(Query, u32),
    SendParts(Joined, Vec<Message>),
    MergeAnswers(Joined),
    Refuse(Joined, u64),
}

pub struct Sender<V> {
    offer: Offer<V>,
    max_payload: usize,
    joiner: Joiner,
    commands: VecDeque<Joined>,
    /// Later commands wait behind an exchange, so the answers keep their order.
    exchange: Option<Next>,
    /// What the server has sent for the exchange.
    pub answer: Vec<u8>,
    messages: VecDeque<Message>,
    scratch: Scratch,
    bytes: Vec<u8>,
    taken: usize,
    pub replaced: usize,
}

impl<V: Source> Sender<V> {
    pub fn new(offer: Offer<V>, max_payload: usize) -> Self {
        Self {
            offer,
            max_payload,
            joiner: Joiner::new(max_payload),
            commands: VecDeque::new(),
            exchange: None,
            answer: Vec::new(),
            messages: VecDeque::new(),
            scratch: Scratch::default(),
            bytes: Vec::new(),
            taken: 0,
            replaced: 0,
        }
    }

    pub fn add(&mut self, upload: Upload<V>) -> Result<()> {
        push(&mut self.offer.uploads, upload)
    }

    pub fn hold<S: Source + ?Sized>(&mut self, bytes: &S, tag: Tag) -> Result<()> {
        for command in self.joiner.add(bytes)? {
            self.commands.try_reserve(1)?;
            self.commands.push_back(Joined { tag, ..command });
        }
        Ok(())
    }

    pub fn is_busy(&self) -> bool {
        self.has_bytes() || self.exchange.is_some() || !self.commands.is_empty()
    }

    pub fn has_part_of_a_command(&self) -> bool {
        !self.joiner.is_empty()
    }

    pub fn has_bytes(&self) -> bool {
        self.taken < self.bytes.len() || !self.messages.is_empty()
    }

    pub fn awaits_answer(&self) -> bool {
        matches!(
            self.exchange,
            Some(Next::Execute(_) | Next::Close(..) | Next::MergeAnswers(_))
        )
    }

    /// The scanner is shown them, as it is all that goes to the server.
    pub fn next_bytes(&mut self, most: usize, scanner: &mut Scanner) -> Result<&[u8]> {
        if self.taken == self.bytes.len() {
            self.bytes.clear();
            self.taken = 0;
            self.advance(scanner)?;
            let (uploads, bytes) = (&self.offer.uploads, &mut self.bytes);
            while let Some(message) = self.messages.front_mut().filter(|_| bytes.len() < WRITE) {
                let start = bytes.len();
                let has_ended =
                    message.write_some(uploads, self.max_payload, &mut self.scratch, bytes)?;
                scanner.sent(&bytes[start..], message.tag)?;
                if has_ended {
                    self.messages.pop_front();
                }
            }
        }
        let start = self.taken;
        self.taken = self.bytes.len().min(start + most);
        Ok(&self.bytes[start..self.taken])
    }

    /// Goes on until there is something to write, or to wait for.
    pub fn advance(&mut self, scanner: &mut Scanner) -> Result<()> {
        while !self.has_bytes() && self.is_busy() {
            if scanner.conversation.is_lost() {
                return Err(NOT_UNDERSTOOD);
            }
            if let Some(next) = self.exchange.take_if(|_| scanner.is_idle()) {
                self.exchange = self.go_on(next, scanner)?;
            } else if self.exchange.is_some() {
                break;
            } else if let Some(command) = self.commands.pop_front() {
                self.exchange = self.begin(command, &scanner.conversation)?;
            }
        }
        Ok(())
    }

    fn begin(&mut self, command: Joined, conversation: &Conversation) -> Result<Option<Next>> {
        let payload = &command.payload;
        let tokens = self.offer.tokens_in(payload)?;
        self.replaced += tokens.len();
        let mut message = match payload.first() {
            _ if tokens.is_empty() => Message::of(payload)?,
            _ if !conversation.is_command(command.sequence) => return Err(STRAY_TOKEN),
            Some(&QUERY) => {
                return self.begin_query(Query::new(command, &tokens, &self.offer)?, conversation);
            }
            Some(&BULK_EXECUTE) => return self.begin_bulk(command, &tokens),
            Some(&LONG_DATA) => {
                return self.send(binary::replace_long_data(payload, &tokens[0], &self.offer)?);
            }
            Some(&EXECUTE) => binary::with_values(payload, 0..payload.len(), &tokens, &self.offer)?,
            _ => return Err(STRAY_TOKEN),
        };
        if !tokens.is_empty() && message.len >= self.offer.limit {
            // A refusal would leave the server with long data, and without types that the driver
            // takes it to have.
            return Err(self.too_large(message.len));
        }
        (message.sequence, message.tag) = (command.sequence, command.tag);
        self.send([message])
    }

    fn begin_query(&mut self, query: Query, conversation: &Conversation) -> Result<Option<Next>> {
        let Some(least) = self.offer.prepare_from else {
            return self.send_text(query, conversation);
        };
        if query.size_of_uploads(&self.offer) < least || query.may_have_time_limit() {
            let text = query.as_text(&self.offer, conversation)?;
            if text.len < self.offer.limit {
                return self.send([text]);
            }
        }
        match query.prepare(conversation)? {
            Some(it) if it.len < self.offer.limit => Ok(Some(Next::Prepare(query, it))),
            _ => self.send_text(query, conversation),
        }
    }

    /// The driver has put all rows into one command, and would have ended it at a full packet.
    fn begin_bulk(&mut self, command: Joined, tokens: &[Token]) -> Result<Option<Next>> {
        let payload = &command.payload;
        let most = self.offer.limit.min(self.max_payload as u64);
        let whole = binary::with_values(payload, 0..payload.len(), tokens, &self.offer)?;
        if whole.len < most {
            return self.send([whole]);
        }
        let parts = binary::split_bulk(payload, tokens, most, &self.offer)?;
        match parts.iter().find(|it| it.len >= self.offer.limit) {
            Some(part) => Ok(Some(Next::Refuse(command, part.len))),
            None if parts.len() == 1 => self.send(parts),
            None => Ok(Some(Next::SendParts(command, parts))),
        }
    }

    fn go_on(&mut self, next: Next, scanner: &mut Scanner) -> Result<Option<Next>> {
        let answer = Joiner::new(self.max_payload).add(&mem::take(&mut self.answer)[..])?;
        let conversation = &scanner.conversation;
        let (command, reply) = match next {
            Next::Prepare(query, prepare) => {
                self.send([prepare])?;
                return Ok(Some(Next::Execute(query)));
            }
            Next::Execute(query) => match query.judge_prepared(&answer)? {
                Prepared::AsMeant(statement) => {
                    self.send(query.execute(statement, &self.offer, conversation)?)?;
                    return Ok(Some(Next::Close(query, statement)));
                }
                Prepared::Otherwise(statement) => {
                    self.send([query::close(statement)?])?;
                    return self.send_text(query, conversation);
                }
                Prepared::Refused => return self.send_text(query, conversation),
                Prepared::Interrupted => (query.command, answer),
            },
            Next::Close(query, statement) => {
                self.send([query::close(statement)?])?;
                if query::needs_text(&answer) {
                    return self.send_text(query, conversation);
                }
                (query.command, answer)
            }
            Next::SendParts(command, parts) => {
                self.send(parts)?;
                return Ok(Some(Next::MergeAnswers(command)));
            }
            Next::MergeAnswers(bulk) => (bulk, binary::merge_answers(answer, conversation)?),
            Next::Refuse(command, size) => (command, self.refusal(size)?),
        };
        scanner.reply(&self.frame(&reply, &command)?)?;
        Ok(None)
    }

    fn send_text(&mut self, query: Query, conversation: &Conversation) -> Result<Option<Next>> {
        let text = query.as_text(&self.offer, conversation)?;
        if text.len < self.offer.limit {
            self.send([text])
        } else {
            Ok(Some(Next::Refuse(query.command, text.len)))
        }
    }

    /// Returns that no exchange follows, which is what most callers have to.
    fn send(&mut self, messages: impl IntoIterator<Item = Message>) -> Result<Option<Next>> {
        for message in messages {
            self.messages.try_reserve(1)?;
            self.messages.push_back(message);
        }
        Ok(None)
    }

    /// Answers in the place of the server, which would close the connection.
    fn refusal(&self, size: u64) -> Result<Vec<Joined>> {
        let [low, high] = UNKNOWN_ERROR.to_le_bytes();
        let (mut packet, mut answer) = (Joined::default(), Vec::new());
        append(&mut packet.payload, &[ERROR, low, high, b'#'])?;
        let error = self.too_large(size);
        append(&mut packet.payload, error.report(&mut [0; 256]))?;
        push(&mut answer, packet)?;
        Ok(answer)
    }

    fn too_large(&self, size: u64) -> Error {
        let limit = self.offer.limit;
        Error::OverPacketLimit { size, limit }
    }

    fn frame(&self, reply: &[Joined], command: &Joined) -> Result<Vec<u8>> {
        let mut sequence = (1 + command.payload.len() / self.max_payload) as u8;
        let mut bytes = Vec::new();
        for Joined { payload, .. } in reply {
            let mut framer = Framer::new(payload.len() as u64, sequence, self.max_payload);
            framer.write(payload, &mut bytes)?;
            sequence = framer.sequence;
        }
        Ok(bytes)
    }
}
