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

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Command {
    Query {
        tag: Tag,
    },
    Prepare,
    Execute {
        tag: Tag,
        statement: u32,
        wants_cursor: bool,
    },
    /// Asks for more rows of an open cursor.
    Fetch {
        statement: u32,
    },
    Close {
        statement: u32,
    },
    ResetStatement {
        statement: u32,
    },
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
            QUERY => Self::Query { tag },
            PREPARE => Self::Prepare,
            EXECUTE | BULK_EXECUTE => Self::Execute {
                tag,
                statement: statement?,
                wants_cursor: code == EXECUTE && fields.fixed(1)? & 0b111 != 0,
            },
            0x1c => Self::Fetch {
                statement: statement?,
            },
            CLOSE => Self::Close {
                statement: statement?,
            },
            0x1a => Self::ResetStatement {
                statement: statement?,
            },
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
            Self::Query { tag } | Self::Execute { tag, .. } => tag,
            _ => 0,
        }
    }
}
