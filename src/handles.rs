//! The table that turns the numbers Java holds into values.
//!
//! A handle is a slot's index and generation, never a pointer, so a stale or forged one can only
//! fail. Slots never move and each has a lock of its own: using a value takes no shared lock.

use std::sync::atomic::Ordering::{Relaxed, Release};
use std::sync::atomic::{AtomicI64, AtomicU64};
use std::sync::{Mutex, PoisonError, RwLock};

use once_cell::race::OnceBox;

use crate::error::{Error, Result};
use crate::storage::lock;

const SEGMENT_SLOTS: usize = 1 << 12;
const SEGMENTS: usize = 1 << 17;

/// How many of a slot's revision bits count changes. The others count the values that it has held.
const CHANGE_BITS: u32 = 36;
const CHANGES: u64 = (1 << CHANGE_BITS) - 1;

/// The bit of a generation above these is its [`Value::KIND`].
const GENERATION_BITS: u32 = u64::BITS - CHANGE_BITS - 1;
const LAST_GENERATION: u32 = (1 << GENERATION_BITS) - 1;

const UNKNOWN_LENGTH: i64 = -1;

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

/// What a [`HandleTable`] can hold.
pub trait Value {
    /// Zero or one. Tables of different kinds have no handle in common.
    const KIND: u32 = 0;

    /// The length that Java is to see without a call, if it has one.
    fn length(&self) -> u64 {
        0
    }
}

/// A cache line each, so that threads on neighbouring slots do not slow each other down.
///
/// `ValueTable` in Java reads the first two fields in place. They change under the write lock.
#[repr(C, align(64))]
pub struct Slot<T> {
    /// Moves before each write to the value and before its removal: whatever was read after it
    /// was last seen to move is still true.
    revision: AtomicU64,
    /// Negative during a write and after one that has panicked. In a vacant slot, it is the
    /// complement of a link in the [`Ledger`]'s list, and changes under that one's lock.
    length: AtomicI64,
    value: RwLock<Option<T>>,
}

/// All zeros at first, so that a table takes no room in the library's file.
struct Ledger {
    /// How many slots have ever been used.
    used: u32,
    live: usize,
    /// One more than the index of the slot that was vacated last, or zero. Each vacant slot names
    /// the one before it in the same way, so freeing allocates nothing and cannot fail.
    vacant: u32,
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

impl<T: Value> Slot<T> {
    /// The caller holds the lock, here and below, so plain loads and stores will do.
    #[inline]
    fn generation(&self) -> u32 {
        (self.revision.load(Relaxed) >> CHANGE_BITS) as u32
    }

    #[inline]
    fn begin_change(&self) {
        self.length.store(UNKNOWN_LENGTH, Relaxed);
        let last = self.revision.load(Relaxed);
        let next = last & !CHANGES | last.wrapping_add(1) & CHANGES;
        self.revision.store(next, Release);
    }

    #[inline]
    fn end_change(&self, value: &T) {
        self.length.store(value.length().cast_signed(), Release);
    }

    #[inline]
    fn get<V>(&self, value: Option<V>, handle: Handle) -> Result<V> {
        match value {
            Some(value) if self.generation() == handle.generation() => Ok(value),
            _ => Err(Error::Freed),
        }
    }

    /// Why a poisoned slot refuses `handle`: a stale one is not told of another value's trouble.
    #[cold]
    fn refusal(&self, value: &Option<T>, handle: Handle) -> Error {
        self.get(value.as_ref(), handle).err().unwrap_or(POISONED)
    }
}

impl<T: Value> HandleTable<T> {
    /// An empty table. It is a megabyte of untouched zeros, meant for a `static`.
    #[expect(clippy::new_without_default, reason = "too large for the stack")]
    pub const fn new() -> Self {
        Self {
            segments: [const { OnceBox::new() }; SEGMENTS],
            ledger: Mutex::new(Ledger {
                used: 0,
                live: 0,
                vacant: 0,
            }),
        }
    }

    /// Takes `value` in.
    pub fn insert(&self, value: T) -> Result<Handle> {
        let index = self.take_vacant()?;
        let slot = self.slot(index)?;
        let mut place = slot.value.write().unwrap_or_else(PoisonError::into_inner);
        let generation = (slot.generation() + 1) | T::KIND << GENERATION_BITS;
        slot.revision
            .store(u64::from(generation) << CHANGE_BITS, Release);
        slot.end_change(place.insert(value));
        Ok(Handle::new(index, generation))
    }

    /// Drops the value once running calls are done with it. Returns whether there was one.
    pub fn remove(&self, handle: Handle) -> bool {
        let Ok(slot) = self.slot(handle.index()) else {
            return false;
        };
        // A value that a panic has left half changed can still be freed.
        let mut place = slot.value.write().unwrap_or_else(PoisonError::into_inner);
        if slot.get(place.as_ref(), handle).is_err() {
            return false;
        }
        slot.begin_change();
        let value = place.take();
        slot.value.clear_poison();
        drop(place);
        // Unlocked, since releasing gigabytes takes a while; and before the count of live values
        // falls, so that whoever sees it at zero sees the memory returned.
        drop(value);

        let mut ledger = lock(&self.ledger);
        ledger.live -= 1;
        // A slot that has used up its generations retires, or an old handle could come alive.
        if handle.generation() & LAST_GENERATION < LAST_GENERATION {
            slot.length.store(!i64::from(ledger.vacant), Relaxed);
            ledger.vacant = handle.index() + 1;
        }
        true
    }

