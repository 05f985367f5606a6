//! What blobs cost, and what happens when memory or disk cannot be had.

mod common;

use common::{MIB, blob_of, bytes_of, noise, position_of, room, temp_dir};
use nativeblob::blob::Blob;
use nativeblob::error::{Error, Result};
use nativeblob::source::Source;
use nativeblob::storage::{PIECE_SIZE, Room};

#[test]
fn a_gap_costs_neither_memory_nor_disk() {
    for room in [room(MIB, None, PIECE_SIZE), room(0, temp_dir(), PIECE_SIZE)] {
        let mut blob = blob_of(b"x", room);
        blob.set_bytes(100 << 30, &b"y"[..], room).unwrap();
        let copy = blob.duplicate().unwrap();

        let usage = room.store.usage();
        assert_eq!(copy.length(), 100 << 30);
        assert!(usage.memory + usage.disk < 1000, "{usage:?}");
    }
}

#[test]
fn a_gap_never_shows_what_a_reused_buffer_or_slot_held() {
    for room in [
        room(64 * MIB, None, PIECE_SIZE),
        room(0, temp_dir(), PIECE_SIZE),
    ] {
        let _keeps_the_file_open = blob_of(b"x", room);
        drop(blob_of(&vec![0xFF; MIB], room));

        let mut blob = blob_of(b"a", room);
        blob.set_bytes(position_of(MIB - 1), &b"z"[..], room)
            .unwrap();

        assert_eq!(room.store.usage().cached, 0, "the buffer was not reused");
        assert!(bytes_of(&blob)[1..MIB - 1].iter().all(|&byte| byte == 0));
    }
}

#[test]
fn appending_keeps_spare_capacity_in_proportion_and_compacting_drops_it() {
    let room = room(64 * MIB, None, PIECE_SIZE);
    let mut blob = Blob::default();
    let mut capacities = Vec::new();
    while blob.length() < 5 * MIB as u64 {
        blob.append(&[7; 1000][..], room).unwrap();
        capacities.push(room.store.usage().memory);
        assert!(room.store.usage().memory <= 3 * blob.length());
    }
    capacities.dedup();
    assert!(capacities.len() < 20, "{capacities:?}");

    blob.compact();
    assert!(room.store.usage().memory <= blob.length() + MIB as u64 / 4);
}

#[test]
fn writing_backwards_moves_each_piece_once() {
    let room = room(64 * MIB, None, PIECE_SIZE);
    let expected = noise(2, 3 * MIB);
    let mut blob = Blob::default();
    for (index, part) in expected.chunks(16).enumerate().rev() {
        blob.set_bytes(position_of(index * 16), part, room).unwrap();
    }
    assert!(bytes_of(&blob) == expected);
}

#[test]
fn truncating_gives_back_memory_and_disk() {
    for room in [
        room(64 * MIB, None, PIECE_SIZE),
        room(0, temp_dir(), PIECE_SIZE),
    ] {
        let mut blob = blob_of(&noise(3, 20 * MIB), room);
        blob.truncate(10).unwrap();

        let usage = room.store.usage();
        assert!(usage.memory + usage.disk < 1000, "{usage:?}");
        assert!(usage.cached <= 8 * MIB as u64);
        assert_eq!(bytes_of(&blob), noise(3, 10));
    }
}

#[test]
fn truncating_gives_back_memory_when_the_budget_is_spent() {
    let room = room(4 * MIB, None, PIECE_SIZE);
    let mut blobs = [
        blob_of(&noise(5, 2 * MIB), room),
        blob_of(&noise(6, 2 * MIB), room),
    ];
    blobs[0].truncate(10).unwrap();

    let usage = room.store.usage();
    assert!(usage.memory < 2 * MIB as u64 + 1000, "{usage:?}");
    assert_eq!(
        (bytes_of(&blobs[0]), usage.peak),
        (noise(5, 10), 4 * MIB as u64)
    );
    drop(blobs);
    assert_eq!(room.store.usage().memory, 0);
}

#[test]
fn reserving_takes_the_room_at_once_but_one_piece_at_most() {
    let room = room(64 * MIB, None, PIECE_SIZE);
    let expected = noise(7, MIB);
    let mut blob = blob_of(&expected[..64], room);
    blob.reserve(MIB as u64, room.store);
    let reserved = room.store.usage();
    for part in expected[64..].chunks(1000) {
        blob.append(part, room).unwrap();
    }
    assert_eq!(reserved.memory, MIB as u64);
    assert_eq!(room.store.usage(), reserved);

    blob.reserve(u64::MAX, room.store);
    assert_eq!(room.store.usage().memory, PIECE_SIZE as u64);
    assert!(bytes_of(&blob) == expected);
}

