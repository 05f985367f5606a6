//! A query with tokens: as text with the values in their places, or as a prepared statement.

use std::ops::Range;

use super::NOT_UNDERSTOOD;
use super::binary::long_data;
use super::frames::Joined;
use super::message::{Encoding, Message};
use super::offer::{Offer, STRAY_TOKEN, Token};
use super::sql::{TIME_LIMIT, only_stores};
use crate::error::Result;
use crate::source::Source;
use crate::wire::command::{CLOSE, EXECUTE, PREPARE, QUERY};
use crate::wire::conversation::Conversation;
use crate::wire::packet::{ERROR, Fields, OK, append, append_encoded, push};

/// The protocol's numbers for types.
const BLOB: u8 = 252;
const STRING: u8 = 253;

/// The start of a query that could have attributes, and has none.
const NO_ATTRIBUTES: &[u8] = &[QUERY, 0, 1];

/// MySQL gives this before it executes, where it would store a literal with a warning or give
/// another error.
const INCONVERTIBLE_PARAMETER: u64 = 3988;

/// A token with its quotes, and what says that it is bytes.
struct Literal {
    place: Range<usize>,
    introducer: usize,
    upload: usize,
    is_hex: bool,
    is_text: bool,
}

pub struct Query {
    pub command: Joined,
    literals: Vec<Literal>,
}

/// What the server has made of a prepare.
pub enum Prepared {
    AsMeant(u32),
    /// With other parameters than ours, or with warnings that an execution would not repeat.
    Otherwise(u32),
    Refused,
    /// By an error that the query would have met too, and that may have ended the transaction.
    Interrupted,
}

impl Query {
    pub fn new<V>(command: Joined, tokens: &[Token], offer: &Offer<V>) -> Result<Self> {
        let payload = &command.payload;
        let mut literals: Vec<Literal> = Vec::new();
        for token in tokens {
            let from = literals.last().map_or(1, |last| last.place.end);
            let before = payload.get(from..token.place.start).ok_or(STRAY_TOKEN)?;
            let openings: &[&[u8]] = match token.is_hex {
                true => &[b"x'", b"X'"],
                false => &[b"_binary'", b"_binary '", b"'"],
            };
            let opening = (openings.iter().find(|it| before.ends_with(it)))
                .filter(|_| payload.get(token.place.end) == Some(&b'\''))
                .ok_or(STRAY_TOKEN)?;
            let is_text = match token.is_hex {
                true => offer.uploads[token.upload].is_text,
                false => opening.len() == 1,
            };
            let literal = Literal {
                place: token.place.start - opening.len()..token.place.end + 1,
                introducer: opening.len() - 1,
                upload: token.upload,
                is_hex: token.is_hex,
                is_text,
            };
            push(&mut literals, literal)?;
        }
        Ok(Self { command, literals })
    }

    pub fn size_of_uploads<V: Source>(&self, offer: &Offer<V>) -> u64 {
        let size = |it: &Literal| offer.size_of(it.upload);
        self.literals.iter().map(size).sum()
    }

    /// MariaDB does not hold a prepare to that limit, however long it waits for a lock.
    pub fn may_have_time_limit(&self) -> bool {
        let mut words = self.command.payload.windows(TIME_LIMIT.len());
        words.any(|it| it.eq_ignore_ascii_case(TIME_LIMIT.as_bytes()))
    }

    /// Writes each value as the driver wrote its token, except where hexadecimal would lose a
    /// text's character set or be too long for the server.
    pub fn as_text<V: Source>(
        &self,
        offer: &Offer<V>,
        conversation: &Conversation,
    ) -> Result<Message> {
        let payload = &self.command.payload;
        let has_room = payload.len() as u64 + 2 * self.size_of_uploads(offer) < offer.limit;
        let quoted = Encoding::quoted(conversation.has_backslash_escapes());
        let mut message = Message::default();
        let mut at = 0;
        for it in &self.literals {
            let drivers = &payload[it.place.start..][..it.introducer];
            let (introducer, encoding) = match it.is_hex {
                true if it.is_text => (&b""[..], quoted),
                true if !has_room => (&b" _binary"[..], quoted),
                true => (drivers, Encoding::Hex),
                false => (drivers, quoted),
            };
            for bytes in [&payload[at..it.place.start], introducer, b"'"] {
                message.add(bytes)?;
            }
            let size = offer.size_of(it.upload);
            message.add_upload(&offer.uploads, it.upload, 0..size, encoding)?;
            at = it.place.end - 1;
        }
        message.add(&payload[at..])?;
        message.tag = self.command.tag;
        Ok(message)
    }

