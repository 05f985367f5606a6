//! Derives the fingerprint by which a jar refuses a library whose exports differ from its own.
//! `java/core/build.gradle` derives the jar's in the same way.

use std::path::Path;
use std::{fs, io};

fn main() -> io::Result<()> {
    let fingerprint = fingerprint(Path::new("src/exports"))?;
    println!("cargo::rerun-if-changed=src/exports");
    println!("cargo::rustc-env=EXPORTS_FINGERPRINT={fingerprint}");
    Ok(())
}

/// Neither the order of the files nor their line endings count.
fn fingerprint(path: &Path) -> io::Result<i64> {
    if path.is_dir() {
        return fs::read_dir(path)?.try_fold(0_i64, |sum, entry| {
            Ok(sum.wrapping_add(fingerprint(&entry?.path())?))
        });
    }
    if path.extension().is_none_or(|it| it != "rs") {
        return Ok(0);
    }
    let visible = fs::read(path)?
        .into_iter()
        .filter(|it| (33..128).contains(it));
    Ok(visible.fold(0, |hash, next| {
        hash.wrapping_mul(31).wrapping_add(next.into())
    }))
}
