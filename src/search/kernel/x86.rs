//! The AVX2 and AVX-512 loops, and all the unsafe code of the search.
//!
//! The first column is read by aligned loads, and four vectors share a branch. That keeps a search
//! with two columns close to the speed at which the cache delivers them.

use std::arch::x86_64::*;
use std::array;

use super::Column;

/// A set of vector instructions. Having one proves that this CPU runs it.
#[derive(Debug, Clone, Copy)]
pub struct Kernel(Instructions);

#[derive(Debug, Clone, Copy)]
enum Instructions {
    Avx512,
    Avx2,
}

impl Kernel {
    /// The kernels that this CPU runs, fastest first.
    #[inline]
    pub fn available() -> impl Iterator<Item = Self> {
        let avx2 = is_x86_feature_detected!("avx2");
        // VBMI2 is not used. CPUs that lack it lower their clock for 512-bit instructions.
        let avx512 =
            avx2 && is_x86_feature_detected!("avx512bw") && is_x86_feature_detected!("avx512vbmi2");
        [(avx512, Instructions::Avx512), (avx2, Instructions::Avx2)]
            .into_iter()
            .filter_map(|(detected, instructions)| detected.then_some(Self(instructions)))
    }

    /// The first index below `len` at which every column has its byte.
    ///
    /// # Panics
    /// If a column is shorter than `len`.
    #[inline]
    pub fn first_hit<const N: usize>(self, columns: &[Column; N], len: usize) -> Option<usize> {
        assert!(columns.iter().all(|column| column.bytes.len() >= len));
        // SAFETY: `available` has detected the instructions, and the lengths are checked above.
        unsafe {
            match self.0 {
                Instructions::Avx512 if len >= __m512i::WIDTH => with_avx512(columns, len),
                _ if len >= __m256i::WIDTH => with_avx2(columns, len),
                _ => (0..len).find(|&at| columns.iter().all(|it| it.bytes[at] == it.wanted)),
            }
        }
    }
}

/// # Safety
/// As for [`first_hit`].
#[target_feature(enable = "avx512bw")]
unsafe fn with_avx512<const N: usize>(columns: &[Column; N], len: usize) -> Option<usize> {
    // SAFETY: the caller's promise is passed on.
    unsafe { first_hit::<__m512i, N>(columns, len) }
}

/// # Safety
/// As for [`first_hit`].
#[target_feature(enable = "avx2")]
unsafe fn with_avx2<const N: usize>(columns: &[Column; N], len: usize) -> Option<usize> {
    // SAFETY: the caller's promise is passed on.
    unsafe { first_hit::<__m256i, N>(columns, len) }
}

/// # Safety
/// The CPU must run `V`, each column must have `len` bytes, and `len` must fill a vector.
#[inline(always)]
unsafe fn first_hit<V: Vector, const N: usize>(columns: &[Column; N], len: usize) -> Option<usize> {
    let starts: [*const u8; N] = array::from_fn(|i| columns[i].bytes.as_ptr());
    let turn = 4 * V::WIDTH;
    let last = len - V::WIDTH;
    // SAFETY: no vector is loaded from beyond `last`.
    unsafe {
        let mut wanted = [V::splat(0); N];
        for i in 0..N {
            wanted[i] = V::splat(columns[i].wanted);
        }
        let mut at = 0;
        loop {
            let hits = V::compare(&starts, &wanted, at).hits();
            if hits != 0 {
                return Some(at + hits.trailing_zeros() as usize);
            }
            if at == last {
                return None;
            }
            at += V::WIDTH - (starts[0].addr() + at) % V::WIDTH;
            while at + turn <= len {
                let a = V::compare(&starts, &wanted, at);
                let b = V::compare(&starts, &wanted, at + V::WIDTH);
                let c = V::compare(&starts, &wanted, at + 2 * V::WIDTH);
                let d = V::compare(&starts, &wanted, at + 3 * V::WIDTH);
                if a.either(b).either(c.either(d)).hits() != 0 {
                    // Without branches, since which vector it is cannot be predicted.
                    let both = |low: V, high: V| {
                        u128::from(low.hits()) | u128::from(high.hits()) << V::WIDTH
                    };
                    let (early, late) = (both(a, b), both(c, d));
                    let (skipped, hits) = std::hint::select_unpredictable(
                        early != 0,
                        (0, early),
                        (2 * V::WIDTH, late),
                    );
                    return Some(at + skipped + hits.trailing_zeros() as usize);
                }
                at += turn;
            }
            at = at.min(last);
        }
    }
}

/// The methods are unsafe because the CPU must have the type's instructions.
trait Vector: Copy {
    const WIDTH: usize = size_of::<Self>();

    unsafe fn splat(byte: u8) -> Self;

    /// Marks the lanes in which all columns match. Each must have a vector's bytes at `at`.
    unsafe fn compare<const N: usize>(
        starts: &[*const u8; N],
        wanted: &[Self; N],
        at: usize,
    ) -> Self;

    /// Marks the lanes that either has marked.
    unsafe fn either(self, other: Self) -> Self;

    /// A bit for each marked lane.
    unsafe fn hits(self) -> u64;
}

/// A marked lane is all ones.
#[expect(unsafe_op_in_unsafe_fn, reason = "each method is its instructions")]
impl Vector for __m256i {
    #[inline(always)]
    unsafe fn splat(byte: u8) -> Self {
        _mm256_set1_epi8(byte.cast_signed())
    }

    #[inline(always)]
    unsafe fn compare<const N: usize>(
        starts: &[*const u8; N],
        wanted: &[Self; N],
        at: usize,
    ) -> Self {
        let mut all = Self::splat(u8::MAX);
        for i in 0..N {
            let bytes = _mm256_loadu_si256(starts[i].add(at).cast());
            all = _mm256_and_si256(all, _mm256_cmpeq_epi8(bytes, wanted[i]));
        }
        all
    }

    #[inline(always)]
    unsafe fn either(self, other: Self) -> Self {
        _mm256_or_si256(self, other)
    }

    #[inline(always)]
    unsafe fn hits(self) -> u64 {
        _mm256_movemask_epi8(self).cast_unsigned().into()
    }
}

/// A marked lane is zero, so that one three-way instruction both compares and combines.
#[expect(unsafe_op_in_unsafe_fn, reason = "each method is its instructions")]
impl Vector for __m512i {
    #[inline(always)]
    unsafe fn splat(byte: u8) -> Self {
        _mm512_set1_epi8(byte.cast_signed())
    }

    #[inline(always)]
    unsafe fn compare<const N: usize>(
        starts: &[*const u8; N],
        wanted: &[Self; N],
        at: usize,
    ) -> Self {
        let mut differences = _mm512_setzero_si512();
        for i in 0..N {
            let bytes = _mm512_loadu_si512(starts[i].add(at).cast());
            differences = _mm512_or_si512(differences, _mm512_xor_si512(bytes, wanted[i]));
        }
        differences
    }

    #[inline(always)]
    unsafe fn either(self, other: Self) -> Self {
        _mm512_min_epu8(self, other)
    }

    #[inline(always)]
    unsafe fn hits(self) -> u64 {
        _mm512_testn_epi8_mask(self, self)
    }
}
