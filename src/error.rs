//! Every way in which a call can fail. Messages give numbers and remedies, never content.

use std::collections::TryReserveError;
use std::io::{self, ErrorKind, Write};
use std::path::Path;

/// The result of any call that can be refused.
pub type Result<T> = std::result::Result<T, Error>;

/// A refused call. Its `Display` text is the message of the Java exception.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "each variant is explained by its message")]
pub enum Error {
    #[error("The blob has been freed")]
    Freed,

    #[error("The {0} must not be null")]
    Null(&'static str),

    #[error("The {name} is {value}, but must be {min} or more")]
    TooSmall {
        name: &'static str,
        value: i64,
        min: i64,
    },

    #[error("Position {position} is outside 1..{}, in a blob of {len} bytes", len + 1)]
    Position { position: i64, len: u64 },

    #[error(
        "{count} bytes from position {position} do not fit in a blob of {len} bytes: \
         position + length must be at most {}", len + 1
    )]
    Range { position: i64, count: i64, len: u64 },

    #[error("Offset {offset} is outside 0..{len}, in an array of {len} bytes")]
    ArrayOffset { offset: i32, len: usize },

    #[error(
        "{count} bytes do not fit in a Java array, which holds at most {max}. \
         Use getBinaryStream, or ask for a smaller range"
    )]
    TooLargeForArray { count: u64, max: u64 },

    #[error(
        "The blob would have {len} bytes, but nativeblob.maxSize allows {max}. \
         Raise that setting to hold larger values"
    )]
    TooLarge { len: u64, max: u64 },

    #[error(
        "No room for {wanted} more bytes: blobs hold {used} of the {budget} that \
         nativeblob.maxMemory allows, and nativeblob.spillDir is none. \
         Call free() on blobs that are done with, raise the budget, or name a spill folder"
    )]
    OverBudget { wanted: u64, used: u64, budget: u64 },

    #[error(
        "The system refused to allocate native memory. Call free() on blobs that are done with, \
         or lower nativeblob.maxMemory so that blobs spill to disk sooner"
    )]
    OutOfMemory,

    #[error(
        "Cannot {action} the spill file in {}: {cause}. Check that nativeblob.spillDir names a \
         writable folder with free space, or raise nativeblob.maxMemory", dir.display()
    )]
    Spill {
        action: &'static str,
        dir: &'static Path,
        cause: io::Error,
    },

    #[error(
        "No room for {wanted} more bytes on disk: blobs hold {used} of the {max} that \
         nativeblob.maxDisk allows. Call free() on blobs that are done with, read a large result \
         with a fetch size, or raise that setting"
    )]
    OverDiskLimit { wanted: u64, used: u64, max: u64 },

    #[error("Too many blobs are alive at once. Call free() on blobs that are done with")]
    TooManyBlobs,

    #[error("The clob has been freed")]
    ClobFreed,

    #[error("Position {position} is outside 1..{}, in a clob of {len} characters", len + 1)]
    ClobPosition { position: i64, len: u64 },

    #[error(
        "{count} characters from position {position} do not fit in a clob of {len} characters: \
         position + length must be at most {}", len + 1
    )]
    ClobRange { position: i64, count: i64, len: u64 },

    #[error("Offset {offset} is outside 0..{len}, in a string of {len} characters")]
    StringOffset { offset: i32, len: usize },

    #[error(
        "{count} characters do not fit in a Java string, which holds at most {max} of them. \
         Use getCharacterStream, or ask for a smaller range"
    )]
    TooLargeForString { count: u64, max: u64 },

    #[error(
        "The clob would have {len} characters, but nativeblob.maxSize allows {max}. \
         Raise that setting to hold larger values"
    )]
    ClobTooLarge { len: u64, max: u64 },

    #[error(
        "The statement has {size} bytes, but the server's max_allowed_packet is {limit}. \
         Raise that setting on the server, to 1G at most, and connect again"
    )]
    OverPacketLimit { size: u64, limit: u64 },

    #[error(
        "A large parameter could not be sent, because {0} was not understood. \
         Please report the driver and the server, and set nativeblob.send=driver"
    )]
    Unsendable(&'static str),

    #[error("Internal error in NativeBlob: {0}. Please report it")]
    Internal(&'static str),

    #[error("A Java exception is already on its way")]
    JavaException,
}

impl Error {
    /// The SQLState and then the message, cut to fit. It allocates nothing, because the error may
    /// be that memory has run out.
    pub fn report<'a>(&self, buffer: &'a mut [u8]) -> &'a [u8] {
        let mut unwritten = &mut buffer[..];
        let _ = write!(unwritten, "{}{self}", self.sql_state());
        let spare = unwritten.len();
        &buffer[..buffer.len() - spare]
    }

    /// The SQLState. Never class 08, on which pools throw the connection away.
    pub fn sql_state(&self) -> &'static str {
        match self {
            Self::Freed | Self::ClobFreed => "0F001",
            Self::Null(_) => "22004",
            Self::TooSmall { .. }
            | Self::Position { .. }
            | Self::Range { .. }
            | Self::ArrayOffset { .. }
            | Self::ClobPosition { .. }
            | Self::ClobRange { .. }
            | Self::StringOffset { .. } => "22011",
            Self::TooLargeForArray { .. }
            | Self::TooLarge { .. }
            | Self::TooManyBlobs
            | Self::OverPacketLimit { .. }
            | Self::TooLargeForString { .. }
            | Self::ClobTooLarge { .. } => "54000",
            Self::OverBudget { .. } | Self::OutOfMemory => "53200",
            Self::OverDiskLimit { .. } => "53100",
            Self::Spill { cause, .. } if is_disk_full(cause) => "53100",
            Self::Spill { .. } => "58030",
            Self::Internal(_) | Self::Unsendable(_) | Self::JavaException => "XX000",
        }
    }

    /// The same refusal in a clob's words. A clob follows the blob's rules, which speak of bytes.
    #[cold]
    pub fn for_clob(self) -> Self {
        match self {
            Self::Freed => Self::ClobFreed,
            Self::Position { position, len } => Self::ClobPosition { position, len },
            Self::Range {
                position,
                count,
                len,
            } => Self::ClobRange {
                position,
                count,
                len,
            },
            Self::TooLargeForArray { count, max } => Self::TooLargeForString { count, max },
            Self::TooLarge { len, max } => Self::ClobTooLarge { len, max },
            other => other,
        }
    }

    /// Whether the call might succeed once other blobs have been freed.
    pub fn is_shortage(&self) -> bool {
        matches!(
            self,
            Self::OverBudget { .. }
                | Self::OutOfMemory
                | Self::Spill { .. }
                | Self::OverDiskLimit { .. }
                | Self::TooManyBlobs
        )
    }
}

impl From<TryReserveError> for Error {
    fn from(_: TryReserveError) -> Self {
        Self::OutOfMemory
    }
}

fn is_disk_full(cause: &io::Error) -> bool {
    matches!(
        cause.kind(),
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge
    )
}
