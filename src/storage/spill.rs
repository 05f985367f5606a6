//! The spill file: one unnamed file, in which each piece has a slot of about its size.
//!
//! All blobs share it, so any number of them need one file descriptor. It is read and written
//! with system calls, never mapped: a full disk is then an error and not a SIGBUS, and spilled
//! bytes stay out of the process's resident memory.

use std::collections::BinaryHeap;
use std::fs::File;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard};
use std::{io, mem};

use super::buddies::Buddies;
use super::{lock, os};
use crate::error::{Error, Result};

/// Makes a block 4 KiB, as on most file systems, and smaller with the tiny pieces of tests.
const BLOCKS_PER_PIECE: u64 = 512;

/// How many slots one call of [`SpillFile::return_freed`] handles. Each may wait for the disk.
const BATCH: usize = 4096;

pub struct SpillFile {
    dir: PathBuf,
    piece_size: u64,
    /// The least that the file system takes back.
    block: u64,
    limit: u64,
    slots: Mutex<Slots>,
    /// What slots take on disk, the freed ones included.
    taken: AtomicU64,
}

#[derive(Default)]
struct Slots {
    /// Open only while a slot is in use: closing returns all space on any file system.
    file: Option<Arc<File>>,
    has_holes: bool,
    in_use: usize,
    ranges: Buddies,
    /// Slots that are out of use, but have their disk space yet. The file's end comes first.
    freed: BinaryHeap<Freed>,
    freed_cost: u64,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Freed {
    offset: u64,
    size: u64,
    cost: u64,
}

/// One piece's place in the file. What was never written to it is unspecified.
pub struct Slot {
    file: Arc<File>,
    owner: &'static SpillFile,
    offset: u64,
    /// A power of two.
    size: u64,
    /// How far the slot has been written.
    written: u64,
}

impl SpillFile {
    pub fn new(dir: PathBuf, piece_size: u64, limit: u64) -> Self {
        Self {
            dir,
            piece_size,
            block: piece_size.div_ceil(BLOCKS_PER_PIECE),
            limit,
            slots: Mutex::default(),
            taken: AtomicU64::new(0),
        }
    }

    /// Makes a slot for at least `len` bytes, which are no more than a piece.
    pub fn allocate(&'static self, len: usize) -> Result<Slot> {
        self.return_freed(); // Or the file would grow past room that it has.
        let slots = &mut *lock(&self.slots);
        let file = match &slots.file {
            Some(file) => file,
            None => {
                slots.ranges = Buddies::new(self.piece_size)?;
                let file = self.create()?;
                slots.has_holes = os::punch_hole(&file, 0, self.block);
                slots.file.insert(Arc::new(file))
            }
        };
        let size = (len as u64).next_power_of_two();
        slots.in_use += 1;
        Ok(Slot {
            file: Arc::clone(file),
            owner: self,
            offset: slots.ranges.take(size),
            size,
            written: 0,
        })
    }

    /// What pieces take, and the room between small ones that cannot be given back.
    pub fn bytes(&self) -> u64 {
        self.taken.load(Relaxed) + lock(&self.slots).ranges.stranded(self.block)
    }

    pub fn live_bytes(&self) -> u64 {
        let freed = lock(&self.slots).freed_cost;
        self.taken.load(Relaxed).saturating_sub(freed)
    }

    /// Gives the disk space of some freed slots back, and returns whether there were any.
    pub fn return_freed(&self) -> bool {
        let mut returned = 0;
        while returned < BATCH {
            let mut slots = lock(&self.slots);
            let Some((file, mut run)) = slots.file.clone().zip(slots.freed.pop()) else {
                break;
            };
            returned += 1;
            // One system call serves neighbours.
            while let Some(&before) = slots.freed.peek()
                && before.size >= self.block
                && run.size >= self.block
                && before.offset + before.size == run.offset
            {
                slots.freed.pop();
                run = Freed {
                    offset: before.offset,
                    size: before.size + run.size,
                    cost: before.cost + run.cost,
                };
            }
            self.vacate(slots, &file, run);
        }
        returned > 0
    }

    /// Makes a run of freed slots vacant. While its hole is punched, it is nobody's, and no lock is held.
    fn vacate(&self, mut slots: MutexGuard<'_, Slots>, file: &Arc<File>, run: Freed) {
        slots.freed_cost -= run.cost;
        self.taken.fetch_sub(run.cost, Relaxed);
        let Some(hole) = slots.ranges.join(run.offset, run.size, self.block) else {
            return;
        };
        drop(slots);
        os::punch_hole(file, hole.start, hole.end - hole.start);
        let slots = &mut *lock(&self.slots);
        if (slots.file.as_ref()).is_some_and(|open| Arc::ptr_eq(open, file)) {
            slots.ranges.give(hole);
        }
    }

