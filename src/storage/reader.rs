//! Lends a blob's bytes out as slices, wherever they lie.

use std::ops::Range;

use super::Content;
use crate::error::Result;
use crate::source::{Source, zeroed};

/// Large enough to hide a system call, small enough to stay in the CPU's cache.
const MAX_STRIDE: usize = 512 << 10;

/// Bytes in memory are lent as they are. Spilled bytes, gaps and runs across the edge of a piece
/// are copied to a scratch buffer first.
pub struct Reader<'a> {
    content: &'a Content,
    scratch: Vec<u8>,
    stride: usize,
}

impl<'a> Reader<'a> {
    /// A reader for a caller that wants all that it asks for.
    #[inline]
    pub fn new(content: &'a Content) -> Self {
        Self {
            content,
            scratch: Vec::new(),
            stride: MAX_STRIDE,
        }
    }

    /// A reader that starts with short copies, for a caller that may stop early.
    pub fn probing(content: &'a Content) -> Self {
        Self {
            stride: 4 << 10,
            ..Self::new(content)
        }
    }

    /// Passes `range` to `visit` in consecutive slices, each with its offset in the range.
    #[inline(never)]
    pub fn for_each(mut self, range: Range<u64>, mut visit: impl FnMut(u64, &[u8])) -> Result<()> {
        let mut at = range.start;
        while at < range.end {
            let bytes = self.view(at..range.end, 1)?;
            visit(at - range.start, bytes);
            at += bytes.len() as u64;
        }
        Ok(())
    }

    /// The start of `range`: as much as is handy, but `at_least` bytes if the range has them.
    #[inline]
    pub fn view(&mut self, range: Range<u64>, at_least: usize) -> Result<&[u8]> {
        let at_most = (range.end - range.start) as usize;
        let at_least = at_least.min(at_most);
        let resident = self.content.resident(range.start);
        if resident.len() >= at_least {
            return Ok(&resident[..resident.len().min(at_most)]);
        }
        // Across an edge in memory copy little, since the next view will be free again.
        let len = if resident.is_empty() {
            self.stride.clamp(at_least, at_most)
        } else {
            at_least
        };
        self.copy(range.start, len)
    }

    #[inline(never)]
    fn copy(&mut self, at: u64, len: usize) -> Result<&[u8]> {
        self.stride = (self.stride * 4).min(MAX_STRIDE);
        if self.scratch.len() < len {
            self.scratch = zeroed(len)?;
        }
        self.content.copy_to(at, &mut self.scratch[..len])?;
        Ok(&self.scratch[..len])
    }
}
