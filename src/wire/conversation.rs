//! Matches the server's packets with the commands that they answer, and so knows which are rows.

use std::collections::{HashMap, VecDeque};

use super::Tag;
use super::capabilities::Capabilities;
use super::column::{Column, are_worth_reading};
use super::command::{Command, LAST_PREPARED};
use super::packet::{END, ERROR, Fields, NULL_OR_FILE_REQUEST, OK, append};
use crate::error::Result;

/// Enough of any packet but a greeting or a definition: a marker, two numbers and the status.
const START: usize = 1 + 9 + 9 + 2;
const MAX_COLUMNS: u64 = u16::MAX as u64;

const MORE_RESULTS: u64 = 0x08;
const CURSOR_OPEN: u64 = 0x40;
const CURSOR_SPENT: u64 = 0x80;
const NO_BACKSLASH_ESCAPES: u64 = 0x200;

/// Where a row belongs.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Place {
    /// The tag of the command that asked for it.
    pub tag: Tag,
    /// How many results of that command came before this one.
    pub result: u32,
    /// How many rows of the result came before this one.
    pub row: u64,
    pub(super) is_binary: bool,
    /// How much of the answer could have been diverted, and was left to the driver.
    pub(super) kept: u64,
}

/// What the server's next packet is.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
enum Next {
    #[default]
    Greeting,
    /// None: the client's login comes first.
    Login,
    Authentication,
    /// The start of the answer to the oldest command, or of that answer's next result.
    Answer,
    /// One of so many packets about parameters, after which so many columns are defined.
    Parameters(u64, u64),
    /// One of so many.
    Definitions(u64),
    DefinitionsEnd,
    Row,
    /// Anything: the conversation is no longer followed.
    Lost,
}

#[derive(Default)]
pub struct Conversation {
    next: Next,
    pub capabilities: Capabilities,
    /// The last that the server has reported.
    status: u64,
    /// How often that has switched backslash escapes on or off.
    pub mode_switches: u64,
    /// Commands are pipelined. The first is the one that is being answered.
    pending: VecDeque<Command>,
    is_sending_file: bool,
    place: Place,
    columns: Vec<Column>,
    is_worth_reading: bool,
    /// The columns that the server last sent for each prepared statement.
    statements: HashMap<u32, Vec<Column>>,
    last_prepared: u32,
    cursors: HashMap<u32, Place>,
    pub tagged_commands: u64,
}

impl Conversation {
    pub fn is_lost(&self) -> bool {
        self.next == Next::Lost
    }

    pub fn is_idle(&self) -> bool {
        self.next == Next::Answer && self.pending.is_empty()
    }

    /// Not while it is the client's turn within an answer, to log in or to send a file.
    pub fn is_answering(&self) -> bool {
        !self.pending.is_empty() && !self.is_sending_file && self.next != Next::Authentication
    }

    /// Whether a packet with this sequence number would begin a command, and not belong to a login
    /// or a file.
    pub fn is_command(&self, sequence: u8) -> bool {
        sequence == 0 && !self.is_sending_file && self.next != Next::Login
    }

    /// Whether a backslash in a string escapes the next character, as the session's mode now is.
    pub fn has_backslash_escapes(&self) -> bool {
        self.status & NO_BACKSLASH_ESCAPES == 0
    }

    pub fn set_kept(&mut self, kept: u64) {
        self.place.kept = kept;
    }

    pub fn expects(&self, tag: Tag) -> bool {
        self.pending.iter().any(|command| command.tag() == tag)
            || self.cursors.values().any(|place| place.tag == tag)
    }

    /// The columns of the current result. They outlast a lost conversation, as a row may.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// Notes the start of one of the client's packets.
    pub fn sent(&mut self, start: &[u8], sequence: u8, tag: Tag) -> Result<()> {
        if self.next == Next::Login {
            match self.capabilities.agreed(start) {
                Some(agreed) => (self.capabilities, self.next) = (agreed, Next::Authentication),
                None => self.give_up(),
            }
        } else if self.is_sending_file {
            self.is_sending_file = !start.is_empty();
        } else if sequence == 0 {
            match Command::parse(start, tag) {
                Some(Command::Unanswered) => {}
                Some(command) => {
                    self.pending.try_reserve(1)?;
                    self.pending.push_back(command);
                    self.tagged_commands += u64::from(command.tag() != 0);
                    self.begin_next_command();
                }
                None => self.give_up(),
            }
        }
        Ok(())
    }

    /// How much of the server's next packet must be seen, if it has `len` bytes.
    #[inline]
    pub fn wants(&self, len: usize) -> usize {
        match self.next {
            Next::Greeting | Next::Definitions(_) => len,
            _ => len.min(START),
        }
    }

