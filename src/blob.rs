//! The JDBC rules. Arguments arrive as Java passed them, and positions start at 1.

use std::ops::Range;

use xxhash_rust::xxh3::Xxh3Default;

use crate::error::{Error, Result};
use crate::search;
use crate::source::Source;
use crate::storage::{Content, Reader, Room, Store};

/// The longest array that every JVM can allocate.
const MAX_JAVA_ARRAY: u64 = i32::MAX as u64 - 8;

/// A mutable sequence of bytes. A call that fails leaves it as it was.
#[derive(Default)]
pub struct Blob {
    content: Content,
}

impl Blob {
    /// The length in bytes.
    #[inline]
    pub fn length(&self) -> u64 {
        self.content.size()
    }

    /// The bytes, as a pattern to search another blob for.
    pub fn content(&self) -> &Content {
        &self.content
    }

    /// The offsets that `getBytes(position, count)` returns: as many as the blob has.
    #[inline]
    pub fn range_for_array(&self, position: i64, count: i32) -> Result<Range<u64>> {
        let len = self.length();
        let start = match offset_of("position", position) {
            Ok(start) if start <= len => start,
            _ => return Err(Error::Position { position, len }),
        };
        let count = non_negative("length", count.into())?.min(len - start);
        if count > MAX_JAVA_ARRAY {
            let max = MAX_JAVA_ARRAY;
            return Err(Error::TooLargeForArray { count, max });
        }
        Ok(start..start + count)
    }

    /// The offsets that one read of a stream returns: none if the blob ends before `position`.
    #[inline]
    pub fn range_for_read(&self, position: i64, count: i32) -> Result<Range<u64>> {
        let start = offset_of("position", position)?.min(self.length());
        Ok(start
            ..self
                .length()
                .min(start + non_negative("length", count.into())?))
    }

    /// Checks the arguments of `getBinaryStream(position, count)`: the blob must have them all.
    pub fn check_stream_range(&self, position: i64, count: i64) -> Result<()> {
        let len = self.length();
        if offset_of("position", position)? + non_negative("length", count)? > len {
            return Err(Error::Range {
                position,
                count,
                len,
            });
        }
        Ok(())
    }

    /// Checks that `count` bytes may be written at `position`, before there are any to write.
    pub fn check_write(&self, position: i64, count: i64, store: &Store) -> Result<()> {
        let end = offset_of("position", position)? + non_negative("length", count)?;
        check_size(end, store)
    }

    /// Passes a range from one of the methods above to `sink`, in slices with their offsets in it.
    #[inline(always)]
    pub fn read(&self, range: Range<u64>, mut sink: impl FnMut(u64, &[u8])) -> Result<()> {
        let count = (range.end - range.start) as usize;
        // Most reads lie in one piece in memory, and setting up a reader would double their cost.
        match self.content.resident(range.start).get(..count) {
            Some(bytes) => sink(0, bytes),
            None => Reader::new(&self.content).for_each(range, sink)?,
        }
        Ok(())
    }

    /// The position of the first match at or after `start`.
    pub fn position<P: Source + ?Sized>(&self, pattern: &P, start: i64) -> Result<Option<u64>> {
        let from = offset_of("start position", start)?;
        Ok(search::find(&self.content, pattern, from)?.map(|offset| offset + 1))
    }

    /// Overwrites from `position` and grows as needed. A gap before `position` reads as zeros.
    #[inline(always)]
    pub fn set_bytes<S: Source + ?Sized>(
        &mut self,
        position: i64,
        bytes: &S,
        room: Room,
    ) -> Result<()> {
        self.write(offset_of("position", position)?, bytes, room)
    }

