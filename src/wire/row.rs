//! Rewrites one row as its bytes come by, with a stand-in for each large value.

use std::io::Write;
use std::mem;

use super::column::{Column, Format};
use super::conversation::Place;
use super::packet::{Fields, HEADER, Header, NULL_OR_FILE_REQUEST, append, encoded_width};
use super::scanner::{Diverted, Settings};
use crate::error::{Error, Result};

/// A stand-in starts as its value does, so that a getter that looks no further answers alike.
pub const HEAD: usize = 64;

/// The length of [`Settings::secret`].
pub const SECRET: usize = 32;

/// Ends a character that the head has cut, and makes the stand-in no number.
const SEPARATOR: &[u8] = b"____";
const SERIAL_DIGITS: usize = 12;

/// The length of a stand-in: head, separator, secret and serial number.
pub const STAND_IN: usize = HEAD + SEPARATOR.len() + SECRET + SERIAL_DIGITS;

/// What starts like a number or a time stays in its row up to this length, for the driver to parse.
const LONGEST_NUMBER: u64 = 64 << 10;

/// A binary row's bitmap of NULLs follows one byte, and starts with two unused bits.
const FIRST_NULL_BIT: usize = 8 + 2;

const BAD_ROW: Error = Error::Internal("a row does not match its columns");

pub struct Row {
    /// What is left of the server's current packet.
    pub unread: usize,
    sequence: u8,
    place: Place,
    nulls: Vec<u8>,
    next_column: usize,
    expecting: Expect,
    /// The part of a bitmap, length or head that has come so far.
    gathered: Vec<u8>,
    /// The next packet for the driver, with room for its header. Empty until it has a byte.
    packet: Vec<u8>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Expect {
    Bitmap,
    Length,
    /// Of a value of this length. The number itself has been gathered, and takes so many bytes.
    Head(Format, u64, usize),
    Kept(u64),
    Diverted(u64),
    End,
}

impl Row {
    pub fn new(header: Header, place: Place, columns: &[Column]) -> Self {
        let mut row = Self {
            unread: header.len,
            sequence: header.sequence,
            place,
            nulls: Vec::new(),
            next_column: 0,
            expecting: Expect::Bitmap,
            gathered: Vec::new(),
            packet: Vec::new(),
        };
        if !place.is_binary {
            row.advance(columns);
        }
        row
    }

    /// If a diverted value is going by, steps over those of its bytes that the packet has.
    pub fn skip_diverted(&mut self, columns: &[Column]) -> Option<usize> {
        let Expect::Diverted(left) = self.expecting else {
            return None;
        };
        let count = left.min(self.unread as u64);
        self.unread -= count as usize;
        self.expecting = Expect::Diverted(left - count);
        if count == left {
            self.advance(columns);
        }
        Some(count as usize)
    }

    /// Takes `input` up to the end of the packet or of a diverted value's head, and says how much.
    pub fn feed(
        &mut self,
        input: &[u8],
        columns: &[Column],
        settings: &Settings,
        serial: u64,
    ) -> Result<(usize, Option<Diverted>)> {
        let input = &input[..input.len().min(self.unread)];
        let mut rest = input;
        let mut begun = None;
        while !rest.is_empty() && begun.is_none() {
            match self.expecting {
                Expect::Bitmap => self.read_bitmap(&mut rest, columns)?,
                Expect::Length => self.read_length(&mut rest, columns, settings.threshold)?,
                Expect::Head(format, len, prefix) => {
                    if self.gather(&mut rest, prefix + HEAD)? {
                        begun = self.divert(format, len, &settings.secret, serial)?;
                    }
                }
                Expect::Kept(left) => {
                    let kept;
                    (kept, rest) = rest.split_at(left.min(rest.len() as u64) as usize);
                    append_payload(&mut self.packet, kept)?;
                    self.keep(left - kept.len() as u64, columns);
                }
                Expect::Diverted(_) | Expect::End => return Err(BAD_ROW),
            }
        }
        let taken = input.len() - rest.len();
        self.unread -= taken;
        Ok((taken, begun))
    }

    /// What stays in a row may itself fill packets, which then need not wait for the rest.
    pub fn take_full_packet(&mut self, max_payload: usize) -> Result<Option<Vec<u8>>> {
        let Some(excess) = self.packet.get(HEADER + max_payload..) else {
            return Ok(None);
        };
        let mut next = Vec::new();
        append_payload(&mut next, excess)?;
        self.packet.truncate(HEADER + max_payload);
        let full = mem::replace(&mut self.packet, next);
        Ok(Some(self.seal(full)))
    }

    /// The last packet, once the server's row has ended.
    pub fn finish(mut self) -> Result<Vec<u8>> {
        if self.expecting != Expect::End {
            return Err(BAD_ROW);
        }
        let last = mem::take(&mut self.packet);
        Ok(self.seal(last))
    }

