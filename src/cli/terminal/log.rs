//! Notes, warnings and summaries on standard error.

use std::fmt::Display;
use std::io::{self, Write};
use std::time::Instant;

use crate::input::Reader;

/// Standard error. A failure to write there is ignored: there is nowhere left to report it.
pub struct Log {
    pub out: Box<dyn Write>,
    pub quiet: bool,
    start: Instant,
}

impl Log {
    pub fn new(quiet: bool) -> Self {
        Self { out: Box::new(io::stderr()), quiet, start: Instant::now() }
    }

    /// A line that `--quiet` hides.
    pub fn note(&mut self, line: impl Display) {
        if !self.quiet {
            self.warn(line);
        }
    }

    /// A line that always appears.
    pub fn warn(&mut self, line: impl Display) {
        let _ = self.out.write_all(format!("{line}\n").as_bytes());
    }

    pub fn about_input(&mut self, reader: &Reader) {
        reader.notes().iter().for_each(|note| self.note(format_args!("{}: {note}", reader.name())));
    }

    /// Called after the last row.
    pub fn about_gaps(&mut self, reader: &Reader) {
        if let Some(line) = reader.doubtful_line() {
            self.warn(format_args!("warning: {}: line {line} has no value and was passed over; if one is missing there, every later j is too small", reader.name()));
        }
    }

    pub fn elapsed(&self) -> String {
        match self.start.elapsed().as_secs_f64() {
            seconds if seconds < 1.0 => format!("{:.0} ms", (seconds * 1e3).ceil()),
            seconds => format!("{seconds:.1} s"),
        }
    }
}

/// `1 cell` or `2 cells`.
pub fn counted(count: impl Into<u128>, noun: &str) -> String {
    let count = count.into();
    let ending = match count {
        1 => "",
        _ if noun.ends_with("ch") => "es",
        _ => "s",
    };
    format!("{count} {noun}{ending}")
}
