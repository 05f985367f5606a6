//! The count of native memory in use, against its cap.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::error::{Error, Result};

/// Memory is reserved here before it is allocated, so the cap holds under any race.
pub struct Budget {
    limit: u64,
    used: AtomicU64,
    peak: AtomicU64,
}

impl Budget {
    pub fn new(limit: u64) -> Self {
        Self {
            limit,
            used: AtomicU64::new(0),
            peak: AtomicU64::new(0),
        }
    }

    /// Counts `wanted` more bytes, unless that takes the total past `ceiling`.
    pub fn reserve(&self, wanted: u64, ceiling: u64) -> Result<()> {
        let within = |used: u64| used.checked_add(wanted).filter(|&total| total <= ceiling);
        match self.used.fetch_update(Relaxed, Relaxed, within) {
            Ok(before) => {
                if before + wanted > self.peak() {
                    self.peak.fetch_max(before + wanted, Relaxed);
                }
                Ok(())
            }
            Err(used) => Err(self.shortage(wanted, used)),
        }
    }

    pub fn shortage(&self, wanted: u64, used: u64) -> Error {
        Error::OverBudget {
            wanted,
            used,
            budget: self.limit,
        }
    }

    /// Counts `bytes` even past the cap, for a caller that is about to release at least as many.
    pub fn overdraw(&self, bytes: u64) {
        self.used.fetch_add(bytes, Relaxed);
    }

    pub fn release(&self, bytes: u64) {
        self.used.fetch_sub(bytes, Relaxed);
    }

    pub fn limit(&self) -> u64 {
        self.limit
    }

    pub fn used(&self) -> u64 {
        self.used.load(Relaxed).min(self.limit)
    }

    pub fn peak(&self) -> u64 {
        self.peak.load(Relaxed)
    }
}
