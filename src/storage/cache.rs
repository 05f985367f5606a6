//! Freed mappings, kept for the next blob: faulting fresh pages in costs more than filling them.

use std::collections::VecDeque;
use std::sync::Mutex;

use memmap2::MmapMut;

use super::lock;

/// Mappings in the order in which they were freed. They still hold their last owner's bytes.
#[derive(Default)]
pub struct Cache(Mutex<Shelf>);

#[derive(Default)]
struct Shelf {
    mappings: VecDeque<MmapMut>,
    bytes: usize,
}

impl Cache {
    /// Takes the most recently freed mapping of this length: the likeliest to be in a CPU cache.
    pub fn take(&self, len: usize) -> Option<MmapMut> {
        let mut shelf = lock(&self.0);
        let index = shelf.mappings.iter().rposition(|it| it.len() == len)?;
        shelf.bytes -= len;
        shelf.mappings.remove(index)
    }

    /// Keeps `mapping`, or hands it back if there is no memory to list it in.
    pub fn put(&self, mapping: MmapMut) -> Result<(), MmapMut> {
        let mut shelf = lock(&self.0);
        if shelf.mappings.try_reserve(1).is_err() {
            return Err(mapping);
        }
        shelf.bytes += mapping.len();
        shelf.mappings.push_back(mapping);
        Ok(())
    }

    /// Takes the oldest mapping out if more than `limit` bytes are kept.
    pub fn evict_above(&self, limit: usize) -> Option<MmapMut> {
        let mut shelf = lock(&self.0);
        if shelf.bytes <= limit {
            return None;
        }
        let oldest = shelf.mappings.pop_front()?;
        shelf.bytes -= oldest.len();
        Some(oldest)
    }

    pub fn bytes(&self) -> usize {
        lock(&self.0).bytes
    }
}
