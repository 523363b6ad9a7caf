//! Telling files apart by what they are, not by what they are called.

use std::fs::{self, File, Metadata};
use std::io;
use std::path::Path;

/// A regular file. Devices and pipes have no content to lose, so they have none.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Inode(u64, u64);

impl Inode {
    pub fn of(file: &File) -> Option<Self> {
        Self::new(&file.metadata().ok()?)
    }

    pub fn at(path: &Path) -> Option<Self> {
        Self::new(&fs::metadata(path).ok()?)
    }

    #[cfg(unix)]
    fn new(metadata: &Metadata) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;
        metadata.is_file().then(|| Self(metadata.dev(), metadata.ino()))
    }

    #[cfg(unix)]
    pub fn behind(stream: impl std::os::fd::AsFd) -> Option<Self> {
        Self::of(&stream.as_fd().try_clone_to_owned().ok()?.into())
    }

    #[cfg(not(unix))]
    fn new(metadata: &Metadata) -> Option<Self> {
        // Rust has no stable file index here; the time of creation is the nearest thing.
        let born = metadata.created().ok()?.duration_since(std::time::UNIX_EPOCH).ok()?;
        metadata.is_file().then(|| Self(born.as_secs(), born.subsec_nanos().into()))
    }

    #[cfg(not(unix))]
    pub fn behind<T>(_: T) -> Option<Self> {
        None
    }
}

/// Refuses to write `file` if it is one that the run has `in_use`.
pub fn spare(file: Option<Inode>, in_use: &[Option<Inode>]) -> io::Result<()> {
    if file.is_some() && in_use.contains(&file) {
        return Err(io::Error::other(
            "it is also this run's input or standard output, which would be lost",
        ));
    }
    Ok(())
}
