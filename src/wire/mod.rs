//! MariaDB's and MySQL's protocol.

mod capabilities;
mod column;
mod command;
mod conversation;
mod packet;
mod requests;
mod row;
mod scanner;

pub use self::column::Format;
pub use self::row::{HEAD, SECRET, STAND_IN};
pub use self::scanner::{Diverted, LOOK_AHEAD, MAX_PAYLOAD, Scanner, Settings, Step, Tag};
