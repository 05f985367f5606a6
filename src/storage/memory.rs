//! Buffers of native memory, each counted against the budget for as long as it lives.

use std::ops::Deref;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use memmap2::MmapMut;

use super::budget::Budget;
use super::cache::Cache;
use super::shared::Shared;
use super::{PIECE_SIZE, Usage, os};
use crate::error::{Error, Result};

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
/// Clones share the bytes and their charge.
#[derive(Clone)]
pub enum Buffer {
    /// The bytes are the tail, so sharing takes no allocation of its own.
    Heap(Shared<HeapCharge>),
    Mapped(Shared<Mapping>),
}

/// What a heap buffer holds of the budget.
pub struct HeapCharge {
    bytes: usize,
    owner: &'static Memory,
}

/// Goes to the cache when it is dropped.
pub struct Mapping {
    /// Only taken out on the way to its end.
    pages: Option<MmapMut>,
    owner: &'static Memory,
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
    #[inline]
    pub fn allocate(&'static self, len: usize, ceiling: u64) -> Result<Buffer> {
        let capacity = capacity_for(len);
        match self.reuse(capacity, ceiling) {
            Some(pages) => self.mapped(pages),
            None => self.fresh(capacity, ceiling).or_else(|_| {
                self.empty_cache();
                self.fresh(capacity, ceiling)
            }),
        }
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

    #[inline]
    fn fresh(&'static self, capacity: usize, ceiling: u64) -> Result<Buffer> {
        if capacity >= MAP_FROM && self.mappings.load(Relaxed) < MAX_MAPPINGS {
            return self.mapped(self.map(capacity, ceiling)?);
        }
        let bytes = capacity + BOOKKEEPING;
        self.budget.reserve(bytes as u64, ceiling)?;
        self.heap_bytes.fetch_add(bytes, Relaxed);
        Shared::with_tail(HeapCharge { bytes, owner: self }, capacity).map(Buffer::Heap)
    }

    fn map(&self, capacity: usize, ceiling: u64) -> Result<MmapMut> {
        self.budget.reserve(capacity as u64, ceiling)?;
        let Ok(pages) = MmapMut::map_anon(capacity) else {
            self.budget.release(capacity as u64);
            return Err(Error::OutOfMemory);
        };
        if capacity >= PIECE_SIZE {
            os::prefer_huge_pages(&pages);
        }
        self.mappings.fetch_add(1, Relaxed);
        Ok(pages)
    }

    fn mapped(&'static self, pages: MmapMut) -> Result<Buffer> {
        let pages = Some(pages);
        Shared::new(Mapping { pages, owner: self }).map(Buffer::Mapped)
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

    fn recycle(&self, pages: MmapMut) {
        match self.cache.put(pages) {
            Ok(()) => self.shrink_cache(self.cache_limit),
            Err(pages) => self.unmap(pages, 0),
        }
    }

    fn shrink_cache(&self, limit: usize) {
        while let Some(pages) = self.cache.evict_above(limit) {
            self.unmap(pages, 0);
        }
    }

    /// Gives a mapping back to the system, and all but `kept` bytes of its charge to the budget.
    fn unmap(&self, pages: MmapMut, kept: usize) {
        let released = pages.len() - kept;
        drop(pages);
        self.mappings.fetch_sub(1, Relaxed);
        self.budget.release(released as u64);
    }
}

impl Buffer {
    /// How much of the budget the buffer holds.
    pub fn charge(&self) -> u64 {
        match self {
            Self::Heap(charge) => charge.bytes as u64,
            Self::Mapped(_) => self.len() as u64,
        }
    }

    pub fn is_sole_owner(&self) -> bool {
        match self {
            Self::Heap(charge) => charge.is_sole_owner(),
            Self::Mapped(mapping) => mapping.is_sole_owner(),
        }
    }

    /// The bytes, unless they are shared.
    #[inline]
    pub fn get_mut(&mut self) -> Option<&mut [u8]> {
        match self {
            Self::Heap(charge) => charge.tail_mut(),
            Self::Mapped(mapping) => mapping.get_mut()?.pages.as_deref_mut(),
        }
    }

    /// Moves the first `len` bytes to a buffer of their size, if one can be had.
    pub fn shrink_to(&mut self, len: usize) {
        let owner = self.owner();
        match owner.allocate(len, owner.budget()) {
            Ok(mut smaller) => {
                let target = smaller.get_mut().expect("a new buffer has one owner");
                target[..len].copy_from_slice(&self[..len]);
                *self = smaller;
            }
            Err(_) => _ = self.shrink_within_charge(len),
        }
    }

    /// Shrinking is needed most when the budget is spent. The new buffer then takes over part of
    /// the old one's charge, which a shared one does not have to give.
    fn shrink_within_charge(&mut self, len: usize) -> Option<()> {
        let (owner, capacity) = (self.owner(), capacity_for(len));
        let bytes = capacity + BOOKKEEPING;
        if !self.is_sole_owner() || self.charge() < bytes as u64 {
            return None;
        }
        let mut smaller = Shared::with_tail(HeapCharge { bytes: 0, owner }, capacity).ok()?;
        smaller.tail_mut()?[..len].copy_from_slice(&self[..len]);
        match self {
            Self::Heap(charge) => charge.get_mut()?.bytes -= bytes,
            Self::Mapped(mapping) => {
                owner.unmap(mapping.get_mut()?.pages.take()?, bytes);
                owner.heap_bytes.fetch_add(bytes, Relaxed);
            }
        }
        smaller.get_mut()?.bytes = bytes;
        *self = Self::Heap(smaller);
        Some(())
    }

    fn owner(&self) -> &'static Memory {
        match self {
            Self::Heap(charge) => charge.owner,
            Self::Mapped(mapping) => mapping.owner,
        }
    }
}

impl Deref for Buffer {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Self::Heap(charge) => charge.tail(),
            Self::Mapped(mapping) => mapping.pages.as_deref().unwrap_or_default(),
        }
    }
}

impl Drop for HeapCharge {
    #[inline]
    fn drop(&mut self) {
        self.owner.count_heap_release(self.bytes);
        self.owner.budget.release(self.bytes as u64);
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        if let Some(pages) = self.pages.take() {
            self.owner.recycle(pages);
        }
    }
}
