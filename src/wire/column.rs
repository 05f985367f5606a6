//! What a row's reader must know of each column.

/// A definition ends with these bytes: their count, character set, length, type, flags, scale.
const FIXED_FIELDS: usize = 13;
const TYPE_OFFSET: usize = 7;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Column {
    /// Has this width in a binary row.
    Fixed(u8),
    /// Has a length in any row, and stays there because drivers parse it.
    Parsed,
    /// Bytes or text.
    Divertible(Format),
    /// A binary row with such a column cannot be read.
    Unknown,
}

/// What a driver decodes a value by.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Format {
    /// The protocol's number for the column's type.
    pub code: u8,
    /// The server's number for the collation, and with it the character set.
    pub collation: u16,
}

impl Column {
    /// Reads from the end, which is alike whatever names and extensions come before.
    pub fn parse(definition: &[u8]) -> Option<Self> {
        let fields = definition.last_chunk::<FIXED_FIELDS>()?;
        let collation = u16::from_le_bytes([fields[1], fields[2]]);
        (usize::from(fields[0]) == FIXED_FIELDS - 1)
            .then(|| Self::of_type(fields[TYPE_OFFSET], collation))
    }

    pub fn of_type(code: u8, collation: u16) -> Self {
        match code {
            6 => Self::Fixed(0),         // NULL
            1 => Self::Fixed(1),         // TINYINT
            2 | 13 => Self::Fixed(2),    // SMALLINT, YEAR
            3 | 4 | 9 => Self::Fixed(4), // INT, FLOAT, MEDIUMINT
            5 | 8 => Self::Fixed(8),     // DOUBLE, BIGINT
            // VARCHAR, JSON, the four BLOBs, VARBINARY
            15 | 245 | 249..=253 => Self::Divertible(Format { code, collation }),
            // DECIMAL, times and dates, BIT, VECTOR, ENUM, SET, CHAR, GEOMETRY
            0 | 7 | 10..=12 | 14 | 16 | 242 | 246..=248 | 254 | 255 => Self::Parsed,
            _ => Self::Unknown,
        }
    }
}

/// Whether rows of these columns can be read, and may have something to divert.
pub fn are_worth_reading(columns: &[Column], is_binary: bool) -> bool {
    columns.iter().any(|it| matches!(it, Column::Divertible(_)))
        && !(is_binary && columns.contains(&Column::Unknown))
}
