//! Hands out ranges of the spill file, and takes them back: a buddy allocator.
//!
//! Each range has a power of two for its size and is aligned to it. Vacant ranges are used before
//! the file grows, so it has no need to be sparse.

use std::collections::HashMap;
use std::ops::Range;

use crate::error::Result;

/// The vacant ranges of a file that grows in steps of the largest size.
#[derive(Default)]
pub struct Buddies {
    /// Indexed by the logarithm of the size.
    vacant: Vec<Offsets>,
    end: u64,
}

/// A set that can give up any member, or a named one, in constant time.
#[derive(Default)]
struct Offsets {
    list: Vec<u64>,
    places: HashMap<u64, usize>,
}

impl Buddies {
    pub fn new(largest: u64) -> Result<Self> {
        let sizes = order(largest) + 1;
        let mut vacant = Vec::new();
        vacant.try_reserve_exact(sizes)?;
        vacant.resize_with(sizes, Offsets::default);
        Ok(Self { vacant, end: 0 })
    }

    /// The offset of a range of `size` bytes, cut from the smallest vacant one that has them.
    pub fn take(&mut self, size: u64) -> u64 {
        if let Some(offset) = self.vacant[order(size)].pop() {
            offset
        } else if size == self.largest() {
            self.end += size;
            self.end - size
        } else {
            let offset = self.take(2 * size);
            self.vacant[order(size)].insert(offset + size);
            offset
        }
    }

    /// Takes back any run of ranges.
    pub fn give(&mut self, mut run: Range<u64>) {
        let largest = self.largest();
        while !run.is_empty() {
            let aligned = (run.start | largest).trailing_zeros();
            let size = 1 << aligned.min((run.end - run.start).ilog2());
            if let Some(whole) = self.join(run.start, size, largest) {
                self.vacant[order(largest)].insert(whole.start);
            }
            run.start += size;
        }
        // Or the next range could come from a part of the file that the system has just refused.
        while self.end > 0 && self.vacant[order(largest)].remove(self.end - largest) {
            self.end -= largest;
        }
    }

    /// Takes a range back, unless it has `enough` bytes together with its vacant buddies. Then they
    /// are all the caller's.
    pub fn join(&mut self, mut offset: u64, mut size: u64, enough: u64) -> Option<Range<u64>> {
        while size < enough {
            if !self.vacant[order(size)].remove(offset ^ size) {
                self.vacant[order(size)].insert(offset);
                return None;
            }
            offset &= !size;
            size *= 2;
        }
        Some(offset..offset + size)
    }

    /// The bytes in vacant ranges smaller than `block`, which share their block with ranges in
    /// use. One of each size is left out, as the place where the next range goes.
    pub fn stranded(&self, block: u64) -> u64 {
        let sizes = self.vacant.iter().zip(0..order(block));
        sizes
            .map(|(offsets, order)| (offsets.list.len().saturating_sub(1) as u64) << order)
            .sum()
    }

    fn largest(&self) -> u64 {
        1 << (self.vacant.len() - 1)
    }
}

impl Offsets {
    /// Freeing must not fail. With no memory to list it in, a range lies idle until the file closes.
    fn insert(&mut self, offset: u64) {
        if self.list.try_reserve(1).is_ok() && self.places.try_reserve(1).is_ok() {
            self.places.insert(offset, self.list.len());
            self.list.push(offset);
        }
    }

    fn pop(&mut self) -> Option<u64> {
        let offset = self.list.pop()?;
        self.places.remove(&offset);
        Some(offset)
    }

    fn remove(&mut self, offset: u64) -> bool {
        let Some(place) = self.places.remove(&offset) else {
            return false;
        };
        self.list.swap_remove(place);
        if let Some(moved) = self.list.get(place).and_then(|it| self.places.get_mut(it)) {
            *moved = place;
        }
        true
    }
}

fn order(size: u64) -> usize {
    size.ilog2() as usize
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    const LARGEST: u64 = 256;

    proptest! {
        #[test]
        fn ranges_never_overlap_and_all_merge_again(steps in vec((0..14_u32, any::<usize>()), 0..200)) {
            let mut buddies = Buddies::new(LARGEST).unwrap();
            let mut taken: Vec<(u64, u64)> = Vec::new();
            for (order, pick) in steps {
                let size = 1 << order;
                if size <= LARGEST {
                    let offset = buddies.take(size);
                    prop_assert_eq!(offset % size, 0);
                    prop_assert!(taken.iter().all(|&(at, len)| at + len <= offset || offset + size <= at));
                    taken.push((offset, size));
                } else if !taken.is_empty() {
                    let (offset, size) = taken.swap_remove(pick % taken.len());
                    buddies.give(offset..offset + size);
                }
            }
            for (offset, size) in taken {
                buddies.give(offset..offset + size);
            }
            let whole = buddies.vacant[order(LARGEST)].list.len() as u64;
            prop_assert_eq!(whole * LARGEST, buddies.end);
        }

        #[test]
        fn the_file_is_dense_whatever_the_order_of_sizes(orders in vec(0..=8_u32, 0..200)) {
            let mut buddies = Buddies::new(LARGEST).unwrap();
            let mut total = 0_u64;
            for order in orders {
                buddies.take(1 << order);
                total += 1 << order;
                prop_assert_eq!(buddies.end, total.next_multiple_of(LARGEST));
            }
        }
    }
}
