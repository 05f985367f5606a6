//! Every kernel that this machine has, and `memmem` in their place, against a naive search.

use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::finder::Finder;
use super::kernel::{Column, Kernel};

const MIB: usize = 1 << 20;

/// Past two turns of the widest loop, with its first and last vectors.
const LONGEST: usize = 700;

fn kernels() -> impl Iterator<Item = Option<Kernel>> {
    Kernel::available().map(Some).chain([None])
}

fn check(haystack: &[u8], pattern: &[u8]) -> Option<usize> {
    let expected = haystack.windows(pattern.len()).position(|it| it == pattern);
    for kernel in kernels() {
        let found = Finder::new(pattern, kernel).find(haystack);
        assert_eq!(found, expected, "{kernel:?}, {pattern:?}");
    }
    expected
}

fn letters(seed: u64, len: usize, alphabet: u64) -> Vec<u8> {
    (0..len)
        .map(|at| (xxh3_64_with_seed(&at.to_le_bytes(), seed) % alphabet) as u8)
        .collect()
}

/// Where the first one that follows `N - 1` zeros lies.
fn first_hit<const N: usize>(kernel: Kernel, bytes: &[u8]) -> Option<usize> {
    let columns: [Column; N] = std::array::from_fn(|offset| Column {
        wanted: u8::from(offset == N - 1),
        bytes: &bytes[offset..],
    });
    let hit = kernel.first_hit(&columns, bytes.len() - (N - 1));
    hit.map(|index| index + N - 1)
}

/// Expects the first one in `bytes`, which start with three zeros, from each number of columns.
fn check_kernels(bytes: &[u8], expected: Option<usize>) {
    for kernel in Kernel::available() {
        let found = [first_hit::<2>, first_hit::<3>, first_hit::<4>].map(|it| it(kernel, bytes));
        assert_eq!(found, [expected; 3], "{kernel:?}, {} bytes", bytes.len());
    }
}

#[test]
#[cfg(target_arch = "x86_64")]
fn a_cpu_with_avx2_has_a_kernel() {
    let has_kernel = Kernel::available().next().is_some();
    assert_eq!(has_kernel, is_x86_feature_detected!("avx2"));
}

#[test]
fn finds_the_first_hit_in_every_lane_at_every_alignment() {
    let mut buffer = [0; 64 + LONGEST];
    for alignment in 0..64 {
        let bytes = &mut buffer[alignment..][..LONGEST];
        bytes.fill(0);
        // Backwards, leaving some later hits in place.
        for at in (3..LONGEST).rev() {
            bytes[at] = 1;
            check_kernels(bytes, Some(at));
            bytes[at] = u8::from(at % 97 == 0);
        }
    }
}

#[test]
fn stops_at_the_end_for_every_length_and_alignment() {
    let mut buffer = [0; 64 + LONGEST];
    for alignment in 0..64 {
        for len in 4..LONGEST {
            let bytes = &mut buffer[alignment..];
            bytes[len - 1] = 1;
            check_kernels(&bytes[..len], Some(len - 1));
            check_kernels(&bytes[..len - 1], None);
            bytes[len - 1] = 0;
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn reads_nothing_beyond_either_end_of_a_mapping() {
    // A multiple of every page size.
    const PAGE: usize = 64 << 10;
    let mut mapping = memmap2::MmapMut::map_anon(3 * PAGE).unwrap();
    for guard in [0, 2 * PAGE] {
        let start = mapping.as_mut_ptr().wrapping_add(guard);
        // SAFETY: the pages belong to the mapping, and the test does not touch them.
        let status = unsafe { libc::mprotect(start.cast(), PAGE, libc::PROT_NONE) };
        assert_eq!(status, 0);
    }
    let page = &mapping[PAGE..2 * PAGE];
    for len in 0..LONGEST {
        for haystack in [&page[..len], &page[PAGE - len..]] {
            if len >= 3 {
                check_kernels(haystack, None);
            }
            for zeros in [1, 15, 64, 300] {
                let zeros = &page[..zeros];
                assert_eq!(check(haystack, &[zeros, b"x"].concat()), None);
                assert_eq!(check(haystack, &[b"x", zeros].concat()), None);
            }
        }
    }
}

/// Small alphabets give the false starts that change the probes, add to them and exhaust them.
#[test]
fn agrees_with_a_naive_search_however_many_starts_are_false() {
    let mut matches = 0;
    for alphabet in [2, 3, 4, 16, 255] {
        for len in [1, 2, 3, 4, 5, 8, 9, 17, 64, 65, 256, 300] {
            for seed in 0..12 {
                let haystack = letters(seed, 20_000, alphabet);
                let mut pattern = haystack[seed as usize * 1777..][..len].to_vec();
                matches += usize::from(check(&haystack, &pattern).is_some());
                pattern[seed as usize * 31 % len] ^= 1;
                check(&haystack, &pattern);
            }
        }
    }
    assert_eq!(matches, 5 * 12 * 12);
}

#[test]
fn learns_its_way_through_repetitive_data() {
    for unit in [&b"a"[..], b"ab", b"abc", b"\0\0\0\xff", b"the same line\n"] {
        let haystack = unit.repeat(MIB / unit.len());
        for len in [16, 256, 4096] {
            for odd_one in [0, len / 2, len - 1] {
                let mut pattern = haystack[..len].to_vec();
                let other = unit.iter().find(|&&it| it != pattern[odd_one]);
                pattern[odd_one] = *other.unwrap_or(&b' ');
                for kernel in Kernel::available() {
                    let mut finder = Finder::new(&pattern, Some(kernel));
                    assert_eq!(finder.find(&haystack), None);
                    assert!(!finder.has_fallen_back(), "{unit:?}, {len}, {odd_one}");
                }
            }
        }
    }
}

/// Runs of zeros that are each a little too short: no probes can tell, and each false start is long.
#[test]
fn hands_over_to_memmem_when_false_starts_pile_up() {
    let pattern = [0; 4000];
    let mut haystack = [&pattern[1..], &[1]].concat().repeat(100);
    haystack.extend(pattern);
    for kernel in Kernel::available() {
        let mut finder = Finder::new(&pattern, Some(kernel));
        assert_eq!(finder.find(&haystack), Some(400_000));
        assert!(finder.has_fallen_back());
    }
}
