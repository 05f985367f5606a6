//! Buffers of native memory, each counted against the budget for as long as it lives.

use std::mem;
use std::ops::{Deref, DerefMut};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use memmap2::MmapMut;

use super::budget::Budget;
use super::cache::Cache;
use super::{PIECE_SIZE, Usage, os};
use crate::error::{Error, Result};
use crate::source::zeroed;

/// From this size a buffer is a mapping of its own, which the system gets back whole.
const MAP_FROM: usize = 64 << 10;

/// Linux allows a process 65,530 mappings, and the JVM dies if it cannot have one. Past this
/// many, buffers come from the heap.
const MAX_MAPPINGS: usize = 16_384;

/// The cache holds an eighth of the budget, and at most this.
const MAX_CACHE: u64 = 64 << 20;

/// Charged per heap buffer for the handle slot, the piece and the allocator's headers, which
/// for tiny blobs outweigh the bytes.
const BOOKKEEPING: usize = 160;

/// The heap is asked to shrink each time that its buffers have fallen by this much.
const TRIM_AFTER: usize = 32 << 20;

pub struct Memory {
    budget: Budget,
    cache: Cache,
    cache_limit: usize,
    mappings: AtomicUsize,
    heap_bytes: AtomicUsize,
    heap_high_mark: AtomicUsize,
}

/// Initialised bytes of unspecified value: a reused buffer holds what another blob left in it.
pub struct Buffer {
    block: Block,
    owner: &'static Memory,
}

enum Block {
    Heap(Box<[u8]>),
    Mapped(MmapMut),
}

/// The capacity of a buffer for `len` bytes. Mappings come in four sizes per doubling, few
/// enough for the cache to have the right one.
pub fn capacity_for(len: usize) -> usize {
    let step = if len < MAP_FROM {
        16
    } else {
        1 << (len.ilog2() - 2)
    };
    len.next_multiple_of(step)
}

impl Memory {
    pub fn new(budget: u64) -> Self {
        Self {
            budget: Budget::new(budget),
            cache: Cache::default(),
            cache_limit: (budget / 8).min(MAX_CACHE) as usize,
            mappings: AtomicUsize::new(0),
            heap_bytes: AtomicUsize::new(0),
            heap_high_mark: AtomicUsize::new(0),
        }
    }

    /// Makes a buffer of at least `len` bytes, if the memory in use then stays under `ceiling`.
    pub fn allocate(&'static self, len: usize, ceiling: u64) -> Result<Buffer> {
        let capacity = capacity_for(len);
        let block = match self.reuse(capacity, ceiling) {
            Some(mapping) => Block::Mapped(mapping),
            None => self.fresh(capacity, ceiling).or_else(|_| {
                self.empty_cache();
                self.fresh(capacity, ceiling)
            })?,
        };
        Ok(Buffer { block, owner: self })
    }

    pub fn empty_cache(&self) {
        self.shrink_cache(0);
    }

    pub fn budget(&self) -> u64 {
        self.budget.limit()
    }

    pub fn usage(&self) -> Usage {
        let cached = self.cache.bytes() as u64;
        Usage {
            memory: self.budget.used().saturating_sub(cached),
            cached,
            peak: self.budget.peak(),
            disk: 0,
        }
    }

    fn reuse(&self, capacity: usize, ceiling: u64) -> Option<MmapMut> {
        let allowed = capacity >= MAP_FROM && self.budget.used() <= ceiling;
        allowed.then(|| self.cache.take(capacity))?
    }

    fn fresh(&self, capacity: usize, ceiling: u64) -> Result<Block> {
        let mapped = capacity >= MAP_FROM && self.mappings.load(Relaxed) < MAX_MAPPINGS;
        let charge = charge_for(capacity, mapped);
        self.budget.reserve(charge, ceiling)?;
        let block = if mapped {
            self.map(capacity)
        } else {
            self.take_heap(capacity)
        };
        block.inspect_err(|_| self.budget.release(charge))
    }

