//! One stored run of a blob's bytes, in memory or on disk.

use std::ops::Range;

use super::memory::{Buffer, Memory, capacity_for};
use super::shared::Shared;
use super::spill::{Slot, SpillFile};
use crate::error::{Error, Result};
use crate::source::{Source, Zeros, zeroed};

/// How much can go to disk in one system call.
const MIN_SCRATCH: usize = 4 << 10;
const MAX_SCRATCH: usize = 64 << 10;

const STILL_SHARED: Error = Error::Internal("a shared piece was about to be written");

/// Where new pieces are put.
#[derive(Clone, Copy)]
pub enum Medium {
    Memory {
        memory: &'static Memory,
        ceiling: u64,
    },
    Disk(&'static SpillFile),
}

/// The bytes `start..start + len` of a blob. Its home's bytes past `len` are never read, which
/// is what keeps stale and foreign bytes out of sight.
///
/// Clones share the home, which none of them can write to until it is the last.
#[derive(Clone)]
pub struct Piece {
    start: u64,
    len: usize,
    home: Home,
}

#[derive(Clone)]
enum Home {
    Memory(Buffer),
    Disk(Shared<Slot>),
}

impl Medium {
    /// The buffer that [`Piece::write`] needs here, for writes of about `len` bytes.
    pub fn scratch(self, len: u64) -> Result<Vec<u8>> {
        match self {
            Self::Memory { .. } => Ok(Vec::new()),
            Self::Disk(_) => zeroed((len as usize).clamp(MIN_SCRATCH, MAX_SCRATCH)),
        }
    }

    /// Makes a home for `wanted` bytes or, if memory is short, for just the `needed` ones.
    #[inline(always)]
    fn allocate(self, needed: usize, wanted: usize) -> Result<Home> {
        match self {
            Self::Memory { memory, ceiling } => match memory.allocate(wanted, ceiling) {
                Err(_) if needed < wanted => memory.allocate(needed, ceiling),
                result => result,
            }
            .map(Home::Memory),
            Self::Disk(file) => Shared::new(file.allocate(wanted)?).map(Home::Disk),
        }
    }
}

impl Piece {
    /// An empty piece with room for `range`, and for `wanted` bytes if they can be had.
    #[inline(always)]
    pub fn with_room(range: Range<u64>, wanted: usize, medium: Medium) -> Result<Self> {
        let needed = (range.end - range.start) as usize;
        Ok(Self {
            start: range.start,
            len: 0,
            home: medium.allocate(needed, wanted.max(needed))?,
        })
    }

    #[inline]
    pub fn start(&self) -> u64 {
        self.start
    }

    #[inline]
    pub fn end(&self) -> u64 {
        self.start + self.len as u64
    }

    /// The memory that dropping this piece would give back.
    pub fn memory_held(&self) -> u64 {
        match &self.home {
            Home::Memory(buffer) if buffer.is_sole_owner() => buffer.charge(),
            _ => 0,
        }
    }

    /// The part of the spill file that dropping this piece would give back.
    pub fn disk_held(&self) -> u64 {
        match &self.home {
            Home::Disk(slot) if slot.is_sole_owner() => slot.cost(),
            _ => 0,
        }
    }

    pub fn is_shared(&self) -> bool {
        match &self.home {
            Home::Memory(buffer) => !buffer.is_sole_owner(),
            Home::Disk(slot) => !slot.is_sole_owner(),
        }
    }

    pub fn is_on_disk(&self) -> bool {
        matches!(self.home, Home::Disk(_))
    }

    /// The bytes from offset `at` of the blob to the piece's end, if they are in memory.
    #[inline]
    pub fn resident(&self, at: u64) -> Option<&[u8]> {
        match &self.home {
            Home::Memory(buffer) => buffer[..self.len].get(at.checked_sub(self.start)? as usize..),
            Home::Disk(_) => None,
        }
    }

    /// Makes `range` part of the piece and lends it out for filling, if that takes neither an
    /// allocation nor a gap.
    #[inline(always)]
    pub fn claim(&mut self, range: Range<u64>) -> Option<&mut [u8]> {
        let from = (range.start - self.start) as usize;
        let to = (range.end - self.start) as usize;
        match &mut self.home {
            Home::Memory(buffer) if from <= self.len => {
                let target = buffer.get_mut()?.get_mut(from..to)?;
                self.len = self.len.max(to);
                Some(target)
            }
            _ => None,
        }
    }

