//! Text as Java counts it, in UTF-16 units, and its views as bytes.

use std::cell::Cell;
use std::ops::Range;

use crate::error::Result;
use crate::source::Source;

/// How many units are converted at a time: they stay in the CPU's first cache.
const STRIDE: usize = 4 << 10;

/// A small call would spend most of its time on clearing a full stride.
const SHORT_STRIDE: usize = 64;

/// A run of UTF-16 units with random access by copying. It need not be well formed.
pub trait Units {
    /// The number of units.
    fn count(&self) -> u64;

    /// Fills `target` with the units from offset `at`. The caller keeps within [`Self::count`].
    fn copy_to(&self, at: u64, target: &mut [u16]) -> Result<()>;
}

impl Units for [u16] {
    fn count(&self) -> u64 {
        self.len() as u64
    }

    fn copy_to(&self, at: u64, target: &mut [u16]) -> Result<()> {
        target.copy_from_slice(&self[at as usize..][..target.len()]);
        Ok(())
    }
}

/// Lends a buffer on the stack, for converting `count` units in strides.
#[inline(always)]
pub(super) fn with_stride<R>(count: u64, work: impl FnOnce(&mut [u16]) -> R) -> R {
    if count <= SHORT_STRIDE as u64 {
        work(&mut [0; SHORT_STRIDE])
    } else {
        work(&mut [0; STRIDE])
    }
}

/// Passes `range` of `text` to `visit` in strides, each with its offset in the range.
pub(super) fn for_each_stride<U: Units + ?Sized>(
    text: &U,
    range: Range<u64>,
    mut visit: impl FnMut(usize, &[u16]) -> Result<()>,
) -> Result<()> {
    let count = (range.end - range.start) as usize;
    with_stride(count as u64, |buffer| {
        let stride = buffer.len();
        (0..count).step_by(stride).try_for_each(|done| {
            let units = &mut buffer[..stride.min(count - done)];
            text.copy_to(range.start + done as u64, units)?;
            visit(done, units)
        })
    })
}

/// The low byte of each unit in a range of a text.
pub(super) struct LowBytes<'a, U: ?Sized> {
    text: &'a U,
    range: Range<u64>,
    wide: Cell<Span>,
}

impl<'a, U: Units + ?Sized> LowBytes<'a, U> {
    pub fn of(text: &'a U, range: Range<u64>) -> Self {
        let wide = Cell::default();
        Self { text, range, wide }
    }

    /// Offsets in the text that include each unit above U+00FF that has been copied out. Noting
    /// them on the way spares most texts a second pass.
    pub fn wide_span(&self) -> Option<Range<u64>> {
        self.wide.get().range()
    }
}

impl<U: Units + ?Sized> Source for LowBytes<'_, U> {
    fn size(&self) -> u64 {
        self.range.end - self.range.start
    }

    fn copy_to(&self, at: u64, target: &mut [u8]) -> Result<()> {
        let start = self.range.start + at;
        let range = start..start + target.len() as u64;
        for_each_stride(self.text, range, |done, units| {
            let mut all_bits = 0;
            for (byte, &unit) in target[done..].iter_mut().zip(units) {
                *byte = unit as u8;
                all_bits |= unit;
            }
            if all_bits > 0xFF {
                let from = start + done as u64;
                self.wide.update(|span| span.with(from, units.len()));
            }
            Ok(())
        })
    }
}

/// The high byte of each unit in a range of a text.
pub(super) struct HighBytes<'a, U: ?Sized>(pub &'a U, pub Range<u64>);

impl<U: Units + ?Sized> Source for HighBytes<'_, U> {
    fn size(&self) -> u64 {
        self.1.end - self.1.start
    }

    fn copy_to(&self, at: u64, target: &mut [u8]) -> Result<()> {
        let start = self.1.start + at;
        for_each_stride(self.0, start..start + target.len() as u64, |done, units| {
            for (byte, &unit) in target[done..].iter_mut().zip(units) {
                *byte = (unit >> 8) as u8;
            }
            Ok(())
        })
    }
}

/// The smallest range that includes all that it has been given.
#[derive(Clone, Copy, Default)]
pub(super) struct Span(Option<(u64, u64)>);

impl Span {
    pub fn with(self, from: u64, count: usize) -> Self {
        let to = from + count as u64;
        let (start, end) = self.0.unwrap_or((from, to));
        Self(Some((start.min(from), end.max(to))))
    }

    pub fn range(self) -> Option<Range<u64>> {
        self.0.map(|(start, end)| start..end)
    }
}
