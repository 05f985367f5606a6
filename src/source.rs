//! Bytes that can be copied out but not borrowed, such as a Java array or a spilled blob.

use crate::error::{Error, Result};

/// A run of bytes with random access by copying.
pub trait Source {
    /// The number of bytes.
    fn size(&self) -> u64;

    /// Fills `target` with the bytes from offset `at`. The caller keeps within [`Self::size`].
    fn copy_to(&self, at: u64, target: &mut [u8]) -> Result<()>;
}

impl Source for [u8] {
    fn size(&self) -> u64 {
        self.len() as u64
    }

    #[inline]
    fn copy_to(&self, at: u64, target: &mut [u8]) -> Result<()> {
        target.copy_from_slice(&self[at as usize..][..target.len()]);
        Ok(())
    }
}

/// Up to 16 bytes that Java has passed in two numbers, the first byte in the lowest bits. That
/// saves the call back into the JVM that reading an array takes.
pub(crate) struct Packed {
    words: [[u8; 8]; 2],
    len: usize,
}

impl Packed {
    #[inline]
    pub fn new(low: i64, high: i64, len: i32) -> Result<Self> {
        match usize::try_from(len) {
            Ok(len @ ..=16) => Ok(Self {
                words: [low.to_le_bytes(), high.to_le_bytes()],
                len,
            }),
            _ => Err(Error::Internal("too many packed bytes")),
        }
    }
}

impl Source for Packed {
    #[inline]
    fn size(&self) -> u64 {
        self.len as u64
    }

    #[inline]
    fn copy_to(&self, at: u64, target: &mut [u8]) -> Result<()> {
        self.words.as_flattened().copy_to(at, target)
    }
}

/// As many zeros as are asked for.
pub(crate) struct Zeros;

impl Source for Zeros {
    fn size(&self) -> u64 {
        u64::MAX
    }

    fn copy_to(&self, _at: u64, target: &mut [u8]) -> Result<()> {
        target.fill(0);
        Ok(())
    }
}

/// Like `vec![0; len]`, but with an error in place of an abort when memory runs out.
pub(crate) fn zeroed<T: Clone + Default>(len: usize) -> Result<Vec<T>> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(len)?;
    bytes.resize(len, T::default());
    Ok(bytes)
}