    /// The command that prepares the SQL with a placeholder for each token, if that means the same.
    pub fn prepare(&self, conversation: &Conversation) -> Result<Option<Message>> {
        let payload = &self.command.payload;
        let mut at = match conversation.capabilities.counts_attributes() {
            true if payload.starts_with(NO_ATTRIBUTES) => NO_ATTRIBUTES.len(),
            true => return Ok(None),
            false => 1,
        };
        let (mut sql, mut holes) = (Vec::new(), Vec::new());
        for literal in &self.literals {
            append(&mut sql, &payload[at..literal.place.start])?;
            push(&mut holes, sql.len())?;
            push(&mut sql, b'?')?;
            at = literal.place.end;
        }
        append(&mut sql, &payload[at..])?;
        if holes.len() > u16::MAX.into()
            || !only_stores(&sql, &holes, conversation.has_backslash_escapes())
        {
            return Ok(None);
        }
        let mut message = Message::of(&[PREPARE])?;
        message.add(&sql)?;
        Ok(Some(message))
    }

    pub fn judge_prepared(&self, answer: &[Joined]) -> Result<Prepared> {
        let first = &answer.first().ok_or(NOT_UNDERSTOOD)?.payload;
        match error_in(first) {
            // A timeout, a lost connection, a deadlock or a cancellation.
            Some((1205 | 1969 | 3024, _) | (_, b"08" | b"40" | b"70")) => Ok(Prepared::Interrupted),
            Some(_) => Ok(Prepared::Refused),
            None => self.judge_accepted(first).ok_or(NOT_UNDERSTOOD),
        }
    }

    fn judge_accepted(&self, ok: &[u8]) -> Option<Prepared> {
        let mut it = Fields(ok.strip_prefix(&[OK])?);
        let statement = it.fixed(4)? as u32;
        let (columns, parameters, warnings) = (it.fixed(2)?, it.fixed(2)?, it.skip(1)?.fixed(2)?);
        Some(match (columns, warnings) {
            (0, 0) if parameters == self.literals.len() as u64 => Prepared::AsMeant(statement),
            _ => Prepared::Otherwise(statement),
        })
    }

    /// The values as long data, and then the execution.
    pub fn execute<V: Source>(
        &self,
        statement: u32,
        offer: &Offer<V>,
        conversation: &Conversation,
    ) -> Result<Vec<Message>> {
        let counts_attributes = conversation.capabilities.counts_attributes();
        let type_len = 2 + usize::from(counts_attributes); // Then an empty name follows.
        let (mut messages, mut execute) = (Vec::new(), Vec::new());
        append(&mut execute, &about(EXECUTE, statement))?;
        append(&mut execute, &[0, 1, 0, 0, 0])?; // No cursor, and one iteration.
        if counts_attributes {
            append_encoded(&mut execute, self.literals.len() as u64)?;
        }
        for _ in 0..self.literals.len().div_ceil(8) {
            push(&mut execute, 0)?; // None is NULL.
        }
        push(&mut execute, 1)?; // The types follow.
        for (parameter, literal) in (0..=u16::MAX).zip(&self.literals) {
            long_data(statement, parameter, literal.upload, offer, &mut messages)?;
            let kind = if literal.is_text { STRING } else { BLOB };
            append(&mut execute, &[kind, 0, 0][..type_len])?;
        }
        push(&mut messages, Message::of(&execute)?)?;
        Ok(messages)
    }
}

/// Whether the execution did nothing, and the query may yet succeed as text.
pub fn needs_text(answer: &[Joined]) -> bool {
    let error = answer.first().and_then(|it| error_in(&it.payload));
    error.is_some_and(|(number, _)| number == INCONVERTIBLE_PARAMETER)
}

pub fn close(statement: u32) -> Result<Message> {
    Message::of(&about(CLOSE, statement))
}

fn about(code: u8, statement: u32) -> [u8; 5] {
    let [a, b, c, d] = statement.to_le_bytes();
    [code, a, b, c, d]
}

/// An error's number, and the class of its SQLState.
fn error_in(packet: &[u8]) -> Option<(u64, &[u8])> {
    let number = Fields(packet.strip_prefix(&[ERROR])?).fixed(2)?;
    Some((number, packet.get(4..6)?))
}