    /// Where the packet belongs, if it is a row whose values may be diverted.
    pub fn divertible_row(&self, start: &[u8], is_full: bool) -> Option<Place> {
        (self.is_row(start, is_full) && self.is_worth_reading).then_some(self.place)
    }

    pub fn count_row(&mut self) {
        self.place.row += 1;
    }

    /// Notes the start of one of the server's packets.
    #[inline]
    pub fn received(&mut self, start: &[u8], len: usize, is_full: bool) -> Result<()> {
        if self.is_row(start, is_full) {
            self.count_row();
            return Ok(());
        }
        self.statements.try_reserve(1)?;
        self.cursors.try_reserve(1)?;
        match self.follow(start, len) {
            Some(next) => self.next = next,
            None => self.give_up(),
        }
        self.begin_next_command();
        Ok(())
    }

    /// A row starts with the byte of an end only if its first value fills a packet.
    #[inline]
    fn is_row(&self, start: &[u8], is_full: bool) -> bool {
        self.next == Next::Row
            && (start.first()).is_some_and(|&first| first != ERROR && (first != END || is_full))
    }

    /// What follows this packet; `None` if it makes no sense here.
    fn follow(&mut self, start: &[u8], len: usize) -> Option<Next> {
        let first = *start.first()?;
        match self.next {
            Next::Login | Next::Lost => None,
            _ if first == ERROR => {
                if self.pending.front() == Some(&Command::Prepare) {
                    self.last_prepared = LAST_PREPARED;
                }
                Some(self.end_answer())
            }
            Next::Greeting => {
                self.capabilities = Capabilities::offered(start)?;
                Some(Next::Login)
            }
            Next::Authentication if first == OK => Some(self.begin_session(start, len)),
            Next::Authentication => Some(Next::Authentication),
            Next::Answer => self.begin_answer(start, len),
            Next::Parameters(1, columns) => self.expect_definitions(columns),
            Next::Parameters(left, columns) => Some(Next::Parameters(left - 1, columns)),
            Next::Definitions(left) => {
                let whole = (start.len() == len).then_some(start)?;
                self.columns.push(Column::parse(whole)?);
                match left {
                    1 => self.remember_columns(),
                    _ => Some(Next::Definitions(left - 1)),
                }
            }
            Next::DefinitionsEnd if first != END => None,
            Next::DefinitionsEnd => match *self.pending.front()? {
                Command::OpenCursor(..) if status_of(start, len)? & CURSOR_OPEN != 0 => {
                    self.end_result(start, len)
                }
                _ => self.expect_rows(),
            },
            Next::Row => self.end_result(start, len),
        }
    }

    fn begin_answer(&mut self, start: &[u8], len: usize) -> Option<Next> {
        match *self.pending.front()? {
            Command::Query(_) | Command::Execute(..) | Command::OpenCursor(..) => {
                self.begin_result(start, len)
            }
            Command::Prepare => self.begin_prepared(start),
            Command::ChangeUser => {
                self.forget_statements();
                self.next = Next::Authentication;
                self.follow(start, len)
            }
            Command::ResetConnection => {
                self.forget_statements();
                Some(self.begin_session(start, len))
            }
            Command::ResetStatement(statement) => {
                self.cursors.remove(&self.resolve(statement));
                Some(self.end_answer())
            }
            Command::Simple => Some(self.end_answer()),
            Command::Fetch(_) | Command::Close(_) | Command::Unanswered => None,
        }
    }

    fn begin_prepared(&mut self, start: &[u8]) -> Option<Next> {
        let mut fields = Fields(start);
        fields.fixed(1).filter(|&it| it == OK.into())?;
        self.last_prepared = fields.fixed(4)? as u32;
        let columns = fields.fixed(2)?;
        let end_mark = u64::from(self.capabilities.ends_definitions());
        match fields.fixed(2)? {
            0 => self.expect_definitions(columns),
            parameters => Some(Next::Parameters(parameters + end_mark, columns)),
        }
    }

    fn begin_result(&mut self, start: &[u8], len: usize) -> Option<Next> {
        match start[0] {
            OK => self.end_result(start, len),
            // The server would take a pipelined command for the file.
            NULL_OR_FILE_REQUEST => (self.pending.len() == 1).then(|| {
                self.is_sending_file = true;
                Next::Answer
            }),
            _ => {
                let mut fields = Fields(start);
                let count = fields
                    .encoded()
                    .filter(|it| (1..=MAX_COLUMNS).contains(it))?;
                if !self.capabilities.caches_metadata() || fields.fixed(1) != Some(0) {
                    return self.expect_definitions(count);
                }
                self.recall_columns()?;
                if self.columns.len() as u64 != count {
                    self.columns.clear();
                }
                self.after_definitions()
            }
        }
    }

    fn expect_definitions(&mut self, count: u64) -> Option<Next> {
        self.columns.clear();
        self.columns.try_reserve(count as usize).ok()?;
        Some(match count {
            0 => self.end_answer(),
            left => Next::Definitions(left),
        })
    }

