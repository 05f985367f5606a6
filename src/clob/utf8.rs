//! Text from and to UTF-8. ASCII needs no conversion, since it is its own low plane.

use std::ops::Range;

use encoding_rs::Encoding;
use encoding_rs::mem::convert_utf8_to_utf16_without_replacement;

use super::{Clob, VIEW, position_of};
use crate::blob::Blob;
use crate::error::Result;
use crate::source::{Source, zeroed};
use crate::storage::{Reader, Room};

/// How many bytes are decoded at a time.
const STRIDE: usize = 16 << 10;

impl Clob {
    /// Decodes `bytes`, unless they are malformed.
    pub fn from_utf8<S: Source + ?Sized>(bytes: &S, room: Room) -> Result<Option<Self>> {
        let mut scratch = zeroed(STRIDE.min(bytes.size() as usize))?;
        let mut units = Vec::new();
        let mut clob = Self::default();
        let mut at = 0;
        while at < bytes.size() {
            let stride = &mut scratch[..STRIDE.min((bytes.size() - at) as usize)];
            bytes.copy_to(at, stride)?;
            let stride = match at + stride.len() as u64 == bytes.size() {
                true => stride,
                false => without_last_character(stride),
            };
            if stride.is_ascii() {
                clob.low.append(stride, room)?;
                clob.lengthen_high(room)?;
            } else {
                if units.is_empty() {
                    units = zeroed(STRIDE.min(bytes.size() as usize))?;
                }
                let Some(count) = convert_utf8_to_utf16_without_replacement(stride, &mut units)
                else {
                    return Ok(None);
                };
                clob.set_string(position_of(clob.length()), &units[..count], room)?;
            }
            if at == 0 && bytes.size() > STRIDE as u64 {
                // The text has at most a unit for each byte, and doubling would copy it twice over.
                clob.low.reserve(bytes.size(), room.store);
                clob.high.reserve(bytes.size(), room.store);
            }
            at += stride.len() as u64;
        }
        clob.compact();
        Ok(Some(clob))
    }

    /// Like [`Self::from_utf8`], but shares the storage of a blob that is all ASCII.
    pub fn from_utf8_blob(bytes: &Blob, room: Room) -> Result<Option<Self>> {
        let mut clob = Self {
            low: bytes.duplicate()?,
            ..Self::default()
        };
        if clob.read_ascii(0..bytes.length(), |_, _| {})? < bytes.length() {
            return Self::from_utf8(bytes.content(), room);
        }
        clob.lengthen_high(room)?;
        Ok(Some(clob))
    }

    /// Passes the ASCII at the start of `range` to `sink`, and returns how much that is. It may stop
    /// a few thousand units short of one that is not.
    pub fn read_ascii(&self, range: Range<u64>, mut sink: impl FnMut(u64, &[u8])) -> Result<u64> {
        let mut low = Reader::new(self.low.content());
        let stride = if self.may_be_wide { VIEW / 16 } else { VIEW };
        let mut at = range.start;
        while at < range.end {
            let bytes = low.view(at..range.end.min(at + stride), 1)?;
            let ascii = match bytes.is_ascii() {
                true => bytes, // Which is several times as fast to tell.
                false => &bytes[..Encoding::ascii_valid_up_to(bytes)],
            };
            if !self.is_latin1(at..at + ascii.len() as u64)? {
                break;
            }
            sink(at - range.start, ascii);
            at += ascii.len() as u64;
            if ascii.len() < bytes.len() {
                break;
            }
        }
        Ok(at - range.start)
    }
}

/// The last character may go on in the next stride.
fn without_last_character(bytes: &[u8]) -> &[u8] {
    let starts_character = |byte: &u8| byte & 0xC0 != 0x80;
    let back = bytes.iter().rev().take(4).position(starts_character);
    &bytes[..bytes.len() - back.map_or(0, |back| back + 1)]
}
