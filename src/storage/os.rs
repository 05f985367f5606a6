//! All that differs between operating systems.
//!
//! The hints only save time or space: nothing depends on their effect, so they ignore failure
//! and do nothing where the system lacks them.

pub use files::{make_private, read_exact_at, write_all_at};
pub use hints::{prefer_huge_pages, punch_hole, trim_heap};

#[cfg(all(target_os = "linux", not(feature = "portable")))]
mod hints {
    use std::fs::File;

    use memmap2::{Advice, MmapMut};
    use rustix::fs::{FallocateFlags, fallocate};

    pub fn prefer_huge_pages(mapping: &MmapMut) {
        let _ = mapping.advise(Advice::HugePage);
    }

    /// Gives the disk space of a range back, and returns whether the file system can do that.
    pub fn punch_hole(file: &File, offset: u64, len: u64) -> bool {
        let mode = FallocateFlags::PUNCH_HOLE | FallocateFlags::KEEP_SIZE;
        fallocate(file, mode, offset, len).is_ok()
    }

    /// glibc keeps freed small blocks for itself until it is asked for them.
    #[allow(unsafe_code)]
    pub fn trim_heap() {
        // SAFETY: `malloc_trim` has no preconditions and takes the allocator's own locks.
        #[cfg(target_env = "gnu")]
        unsafe {
            libc::malloc_trim(0);
        }
    }
}

#[cfg(any(not(target_os = "linux"), feature = "portable"))]
mod hints {
    pub fn prefer_huge_pages(_: &memmap2::MmapMut) {}

    pub fn punch_hole(_: &std::fs::File, _offset: u64, _len: u64) -> bool {
        false
    }

    pub fn trim_heap() {}
}

#[cfg(unix)]
mod files {
    use std::fs::{File, Permissions};
    use std::io;
    use std::os::unix::fs::{FileExt, PermissionsExt};

    /// A file made with `O_TMPFILE` gets its mode from the umask, which may let others read.
    pub fn make_private(file: &File) -> io::Result<()> {
        file.set_permissions(Permissions::from_mode(0o600))
    }

    pub fn read_exact_at(file: &File, target: &mut [u8], offset: u64) -> io::Result<()> {
        file.read_exact_at(target, offset)
    }

    pub fn write_all_at(file: &File, bytes: &[u8], offset: u64) -> io::Result<()> {
        file.write_all_at(bytes, offset)
    }
}

#[cfg(windows)]
mod files {
    use std::fs::File;
    use std::io::{self, ErrorKind};
    use std::os::windows::fs::FileExt;

    /// The file is opened without sharing, which already keeps others out.
    pub fn make_private(_: &File) -> io::Result<()> {
        Ok(())
    }

    pub fn read_exact_at(file: &File, target: &mut [u8], offset: u64) -> io::Result<()> {
        until_done(target.len(), |done| {
            file.seek_read(&mut target[done..], offset + done as u64)
        })
    }

    pub fn write_all_at(file: &File, bytes: &[u8], offset: u64) -> io::Result<()> {
        until_done(bytes.len(), |done| {
            file.seek_write(&bytes[done..], offset + done as u64)
        })
    }

    fn until_done(len: usize, mut step: impl FnMut(usize) -> io::Result<usize>) -> io::Result<()> {
        let mut done = 0;
        while done < len {
            match step(done)? {
                0 => return Err(ErrorKind::UnexpectedEof.into()),
                count => done += count,
            }
        }
        Ok(())
    }
}
