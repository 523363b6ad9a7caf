//! A window that moves over the text and counts its lines.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::encoding::Decoded;
use super::unused::Unused;
use crate::error::{Error, Result};

/// The bytes that can always be seen ahead, unless the text ends first.
const WINDOW: usize = 1 << 13;

/// Every line ends in `\n` here, whatever the file has.
pub struct Characters {
    source: Option<Decoded>,
    buffer: String,
    at: usize,
    after_return: bool,
    pub name: String,
    pub line: u64,
    pub unused: Unused,
}

/// At most `bytes` bytes from the start of `text`.
pub fn head(text: &str, bytes: usize) -> &str {
    let end = (0..=bytes.min(text.len())).rev().find(|&end| text.is_char_boundary(end));
    &text[..end.unwrap_or(0)]
}

impl Characters {
    pub fn of(text: &str) -> Self {
        let (buffer, name) = (text.into(), String::new());
        let unused = Unused::default();
        Self { source: None, buffer, at: 0, after_return: false, name, line: 1, unused }
    }

    /// Opens `path`, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self> {
        if path == Path::new("-") {
            return Self::read("standard input".into(), Box::new(io::stdin()));
        }
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| unreadable(&name, error))?;
        Self::read(name, Box::new(file))
    }

    pub fn read(name: String, bytes: Box<dyn Read>) -> Result<Self> {
        let source = Decoded::new(bytes).map_err(|error| unreadable(&name, error))?;
        match source.foreign_kind() {
            Some(kind) => Err(Error::Input(format!("{name} is {kind}"))),
            None => Ok(Self { source: Some(source), name, ..Self::of("") }),
        }
    }

    /// Makes the window whole again.
    pub fn fill(&mut self) -> Result<()> {
        while self.buffer.len() - self.at < WINDOW {
            let Some(source) = &mut self.source else { break };
            let mut more = String::new();
            if !source.append_to(&mut more).map_err(|error| unreadable(&self.name, error))? {
                self.source = None;
            }
            self.buffer.drain(..std::mem::take(&mut self.at));
            let fresh = more.strip_prefix('\n').filter(|_| self.after_return).unwrap_or(&more);
            self.after_return = more.ends_with('\r');
            // Files joined by `cat` have byte-order marks inside.
            self.buffer += &fresh.replace("\r\n", "\n").replace('\r', "\n").replace('\u{feff}', "");
            if let Some(at) = self.buffer.find('\0') {
                self.take(at);
                return Err(Error::Input(format!(
                    "line {} has a NUL byte, so the file is binary or damaged",
                    self.line
                )));
            }
        }
        Ok(())
    }

    pub fn rest(&self) -> &str {
        head(&self.buffer[self.at..], WINDOW)
    }

    /// What can be seen of the current line, and whether that is all of it.
    pub fn rest_of_line(&self) -> (&str, bool) {
        let rest = self.rest();
        rest.split_once('\n').map_or((rest, rest.len() < WINDOW - 4), |(line, _)| (line, true))
    }

    /// Passes over text. Any number in it is entered as unused.
    pub fn advance(&mut self, bytes: usize) {
        self.unused.text(self.line, &self.buffer[self.at..self.at + bytes]);
        self.take(bytes);
    }

    /// Passes over a prompt or a caption, whose number is neither a label nor a value.
    pub fn advance_counter(&mut self, bytes: usize) {
        self.unused.counter(self.line, &self.buffer[self.at..self.at + bytes]);
        self.take(bytes);
    }

    /// Moves past text that the caller has kept, and must account for.
    pub fn take(&mut self, bytes: usize) {
        let passed = &self.buffer.as_bytes()[self.at..self.at + bytes];
        self.line += passed.iter().filter(|&&byte| byte == b'\n').count() as u64;
        self.at += bytes;
    }

    pub fn skip_while(&mut self, skipped: impl Fn(char) -> bool) -> Result<()> {
        loop {
            self.fill()?;
            let rest = self.rest();
            let (length, all) = (rest.len() - rest.trim_start_matches(&skipped).len(), rest.len());
            self.advance(length);
            if length < all || all == 0 {
                return self.fill();
            }
        }
    }

    /// Moves to the start of the next line.
    pub fn skip_line(&mut self) -> Result<()> {
        self.skip_while(|c| c != '\n')?;
        self.advance(self.rest().len().min(1));
        self.fill()
    }
}

fn unreadable(name: &str, error: io::Error) -> Error {
    Error::io(format!("cannot read {name}"), error)
}
