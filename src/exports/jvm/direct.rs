//! The memory of a direct `ByteBuffer`, which native code can reach without the heap.

use std::slice;

use jni::sys::{jint, jobject};

use super::Jvm;
use crate::blob::array_range;
use crate::error::{Error, Result};

/// A direct `ByteBuffer`. The reference keeps its memory alive during the running native call.
#[repr(transparent)]
pub struct DirectBuffer(jobject);

impl DirectBuffer {
    /// Up to `count` bytes from `offset`.
    pub fn bytes(&self, jvm: Jvm, offset: jint, count: jint) -> Result<&[u8]> {
        let (start, len) = self.locate(jvm, offset, count)?;
        // SAFETY: the range lies within the buffer. Buffers are not thread-safe, so the caller of
        // the channel leaves this one alone during the call.
        Ok(unsafe { slice::from_raw_parts(start, len) })
    }

    /// Like [`Self::bytes`], for a buffer that Java has found not to be read-only.
    pub fn bytes_mut(&mut self, jvm: Jvm, offset: jint, count: jint) -> Result<&mut [u8]> {
        let (start, len) = self.locate(jvm, offset, count)?;
        // SAFETY: as above, and no blob's storage is ever lent to Java, so this overlaps none.
        Ok(unsafe { slice::from_raw_parts_mut(start, len) })
    }

    /// The bounds come from the JVM, so no mistake in the arguments can lead outside the buffer.
    fn locate(&self, jvm: Jvm, offset: jint, count: jint) -> Result<(*mut u8, usize)> {
        if self.0.is_null() {
            return Err(Error::Null("buffer"));
        }
        // SAFETY: the environment is valid, has the functions of JNI 1.4, and the buffer is live.
        let (address, capacity) = unsafe {
            let jni = &(**jvm.0).v1_4;
            (
                (jni.GetDirectBufferAddress)(jvm.0, self.0),
                (jni.GetDirectBufferCapacity)(jvm.0, self.0),
            )
        };
        match usize::try_from(capacity) {
            // An empty mapping has no address.
            Ok(0) => Ok((std::ptr::dangling_mut(), 0)),
            Ok(capacity) if !address.is_null() => {
                let range = array_range(capacity, offset, count)?;
                Ok((address.cast::<u8>().wrapping_add(range.start), range.len()))
            }
            _ => Err(Error::Internal("the JVM gave no access to a direct buffer")),
        }
    }
}
