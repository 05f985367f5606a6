//! What is kept of freed memory, and for how long.

mod common;

use std::time::{Duration, Instant};

use common::{MIB, blob_of, room};
use nativeblob::storage::{PIECE_SIZE, Room};

const BUDGET: usize = 64 * MIB;
const USUAL: u64 = BUDGET as u64 / 8;

/// Frees a blob as the collector does.
fn collect(len: usize, room: Room) {
    let blob = blob_of(&vec![1; len], room);
    room.store.extend_cache(blob.content().memory_held());
}

#[test]
fn the_cache_gives_way_to_a_blob_of_another_size() {
    let room = room(8 * MIB, None, PIECE_SIZE);
    drop(blob_of(&vec![1; MIB], room));
    assert_eq!(room.store.usage().cached, MIB as u64);

    let _whole_budget = blob_of(&vec![1; 8 * MIB], room);
    let usage = room.store.usage();
    assert_eq!((usage.cached, usage.peak), (0, 8 * MIB as u64));
}

#[test]
fn what_the_collector_frees_serves_the_next_blobs() {
    let room = room(BUDGET, None, PIECE_SIZE);
    collect(40 * MIB, room);
    assert_eq!(room.store.usage().cached, 40 * MIB as u64);

    let _next = blob_of(&vec![2; 40 * MIB], room);
    let usage = room.store.usage();
    assert_eq!((usage.cached, usage.peak), (0, 40 * MIB as u64));
}

#[test]
fn a_full_cache_gives_up_only_what_is_needed() {
    let room = room(BUDGET, None, PIECE_SIZE);
    collect(BUDGET, room);

    let _of_another_size = blob_of(&vec![2; MIB], room);
    assert_eq!(room.store.usage().cached, (BUDGET - PIECE_SIZE) as u64);
}

#[test]
fn each_extension_lasts_five_to_ten_seconds() {
    let room = room(BUDGET, None, PIECE_SIZE);
    let start = Instant::now();
    let at = |seconds| {
        let is_extended = room.store.tidy(start + Duration::from_secs(seconds));
        (is_extended, room.store.usage().cached)
    };
    let later = blob_of(&vec![1; 10 * MIB], room);
    collect(40 * MIB, room);
    assert_eq!([at(0), at(5), at(9)], [(true, 40 * MIB as u64); 3]);

    room.store.extend_cache(later.content().memory_held());
    drop(later);
    assert_eq!(at(10), (true, USUAL + 10 * MIB as u64));
    assert_eq!(at(15), (false, USUAL));
}

#[test]
fn an_extension_that_is_not_needed_ends_at_once() {
    let room = room(BUDGET, None, PIECE_SIZE);
    room.store.extend_cache(u64::MAX);
    assert!(!room.store.tidy(Instant::now()));

    drop(blob_of(&vec![1; 40 * MIB], room));
    assert_eq!(room.store.usage().cached, USUAL);
}
