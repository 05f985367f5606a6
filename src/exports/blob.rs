//! The native methods of `NativeBlob` that concern one blob.

use std::ops::Range;

use jni::sys::{jint, jlong};

use super::guard::guard;
use super::jvm::{ArraySlice, ByteArray, ByteBuffer, Jvm, len_of};
use super::pressure::{Attempt, with_room};
use super::state::{BLOBS, store};
use crate::blob::Blob;
use crate::error::Result;
use crate::handles::Handle;
use crate::source::{Packed, Source};

exports!(
    fn Java_org_mariadb_jdbc_NativeBlob_nativeCreate(
        jvm: Jvm,
        array: ByteArray,
        array_len: jint,
        offset: jint,
        count: jint,
        attempt: Attempt,
    ) -> Result<jlong> {
        create(&jvm.slice(array, array_len, offset, count)?, attempt)
    }

    fn Java_org_mariadb_jdbc_NativeBlob_nativeCreatePacked(
        _: Jvm,
        low: jlong,
        high: jlong,
        count: jint,
        attempt: Attempt,
    ) -> Result<jlong> {
        create(&Packed::new(low, high, count)?, attempt)
    }

    fn Java_org_mariadb_jdbc_NativeBlob_nativeGetBytes(
        jvm: Jvm,
        blob: Handle,
        position: jlong,
        count: jint,
    ) -> Result<ByteArray> {
        BLOBS.read(blob, |blob| {
            let range = blob.range_for_array(position, count)?;
            let target = jvm.new_array(len_of(&range))?;
            copy_out(blob, range, &target)?;
            Ok(target.into_array())
        })
    }

    fn Java_org_mariadb_jdbc_NativeBlob_nativeGetBytesInto(
        jvm: Jvm,
        blob: Handle,
        position: jlong,
        array: ByteArray,
        array_len: jint,
    ) -> Result<jint> {
        let target = jvm.slice(array, array_len, 0, array_len)?;
        BLOBS.read(blob, |blob| {
            copy_out(blob, blob.range_for_array(position, array_len)?, &target)
        })
    }

    fn Java_org_mariadb_jdbc_NativeBlob_nativeRead(
        jvm: Jvm,
        blob: Handle,
        position: jlong,
        array: ByteArray,
        array_len: jint,
        offset: jint,
        count: jint,
    ) -> Result<jint> {
        let target = jvm.slice(array, array_len, offset, count)?;
        BLOBS.read(blob, |blob| {
            copy_out(blob, blob.range_for_read(position, count)?, &target)
        })
    }

    fn Java_org_mariadb_jdbc_NativeBlob_nativeReadBuffer(
        jvm: Jvm,
        blob: Handle,
        position: jlong,
        buffer: ByteBuffer,
        offset: jint,
        count: jint,
    ) -> Result<jint> {
        let target = buffer.slice(jvm, offset, count);
        BLOBS.read(blob, |blob| {
            let range = blob.range_for_read(position, count)?;
            blob.read(range.clone(), |at, bytes| target.put(at, bytes))?;
            target.check()?;
            Ok(len_of(&range))
        })
    }

    fn Java_org_mariadb_jdbc_NativeBlob_nativeWriteBuffer(
        jvm: Jvm,
        blob: Handle,
        position: jlong,
        buffer: ByteBuffer,
        offset: jint,
        count: jint,
        attempt: Attempt,
    ) -> Result<jlong> {
        let bytes = buffer.slice(jvm, offset, count);
        with_room(attempt, |room| {
            BLOBS.write(blob, |it| {
                it.set_bytes_that_may_fail(position, &bytes, room)
            })?;
            Ok(0)
        })
    }

    fn Java_org_mariadb_jdbc_NativeBlob_nativePosition(
        jvm: Jvm,
        blob: Handle,
        array: ByteArray,
        array_len: jint,
        start: jlong,
    ) -> Result<jlong> {
        let pattern = jvm.slice(array, array_len, 0, array_len)?;
        BLOBS.read(blob, |it| find(it, &pattern, start))
    }

    fn Java_org_mariadb_jdbc_NativeBlob_nativePositionOfPacked(
        _: Jvm,
        blob: Handle,
        low: jlong,
        high: jlong,
        count: jint,
        start: jlong,
    ) -> Result<jlong> {
        let pattern = Packed::new(low, high, count)?;
        BLOBS.read(blob, |it| find(it, &pattern, start))
    }

    fn Java_org_mariadb_jdbc_NativeBlob_nativePositionOfBlob(
        _: Jvm,
        blob: Handle,
        pattern: Handle,
        start: jlong,
    ) -> Result<jlong> {
        BLOBS.read_both(blob, pattern, |it, other| find(it, other.content(), start))
    }

    fn Java_org_mariadb_jdbc_NativeBlob_nativeSetBytes(
        jvm: Jvm,
        blob: Handle,
        position: jlong,
        array: ByteArray,
        array_len: jint,
        offset: jint,
        count: jint,
        attempt: Attempt,
    ) -> Result<jlong> {
        let bytes = jvm.slice(array, array_len, offset, count)?;
        write(blob, Some(position), &bytes, attempt)
    }

    fn Java_org_mariadb_jdbc_NativeBlob_nativeSetPacked(
        _: Jvm,
        blob: Handle,
        position: jlong,
        low: jlong,
        high: jlong,
        count: jint,
        attempt: Attempt,
    ) -> Result<jlong> {
        let bytes = Packed::new(low, high, count)?;
        write(blob, Some(position), &bytes, attempt)
    }

    fn Java_org_mariadb_jdbc_NativeBlob_nativeAppend(
        jvm: Jvm,
        blob: Handle,
        array: ByteArray,
        array_len: jint,
        offset: jint,
        count: jint,
        attempt: Attempt,
    ) -> Result<jlong> {
        let bytes = jvm.slice(array, array_len, offset, count)?;
        write(blob, None, &bytes, attempt)
    }

    fn Java_org_mariadb_jdbc_NativeBlob_nativeReserve(
        _: Jvm,
        blob: Handle,
        len: jlong,
    ) -> Result<()> {
        BLOBS.write(blob, |blob| {
            blob.reserve(len.try_into().unwrap_or(0), store()?);
            Ok(())
        })
    }
);

#[inline(always)]
fn create(bytes: &impl Source, attempt: Attempt) -> Result<jlong> {
    with_room(attempt, |room| {
        let mut blob = Blob::default();
        blob.append(bytes, room)?;
        Ok(BLOBS.insert(blob)?.0)
    })
}

/// Writes at a position, or else at the end.
#[inline(always)]
fn write(blob: Handle, at: Option<jlong>, bytes: &impl Source, attempt: Attempt) -> Result<jlong> {
    with_room(
        attempt,
        #[inline(always)]
        |room| {
            BLOBS.write(
                blob,
                #[inline(always)]
                |blob| match at {
                    Some(position) => blob.set_bytes(position, bytes, room),
                    None => blob.append(bytes, room),
                },
            )?;
            Ok(bytes.size())
        },
    )
}

#[inline(always)]
fn copy_out(blob: &Blob, range: Range<u64>, target: &ArraySlice) -> Result<jint> {
    let count = len_of(&range);
    blob.read(range, |at, bytes| target.put(at, bytes))?;
    Ok(count)
}

#[inline(always)]
fn find(blob: &Blob, pattern: &impl Source, start: jlong) -> Result<jlong> {
    Ok(blob.position(pattern, start)?.map_or(-1, u64::cast_signed))
}