    fn map(&self, capacity: usize) -> Result<Block> {
        let mapping = MmapMut::map_anon(capacity).map_err(|_| Error::OutOfMemory)?;
        if capacity >= PIECE_SIZE {
            os::prefer_huge_pages(&mapping);
        }
        self.mappings.fetch_add(1, Relaxed);
        Ok(Block::Mapped(mapping))
    }

    fn take_heap(&self, capacity: usize) -> Result<Block> {
        let bytes = zeroed(capacity)?.into_boxed_slice();
        self.heap_bytes.fetch_add(capacity + BOOKKEEPING, Relaxed);
        Ok(Block::Heap(bytes))
    }

    /// Gives a block back to the system, and leaves the budget to the caller.
    fn destroy(&self, block: Block) {
        let (mapped, charge) = (matches!(block, Block::Mapped(_)), block.charge());
        drop(block);
        if mapped {
            self.mappings.fetch_sub(1, Relaxed);
        } else {
            self.count_heap_release(charge as usize);
        }
    }

    fn count_heap_release(&self, charge: usize) {
        let before = self.heap_bytes.fetch_sub(charge, Relaxed);
        let high_mark = self.heap_high_mark.load(Relaxed);
        // Racing threads may blur the mark, which only moves a trim a little.
        if before > high_mark {
            self.heap_high_mark.store(before, Relaxed);
        } else if high_mark - before >= TRIM_AFTER {
            self.heap_high_mark.store(before, Relaxed);
            os::trim_heap();
        }
    }

    fn recycle(&self, mapping: MmapMut) {
        match self.cache.put(mapping) {
            Ok(()) => self.shrink_cache(self.cache_limit),
            Err(mapping) => self.release(Block::Mapped(mapping)),
        }
    }

    fn shrink_cache(&self, limit: usize) {
        while let Some(mapping) = self.cache.evict_above(limit) {
            self.release(Block::Mapped(mapping));
        }
    }

    fn release(&self, block: Block) {
        let charge = block.charge();
        self.destroy(block);
        self.budget.release(charge);
    }
}

impl Buffer {
    /// How much of the budget the buffer holds.
    pub fn charge(&self) -> u64 {
        self.block.charge()
    }

    /// Moves the first `len` bytes to a buffer of their size. Works with the budget spent too,
    /// when it is needed most: the new block then takes over part of the old one's charge.
    pub fn shrink_to(&mut self, len: usize) {
        let owner = self.owner;
        let capacity = capacity_for(len);
        if let Ok(mut smaller) = owner.allocate(len, owner.budget()) {
            smaller[..len].copy_from_slice(&self[..len]);
            *self = smaller;
        } else if let Some(saving) = self.charge().checked_sub(charge_for(capacity, false))
            && let Ok(mut smaller) = owner.take_heap(capacity)
        {
            smaller[..len].copy_from_slice(&self[..len]);
            owner.destroy(mem::replace(&mut self.block, smaller));
            owner.budget.release(saving);
        }
    }
}

impl Block {
    fn charge(&self) -> u64 {
        charge_for(self.len(), matches!(self, Self::Mapped(_)))
    }
}

fn charge_for(capacity: usize, mapped: bool) -> u64 {
    (capacity + if mapped { 0 } else { BOOKKEEPING }) as u64
}

impl Deref for Block {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Self::Heap(bytes) => bytes,
            Self::Mapped(mapping) => mapping,
        }
    }
}

impl DerefMut for Block {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u8] {
        match self {
            Self::Heap(bytes) => bytes,
            Self::Mapped(mapping) => mapping,
        }
    }
}

impl Deref for Buffer {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.block
    }
}

impl DerefMut for Buffer {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.block
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        match mem::replace(&mut self.block, Block::Heap(Box::default())) {
            Block::Mapped(mapping) => self.owner.recycle(mapping),
            heap => self.owner.release(heap),
        }
    }
}
