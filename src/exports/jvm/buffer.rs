//! Copies between a blob and a `ByteBuffer` that has no array to pass.
//!
//! Java does the copying, through a view of our bytes. The buffer may map a file that has shrunk,
//! or belong to an arena that is being closed, and only the JVM's own copy survives that.

use jni::sys::{jint, jobject, jvalue};

use super::{Jvm, Method, to_jint};
use crate::error::{Error, Result};
use crate::source::Source;

const COPY: Method = Method {
    class: c"org/mariadb/jdbc/nativeblob/internal/core/stream/BlobChannel",
    name: c"copy",
    signature: c"(Ljava/nio/ByteBuffer;ILjava/nio/ByteBuffer;Z)Z",
};

/// A `ByteBuffer`, valid during the running native call.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct ByteBuffer(jobject);

/// `count` bytes of a buffer, from `offset`. Java checks each copy against the real bounds.
pub struct BufferSlice {
    jvm: Jvm,
    buffer: ByteBuffer,
    offset: jint,
    count: jint,
}

impl ByteBuffer {
    pub fn slice(self, jvm: Jvm, offset: jint, count: jint) -> BufferSlice {
        BufferSlice {
            jvm,
            buffer: self,
            offset,
            count,
        }
    }
}

impl BufferSlice {
    /// Copies `bytes` to offset `at` of the slice.
    pub fn put(&self, at: u64, bytes: &[u8]) {
        // SAFETY: `bytes` stays borrowed, and in this direction Java only reads it.
        unsafe { self.copy(at, bytes.as_ptr().cast_mut(), bytes.len(), true) };
    }

    /// Fails if any copy has failed.
    pub fn check(&self) -> Result<()> {
        if self.jvm.is_throwing() {
            return Err(Error::JavaException);
        }
        Ok(())
    }

    /// Returns whether it worked. If not, an exception is pending.
    ///
    /// # Safety
    /// `ours` must have `len` bytes, which must be writable unless `into_buffer`.
    unsafe fn copy(&self, at: u64, ours: *mut u8, len: usize, into_buffer: bool) -> bool {
        let Jvm(env) = self.jvm;
        if len == 0 || self.jvm.is_throwing() {
            return len == 0;
        }
        // SAFETY: the environment is valid, and no exception is pending. Java's `copy` takes these
        // four arguments and keeps no reference to the view, so none outlives our bytes.
        unsafe {
            let view = ((**env).v1_4.NewDirectByteBuffer)(env, ours.cast(), to_jint(len).into());
            if view.is_null() {
                return false;
            }
            let start = self.offset + to_jint(at as usize);
            let arguments = [
                jvalue { l: self.buffer.0 },
                jvalue { i: start },
                jvalue { l: view },
                jvalue { z: into_buffer },
            ];
            let copied = self.jvm.call(&COPY, &arguments).is_ok();
            (self.jvm.functions().DeleteLocalRef)(env, view);
            copied
        }
    }
}

impl Source for BufferSlice {
    fn size(&self) -> u64 {
        self.count.try_into().unwrap_or(0)
    }

    /// This can fail at any byte, so it must not be written over bytes that are to be kept.
    fn copy_to(&self, at: u64, target: &mut [u8]) -> Result<()> {
        // SAFETY: `target` is writable, and stays borrowed.
        if !unsafe { self.copy(at, target.as_mut_ptr(), target.len(), false) } {
            return Err(Error::JavaException);
        }
        Ok(())
    }
}
