//! Text on the blob's storage, with the JDBC rules for it. Positions count UTF-16 units from 1.
//!
//! A text is two blobs of one length: the low byte of each unit, and the high byte. So a unit's
//! offset is its position, with no index, and any unit can replace any other where it lies. Up to
//! U+00FF the high byte is zero, which a blob keeps as a gap that costs nothing.

mod find;
mod units;
mod utf8;
mod write;

use std::ops::Range;

pub use units::Units;
use units::with_stride;

use crate::blob::Blob;
use crate::error::Result;
use crate::storage::Reader;

/// How much of both planes is in view at a time, which bounds the readers' scratch buffers.
const VIEW: u64 = 64 << 10;

/// A mutable sequence of UTF-16 units. A call that fails leaves it as it was.
#[derive(Default)]
pub struct Clob {
    low: Blob,
    high: Blob,
    /// Until this is set, `high` is one gap and need not be read.
    may_be_wide: bool,
}

impl Clob {
    /// The length in units.
    #[inline]
    pub fn length(&self) -> u64 {
        self.low.length()
    }

    /// The low byte of each unit. Its rules for positions and ranges are the text's.
    #[inline]
    pub fn low_bytes(&self) -> &Blob {
        &self.low
    }

    /// Checks the arguments of `getCharacterStream(position, count)`.
    pub fn check_stream_range(&self, position: i64, count: i64) -> Result<()> {
        self.low.check_stream_range(position, count)
    }

    /// Whether no unit in `range` is above U+00FF, so that the low bytes are its text in Latin-1.
    pub fn is_latin1(&self, range: Range<u64>) -> Result<bool> {
        let mut high = Reader::probing(self.high.content());
        let mut at = range.start;
        while self.may_be_wide && at < range.end {
            let bytes = high.view(at..range.end.min(at + VIEW), 1)?;
            if bytes.iter().fold(0, |all_bits, byte| all_bits | byte) != 0 {
                return Ok(false);
            }
            at += bytes.len() as u64;
        }
        Ok(true)
    }

    /// Passes a range within the text to `sink`, in slices with their offsets in the range.
    pub fn read(&self, range: Range<u64>, mut sink: impl FnMut(u64, &[u16])) -> Result<()> {
        let mut lows = Reader::new(self.low.content());
        let mut highs = Reader::new(self.high.content());
        with_stride(range.end - range.start, |buffer| {
            let mut at = range.start;
            while at < range.end {
                let low = lows.view(at..range.end.min(at + VIEW), 1)?;
                let high = if self.may_be_wide {
                    Some(highs.view(at..at + low.len() as u64, low.len())?)
                } else {
                    None
                };
                for (done, low) in (0..).step_by(buffer.len()).zip(low.chunks(buffer.len())) {
                    let units = &mut buffer[..low.len()];
                    join(low, high.map(|high| &high[done..]), units);
                    sink(at - range.start + done as u64, units);
                }
                at += low.len() as u64;
            }
            Ok(())
        })
    }

    /// Shortens the text. A `len` past the end changes nothing.
    pub fn truncate(&mut self, len: i64) -> Result<()> {
        self.low.truncate(len)?;
        self.may_be_wide &= len > 0;
        self.high.truncate(len)
    }

    /// Gives back spare capacity, for a text that is not expected to grow further.
    pub fn compact(&mut self) {
        self.low.compact();
        self.high.compact();
    }

    /// An independent copy.
    pub fn duplicate(&self) -> Result<Self> {
        Ok(Self {
            low: self.low.duplicate()?,
            high: self.high.duplicate()?,
            may_be_wide: self.may_be_wide,
        })
    }

    /// Whether the two hold the same units, however they are stored.
    pub fn has_same_content(&self, other: &Self) -> Result<bool> {
        let both_latin1 = !self.may_be_wide && !other.may_be_wide;
        Ok(self.low.has_same_content(&other.low)?
            && (both_latin1 || self.high.has_same_content(&other.high)?))
    }

    /// A hash of the units, however they are stored.
    pub fn hash(&self) -> Result<u64> {
        let low = self.low.hash()?;
        if self.is_latin1(0..self.length())? {
            return Ok(low);
        }
        Ok(low ^ self.high.hash()?.rotate_left(1))
    }

    /// How much of the budget the text holds.
    pub fn memory_held(&self) -> u64 {
        self.low.memory_held() + self.high.memory_held()
    }

    /// How much of the spill file the text holds.
    pub fn disk_held(&self) -> u64 {
        self.low.disk_held() + self.high.disk_held()
    }
}

impl Units for Clob {
    fn count(&self) -> u64 {
        self.length()
    }

    fn copy_to(&self, at: u64, target: &mut [u16]) -> Result<()> {
        self.read(at..at + target.len() as u64, |done, units| {
            target[done as usize..][..units.len()].copy_from_slice(units);
        })
    }
}

fn join(low: &[u8], high: Option<&[u8]>, units: &mut [u16]) {
    let pairs = units.iter_mut().zip(low);
    match high {
        None => pairs.for_each(|(unit, &low)| *unit = low.into()),
        Some(high) => pairs
            .zip(high)
            .for_each(|((unit, &low), &high)| *unit = u16::from_le_bytes([low, high])),
    }
}

/// The JDBC position of an offset.
fn position_of(offset: u64) -> i64 {
    offset.cast_signed() + 1
}
