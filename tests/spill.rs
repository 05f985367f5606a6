//! What the spill file really takes, beside what the counter says.

#![cfg(target_os = "linux")]

mod common;

use std::fs::{self, Metadata};
use std::os::unix::fs::MetadataExt;

use common::{MIB, blob_of, bytes_of, noise, room_within};
use nativeblob::blob::Blob;
use nativeblob::storage::{Limits, PIECE_SIZE, Room};
use tempfile::TempDir;

/// A store that keeps everything on disk, in a folder by which its unnamed file can be found.
struct Disk {
    dir: TempDir,
    room: Room,
}

impl Disk {
    fn new() -> Self {
        Self::of_size(u64::MAX)
    }

    fn of_size(max_disk: u64) -> Self {
        let dir = tempfile::tempdir().unwrap();
        let room = room_within(Limits {
            max_memory: 0,
            max_disk,
            max_size: 1 << 40,
            spill_dir: Some(dir.path().to_owned()),
            piece_size: PIECE_SIZE,
        });
        Self { dir, room }
    }

    fn blobs(&self, count: u64, len: usize) -> Vec<Blob> {
        (0..count)
            .map(|seed| blob_of(&noise(seed, len), self.room))
            .collect()
    }

    fn fill(&self, len: usize) -> Vec<Blob> {
        self.room.store.return_disk();
        let bytes = noise(1, len);
        let add = || {
            let mut blob = Blob::default();
            blob.append(&bytes[..], self.room).ok().map(|()| blob)
        };
        std::iter::from_fn(add).collect()
    }

    fn file(&self) -> Metadata {
        let dir = self.dir.path().canonicalize().unwrap();
        let descriptors = fs::read_dir("/proc/self/fd").unwrap().flatten();
        let ours = descriptors
            .map(|entry| entry.path())
            .find(|path| fs::read_link(path).is_ok_and(|target| target.starts_with(&dir)));
        fs::metadata(ours.unwrap()).unwrap()
    }

    fn counted(&self) -> u64 {
        self.room.store.return_disk();
        self.room.store.usage().disk
    }

    /// The constant is for the file system's own bookkeeping, and the last block.
    #[track_caller]
    fn assert_counter_is_true(&self) {
        let (counted, taken) = (self.counted(), self.file().blocks() * 512);
        let near = |a: u64, b: u64| a <= b + b / 10 + (64 << 10);
        assert!(
            near(counted, taken) && near(taken, counted),
            "{counted} counted, {taken} taken"
        );
    }
}

#[test]
fn pieces_of_any_size_lie_close_together() {
    for (count, len) in [
        (100_000, 100),
        (50_000, 3),
        (3000, 2049),
        (3000, 9000),
        (300, 70_000),
        (4, 3 * MIB),
    ] {
        let disk = Disk::new();
        let blobs = disk.blobs(count, len);

        assert!(disk.counted() >= count * len as u64);
        disk.assert_counter_is_true();
        // The length is what a file system without sparse files would take.
        assert!(disk.file().len() < 2 * disk.counted());
        for (seed, blob) in (0..).zip(&blobs) {
            assert!(bytes_of(blob) == noise(seed, len));
        }
    }
}

#[test]
fn blobs_that_grow_side_by_side_reuse_what_they_outgrow() {
    let disk = Disk::new();
    let mut blobs = disk.blobs(200, 0);
    for round in 0..40 {
        for (seed, blob) in (0..).zip(&mut blobs) {
            blob.append(&noise(seed, 40_000)[round * 1000..][..1000], disk.room)
                .unwrap();
        }
    }
    assert!(disk.file().len() < 2 * disk.counted());
    for (seed, blob) in (0..).zip(&blobs) {
        assert!(bytes_of(blob) == noise(seed, 40_000));
    }
}

#[test]
fn the_room_of_small_pieces_serves_large_ones() {
    let disk = Disk::new();
    let _keeps_the_file_open = disk.blobs(1, 1);
    drop(disk.blobs(8000, 1000));
    let _large = disk.blobs(3, PIECE_SIZE);
    assert_eq!(disk.file().len(), 4 * PIECE_SIZE as u64);
}

#[test]
fn the_counter_stays_true_when_survivors_pin_their_blocks() {
    let disk = Disk::new();
    let survivors: Vec<_> = disk.blobs(32_000, 100).into_iter().step_by(32).collect();
    disk.assert_counter_is_true();
    for (seed, blob) in (0..).step_by(32).zip(&survivors) {
        assert_eq!(bytes_of(blob), noise(seed, 100));
    }
}

#[test]
#[cfg(not(feature = "portable"))]
fn emptied_blocks_go_back_to_the_file_system() {
    let disk = Disk::new();
    let mut small = disk.blobs(32_000, 100);
    let mut large = disk.blobs(100, 50_000);
    small.truncate(1);
    for blob in &mut large {
        blob.truncate(10).unwrap();
    }
    disk.assert_counter_is_true();
    assert!(disk.counted() < MIB as u64 / 2);
    assert_eq!(bytes_of(&small[0]), noise(0, 100));
    assert_eq!(bytes_of(&large[99]), noise(99, 10));
}

#[test]
fn the_limit_holds_for_the_space_that_is_really_taken() {
    const LIMIT: u64 = 32 << 20;
    for small in [500, 3000, 10_000] {
        let disk = Disk::of_size(LIMIT);
        let kept: Vec<_> = disk.fill(small).into_iter().step_by(8).collect();
        let large = disk.fill(MIB);
        let taken = disk.file().blocks() * 512;
        // The margin is for the file system's own bookkeeping.
        assert!(
            taken <= LIMIT + LIMIT / 100,
            "{taken} beside {} large blobs",
            large.len()
        );
        assert!(disk.fill(small).len() > kept.len() || !large.is_empty());
    }
}
