//! A file of ours beside a target: its partial content, or its journal.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};

use super::access;
use super::inode::Inode;
use super::signals::Litter;

/// Unless it is kept, it is removed when dropped and when a signal ends the run.
pub struct Working {
    pub file: File,
    pub path: PathBuf,
    litter: Litter,
}

impl Working {
    /// Opens or creates `path` for reading and appending, never through a link. It starts as kept.
    pub fn open(path: &Path, private: bool) -> io::Result<Self> {
        let mut options = OpenOptions::new();
        #[cfg(unix)]
        {
            use std::os::unix::fs::OpenOptionsExt;
            // A later chmod would not shut out a reader who had opened it already.
            options.custom_flags(libc::O_NOFOLLOW).mode(if private { 0o600 } else { 0o666 });
        }
        let file = options.read(true).append(true).create(true).open(path)?;
        if !file.metadata()?.is_file() {
            return Err(io::Error::other(format!("{} is not a regular file", path.display())));
        }
        Ok(Self { file, path: path.into(), litter: Litter::new(path) })
    }

    /// Makes it as private as the target, if there is one already.
    pub fn restrict(&self, target: Option<&Metadata>) -> io::Result<()> {
        target.map_or(Ok(()), |old| access::restrict(&self.file, old))
    }

    pub fn keep(&self, keep: bool) {
        self.litter.mark(!keep);
    }

    /// Whether the path still leads to this file.
    pub fn is_in_place(&self) -> bool {
        Inode::of(&self.file) == Inode::at(&self.path)
    }

    pub fn remove(&self) {
        self.keep(true);
        if self.is_in_place() {
            let _ = fs::remove_file(&self.path);
        }
    }
}

impl Drop for Working {
    fn drop(&mut self) {
        if self.litter.is_marked() {
            self.remove();
        }
    }
}
