//! Bytes that can be copied out but not borrowed, such as a Java array or a spilled blob.

use crate::error::Result;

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
pub(crate) fn zeroed(len: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(len)?;
    bytes.resize(len, 0);
    Ok(bytes)
}
