//! What the Rust test files share.

#![allow(dead_code, reason = "each test file uses its own part")]

use std::path::PathBuf;

use nativeblob::blob::Blob;
use nativeblob::source::Source;
use nativeblob::storage::{Limits, Room, Store};

pub const MIB: usize = 1 << 20;

/// A store of its own, so that tests running side by side do not disturb each other's counters.
pub fn room(max_memory: usize, spill_dir: Option<PathBuf>, piece_size: usize) -> Room {
    room_within(Limits {
        max_memory: max_memory as u64,
        max_disk: u64::MAX,
        max_size: 1 << 40,
        spill_dir,
        piece_size,
    })
}

pub fn room_within(limits: Limits) -> Room {
    Room {
        store: Box::leak(Box::new(Store::new(limits))),
        may_spill: true,
    }
}

pub fn temp_dir() -> Option<PathBuf> {
    Some(std::env::temp_dir())
}

pub fn blob_of(bytes: &[u8], room: Room) -> Blob {
    let mut blob = Blob::default();
    blob.append(bytes, room).unwrap();
    blob
}

/// The whole content, by both ways of reading it.
pub fn bytes_of(blob: &Blob) -> Vec<u8> {
    let mut lent = Vec::new();
    blob.read(0..blob.length(), |at, bytes| {
        assert_eq!(at, lent.len() as u64);
        lent.extend_from_slice(bytes);
    })
    .unwrap();
    let mut copied = vec![0xEE; lent.len()];
    blob.content().copy_to(0, &mut copied).unwrap();
    assert!(lent == copied);
    lent
}

/// Bytes that do not repeat, the same for the same seed.
pub fn noise(seed: u64, len: usize) -> Vec<u8> {
    let mut state = seed;
    let next = || {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        (state >> 56) as u8
    };
    std::iter::repeat_with(next).take(len).collect()
}

pub fn position_of(offset: usize) -> i64 {
    i64::try_from(offset).unwrap() + 1
}
