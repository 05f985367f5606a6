//! What a write does when it finds no room: it returns to Java, which may make some and try again.

use jni::sys::{jint, jlong};

use super::state::store;
use crate::error::{Error, Result};
use crate::storage::Room;

/// Which try of a write this is. `RetryForSpace` in Java has the same numbers.
pub type Attempt = jint;

/// Keeps off the disk, so that forgotten blobs go before a live one moves there.
const FIRST: Attempt = 0;
/// Fails with the reason, where earlier ones answer with one of the numbers below.
const LAST: Attempt = 16;

const WOULD_SPILL: jlong = -1;
const WOULD_BE_REFUSED: jlong = -2;

/// Returns the result of `write`, which is not negative, or else what stands in its way.
#[inline(always)]
pub fn with_room(attempt: Attempt, write: impl Fn(Room) -> Result<u64>) -> Result<jlong> {
    let room = Room {
        store: store()?,
        may_spill: attempt != FIRST,
    };
    match write(room) {
        Ok(value) => Ok(value.cast_signed()),
        Err(error) => answer(error, attempt, room, &write),
    }
}

#[cold]
#[inline(never)]
fn answer(
    mut error: Error,
    attempt: Attempt,
    room: Room,
    write: &dyn Fn(Room) -> Result<u64>,
) -> Result<jlong> {
    if matches!(error, Error::Spill { .. } | Error::OverDiskLimit { .. })
        && room.store.return_disk()
    {
        match write(room) {
            Ok(value) => return Ok(value.cast_signed()),
            Err(again) => error = again,
        }
        room.store.return_disk();
    }
    match error {
        _ if attempt == LAST || !error.is_shortage() => Err(error),
        Error::OverBudget { .. } if room.store.can_spill() => Ok(WOULD_SPILL),
        _ => Ok(WOULD_BE_REFUSED),
    }
}
