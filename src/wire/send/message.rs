//! A message for the server, whose uploads are read and encoded only as it is written.

use std::collections::VecDeque;
use std::ops::Range;

use memchr::memchr2_iter;

use super::frames::Framer;
use super::offer::Upload;
use crate::error::Result;
use crate::source::Source;
use crate::wire::Tag;
use crate::wire::packet::{append, resize};

/// How much of a part is in memory at a time.
const STRIDE: u64 = 32 << 10;

/// How an upload is written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Plain,
    Hex,
    /// With each of these two bytes doubled. They may be the same.
    Doubling(u8, u8),
}

impl Encoding {
    /// For the inside of a quoted string. A doubled quote is one in every mode.
    pub fn quoted(has_backslash_escapes: bool) -> Self {
        Self::Doubling(b'\'', if has_backslash_escapes { b'\\' } else { b'\'' })
    }

    fn size_of(self, bytes: &impl Source, range: &Range<u64>) -> Result<u64> {
        let mut size = range.end - range.start;
        match self {
            Self::Plain => {}
            Self::Hex => size *= 2,
            Self::Doubling(first, second) => {
                let (mut rest, mut stride) = (range.clone(), Vec::new());
                while !rest.is_empty() {
                    read_stride(bytes, &mut rest, &mut stride)?;
                    let is_doubled = |&it: &u8| u32::from(it == first) | u32::from(it == second);
                    size += u64::from(stride.iter().map(is_doubled).fold(0, u32::wrapping_add));
                }
            }
        }
        Ok(size)
    }

    fn encode<'a>(self, bytes: &'a [u8], out: &'a mut Vec<u8>) -> Result<&'a [u8]> {
        match self {
            Self::Plain => return Ok(bytes),
            Self::Hex => {
                resize(out, 2 * bytes.len())?;
                let digit = |it: u8| it.wrapping_add(if it < 10 { b'0' } else { b'A' - 10 });
                for (pair, byte) in out.as_chunks_mut().0.iter_mut().zip(bytes) {
                    *pair = [digit(byte >> 4), digit(byte & 15)];
                }
            }
            Self::Doubling(first, second) => {
                out.clear();
                let mut from = 0;
                for at in memchr2_iter(first, second, bytes) {
                    append(out, &bytes[from..=at])?;
                    from = at;
                }
                append(out, &bytes[from..])?;
            }
        }
        Ok(out)
    }
}

enum Part {
    Own(Vec<u8>),
    Upload(usize, Encoding),
}

/// Buffers that all messages share.
#[derive(Default)]
pub struct Scratch {
    read: Vec<u8>,
    encoded: Vec<u8>,
}

#[derive(Default)]
pub struct Message {
    /// Each with the range of it that has yet to be written.
    parts: VecDeque<(Part, Range<u64>)>,
    framer: Option<Framer>,
    pub len: u64,
    pub sequence: u8,
    pub tag: Tag,
}

impl Message {
    pub fn of(bytes: &[u8]) -> Result<Self> {
        let mut message = Self::default();
        message.add(bytes)?;
        Ok(message)
    }

    pub fn add(&mut self, bytes: &[u8]) -> Result<()> {
        let mut own = Vec::new();
        append(&mut own, bytes)?;
        self.add_part(Part::Own(own), 0..bytes.len() as u64, bytes.len() as u64)
    }

    pub fn add_upload<V: Source>(
        &mut self,
        uploads: &[Upload<V>],
        upload: usize,
        range: Range<u64>,
        encoding: Encoding,
    ) -> Result<()> {
        let size = encoding.size_of(&uploads[upload].bytes, &range)?;
        self.add_part(Part::Upload(upload, encoding), range, size)
    }

    /// Adds the parts of `more`.
    pub fn join(&mut self, mut more: Self) -> Result<()> {
        self.parts.try_reserve(more.parts.len())?;
        self.parts.append(&mut more.parts);
        self.len += more.len;
        Ok(())
    }

    /// Appends the next packets, or a part of one, and returns whether that was the end.
    pub fn write_some<V: Source>(
        &mut self,
        uploads: &[Upload<V>],
        max_payload: usize,
        scratch: &mut Scratch,
        out: &mut Vec<u8>,
    ) -> Result<bool> {
        let Some((part, unwritten)) = self.parts.front_mut() else {
            return Ok(true);
        };
        let Scratch { read, encoded } = scratch;
        let bytes = match part {
            Part::Own(bytes) => read_stride(&bytes[..], unwritten, read)?,
            Part::Upload(upload, encoding) => encoding.encode(
                read_stride(&uploads[*upload].bytes, unwritten, read)?,
                encoded,
            )?,
        };
        let framer =
            (self.framer).get_or_insert_with(|| Framer::new(self.len, self.sequence, max_payload));
        framer.write(bytes, out)?;
        if unwritten.is_empty() {
            self.parts.pop_front();
        }
        Ok(self.parts.is_empty())
    }

    fn add_part(&mut self, part: Part, range: Range<u64>, size: u64) -> Result<()> {
        self.parts.try_reserve(1)?;
        self.parts.push_back((part, range));
        self.len += size;
        Ok(())
    }
}

/// Moves the start of `range` from `bytes` into `stride`.
fn read_stride<'a, S: Source + ?Sized>(
    bytes: &S,
    range: &mut Range<u64>,
    stride: &'a mut Vec<u8>,
) -> Result<&'a [u8]> {
    resize(stride, STRIDE.min(range.end - range.start) as usize)?;
    bytes.copy_to(range.start, stride)?;
    range.start += stride.len() as u64;
    Ok(stride)
}
