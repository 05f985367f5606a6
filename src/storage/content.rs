//! The bytes of one blob.

use std::mem;
use std::ops::Range;

use super::piece::{Medium, Piece};
use super::{Room, Store};
use crate::error::{Error, Result};
use crate::source::{Source, Zeros};

/// A truncated piece moves once its buffer is this many times too large. Growth doubles, so
/// appending and truncating in turn never moves it back and forth.
const TRUNCATE_SLACK: usize = 4;

/// A sparse sequence of bytes: what no piece covers reads as zeros and costs nothing.
///
/// The pieces are in order, not empty, within `len`, and each within a cell of its own. Any of
/// them may be shared with copies. Spilling leaves those in memory, where they take room only once.
#[derive(Default)]
pub struct Content {
    len: u64,
    pieces: Vec<Piece>,
}

impl Content {
    /// Overwrites and grows. On failure the content is as it was.
    #[inline(always)]
    pub fn write<S: Source + ?Sized>(&mut self, at: u64, source: &S, room: Room) -> Result<()> {
        let range = at..at + source.size();
        match self.claim(range.clone(), room.store) {
            Some(target) => source.copy_to(0, target)?,
            None => self.write_with_new_room(range.clone(), source, room)?,
        }
        self.len = self.len.max(range.end);
        Ok(())
    }

    /// Shortens the content to `len` bytes and gives back the space. Never lengthens it.
    pub fn truncate(&mut self, len: u64) {
        if len < self.len {
            self.cut_at(len);
        }
    }

    /// Makes `len` the length, and drops what a write that failed has left past it.
    pub fn cut_at(&mut self, len: u64) {
        self.len = len;
        let kept = self.pieces.partition_point(|piece| piece.start() < len);
        self.pieces.truncate(kept);
        match self.pieces.last_mut() {
            Some(last) => {
                last.cut_at(len);
                last.shrink(TRUNCATE_SLACK);
            }
            None => self.pieces = Vec::new(),
        }
    }

    /// Has the last piece grow at once as far as a length of `len` needs, which saves the copies
    /// that doubling takes. If there is no memory for that, the writes will find out.
    pub fn reserve(&mut self, len: u64, store: &'static Store) {
        if let Some(last) = self.pieces.last_mut().filter(|it| !it.is_on_disk()) {
            let cell = store.cell(last.start());
            let room = last.start()..len.clamp(last.end(), cell.end);
            let memory = store.memory_for(len.max(self.len));
            if let Ok(Some(larger)) = last.writable_copy(room, cell, memory) {
                *last = larger;
            }
        }
    }

    /// Gives back the spare capacity that appending has left.
    pub fn compact(&mut self) {
        if let Some(last) = self.pieces.last_mut().filter(|it| !it.is_shared()) {
            last.shrink(1);
        }
    }

    /// An independent copy. It shares the pieces, and so takes no room until it is written.
    pub fn duplicate(&self) -> Result<Self> {
        let mut pieces = Vec::new();
        pieces.try_reserve_exact(self.pieces.len())?;
        pieces.extend_from_slice(&self.pieces);
        Ok(Self {
            len: self.len,
            pieces,
        })
    }

    /// The bytes that lie in memory in one run from offset `at`; possibly none.
    #[inline(always)]
    pub fn resident(&self, at: u64) -> &[u8] {
        self.pieces
            .get(self.first_ending_after(at))
            .and_then(|piece| piece.resident(at))
            .unwrap_or_default()
    }

    /// How much of the budget dropping the content would give back: none for shared pieces.
    pub fn memory_held(&self) -> u64 {
        self.pieces.iter().map(Piece::memory_held).sum()
    }

    /// How much of the spill file dropping the content would give back: none for shared pieces.
    pub fn disk_held(&self) -> u64 {
        self.pieces.iter().map(Piece::disk_held).sum()
    }

    /// Whether the content has moved to disk, and so puts its new pieces there.
    pub fn is_spilled(&self) -> bool {
        self.pieces.iter().rev().any(Piece::is_on_disk)
    }

