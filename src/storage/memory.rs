//! Buffers of native memory, each counted against the budget for as long as it lives.

use std::ops::Deref;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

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

/// Unless it is extended, the cache holds an eighth of the budget, and at most this.
const MAX_CACHE: u64 = 64 << 20;

/// Charged per heap buffer for the handle slot, the piece and the allocator's headers, which
/// for tiny blobs outweigh the bytes.
const BOOKKEEPING: usize = 160;

/// The heap is asked to shrink once its buffers have fallen by this much.
const TRIM_AFTER: usize = 32 << 20;

pub struct Memory {
    budget: Budget,
    cache: Cache,
    mappings: AtomicUsize,
    /// The rest of what the budget counts is heap, which thus needs no counter on the hot path.
    mapped_bytes: AtomicUsize,
    heap_high_mark: AtomicUsize,
    /// What the heap held at the last call of [`Self::trim`].
    heap_last_seen: AtomicUsize,
}

/// Initialised bytes of unspecified value: a reused buffer holds what another blob left in it.
/// Clones share the bytes and their charge.
#[derive(Clone)]
pub enum Buffer {
    Heap(HeapBytes),
    Mapped(Shared<Mapping>),
}

/// The bytes are the tail, so sharing takes no allocation of its own. The rest stays out of the
/// header, whose eight bytes then fit into what `malloc` would round up anyway.
#[derive(Clone)]
pub struct HeapBytes {
    /// Only taken out on the way to its end.
    bytes: Option<Shared<()>>,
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
            cache: Cache::new((budget / 8).min(MAX_CACHE) as usize),
            mappings: AtomicUsize::new(0),
            mapped_bytes: AtomicUsize::new(0),
            heap_high_mark: AtomicUsize::new(0),
            heap_last_seen: AtomicUsize::new(0),
        }
    }

    /// Makes a buffer of at least `len` bytes, if the memory in use then stays under `ceiling`.
    #[inline(always)]
    pub fn allocate(&'static self, len: usize, ceiling: u64) -> Result<Buffer> {
        let capacity = capacity_for(len);
        match self.reuse(capacity, ceiling) {
            Some(pages) => self.mapped(pages),
            None => (self.fresh(capacity, ceiling))
                .or_else(|_| self.fresh_in_place_of_cached(capacity, ceiling)),
        }
    }

    pub fn empty_cache(&self) {
        while let Some(pages) = self.cache.evict() {
            self.unmap(pages);
        }
    }

    pub fn extend_cache(&self, bytes: u64) {
        self.cache.extend(bytes.try_into().unwrap_or(usize::MAX));
    }

    pub fn expire_cache(&self, now: Instant) -> bool {
        let is_extended = self.cache.expire(now);
        self.drop_excess();
        is_extended
    }

    /// Gives freed heap back, and returns whether to call again. That walks the whole heap, so it
    /// waits until the freeing has slowed down.
    pub fn trim(&self) -> bool {
        let now = self.heap_bytes();
        let is_falling = self.heap_last_seen.swap(now, Relaxed) > now + TRIM_AFTER / 8;
        let is_due = self.heap_high_mark.load(Relaxed) >= now + TRIM_AFTER;
        if is_due && !is_falling {
            self.heap_high_mark.store(now, Relaxed);
            os::trim_heap();
        }
        is_due && is_falling
    }

    /// What a write reports when it would take `wanted` bytes of disk in place of memory.
    pub fn shortage(&self, wanted: u64) -> Error {
        self.budget.shortage(wanted, self.budget.used())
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

    #[inline(always)]
    fn fresh(&'static self, capacity: usize, ceiling: u64) -> Result<Buffer> {
        if capacity >= MAP_FROM && self.mappings.load(Relaxed) < MAX_MAPPINGS {
            return self.mapped(self.map(capacity, ceiling)?);
        }
        self.budget
            .reserve((capacity + BOOKKEEPING) as u64, ceiling)?;
        self.take_heap(capacity)
    }

    /// Gives up no more of the cache than it takes: the rest may yet fit other buffers.
    #[cold]
    fn fresh_in_place_of_cached(&'static self, capacity: usize, ceiling: u64) -> Result<Buffer> {
        while let Some(pages) = self.cache.evict() {
            self.unmap(pages);
            if let Ok(buffer) = self.fresh(capacity, ceiling) {
                return Ok(buffer);
            }
        }
        self.fresh(capacity, ceiling)
    }

    /// The budget has been charged.
    #[inline]
    fn take_heap(&'static self, capacity: usize) -> Result<Buffer> {
        let charge = capacity + BOOKKEEPING;
        let bytes =
            Shared::with_tail((), capacity).inspect_err(|_| self.budget.release(charge as u64))?;
        Ok(Buffer::Heap(HeapBytes {
            bytes: Some(bytes),
            owner: self,
        }))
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
        self.mapped_bytes.fetch_add(capacity, Relaxed);
        Ok(pages)
    }

    fn mapped(&'static self, pages: MmapMut) -> Result<Buffer> {
        let pages = Some(pages);
        Shared::new(Mapping { pages, owner: self }).map(Buffer::Mapped)
    }

    fn heap_bytes(&self) -> usize {
        (self.budget.used() as usize).saturating_sub(self.mapped_bytes.load(Relaxed))
    }

    /// Comes before the budget is released.
    fn count_heap_release(&self) {
        let before = self.heap_bytes();
        // Racing threads may blur the mark, which only moves a trim a little.
        if before > self.heap_high_mark.load(Relaxed) {
            self.heap_high_mark.store(before, Relaxed);
        }
    }

    fn recycle(&self, pages: MmapMut) {
        match self.cache.put(pages) {
            Ok(()) => self.drop_excess(),
            Err(pages) => self.unmap(pages),
        }
    }

    fn drop_excess(&self) {
        while let Some(pages) = self.cache.evict_excess() {
            self.unmap(pages);
        }
    }

    fn unmap(&self, pages: MmapMut) {
        let charge = pages.len() as u64;
        drop(pages);
        self.mappings.fetch_sub(1, Relaxed);
        self.mapped_bytes.fetch_sub(charge as usize, Relaxed);
        self.budget.release(charge);
    }
}