#[test]
fn reserving_more_than_there_is_changes_nothing() {
    for room in [room(MIB, None, PIECE_SIZE), room(0, temp_dir(), PIECE_SIZE)] {
        let mut blob = blob_of(b"head", room);
        let before = room.store.usage();
        blob.reserve(2 * MIB as u64, room.store);
        assert_eq!(room.store.usage(), before);
        assert_eq!(bytes_of(&blob), b"head");
    }
}

#[test]
fn large_blobs_leave_room_for_small_ones() {
    let room = room(8 * MIB, temp_dir(), PIECE_SIZE);
    let many =
        |count, len| -> Vec<_> { (0..count).map(|_| blob_of(&vec![1; len], room)).collect() };
    let large = many(100, MIB / 8);
    let small = many(1000, 1000);

    assert!(large.iter().any(|blob| blob.content().is_spilled()));
    assert!(!small.iter().any(|blob| blob.content().is_spilled()));
    assert!(room.store.usage().peak <= 8 * MIB as u64);
}

#[test]
fn a_blob_stays_in_memory_until_its_writer_allows_spilling() {
    let room = Room {
        may_spill: false,
        ..room(MIB, temp_dir(), PIECE_SIZE)
    };
    let mut blob = blob_of(b"kept", room);
    let refusal = blob.append(&vec![1; MIB][..], room).unwrap_err();

    assert!(matches!(refusal, Error::OverBudget { .. }));
    assert_eq!(
        (bytes_of(&blob), room.store.usage().disk),
        (b"kept".to_vec(), 0)
    );
}

#[test]
fn a_missing_spill_folder_is_named_and_may_appear_later() {
    let parent = tempfile::tempdir().unwrap();
    let dir = parent.path().join("später");
    let room = room(1000, Some(dir.clone()), PIECE_SIZE);
    let mut blob = blob_of(b"kept", room);

    let refusal = blob.set_bytes(2, &[1; 2000][..], room).unwrap_err();
    assert_eq!(refusal.sql_state(), "58030");
    assert!(
        refusal.to_string().contains("später")
            && refusal.to_string().contains("nativeblob.spillDir")
    );
    assert_eq!(bytes_of(&blob), b"kept");

    std::fs::create_dir(&dir).unwrap();
    blob.set_bytes(2, &[1; 2000][..], room).unwrap();
    assert!(blob.content().is_spilled());
    assert_eq!(std::fs::read_dir(&dir).unwrap().count(), 0);
}

#[test]
fn a_write_that_fails_in_its_new_bytes_leaves_the_old_ones() {
    struct FailsAfter(u64);
    impl Source for FailsAfter {
        fn size(&self) -> u64 {
            1000
        }
        fn copy_to(&self, at: u64, target: &mut [u8]) -> Result<()> {
            target.fill(0xFF);
            if at > self.0 {
                Err(Error::Internal("test"))
            } else {
                Ok(())
            }
        }
    }

    for room in [room(MIB, None, 64), room(0, temp_dir(), 64)] {
        let mut blob = blob_of(&noise(4, 100), room);
        let disk = room.store.usage().disk;
        blob.set_bytes(11, &FailsAfter(500), room).unwrap_err();
        assert_eq!(
            (bytes_of(&blob), room.store.usage().disk),
            (noise(4, 100), disk)
        );

        blob.set_bytes(1001, &b""[..], room).unwrap();
        assert_eq!(bytes_of(&blob)[100..], [0; 900]);
    }
}

/// Gives ones up to an offset, and fails there.
struct FailsAt(u64);

impl nativeblob::source::Source for FailsAt {
    fn size(&self) -> u64 {
        200
    }

    fn copy_to(&self, at: u64, target: &mut [u8]) -> nativeblob::error::Result<()> {
        target.fill(1);
        match at + target.len() as u64 > self.0 {
            true => Err(Error::JavaException),
            false => Ok(()),
        }
    }
}

#[test]
fn a_source_that_fails_changes_nothing() {
    for (budget, piece_size) in [(MIB, 64), (MIB, 1024), (0, 64)] {
        for (position, fails_at) in [(1, 0), (50, 150), (101, 0), (101, 199), (140, 100)] {
            let room = room(budget, temp_dir(), piece_size);
            let mut blob = blob_of(&noise(1, 400), room);
            blob.truncate(100).unwrap();
            let failed = blob.set_bytes_that_may_fail(position, &FailsAt(fails_at), room);
            assert!(matches!(failed, Err(Error::JavaException)));
            assert_eq!(bytes_of(&blob), noise(1, 100));
            blob.set_bytes(400, &[0][..], room).unwrap();
            assert_eq!(bytes_of(&blob)[100..], [0; 300]);
        }
    }
}
