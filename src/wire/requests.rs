//! Finds the starts of the client's packets, and copies nothing else.

use super::Tag;
use super::conversation::Conversation;
use super::packet::{HEADER, Header};
use crate::error::Result;
use crate::source::Source;

/// Enough for the capabilities of a login, which is more than any command needs.
const START: usize = 32;

pub struct Requests {
    max_payload: usize,
    start: [u8; HEADER + START],
    filled: usize,
    tag: Tag,
    /// What is left of a packet whose start has been seen.
    unread: u64,
    continued: bool,
}

impl Requests {
    pub fn new(max_payload: usize) -> Self {
        Self {
            max_payload,
            start: [0; HEADER + START],
            filled: 0,
            tag: 0,
            unread: 0,
            continued: false,
        }
    }

    pub fn follow<S>(&mut self, bytes: &S, tag: Tag, conversation: &mut Conversation) -> Result<()>
    where
        S: Source + ?Sized,
    {
        let mut at = 0;
        while !conversation.is_lost() {
            let skipped = self.unread.min(bytes.size() - at);
            self.unread -= skipped;
            at += skipped;
            if at == bytes.size() {
                break;
            }
            if self.filled == 0 {
                self.tag = tag;
            }
            let count = (self.wanted() - self.filled).min((bytes.size() - at) as usize);
            bytes.copy_to(at, &mut self.start[self.filled..][..count])?;
            self.filled += count;
            at += count as u64;
            if let Some(header) = self.header()
                && self.filled == self.wanted()
            {
                let start = &self.start[HEADER..self.filled];
                if !self.continued {
                    conversation.sent(start, header.sequence, self.tag)?;
                }
                self.continued = header.len == self.max_payload;
                self.unread = (header.len - start.len()) as u64;
                self.filled = 0;
            }
        }
        Ok(())
    }

    pub fn is_between_packets(&self) -> bool {
        self.filled == 0 && self.unread == 0 && !self.continued
    }

    fn header(&self) -> Option<Header> {
        Header::parse(&self.start[..self.filled])
    }

    fn wanted(&self) -> usize {
        HEADER + self.header().map_or(0, |header| header.len.min(START))
    }
}
