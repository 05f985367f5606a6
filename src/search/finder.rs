//! Finds a pattern in slices, and learns from its false starts which bytes to look for.

use std::array;

use memchr::arch::all::packedpair::Pair;
use memchr::memmem;

use super::kernel::{Column, Kernel};

/// One more probe slows the kernel as much as a false start in this many bytes does.
const BYTES_PER_FALSE_START: usize = 4096;

/// False starts beyond that rate that it takes to add a probe.
const PATIENCE: usize = 16;

/// A false start takes about as long as comparing this many bytes.
const FALSE_START_COST: usize = 32;

/// How many bytes may be compared for each byte of progress, before `memmem` takes over.
const COST_PER_BYTE: usize = 8;

/// Searches for one pattern, which is not empty.
///
/// A kernel finds the places where a few of the pattern's bytes, the probes, all match. Where the
/// rest then differs, a byte that differed becomes a probe. Poor probes are thus soon replaced and
/// good ones last, whatever the data is like.
pub struct Finder<'p> {
    pattern: &'p [u8],
    kernel: Option<Kernel>,
    /// Offsets in the pattern: the byte that is rarest in most data, then the newest first.
    probes: [usize; 4],
    /// The bytes passed, the false starts among them, and what those cost, over all slices.
    passed: usize,
    false_starts: usize,
    cost: usize,
    fallback: Option<memmem::Finder<'p>>,
}

impl<'p> Finder<'p> {
    /// With no kernel, `memmem` does all the work.
    pub fn new(pattern: &'p [u8], kernel: Option<Kernel>) -> Self {
        let (rarest, second) =
            Pair::new(pattern).map_or((0, 0), |pair| (pair.index1().into(), pair.index2().into()));
        Self {
            pattern,
            kernel: kernel.filter(|_| pattern.len() > 1),
            probes: [rarest, second, 0, pattern.len() - 1],
            passed: 0,
            false_starts: 0,
            cost: 0,
            fallback: None,
        }
    }

    /// Whether `memmem` does the work by now.
    #[cfg(test)]
    pub fn has_fallen_back(&self) -> bool {
        self.kernel.is_none()
    }

    /// The index of the first match in `haystack`.
    pub fn find(&mut self, haystack: &[u8]) -> Option<usize> {
        let pattern = self.pattern;
        let mut from = 0;
        while let Some(kernel) = self.kernel {
            let rest = &haystack[from..];
            let Some(skipped) = self.next_candidate(kernel, rest) else {
                self.passed += rest.len();
                return None;
            };
            let Some(offset) = self.refute(&rest[skipped..][..pattern.len()]) else {
                return Some(from + skipped);
            };
            from += skipped + 1;
            self.passed += skipped + 1;
            self.learn(offset);
        }
        let fallback = self
            .fallback
            .get_or_insert_with(|| memmem::Finder::new(pattern));
        fallback.find(&haystack[from..]).map(|at| from + at)
    }

    fn next_candidate(&self, kernel: Kernel, haystack: &[u8]) -> Option<usize> {
        let places = haystack.len().checked_sub(self.pattern.len())? + 1;
        let column = |probe: usize| Column {
            wanted: self.pattern[self.probes[probe]],
            bytes: &haystack[self.probes[probe]..],
        };
        let tolerated = self.passed / BYTES_PER_FALSE_START;
        match self.false_starts.saturating_sub(tolerated) / PATIENCE {
            0 => kernel.first_hit::<2>(&array::from_fn(column), places),
            1 => kernel.first_hit::<3>(&array::from_fn(column), places),
            _ => kernel.first_hit::<4>(&array::from_fn(column), places),
        }
    }

    /// An offset at which `candidate` differs. It looks past the newest probe first, so that all
    /// parts of the pattern get their turn.
    fn refute(&mut self, candidate: &[u8]) -> Option<usize> {
        let turn = self.probes[1];
        [turn..candidate.len(), 0..turn]
            .into_iter()
            .find_map(|part| {
                let same = common_prefix(&candidate[part.clone()], &self.pattern[part.clone()]);
                self.cost += same;
                (same < part.len()).then_some(part.start + same)
            })
    }

    fn learn(&mut self, differing: usize) {
        let [rarest, newest, older, _] = self.probes;
        self.probes = [rarest, differing, newest, older];
        self.false_starts += 1;
        self.cost += FALSE_START_COST;
        let head_start = self.pattern.len() + PATIENCE * FALSE_START_COST;
        if self.cost / COST_PER_BYTE > self.passed + head_start {
            self.kernel = None;
        }
    }
}

/// How many bytes two slices of one length have in common at their start.
fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let (words_a, words_b) = (a.as_chunks::<8>().0, b.as_chunks::<8>().0);
    let same = 8 * words_a
        .iter()
        .zip(words_b)
        .take_while(|(a, b)| a == b)
        .count();
    same + a[same..]
        .iter()
        .zip(&b[same..])
        .take_while(|(a, b)| a == b)
        .count()
}
