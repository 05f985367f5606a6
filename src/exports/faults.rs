//! Exports that fail on purpose, for the Java tests of the guard. No jar contains them.

use jni::sys::jclass;

use super::guard::guard;
use super::jvm::Jvm;
use super::state::BLOBS;
use crate::handles::Handle;

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_Faults_panicWhileReading(
    jvm: Jvm,
    _: jclass,
    blob: Handle,
) {
    guard(jvm, || {
        BLOBS.read(blob, |_| panic!("injected while reading"))
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_Faults_panicWhileWriting(
    jvm: Jvm,
    _: jclass,
    blob: Handle,
) {
    guard(jvm, || {
        BLOBS.write(blob, |_| panic!("injected while writing"))
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_Faults_panicWhileThrowing(jvm: Jvm, _: jclass) {
    guard(jvm, || {
        jvm.raise(b"22000The first exception");
        panic!("injected with an exception pending")
    })
}
