//! Search across edges and with long patterns, against `memmem` on a plain slice.

mod common;

use common::{MIB, blob_of, noise, position_of, room, temp_dir};
use nativeblob::storage::Room;

/// Lengths on both sides of each change of method.
const PATTERN_LENGTHS: [usize; 9] = [1, 2, 33, 256, 257, 5000, 65_536, 65_537, 200_000];

fn rooms() -> [Room; 3] {
    [
        room(64 * MIB, None, 2 * MIB),
        room(64 * MIB, None, 1024),
        room(0, temp_dir(), 4096),
    ]
}

fn check(haystack: &[u8], pattern: &[u8], from: usize, room: Room) -> Option<u64> {
    let expected =
        memchr::memmem::find(&haystack[from..], pattern).map(|at| (from + at) as u64 + 1);
    let blob = blob_of(haystack, room);
    let start = position_of(from);
    assert_eq!(blob.position(pattern, start).unwrap(), expected);
    assert_eq!(
        blob.position(blob_of(pattern, room).content(), start)
            .unwrap(),
        expected
    );
    expected
}

#[test]
fn finds_a_match_wherever_it_lies() {
    let haystack = noise(1, 500_000);
    for room in rooms() {
        for len in PATTERN_LENGTHS {
            for at in [0, 1023, 4095, 20_479, haystack.len() - len] {
                let pattern = &haystack[at..at + len];
                assert!(check(&haystack, pattern, 0, room).is_some());
                assert_eq!(check(&haystack, pattern, at, room), Some(at as u64 + 1));
                check(&haystack, pattern, at + 1, room);
            }
        }
    }
}

/// Comparing at every position would take some 10^11 steps here, and so hang the test.
#[test]
fn stays_linear_when_everything_nearly_matches() {
    for room in rooms() {
        for len in PATTERN_LENGTHS {
            for odd_one in [0, len / 2, len - 1] {
                let mut haystack = vec![b'a'; MIB];
                let mut pattern = vec![b'a'; len];
                pattern[odd_one] = b'b';
                assert_eq!(check(&haystack, &pattern, 0, room), None);

                for at in [MIB - len, 400_001] {
                    haystack[at + odd_one] = b'b';
                    assert_eq!(check(&haystack, &pattern, 0, room), Some(at as u64 + 1));
                }
            }
        }
    }
}

#[test]
fn finds_a_match_that_reaches_into_a_gap() {
    for room in rooms() {
        let mut blob = blob_of(b"start", room);
        blob.set_bytes(3_000_001, &b"end"[..], room).unwrap();
        for zeros in [1, 300, 100_000] {
            let pattern = [&vec![0; zeros][..], b"en"].concat();
            assert_eq!(
                blob.position(&pattern[..], 1).unwrap(),
                Some(3_000_001 - zeros as u64)
            );
        }
        assert_eq!(blob.position(&b"t\0"[..], 1).unwrap(), Some(5));
    }
}

#[test]
fn finds_every_part_of_a_short_blob_from_every_start() {
    let haystack: Vec<u8> = noise(2, 50).iter().map(|it| it % 3).collect();
    for room in rooms() {
        for len in [1, 2, 7, 16, 50] {
            for pattern in haystack.windows(len).step_by(3) {
                for from in 0..=haystack.len() {
                    check(&haystack, pattern, from, room);
                }
            }
        }
    }
}
