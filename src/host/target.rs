//! Where output goes.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use super::inode::{self, Inode};
use super::journal::Journal;
use super::resources;
use super::signals::{self, Advice};
use super::staged::Staged;
use crate::error::{Error, Result};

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

impl Target {
    pub fn stdout() -> Self {
        Self { name: "standard output".into(), stream: Stream::Stdout }
    }

    /// Opens `path` for new content. `-` is standard output.
    pub fn create(path: &Path) -> Result<Self> {
        Self::open(Some(path), None).map(Self::afresh)
    }

    /// Opens `path` or standard output, and leaves whatever an earlier run staged for it.
    ///
    /// It is refused if it is the file `input` under any name. `-` is standard input.
    pub fn open(path: Option<&Path>, input: Option<&Path>) -> Result<Self> {
        let name = path.map_or(Self::stdout().name, |path| path.display().to_string());
        let input = input.and_then(|input| match input.to_str() {
            Some("-") => Inode::behind(io::stdin()),
            _ => Inode::at(input),
        });
        match open_stream(path.unwrap_or(Path::new("-")), input) {
            Ok(stream) => Ok(Self { name, stream }),
            Err(error) => Err(Error::io(format!("cannot write {name}"), error)),
        }
    }

    /// Gives up what an earlier run staged, once there is something to write.
    pub fn afresh(mut self) -> Self {
        if let Some(staged) = self.staged() {
            staged.stale = true;
        }
        self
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
        let present = staged.file().metadata().map_or(0, |metadata| metadata.len());
        match resources::disk(staged.file()).map(|free| free.saturating_add(present)) {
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
            Stream::Staged(staged) => staged.write(bytes),
        };
        written.map_err(|error| self.failure(error))
    }

    /// Writes the whole content, and commits it.
    pub fn fill(mut self, bytes: &[u8]) -> Result<()> {
        self.write(bytes)?;
        self.commit()
    }

    /// Puts the finished file in its place.
    pub fn commit(self) -> Result<()> {
        self.commit_with(None)
    }

    /// Puts the finished file in its place, and removes its journal.
    pub fn commit_with(mut self, journal: Option<Journal>) -> Result<()> {
        let journal = journal.as_ref().map(Journal::file);
        let done = self.staged().map_or(Ok(()), |staged| staged.publish(journal));
        signals::advise(Advice::Nothing);
        done.map_err(|error| self.failure(error))
    }
}

fn open_stream(path: &Path, input: Option<Inode>) -> io::Result<Stream> {
    let direct = |path: &Path| {
        inode::spare(Inode::at(path), &[input])?;
        File::options().append(true).open(path).map(Stream::Direct)
    };
    let mut path = path.to_owned();
    // Links are followed by hand, so that a dangling one works and /dev/fd/N is never replaced.
    for _ in 0..40 {
        if ["-", "/dev/stdout", "/dev/fd/1"].iter().any(|name| path == Path::new(name)) {
            return inode::spare(Inode::behind(io::stdout()), &[input]).map(|()| Stream::Stdout);
        }
        if path.starts_with("/dev/fd") || path.starts_with("/proc") {
            return direct(&path);
        }
        let Ok(link) = fs::read_link(&path) else { break };
        path = path.parent().unwrap_or(Path::new("")).join(link);
    }
    match fs::metadata(&path) {
        Ok(metadata) if !metadata.is_file() => direct(&path),
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error),
        Err(error) if path.as_os_str().is_empty() || path.to_string_lossy().ends_with('/') => {
            Err(error)
        }
        _ => {
            let in_use = [input, Inode::behind(io::stdin()), Inode::behind(io::stdout())];
            Staged::open(path, &in_use).map(Stream::Staged)
        }
    }
}
