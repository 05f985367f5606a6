//! The native methods of `NativeClob`.

use std::ops::Range;

use jni::sys::{jboolean, jclass, jint, jlong, jobject};

use super::This;
use super::chars::{CharArray, Chars, JavaString};
use super::guard;
use super::jvm::{ByteArray, Jvm, to_jint};
use super::pressure::{Attempt, with_room};
use super::state::{BLOBS, CLOBS, store};
use crate::clob::{Clob, Units};
use crate::error::{Error, Result};
use crate::handles::Handle;

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeClob_nativeCreate(
    jvm: Jvm,
    _: jclass,
    string: JavaString,
    string_len: jint,
    attempt: Attempt,
) -> jlong {
    guard(jvm, || {
        let text = string.slice(jvm, string_len, 0, string_len)?;
        with_room(attempt, |room| {
            let mut clob = Clob::default();
            clob.set_string(1, &text, room)?;
            Ok(CLOBS.insert(clob)?.0)
        })
    })
}

/// Returns no handle if the bytes are malformed, since the JDK decides what those become.
#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeClob_nativeDecode(
    jvm: Jvm,
    _: jclass,
    array: ByteArray,
    array_len: jint,
    offset: jint,
    count: jint,
    attempt: Attempt,
) -> jlong {
    guard::guard(jvm, || {
        let bytes = jvm.slice(array, array_len, offset, count)?;
        with_room(attempt, |room| keep(Clob::from_utf8(&bytes, room)?)).map_err(Error::for_clob)
    })
}

/// The same for the bytes of a blob.
#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeClob_nativeDecodeBlob(
    jvm: Jvm,
    _: jclass,
    blob: Handle,
    attempt: Attempt,
) -> jlong {
    guard(jvm, || {
        with_room(attempt, |room| {
            keep(BLOBS.read(blob, |blob| Clob::from_utf8_blob(blob, room))?)
        })
    })
}

