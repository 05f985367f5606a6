//! Freed mappings, kept for the next blob: faulting fresh pages in costs more than filling them.

use std::collections::VecDeque;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use memmap2::MmapMut;

use super::lock;

/// An extension of the limit lasts for the rest of one such period, and all of the next.
const PERIOD: Duration = Duration::from_secs(5);

/// Mappings in the order in which they were freed. They still hold their last owner's bytes.
pub struct Cache(Mutex<Kept>);

struct Kept {
    mappings: VecDeque<MmapMut>,
    bytes: usize,
    limit: usize,
    /// What may be kept beyond the limit: granted in this period, and in the one before.
    extensions: [usize; 2],
    period_end: Option<Instant>,
}

impl Cache {
    pub fn new(limit: usize) -> Self {
        Self(Mutex::new(Kept {
            mappings: VecDeque::new(),
            bytes: 0,
            limit,
            extensions: [0; 2],
            period_end: None,
        }))
    }

    /// Takes the most recently freed mapping of this length: the likeliest to be in a CPU cache.
    pub fn take(&self, len: usize) -> Option<MmapMut> {
        let mut kept = lock(&self.0);
        let index = kept.mappings.iter().rposition(|it| it.len() == len)?;
        kept.bytes -= len;
        kept.mappings.remove(index)
    }

    /// Keeps `mapping`, or hands it back if there is no memory to list it in.
    pub fn put(&self, mapping: MmapMut) -> Result<(), MmapMut> {
        let mut kept = lock(&self.0);
        if kept.mappings.try_reserve(1).is_err() {
            return Err(mapping);
        }
        kept.bytes += mapping.len();
        kept.mappings.push_back(mapping);
        Ok(())
    }

    /// Takes the oldest mapping out.
    pub fn evict(&self) -> Option<MmapMut> {
        lock(&self.0).take_oldest()
    }

    /// Takes the oldest mapping out if more is kept than may be.
    pub fn evict_excess(&self) -> Option<MmapMut> {
        let mut kept = lock(&self.0);
        let allowed = (kept.extensions.into_iter()).fold(kept.limit, usize::saturating_add);
        (kept.bytes > allowed).then(|| kept.take_oldest())?
    }

    /// Raises the limit by `bytes`, until [`Self::expire`] lowers it again.
    pub fn extend(&self, bytes: usize) {
        let [current, _] = &mut lock(&self.0).extensions;
        *current = current.saturating_add(bytes);
    }

    /// Ends the extensions that are old or not needed, and returns whether any is left.
    pub fn expire(&self, now: Instant) -> bool {
        let kept = &mut *lock(&self.0);
        if kept.bytes <= kept.limit {
            (kept.extensions, kept.period_end) = ([0; 2], None);
        } else if now >= *kept.period_end.get_or_insert(now + PERIOD) {
            (kept.extensions, kept.period_end) = ([0, kept.extensions[0]], Some(now + PERIOD));
        }
        kept.extensions != [0; 2]
    }

    pub fn bytes(&self) -> usize {
        lock(&self.0).bytes
    }
}

impl Kept {
    fn take_oldest(&mut self) -> Option<MmapMut> {
        let oldest = self.mappings.pop_front()?;
        self.bytes -= oldest.len();
        Some(oldest)
    }
}
