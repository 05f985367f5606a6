//! Cuts messages into packets and joins them again. All packets of a message but its last are full.

use crate::error::Result;
use crate::source::Source;
use crate::wire::Tag;
use crate::wire::packet::{HEADER, Header, append, push, resize};

/// Frames one message whose length is known, as it is written.
pub struct Framer {
    max_payload: usize,
    left: u64,
    left_in_packet: usize,
    needs_header: bool,
    /// Of the next packet.
    pub sequence: u8,
}

impl Framer {
    pub fn new(len: u64, sequence: u8, max_payload: usize) -> Self {
        Self {
            max_payload,
            left: len,
            left_in_packet: 0,
            needs_header: true,
            sequence,
        }
    }

    /// Must be called at least once, even for an empty message.
    pub fn write(&mut self, mut bytes: &[u8], out: &mut Vec<u8>) -> Result<()> {
        assert!(bytes.len() as u64 <= self.left, "the message was measured");
        loop {
            if self.needs_header && self.left_in_packet == 0 {
                let len = self.left.min(self.max_payload as u64) as usize;
                let sequence = self.sequence;
                append(out, &Header { len, sequence }.to_bytes())?;
                self.sequence = sequence.wrapping_add(1);
                (self.left_in_packet, self.needs_header) = (len, len == self.max_payload);
            }
            if bytes.is_empty() {
                return Ok(());
            }
            let part;
            (part, bytes) = bytes.split_at(bytes.len().min(self.left_in_packet));
            append(out, part)?;
            self.left_in_packet -= part.len();
            self.left -= part.len() as u64;
        }
    }
}

/// A message without its headers.
#[derive(Default)]
pub struct Joined {
    pub payload: Vec<u8>,
    /// Of its first packet.
    pub sequence: u8,
    /// Of a command. The joiner leaves it to its caller.
    pub tag: Tag,
}

/// Puts messages together from bytes that are cut anywhere.
#[derive(Default)]
pub struct Joiner {
    max_payload: usize,
    /// The start of a packet.
    unparsed: Vec<u8>,
    message: Joined,
}

impl Joiner {
    pub fn new(max_payload: usize) -> Self {
        Self {
            max_payload,
            ..Self::default()
        }
    }

    /// Returns the messages that `bytes` complete.
    pub fn add<S: Source + ?Sized>(&mut self, bytes: &S) -> Result<Vec<Joined>> {
        let start = self.unparsed.len();
        resize(&mut self.unparsed, start + bytes.size() as usize)?;
        bytes.copy_to(0, &mut self.unparsed[start..])?;
        let (mut whole, mut at) = (Vec::new(), 0);
        while let Some(header) = Header::parse(&self.unparsed[at..])
            && let Some(payload) = self.unparsed[at + HEADER..].get(..header.len)
        {
            if self.message.payload.is_empty() {
                self.message.sequence = header.sequence;
            }
            append(&mut self.message.payload, payload)?;
            if header.len != self.max_payload {
                push(&mut whole, std::mem::take(&mut self.message))?;
            }
            at += HEADER + header.len;
        }
        self.unparsed.drain(..at);
        if self.unparsed.is_empty() {
            self.unparsed = Vec::new(); // It may have held a full packet.
        }
        Ok(whole)
    }

    pub fn is_empty(&self) -> bool {
        self.unparsed.is_empty() && self.message.payload.is_empty()
    }
}
