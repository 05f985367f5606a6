//! The native methods that concern the library as a whole: version, settings, counters and cache.

use std::ffi::c_void;
use std::path::PathBuf;
use std::time::Instant;

use jni::EnvUnowned;
use jni::errors::ThrowRuntimeExAndDefault;
use jni::objects::JString;
use jni::sys::{JavaVM, jboolean, jclass, jlong};

use super::guard::guard;
use super::jvm::Jvm;
use super::state::{BLOBS, CLOBS, STORE, store};
use crate::storage::{Limits, PIECE_SIZE, Store};

/// 1.2.3 is 1,002,003.
const VERSION: jlong = number(env!("CARGO_PKG_VERSION_MAJOR")) * 1_000_000
    + number(env!("CARGO_PKG_VERSION_MINOR")) * 1_000
    + number(env!("CARGO_PKG_VERSION_PATCH"));

/// Keeps its name and type for ever, since it is how a jar recognises another release's library.
#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeBlob_nativeVersion(_: Jvm, _: jclass) -> jlong {
    VERSION
}

/// Keeps its name and type too. `build.rs` derives it from this folder's sources.
#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeBlob_nativeFingerprint(_: Jvm, _: jclass) -> jlong {
    const { number(env!("EXPORTS_FINGERPRINT")) }
}

/// Only the first call counts. A null `spill_dir` turns spilling off.
#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_NativeBlob_nativeConfigure<'call>(
    mut env: EnvUnowned<'call>,
    _: jclass,
    max_memory: jlong,
    max_disk: jlong,
    max_size: jlong,
    spill_dir: JString<'call>,
) {
    env.with_env(|env| -> jni::errors::Result<()> {
        let spill_dir = (!spill_dir.is_null())
            .then(|| spill_dir.try_to_string(env))
            .transpose()?;
        STORE.get_or_init(|| {
            Store::new(Limits {
                max_memory: max_memory.try_into().unwrap_or(0),
                max_disk: max_disk.try_into().unwrap_or(0),
                max_size: max_size.try_into().unwrap_or(0),
                spill_dir: spill_dir.map(PathBuf::from),
                piece_size: PIECE_SIZE,
            })
        });
        Ok(())
    })
    .resolve::<ThrowRuntimeExAndDefault>()
}

exports!(
    fn Java_org_mariadb_jdbc_NativeBlob_nativeLiveBlobs(_: Jvm) -> Result<u64> {
        Ok((BLOBS.live() + CLOBS.live()) as u64)
    }

    fn Java_org_mariadb_jdbc_NativeBlob_nativeMemoryBytes(_: Jvm) -> Result<u64> {
        Ok(store()?.usage().memory)
    }

    fn Java_org_mariadb_jdbc_NativeBlob_nativeCachedBytes(_: Jvm) -> Result<u64> {
        Ok(store()?.usage().cached)
    }

    fn Java_org_mariadb_jdbc_NativeBlob_nativePeakBytes(_: Jvm) -> Result<u64> {
        Ok(store()?.usage().peak)
    }

    fn Java_org_mariadb_jdbc_NativeBlob_nativeDiskBytes(_: Jvm) -> Result<u64> {
        Ok(store()?.usage().disk)
    }

    fn Java_org_mariadb_jdbc_nativeblob_internal_core_memory_Storage_tidy(
        _: Jvm,
    ) -> Result<jboolean> {
        Ok(store()?.tidy(Instant::now()))
    }

    fn Java_org_mariadb_jdbc_nativeblob_internal_core_memory_Storage_held(_: Jvm) -> Result<u64> {
        Ok(store()?.held())
    }
);

/// Runs once an undeployed class loader has been collected, and with it every blob.
#[unsafe(no_mangle)]
extern "system" fn JNI_OnUnload(_: *mut JavaVM, _: *mut c_void) {
    if let Some(store) = STORE.get() {
        // There is nobody to throw to, and a panic must not reach the JVM.
        let _ = std::panic::catch_unwind(|| store.empty_cache());
    }
}

const fn number(digits: &str) -> jlong {
    match jlong::from_str_radix(digits, 10) {
        Ok(number) => number,
        Err(_) => panic!("the build gives numbers"),
    }
}
