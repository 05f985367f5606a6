//! The uploads of one execution, and where their tokens stand in a command.

use std::ops::Range;

use memchr::memmem;

use crate::error::{Error, Result};
use crate::source::Source;
use crate::wire::packet::push;

/// The length of [`Offer::secret`].
pub const TOKEN_SECRET: usize = 32;
const DIGITS: usize = 8;

/// The length of a token: the secret, and then the upload's number in decimal.
pub const TOKEN: usize = TOKEN_SECRET + DIGITS;

pub const STRAY_TOKEN: Error = Error::Unsendable("its place in the driver's command");

/// The values whose tokens the driver has been given.
pub struct Offer<V> {
    /// Begins each token. It has letters and digits whose hexadecimal form has only digits.
    pub secret: [u8; TOKEN_SECRET],
    /// By their numbers.
    pub uploads: Vec<Upload<V>>,
    /// The server's `max_allowed_packet`.
    pub limit: u64,
    /// From how many bytes of uploads a query is worth the wait for preparing it. With `None`, a
    /// prepared statement would not mean the same to this server.
    pub prepare_from: Option<u64>,
    /// How many parameters each row of a bulk has, which the command does not say.
    pub parameters: usize,
}

/// One large parameter.
pub struct Upload<V> {
    /// Text is in the connection's character set.
    pub bytes: V,
    /// Whether the server is to take it for text.
    pub is_text: bool,
}

/// One token in a command.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Token {
    pub place: Range<usize>,
    pub upload: usize,
    pub is_hex: bool,
}

impl<V: Source> Offer<V> {
    /// How many bytes an upload has.
    pub(super) fn size_of(&self, upload: usize) -> u64 {
        self.uploads[upload].bytes.size()
    }

    /// Finds the secret wherever it stands, in order, and fails unless each is a whole token.
    pub fn tokens_in(&self, command: &[u8]) -> Result<Vec<Token>> {
        let hex = self.secret.map(|it| [b'0' + (it >> 4), b'0' + (it & 15)]);
        let mut tokens = Vec::new();
        for (secret, is_hex) in [(&self.secret[..], false), (hex.as_flattened(), true)] {
            for start in memmem::find_iter(command, secret) {
                let place = start..start + (TOKEN << usize::from(is_hex));
                let upload = (command.get(start + secret.len()..place.end))
                    .and_then(|digits| number(digits, is_hex))
                    .filter(|&it| it < self.uploads.len());
                let upload = upload.ok_or(STRAY_TOKEN)?;
                let token = Token {
                    place,
                    upload,
                    is_hex,
                };
                push(&mut tokens, token)?;
            }
        }
        tokens.sort_unstable_by_key(|it| it.place.start);
        Ok(tokens)
    }
}

/// In hexadecimal, a digit is itself after a 3.
fn number(digits: &[u8], is_hex: bool) -> Option<usize> {
    digits
        .chunks(1 + usize::from(is_hex))
        .try_fold(0, |number, digit| match *digit {
            [digit @ b'0'..=b'9'] | [b'3', digit @ b'0'..=b'9'] => {
                Some(10 * number + usize::from(digit - b'0'))
            }
            _ => None,
        })
}
