//! The native methods that blobs and clobs share. A handle says which of the two it names.

use jni::sys::{jboolean, jlong, jobject};

use super::guard::guard;
use super::jvm::Jvm;
use super::state::{BLOBS, CLOBS, store};
use crate::error::Error;
use crate::handles::Handle;

/// Evaluates `$call` with `$table` as the table that `$value` belongs to.
macro_rules! in_table_of {
    ($value:ident, |$table:ident| $call:expr) => {
        if CLOBS.is_for($value) {
            let $table = &CLOBS;
            $call.map_err(Error::for_clob)
        } else {
            let $table = &BLOBS;
            $call
        }
    };
}

exports!(
    fn Java_org_mariadb_jdbc_nativeblob_internal_core_memory_ValueTable_free(
        _: Jvm,
        value: Handle,
    ) -> Result<jboolean> {
        in_table_of!(value, |all| Ok(all.remove(value)))
    }

    /// Frees a forgotten value, and returns the space that it held, or -1 if it was freed already.
    /// Its memory stays in the cache for a while, or a program that never frees would have the
    /// system clear and map each page anew.
    fn Java_org_mariadb_jdbc_nativeblob_internal_core_memory_ValueTable_collect(
        _: Jvm,
        value: Handle,
    ) -> Result<jlong> {
        in_table_of!(value, |all| {
            // A value that a panic has spoiled cannot be asked, but must still be freed.
            let held = all.read(value, |it| Ok((it.memory_held(), it.disk_held())));
            let (memory, disk) = held.unwrap_or_default();
            store()?.extend_cache(memory);
            let space = (memory + disk).cast_signed();
            Ok(if all.remove(value) { space } else { -1 })
        })
    }

    fn Java_org_mariadb_jdbc_nativeblob_internal_core_memory_ValueTable_viewSegment(
        jvm: Jvm,
        value: Handle,
    ) -> Result<jobject> {
        in_table_of!(value, |all| all.segment(value).and_then(|it| jvm.view(it)))
    }

    fn Java_org_mariadb_jdbc_NativeBlobOrClob_nativeCopy(_: Jvm, value: Handle) -> Result<Handle> {
        in_table_of!(value, |all| {
            let copy = all.read(value, |it| it.duplicate());
            copy.and_then(|it| all.insert(it))
        })
    }

    fn Java_org_mariadb_jdbc_NativeBlobOrClob_nativeLength(_: Jvm, value: Handle) -> Result<u64> {
        in_table_of!(value, |all| all.read(value, |it| Ok(it.length())))
    }

    fn Java_org_mariadb_jdbc_NativeBlobOrClob_nativeCheckStreamRange(
        _: Jvm,
        value: Handle,
        position: jlong,
        count: jlong,
    ) -> Result<()> {
        in_table_of!(value, |all| {
            all.read(value, |it| it.check_stream_range(position, count))
        })
    }

    fn Java_org_mariadb_jdbc_NativeBlobOrClob_nativeCheckWrite(
        _: Jvm,
        value: Handle,
        position: jlong,
        count: jlong,
    ) -> Result<()> {
        in_table_of!(value, |all| {
            all.read(value, |it| it.check_write(position, count, store()?))
        })
    }

    fn Java_org_mariadb_jdbc_NativeBlobOrClob_nativeTruncate(
        _: Jvm,
        value: Handle,
        len: jlong,
    ) -> Result<()> {
        in_table_of!(value, |all| all.write(value, |it| it.truncate(len)))
    }

    fn Java_org_mariadb_jdbc_NativeBlobOrClob_nativeCompact(_: Jvm, value: Handle) -> Result<()> {
        in_table_of!(value, |all| all.write(value, |it| {
            it.compact();
            Ok(())
        }))
    }

    fn Java_org_mariadb_jdbc_NativeBlobOrClob_nativeHasSameContent(
        _: Jvm,
        value: Handle,
        other: Handle,
    ) -> Result<jboolean> {
        in_table_of!(value, |all| {
            all.read_both(value, other, |it, that| it.has_same_content(that))
        })
    }

    fn Java_org_mariadb_jdbc_NativeBlobOrClob_nativeHash(_: Jvm, value: Handle) -> Result<u64> {
        in_table_of!(value, |all| all.read(value, |it| it.hash()))
    }
);
