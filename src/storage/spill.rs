//! The spill file: one unnamed file, in which each piece has a slot of about its size.
//!
//! All blobs share it, so any number of them need one file descriptor. It is read and written
//! with system calls, never mapped: a full disk is then an error and not a SIGBUS, and spilled
//! bytes stay out of the process's resident memory.

use std::fs::File;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::{io, mem};

use super::buddies::Buddies;
use super::{lock, os};
use crate::error::{Error, Result};

/// Makes a block 4 KiB, as on most file systems, and smaller with the tiny pieces of tests.
const BLOCKS_PER_PIECE: u64 = 512;

/// Freed slots wait for [`SpillFile::return_freed`], until they add up to this many pieces.
const MAX_FREED_PIECES: u64 = 16;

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
    in_use: usize,
    ranges: Buddies,
    /// Offsets and sizes of slots that are out of use, but have their disk space yet.
    freed: Vec<(u64, u64)>,
    freed_cost: u64,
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
                slots.file.insert(Arc::new(self.create()?))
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

    /// Gives the disk space of freed slots back, and returns whether there were any.
    pub fn return_freed(&self) -> bool {
        let mut slots = lock(&self.slots);
        let Some(file) = slots.file.clone().filter(|_| !slots.freed.is_empty()) else {
            return false;
        };
        let (mut freed, cost) = (
            mem::take(&mut slots.freed),
            mem::take(&mut slots.freed_cost),
        );
        self.taken.fetch_sub(cost, Relaxed);
        drop(slots);
        freed.sort_unstable();
        for run in freed.chunk_by(|&(offset, size), next| offset + size == next.0) {
            self.vacate(&file, run);
        }
        true
    }

    /// Makes neighbouring slots of `file` vacant.
    fn vacate(&self, file: &Arc<File>, run: &[(u64, u64)]) {
        let len = run.iter().map(|(_, size)| size).sum();
        if len >= self.block {
            os::punch_hole(file, run[0].0, len);
        }
        let slots = &mut *lock(&self.slots);
        if (slots.file.as_ref()).is_some_and(|open| Arc::ptr_eq(open, file)) {
            for &(offset, size) in run {
                if slots.ranges.give(offset, size) >= self.block && size < self.block {
                    // Still locked, or the block's next user could lose what it writes.
                    os::punch_hole(file, offset & !(self.block - 1), self.block);
                }
            }
        }
    }

    fn take(&self, wanted: u64) -> Result<()> {
        let max = self.limit;
        let within = |used: u64| Some(used + wanted).filter(|&total| total <= max);
        match self.taken.fetch_update(Relaxed, Relaxed, within) {
            Ok(_) => Ok(()),
            Err(used) => Err(Error::OverDiskLimit { wanted, used, max }),
        }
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
        slots.freed_cost += slot.cost();
        if slots.in_use == 0 {
            // The slot being dropped holds the last reference, and closes the file unlocked.
            self.taken
                .fetch_sub(mem::take(&mut *slots).freed_cost, Relaxed);
        } else if slots.freed.try_reserve(1).is_err() {
            drop(slots);
            self.vacate(&slot.file, &[(slot.offset, slot.size)]);
        } else {
            slots.freed.push((slot.offset, slot.size));
            if slots.freed_cost >= MAX_FREED_PIECES * self.piece_size {
                drop(slots);
                self.return_freed();
            }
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
            self.owner.take(self.cost_of(end) - self.cost())?;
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
            let ranges = &mut lock(&self.owner.slots).ranges;
            while self.size > enough {
                self.size /= 2;
                ranges.give(self.offset + self.size, self.size);
            }
            self.owner.taken.fetch_sub(before - self.cost(), Relaxed);
        }
    }
}

impl Drop for Slot {
    fn drop(&mut self) {
        self.owner.release(self);
    }
}
