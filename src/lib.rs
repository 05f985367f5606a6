//! The native half of `NativeBlob`, a `java.sql.Blob` whose bytes live in Rust.
//!
//! Each layer knows only those below it:
//!
//! | Module | Job |
//! |---|---|
//! | `exports` | The JNI entry points: convert, call, map the error |
//! | [`handles`] | Turns the numbers that Java holds into locked values |
//! | [`wire`] | MariaDB's protocol: takes large values out of rows, and puts them into commands |
//! | [`clob`] | Text, as two blobs |
//! | [`blob`] | The JDBC rules: positions, ranges, limits |
//! | `search` | Finds a pattern in linear time |
//! | [`storage`] | Where the bytes are: memory, spill file, budget |
//!
//! The public modules exist for this crate's tests and are no stable API.

#![deny(unsafe_code)]

pub mod blob;
pub mod clob;
pub mod error;
#[allow(unsafe_code)]
mod exports;
pub mod handles;
mod search;
pub mod source;
pub mod storage;
pub mod wire;

#[cfg(not(target_pointer_width = "64"))]
compile_error!("NativeBlob converts freely between u64 and usize, so it needs a 64-bit target");

#[cfg(not(panic = "unwind"))]
compile_error!("a panic must unwind to the JNI guard; aborting would take the JVM down");
