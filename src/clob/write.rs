//! Changes both planes of a text, or neither.
//!
//! A write to one blob is atomic, but the second of two can be refused. So a text grows first,
//! which truncating undoes. Then the high plane takes its room without changing, the low plane
//! is written, and the high plane follows into room that it has.

use std::ops::Range;

use super::units::{HighBytes, LowBytes, Span, Units, for_each_stride};
use super::{Clob, VIEW, position_of};

use crate::error::{Error, Result};
use crate::source::{Source, zeroed};
use crate::storage::{Room, Store};

impl Clob {
    /// Checks that `count` units may be written at `position`.
    pub fn check_write(&self, position: i64, count: i64, store: &Store) -> Result<()> {
        let len = self.length();
        if !(1..=position_of(len)).contains(&position) {
            return Err(Error::Position { position, len });
        }
        self.low.check_write(position, count, store)
    }

    /// Overwrites from `position`, which is at most one past the end, and grows as needed.
    pub fn set_string<U: Units + ?Sized>(
        &mut self,
        position: i64,
        text: &U,
        room: Room,
    ) -> Result<()> {
        self.check_write(position, text.count().cast_signed(), room.store)?;
        let (at, len) = (position.cast_unsigned() - 1, self.length());
        let replaced = text.count().min(len - at);
        let result = self
            .grow(text, replaced..text.count(), room)
            .and_then(|()| self.replace(at, text, replaced, room));
        if result.is_err() {
            self.truncate(len.cast_signed())?;
        }
        result
    }

    /// Appends `part` of `text`. After a failure the planes may differ past the old end.
    fn grow<U: Units + ?Sized>(&mut self, text: &U, part: Range<u64>, room: Room) -> Result<()> {
        if part.is_empty() {
            return Ok(());
        }
        let text_starts_at = self.length() - part.start;
        let low = LowBytes::of(text, part);
        self.low.append(&low, room)?;
        // First, so that the plane counts as large or small as the text does.
        self.lengthen_high(room)?;
        match low.wide_span() {
            Some(span) => self.write_high(text_starts_at, text, span, room),
            None => Ok(()),
        }
    }

    /// Brings the high plane to the low one's length, by a gap.
    pub(super) fn lengthen_high(&mut self, room: Room) -> Result<()> {
        let nothing: &[u8] = &[];
        (self.high).set_bytes(position_of(self.length()), nothing, room)
    }

    /// Writes the first `count` units of `text` over as many from offset `at`.
    fn replace<U>(&mut self, at: u64, text: &U, count: u64, room: Room) -> Result<()>
    where
        U: Units + ?Sized,
    {
        if count == 0 {
            return Ok(());
        }
        let wide = self.wide_before_or_after(at, text, count)?;
        if let Some(span) = &wide {
            self.secure_high(at + span.start..at + span.end, room)?;
        }
        let low = LowBytes::of(text, 0..count);
        self.low.set_bytes(position_of(at), &low, room)?;
        wide.map_or(Ok(()), |span| self.write_high(at, text, span, room))
    }

    /// Offsets in `text` that include each place where the old unit or the new is above U+00FF.
    /// Leaving the other high bytes alone keeps a gap a gap.
    fn wide_before_or_after<U>(&self, at: u64, text: &U, count: u64) -> Result<Option<Range<u64>>>
    where
        U: Units + ?Sized,
    {
        let mut span = Span::default();
        for_each_stride(text, 0..count, |done, units| {
            let from = at + done as u64;
            let is_wide = units.iter().fold(0, |all_bits, unit| all_bits | unit) > 0xFF;
            if is_wide || !self.is_latin1(from..from + units.len() as u64)? {
                span = span.with(done as u64, units.len());
            }
            Ok(())
        })?;
        Ok(span.range())
    }

    /// Writes a range of the high plane over itself. That fills its gaps and ends any sharing with
    /// a copy, so the next write to it needs no room.
    fn secure_high(&mut self, range: Range<u64>, room: Room) -> Result<()> {
        let mut scratch = zeroed(VIEW.min(range.end - range.start) as usize)?;
        for at in range.clone().step_by(VIEW as usize) {
            let bytes = &mut scratch[..VIEW.min(range.end - at) as usize];
            self.high.content().copy_to(at, bytes)?;
            self.high.set_bytes(position_of(at), &*bytes, room)?;
        }
        Ok(())
    }

    /// Writes the high bytes of `span` of a text that starts at offset `at`.
    fn write_high<U>(&mut self, at: u64, text: &U, span: Range<u64>, room: Room) -> Result<()>
    where
        U: Units + ?Sized,
    {
        self.may_be_wide = true;
        let position = position_of(at + span.start);
        self.high.set_bytes(position, &HighBytes(text, span), room)
    }
}