/// Copies characters up to the first that is not ASCII, and returns how many.
#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeClob_nativeReadAscii(
    jvm: Jvm,
    _: This,
    clob: Handle,
    position: jlong,
    array: ByteArray,
    array_len: jint,
    offset: jint,
    count: jint,
) -> jint {
    guard(jvm, || {
        let target = jvm.slice(array, array_len, offset, count)?;
        CLOBS.read(clob, |clob| {
            let range = clob.low_bytes().range_for_read(position, count)?;
            let count = clob.read_ascii(range, |at, bytes| target.put(at, bytes))?;
            Ok(to_jint(count as usize))
        })
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeClob_nativeDuplicate(
    jvm: Jvm,
    _: This,
    clob: Handle,
) -> Handle {
    guard(jvm, || CLOBS.insert(CLOBS.read(clob, Clob::duplicate)?))
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeClob_nativeFree(
    jvm: Jvm,
    _: jclass,
    clob: Handle,
) -> jboolean {
    guard(jvm, || Ok(CLOBS.remove(clob)))
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeClob_nativeLength(
    jvm: Jvm,
    _: This,
    clob: Handle,
) -> jlong {
    guard(jvm, || {
        CLOBS.read(clob, |clob| Ok(clob.length().cast_signed()))
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeClob_nativeIsLatin1(
    jvm: Jvm,
    _: This,
    clob: Handle,
) -> jboolean {
    guard(jvm, || {
        CLOBS.read(clob, |clob| clob.is_latin1(0..clob.length()))
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeClob_nativeViewSegment(
    jvm: Jvm,
    _: jclass,
    clob: Handle,
) -> jobject {
    guard(jvm, || jvm.view(CLOBS.segment(clob)?))
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeClob_nativeMemoryHeld(
    jvm: Jvm,
    _: jclass,
    clob: Handle,
) -> jlong {
    guard(jvm, || {
        CLOBS.read(clob, |clob| Ok(clob.memory_held().cast_signed()))
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeClob_nativeDiskHeld(
    jvm: Jvm,
    _: jclass,
    clob: Handle,
) -> jlong {
    guard(jvm, || {
        CLOBS.read(clob, |clob| Ok(clob.disk_held().cast_signed()))
    })
}

/// Returns null if the range has a character that Latin-1 lacks.
#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeClob_nativeGetLatin1(
    jvm: Jvm,
    _: This,
    clob: Handle,
    position: jlong,
    count: jint,
) -> ByteArray {
    guard(jvm, || {
        CLOBS.read(clob, |clob| {
            let range = clob.low_bytes().range_for_array(position, count)?;
            if !clob.is_latin1(range.clone())? {
                return Ok(ByteArray::default());
            }
            let target = jvm.new_array((range.end - range.start) as usize)?;
            clob.low_bytes()
                .read(range, |at, bytes| target.put(at, bytes))?;
            Ok(target.into_array())
        })
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeClob_nativeGetChars(
    jvm: Jvm,
    _: This,
    clob: Handle,
    position: jlong,
    count: jint,
) -> CharArray {
    guard(jvm, || {
        CLOBS.read(clob, |clob| {
            let range = clob.low_bytes().range_for_array(position, count)?;
            let len = len_of(&range);
            let array = CharArray::allocate(jvm, len)?;
            copy_out(clob, range, &array.slice(jvm, len, 0, len)?)?;
            Ok(array)
        })
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeClob_nativeRead(
    jvm: Jvm,
    _: This,
    clob: Handle,
    position: jlong,
    array: CharArray,
    array_len: jint,
    offset: jint,
    count: jint,
) -> jint {
    guard(jvm, || {
        let target = array.slice(jvm, array_len, offset, count)?;
        CLOBS.read(clob, |clob| {
            copy_out(
                clob,
                clob.low_bytes().range_for_read(position, count)?,
                &target,
            )
        })
    })
}

/// Returns -1 if the range has a character that Latin-1 lacks.
#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeClob_nativeReadLatin1(
    jvm: Jvm,
    _: This,
    clob: Handle,
    position: jlong,
    array: ByteArray,
    array_len: jint,
    count: jint,
) -> jint {
    guard(jvm, || {
        let target = jvm.slice(array, array_len, 0, count)?;
        CLOBS.read(clob, |clob| {
            let range = clob.low_bytes().range_for_read(position, count)?;
            if !clob.is_latin1(range.clone())? {
                return Ok(-1);
            }
            clob.low_bytes()
                .read(range.clone(), |at, bytes| target.put(at, bytes))?;
            Ok(len_of(&range))
        })
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeClob_nativeCheckStreamRange(
    jvm: Jvm,
    _: This,
    clob: Handle,
    position: jlong,
    count: jlong,
) {
    guard(jvm, || {
        CLOBS.read(clob, |clob| {
            clob.low_bytes().check_stream_range(position, count)
        })
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeClob_nativeCheckWrite(
    jvm: Jvm,
    _: This,
    clob: Handle,
    position: jlong,
    count: jlong,
) {
    guard(jvm, || {
        CLOBS.read(clob, |clob| {
            clob.check_write(position, count, store()?).map(drop)
        })
    })
}

/// Returns 0 if there is no match. A long pattern takes room while it is searched for.
#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeClob_nativePosition(
    jvm: Jvm,
    _: This,
    clob: Handle,
    string: JavaString,
    string_len: jint,
    start: jlong,
    attempt: Attempt,
) -> jlong {
    guard(jvm, || {
        let pattern = string.slice(jvm, string_len, 0, string_len)?;
        with_room(attempt, |room| {
            CLOBS
                .read(clob, |clob| clob.position(&pattern, start, room))
                .map(|found| found.unwrap_or(0))
        })
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeClob_nativePositionOfClob(
    jvm: Jvm,
    _: This,
    clob: Handle,
    pattern: Handle,
    start: jlong,
    attempt: Attempt,
) -> jlong {
    guard(jvm, || {
        with_room(attempt, |room| {
            CLOBS
                .read_both(clob, pattern, |clob, pattern| {
                    clob.position(pattern, start, room)
                })
                .map(|found| found.unwrap_or(0))
        })
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeClob_nativeSetString(
    jvm: Jvm,
    _: This,
    clob: Handle,
    position: jlong,
    string: JavaString,
    string_len: jint,
    offset: jint,
    count: jint,
    attempt: Attempt,
) -> jlong {
    guard(jvm, || {
        write(
            attempt,
            clob,
            position,
            &string.slice(jvm, string_len, offset, count)?,
        )
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeClob_nativeSetChars(
    jvm: Jvm,
    _: This,
    clob: Handle,
    position: jlong,
    array: CharArray,
    array_len: jint,
    offset: jint,
    count: jint,
    attempt: Attempt,
) -> jlong {
    guard(jvm, || {
        write(
            attempt,
            clob,
            position,
            &array.slice(jvm, array_len, offset, count)?,
        )
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeClob_nativeTruncate(
    jvm: Jvm,
    _: This,
    clob: Handle,
    len: jlong,
) {
    guard(jvm, || CLOBS.write(clob, |clob| clob.truncate(len)))
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeClob_nativeCompact(jvm: Jvm, _: This, clob: Handle) {
    guard(jvm, || {
        CLOBS.write(clob, |clob| {
            clob.compact();
            Ok(())
        })
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeClob_nativeHasSameText(
    jvm: Jvm,
    _: This,
    clob: Handle,
    other: Handle,
) -> jboolean {
    guard(jvm, || CLOBS.read_both(clob, other, Clob::has_same_text))
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeClob_nativeHash(
    jvm: Jvm,
    _: This,
    clob: Handle,
) -> jlong {
    guard(jvm, || CLOBS.read(clob, Clob::hash).map(u64::cast_signed))
}

/// The common guard, with refusals in a clob's words.
#[inline(always)]
fn guard<T: Default>(jvm: Jvm, body: impl FnOnce() -> Result<T>) -> T {
    guard::guard(jvm, || body().map_err(Error::for_clob))
}

fn write(attempt: Attempt, clob: Handle, position: jlong, text: &impl Units) -> Result<jlong> {
    with_room(attempt, |room| {
        CLOBS.write(clob, |clob| clob.set_string(position, text, room))?;
        Ok(text.count())
    })
}

fn keep(clob: Option<Clob>) -> Result<u64> {
    clob.map_or(Ok(0), |clob| Ok(CLOBS.insert(clob)?.0))
}

fn copy_out(clob: &Clob, range: Range<u64>, target: &Chars<CharArray>) -> Result<jint> {
    clob.read(range.clone(), |at, units| target.put(at, units))?;
    Ok(len_of(&range))
}

fn len_of(range: &Range<u64>) -> jint {
    to_jint((range.end - range.start) as usize)
}