    /// A row that shrinks leaves a gap in the sequence numbers. Drivers check them only within a
    /// row, and need the server's own afterwards, to answer a request for a file.
    fn seal(&mut self, mut packet: Vec<u8>) -> Vec<u8> {
        let (len, sequence) = (packet.len() - HEADER, self.sequence);
        packet[..HEADER].copy_from_slice(&Header { len, sequence }.to_bytes());
        self.sequence = sequence.wrapping_add(1);
        packet
    }

    fn read_bitmap(&mut self, input: &mut &[u8], columns: &[Column]) -> Result<()> {
        if self.gather(input, (FIRST_NULL_BIT + columns.len()).div_ceil(8))? {
            self.nulls = mem::take(&mut self.gathered);
            append_payload(&mut self.packet, &self.nulls)?;
            self.advance(columns);
        }
        Ok(())
    }

    fn read_length(&mut self, input: &mut &[u8], columns: &[Column], least: usize) -> Result<()> {
        let first = *self.gathered.first().unwrap_or(&input[0]);
        let is_null = first == NULL_OR_FILE_REQUEST && !self.place.is_binary;
        let prefix = encoded_width(first).or(is_null.then_some(1));
        let prefix = prefix.ok_or(BAD_ROW)?;
        if self.gather(input, prefix)? {
            let len = Fields(&self.gathered).encoded().unwrap_or(0);
            if let Column::Divertible(format) = columns[self.next_column - 1]
                && len >= least as u64
            {
                self.expecting = Expect::Head(format, len, prefix);
            } else {
                self.keep_gathered()?;
                self.keep(len, columns);
            }
        }
        Ok(())
    }

    fn divert(
        &mut self,
        format: Format,
        len: u64,
        secret: &[u8],
        serial: u64,
    ) -> Result<Option<Diverted>> {
        let head = &self.gathered[self.gathered.len() - HEAD..];
        if len <= LONGEST_NUMBER && head.iter().all(is_numeric) {
            self.keep_gathered()?;
            self.expecting = Expect::Kept(len - HEAD as u64);
            return Ok(None);
        }
        let mut stand_in = [0; STAND_IN];
        let mut unwritten = &mut stand_in[..];
        let serial = serial % 10_u64.pow(SERIAL_DIGITS as u32);
        [head, SEPARATOR, secret]
            .iter()
            .try_for_each(|part| unwritten.write_all(part))
            .and_then(|()| write!(unwritten, "{serial:0SERIAL_DIGITS$}"))
            .expect("the parts add up to a stand-in");
        append_payload(&mut self.packet, &[STAND_IN as u8])?;
        append_payload(&mut self.packet, &stand_in)?;
        self.gathered.clear();
        self.expecting = Expect::Diverted(len - HEAD as u64);
        Ok(Some(Diverted {
            place: self.place,
            format,
            len,
            stand_in,
        }))
    }

    /// Moves input to `gathered`, and returns whether that now has `len` bytes.
    fn gather(&mut self, input: &mut &[u8], len: usize) -> Result<bool> {
        let part;
        (part, *input) = input.split_at(input.len().min(len - self.gathered.len()));
        append(&mut self.gathered, part)?;
        Ok(self.gathered.len() == len)
    }

    fn keep_gathered(&mut self) -> Result<()> {
        append_payload(&mut self.packet, &self.gathered)?;
        self.gathered.clear();
        Ok(())
    }

    fn keep(&mut self, len: u64, columns: &[Column]) {
        match len {
            0 => self.advance(columns),
            _ => self.expecting = Expect::Kept(len),
        }
    }

    /// Goes to the next column that has bytes in the row.
    fn advance(&mut self, columns: &[Column]) {
        self.expecting = loop {
            let Some(&column) = columns.get(self.next_column) else {
                break Expect::End;
            };
            let bit = FIRST_NULL_BIT + self.next_column;
            self.next_column += 1;
            match column {
                _ if !self.place.is_binary => break Expect::Length,
                _ if self.nulls[bit / 8] >> (bit % 8) & 1 == 1 => {}
                Column::Fixed(0) => {}
                Column::Fixed(width) => break Expect::Kept(width.into()),
                _ => break Expect::Length,
            }
        };
    }
}

fn is_numeric(byte: &u8) -> bool {
    byte.is_ascii_digit() || byte.is_ascii_whitespace() || b"+-.:eE".contains(byte)
}

fn append_payload(packet: &mut Vec<u8>, bytes: &[u8]) -> Result<()> {
    packet.try_reserve(HEADER + bytes.len())?;
    packet.resize(packet.len().max(HEADER), 0);
    packet.extend_from_slice(bytes);
    Ok(())
}