    /// Like [`Self::set_bytes`], for a source that may fail halfway. It is read whole first.
    pub fn set_bytes_that_may_fail<S: Source + ?Sized>(
        &mut self,
        position: i64,
        bytes: &S,
        room: Room,
    ) -> Result<()> {
        let at = offset_of("position", position)?;
        check_size(at + bytes.size(), room.store)?;
        if at >= self.length() {
            let len = self.length();
            return (self.write(at, bytes, room)).inspect_err(|_| self.content.cut_at(len));
        }
        let mut staged = Content::default();
        staged.write(0, bytes, room)?;
        self.write(at, &staged, room)
    }

    /// Adds `bytes` at the end.
    #[inline(always)]
    pub fn append<S: Source + ?Sized>(&mut self, bytes: &S, room: Room) -> Result<()> {
        self.write(self.length(), bytes, room)
    }

    /// Shortens the blob. A `len` past the end changes nothing.
    pub fn truncate(&mut self, len: i64) -> Result<()> {
        self.content.truncate(non_negative("length", len)?);
        Ok(())
    }

    /// Prepares for appends up to a length of `len`. It is a hint, and takes one piece at most.
    pub fn reserve(&mut self, len: u64, store: &'static Store) {
        self.content.reserve(len, store);
    }

    /// Gives back spare capacity, for a blob that is not expected to grow further.
    pub fn compact(&mut self) {
        self.content.compact();
    }

    /// An independent copy, which shares the bytes until either is written.
    pub fn duplicate(&self) -> Result<Self> {
        let content = self.content.duplicate()?;
        Ok(Self { content })
    }

    /// Whether the two hold the same bytes, however they are stored.
    pub fn has_same_content(&self, other: &Self) -> Result<bool> {
        let len = self.length();
        if len != other.length() {
            return Ok(false);
        }
        let mut ours = Reader::probing(&self.content);
        let mut theirs = Reader::probing(&other.content);
        let mut at = 0;
        while at < len {
            let left = ours.view(at..len, 1)?;
            let right = theirs.view(at..at + left.len() as u64, 1)?;
            if !left.starts_with(right) {
                return Ok(false);
            }
            at += right.len() as u64;
        }
        Ok(true)
    }

    /// A hash of the bytes, however they are stored.
    pub fn hash(&self) -> Result<u64> {
        let mut hasher = Xxh3Default::new();
        self.read(0..self.length(), |_, bytes| hasher.update(bytes))?;
        Ok(hasher.digest())
    }

    /// How much of the budget it holds.
    pub fn memory_held(&self) -> u64 {
        self.content.memory_held()
    }

    /// How much of the spill file it holds.
    pub fn disk_held(&self) -> u64 {
        self.content.disk_held()
    }

    #[inline(always)]
    fn write<S: Source + ?Sized>(&mut self, at: u64, bytes: &S, room: Room) -> Result<()> {
        check_size(at + bytes.size(), room.store)?;
        self.content.write(at, bytes, room)
    }
}

/// The part of a Java array that `offset` and `count` select. `count` is cut to the array's end.
#[inline]
pub fn array_range(len: usize, offset: i32, count: i32) -> Result<Range<usize>> {
    let start = match usize::try_from(offset) {
        Ok(start) if start <= len => start,
        _ => return Err(Error::ArrayOffset { offset, len }),
    };
    Ok(start..len.min(start + non_negative("length", count.into())? as usize))
}

#[inline]
fn check_size(len: u64, store: &Store) -> Result<()> {
    let max = store.max_size();
    if len > max {
        Err(Error::TooLarge { len, max })
    } else {
        Ok(())
    }
}

#[inline]
fn offset_of(name: &'static str, position: i64) -> Result<u64> {
    Ok(at_least(1, name, position)? - 1)
}

#[inline]
fn non_negative(name: &'static str, value: i64) -> Result<u64> {
    at_least(0, name, value)
}

#[inline]
fn at_least(min: i64, name: &'static str, value: i64) -> Result<u64> {
    if value < min {
        Err(Error::TooSmall { name, value, min })
    } else {
        Ok(value.cast_unsigned())
    }
}
