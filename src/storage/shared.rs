//! A counted reference, for the pieces that copies of a blob have in common.
//!
//! `Arc` will not do: it aborts when memory runs out, and its `get_mut` takes a locked
//! instruction, which would be paid by every small write.

use std::alloc::{self, Layout};
use std::mem::ManuallyDrop;
use std::ops::Deref;
use std::ptr::NonNull;
use std::slice;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed};

use crate::error::{Error, Result};

/// A value and a tail of bytes in one allocation. Only a sole owner can change them.
pub struct Shared<T>(NonNull<Header<T>>);

struct Header<T> {
    owners: AtomicU32,
    tail_len: u32,
    value: T,
}

// SAFETY: as with `Arc`, owners on several threads get `&T`, and any one of them may drop it.
unsafe impl<T: Send + Sync> Send for Shared<T> {}
// SAFETY: a `&Shared` gives no more than another owner would have.
unsafe impl<T: Send + Sync> Sync for Shared<T> {}

impl<T> Shared<T> {
    pub fn new(value: T) -> Result<Self> {
        Self::with_tail(value, 0)
    }

    /// The tail starts as `tail_len` zeros.
    #[inline]
    pub fn with_tail(value: T, tail_len: usize) -> Result<Self> {
        let header = Header {
            owners: AtomicU32::new(1),
            tail_len: u32::try_from(tail_len).map_err(|_| Error::OutOfMemory)?,
            value,
        };
        // SAFETY: the layout includes the header, so it is not empty.
        let start = unsafe { alloc::alloc(header.layout()) };
        let Some(start) = NonNull::new(start.cast::<Header<T>>()) else {
            return Err(Error::OutOfMemory);
        };
        // SAFETY: the allocation is ours, aligned for the header, and has the tail right after it.
        unsafe {
            start.write(header);
            start.add(1).cast::<u8>().write_bytes(0, tail_len);
        }
        Ok(Self(start))
    }

    /// Once true, this stays true until this very owner is cloned.
    #[inline]
    pub fn is_sole_owner(&self) -> bool {
        // Acquire, so that the reads of those who have let go come before our writes.
        self.header().owners.load(Acquire) == 1
    }

    #[inline]
    pub fn get_mut(&mut self) -> Option<&mut T> {
        if !self.is_sole_owner() {
            return None;
        }
        // SAFETY: there is no other owner, and this one is borrowed exclusively.
        Some(unsafe { &mut self.0.as_mut().value })
    }

    #[inline]
    pub fn tail(&self) -> &[u8] {
        let (start, len) = self.tail_parts();
        // SAFETY: the tail is initialised, and nobody writes while this owner is borrowed.
        unsafe { slice::from_raw_parts(start, len) }
    }

    #[inline]
    pub fn tail_mut(&mut self) -> Option<&mut [u8]> {
        let (start, len) = self.tail_parts();
        // SAFETY: the tail is initialised, there is no other owner, and this one is borrowed
        // exclusively.
        self.is_sole_owner()
            .then(|| unsafe { slice::from_raw_parts_mut(start, len) })
    }

    /// Drops this owner, and returns whether it was the last.
    #[inline]
    pub fn release(self) -> bool {
        // SAFETY: `ManuallyDrop` keeps `drop` from letting go a second time.
        unsafe { ManuallyDrop::new(self).let_go() }
    }

    /// # Safety
    /// This owner must not be used again.
    #[inline]
    unsafe fn let_go(&mut self) -> bool {
        let is_last = self.is_sole_owner() || self.header().owners.fetch_sub(1, AcqRel) == 1;
        if is_last {
            // SAFETY: there is no other owner, and the layout is the one that was allocated.
            unsafe {
                let header = self.0.read();
                alloc::dealloc(self.0.as_ptr().cast(), header.layout());
            }
        }
        is_last
    }

    #[inline]
    fn tail_parts(&self) -> (*mut u8, usize) {
        let start = self.0.as_ptr().wrapping_add(1).cast();
        (start, self.header().tail_len as usize)
    }

    #[inline]
    fn header(&self) -> &Header<T> {
        // SAFETY: the allocation lives as long as any owner.
        unsafe { self.0.as_ref() }
    }
}

impl<T> Header<T> {
    #[inline]
    fn layout(&self) -> Layout {
        let size = size_of::<Self>() + self.tail_len as usize;
        Layout::from_size_align(size, align_of::<Self>()).expect("far below isize::MAX")
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.header().value
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        // A blob holds a piece once, and the handle tables end long before the count does.
        let add_one = |owners: u32| owners.checked_add(1);
        let counted = self.header().owners.fetch_update(Relaxed, Relaxed, add_one);
        counted.expect("fewer than 2^32 owners");
        Self(self.0)
    }
}

impl<T> Drop for Shared<T> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: nothing is used after it has been dropped.
        unsafe { self.let_go() };
    }
}
