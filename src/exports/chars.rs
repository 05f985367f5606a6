//! Java's `String` and `char[]`. Like bytes, characters are copied by region and never pinned.

use std::ops::Range;

use jni::sys::{jcharArray, jint, jobject, jstring};

use super::jvm::{Jvm, region};
use crate::blob::array_range;
use crate::clob::Units;
use crate::error::{Error, Result};

/// A `String` or null, valid during the running native call.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct JavaString(jstring);

/// A `char[]` or null, valid during the running native call.
#[derive(Clone, Copy, Default)]
#[repr(transparent)]
pub struct CharArray(jcharArray);

/// A range of a `String` or a `char[]`. The JVM checks every copy against the real bounds.
pub struct Chars<T> {
    jvm: Jvm,
    owner: T,
    range: Range<usize>,
}

impl JavaString {
    /// Selects `count` characters from `offset` in a string of length `len`.
    #[inline]
    pub fn slice(self, jvm: Jvm, len: jint, offset: jint, count: jint) -> Result<Chars<Self>> {
        select(jvm, self, self.0, len, offset, count)
    }
}

impl CharArray {
    /// Selects `count` characters from `offset` in an array of length `len`.
    #[inline]
    pub fn slice(self, jvm: Jvm, len: jint, offset: jint, count: jint) -> Result<Chars<Self>> {
        select(jvm, self, self.0, len, offset, count)
    }

    /// Allocates an array on the Java heap. Failure leaves an `OutOfMemoryError` pending.
    pub fn allocate(jvm: Jvm, len: jint) -> Result<Self> {
        // SAFETY: the environment is valid and no exception is pending.
        let array = unsafe { (jvm.functions().NewCharArray)(jvm.0, len) };
        if array.is_null() {
            return Err(Error::JavaException);
        }
        Ok(Self(array))
    }
}

impl Chars<CharArray> {
    /// Copies `units` to offset `at` of the range.
    #[inline]
    pub fn put(&self, at: u64, units: &[u16]) {
        let (start, len) = region(&self.range, at, units.len());
        let copy = self.jvm.functions().SetCharArrayRegion;
        // SAFETY: the array is live and not null, and `units` has `len` readable elements.
        unsafe { copy(self.jvm.0, self.owner.0, start, len, units.as_ptr()) }
    }
}

impl Units for Chars<CharArray> {
    fn count(&self) -> u64 {
        self.range.len() as u64
    }

    fn copy_to(&self, at: u64, target: &mut [u16]) -> Result<()> {
        let (start, len) = region(&self.range, at, target.len());
        let copy = self.jvm.functions().GetCharArrayRegion;
        // SAFETY: the array is live and not null, and `target` has `len` writable elements.
        unsafe { copy(self.jvm.0, self.owner.0, start, len, target.as_mut_ptr()) };
        Ok(())
    }
}

impl Units for Chars<JavaString> {
    fn count(&self) -> u64 {
        self.range.len() as u64
    }

    fn copy_to(&self, at: u64, target: &mut [u16]) -> Result<()> {
        let (start, len) = region(&self.range, at, target.len());
        // SAFETY: a valid environment points to a function table that has those of JNI 1.2.
        let copy = unsafe { (**self.jvm.0).v1_2.GetStringRegion };
        // SAFETY: the string is live and not null, and `target` has `len` writable elements.
        unsafe { copy(self.jvm.0, self.owner.0, start, len, target.as_mut_ptr()) };
        Ok(())
    }
}

#[inline]
fn select<T>(
    jvm: Jvm,
    owner: T,
    raw: jobject,
    len: jint,
    at: jint,
    count: jint,
) -> Result<Chars<T>> {
    if raw.is_null() {
        return Err(Error::Null("string"));
    }
    match array_range(usize::try_from(len).unwrap_or(0), at, count) {
        Err(Error::ArrayOffset { offset, len }) => Err(Error::StringOffset { offset, len }),
        range => range.map(|range| Chars { jvm, owner, range }),
    }
}