    /// A copy in which `range`, a part of this piece's `cell`, can be written; `None` if it can be
    /// written here.
    pub fn writable_copy(
        &self,
        range: Range<u64>,
        cell: Range<u64>,
        medium: Medium,
    ) -> Result<Option<Self>> {
        // Going back to the cell's start in one move keeps backward writing linear.
        let start = if range.start < self.start {
            cell.start
        } else {
            self.start
        };
        let room = start..range.end.max(self.end());
        let capacity = match &self.home {
            Home::Memory(buffer) => buffer.len(),
            Home::Disk(slot) => slot.capacity(),
        };
        let grows = start < self.start || (room.end - start) as usize > capacity;
        if !grows && !self.is_shared() {
            return Ok(None);
        }
        // Slots come in powers of two, which is doubling enough.
        let wanted = if grows && !self.is_on_disk() {
            (2 * self.len).min((cell.end - start) as usize)
        } else {
            0
        };
        self.moved(room, wanted, medium).map(Some)
    }

    /// A copy in a new home with room for `range`, which includes this piece's own range.
    pub fn moved(&self, range: Range<u64>, wanted: usize, medium: Medium) -> Result<Self> {
        let mut copy = Self::with_room(range.clone(), wanted, medium)?;
        let scratch = &mut medium.scratch(self.end() - range.start)?;
        copy.write(range.start..self.start, &Zeros, 0, scratch)?;
        copy.write(self.start..self.end(), self, 0, scratch)?;
        copy.extend_to(self.end());
        Ok(copy)
    }

    /// Writes `source` from its offset `from` to `range` of the blob, which there is room for.
    /// What lands past the piece's end stays out of sight until [`Self::extend_to`].
    pub fn write<S>(
        &mut self,
        range: Range<u64>,
        source: &S,
        from: u64,
        scratch: &mut [u8],
    ) -> Result<()>
    where
        S: Source + ?Sized,
    {
        if range.is_empty() {
            return Ok(());
        }
        let at = (range.start - self.start) as usize;
        let len = (range.end - range.start) as usize;
        match &mut self.home {
            Home::Memory(buffer) => {
                let bytes = buffer.get_mut().ok_or(STILL_SHARED)?;
                source.copy_to(from, &mut bytes[at..at + len])
            }
            Home::Disk(slot) => {
                let slot = slot.get_mut().ok_or(STILL_SHARED)?;
                let stride = scratch.len();
                (0..len).step_by(stride).try_for_each(|done| {
                    let part = &mut scratch[..(len - done).min(stride)];
                    source.copy_to(from + done as u64, part)?;
                    slot.write(at + done, part)
                })
            }
        }
    }

    pub fn extend_to(&mut self, end: u64) {
        self.len = self.len.max((end - self.start) as usize);
    }

    /// Drops what lies past offset `end` of the blob, along with anything written out of sight.
    pub fn cut_at(&mut self, end: u64) {
        self.len = self.len.min((end - self.start) as usize);
        if let Home::Disk(slot) = &mut self.home
            && let Some(slot) = slot.get_mut()
        {
            slot.cut_at(self.len);
        }
    }

    /// Makes do with a smaller home if this one is over `slack` times too large.
    pub fn shrink(&mut self, slack: usize) {
        match &mut self.home {
            Home::Memory(buffer) if buffer.len() > capacity_for(self.len) * slack => {
                buffer.shrink_to(self.len);
            }
            Home::Memory(_) => {}
            Home::Disk(slot) => slot.get_mut().map_or((), |slot| slot.shrink(slack)),
        }
    }
}

/// Offsets count from the piece's start.
impl Source for Piece {
    fn size(&self) -> u64 {
        self.len as u64
    }

    fn copy_to(&self, at: u64, target: &mut [u8]) -> Result<()> {
        match &self.home {
            Home::Memory(buffer) => buffer[..self.len].copy_to(at, target),
            Home::Disk(slot) => slot.read(at as usize, target),
        }
    }
}