    #[inline]
    fn first_ending_after(&self, offset: u64) -> usize {
        self.pieces.partition_point(|piece| piece.end() <= offset)
    }

    /// The common case of a write: it fits into memory that one piece already has.
    #[inline(always)]
    fn claim(&mut self, range: Range<u64>, store: &Store) -> Option<&mut [u8]> {
        let after = match &self.pieces[..] {
            // A search among one piece would still have each load wait for the one before.
            [only] if only.start() <= range.start => 1,
            pieces => pieces.partition_point(|it| it.start() <= range.start),
        };
        let piece = self.pieces.get_mut(after.checked_sub(1)?)?;
        (range.end <= store.cell(piece.start()).end).then(|| piece.claim(range))?
    }

    #[inline(never)]
    fn write_with_new_room<S>(&mut self, range: Range<u64>, source: &S, room: Room) -> Result<()>
    where
        S: Source + ?Sized,
    {
        let Room { store, may_spill } = room;
        let memory = store.memory_for(self.len.max(range.end));
        if self.pieces.is_empty() && self.write_first(memory, range.clone(), source, store)? {
            return Ok(());
        }
        let Some(disk) = store.spill.as_ref().map(Medium::Disk) else {
            return self.write_to(memory, range, source, store);
        };
        if !self.is_spilled() {
            match self.write_to(memory, range.clone(), source, store) {
                Err(Error::OverBudget { .. }) if may_spill => self.move_to(disk)?,
                result => return result,
            }
        } else if !may_spill && self.parts_from_copies(&range, store) {
            // A copy of a spilled blob never spills itself, and would fill the disk unnoticed.
            return Err(store.memory.shortage(source.size()));
        }
        self.write_to(disk, range, source, store)
    }

    /// Whether a write to `range` meets a shared piece or, if it meets no piece, lies beside one.
    fn parts_from_copies(&self, range: &Range<u64>, store: &Store) -> bool {
        let end = store.cell(range.end.saturating_sub(1)).end;
        let after = self.pieces.partition_point(|it| it.start() < end).max(1);
        let first = self.first_ending_after(store.cell(range.start).start);
        let met = &self.pieces[first.min(after - 1)..after];
        !range.is_empty() && met.iter().any(Piece::is_shared)
    }

    /// The common case of a new blob: one piece, which there is memory for. Returns whether it was.
    #[inline(always)]
    fn write_first<S>(
        &mut self,
        memory: Medium,
        range: Range<u64>,
        source: &S,
        store: &Store,
    ) -> Result<bool>
    where
        S: Source + ?Sized,
    {
        if !range.is_empty()
            && range.end <= store.cell(range.start).end
            && let Ok(mut piece) = Piece::with_room(range.clone(), 0, memory)
            && let Some(target) = piece.claim(range)
        {
            source.copy_to(0, target)?;
            self.insert(0, piece)?;
            return Ok(true);
        }
        Ok(false)
    }

    fn write_to<S>(
        &mut self,
        to: Medium,
        range: Range<u64>,
        source: &S,
        store: &Store,
    ) -> Result<()>
    where
        S: Source + ?Sized,
    {
        if range.is_empty() {
            return Ok(());
        }
        let first = self.first_ending_after(store.cell(range.start).start);
        let mut unshared = Vec::new();
        let result = self
            .make_room(first, range.clone(), to, store, &mut unshared)
            .and_then(|()| fill(&mut self.pieces[first..], range, source, to, store));
        if result.is_err() {
            for (index, shared) in unshared {
                self.pieces[index] = shared;
            }
            self.pieces.retain(|piece| piece.size() > 0);
            for piece in &mut self.pieces {
                piece.cut_at(piece.end());
            }
        }
        if matches!(result, Err(Error::OutOfMemory)) {
            // What this write had taken is now cached, and the JVM may need it to go on.
            store.empty_cache();
        }
        result
    }

