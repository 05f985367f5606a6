//! Text against a plain `Vec<u16>` on every kind of storage, and what text costs.
//!
//! Pieces are tiny, and the units of the alphabet share their low and high bytes, so that edges
//! are crossed and half matches met often.

mod common;

use std::cell::Cell;

use common::{MIB, noise, position_of, room, temp_dir};
use nativeblob::clob::{Clob, Units};
use nativeblob::error::{Error, Result};
use nativeblob::storage::{PIECE_SIZE, Room};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};

const LATIN1: [u16; 3] = [0, 0x61, 0xD8];
const ANY: [u16; 7] = [0, 0x61, 0xD8, 0x6100, 0x6161, 0xD861, 0xDCD8];
const EURO: u16 = 0x20AC;

/// Places are thousandths of the length, so that most calls are valid and some are not.
#[derive(Debug, Clone)]
enum Operation {
    Write(usize, Vec<u16>),
    Append(Vec<u16>),
    Truncate(usize),
    Read(usize, usize),
    Find(usize, Vec<u16>),
    FindOwnPart(usize, usize),
    Compact,
    /// Goes on with the copy or the original, and holds the other to what it was.
    Duplicate(bool),
}

fn operation() -> impl Strategy<Value = Operation> {
    let place = || 0..1100_usize;
    let text = |max| prop_oneof![vec(select(&LATIN1), 0..max), vec(select(&ANY), 0..max)];
    prop_oneof![
        4 => (place(), text(150)).prop_map(|(at, text)| Operation::Write(at, text)),
        3 => (place(), text(3)).prop_map(|(at, text)| Operation::Write(at, text)),
        3 => text(80).prop_map(Operation::Append),
        1 => place().prop_map(Operation::Truncate),
        2 => (place(), 0..200_usize).prop_map(|(at, count)| Operation::Read(at, count)),
        3 => (place(), text(4)).prop_map(|(at, text)| Operation::Find(at, text)),
        1 => (place(), 0..20_usize).prop_map(|(at, count)| Operation::FindOwnPart(at, count)),
        1 => Just(Operation::Compact),
        1 => any::<bool>().prop_map(Operation::Duplicate),
    ]
}

#[derive(Default)]
struct Modelled {
    clob: Clob,
    model: Vec<u16>,
}

impl Modelled {
    /// Applies `operation` to both. If the clob refuses, the model must stay as it is too.
    fn apply(&mut self, operation: &Operation, other: &mut Self, room: Room) -> Result<()> {
        let len = self.model.len();
        let offset = |place: &usize| len * place / 1000;
        let part = |at: usize, count: usize| at.min(len)..(at + count).min(len);
        match operation {
            Operation::Write(at, text) if offset(at) > len => {
                let refusal = self
                    .clob
                    .set_string(position_of(offset(at)), &text[..], room);
                assert!(matches!(refusal, Err(Error::Position { .. })));
            }
            Operation::Write(at, text) => self.write(offset(at), text, room)?,
            Operation::Append(text) => self.write(len, text, room)?,
            Operation::Truncate(at) => {
                self.clob.truncate(position_of(offset(at)) - 1)?;
                self.model.truncate(offset(at));
            }
            Operation::Read(at, count) => {
                let expected = &self.model[part(offset(at), *count)];
                let (at, mut actual) = (offset(at).min(len) as u64, vec![7; expected.len()]);
                self.clob.copy_to(at, &mut actual)?;
                assert_eq!(actual, expected);
                let is_latin1 = self.clob.is_latin1(at..at + expected.len() as u64)?;
                assert_eq!(is_latin1, expected.iter().all(|&unit| unit <= 0xFF));
            }
            Operation::Find(from, pattern) => self.find(pattern, offset(from), room),
            Operation::FindOwnPart(at, count) => {
                self.find(&self.model[part(offset(at), *count)], 0, room);
            }
            Operation::Compact => self.clob.compact(),
            Operation::Duplicate(go_on_with_copy) => {
                other.clob = self.clob.duplicate()?;
                other.model.clone_from(&self.model);
                if *go_on_with_copy {
                    std::mem::swap(self, other);
                }
            }
        }
        Ok(())
    }

    fn of(text: &[u16], room: Room) -> Self {
        let mut both = Self::default();
        both.write(0, text, room).unwrap();
        both
    }

    fn write(&mut self, at: usize, text: &[u16], room: Room) -> Result<()> {
        self.clob.set_string(position_of(at), text, room)?;
        let replaced = at..self.model.len().min(at + text.len());
        self.model.splice(replaced, text.iter().copied());
        Ok(())
    }

    fn find(&self, pattern: &[u16], from: usize, room: Room) {
        let expected = (from..=self.model.len()).find(|&at| self.model[at..].starts_with(pattern));
        let actual = self.clob.position(pattern, position_of(from), room);
        assert_eq!(actual.unwrap(), expected.map(|at| at as u64 + 1));
    }

    fn agrees(&self) -> bool {
        let mut units = vec![7; self.clob.length() as usize];
        self.clob.copy_to(0, &mut units).unwrap();
        units == self.model
    }
}

