//! Generated conversations, written out as a client and a server would.

use nativeblob::wire::{HEAD, Tag};
use proptest::collection::vec;
use proptest::prelude::*;

/// So short that rows cross packets everywhere, and long enough for every other packet.
pub const MAX_PAYLOAD: usize = 150;
pub const THRESHOLD: usize = HEAD + 1;

const MORE_RESULTS: u8 = 0x08;
const CURSOR_OPEN: u8 = 0x40;
const CURSOR_SPENT: u8 = 0x80;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Type {
    Int = 3,
    Blob = 252,
    Geometry = 255,
}

pub type Row = Vec<Option<Vec<u8>>>;

#[derive(Debug, Clone)]
pub struct Table {
    pub types: Vec<Type>,
    pub rows: Vec<Row>,
}

#[derive(Debug, Clone, Copy)]
pub enum Kind {
    Query,
    /// Prepared and executed without waiting for the statement's number.
    Pipelined,
    Cursor,
    FailingQuery,
    /// A query that asks for a file before its results.
    LocalFile,
}

#[derive(Debug, Clone)]
pub struct Exchange {
    pub kind: Kind,
    pub tag: Tag,
    pub tables: Vec<Table>,
}

#[derive(Debug, Clone)]
pub struct Script {
    pub has_eof: bool,
    pub caches_metadata: bool,
    pub exchanges: Vec<Exchange>,
}

/// One message, before it is cut into packets.
#[derive(Debug, Clone)]
pub enum Message {
    Client {
        payload: Vec<u8>,
        sequence: u8,
        tag: Tag,
    },
    Server(Vec<u8>),
    Row {
        types: Vec<Type>,
        values: Row,
        is_binary: bool,
        place: (Tag, u32, u64),
    },
}

pub fn scripts() -> impl Strategy<Value = Script> {
    let kinds = [
        Kind::Query,
        Kind::Pipelined,
        Kind::Cursor,
        Kind::FailingQuery,
        Kind::LocalFile,
    ];
    let exchange = (
        proptest::sample::select(kinds.to_vec()),
        0..3_u64,
        vec(tables(), 1..3),
    )
        .prop_map(|(kind, tag, tables)| Exchange { kind, tag, tables });
    (any::<(bool, bool)>(), vec(exchange, 1..5)).prop_map(
        |((has_eof, caches_metadata), exchanges)| Script {
            has_eof,
            caches_metadata,
            exchanges,
        },
    )
}

fn tables() -> impl Strategy<Value = Table> {
    let types = proptest::sample::select(vec![Type::Int, Type::Blob, Type::Blob, Type::Geometry]);
    vec(types, 1..9).prop_flat_map(|types| {
        let row: Vec<_> = types
            .iter()
            .map(|&it| proptest::option::weighted(0.8, values(it)))
            .collect();
        vec(row, 0..4).prop_map(move |rows| Table {
            types: types.clone(),
            rows,
        })
    })
}

/// Long values are full of the protocol's markers, and never look like a number.
fn values(column: Type) -> impl Strategy<Value = Vec<u8>> {
    let len = match column {
        Type::Int => Just(4_usize).boxed(),
        _ => prop_oneof![
            0..3_usize,
            62..68_usize,
            140..155_usize,
            248..254_usize,
            0..700_usize
        ]
        .boxed(),
    };
    (len, any::<u8>()).prop_map(|(len, seed)| {
        let bytes =
            (0..len).map(|at| [0xfe, 0, 0xfb, 0xff, seed ^ at as u8][(at + usize::from(seed)) % 5]);
        bytes.collect()
    })
}

pub fn encode_row(types: &[Type], values: &Row, is_binary: bool) -> Vec<u8> {
    let mut payload = vec![
        0;
        if is_binary {
            1 + (types.len() + 9) / 8
        } else {
            0
        }
    ];
    for (index, (&column, value)) in types.iter().zip(values).enumerate() {
        match value {
            None if is_binary => payload[1 + (index + 2) / 8] |= 1 << ((index + 2) % 8),
            None => payload.push(0xfb),
            Some(bytes) => {
                match bytes.len() {
                    _ if is_binary && column == Type::Int => {}
                    len @ ..251 => payload.push(len as u8),
                    len => payload.extend([0xfc, len as u8, (len >> 8) as u8]),
                }
                payload.extend(bytes);
            }
        }
    }
    payload
}

pub fn frame(payload: &[u8], first_sequence: u8) -> Vec<u8> {
    let mut parts: Vec<_> = payload.chunks(MAX_PAYLOAD).collect();
    if payload.len().is_multiple_of(MAX_PAYLOAD) {
        parts.push(&[]);
    }
    let numbered = parts.into_iter().enumerate();
    numbered
        .flat_map(|(index, part)| {
            [
                &[
                    part.len() as u8,
                    0,
                    0,
                    first_sequence.wrapping_add(index as u8),
                ],
                part,
            ]
            .concat()
        })
        .collect()
}

impl Script {
    pub fn messages(&self) -> Vec<Message> {
        let mut writer = Writer {
            script: self,
            messages: Vec::new(),
        };
        writer.log_in();
        for (statement, exchange) in (1..).zip(&self.exchanges) {
            writer.exchange(exchange, statement);
        }
        writer.messages
    }
}

struct Writer<'a> {
    script: &'a Script,
    messages: Vec<Message>,
}

