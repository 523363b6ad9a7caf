//! Notes, warnings and summaries on standard error.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::time::Instant;

use console::Term;
use textwrap::{Options, WordSplitter};

use crate::input::Reader;

/// Standard error. A failure to write there is ignored: there is nowhere left to report it.
pub struct Log {
    pub out: Box<dyn Write>,
    pub quiet: bool,
    /// The width of the terminal. Lines for a file or a pipe are left whole.
    pub width: Option<usize>,
    start: Instant,
}

impl Log {
    pub fn new(quiet: bool) -> Self {
        let width = io::stderr().is_terminal().then(|| Term::stderr().size().1.into());
        Self { out: Box::new(io::stderr()), quiet, width, start: Instant::now() }
    }

    /// A line that `--quiet` hides.
    pub fn note(&mut self, line: impl Display) {
        if !self.quiet {
            self.warn(line);
        }
    }

    /// A line that always appears.
    pub fn warn(&mut self, line: impl Display) {
        let line = format!("{line}\n");
        let text = self.width.map(|width| wrap(&line, width)).unwrap_or(line);
        let _ = self.out.write_all(text.as_bytes());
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

/// Breaks lines at spaces only, so that a number stays whole even if it is wider than the screen.
pub fn wrap(text: &str, width: usize) -> String {
    let options = (Options::new(width).subsequent_indent("  "))
        .break_words(false)
        .word_splitter(WordSplitter::NoHyphenation);
    let lines: Vec<String> = text.split('\n').map(|line| textwrap::fill(line, &options)).collect();
    lines.join("\n")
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

#[cfg(test)]
mod tests {
    #[test]
    fn lines_break_between_words_and_never_in_a_number() {
        let wrapped = super::wrap("Σ_0 is near 1.2345678901234e-15 here\n  as said\n", 12);
        assert_eq!(wrapped, "Σ_0 is near\n  1.2345678901234e-15\n  here\n  as said\n");
    }
}
