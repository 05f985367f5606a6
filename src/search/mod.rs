//! Finds a pattern in a blob, in linear time and bounded memory whatever the two hold.

mod finder;
mod kernel;
mod rolling;
#[cfg(test)]
mod tests;

use std::ops::Range;

use finder::Finder;
use kernel::Kernel;

use crate::error::Result;
use crate::source::{Source, zeroed};
use crate::storage::{Content, Reader};

/// With no more places than this for a match to start, it is fastest to try each.
const FEW_PLACES: u64 = 32;

/// Patterns up to this length are copied to the stack.
const SHORT_PATTERN: usize = 256;

/// Patterns up to this length are copied whole; longer ones are read where they lie.
const HELD_PATTERN: usize = 64 << 10;

/// How much of a long pattern is compared at a time.
const COMPARE_STRIDE: usize = 16 << 10;

/// The offset of the first match at or after `from`.
#[inline]
pub fn find<P: Source + ?Sized>(content: &Content, pattern: &P, from: u64) -> Result<Option<u64>> {
    let range = from..content.size();
    if from + pattern.size() > range.end {
        return Ok(None);
    }
    match pattern.size() as usize {
        0 => Ok(Some(from)),
        len @ ..=SHORT_PATTERN => {
            let copy = &mut [0; SHORT_PATTERN][..len];
            pattern.copy_to(0, copy)?;
            let resident = content.resident(from);
            let rest = range.end - from;
            if rest < len as u64 + FEW_PLACES && rest == resident.len() as u64 {
                return Ok(try_each_place(resident, copy).map(|index| from + index as u64));
            }
            scan(content, copy, range)
        }
        len @ ..=HELD_PATTERN => find_held(content, pattern, len, range),
        _ => find_long(content, pattern, from),
    }
}

fn try_each_place(haystack: &[u8], pattern: &[u8]) -> Option<usize> {
    haystack
        .windows(pattern.len())
        .position(|place| place[0] == pattern[0] && place == pattern)
}

#[inline(never)]
fn find_held<P>(
    content: &Content,
    pattern: &P,
    len: usize,
    range: Range<u64>,
) -> Result<Option<u64>>
where
    P: Source + ?Sized,
{
    let mut copy = zeroed(len)?;
    pattern.copy_to(0, &mut copy)?;
    scan(content, &copy, range)
}

/// Searches views that overlap by one byte less than the pattern.
#[inline(never)]
fn scan(content: &Content, pattern: &[u8], mut range: Range<u64>) -> Result<Option<u64>> {
    let overlap = pattern.len() - 1;
    let mut finder = Finder::new(pattern, Kernel::available().next());
    let mut reader = Reader::probing(content);
    loop {
        // At least half of each view is new, so no byte is scanned more than twice.
        let view = reader.view(range.clone(), 2 * overlap + 1)?;
        if let Some(index) = finder.find(view) {
            return Ok(Some(range.start + index as u64));
        }
        if range.start + view.len() as u64 == range.end {
            return Ok(None);
        }
        range.start += (view.len() - overlap) as u64;
    }
}

/// Scans for the pattern's first bytes and compares the rest wherever they occur. On repetitive
/// data that would be quadratic, so once false starts cost too much a rolling hash takes over.
#[inline(never)]
fn find_long<P: Source + ?Sized>(content: &Content, pattern: &P, from: u64) -> Result<Option<u64>> {
    let mut head = [0; SHORT_PATTERN];
    pattern.copy_to(0, &mut head)?;
    let heads_end = content.size() - pattern.size() + head.len() as u64;
    let mut compared = 0;
    let mut next = from;
    while let Some(candidate) = scan(content, &head, next..heads_end)? {
        let Some(cost) = cost_to_refute(content, pattern, candidate)? else {
            return Ok(Some(candidate));
        };
        compared += cost;
        next = candidate + 1;
        if compared / 8 > next - from + pattern.size() {
            return rolling::find(content, pattern, next);
        }
    }
    Ok(None)
}

/// How many bytes it took to see that `pattern` does not lie at `at`; `None` if it does.
fn cost_to_refute<P>(content: &Content, pattern: &P, at: u64) -> Result<Option<u64>>
where
    P: Source + ?Sized,
{
    let mut reader = Reader::new(content);
    let mut expected = zeroed(COMPARE_STRIDE)?;
    let mut done = 0;
    while done < pattern.size() {
        let end = pattern.size().min(done + COMPARE_STRIDE as u64);
        let actual = reader.view(at + done..at + end, COMPARE_STRIDE)?;
        let expected = &mut expected[..actual.len()];
        pattern.copy_to(done, expected)?;
        done = end;
        if actual != expected {
            return Ok(Some(done));
        }
    }
    Ok(None)
}