    /// Runs `action` on the value, beside other readers.
    #[inline(always)]
    pub fn read<R>(&self, handle: Handle, action: impl FnOnce(&T) -> Result<R>) -> Result<R> {
        let slot = self.slot(handle.index())?;
        match slot.value.read() {
            Ok(place) => action(slot.get(place.as_ref(), handle)?),
            Err(poisoned) => Err(slot.refusal(poisoned.get_ref(), handle)),
        }
    }

    /// Runs `action` on the value, alone.
    #[inline(always)]
    pub fn write<R>(&self, handle: Handle, action: impl FnOnce(&mut T) -> Result<R>) -> Result<R> {
        let slot = self.slot(handle.index())?;
        let mut place = match slot.value.write() {
            Ok(place) => place,
            Err(poisoned) => return Err(slot.refusal(poisoned.get_ref(), handle)),
        };
        let value = slot.get(place.as_mut(), handle)?;
        slot.begin_change();
        let result = action(value);
        slot.end_change(value);
        result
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
        if first == second {
            self.read(first, |value| action(value, value))
        } else if first.index() == second.index() {
            Err(Error::Freed) // One of them is.
        } else if first.index() < second.index() {
            self.read(first, |a| self.read(second, |b| action(a, b)))
        } else {
            self.read(second, |b| self.read(first, |a| action(a, b)))
        }
    }

    /// The slots among which a handle's lies.
    pub fn segment(&self, handle: Handle) -> Result<&[Slot<T>]> {
        self.segment_at(handle.index()).map(|slots| &slots[..])
    }

    /// Whether `handle` is of this table's kind.
    pub fn is_for(&self, handle: Handle) -> bool {
        handle.generation() >> GENERATION_BITS == T::KIND
    }

    /// How many values the table holds.
    pub fn live(&self) -> usize {
        lock(&self.ledger).live
    }

    #[inline]
    fn slot(&self, index: u32) -> Result<&Slot<T>> {
        Ok(&self.segment_at(index)?[index as usize % SEGMENT_SLOTS])
    }

    #[inline]
    fn segment_at(&self, index: u32) -> Result<&[Slot<T>; SEGMENT_SLOTS]> {
        match self
            .segments
            .get(index as usize / SEGMENT_SLOTS)
            .and_then(OnceBox::get)
        {
            Some(segment) => Ok(segment),
            None => Err(Error::Freed),
        }
    }

    fn take_vacant(&self) -> Result<u32> {
        let mut ledger = lock(&self.ledger);
        let index = match ledger.vacant.checked_sub(1) {
            Some(index) => {
                ledger.vacant = (!self.slot(index)?.length.load(Relaxed)).cast_unsigned() as u32;
                index
            }
            None => self.take_unused(&mut ledger)?,
        };
        ledger.live += 1;
        Ok(index)
    }

    fn take_unused(&self, ledger: &mut Ledger) -> Result<u32> {
        let place = self.segments.get(ledger.used as usize / SEGMENT_SLOTS);
        place
            .ok_or(Error::TooManyBlobs)?
            .get_or_try_init(Self::new_segment)?;
        ledger.used += 1;
        Ok(ledger.used - 1)
    }

    #[cold]
    fn new_segment() -> Result<Box<[Slot<T>; SEGMENT_SLOTS]>> {
        let mut slots = Vec::new();
        slots.try_reserve_exact(SEGMENT_SLOTS)?;
        slots.resize_with(SEGMENT_SLOTS, || Slot {
            revision: AtomicU64::new(0),
            length: AtomicI64::new(UNKNOWN_LENGTH),
            value: RwLock::new(None),
        });
        slots
            .try_into()
            .map_err(|_| Error::Internal("segment size"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Value for u8 {
        fn length(&self) -> u64 {
            (*self).into()
        }
    }

    #[test]
    fn a_slot_shows_its_length_between_changes_and_keeps_its_generation() {
        static TABLE: HandleTable<u8> = HandleTable::new();
        let handle = TABLE.insert(1).unwrap();
        let slot = TABLE.slot(handle.index()).unwrap();
        slot.revision.fetch_or(CHANGES, Relaxed);
        let change = |value: &mut u8| {
            *value = 2;
            Ok(slot.length.load(Relaxed))
        };
        assert_eq!(slot.length.load(Relaxed), 1);
        assert_eq!(TABLE.write(handle, change).unwrap(), UNKNOWN_LENGTH);
        assert_eq!(slot.length.load(Relaxed), 2);
        assert!(TABLE.remove(handle));
        assert!(slot.length.load(Relaxed) < 0);
    }

    impl Value for char {
        const KIND: u32 = 1;
    }

    #[test]
    fn a_handle_keeps_its_kind_to_the_last_generation() {
        static BYTES: HandleTable<u8> = HandleTable::new();
        static CHARS: HandleTable<char> = HandleTable::new();
        let (byte, first) = (BYTES.insert(1).unwrap(), CHARS.insert('a').unwrap());
        assert!(BYTES.is_for(byte) && !CHARS.is_for(byte));
        assert!(!BYTES.remove(first) && !CHARS.remove(byte) && CHARS.remove(first));
        let revision = &CHARS.slot(first.index()).unwrap().revision;
        revision.fetch_add(u64::from(LAST_GENERATION - 2) << CHANGE_BITS, Relaxed);

        let last = CHARS.insert('b').unwrap();
        assert!(last.index() == first.index() && CHARS.is_for(last) && CHARS.remove(last));
        assert_ne!(CHARS.insert('c').unwrap().index(), first.index());
    }

    #[test]
    fn a_slot_retires_with_its_last_generation() {
        static TABLE: HandleTable<u8> = HandleTable::new();
        let first = TABLE.insert(1).unwrap();
        TABLE.remove(first);
        let revision = &TABLE.slot(first.index()).unwrap().revision;
        revision.store(u64::from(LAST_GENERATION - 1) << CHANGE_BITS, Relaxed);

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
