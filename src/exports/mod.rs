//! The jar's native methods. Each converts, calls and returns.
//!
//! `no_mangle` is sound on all of them because their names are ours alone, and their parameters
//! mirror the `native` declarations in Java.

mod blob;
mod chars;
mod clob;
#[cfg(feature = "fault-injection")]
mod faults;
mod guard;
mod jvm;
mod pressure;
mod setup;
mod state;
mod wire;

/// The Java value. Being passed here keeps it reachable, so its `Cleaner` cannot fire mid-call.
type This = jni::sys::jobject;
