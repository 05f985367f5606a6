//! A server that understands just enough to say what it would store. It shares no code with the
//! protocol.

use std::collections::HashMap;

use super::script::{MAX_PAYLOAD, frame};

/// What it does when it is asked to prepare.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Preparing {
    Works,
    Warns,
    Fails,
}

/// The statement that the driver has prepared itself. It has an INT and a BLOB.
pub const DRIVERS: u8 = 200;

pub struct Server {
    pub limit: usize,
    pub has_backslash_escapes: bool,
    pub preparing: Preparing,
    pub stored: Vec<Vec<u8>>,
    /// The long data of each open statement's parameters.
    pub statements: HashMap<u8, Vec<Vec<u8>>>,
}

impl Server {
    /// Takes whole commands.
    pub fn answer(&mut self, bytes: &[u8]) -> Vec<u8> {
        let mut answers = Vec::new();
        for (first, command, mut sequence) in messages(bytes) {
            assert_eq!(first, 0);
            assert!(command.len() < self.limit);
            for packet in self.run(&command) {
                answers.extend(frame(&packet, sequence));
                sequence = sequence.wrapping_add(1);
            }
        }
        answers
    }

    pub fn ok(&self, rows: usize) -> Vec<u8> {
        let status = if self.has_backslash_escapes { 0 } else { 2 };
        vec![0, rows as u8, 0, 0, status, 0, 0]
    }

    fn run(&mut self, command: &[u8]) -> Vec<Vec<u8>> {
        let before = self.stored.len();
        match *command {
            [0x03, ref sql @ ..] => self.store_literals(sql),
            [0x16, ref sql @ ..] => return self.prepare(sql),
            [0x18, statement, _, _, _, parameter, _, ref data @ ..] => {
                self.statements.get_mut(&statement).unwrap()[usize::from(parameter)].extend(data);
                return Vec::new();
            }
            [0x19, statement, ..] => {
                self.statements.remove(&statement).unwrap();
                return Vec::new();
            }
            [
                0x17,
                DRIVERS,
                _,
                _,
                _,
                _,
                _,
                _,
                _,
                _,
                _,
                _,
                3,
                0,
                252,
                0,
                _,
                _,
                _,
                _,
                ref blob @ ..,
            ] if !blob.is_empty() => {
                assert!(self.store_counted(blob).is_empty());
            }
            [0x17, statement, ..] => {
                let parameters = self.statements.get_mut(&statement).unwrap();
                let skipped = usize::from(statement == DRIVERS);
                self.stored
                    .extend(parameters.iter_mut().skip(skipped).map(std::mem::take));
            }
            [0xfa, DRIVERS, _, _, _, _, _, 3, 0, 252, 0, ref rows @ ..] => {
                let mut rest = rows;
                while let [0, _, _, _, _, 0, blob @ ..] = rest {
                    rest = self.store_counted(blob);
                }
                assert!(rest.is_empty());
            }
            _ => panic!("an unknown command: {command:?}"),
        }
        vec![self.ok(self.stored.len() - before)]
    }

    fn prepare(&mut self, sql: &[u8]) -> Vec<Vec<u8>> {
        if self.preparing == Preparing::Fails {
            return vec![b"\xff\xb5\x05#42000Too many statements".to_vec()];
        }
        let count = sql.iter().filter(|&&it| it == b'?').count();
        assert!(self.statements.insert(1, vec![Vec::new(); count]).is_none());
        let warnings = u8::from(self.preparing == Preparing::Warns);
        let definition = b"\x03def\0\0\0\x01?\0\x0c\x3f\0\0\0\0\0\xfc\0\0\0\0\0".to_vec();
        let head = vec![0, 1, 0, 0, 0, 0, 0, count as u8, 0, 0, warnings, 0];
        [vec![head], vec![definition; count]].concat()
    }

    fn store_counted<'a>(&mut self, bytes: &'a [u8]) -> &'a [u8] {
        let (len, rest) = match *bytes {
            [0xfc, low, high, ref rest @ ..] => (u16::from_le_bytes([low, high]), rest),
            [len @ ..=250, ref rest @ ..] => (len.into(), rest),
            _ => panic!("no length"),
        };
        let (value, rest) = rest.split_at(len.into());
        self.stored.push(value.to_vec());
        rest
    }

    fn store_literals(&mut self, sql: &[u8]) {
        let Some(quote) = sql.iter().position(|&it| it == b'\'') else {
            return;
        };
        let (mut rest, mut value) = (&sql[quote + 1..], Vec::new());
        loop {
            rest = match rest {
                [b'\\', it, rest @ ..] if self.has_backslash_escapes => {
                    assert_eq!(*it, b'\\');
                    value.push(*it);
                    rest
                }
                [b'\'', it @ b'\'', rest @ ..] | [it @ (..=b'&' | b'('..), rest @ ..] => {
                    value.push(*it);
                    rest
                }
                _ => break,
            };
        }
        if sql[quote - 1] == b'x' {
            let byte = |it| u8::from_str_radix(str::from_utf8(it).unwrap(), 16).unwrap();
            value = value.chunks(2).map(byte).collect();
        }
        self.stored.push(value);
        self.store_literals(&rest[1..]);
    }
}

/// Each message, between the number of its first packet and that of the packet after its last.
pub fn messages(mut bytes: &[u8]) -> Vec<(u8, Vec<u8>, u8)> {
    let mut messages: Vec<(u8, Vec<u8>, u8)> = Vec::new();
    let mut continues = false;
    while let [len, 0, 0, sequence, rest @ ..] = bytes {
        if !continues {
            messages.push((*sequence, Vec::new(), *sequence));
        }
        let (_, payload, next) = messages.last_mut().unwrap();
        assert_eq!(next, sequence);
        *next = next.wrapping_add(1);
        payload.extend(&rest[..usize::from(*len)]);
        (bytes, continues) = (&rest[usize::from(*len)..], usize::from(*len) == MAX_PAYLOAD);
    }
    assert!(bytes.is_empty() && !continues);
    messages
}
