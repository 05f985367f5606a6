//! What copies cost: nothing until they are written, and then one piece at a time.

mod common;

use std::thread;

use common::{MIB, blob_of, bytes_of, noise, position_of, room, temp_dir};
use nativeblob::error::Error;
use nativeblob::storage::{PIECE_SIZE, Room};

fn in_memory_and_on_disk() -> [Room; 2] {
    [
        room(64 * MIB, None, PIECE_SIZE),
        room(0, temp_dir(), PIECE_SIZE),
    ]
}

fn held(room: Room) -> usize {
    let usage = room.store.usage();
    (usage.memory + usage.disk) as usize
}

#[test]
fn a_write_copies_only_the_piece_that_it_touches() {
    for room in in_memory_and_on_disk() {
        let mut expected = noise(1, 3 * PIECE_SIZE);
        let original = blob_of(&expected, room);
        let mut copy = original.duplicate().unwrap();
        assert_eq!(held(room), 3 * PIECE_SIZE);

        copy.set_bytes(position_of(PIECE_SIZE), &b"x"[..], room)
            .unwrap();
        assert_eq!(held(room), 4 * PIECE_SIZE);
        assert!(bytes_of(&original) == expected);

        drop(original);
        expected[PIECE_SIZE] = b'x';
        assert_eq!(held(room), 3 * PIECE_SIZE);
        assert!(bytes_of(&copy) == expected);
    }
}

#[test]
fn the_last_owner_writes_in_place() {
    let room = room(PIECE_SIZE, None, PIECE_SIZE);
    let original = blob_of(&noise(2, PIECE_SIZE), room);
    let mut copy = original.duplicate().unwrap();
    let refusal = copy.set_bytes(1, &b"x"[..], room).unwrap_err();
    assert!(matches!(refusal, Error::OverBudget { .. }));

    drop(original);
    copy.set_bytes(1, &b"x"[..], room).unwrap();
    assert_eq!(bytes_of(&copy)[0], b'x');
}

#[test]
fn a_refused_write_keeps_none_of_its_private_copies() {
    let room = room(5 * PIECE_SIZE, None, PIECE_SIZE);
    let expected = noise(3, 3 * PIECE_SIZE);
    let original = blob_of(&expected, room);
    let mut copy = original.duplicate().unwrap();

    copy.set_bytes(1, &vec![0; 3 * PIECE_SIZE][..], room)
        .unwrap_err();
    assert_eq!(held(room), 3 * PIECE_SIZE);
    assert!(bytes_of(&copy) == expected && bytes_of(&original) == expected);
}

#[test]
fn a_copy_spills_alone_when_there_is_no_room_for_its_write() {
    let room = room(2 * PIECE_SIZE, temp_dir(), PIECE_SIZE);
    let original = blob_of(&noise(4, PIECE_SIZE), room);
    let mut copy = original.duplicate().unwrap();
    copy.set_bytes(1, &b"x"[..], room).unwrap();

    assert!(copy.content().is_spilled() && !original.content().is_spilled());
    assert!(bytes_of(&copy)[1..] == bytes_of(&original)[1..]);
}

#[test]
fn copies_that_spill_leave_their_shared_pieces_in_memory() {
    let room = room(8 * PIECE_SIZE, temp_dir(), PIECE_SIZE);
    let mut expected = noise(4, 6 * PIECE_SIZE);
    let original = blob_of(&expected, room);
    let mut copies: Vec<_> = (0..20).map(|_| original.duplicate().unwrap()).collect();
    for copy in &mut copies {
        copy.set_bytes(1, &b"x"[..], room).unwrap();
    }
    assert_eq!(room.store.usage().disk, 20 * PIECE_SIZE as u64);
    expected[0] = b'x';
    assert!(copies.iter().all(|copy| bytes_of(copy) == expected));
}

#[test]
fn a_spilled_copy_reports_a_shortage_once_before_it_takes_disk_of_its_own() {
    let room = room(0, temp_dir(), PIECE_SIZE);
    let first_try = Room {
        may_spill: false,
        ..room
    };
    let original = blob_of(&noise(7, 2 * PIECE_SIZE), room);
    for at in [0, PIECE_SIZE + 1, 2 * PIECE_SIZE, 5 * PIECE_SIZE].map(position_of) {
        let mut copy = original.duplicate().unwrap();
        let refusal = copy.set_bytes(at, &b"x"[..], first_try).unwrap_err();
        assert!(matches!(refusal, Error::OverBudget { .. }));
        assert_eq!(held(room), 2 * PIECE_SIZE);

        copy.set_bytes(at, &b"x"[..], room).unwrap();
        copy.set_bytes(at + 1, &b"y"[..], first_try).unwrap();
    }
}

#[test]
fn truncating_a_copy_needs_no_room_and_spares_the_original() {
    for room in [
        room(PIECE_SIZE, None, PIECE_SIZE),
        room(0, temp_dir(), PIECE_SIZE),
    ] {
        let expected = noise(5, PIECE_SIZE);
        let original = blob_of(&expected, room);
        let mut copy = original.duplicate().unwrap();
        copy.truncate(10).unwrap();
        assert_eq!(held(room), PIECE_SIZE);
        assert!(bytes_of(&original) == expected);

        drop(original);
        copy.set_bytes(101, &b""[..], room).unwrap();
        assert_eq!(bytes_of(&copy), [&expected[..10], &[0; 90]].concat());
    }
}

#[test]
fn copies_on_many_threads_never_see_each_others_writes() {
    for room in [room(MIB, None, 64), room(0, temp_dir(), 1 << 15)] {
        let expected = &noise(6, 200);
        for _ in 0..50 {
            let original = blob_of(expected, room);
            let copies = [1, 2, 3].map(|mark| (mark, original.duplicate().unwrap()));
            thread::scope(|scope| {
                for (mark, mut blob) in copies {
                    scope.spawn(move || {
                        let mut model = expected.clone();
                        for at in (0..200).step_by(9) {
                            let earlier = blob.duplicate().unwrap();
                            blob.set_bytes(position_of(at), &[mark][..], room).unwrap();
                            assert_eq!(bytes_of(&earlier), model);
                            model[at] = mark;
                            assert_eq!(bytes_of(&blob), model);
                        }
                    });
                }
                drop(original);
            });
            assert_eq!(held(room), 0);
        }
    }
}
