//! Random sequences of operations against a plain `Vec<u8>`, on every kind of storage.
//!
//! Pieces are tiny and the alphabet is small, so that edges are crossed and patterns found often.
//! Each sequence works on a family of blobs that are copies of each other, and so share pieces.

mod common;

use common::{blob_of, bytes_of, position_of, room, temp_dir};
use nativeblob::blob::Blob;
use nativeblob::error::Error;
use nativeblob::storage::Room;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

#[derive(Debug, Clone)]
enum Operation {
    Write(usize, Vec<u8>),
    Append(Vec<u8>),
    Truncate(usize),
    Read(usize, u8),
    Find(usize, Vec<u8>),
    Reserve(usize),
    Compact,
    /// Replaces another member of the family with a copy of this one.
    CopyTo(usize),
    Free,
}

const FAMILY: usize = 3;

#[derive(Default)]
struct Member {
    blob: Blob,
    model: Vec<u8>,
}

fn operation() -> impl Strategy<Value = Operation> {
    let offset = || 0..400_usize;
    let bytes = |max| vec(0..3_u8, 0..max);
    prop_oneof![
        4 => (offset(), bytes(100)).prop_map(|(at, bytes)| Operation::Write(at, bytes)),
        3 => (offset(), bytes(4)).prop_map(|(at, bytes)| Operation::Write(at, bytes)),
        3 => bytes(40).prop_map(Operation::Append),
        2 => offset().prop_map(Operation::Truncate),
        2 => (offset(), any::<u8>()).prop_map(|(at, count)| Operation::Read(at, count)),
        3 => (offset(), bytes(7)).prop_map(|(at, pattern)| Operation::Find(at, pattern)),
        1 => offset().prop_map(Operation::Reserve),
        1 => Just(Operation::Compact),
        4 => (0..FAMILY).prop_map(Operation::CopyTo),
        1 => Just(Operation::Free),
    ]
}

/// Applies `operation` to both. If the blob refuses, the model must stay as it is too.
fn apply(
    operation: &Operation,
    family: &mut [Member],
    member: usize,
    room: Room,
) -> Result<(), Error> {
    let Member { blob, model } = &mut family[member];
    match operation {
        Operation::Write(at, bytes) => {
            blob.set_bytes(position_of(*at), &bytes[..], room)?;
            model.resize(model.len().max(at + bytes.len()), 0);
            model[*at..][..bytes.len()].copy_from_slice(bytes);
        }
        Operation::Append(bytes) => {
            blob.append(&bytes[..], room)?;
            model.extend(bytes);
        }
        Operation::Truncate(len) => {
            blob.truncate(position_of(*len) - 1)?;
            model.truncate(*len);
        }
        Operation::Read(at, count) => {
            let actual = blob
                .range_for_array(position_of(*at), (*count).into())
                .ok()
                .map(|range| {
                    let mut bytes = Vec::new();
                    blob.read(range, |_, part| bytes.extend(part)).unwrap();
                    bytes
                });
            let expected = model
                .get(*at..)
                .map(|rest| &rest[..rest.len().min((*count).into())]);
            assert_eq!(actual.as_deref(), expected);
        }
        Operation::Find(from, pattern) => {
            let expected = (*from..=model.len()).find(|&at| model[at..].starts_with(pattern));
            let actual = blob.position(&pattern[..], position_of(*from))?;
            assert_eq!(actual, expected.map(|at| at as u64 + 1));
        }
        Operation::Reserve(len) => blob.reserve(*len as u64, room.store),
        Operation::Compact => blob.compact(),
        Operation::CopyTo(other) => {
            let before = room.store.usage();
            let (blob, model) = (blob.duplicate().unwrap(), model.clone());
            assert_eq!(room.store.usage(), before);
            family[*other] = Member { blob, model };
        }
        Operation::Free => free(std::mem::take(&mut family[member]).blob, room),
    }
    Ok(())
}

/// What a blob says that it holds is exactly what comes back.
fn free(blob: Blob, room: Room) {
    let held = (blob.content().memory_held(), blob.content().disk_held());
    let before = room.store.usage();
    drop(blob);
    let after = room.store.usage();
    assert_eq!(
        (before.memory - after.memory, before.disk - after.disk),
        held
    );
}

/// Returns how many sequences ended on disk, and how many operations were refused.
fn check(room: Room) -> (usize, usize) {
    let reference = common::room(1 << 20, None, 1 << 12);
    let (spilled, refused) = (std::cell::Cell::new(0), std::cell::Cell::new(0));
    let config = Config {
        cases: 400,
        rng_seed: RngSeed::Fixed(20_261_221),
        failure_persistence: None,
        ..Config::default()
    };
    let run = |operations: Vec<(usize, Operation)>| {
        let mut family: [Member; FAMILY] = Default::default();
        for (member, operation) in &operations {
            match apply(operation, &mut family, *member, room) {
                Err(Error::OverBudget { .. }) => refused.set(refused.get() + 1),
                result => result.unwrap(),
            }
            for Member { blob, model } in &family {
                prop_assert_eq!(&bytes_of(blob), model);
            }
        }
        let on_disk = family.iter().any(|it| it.blob.content().is_spilled());
        spilled.set(spilled.get() + usize::from(on_disk));
        let [Member { blob, model }, others @ ..] = family;
        others.into_iter().for_each(|it| free(it.blob, room));
        prop_assert_eq!(&bytes_of(&blob), &model);
        let mut plain = blob_of(&model, reference);
        prop_assert!(blob.has_same_content(&plain)? && plain.has_same_content(&blob)?);
        prop_assert_eq!(blob.hash()?, plain.hash()?);
        if !model.is_empty() {
            plain.set_bytes(position_of(model.len() * 2 / 3), &[9][..], reference)?;
            prop_assert!(!blob.has_same_content(&plain)? && !plain.has_same_content(&blob)?);
        }
        free(blob, room);
        let usage = room.store.usage();
        prop_assert_eq!((usage.memory, usage.disk), (0, 0));
        Ok(())
    };
    TestRunner::new(config)
        .run(&vec((0..FAMILY, operation()), 0..60), run)
        .unwrap();
    (spilled.get(), refused.get())
}

#[test]
fn in_memory() {
    for piece_size in [1, 8, 64, 4096] {
        assert_eq!(check(room(1 << 20, temp_dir(), piece_size)), (0, 0));
    }
}

#[test]
fn spilled_from_the_start() {
    for piece_size in [16, 128] {
        let (spilled, refused) = check(room(0, temp_dir(), piece_size));
        assert!(spilled > 300 && refused == 0);
    }
}

#[test]
fn spilling_midway() {
    let (spilled, refused) = check(room(2000, temp_dir(), 32));
    assert!((50..350).contains(&spilled) && refused == 0);
}

#[test]
fn refused_for_the_budget_with_nothing_changed() {
    let (spilled, refused) = check(room(1500, None, 32));
    assert!(spilled == 0 && refused > 100);
}
