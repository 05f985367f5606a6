//! The spill file: one unnamed file, divided into slots of one piece each.
//!
//! All blobs share it, so any number of them need one file descriptor. It is read and written
//! with system calls, never mapped: a full disk is then an error and not a SIGBUS, and spilled
//! bytes stay out of the process's resident memory.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fs::File;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::{io, mem};

use super::{lock, os};
use crate::error::{Error, Result};

pub struct SpillFile {
    dir: PathBuf,
    slot_size: u64,
    slots: Mutex<Slots>,
    bytes: AtomicU64,
}

#[derive(Default)]
struct Slots {
    /// Open only while a slot is in use: closing returns all space on any file system.
    file: Option<Arc<File>>,
    count: usize,
    /// Lowest first, to keep the file short. Has capacity for all, so freeing cannot fail.
    vacant: BinaryHeap<Reverse<usize>>,
}

/// One piece's place in the file. What was never written to it is unspecified.
pub struct Slot {
    file: Arc<File>,
    owner: &'static SpillFile,
    index: usize,
    /// How far the slot has been written, which is what it costs on disk.
    extent: usize,
}

impl SpillFile {
    pub fn new(dir: PathBuf, slot_size: u64) -> Self {
        Self {
            dir,
            slot_size,
            slots: Mutex::default(),
            bytes: AtomicU64::new(0),
        }
    }

    pub fn allocate(&'static self) -> Result<Slot> {
        let slots = &mut *lock(&self.slots);
        if slots.vacant.is_empty() {
            slots.vacant.try_reserve(slots.count + 1)?;
            slots.vacant.push(Reverse(slots.count));
            slots.count += 1;
        }
        let file = match &slots.file {
            Some(file) => file,
            None => slots.file.insert(Arc::new(self.create()?)),
        };
        let Reverse(index) = slots.vacant.pop().ok_or(Error::Internal("no spill slot"))?;
        Ok(Slot {
            file: Arc::clone(file),
            owner: self,
            index,
            extent: 0,
        })
    }

    pub fn bytes(&self) -> u64 {
        self.bytes.load(Relaxed)
    }

    /// The file has no name, or loses it at once, so not even `kill -9` leaves it behind.
    fn create(&'static self) -> Result<File> {
        let file = tempfile::tempfile_in(&self.dir).map_err(self.failed_to("create"))?;
        os::make_private(&file).map_err(self.failed_to("protect"))?;
        Ok(file)
    }

    fn release(&self, index: usize) {
        let mut slots = lock(&self.slots);
        slots.vacant.push(Reverse(index));
        if slots.vacant.len() == slots.count {
            // The slot being dropped holds the last reference, and closes the file unlocked.
            mem::take(&mut *slots);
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
    pub fn read(&self, at: usize, target: &mut [u8]) -> Result<()> {
        os::read_exact_at(&self.file, target, self.offset(at)).map_err(self.owner.failed_to("read"))
    }

    pub fn write(&mut self, at: usize, bytes: &[u8]) -> Result<()> {
        // Counted first, since a write that fails may have taken space all the same.
        let growth = (at + bytes.len()).saturating_sub(self.extent);
        self.extent += growth;
        self.owner.bytes.fetch_add(growth as u64, Relaxed);
        os::write_all_at(&self.file, bytes, self.offset(at)).map_err(self.owner.failed_to("write"))
    }

    /// Gives back the disk space past the first `len` bytes.
    pub fn shrink_to(&mut self, len: usize) {
        if len < self.extent {
            // To the slot's end, because a file system keeps any block that is only partly punched.
            let rest = self.owner.slot_size - len as u64;
            os::punch_hole(&self.file, self.offset(len), rest);
            self.owner
                .bytes
                .fetch_sub((self.extent - len) as u64, Relaxed);
            self.extent = len;
        }
    }

    fn offset(&self, at: usize) -> u64 {
        self.index as u64 * self.owner.slot_size + at as u64
    }
}

impl Drop for Slot {
    fn drop(&mut self) {
        self.shrink_to(0);
        self.owner.release(self.index);
    }
}
