//! Turns errors and panics into Java exceptions.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::jvm::Jvm;
use crate::error::{Error, Result};

const PANICKED: Error = Error::Internal("native code panicked, as described on standard error");

/// Runs the body of an export. If it fails, an exception is pending and Java ignores the value.
#[inline(always)]
pub fn guard<T: Default>(jvm: Jvm, body: impl FnOnce() -> Result<T>) -> T {
    // Unwinding is safe: a blob that was being changed is behind a poisoned lock afterwards.
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        body().unwrap_or_else(|error| {
            throw(jvm, error);
            T::default()
        })
    }));
    outcome.unwrap_or_else(|_| {
        throw(jvm, PANICKED);
        T::default()
    })
}

#[cold]
#[inline(never)]
fn throw(jvm: Jvm, error: Error) {
    // An exception that is already pending is the real cause.
    if !jvm.is_throwing() {
        jvm.raise(error.report(&mut [0; 2048]));
    }
}
