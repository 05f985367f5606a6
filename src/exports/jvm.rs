//! Calls into the JVM, on the raw environment.
//!
//! The `jni` crate's checked `Env` costs several times a small call's own work, and allocates
//! when it throws, which may be just when memory has run out.

mod buffer;

use std::ffi::CStr;
use std::ops::Range;

use jni::sys::{self, jbyteArray, jclass, jint, jmethodID, jobject, jvalue};

pub use self::buffer::ByteBuffer;
use crate::blob::array_range;
use crate::error::{Error, Result};
use crate::handles::Slot;
use crate::source::Source;

/// The `JNIEnv` of the running native call. Only the JVM can make one, by passing it to an
/// export, so it is valid on this thread until that export returns.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Jvm(pub(super) *mut sys::JNIEnv);

/// A `byte[]` or null, valid during the running native call.
#[derive(Clone, Copy, Default)]
#[repr(transparent)]
pub struct ByteArray(jbyteArray);

/// A range of a `byte[]`. Bytes are copied, never pinned, so the collector never waits for us.
///
/// Java passes each array's length along, which saves a crossing. Memory safety does not rest
/// on it: the JVM checks every copy against the array's real bounds.
pub struct ArraySlice {
    jvm: Jvm,
    array: jbyteArray,
    range: Range<usize>,
}

/// A static method of one of the jar's classes.
struct Method {
    class: &'static CStr,
    name: &'static CStr,
    signature: &'static CStr,
}

const RAISE: Method = Method {
    class: c"org/mariadb/jdbc/nativeblob/internal/core/error/Errors",
    name: c"raise",
    signature: c"([B)Z",
};

impl Jvm {
    /// Selects `count` bytes from `offset` in an array of length `len`.
    #[inline]
    pub fn slice(
        self,
        array: ByteArray,
        len: jint,
        offset: jint,
        count: jint,
    ) -> Result<ArraySlice> {
        if array.0.is_null() {
            return Err(Error::Null("byte array"));
        }
        Ok(ArraySlice {
            jvm: self,
            array: array.0,
            range: array_range(usize::try_from(len).unwrap_or(0), offset, count)?,
        })
    }

    /// Allocates an array on the Java heap. Failure leaves an `OutOfMemoryError` pending.
    pub fn new_array(self, len: jint) -> Result<ArraySlice> {
        // SAFETY: the environment is valid and no exception is pending.
        let array = unsafe { (self.functions().NewByteArray)(self.0, len) };
        if array.is_null() {
            return Err(Error::JavaException);
        }
        self.slice(ByteArray(array), len, 0, len)
    }

    /// Wraps slots in a direct `ByteBuffer`, through which Java reads their counters without a call.
    pub fn view<T>(self, slots: &'static [Slot<T>]) -> Result<jobject> {
        let start = slots.as_ptr().cast_mut().cast();
        let len = to_jint(size_of_val(slots));
        // SAFETY: the environment is valid, and the slots are never freed, not even when the library
        // is unloaded. Java only reads the two atomics at the start of each, atomically.
        let buffer = unsafe { ((**self.0).v1_4.NewDirectByteBuffer)(self.0, start, len.into()) };
        if buffer.is_null() {
            return Err(Error::Internal("the JVM made no direct buffer"));
        }
        Ok(buffer)
    }

    /// Has Java throw the `SQLException` that `report` describes: an SQLState, then the message.
    /// If that fails, the reason why is pending instead.
    pub fn raise(self, report: &[u8]) {
        if let Ok(array) = self.new_array(to_jint(report.len())) {
            array.put(0, report);
            // SAFETY: `raise` takes a `byte[]`.
            let _ = unsafe { self.call(&RAISE, &[jvalue { l: array.array }]) };
        }
    }

    /// Whether an exception is pending, in which case no other method here may be called.
    pub fn is_throwing(self) -> bool {
        // SAFETY: the environment is valid, and this function may be called at any time.
        unsafe { ((**self.0).v1_2.ExceptionCheck)(self.0) }
    }

