//! Output that replaces a file only once it is complete.

use std::fs::{self, File, OpenOptions, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::resources;
use crate::error::{Error, Result};

const PARTIAL_SUFFIX: &str = ".fprec-partial";

/// Standard output, a device or pipe, or a regular file that is staged beside its final place.
pub struct Target {
    name: String,
    stream: Stream,
}

enum Stream {
    Stdout,
    Direct(File),
    Staged(Staged),
}

/// The locked file that will become `path`. It is removed when dropped, unless it is to be kept.
pub struct Staged {
    pub file: File,
    pub path: PathBuf,
    pub keep: bool,
    /// It still holds an earlier run's rows, which go once there is something to write.
    stale: bool,
}

impl Target {
    pub fn stdout() -> Self {
        Self { name: "standard output".into(), stream: Stream::Stdout }
    }

    /// Opens `path` for new content. `-` is standard output.
    pub fn create(path: &Path) -> Result<Self> {
        let mut target = Self::open(path)?;
        if let Some(staged) = target.staged() {
            staged.stale = true;
        }
        Ok(target)
    }

    /// Opens `path`, and leaves whatever an earlier run staged for it.
    pub fn open(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        match open_stream(path) {
            Ok(stream) => Ok(Self { name, stream }),
            Err(error) => Err(Error::io(format!("cannot write {name}"), error)),
        }
    }

    pub fn staged(&mut self) -> Option<&mut Staged> {
        match &mut self.stream {
            Stream::Staged(staged) => Some(staged),
            _ => None,
        }
    }

    pub fn failure(&self, error: io::Error) -> Error {
        Error::io(format!("cannot write {}", self.name), error)
    }

    /// Refuses now if a file of `bytes` cannot fit on the disk.
    pub fn reserve(&self, bytes: f64) -> Result<()> {
        let Stream::Staged(staged) = &self.stream else { return Ok(()) };
        // What an earlier run staged is either kept or freed.
        let present = staged.file.metadata().map_or(0, |metadata| metadata.len());
        match resources::disk(&staged.file).map(|free| free.saturating_add(present)) {
            Some(free) if bytes > free as f64 => Err(Error::Limit(format!(
                "{} needs at least {}, and its disk has {} free",
                self.name,
                resources::describe(bytes),
                resources::describe(free as f64)
            ))),
            _ => Ok(()),
        }
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let written = match &mut self.stream {
            Stream::Stdout => io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()),
            Stream::Direct(file) => file.write_all(bytes),
            Stream::Staged(staged) => {
                staged.drop_stale().and_then(|()| staged.file.write_all(bytes))
            }
        };
        written.map_err(|error| self.failure(error))
    }

    /// Puts the finished file in its place.
    pub fn commit(mut self) -> Result<()> {
        let done = self.staged().map_or(Ok(()), |staged| {
            staged.drop_stale()?;
            if let Ok(old) = fs::metadata(&staged.path) {
                staged.file.set_permissions(old.permissions())?;
                // A power cut must not leave an empty file where a good one was.
                staged.file.sync_data()?;
            }
            fs::rename(staged.sibling(PARTIAL_SUFFIX), &staged.path)?;
            staged.keep = true;
            Ok(())
        });
        done.map_err(|error| self.failure(error))
    }
}

impl Staged {
    fn drop_stale(&mut self) -> io::Result<()> {
        if std::mem::take(&mut self.stale) {
            self.keep = false;
            self.file.set_len(0)?;
        }
        Ok(())
    }

    /// The final path with `suffix` appended.
    pub fn sibling(&self, suffix: &str) -> PathBuf {
        with_suffix(&self.path, suffix)
    }
}

impl Drop for Staged {
    fn drop(&mut self) {
        if !self.keep {
            let _ = fs::remove_file(self.sibling(PARTIAL_SUFFIX));
        }
    }
}

fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

fn open_stream(path: &Path) -> io::Result<Stream> {
    let direct = |path: &Path| OpenOptions::new().append(true).open(path).map(Stream::Direct);
    let mut path = path.to_owned();
    // Links are followed by hand, so that a dangling one works and /dev/fd/N is never replaced.
    for _ in 0..40 {
        if ["-", "/dev/stdout", "/dev/fd/1"].iter().any(|name| path == Path::new(name)) {
            return Ok(Stream::Stdout);
        }
        if path.starts_with("/dev/fd") || path.starts_with("/proc") {
            return direct(&path);
        }
        let Ok(link) = fs::read_link(&path) else { break };
        path = path.parent().unwrap_or(Path::new("")).join(link);
    }
    match fs::metadata(&path) {
        Ok(metadata) if !metadata.is_file() => return direct(&path),
        Ok(metadata) if is_redirected(&metadata) => {
            return Err(io::Error::other(
                "it is also this run's standard input or output, which would be lost",
            ));
        }
        // Renaming would get around a file's write protection.
        Ok(_) => drop(direct(&path)?),
        Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
        Err(error) if path.as_os_str().is_empty() || path.to_string_lossy().ends_with('/') => {
            return Err(error);
        }
        Err(_) => {}
    }
    let partial = with_suffix(&path, PARTIAL_SUFFIX);
    let file = open_own(&partial)?;
    // A file system without locks is no reason to refuse. A vanished file was just committed.
    if matches!(file.try_lock(), Err(TryLockError::WouldBlock)) || !partial.exists() {
        return Err(io::Error::other("another run, or another option of this one, is writing it"));
    }
    let keep = file.metadata()?.len() > 0;
    Ok(Stream::Staged(Staged { file, path, keep, stale: false }))
}

/// Whether the shell has put this file on standard input or output.
#[cfg(unix)]
fn is_redirected(file: &fs::Metadata) -> bool {
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;
    [io::stdin().as_fd(), io::stdout().as_fd()].iter().any(|fd| {
        let stream = fd.try_clone_to_owned().and_then(|fd| File::from(fd).metadata());
        stream.is_ok_and(|stream| (stream.dev(), stream.ino()) == (file.dev(), file.ino()))
    })
}

#[cfg(not(unix))]
fn is_redirected(_: &fs::Metadata) -> bool {
    false
}

/// Opens or creates a working file of ours for reading and appending, never through a link.
pub fn open_own(path: &Path) -> io::Result<File> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::custom_flags(
        &mut options,
        rustix::fs::OFlags::NOFOLLOW.bits() as i32,
    );
    options.read(true).append(true).create(true).open(path)
}
