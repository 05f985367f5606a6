//! Exports that fail on purpose, for the Java tests of the guard. No jar contains them.

use super::guard::guard;
use super::jvm::Jvm;
use super::state::BLOBS;
use crate::handles::Handle;

exports!(
    fn Java_org_mariadb_jdbc_Faults_panicWhileReading(_: Jvm, blob: Handle) -> Result<()> {
        BLOBS.read(blob, |_| panic!("injected while reading"))
    }

    fn Java_org_mariadb_jdbc_Faults_panicWhileWriting(_: Jvm, blob: Handle) -> Result<()> {
        BLOBS.write(blob, |_| panic!("injected while writing"))
    }

    fn Java_org_mariadb_jdbc_Faults_panicWhileThrowing(jvm: Jvm) -> Result<()> {
        jvm.raise(b"22000The first exception");
        panic!("injected with an exception pending")
    }
);
