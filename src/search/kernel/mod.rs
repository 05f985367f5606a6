//! Vector loops that find where a few chosen bytes of a pattern all occur.

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod x86;

#[cfg(target_arch = "x86_64")]
pub use x86::Kernel;

/// One byte of a pattern, and the bytes that it meets as the pattern slides along.
#[derive(Clone, Copy)]
#[cfg_attr(
    not(target_arch = "x86_64"),
    expect(dead_code, reason = "only the x86 kernels read it")
)]
pub struct Column<'a> {
    /// The pattern's byte.
    pub wanted: u8,
    /// The haystack, from that byte's offset in the pattern.
    pub bytes: &'a [u8],
}

/// This architecture has no kernel.
#[cfg(not(target_arch = "x86_64"))]
#[derive(Debug, Clone, Copy)]
pub enum Kernel {}

#[cfg(not(target_arch = "x86_64"))]
impl Kernel {
    /// None.
    pub fn available() -> impl Iterator<Item = Self> {
        std::iter::empty()
    }

    /// Cannot be called, for want of a kernel.
    pub fn first_hit<const N: usize>(self, _: &[Column; N], _: usize) -> Option<usize> {
        match self {}
    }
}
