//! Generated commands with tokens, as the drivers write them, sent through the protocol to a server.

use std::collections::HashMap;

use nativeblob::wire::{Offer, TOKEN_SECRET, Upload};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::reader::{Bytes, Reader, Turn, log_in};
use super::script::{MAX_PAYLOAD, frame};
use super::server::{DRIVERS, Preparing, Server, messages};

const SECRET: [u8; TOKEN_SECRET] = [b'q'; TOKEN_SECRET];
const MOST_VALUES: usize = 12;
const STATEMENT: [u8; 4] = [DRIVERS, 0, 0, 0];
const TYPES: [u8; 4] = [3, 0, 252, 0];

/// How a driver writes a parameter.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Form {
    Text,
    Binary,
    Hex,
    /// In SQL that may not be prepared.
    InFunction,
    LongData,
    InExecution,
    Bulk,
}

/// The commands of one call, which the driver sends before it reads any answer.
#[derive(Debug, Clone)]
pub struct Execution {
    commands: Vec<(Form, Vec<Vec<u8>>)>,
    limit: usize,
    prepare_from: Option<u64>,
    preparing: Preparing,
    has_backslash_escapes: bool,
}

pub fn executions() -> impl Strategy<Value = Execution> {
    use Form::*;
    let len = prop_oneof![0..3_usize, 130..155_usize, 248..254_usize, 0..500_usize];
    let value = len.prop_flat_map(|len| vec(select(b"a'\\\0\xff?".to_vec()), len));
    let forms = select(vec![
        Text,
        Binary,
        Hex,
        InFunction,
        LongData,
        InExecution,
        Bulk,
    ]);
    let commands = vec((forms, vec(value, 1..=3)), 1..=MOST_VALUES / 3);
    (
        commands,
        select(vec![600, 1000, 1 << 20]),
        select(vec![None, Some(0), Some(300), Some(u64::MAX)]),
        select(vec![
            Preparing::Works,
            Preparing::Works,
            Preparing::Warns,
            Preparing::Fails,
        ]),
        any::<bool>(),
    )
        .prop_map(
            |(mut commands, limit, prepare_from, preparing, has_backslash_escapes)| {
                for (form, values) in &mut commands {
                    values.truncate(if matches!(form, LongData | InExecution) {
                        1
                    } else {
                        3
                    });
                }
                Execution {
                    commands,
                    limit,
                    prepare_from,
                    preparing,
                    has_backslash_escapes,
                }
            },
        )
}

impl Execution {
    /// Checks what the server stores and the driver gets, and returns the turns after the login.
    pub fn run(&self, cuts: &[usize]) -> Vec<Turn> {
        let mut server = Server {
            limit: self.limit,
            has_backslash_escapes: self.has_backslash_escapes,
            preparing: self.preparing,
            stored: Vec::new(),
            statements: HashMap::from([(DRIVERS, vec![Vec::new(); 2])]),
        };
        let mut reader = Reader::play(&log_in(), cuts, 0).unwrap();
        let set_mode = [
            (Some(0), frame(b"\x03SET", 0)),
            (None, frame(&server.ok(0), 1)),
        ];
        reader.take(&set_mode, cuts).unwrap();
        reader.outcome.for_driver.clear();
        let values = self.commands.iter().flat_map(|it| it.1.clone());
        reader.offer(offer(values, self.limit as u64, self.prepare_from));

        let mut tokens =
            (0..).map(|number| [&SECRET[..], format!("{number:08}").as_bytes()].concat());
        let sent: Vec<Vec<u8>> = (self.commands.iter())
            .map(|(form, values)| form.write(tokens.by_ref().take(values.len()).collect()))
            .collect();
        let mut turns = vec![(Some(1), sent.concat())];
        reader.take(&turns, cuts).unwrap();
        reader.receive(&[]).unwrap();
        while !reader.outcome.for_server.is_empty() {
            let answer = (
                None,
                server.answer(&std::mem::take(&mut reader.outcome.for_server)),
            );
            turns.push(answer);
            reader.take(&turns[turns.len() - 1..], cuts).unwrap();
        }

        let answers = messages(&reader.outcome.for_driver);
        assert_eq!(answers.len(), self.commands.len());
        let mut expected = Vec::new();
        for ((form, values), (_, answer, _)) in self.commands.iter().zip(&answers) {
            if answer.starts_with(b"\xff\x51\x04#54000") {
                assert!(self.may_refuse(*form, values));
            } else {
                assert_eq!(*answer, server.ok(values.len()));
                expected.extend_from_slice(values);
            }
        }
        assert_eq!(server.stored, expected);
        assert_eq!(server.statements.len(), 1, "ours are closed");
        assert!(reader.protocol.is_idle() && reader.protocol.withdraw().is_some());
        turns.retain(|it| !it.1.is_empty());
        turns
    }

