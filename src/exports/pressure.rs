//! What a write does when it finds no room.

use super::jvm::Jvm;
use crate::error::{Error, Result};
use crate::storage::{Room, Store};

/// Other threads may take what a collection has freed, so one is not always enough.
const MAX_COLLECTIONS: usize = 16;

/// Runs `attempt`, and again while there is something to try: unreachable blobs go before a live
/// one moves to disk, and before it is refused.
///
/// `attempt` takes and releases its own locks, so none is held while Java waits for the collector.
#[inline(always)]
pub fn with_room<T>(
    jvm: Jvm,
    store: &'static Store,
    attempt: impl Fn(Room) -> Result<T>,
) -> Result<T> {
    let may_spill = false;
    // Passing a success on as a whole `Result` would copy it, and stall on the bytes just stored.
    match attempt(Room { store, may_spill }) {
        Ok(value) => Ok(value),
        Err(error) if error.is_shortage() => Ok(relieve(jvm, store, error, &attempt)?),
        Err(error) => Err(error),
    }
}

#[cold]
#[inline(never)]
fn relieve<T>(
    jvm: Jvm,
    store: &'static Store,
    mut shortage: Error,
    attempt: &dyn Fn(Room) -> Result<T>,
) -> Result<T> {
    let may_spill = true;
    for _ in 0..MAX_COLLECTIONS {
        let disk_is_next = store.can_spill() && matches!(shortage, Error::OverBudget { .. });
        let reclaimed = jvm.reclaim(!disk_is_next)?;
        match attempt(Room { store, may_spill }) {
            Err(error) if error.is_shortage() && (reclaimed || disk_is_next) => shortage = error,
            result => return result,
        }
    }
    Err(shortage)
}