impl Writer<'_> {
    fn log_in(&mut self) {
        let greeting = [
            &[10, b'v', 0][..],
            &[7; 13],
            &[0xfe, 0xff, 0, 0, 0, 0xff, 0xff],
            &[0; 7],
            &[0xff; 4],
        ];
        self.server(&greeting.concat());
        let mut login = [0; 40];
        login[1] = 2;
        login[3] = u8::from(!self.script.has_eof);
        login[28] = u8::from(self.script.caches_metadata) << 4;
        self.client(&login, 1, 0);
        self.server(b"\xfeanother plug-in");
        self.client(&[3; 20], 3, 0);
        self.ok(0);
    }

    fn exchange(&mut self, exchange: &Exchange, statement: u8) {
        let Exchange {
            kind,
            tag,
            ref tables,
        } = *exchange;
        let query = [&[3][..], &[0x17; 2 * MAX_PAYLOAD - 1]].concat();
        match kind {
            Kind::Query => {
                self.client(&query, 0, tag);
                self.results(tables, (tag, 0), false, 0);
            }
            Kind::FailingQuery => {
                self.client(&query, 0, tag);
                self.begin_result(&tables[0], false, 0);
                self.rows(&tables[0], 0..usize::MAX, (tag, 0), false);
                self.server(b"\xff\x01\x02#HY000failed");
            }
            Kind::LocalFile => {
                self.client(&query, 0, tag);
                self.server(b"\xfbfile");
                self.client(&[3; MAX_PAYLOAD], 255, tag);
                self.client(&[3], 0, tag);
                self.client(&[], 1, tag);
                self.ok(MORE_RESULTS);
                self.results(tables, (tag, 1), false, 0);
            }
            Kind::Pipelined => {
                self.client(b"\x16sql", 0, tag);
                self.client(&[0x18, 0xff, 0xff, 0xff, 0xff, 0, 0, 3], 0, tag);
                self.client(&[0x17, 0xff, 0xff, 0xff, 0xff, 0], 0, tag);
                self.client(&[0x19, 0xff, 0xff, 0xff, 0xff], 0, 0);
                self.prepared(&tables[0], statement);
                self.results(
                    tables,
                    (tag, 0),
                    true,
                    usize::from(self.script.caches_metadata),
                );
            }
            Kind::Cursor => self.cursor(&tables[0], statement, tag),
        }
    }

    fn cursor(&mut self, table: &Table, statement: u8, tag: Tag) {
        self.client(b"\x16sql", 0, 0);
        self.prepared(table, statement);
        self.client(&[0x17, statement, 0, 0, 0, 1], 0, tag);
        self.begin_result(table, false, CURSOR_OPEN);
        if !self.script.has_eof {
            self.end(CURSOR_OPEN);
        }
        for row in 0..=table.rows.len() {
            self.client(&[0x0e], 0, 0);
            self.ok(0);
            self.client(&[0x1c, statement, 0, 0, 0, 1, 0, 0, 0], 0, 0);
            self.rows(table, row..row + 1, (tag, 0), true);
            self.end(if row < table.rows.len() {
                CURSOR_OPEN
            } else {
                CURSOR_SPENT
            });
        }
    }

    fn prepared(&mut self, table: &Table, statement: u8) {
        self.server(&[
            0,
            statement,
            0,
            0,
            0,
            table.types.len() as u8,
            0,
            1,
            0,
            0,
            0,
            0,
        ]);
        self.definitions(&[Type::Blob], 0);
        self.definitions(&table.types, 0);
    }

    /// The first `cached` results come without their definitions.
    fn results(
        &mut self,
        tables: &[Table],
        (tag, first): (Tag, u32),
        is_binary: bool,
        cached: usize,
    ) {
        for (index, table) in tables.iter().enumerate() {
            self.begin_result(table, index < cached, 0);
            self.rows(table, 0..usize::MAX, (tag, first + index as u32), is_binary);
            self.end(if index + 1 < tables.len() {
                MORE_RESULTS
            } else {
                0
            });
        }
    }

    fn begin_result(&mut self, table: &Table, is_cached: bool, status: u8) {
        let count = [table.types.len() as u8, u8::from(!is_cached)];
        self.server(&count[..1 + usize::from(self.script.caches_metadata)]);
        self.definitions(if is_cached { &[] } else { &table.types }, status);
    }

    fn definitions(&mut self, types: &[Type], status: u8) {
        for &column in types {
            let fixed = [12, 63, 0, 0, 0, 0, 0, column as u8, 0, 0, 0, 0, 0];
            self.server(&[&b"\x03def\0\0\0\x19a name of twenty-five....\0"[..], &fixed].concat());
        }
        if self.script.has_eof {
            self.end(status);
        }
    }

    fn rows(
        &mut self,
        table: &Table,
        range: std::ops::Range<usize>,
        (tag, result): (Tag, u32),
        is_binary: bool,
    ) {
        for (row, values) in table
            .rows
            .iter()
            .enumerate()
            .filter(|(row, _)| range.contains(row))
        {
            self.messages.push(Message::Row {
                types: table.types.clone(),
                values: values.clone(),
                is_binary,
                place: (tag, result, row as u64),
            });
        }
    }

    fn end(&mut self, status: u8) {
        // An old end has its warnings first: here enough to look like a long number.
        if self.script.has_eof {
            self.server(&[0xfe, 0xfc, 0xfc, status, 0]);
        } else {
            self.server(&[0xfe, 0, 0, status, 0, 0, 0]);
        }
    }

    fn ok(&mut self, status: u8) {
        self.server(&[0, 0xfc, 1, 1, 0, status, 0, 0, 0]);
    }

    fn client(&mut self, payload: &[u8], sequence: u8, tag: Tag) {
        let payload = payload.to_vec();
        self.messages.push(Message::Client {
            payload,
            sequence,
            tag,
        });
    }

    fn server(&mut self, payload: &[u8]) {
        self.messages.push(Message::Server(payload.to_vec()));
    }
}