    /// Gives each cell of `range` a piece with room, from index `first` on. New pieces are empty.
    /// Shared pieces that give way to a copy go to `unshared`, so that a refusal can put them back.
    fn make_room(
        &mut self,
        first: usize,
        range: Range<u64>,
        to: Medium,
        store: &Store,
        unshared: &mut Vec<(usize, Piece)>,
    ) -> Result<()> {
        for (index, part) in (first..).zip(split_by_cell(range.clone(), store)) {
            let cell = store.cell(part.start);
            match self.pieces.get_mut(index) {
                Some(piece) if piece.start() < cell.end => {
                    let Some(copy) = piece.writable_copy(part, cell, to)? else {
                        continue;
                    };
                    if piece.is_shared() {
                        unshared.try_reserve(1)?;
                        unshared.push((index, mem::replace(piece, copy)));
                    } else {
                        *piece = copy;
                    }
                }
                _ => {
                    // A write that carries on from the piece before carries on its doubling too.
                    let wanted = match self.pieces[..index].last() {
                        Some(before) if before.end() >= range.start => 2 * before.size(),
                        _ => 0,
                    };
                    let wanted = wanted.min(store.piece_size) as usize;
                    self.insert(index, Piece::with_room(part, wanted, to)?)?;
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn insert(&mut self, index: usize, piece: Piece) -> Result<()> {
        if self.pieces.is_empty() {
            // Most blobs never have a second piece, and `Vec` would start with room for four.
            self.pieces.try_reserve_exact(1)?;
        }
        self.pieces.try_reserve(1)?;
        self.pieces.insert(index, piece);
        Ok(())
    }

    /// Moves every piece that is not shared, or none.
    fn move_to(&mut self, medium: Medium) -> Result<()> {
        let mut moved = Vec::new();
        moved.try_reserve_exact(self.pieces.len())?;
        for piece in &self.pieces {
            moved.push(match piece.is_shared() {
                true => piece.clone(),
                false => piece.moved(piece.start()..piece.end(), 0, medium)?,
            });
        }
        self.pieces = moved;
        Ok(())
    }
}

impl Source for Content {
    #[inline]
    fn size(&self) -> u64 {
        self.len
    }

    fn copy_to(&self, at: u64, target: &mut [u8]) -> Result<()> {
        let end = at + target.len() as u64;
        let index = |offset: u64| (offset - at) as usize;
        let mut done = at;
        let pieces = &self.pieces[self.first_ending_after(at)..];
        for piece in pieces.iter().take_while(|piece| piece.start() < end) {
            let (from, to) = (piece.start().max(at), piece.end().min(end));
            target[index(done)..index(from)].fill(0);
            piece.copy_to(from - piece.start(), &mut target[index(from)..index(to)])?;
            done = to;
        }
        target[index(done)..].fill(0);
        Ok(())
    }
}

/// Writes `source` to `range`, for which `pieces` starts with one piece per cell.
///
/// New bytes can meet a full disk, so they go first, out of sight. Only then are old bytes
/// overwritten, in space that they already have, and the new ones shown.
fn fill<S>(
    pieces: &mut [Piece],
    range: Range<u64>,
    source: &S,
    medium: Medium,
    store: &Store,
) -> Result<()>
where
    S: Source + ?Sized,
{
    let scratch = &mut medium.scratch(source.size())?;
    let parts = || split_by_cell(range.clone(), store);
    for (piece, part) in pieces.iter_mut().zip(parts()) {
        let new_from = part.start.max(piece.end());
        piece.write(piece.end()..part.start, &Zeros, 0, scratch)?;
        piece.write(new_from..part.end, source, new_from - range.start, scratch)?;
    }
    for (piece, part) in pieces.iter_mut().zip(parts()) {
        let old_to = part.end.min(piece.end());
        piece.write(
            part.start..old_to,
            source,
            part.start - range.start,
            scratch,
        )?;
    }
    for (piece, part) in pieces.iter_mut().zip(parts()) {
        piece.extend_to(part.end);
    }
    Ok(())
}

fn split_by_cell(mut range: Range<u64>, store: &Store) -> impl Iterator<Item = Range<u64>> {
    std::iter::from_fn(move || {
        let part = range.start..range.end.min(store.cell(range.start).end);
        range.start = part.end;
        (!part.is_empty()).then_some(part)
    })
}
