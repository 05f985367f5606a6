//! The native methods of `NativeClob`.

use std::ops::Range;

use jni::sys::{jboolean, jint, jlong};

use super::chars::{CharArray, Chars, JavaString};
use super::guard;
use super::jvm::{ByteArray, Jvm, len_of, to_jint};
use super::pressure::{Attempt, with_room};
use super::state::{BLOBS, CLOBS};
use crate::clob::{Clob, Units};
use crate::error::{Error, Result};
use crate::handles::Handle;

exports!(
    fn Java_org_mariadb_jdbc_NativeClob_nativeCreate(
        jvm: Jvm,
        string: JavaString,
        string_len: jint,
        attempt: Attempt,
    ) -> Result<jlong> {
        let text = string.slice(jvm, string_len, 0, string_len)?;
        with_room(attempt, |room| {
            let mut clob = Clob::default();
            clob.set_string(1, &text, room)?;
            Ok(CLOBS.insert(clob)?.0)
        })
    }

    /// Returns no handle if the bytes are malformed, since the JDK decides what those become.
    fn Java_org_mariadb_jdbc_NativeClob_nativeDecode(
        jvm: Jvm,
        array: ByteArray,
        array_len: jint,
        offset: jint,
        count: jint,
        attempt: Attempt,
    ) -> Result<jlong> {
        let bytes = jvm.slice(array, array_len, offset, count)?;
        with_room(attempt, |room| keep(Clob::from_utf8(&bytes, room)?))
    }

    /// The same for the bytes of a blob.
    fn Java_org_mariadb_jdbc_NativeClob_nativeDecodeBlob(
        _: Jvm,
        blob: Handle,
        attempt: Attempt,
    ) -> Result<jlong> {
        with_room(attempt, |room| {
            keep(BLOBS.read(blob, |blob| Clob::from_utf8_blob(blob, room))?)
        })
    }

    /// Copies characters up to the first that is not ASCII, and returns how many.
    fn Java_org_mariadb_jdbc_NativeClob_nativeReadAscii(
        jvm: Jvm,
        clob: Handle,
        position: jlong,
        array: ByteArray,
        array_len: jint,
        offset: jint,
        count: jint,
    ) -> Result<jint> {
        let target = jvm.slice(array, array_len, offset, count)?;
        CLOBS.read(clob, |clob| {
            let range = clob.low_bytes().range_for_read(position, count)?;
            let count = clob.read_ascii(range, |at, bytes| target.put(at, bytes))?;
            Ok(to_jint(count as usize))
        })
    }

    fn Java_org_mariadb_jdbc_NativeClob_nativeIsLatin1(_: Jvm, clob: Handle) -> Result<jboolean> {
        CLOBS.read(clob, |clob| clob.is_latin1(0..clob.length()))
    }

    /// Returns null if the range has a character that Latin-1 lacks.
    fn Java_org_mariadb_jdbc_NativeClob_nativeGetLatin1(
        jvm: Jvm,
        clob: Handle,
        position: jlong,
        count: jint,
    ) -> Result<ByteArray> {
        CLOBS.read(clob, |clob| {
            let range = clob.low_bytes().range_for_array(position, count)?;
            if !clob.is_latin1(range.clone())? {
                return Ok(ByteArray::default());
            }
            let target = jvm.new_array(len_of(&range))?;
            clob.low_bytes()
                .read(range, |at, bytes| target.put(at, bytes))?;
            Ok(target.into_array())
        })
    }

    fn Java_org_mariadb_jdbc_NativeClob_nativeGetChars(
        jvm: Jvm,
        clob: Handle,
        position: jlong,
        count: jint,
    ) -> Result<CharArray> {
        CLOBS.read(clob, |clob| {
            let range = clob.low_bytes().range_for_array(position, count)?;
            let len = len_of(&range);
            let array = CharArray::allocate(jvm, len)?;
            copy_out(clob, range, &array.slice(jvm, len, 0, len)?)?;
            Ok(array)
        })
    }

    fn Java_org_mariadb_jdbc_NativeClob_nativeRead(
        jvm: Jvm,
        clob: Handle,
        position: jlong,
        array: CharArray,
        array_len: jint,
        offset: jint,
        count: jint,
    ) -> Result<jint> {
        let target = array.slice(jvm, array_len, offset, count)?;
        CLOBS.read(clob, |clob| {
            let range = clob.low_bytes().range_for_read(position, count)?;
            copy_out(clob, range, &target)
        })
    }

    /// Returns 0 if there is no match. A long pattern takes room while it is searched for.
    fn Java_org_mariadb_jdbc_NativeClob_nativePosition(
        jvm: Jvm,
        clob: Handle,
        string: JavaString,
        string_len: jint,
        start: jlong,
        attempt: Attempt,
    ) -> Result<jlong> {
        let pattern = string.slice(jvm, string_len, 0, string_len)?;
        with_room(attempt, |room| {
            let found = CLOBS.read(clob, |it| it.position(&pattern, start, room))?;
            Ok(found.unwrap_or(0))
        })
    }

    fn Java_org_mariadb_jdbc_NativeClob_nativePositionOfClob(
        _: Jvm,
        clob: Handle,
        pattern: Handle,
        start: jlong,
        attempt: Attempt,
    ) -> Result<jlong> {
        with_room(attempt, |room| {
            let found =
                CLOBS.read_both(clob, pattern, |it, other| it.position(other, start, room))?;
            Ok(found.unwrap_or(0))
        })
    }

    fn Java_org_mariadb_jdbc_NativeClob_nativeSetString(
        jvm: Jvm,
        clob: Handle,
        position: jlong,
        string: JavaString,
        string_len: jint,
        offset: jint,
        count: jint,
        attempt: Attempt,
    ) -> Result<jlong> {
        let text = string.slice(jvm, string_len, offset, count)?;
        write(clob, position, &text, attempt)
    }

    fn Java_org_mariadb_jdbc_NativeClob_nativeSetChars(
        jvm: Jvm,
        clob: Handle,
        position: jlong,
        array: CharArray,
        array_len: jint,
        offset: jint,
        count: jint,
        attempt: Attempt,
    ) -> Result<jlong> {
        let text = array.slice(jvm, array_len, offset, count)?;
        write(clob, position, &text, attempt)
    }
);

/// The common guard, with refusals in a clob's words.
#[inline(always)]
fn guard<T: Default>(jvm: Jvm, body: impl FnOnce() -> Result<T>) -> T {
    guard::guard(jvm, || body().map_err(Error::for_clob))
}

fn write(clob: Handle, position: jlong, text: &impl Units, attempt: Attempt) -> Result<jlong> {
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
