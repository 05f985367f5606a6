//! MariaDB's and MySQL's protocol, in both directions, as one state machine with no I/O.
//!
//! A [`Protocol`] is shown the driver's bytes and the server's, and says what to do with the next
//! ones. Its `scanner` takes large values out of rows, and its `send` puts them into commands.

mod capabilities;
mod column;
mod command;
mod conversation;
mod packet;
mod requests;
mod row;
mod scanner;
mod send;

use self::command::QUIT;
use self::packet::{HEADER, append};
use self::scanner::Scanner;
use self::send::Sender;
use crate::error::{Error, Result};
use crate::source::Source;

pub use self::column::Format;
pub use self::conversation::Place;
pub use self::row::{HEAD, SECRET, STAND_IN};
pub use self::scanner::{Diverted, LOOK_AHEAD, MAX_PAYLOAD, Settings, Step, Tag};
pub use self::send::{Offer, TOKEN_SECRET, Upload};

const NO_OFFER: Error = Error::Internal("no uploads are on offer");

/// The state of one connection, whose uploads are of the type `V`. After an error it cannot go on.
pub struct Protocol<V> {
    scanner: Scanner,
    /// There while the driver runs a statement that has uploads.
    sender: Option<Sender<V>>,
    /// How many of the server's next bytes answer the sender, and not the driver.
    collecting: usize,
}

impl<V: Source> Protocol<V> {
    /// For a connection on which nothing has been said yet.
    pub fn new(settings: Settings) -> Self {
        Self {
            scanner: Scanner::new(settings),
            sender: None,
            collecting: 0,
        }
    }

    /// Notes the driver's bytes, which have gone to the server as they are. A command has the tag
    /// that came with its first byte.
    pub fn sent<S: Source + ?Sized>(&mut self, bytes: &S, tag: Tag) -> Result<()> {
        self.scanner.sent(bytes, tag)
    }

    /// From here to [`Self::withdraw`], the driver's bytes must go through [`Self::hold`].
    pub fn offer(&mut self, offer: Offer<V>) {
        self.sender = Some(Sender::new(offer, self.scanner.max_payload()));
    }

    /// Adds an upload to the offer. Its token has the next number.
    pub fn offer_also(&mut self, upload: Upload<V>) -> Result<()> {
        self.sender.as_mut().ok_or(NO_OFFER)?.add(upload)
    }

    /// Takes the driver's bytes. What is to go in their place comes from [`Self::for_server`].
    pub fn hold<S: Source + ?Sized>(&mut self, bytes: &S, tag: Tag) -> Result<()> {
        self.sender.as_mut().ok_or(NO_OFFER)?.hold(bytes, tag)
    }

    /// Returns up to `most` bytes to write to the server, or none if it is time to read.
    pub fn for_server(&mut self, most: usize) -> Result<&[u8]> {
        match &mut self.sender {
            Some(sender) if self.collecting == 0 => sender.next_bytes(most, &mut self.scanner),
            _ => Ok(&[]),
        }
    }

    /// Ends the offer. Returns how many tokens were replaced, or `None` if a command is unfinished.
    pub fn withdraw(&mut self) -> Option<usize> {
        let sender = self.sender.take()?;
        (!sender.is_busy() && !sender.has_part_of_a_command()).then_some(sender.replaced)
    }

    /// Looks at the server's next bytes.
    #[inline]
    pub fn scan(&mut self, input: &[u8]) -> Result<Step> {
        let Some(sender) = self.sender.as_mut().filter(|it| it.is_busy()) else {
            return self.scanner.scan(input);
        };
        if self.collecting == 0 {
            sender.advance(&mut self.scanner)?;
            if sender.has_bytes() {
                return Ok(Step::Send);
            }
            match self.scanner.scan(input)? {
                Step::Pass(count) if sender.awaits_answer() => self.collecting = count,
                step => return Ok(step),
            }
        }
        let count = self.collecting.min(input.len());
        append(&mut sender.answer, &input[..count])?;
        self.collecting -= count;
        Ok(match count {
            0 => Step::Starved,
            _ => Step::Held(count),
        })
    }

    /// Bytes that wait for the driver, and come before the server's next.
    pub fn for_driver(&self) -> &[u8] {
        self.scanner.output()
    }

    /// Drops the first `count` bytes of [`Self::for_driver`].
    pub fn delivered(&mut self, count: usize) {
        self.scanner.consume_output(count);
    }

    /// Whether values can still be diverted and sent: not under compression, nor after anything unknown.
    pub fn is_following(&self) -> bool {
        !self.scanner.conversation.is_lost()
    }

    /// Whether the driver is owed nothing.
    pub fn is_idle(&self) -> bool {
        self.scanner.is_idle() && !self.is_sending()
    }

    /// Whether the driver has sent a whole command, and has yet to get all of its answer.
    pub fn is_answering(&self) -> bool {
        self.scanner.is_answering() || self.is_sending() || !self.for_driver().is_empty()
    }

    /// How often the server has reported that backslash escapes are switched on or off.
    pub fn mode_switches(&self) -> u64 {
        self.scanner.conversation.mode_switches
    }

    /// How many commands that may have rows have been sent with a tag.
    pub fn tagged_commands(&self) -> u64 {
        self.scanner.conversation.tagged_commands
    }

    /// Whether values may still come for `tag`.
    pub fn expects(&self, tag: Tag) -> bool {
        self.scanner.conversation.expects(tag)
    }

    fn is_sending(&self) -> bool {
        self.sender.as_ref().is_some_and(Sender::is_busy)
    }
}

/// Whether `bytes` are the command that ends a connection.
pub fn is_quit<S: Source + ?Sized>(bytes: &S) -> Result<bool> {
    let mut packet = [0; HEADER + 1];
    if bytes.size() == packet.len() as u64 {
        bytes.copy_to(0, &mut packet)?;
    }
    Ok(packet[HEADER] == QUIT)
}
