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

    fn release_heap(&self, bytes: Box<[u8]>) {
        let charge = bytes.len() + BOOKKEEPING;
        drop(bytes);
        self.budget.release(charge as u64);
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

    fn release_mapping(&self, mapping: MmapMut) {
        match self.cache.put(mapping) {
            Ok(()) => self.shrink_cache(self.cache_limit),
            Err(mapping) => self.unmap(mapping),
        }
    }

    fn shrink_cache(&self, limit: usize) {
        while let Some(mapping) = self.cache.evict_above(limit) {
            self.unmap(mapping);
        }
    }

    fn unmap(&self, mapping: MmapMut) {
        let charge = mapping.len() as u64;
        drop(mapping);
        self.mappings.fetch_sub(1, Relaxed);
        self.budget.release(charge);
    }
}

impl Buffer {
    /// How much of the budget the buffer holds.
    pub fn charge(&self) -> u64 {
        charge_for(self.len(), matches!(self.block, Block::Mapped(_)))
    }
}

fn charge_for(capacity: usize, mapped: bool) -> u64 {
    (capacity + if mapped { 0 } else { BOOKKEEPING }) as u64
}

impl Deref for Buffer {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match &self.block {
            Block::Heap(bytes) => bytes,
            Block::Mapped(mapping) => mapping,
        }
    }
}

impl DerefMut for Buffer {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u8] {
        match &mut self.block {
            Block::Heap(bytes) => bytes,
            Block::Mapped(mapping) => mapping,
        }
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        match mem::replace(&mut self.block, Block::Heap(Box::default())) {
            Block::Heap(bytes) => self.owner.release_heap(bytes),
            Block::Mapped(mapping) => self.owner.release_mapping(mapping),
        }
    }
}
