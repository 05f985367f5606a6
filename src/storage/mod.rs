//! Where the bytes are.
//!
//! A [`Content`] is a sparse list of pieces. They lie in memory while the budget lasts and in
//! the spill file after that; the [`Store`] owns both. Copies share a piece until one writes to it.

mod buddies;
mod budget;
mod cache;
mod content;
mod memory;
mod os;
mod piece;
mod reader;
#[allow(unsafe_code)]
mod shared;
mod spill;

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

pub use content::Content;
use memory::Memory;
use piece::Medium;
pub use reader::Reader;
use spill::SpillFile;

/// The size of a huge page, which one fault maps where small pages take 512.
pub const PIECE_SIZE: usize = 2 << 20;

/// Blobs up to this length may use the part of the budget that larger ones must leave free.
const SMALL_BLOB: u64 = 64 << 10;

/// The limits of a [`Store`].
#[derive(Debug, Clone)]
pub struct Limits {
    /// The native memory that all blobs may hold together.
    pub max_memory: u64,
    /// The part of the spill file that they may hold together.
    pub max_disk: u64,
    /// The length that one blob may have.
    pub max_size: u64,
    /// The folder of the spill file; `None` turns spilling off.
    pub spill_dir: Option<PathBuf>,
    /// A power of two. Tests make it tiny, so that every operation crosses edges.
    pub piece_size: usize,
}

/// The memory and disk that all blobs share.
pub struct Store {
    memory: Memory,
    spill: Option<SpillFile>,
    max_size: u64,
    piece_size: u64,
}

/// What blobs hold at one moment, in bytes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Usage {
    /// Memory held by live blobs, with their spare capacity and bookkeeping.
    pub memory: u64,
    /// Freed memory that is kept for reuse.
    pub cached: u64,
    /// The highest that `memory + cached` has been.
    pub peak: u64,
    /// Bytes in the spill file, with the freed ones that share a block with them.
    pub disk: u64,
}

/// Where a write may find space.
#[derive(Clone, Copy)]
pub struct Room {
    /// The store to allocate from.
    pub store: &'static Store,
    /// Whether the blob may move to disk, or part there from its copies. If not, a spent budget
    /// is reported, which gives the caller a chance to free unreachable blobs first.
    pub may_spill: bool,
}

impl Store {
    /// Makes a store. It touches neither memory nor disk until a blob needs them.
    pub fn new(limits: Limits) -> Self {
        assert!(limits.piece_size.is_power_of_two());
        let piece_size = limits.piece_size as u64;
        Self {
            memory: Memory::new(limits.max_memory),
            spill: limits
                .spill_dir
                .map(|dir| SpillFile::new(dir, piece_size, limits.max_disk)),
            max_size: limits.max_size,
            piece_size,
        }
    }

    /// The length that one blob may have.
    pub fn max_size(&self) -> u64 {
        self.max_size
    }

    /// Whether blobs can move to disk.
    pub fn can_spill(&self) -> bool {
        self.spill.is_some()
    }

    /// The counters. Each is exact, but they are not read at the same instant.
    pub fn usage(&self) -> Usage {
        self.return_some_disk();
        Usage {
            disk: self.spill.as_ref().map_or(0, SpillFile::bytes),
            ..self.memory.usage()
        }
    }

    /// About what live blobs hold in memory and on disk. Unlike [`Self::usage`], it never waits for the disk.
    pub fn held(&self) -> u64 {
        self.memory.usage().memory + self.spill.as_ref().map_or(0, SpillFile::live_bytes)
    }

    /// Gives all freed ranges of the spill file back, and returns whether there were any.
    pub fn return_disk(&self) -> bool {
        let any = self.return_some_disk();
        while self.return_some_disk() {}
        any
    }

    fn return_some_disk(&self) -> bool {
        self.spill.as_ref().is_some_and(SpillFile::return_freed)
    }

    /// Gives the cache of freed memory back to the system.
    pub fn empty_cache(&self) {
        self.memory.empty_cache();
    }

    /// Lets the cache keep `bytes` more for a while. A program that forgets its blobs gets their
    /// memory back all at once, and soon wants as much again.
    pub fn extend_cache(&self, bytes: u64) {
        self.memory.extend_cache(bytes);
    }

    /// Does what is too slow for `free`: gives freed disk and heap back to the system, and what the
    /// cache has been extended for, once that has lain for five to ten seconds. Returns whether
    /// this must be called again.
    pub fn tidy(&self, now: Instant) -> bool {
        self.return_some_disk() | self.memory.trim() | self.memory.expire_cache(now)
    }

    /// The memory that a blob of length `len` may fill. Large blobs go to disk early, so that they
    /// cannot starve small ones, for which a system call per access costs most.
    #[inline]
    fn memory_for(&'static self, len: u64) -> Medium {
        let memory = &self.memory;
        let ceiling = if self.can_spill() && len > SMALL_BLOB {
            memory.budget() - memory.budget() / 4
        } else {
            memory.budget()
        };
        Medium::Memory { memory, ceiling }
    }

    /// The aligned range of `piece_size` bytes around `offset`. It holds at most one piece.
    fn cell(&self, offset: u64) -> std::ops::Range<u64> {
        let start = offset & !(self.piece_size - 1);
        start..start + self.piece_size
    }
}

/// Locks shared bookkeeping. A panic in one call must not stop all other blobs from being freed.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