    /// Only text that is too long, and cannot be prepared.
    fn may_refuse(&self, form: Form, values: &[Vec<u8>]) -> bool {
        let prepares = self.prepare_from.is_some() && self.preparing == Preparing::Works;
        let escaped =
            |it: &u8| 1 + usize::from(*it == b'\'' || (*it == b'\\' && self.has_backslash_escapes));
        let size = 70 + values.iter().flatten().map(escaped).sum::<usize>();
        match form {
            Form::Text | Form::Binary | Form::Hex => !prepares && size >= self.limit,
            Form::InFunction => size >= self.limit,
            Form::LongData | Form::InExecution | Form::Bulk => false,
        }
    }
}

impl Form {
    fn write(self, tokens: Vec<Vec<u8>>) -> Vec<u8> {
        let execute = [
            &[0x17][..],
            &STATEMENT,
            &[0, 1, 0, 0, 0, 0, 1],
            &TYPES,
            &[7; 4],
        ]
        .concat();
        let counted = |token: &Vec<u8>| [&[token.len() as u8], &token[..]].concat();
        let literal = |token: &Vec<u8>| {
            let text = str::from_utf8(token).unwrap();
            match self {
                Self::Binary => format!("_binary '{text}'"),
                Self::Hex => format!(
                    "x'{}'",
                    token.iter().map(|it| format!("{it:x}")).collect::<String>()
                ),
                Self::InFunction => format!("TRIM('{text}')"),
                _ => format!("'{text}'"),
            }
        };
        let commands = match self {
            Self::LongData => vec![
                [&[0x18][..], &STATEMENT, &[1, 0], &tokens[0]].concat(),
                execute,
            ],
            Self::InExecution => vec![[execute, counted(&tokens[0])].concat()],
            Self::Bulk => {
                let rows: Vec<_> = tokens
                    .iter()
                    .flat_map(|it| [vec![0, 7, 7, 7, 7, 0], counted(it)])
                    .collect();
                vec![[&[0xfa][..], &STATEMENT, &[128, 0], &TYPES, &rows.concat()].concat()]
            }
            _ => {
                let literals: Vec<_> = tokens.iter().map(literal).collect();
                vec![format!("\x03INSERT INTO t VALUES ({})", literals.join(", ")).into_bytes()]
            }
        };
        commands.iter().flat_map(|it| frame(it, 0)).collect()
    }
}

fn offer(
    values: impl Iterator<Item = Vec<u8>>,
    limit: u64,
    prepare_from: Option<u64>,
) -> Offer<Bytes> {
    let upload = |value: Vec<u8>| Upload {
        is_text: value.len().is_multiple_of(3),
        bytes: Bytes(value),
    };
    Offer {
        secret: SECRET,
        uploads: values.map(upload).collect(),
        limit,
        prepare_from,
        parameters: 2,
    }
}

/// Checks what holds for any bytes at all that follow a login: nothing panics, and no token reaches
/// the server. The bits of `terms` choose the offer.
pub fn check_damaged(turns: &[Turn], cuts: &[usize], terms: u8) {
    let values = (0..MOST_VALUES).map(|number| b"a'\\".repeat(number * usize::from(terms >> 4)));
    let limit = [0, 200, 600, 1 << 20][usize::from(terms & 3)];
    let prepare_from = [None, Some(0), Some(300), Some(u64::MAX)][usize::from(terms >> 2 & 3)];
    let mut reader = Reader::play(&log_in(), cuts, 0).unwrap();
    reader.offer(offer(values, limit, prepare_from));
    let _may_fail = reader.take(turns, cuts);
    // As a server reads it: a header is no part of a command, and may stand within a token.
    let (mut sent, mut command) = (&reader.outcome.for_server[..], Vec::<u8>::new());
    while let [len, _, _, _, rest @ ..] = sent {
        let (payload, later) = rest.split_at(rest.len().min(usize::from(*len)));
        command.extend(payload);
        for secret in [&SECRET[..], &b"71".repeat(TOKEN_SECRET)] {
            assert!(!command.windows(secret.len()).any(|it| it == secret));
        }
        if payload.len() < MAX_PAYLOAD {
            command.clear();
        }
        sent = later;
    }
}