    /// Counts `wanted` more bytes for a slot that then reaches `end`, if the file stays within the
    /// limit. Vacant room counts too, wherever the file system cannot have it back.
    fn take(&self, wanted: u64, end: u64) -> Result<()> {
        let slots = lock(&self.slots);
        let mut used = self.taken.load(Relaxed) + slots.ranges.stranded(self.block);
        if !slots.has_holes {
            used = used.max(end.saturating_sub(wanted));
        }
        let max = self.limit;
        if wanted > 0 && used + wanted > max {
            return Err(Error::OverDiskLimit { wanted, used, max });
        }
        self.taken.fetch_add(wanted, Relaxed);
        Ok(())
    }

    /// The file has no name, or loses it at once, so not even `kill -9` leaves it behind.
    fn create(&'static self) -> Result<File> {
        let file = tempfile::tempfile_in(&self.dir).map_err(self.failed_to("create"))?;
        os::make_private(&file).map_err(self.failed_to("protect"))?;
        Ok(file)
    }

    fn release(&self, slot: &Slot) {
        let mut slots = lock(&self.slots);
        slots.in_use -= 1;
        let freed = Freed {
            offset: slot.offset,
            size: slot.size,
            cost: slot.cost(),
        };
        slots.freed_cost += freed.cost;
        if slots.in_use == 0 {
            // The slot being dropped holds the last reference, and closes the file unlocked.
            self.taken
                .fetch_sub(mem::take(&mut *slots).freed_cost, Relaxed);
        } else if slots.freed.try_reserve(1).is_ok() {
            slots.freed.push(freed);
        } else {
            self.vacate(slots, &slot.file, freed);
        }
    }

    fn failed_to(&'static self, action: &'static str) -> impl FnOnce(io::Error) -> Error {
        move |cause| Error::Spill {
            action,
            dir: &self.dir,
            cause,
        }
    }
}

impl Slot {
    pub fn capacity(&self) -> usize {
        self.size as usize
    }

    /// What the slot takes on disk.
    pub fn cost(&self) -> u64 {
        self.cost_of(self.written)
    }

    /// A slot of a block or more has its last block to itself.
    fn cost_of(&self, len: u64) -> u64 {
        len.next_multiple_of(self.size.min(self.owner.block))
    }

    pub fn read(&self, at: usize, target: &mut [u8]) -> Result<()> {
        os::read_exact_at(&self.file, target, self.offset + at as u64)
            .map_err(self.owner.failed_to("read"))
    }

    pub fn write(&mut self, at: usize, bytes: &[u8]) -> Result<()> {
        let end = (at + bytes.len()) as u64;
        assert!(end <= self.size, "the next slot is another blob's");
        // Counted first, since a write that fails may have taken space all the same.
        if end > self.written {
            let cost = self.cost_of(end);
            self.owner.take(cost - self.cost(), self.offset + cost)?;
            self.written = end;
        }
        os::write_all_at(&self.file, bytes, self.offset + at as u64)
            .map_err(self.owner.failed_to("write"))
    }

    /// Gives back the disk space past the first `len` bytes.
    pub fn cut_at(&mut self, len: usize) {
        let len = len as u64;
        if len < self.written {
            if self.size >= self.owner.block {
                // To the slot's end, because a file system keeps a block that is only partly punched.
                os::punch_hole(&self.file, self.offset + len, self.size - len);
            }
            (self.owner.taken).fetch_sub(self.cost() - self.cost_of(len), Relaxed);
            self.written = len;
        }
    }

    /// Leaves the slot's end to others, if it is over `slack` times too large for what it holds.
    pub fn shrink(&mut self, slack: usize) {
        let enough = self.written.next_power_of_two();
        // Within a block, spare room takes disk space.
        let tolerated = if enough < self.owner.block { 1 } else { slack };
        if self.size > enough * tolerated as u64 {
            let before = self.cost();
            let spare = self.offset + enough..self.offset + self.size;
            lock(&self.owner.slots).ranges.give(spare);
            self.size = enough;
            self.owner.taken.fetch_sub(before - self.cost(), Relaxed);
        }
    }
}

impl Drop for Slot {
    fn drop(&mut self) {
        self.owner.release(self);
    }
}
