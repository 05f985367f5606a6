//! Finds a pattern in a text, with the blob's search.
//!
//! A match is an offset at which both planes match. A plane has one byte for each unit, so no
//! match can begin inside a unit.

use std::ops::Range;

use memchr::memmem::Finder;

use super::units::{HighBytes, LowBytes, Units, for_each_stride};
use super::{Clob, position_of};
use crate::error::Result;
use crate::search;
use crate::source::{Source, zeroed};
use crate::storage::{Content, Room};

/// What starting a search in both planes costs, counted in units scanned.
const RESTART_COST: u64 = 256;

/// So many false starts are forgiven, however close together.
const FREE_RESTARTS: u64 = 16;

/// The bytes of one unit in a [`Spelling`].
const SPELLED: u64 = 3;

/// Spelled patterns up to this many units are held outside the budget, and longer ones within it.
const HELD_PATTERN: u64 = 16 << 10;

/// How many starts a window of spelled text covers at least.
const WINDOW: u64 = 4 << 10;

impl Clob {
    /// The position of the first match at or after `start`, in linear time.
    ///
    /// `room` is used only for a very long pattern that nearly matches in very many places.
    pub fn position<P>(&self, pattern: &P, start: i64, room: Room) -> Result<Option<u64>>
    where
        P: Units + ?Sized,
    {
        let count = pattern.count();
        let (low, high) = (
            LowBytes::of(pattern, 0..count),
            HighBytes(pattern, 0..count),
        );
        // Each plane skips to the other's next match, until they agree.
        let mut next = start;
        let mut restarts = 0;
        while let Some(in_low) = self.low.position(&low, next)? {
            // To match, the search has read all of the pattern.
            if !self.may_be_wide {
                return Ok(low.wide_span().is_none().then_some(in_low));
            }
            match self.high.position(&high, in_low.cast_signed())? {
                Some(in_high) if in_high > in_low => next = in_high.cast_signed(),
                agreed_or_none => return Ok(agreed_or_none),
            }
            restarts += 1;
            if restarts > FREE_RESTARTS + next.abs_diff(start) / (RESTART_COST + count) {
                let found = self.find_spelled(pattern, next.cast_unsigned() - 1, room)?;
                return Ok(found.map(|offset| position_of(offset).cast_unsigned()));
            }
        }
        Ok(None)
    }

    /// Searches whole units, for texts in which each plane matches often and both rarely.
    fn find_spelled<P>(&self, pattern: &P, from: u64, room: Room) -> Result<Option<u64>>
    where
        P: Units + ?Sized,
    {
        let count = pattern.count();
        let pattern = Spelling(pattern, 0..count);
        if count > HELD_PATTERN {
            return self.find_in_windows(from, count, |window| {
                let mut copy = Content::default();
                copy.write(0, window, room)?;
                search::find(&copy, &pattern, 0)
            });
        }
        let mut needle = zeroed(pattern.size() as usize)?;
        pattern.copy_to(0, &mut needle)?;
        let finder = Finder::new(&needle);
        let mut scratch = zeroed(((WINDOW + 2 * count) * SPELLED) as usize)?;
        self.find_in_windows(from, count, |window| {
            let copy = &mut scratch[..window.size() as usize];
            window.copy_to(0, copy)?;
            Ok(finder.find(copy).map(|index| index as u64))
        })
    }

    /// Windows overlap by a pattern of `count` units, and at least half of each is new.
    fn find_in_windows(
        &self,
        from: u64,
        count: u64,
        mut find: impl FnMut(&Spelling<Self>) -> Result<Option<u64>>,
    ) -> Result<Option<u64>> {
        let step = WINDOW + count;
        for start in (from..=self.length() - count).step_by(step as usize) {
            let end = self.length().min(start + step + count);
            if let Some(index) = find(&Spelling(self, start..end))? {
                return Ok(Some(start + index / SPELLED));
            }
        }
        Ok(None)
    }
}

/// A range of a text in three bytes a unit. Only the first of each has its top bit set, so equal
/// bytes are equal units.
struct Spelling<'a, U: ?Sized>(&'a U, Range<u64>);

impl<U: Units + ?Sized> Source for Spelling<'_, U> {
    fn size(&self) -> u64 {
        (self.1.end - self.1.start) * SPELLED
    }

    fn copy_to(&self, at: u64, target: &mut [u8]) -> Result<()> {
        let (first, end) = (at / SPELLED, (at + target.len() as u64).div_ceil(SPELLED));
        let mut skipped = (at % SPELLED) as usize;
        let mut unfilled = target.iter_mut();
        let range = self.1.start + first..self.1.start + end;
        for_each_stride(self.0, range, |_, units| {
            let bytes = units.iter().flat_map(|&unit| spell(unit)).skip(skipped);
            bytes
                .zip(&mut unfilled)
                .for_each(|(byte, place)| *place = byte);
            skipped = 0;
            Ok(())
        })
    }
}

fn spell(unit: u16) -> [u8; SPELLED as usize] {
    [0x80 | unit >> 14, unit >> 7 & 0x7F, unit & 0x7F].map(|bits| bits as u8)
}