/// Returns how many sequences ended on disk, and how many operations were refused.
fn check(room: Room) -> (usize, usize) {
    let reference = common::room(MIB, None, 1 << 12);
    let (spilled, refused) = (Cell::new(0), Cell::new(0));
    let config = Config {
        cases: 400,
        rng_seed: RngSeed::Fixed(12),
        failure_persistence: None,
        ..Config::default()
    };
    let run = |operations: Vec<Operation>| {
        let (mut text, mut other) = (Modelled::default(), Modelled::default());
        for operation in &operations {
            match text.apply(operation, &mut other, room) {
                Err(Error::OverBudget { .. }) => refused.set(refused.get() + 1),
                result => result.unwrap(),
            }
            prop_assert!(text.agrees() && other.agrees());
        }
        let mut plain = Modelled::of(&text.model, reference);
        prop_assert!(text.clob.has_same_content(&plain.clob)?);
        prop_assert_eq!(text.clob.hash()?, plain.clob.hash()?);
        if let Some(last) = text.model.last() {
            plain.write(text.model.len() - 1, &[last ^ 0x100], reference)?;
            prop_assert!(!text.clob.has_same_content(&plain.clob)?);
            prop_assert!(!plain.clob.has_same_content(&text.clob)?);
        }
        spilled.set(spilled.get() + usize::from(room.store.usage().disk > 0));
        drop((text, other));
        let usage = room.store.usage();
        prop_assert_eq!((usage.memory, usage.disk), (0, 0));
        Ok(())
    };
    TestRunner::new(config)
        .run(&vec(operation(), 0..40), run)
        .unwrap();
    (spilled.get(), refused.get())
}

#[test]
fn in_memory() {
    for piece_size in [1, 8, 64, 4096] {
        assert_eq!(check(room(16 * MIB, temp_dir(), piece_size)), (0, 0));
    }
}

#[test]
fn spilled_from_the_start() {
    for piece_size in [16, 128] {
        let (spilled, refused) = check(room(0, temp_dir(), piece_size));
        assert!(spilled > 350 && refused == 0, "{spilled} {refused}");
    }
}

#[test]
fn spilling_midway() {
    let (spilled, refused) = check(room(4000, temp_dir(), 32));
    assert!((40..360).contains(&spilled) && refused == 0, "{spilled}");
}

#[test]
fn refused_for_the_budget_with_nothing_changed() {
    for budget in [700, 1500, 3000] {
        let (spilled, refused) = check(room(budget, None, 32));
        assert!(spilled == 0 && refused > 100, "{refused}");
    }
}

#[test]
fn latin1_takes_a_byte_each_and_a_wide_character_little_more() {
    let room = room(64 * MIB, None, PIECE_SIZE);
    let mut text = Modelled::of(&vec![0xE9; 8 * MIB], room);
    text.write(MIB, &vec![0x61; MIB], room).unwrap();
    assert!(room.store.usage().memory < 8 * MIB as u64 + 4096);

    for at in [0, 3 * MIB, 8 * MIB - 1] {
        text.write(at, &[EURO], room).unwrap();
    }
    assert!(room.store.usage().memory < 8 * MIB as u64 + 8192);
    assert_eq!(text.clob.memory_held(), room.store.usage().memory);
    assert!(text.agrees());
}

#[test]
fn long_writes_cross_strides_views_and_pieces() {
    for room in [room(64 * MIB, None, 1 << 16), room(0, temp_dir(), 1 << 16)] {
        let mut text = Modelled::default();
        for seed in 0..12 {
            let mut part: Vec<u16> = noise(seed, 150_001).into_iter().map(u16::from).collect();
            let wide = [0..0, 4095..4097, 70_000..150_001, 0..150_001][seed as usize % 4].clone();
            part[wide].iter_mut().for_each(|unit| *unit *= 251);
            let at = text.model.len() * [3, 1, 2][seed as usize % 3] / 3;
            text.write(at, &part, room).unwrap();
            assert!(text.agrees(), "seed {seed}");
        }
    }
}

/// Counts what is read of a pattern, which a search reads anew at each false start.
struct Watched<'a>(&'a [u16], Cell<usize>);

impl Units for Watched<'_> {
    fn count(&self) -> u64 {
        self.0.count()
    }

    fn copy_to(&self, at: u64, target: &mut [u16]) -> Result<()> {
        self.1.update(|read| read + target.len());
        self.0.copy_to(at, target)
    }
}

#[test]
fn a_search_is_linear_where_each_plane_matches_and_never_both() {
    // The pattern's low bytes fit at each even offset, and its high bytes at each odd one.
    let (filler, wanted) = ([0x0161, 0x0262], [0x0261, 0x0162]);
    for room in [room(64 * MIB, None, 1 << 16), room(0, temp_dir(), 1 << 16)] {
        for pairs in [1, 200, 9000, 40_000] {
            let pattern = wanted.repeat(pairs);
            let mut text = Modelled::of(&filler.repeat(150_000), room);
            let watched = Watched(&pattern, Cell::new(0));
            assert_eq!(text.clob.position(&watched, 1, room).unwrap(), None);
            assert!(watched.1.get() < 100 * pattern.len() + 4 * text.model.len());

            for at in [text.model.len() - pattern.len(), 100_001] {
                text.write(at, &pattern, room).unwrap();
                text.find(&pattern, 0, room);
            }
        }
    }
}

#[test]
fn a_match_is_found_on_each_side_of_a_window_edge() {
    let room = room(MIB, None, 1 << 12);
    let (filler, pattern) = ([0x0161, 0x0262].repeat(2200), [0x0261, 0x0162, 0x0261]);
    for at in (0..80).chain(4080..4200) {
        let mut text = Modelled::of(&filler, room);
        text.write(at, &pattern, room).unwrap();
        text.find(&pattern, 0, room);
    }
}
