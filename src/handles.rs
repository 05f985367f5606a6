//! The table that turns the numbers Java holds into values.
//!
//! A handle is a slot's index and generation, never a pointer, so a stale or forged one can only
//! fail. Slots never move and each has a lock of its own: using a value takes no shared lock.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError, RwLock, RwLockReadGuard};

use once_cell::race::OnceBox;

use crate::error::{Error, Result};
use crate::storage::lock;

const SEGMENT_SLOTS: usize = 1 << 12;
const SEGMENTS: usize = 1 << 17;

/// Keeps handles positive in Java, where a negative answer means that there was no room.
const LAST_GENERATION: u32 = u32::MAX / 2;

const POISONED: Error = Error::Internal("an earlier call failed while it was changing this blob");

/// Names one value in a [`HandleTable`]. Zero names none.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[repr(transparent)]
pub struct Handle(pub u64);

/// Holds up to 2^29 values. It grows a segment at a time and reuses slots, but never shrinks.
pub struct HandleTable<T> {
    segments: [OnceBox<[Slot<T>; SEGMENT_SLOTS]>; SEGMENTS],
    ledger: Mutex<Ledger>,
}

/// A cache line each, so that threads on neighbouring slots do not slow each other down.
#[repr(align(64))]
struct Slot<T> {
    entry: RwLock<Entry<T>>,
    revision: AtomicU64,
}

struct Entry<T> {
    /// How many values the slot has held.
    generation: u32,
    value: Option<T>,
}

struct Ledger {
    segments: usize,
    live: usize,
    /// Has capacity for every slot, so that freeing cannot fail.
    vacant: Vec<u32>,
}

impl Handle {
    fn new(index: u32, generation: u32) -> Self {
        Self(u64::from(generation) << 32 | u64::from(index))
    }

    fn index(self) -> u32 {
        self.0 as u32
    }

    fn generation(self) -> u32 {
        (self.0 >> 32) as u32
    }
}

impl<T> Slot<T> {
    /// The caller holds the write lock, so a plain increment will do.
    #[inline]
    fn count_change(&self) {
        let next = self.revision.load(Ordering::Relaxed).wrapping_add(1);
        self.revision.store(next, Ordering::Release);
    }
}

impl<T> Entry<T> {
    #[inline]
    fn get(&self, handle: Handle) -> Result<&T> {
        match &self.value {
            Some(value) if self.generation == handle.generation() => Ok(value),
            _ => Err(Error::Freed),
        }
    }
}

impl<T> HandleTable<T> {
    /// An empty table. It is a megabyte of untouched zeros, meant for a `static`.
    #[expect(clippy::new_without_default, reason = "too large for the stack")]
    pub const fn new() -> Self {
        Self {
            segments: [const { OnceBox::new() }; SEGMENTS],
            ledger: Mutex::new(Ledger {
                segments: 0,
                live: 0,
                vacant: Vec::new(),
            }),
        }
    }

    /// Takes `value` in.
    pub fn insert(&self, value: T) -> Result<Handle> {
        let index = self.take_vacant()?;
        let slot = self.slot(index)?;
        let mut entry = slot.entry.write().unwrap_or_else(PoisonError::into_inner);
        entry.generation += 1;
        entry.value = Some(value);
        Ok(Handle::new(index, entry.generation))
    }

    /// Drops the value once running calls are done with it. Returns whether there was one.
    pub fn remove(&self, handle: Handle) -> bool {
        let Ok(slot) = self.slot(handle.index()) else {
            return false;
        };
        // A value that a panic has left half changed can still be freed.
        let mut entry = slot.entry.write().unwrap_or_else(PoisonError::into_inner);
        if entry.get(handle).is_err() {
            return false;
        }
        let value = entry.value.take();
        slot.count_change();
        slot.entry.clear_poison();
        drop(entry);
        // Unlocked, since releasing gigabytes takes a while; and before the count of live values
        // falls, so that whoever sees it at zero sees the memory returned.
        drop(value);

        let mut ledger = lock(&self.ledger);
        ledger.live -= 1;
        // A slot that has used up its generations retires, or an old handle could come alive.
        if handle.generation() < LAST_GENERATION {
            ledger.vacant.push(handle.index());
        }
        true
    }

    /// Runs `action` on the value, beside other readers.
    #[inline(always)]
    pub fn read<R>(&self, handle: Handle, action: impl FnOnce(&T) -> Result<R>) -> Result<R> {
        action(self.lock_shared(handle)?.get(handle)?)
    }