    fn remember_columns(&mut self) -> Option<Next> {
        if let Some(statement) = self.statement() {
            let known = self.statements.entry(statement).or_default();
            copy_columns(&self.columns, known)?;
        }
        self.after_definitions()
    }

    fn recall_columns(&mut self) -> Option<()> {
        let known = self.statements.get(&self.statement()?);
        copy_columns(known.map_or(&[], Vec::as_slice), &mut self.columns)
    }

    fn after_definitions(&mut self) -> Option<Next> {
        if self.capabilities.ends_definitions() {
            Some(Next::DefinitionsEnd)
        } else {
            self.expect_rows()
        }
    }

    fn expect_rows(&mut self) -> Option<Next> {
        match *self.pending.front()? {
            Command::Prepare => return Some(self.end_answer()),
            Command::Fetch(_) => {}
            command => {
                self.place.tag = command.tag();
                self.place.is_binary = !matches!(command, Command::Query(_));
            }
        }
        self.is_worth_reading =
            self.place.tag != 0 && are_worth_reading(&self.columns, self.place.is_binary);
        Some(Next::Row)
    }

    fn end_result(&mut self, start: &[u8], len: usize) -> Option<Next> {
        let status = status_of(start, len)?;
        self.note_status(status);
        let is_cursor_open = status & (CURSOR_OPEN | CURSOR_SPENT) == CURSOR_OPEN;
        match *self.pending.front()? {
            Command::OpenCursor(_, tag) if is_cursor_open => {
                (self.place.tag, self.place.is_binary) = (tag, true);
                self.cursors.insert(self.statement()?, self.place);
            }
            Command::Fetch(_) if is_cursor_open => {
                self.cursors.insert(self.statement()?, self.place);
            }
            Command::Execute(..) | Command::OpenCursor(..) | Command::Fetch(_) => {
                self.cursors.remove(&self.statement()?);
            }
            _ => {}
        }
        if status & MORE_RESULTS == 0 || matches!(self.pending[0], Command::Fetch(_)) {
            return Some(self.end_answer());
        }
        self.place.result = self.place.result.saturating_add(1);
        self.place.row = 0;
        Some(Next::Answer)
    }

    fn begin_session(&mut self, ok: &[u8], len: usize) -> Next {
        self.note_status(status_of(ok, len).unwrap_or(self.status));
        self.end_answer()
    }

    fn note_status(&mut self, status: u64) {
        self.mode_switches += u64::from((self.status ^ status) & NO_BACKSLASH_ESCAPES != 0);
        self.status = status;
    }

    fn end_answer(&mut self) -> Next {
        self.pending.pop_front();
        self.place = Place::default();
        Next::Answer
    }

    /// Takes up the commands at the front whose answer has no packet to begin with: a close has
    /// none at all, and a fetch has only rows.
    fn begin_next_command(&mut self) {
        while self.next == Next::Answer {
            match self.pending.front() {
                Some(&Command::Close(statement)) => {
                    let statement = self.resolve(statement);
                    self.statements.remove(&statement);
                    self.cursors.remove(&statement);
                    self.pending.pop_front();
                }
                Some(&Command::Fetch(statement)) => {
                    let cursor = self.cursors.get(&self.resolve(statement));
                    self.place = cursor.copied().unwrap_or_default();
                    match self.recall_columns().and_then(|()| self.expect_rows()) {
                        Some(next) => self.next = next,
                        None => self.give_up(),
                    }
                }
                _ => break,
            }
        }
    }

    /// The prepared statement that the current answer is about.
    fn statement(&self) -> Option<u32> {
        match *self.pending.front()? {
            Command::Prepare => Some(self.last_prepared),
            Command::Execute(statement, _)
            | Command::OpenCursor(statement, _)
            | Command::Fetch(statement) => Some(self.resolve(statement)),
            _ => None,
        }
    }

    fn resolve(&self, statement: u32) -> u32 {
        match statement {
            LAST_PREPARED => self.last_prepared,
            _ => statement,
        }
    }

    fn forget_statements(&mut self) {
        self.statements.clear();
        self.cursors.clear();
    }

    fn give_up(&mut self) {
        self.next = Next::Lost;
        self.pending.clear();
        self.forget_statements();
    }
}

/// The status in a packet that ends a result, in its old form of five bytes or its new one.
fn status_of(start: &[u8], len: usize) -> Option<u64> {
    let mut fields = Fields(start.get(1..)?);
    if len == 5 {
        fields.skip(2)?;
    } else {
        fields.encoded().and(fields.encoded())?;
    }
    fields.fixed(2)
}

fn copy_columns(from: &[Column], to: &mut Vec<Column>) -> Option<()> {
    to.clear();
    append(to, from).ok()
}