    /// Calls a method that returns a `boolean`. It is looked up each time, because a cached
    /// class would keep an undeployed application's class loader alive.
    ///
    /// # Safety
    /// `arguments` must match the method's parameters.
    unsafe fn call(self, method: &Method, arguments: &[jvalue]) -> Result<bool> {
        let jni = self.functions();
        // SAFETY: the environment is valid and the name ends in a zero byte.
        let class: jclass = unsafe { (jni.FindClass)(self.0, method.class.as_ptr()) };
        if class.is_null() {
            return Err(Error::JavaException);
        }
        let (name, signature) = (method.name.as_ptr(), method.signature.as_ptr());
        // SAFETY: as above, and `class` is a live local reference.
        let id: jmethodID = unsafe { (jni.GetStaticMethodID)(self.0, class, name, signature) };
        // SAFETY: `id` belongs to `class`, and the caller vouches for the arguments.
        let answer = !id.is_null()
            && unsafe { (jni.CallStaticBooleanMethodA)(self.0, class, id, arguments.as_ptr()) };
        let threw = self.is_throwing();
        // SAFETY: the reference is not used again; deleting is allowed while an exception is pending.
        unsafe { (jni.DeleteLocalRef)(self.0, class) };
        if threw {
            Err(Error::JavaException)
        } else {
            Ok(answer)
        }
    }

    #[inline]
    pub(super) fn functions(&self) -> &sys::JNINativeInterface__1_1 {
        // SAFETY: a valid environment points to a function table that has those of JNI 1.1.
        unsafe { &(**self.0).v1_1 }
    }
}

/// The JVM copies with glibc's `memmove`, which on Zen 3 uses `rep movsb` from just over this
/// length up to 512 KiB.
const STEP: usize = 2 << 10;

/// The copies that are made in steps to avoid that. For shorter ones, the further calls cost more.
const STEPPED_LENGTHS: Range<usize> = 16 << 10..512 << 10;

/// On AMD's Zen 3 and later, `rep movsb` takes many times as long if the target lies just past the
/// source within a page. That is the usual case here: our bytes start a page, and a large array's
/// follow its header. Only those CPUs have both of these features.
#[inline]
fn has_slow_string_copy() -> bool {
    #[cfg(all(target_arch = "x86_64", target_os = "linux"))]
    return is_x86_feature_detected!("sse4a") && is_x86_feature_detected!("vaes");
    #[cfg(not(all(target_arch = "x86_64", target_os = "linux")))]
    false
}

impl ArraySlice {
    /// Copies `bytes` to offset `at` of the slice.
    #[inline]
    pub fn put(&self, at: u64, bytes: &[u8]) {
        if STEPPED_LENGTHS.contains(&bytes.len()) && has_slow_string_copy() {
            for (index, part) in bytes.chunks(STEP).enumerate() {
                self.put_at_once(at + (index * STEP) as u64, part);
            }
        } else {
            self.put_at_once(at, bytes);
        }
    }

    #[inline]
    fn put_at_once(&self, at: u64, bytes: &[u8]) {
        let (start, len) = region(&self.range, at, bytes.len());
        let copy = self.jvm.functions().SetByteArrayRegion;
        // SAFETY: the array is live and not null, and `bytes` has `len` readable bytes.
        unsafe { copy(self.jvm.0, self.array, start, len, bytes.as_ptr().cast()) }
    }

    /// The whole array, to return to Java.
    pub fn into_array(self) -> ByteArray {
        ByteArray(self.array)
    }
}

impl Source for ArraySlice {
    #[inline]
    fn size(&self) -> u64 {
        self.range.len() as u64
    }

    #[inline(always)]
    fn copy_to(&self, at: u64, target: &mut [u8]) -> Result<()> {
        let (start, len) = region(&self.range, at, target.len());
        let copy = self.jvm.functions().GetByteArrayRegion;
        let target = target.as_mut_ptr().cast();
        // SAFETY: the array is live and not null, and `target` has `len` writable bytes.
        unsafe { copy(self.jvm.0, self.array, start, len, target) };
        Ok(())
    }
}

/// Where `len` elements from offset `at` of `range` lie in their array.
#[inline]
pub fn region(range: &Range<usize>, at: u64, len: usize) -> (jint, jint) {
    let start = range.start + at as usize;
    assert!(start + len <= range.end);
    (to_jint(start), to_jint(len))
}

#[inline]
pub fn len_of(range: &Range<u64>) -> jint {
    to_jint((range.end - range.start) as usize)
}

/// For offsets and counts within a Java array.
#[inline]
pub fn to_jint(value: usize) -> jint {
    jint::try_from(value).expect("within a Java array")
}
