//! The native methods of `NativeBlob` that concern one blob.

use std::ops::Range;

use jni::sys::{jboolean, jbyte, jclass, jint, jlong, jobject};

use super::This;
use super::guard::guard;
use super::jvm::{ArraySlice, BufferSlice, ByteArray, ByteBuffer, Jvm, to_jint};
use super::pressure::{Attempt, with_room};
use super::state::{BLOBS, store};
use crate::blob::{self, Blob};
use crate::error::Result;
use crate::handles::Handle;
use crate::source::{Packed, Source};
use crate::storage::Room;

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeBlob_nativeCreate(
    jvm: Jvm,
    _: jclass,
    array: ByteArray,
    array_len: jint,
    offset: jint,
    count: jint,
    attempt: Attempt,
) -> jlong {
    guard(jvm, || {
        create(&jvm.slice(array, array_len, offset, count)?, attempt)
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeBlob_nativeCreatePacked(
    jvm: Jvm,
    _: jclass,
    low: jlong,
    high: jlong,
    count: jint,
    attempt: Attempt,
) -> jlong {
    guard(jvm, || create(&Packed::new(low, high, count)?, attempt))
}

#[inline(always)]
fn create(bytes: &impl Source, attempt: Attempt) -> Result<jlong> {
    with_room(attempt, |room| {
        let mut blob = Blob::default();
        blob.append(bytes, room)?;
        Ok(BLOBS.insert(blob)?.0)
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeBlob_nativeDuplicate(
    jvm: Jvm,
    _: This,
    blob: Handle,
) -> Handle {
    guard(jvm, || BLOBS.insert(BLOBS.read(blob, Blob::duplicate)?))
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeBlob_nativeFree(
    jvm: Jvm,
    _: jclass,
    blob: Handle,
) -> jboolean {
    guard(jvm, || Ok(BLOBS.remove(blob)))
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeBlob_nativeLength(
    jvm: Jvm,
    _: This,
    blob: Handle,
) -> jlong {
    guard(jvm, || {
        BLOBS.read(blob, |blob| Ok(blob.length().cast_signed()))
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeBlob_nativeViewSegment(
    jvm: Jvm,
    _: jclass,
    blob: Handle,
) -> jobject {
    guard(jvm, || jvm.view(BLOBS.segment(blob)?))
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeBlob_nativeMemoryHeld(
    jvm: Jvm,
    _: jclass,
    blob: Handle,
) -> jlong {
    guard(jvm, || {
        BLOBS.read(blob, |blob| Ok(blob.content().memory_held().cast_signed()))
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeBlob_nativeDiskHeld(
    jvm: Jvm,
    _: jclass,
    blob: Handle,
) -> jlong {
    guard(jvm, || {
        BLOBS.read(blob, |blob| Ok(blob.content().disk_held().cast_signed()))
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeBlob_nativeGetBytes(
    jvm: Jvm,
    _: This,
    blob: Handle,
    position: jlong,
    count: jint,
) -> ByteArray {
    guard(jvm, || {
        BLOBS.read(blob, |blob| {
            let range = blob.range_for_array(position, count)?;
            let target = jvm.new_array((range.end - range.start) as usize)?;
            copy_out(blob, range, &target)?;
            Ok(target.into_array())
        })
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeBlob_nativeGetBytesInto(
    jvm: Jvm,
    _: This,
    blob: Handle,
    position: jlong,
    array: ByteArray,
    array_len: jint,
) -> jint {
    guard(jvm, || {
        let target = jvm.slice(array, array_len, 0, array_len)?;
        BLOBS.read(blob, |blob| {
            copy_out(blob, blob.range_for_array(position, array_len)?, &target)
        })
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeBlob_nativeRead(
    jvm: Jvm,
    _: This,
    blob: Handle,
    position: jlong,
    array: ByteArray,
    array_len: jint,
    offset: jint,
    count: jint,
) -> jint {
    guard(jvm, || {
        let target = jvm.slice(array, array_len, offset, count)?;
        BLOBS.read(blob, |blob| {
            copy_out(blob, blob.range_for_read(position, count)?, &target)
        })
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeBlob_nativeReadBuffer(
    jvm: Jvm,
    _: This,
    blob: Handle,
    position: jlong,
    buffer: ByteBuffer,
    offset: jint,
    count: jint,
) -> jint {
    guard(jvm, || {
        let target = BufferSlice {
            jvm,
            buffer,
            offset,
            count,
        };
        BLOBS.read(blob, |blob| {
            let range = blob.range_for_read(position, count)?;
            blob.read(range.clone(), |at, bytes| target.put(at, bytes))?;
            target.check()?;
            Ok(to_jint((range.end - range.start) as usize))
        })
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeBlob_nativeWriteBuffer(
    jvm: Jvm,
    _: This,
    blob: Handle,
    position: jlong,
    buffer: ByteBuffer,
    offset: jint,
    count: jint,
    attempt: Attempt,
) -> jlong {
    guard(jvm, || {
        let bytes = BufferSlice {
            jvm,
            buffer,
            offset,
            count,
        };
        change(attempt, blob, |blob, room| {
            blob.set_bytes_that_may_fail(position, &bytes, room)
                .map(|()| 0)
        })
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeBlob_nativeCheckStreamRange(
    jvm: Jvm,
    _: This,
    blob: Handle,
    position: jlong,
    count: jlong,
) {
    guard(jvm, || {
        BLOBS.read(blob, |blob| blob.check_stream_range(position, count))
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeBlob_nativeCheckWrite(
    jvm: Jvm,
    _: This,
    blob: Handle,
    position: jlong,
    count: jlong,
) {
    guard(jvm, || {
        BLOBS.read(blob, |_| blob::check_write(position, count, store()?))
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeBlob_nativePosition(
    jvm: Jvm,
    _: This,
    blob: Handle,
    array: ByteArray,
    array_len: jint,
    start: jlong,
) -> jlong {
    guard(jvm, || {
        let pattern = jvm.slice(array, array_len, 0, array_len)?;
        BLOBS.read(blob, |blob| {
            blob.position(&pattern, start).map(or_minus_one)
        })
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeBlob_nativePositionOfPacked(
    jvm: Jvm,
    _: This,
    blob: Handle,
    low: jlong,
    high: jlong,
    count: jint,
    start: jlong,
) -> jlong {
    guard(jvm, || {
        let pattern = Packed::new(low, high, count)?;
        BLOBS.read(blob, |blob| {
            blob.position(&pattern, start).map(or_minus_one)
        })
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeBlob_nativePositionOfBlob(
    jvm: Jvm,
    _: This,
    blob: Handle,
    pattern: Handle,
    start: jlong,
) -> jlong {
    guard(jvm, || {
        BLOBS.read_both(blob, pattern, |blob, pattern| {
            blob.position(pattern.content(), start).map(or_minus_one)
        })
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeBlob_nativeSetBytes(
    jvm: Jvm,
    _: This,
    blob: Handle,
    position: jlong,
    array: ByteArray,
    array_len: jint,
    offset: jint,
    count: jint,
    attempt: Attempt,
) -> jlong {
    guard(jvm, || {
        let bytes = jvm.slice(array, array_len, offset, count)?;
        change(
            attempt,
            blob,
            #[inline(always)]
            |blob, room| {
                blob.set_bytes(position, &bytes, room)
                    .map(|()| bytes.size())
            },
        )
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeBlob_nativeSetPacked(
    jvm: Jvm,
    _: This,
    blob: Handle,
    position: jlong,
    low: jlong,
    high: jlong,
    count: jint,
    attempt: Attempt,
) -> jlong {
    guard(jvm, || {
        let bytes = Packed::new(low, high, count)?;
        change(
            attempt,
            blob,
            #[inline(always)]
            |blob, room| blob.set_bytes(position, &bytes, room).map(|()| 0),
        )
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeBlob_nativeAppend(
    jvm: Jvm,
    _: This,
    blob: Handle,
    array: ByteArray,
    array_len: jint,
    offset: jint,
    count: jint,
    attempt: Attempt,
) -> jlong {
    guard(jvm, || {
        let bytes = jvm.slice(array, array_len, offset, count)?;
        change(
            attempt,
            blob,
            #[inline(always)]
            |blob, room| blob.append(&bytes, room).map(|()| 0),
        )
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeBlob_nativeAppendByte(
    jvm: Jvm,
    _: This,
    blob: Handle,
    value: jbyte,
    attempt: Attempt,
) -> jlong {
    let byte = value.to_ne_bytes();
    guard(jvm, || {
        change(
            attempt,
            blob,
            #[inline(always)]
            |blob, room| blob.append(&byte[..], room).map(|()| 0),
        )
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeBlob_nativeTruncate(
    jvm: Jvm,
    _: This,
    blob: Handle,
    len: jlong,
) {
    guard(jvm, || BLOBS.write(blob, |blob| blob.truncate(len)))
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeBlob_nativeReserve(
    jvm: Jvm,
    _: This,
    blob: Handle,
    len: jlong,
) {
    guard(jvm, || {
        BLOBS.write(blob, |blob| {
            blob.reserve(len.try_into().unwrap_or(0), store()?);
            Ok(())
        })
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeBlob_nativeCompact(jvm: Jvm, _: This, blob: Handle) {
    guard(jvm, || {
        BLOBS.write(blob, |blob| {
            blob.compact();
            Ok(())
        })
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeBlob_nativeHasSameBytes(
    jvm: Jvm,
    _: This,
    blob: Handle,
    other: Handle,
) -> jboolean {
    guard(jvm, || BLOBS.read_both(blob, other, Blob::has_same_bytes))
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeBlob_nativeHash(
    jvm: Jvm,
    _: This,
    blob: Handle,
) -> jlong {
    guard(jvm, || BLOBS.read(blob, Blob::hash).map(u64::cast_signed))
}

#[inline(always)]
fn change(
    attempt: Attempt,
    blob: Handle,
    action: impl Fn(&mut Blob, Room) -> Result<u64>,
) -> Result<jlong> {
    with_room(
        attempt,
        #[inline(always)]
        |room| {
            BLOBS.write(
                blob,
                #[inline(always)]
                |blob| action(blob, room),
            )
        },
    )
}

#[inline(always)]
fn copy_out(blob: &Blob, range: Range<u64>, target: &ArraySlice) -> Result<jint> {
    let count = to_jint((range.end - range.start) as usize);
    blob.read(range, |at, bytes| target.put(at, bytes))?;
    Ok(count)
}

fn or_minus_one(position: Option<u64>) -> jlong {
    position.map_or(-1, u64::cast_signed)
}