impl Buffer {
    /// How much of the budget the buffer holds.
    pub fn charge(&self) -> u64 {
        match self {
            Self::Heap(_) => (self.len() + BOOKKEEPING) as u64,
            Self::Mapped(_) => self.len() as u64,
        }
    }

    pub fn is_sole_owner(&self) -> bool {
        match self {
            Self::Heap(heap) => heap.bytes.as_ref().is_some_and(Shared::is_sole_owner),
            Self::Mapped(mapping) => mapping.is_sole_owner(),
        }
    }

    /// The bytes, unless they are shared.
    #[inline(always)]
    pub fn get_mut(&mut self) -> Option<&mut [u8]> {
        match self {
            Self::Heap(heap) => heap.bytes.as_mut()?.tail_mut(),
            Self::Mapped(mapping) => mapping.get_mut()?.pages.as_deref_mut(),
        }
    }

    /// Moves the first `len` bytes to a buffer of their size, if one can be had. That is needed
    /// most when the budget is spent, so it may then borrow what the old buffer is about to return.
    pub fn shrink_to(&mut self, len: usize) {
        let owner = self.owner();
        let charge = (capacity_for(len) + BOOKKEEPING) as u64;
        if let Ok(smaller) = owner.allocate(len, owner.budget()) {
            self.move_to(smaller, len);
        } else if self.is_sole_owner() && charge <= self.charge() {
            owner.budget.overdraw(charge);
            if let Ok(smaller) = owner.take_heap(capacity_for(len)) {
                self.move_to(smaller, len);
                owner.empty_cache();
            }
        }
    }

    fn move_to(&mut self, mut new: Self, len: usize) {
        let target = new.get_mut().expect("a new buffer has one owner");
        target[..len].copy_from_slice(&self[..len]);
        *self = new;
    }

    fn owner(&self) -> &'static Memory {
        match self {
            Self::Heap(heap) => heap.owner,
            Self::Mapped(mapping) => mapping.owner,
        }
    }
}

impl Deref for Buffer {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Self::Heap(heap) => heap.bytes.as_ref().map_or(&[], Shared::tail),
            Self::Mapped(mapping) => mapping.pages.as_deref().unwrap_or_default(),
        }
    }
}

impl Drop for HeapBytes {
    #[inline]
    fn drop(&mut self) {
        if let Some(bytes) = self.bytes.take() {
            let charge = bytes.tail().len() + BOOKKEEPING;
            if bytes.release() {
                self.owner.count_heap_release();
                self.owner.budget.release(charge as u64);
            }
        }
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        if let Some(pages) = self.pages.take() {
            self.owner.recycle(pages);
        }
    }
}
