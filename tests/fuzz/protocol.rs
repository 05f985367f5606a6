//! The fuzz target.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| nativeblob_fuzz::check(input));
