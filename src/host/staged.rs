//! A file that is written beside its final place, and renamed once it is complete.
//!
//! Whoever holds the lock on the file now at the partial path owns that path and the journal's.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};

use super::access;
use super::inode::{self, Inode};
use super::working::Working;

const PARTIAL_SUFFIX: &str = ".fprec-partial";
const JOURNAL_SUFFIX: &str = ".fprec-journal";

pub struct Staged {
    pub(super) partial: Working,
    path: PathBuf,
    /// It still holds an earlier run's rows, which go once there is something to write.
    pub(super) stale: bool,
}

impl Staged {
    /// Takes the partial file of `path`, with whatever an earlier run left in it.
    pub(super) fn open(path: PathBuf, in_use: &[Option<Inode>]) -> io::Result<Self> {
        let [partial, journal] = [PARTIAL_SUFFIX, JOURNAL_SUFFIX].map(|end| sibling(&path, end));
        for path in [&path, &partial, &journal] {
            inode::spare(Inode::at(path), in_use)?;
        }
        access::require_renamable(&path)?;
        access::require_renamable(&partial)?;
        let old = fs::metadata(&path).ok();
        if old.is_some() {
            // Renaming would get around a file's write protection.
            File::options().write(true).open(&path)?;
        }
        let partial = lock(Working::open(&partial, old.is_some())?)?;
        partial.keep(partial.file.metadata()?.len() > 0);
        partial.restrict(old.as_ref())?;
        Ok(Self { partial, path, stale: false })
    }

    pub fn file(&self) -> &File {
        &self.partial.file
    }

    pub(super) fn journal_path(&self) -> PathBuf {
        sibling(&self.path, JOURNAL_SUFFIX)
    }

    pub(super) fn open_journal(&self) -> io::Result<Working> {
        let old = fs::metadata(&self.path).ok();
        let journal = Working::open(&self.journal_path(), old.is_some())?;
        journal.restrict(old.as_ref())?;
        Ok(journal)
    }

    pub(super) fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.drop_stale()?;
        self.partial.file.write_all(bytes)
    }

    /// Puts the file in its place, so that it survives a power cut, and removes its journal.
    pub(super) fn publish(&mut self, journal: Option<&Working>) -> io::Result<()> {
        self.drop_stale()?;
        if let Ok(old) = fs::metadata(&self.path) {
            access::inherit(self.file(), &old)?;
        }
        self.file().sync_all()?;
        if !self.partial.is_in_place() {
            let partial = self.partial.path.display();
            return Err(io::Error::other(format!("{partial} was removed during the run")));
        }
        // The rename frees both paths for the next run, so the journal goes first.
        journal.inspect(|journal| journal.remove());
        self.partial.keep(true);
        if let Err(error) = fs::rename(&self.partial.path, &self.path) {
            self.partial.keep(journal.is_some_and(|journal| self.restore(journal).is_ok()));
            return Err(error);
        }
        sync_folder(access::folder(&self.path))
    }

    /// Writes a removed journal again, so that the work can be resumed.
    fn restore(&self, journal: &Working) -> io::Result<u64> {
        (&journal.file).rewind()?;
        io::copy(&mut &journal.file, &mut self.open_journal()?.file)
    }

    fn drop_stale(&mut self) -> io::Result<()> {
        if std::mem::take(&mut self.stale) {
            self.partial.keep(false);
            self.file().set_len(0)?;
        }
        Ok(())
    }
}

fn lock(partial: Working) -> io::Result<Working> {
    // A file system without locks is no reason to refuse.
    let held = matches!(partial.file.try_lock(), Err(TryLockError::WouldBlock));
    // Since it was opened, its last owner may have published it, and a third run begun another.
    if held || !partial.is_in_place() {
        return Err(io::Error::other("another run, or another option of this one, is writing it"));
    }
    Ok(partial)
}

fn sync_folder(folder: &Path) -> io::Result<()> {
    // Some folders cannot be opened, and some file systems cannot sync one.
    match File::open(folder).map_or(Ok(()), |folder| folder.sync_all()) {
        Err(e) if matches!(e.kind(), ErrorKind::InvalidInput | ErrorKind::Unsupported) => Ok(()),
        synced => synced,
    }
}

fn sibling(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn writing(path: &Path, text: &str) -> Staged {
        let mut staged = Staged::open(path.into(), &[]).unwrap();
        staged.write(text.as_bytes()).unwrap();
        staged
    }

    #[test]
    fn a_lock_on_a_file_that_was_since_published_is_refused() {
        let dir = tempfile::tempdir().unwrap();
        let path = dir.path().join("t");
        let mut first = writing(&path, "whole");
        let second = Working::open(&first.partial.path, false).unwrap();
        first.publish(None).unwrap();
        drop(first);
        let third = writing(&path, "half");
        assert!(lock(second).is_err());
        assert!(third.partial.is_in_place());
        assert_eq!(fs::read_to_string(path).unwrap(), "whole");
    }

    #[test]
    fn the_partial_file_of_another_run_is_neither_published_nor_removed() {
        let dir = tempfile::tempdir().unwrap();
        let path = dir.path().join("t");
        let mut first = writing(&path, "whole");
        fs::remove_file(&first.partial.path).unwrap();
        let second = writing(&path, "half");
        assert!(first.publish(None).is_err());
        drop(first);
        assert!(second.partial.is_in_place() && !path.exists());
    }

    #[test]
    fn a_journal_goes_with_the_rename_and_outlives_a_failed_one() {
        let dir = tempfile::tempdir().unwrap();
        let path = dir.path().join("t");
        let mut staged = writing(&path, "whole");
        let mut journal = staged.open_journal().unwrap();
        journal.file.write_all(b"record").unwrap();
        fs::create_dir(&path).unwrap();
        assert!(staged.publish(Some(&journal)).is_err());
        assert_eq!(fs::read_to_string(staged.journal_path()).unwrap(), "record");
        fs::remove_dir(&path).unwrap();
        let journal = staged.open_journal().unwrap();
        staged.publish(Some(&journal)).unwrap();
        assert!(!staged.journal_path().exists());
    }
}
