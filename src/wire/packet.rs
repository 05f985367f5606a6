//! The protocol's framing and numbers.

use crate::error::Result;

pub const HEADER: usize = 4;

/// The first bytes of the server's packets.
pub const OK: u8 = 0x00;
pub const NULL_OR_FILE_REQUEST: u8 = 0xfb;
pub const END: u8 = 0xfe;
pub const ERROR: u8 = 0xff;

#[derive(Clone, Copy)]
pub struct Header {
    pub len: usize,
    pub sequence: u8,
}

impl Header {
    #[inline]
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let &[low, middle, high, sequence] = bytes.first_chunk()?;
        let len = u32::from_le_bytes([low, middle, high, 0]) as usize;
        Some(Self { len, sequence })
    }

    pub fn to_bytes(self) -> [u8; HEADER] {
        let [low, middle, high, _] = (self.len as u32).to_le_bytes();
        [low, middle, high, self.sequence]
    }
}

/// Reads a packet's fields in order. Each is `None` if the packet ends before it.
pub struct Fields<'a>(pub &'a [u8]);

impl Fields<'_> {
    pub fn skip(&mut self, count: usize) -> Option<&mut Self> {
        self.0 = self.0.get(count..)?;
        Some(self)
    }

    /// A little-endian number of `width` bytes.
    pub fn fixed(&mut self, width: usize) -> Option<u64> {
        let (bytes, rest) = self.0.split_at_checked(width)?;
        self.0 = rest;
        Some((bytes.iter().rev()).fold(0, |high, &low| high << 8 | u64::from(low)))
    }

    /// A length-encoded number.
    pub fn encoded(&mut self) -> Option<u64> {
        match encoded_width(*self.0.first()?)? {
            1 => self.fixed(1),
            width => self.skip(1)?.fixed(width - 1),
        }
    }
}

/// How many bytes the length-encoded number that starts with `first` has.
pub fn encoded_width(first: u8) -> Option<usize> {
    match first {
        NULL_OR_FILE_REQUEST | ERROR => None,
        0xfc => Some(3),
        0xfd => Some(4),
        0xfe => Some(9),
        _ => Some(1),
    }
}

/// Appends a length-encoded number.
pub fn append_encoded(bytes: &mut Vec<u8>, number: u64) -> Result<()> {
    let (marker, width): (&[u8], _) = match number {
        0..0xfb => (&[], 1),
        0xfb..0x1_0000 => (&[0xfc], 2),
        0x1_0000..0x100_0000 => (&[0xfd], 3),
        _ => (&[0xfe], 8),
    };
    append(bytes, marker)?;
    append(bytes, &number.to_le_bytes()[..width])
}

/// Like `extend_from_slice`, but with an error in place of an abort when memory runs out.
pub fn append<T: Clone>(items: &mut Vec<T>, more: &[T]) -> Result<()> {
    items.try_reserve(more.len())?;
    items.extend_from_slice(more);
    Ok(())
}

/// The same for `push`.
pub fn push<T>(items: &mut Vec<T>, item: T) -> Result<()> {
    items.try_reserve(1)?;
    items.push(item);
    Ok(())
}

/// The same for `resize`.
pub fn resize(bytes: &mut Vec<u8>, len: usize) -> Result<()> {
    bytes.try_reserve(len.saturating_sub(bytes.len()))?;
    bytes.resize(len, 0);
    Ok(())
}
