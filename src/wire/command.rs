//! The client's commands, by the kind of answer that they get.

use super::Tag;
use super::packet::Fields;

pub const QUIT: u8 = 0x01;
pub const QUERY: u8 = 0x03;
pub const PREPARE: u8 = 0x16;
pub const EXECUTE: u8 = 0x17;
pub const LONG_DATA: u8 = 0x18;
pub const CLOSE: u8 = 0x19;
/// MariaDB's command that executes a statement for many rows of parameters.
pub const BULK_EXECUTE: u8 = 0xfa;

/// The statement that a pipelining client names before it has learnt the number.
pub const LAST_PREPARED: u32 = u32::MAX;

/// The number that the server has given a prepared statement.
type Statement = u32;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Command {
    Query(Tag),
    Prepare,
    Execute(Statement, Tag),
    /// An execution that asks for a cursor, which the server need not grant.
    OpenCursor(Statement, Tag),
    /// Asks for more rows of an open cursor.
    Fetch(Statement),
    Close(Statement),
    ResetStatement(Statement),
    ResetConnection,
    ChangeUser,
    /// Is answered with one packet.
    Simple,
    Unanswered,
}

impl Command {
    /// Reads the start of a command's packet. `None` for one that is unknown.
    pub fn parse(start: &[u8], tag: Tag) -> Option<Self> {
        let mut fields = Fields(start);
        let code = fields.fixed(1)? as u8;
        let statement = fields.fixed(4).map(|number| number as u32);
        Some(match code {
            QUERY => Self::Query(tag),
            PREPARE => Self::Prepare,
            EXECUTE if fields.fixed(1)? & 0b111 != 0 => Self::OpenCursor(statement?, tag),
            EXECUTE | BULK_EXECUTE => Self::Execute(statement?, tag),
            0x1c => Self::Fetch(statement?),
            CLOSE => Self::Close(statement?),
            0x1a => Self::ResetStatement(statement?),
            0x1f => Self::ResetConnection,
            0x11 => Self::ChangeUser,
            // INIT_DB, REFRESH, SHUTDOWN, STATISTICS, PROCESS_KILL, DEBUG, PING, SET_OPTION
            0x02 | 0x07..=0x09 | 0x0c..=0x0e | 0x1b => Self::Simple,
            QUIT | LONG_DATA => Self::Unanswered,
            _ => return None,
        })
    }

    pub fn tag(self) -> Tag {
        match self {
            Self::Query(tag) | Self::Execute(_, tag) | Self::OpenCursor(_, tag) => tag,
            _ => 0,
        }
    }
}
