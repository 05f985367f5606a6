//! Rabin-Karp search: slower than `memmem`, but it needs no copy of the pattern.
//!
//! The hash is a polynomial modulo a prime, with a base drawn for each search, so no input can
//! be prepared to collide. Every hit is verified all the same.

use std::hash::{BuildHasher, RandomState};

use super::cost_to_refute;
use crate::error::Result;
use crate::source::{Source, zeroed};
use crate::storage::Content;

const PRIME: u64 = (1 << 61) - 1;
const STRIDE: usize = 32 << 10;

/// The offset of the first match at or after `from`.
pub fn find<P: Source + ?Sized>(content: &Content, pattern: &P, from: u64) -> Result<Option<u64>> {
    let len = pattern.size();
    let last_start = content.size() - len;
    if from > last_start {
        return Ok(None);
    }
    let base = 256 + RandomState::new().hash_one(len) % (PRIME - 256);
    let leaving_weight = PRIME - power(base, len);
    let wanted = hash(pattern, 0, len, base)?;
    let mut window = hash(content, from, len, base)?;
    let is_match = |window: u64, at: u64| -> Result<bool> {
        Ok(window == wanted && cost_to_refute(content, pattern, at)?.is_none())
    };

    let (mut leaving, mut entering) = (zeroed(STRIDE)?, zeroed(STRIDE)?);
    for start in (from..last_start).step_by(STRIDE) {
        let count = STRIDE.min((last_start - start) as usize);
        content.copy_to(start, &mut leaving[..count])?;
        content.copy_to(start + len, &mut entering[..count])?;
        for (at, (&old, &new)) in (start..).zip(leaving[..count].iter().zip(&entering)) {
            if is_match(window, at)? {
                return Ok(Some(at));
            }
            let change = multiply_add(leaving_weight, old.into(), new.into());
            window = multiply_add(window, base, change);
        }
    }
    Ok(is_match(window, last_start)?.then_some(last_start))
}

fn hash<S: Source + ?Sized>(source: &S, from: u64, len: u64, base: u64) -> Result<u64> {
    let mut scratch = zeroed(STRIDE)?;
    (0..len).step_by(STRIDE).try_fold(0, |hash, done| {
        let part = &mut scratch[..STRIDE.min((len - done) as usize)];
        source.copy_to(from + done, part)?;
        Ok(part
            .iter()
            .fold(hash, |hash, &byte| multiply_add(hash, base, byte.into())))
    })
}

fn power(base: u64, exponent: u64) -> u64 {
    (0..u64::BITS).rev().fold(1, |result, bit| {
        let factor = if exponent >> bit & 1 == 1 { base } else { 1 };
        multiply_add(multiply_add(result, result, 0), factor, 0)
    })
}

/// `(a * b + c) % PRIME` for values below the prime. Since 2^61 is 1, it needs no division.
fn multiply_add(a: u64, b: u64, c: u64) -> u64 {
    let exact = u128::from(a) * u128::from(b) + u128::from(c);
    let folded = (exact as u64 & PRIME) + (exact >> 61) as u64;
    if folded >= PRIME {
        folded - PRIME
    } else {
        folded
    }
}