    /// Runs `action` on the value, alone.
    #[inline(always)]
    pub fn write<R>(&self, handle: Handle, action: impl FnOnce(&mut T) -> Result<R>) -> Result<R> {
        let slot = self.slot(handle.index())?;
        let entry = &mut *match slot.entry.write() {
            Ok(entry) => entry,
            Err(poisoned) => return Err(refusal(poisoned.get_ref(), handle)),
        };
        match &mut entry.value {
            Some(value) if entry.generation == handle.generation() => {
                slot.count_change();
                action(value)
            }
            _ => Err(Error::Freed),
        }
    }

    /// Runs `action` on two values, which may be the same one.
    pub fn read_both<R>(
        &self,
        first: Handle,
        second: Handle,
        action: impl FnOnce(&T, &T) -> Result<R>,
    ) -> Result<R> {
        // A waiting writer blocks new readers. So locking one slot twice, or two slots in either
        // order, could deadlock: each is locked once, the lower index first.
        if first.index() == second.index() {
            let entry = self.lock_shared(first)?;
            action(entry.get(first)?, entry.get(second)?)
        } else if first.index() < second.index() {
            self.read(first, |a| self.read(second, |b| action(a, b)))
        } else {
            self.read(second, |b| self.read(first, |a| action(a, b)))
        }
    }

    /// A counter that moves before each write to the value and before its removal, and can be
    /// watched without a lock: whatever was read after it was last seen to move is still true.
    pub fn revision(&self, handle: Handle) -> Result<&AtomicU64> {
        self.read(handle, |_| Ok(&self.slot(handle.index())?.revision))
    }

    /// How many values the table holds.
    pub fn live(&self) -> usize {
        lock(&self.ledger).live
    }

    #[inline]
    fn lock_shared(&self, handle: Handle) -> Result<RwLockReadGuard<'_, Entry<T>>> {
        let entry = self.slot(handle.index())?.entry.read();
        entry.map_err(|poisoned| refusal(poisoned.get_ref(), handle))
    }

    #[inline]
    fn slot(&self, index: u32) -> Result<&Slot<T>> {
        let index = index as usize;
        match self
            .segments
            .get(index / SEGMENT_SLOTS)
            .and_then(OnceBox::get)
        {
            Some(segment) => Ok(&segment[index % SEGMENT_SLOTS]),
            None => Err(Error::Freed),
        }
    }

    fn take_vacant(&self) -> Result<u32> {
        let mut ledger = lock(&self.ledger);
        loop {
            if let Some(index) = ledger.vacant.pop() {
                ledger.live += 1;
                return Ok(index);
            }
            self.add_segment(&mut ledger)?;
        }
    }

    #[cold]
    fn add_segment(&self, ledger: &mut Ledger) -> Result<()> {
        let place = self
            .segments
            .get(ledger.segments)
            .ok_or(Error::TooManyBlobs)?;
        let first = ledger.segments * SEGMENT_SLOTS;
        ledger.vacant.try_reserve(first + SEGMENT_SLOTS)?;
        let mut slots = Vec::new();
        slots.try_reserve_exact(SEGMENT_SLOTS)?;
        slots.resize_with(SEGMENT_SLOTS, || Slot {
            entry: RwLock::new(Entry {
                generation: 0,
                value: None,
            }),
            revision: AtomicU64::new(0),
        });
        let segment = slots
            .try_into()
            .map_err(|_| Error::Internal("segment size"))?;
        place.get_or_init(|| segment);
        ledger.segments += 1;
        ledger.vacant.extend(
            (first..first + SEGMENT_SLOTS)
                .rev()
                .map(|index| index as u32),
        );
        Ok(())
    }
}

/// Why a poisoned slot refuses `handle`: a stale one is not told of another value's trouble.
#[cold]
fn refusal<T>(entry: &Entry<T>, handle: Handle) -> Error {
    entry.get(handle).err().unwrap_or(POISONED)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slot_retires_with_its_last_generation() {
        static TABLE: HandleTable<u8> = HandleTable::new();
        let first = TABLE.insert(1).unwrap();
        TABLE.remove(first);
        TABLE
            .slot(first.index())
            .unwrap()
            .entry
            .write()
            .unwrap()
            .generation = LAST_GENERATION - 1;

        let last = TABLE.insert(2).unwrap();
        assert_eq!(
            (last.index(), last.generation()),
            (first.index(), LAST_GENERATION)
        );
        TABLE.remove(last);

        assert_ne!(TABLE.insert(3).unwrap().index(), first.index());
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_blob_fills_one_cache_line() {
        assert_eq!(size_of::<Slot<crate::blob::Blob>>(), 64);
    }
}
