//! The first step: from text to records, each a line or an innermost list.

use super::between_rows::{BetweenRows, Start};
use super::brackets::{self, MAX_DEPTH};
use super::field::{self, Ends};
use super::line_kinds::{self, is_space};
use super::record::RawRecord;
use super::text::Characters;
use crate::error::{Error, Result};

/// A longer record comes in pieces, so that memory stays flat.
const MAX_FIELDS: usize = 1 << 16;
const MAX_BYTES: usize = 100_000_000;

/// Keywords of NumPy and Maple that follow the entries of an array.
const KEYWORDS: [&str; 5] = ["dtype", "datatype", "storage", "order", "shape"];

#[derive(Clone, Copy)]
pub struct Separators {
    /// Outside brackets. A space stands for any run of white space.
    pub outer: char,
    /// Inside them: a comma, or a space if both separate.
    pub inner: char,
}

pub struct Records {
    pub text: Characters,
    between: BetweenRows,
    pub separators: Separators,
    /// The closing of each open list, and the line that opened it.
    open: Vec<(&'static str, u64)>,
    at_line_start: bool,
    /// Whether a list was closed since the last field.
    closed: bool,
    /// Whether a field was read since the last separator.
    filled: bool,
    unfinished: bool,
}

impl Records {
    pub fn new(text: Characters, between: BetweenRows, separators: Separators) -> Self {
        let (open, closed, filled, unfinished) = (Vec::new(), false, false, false);
        Self { text, between, separators, open, at_line_start: true, closed, filled, unfinished }
    }

    /// The fields of a line that has no lists.
    pub fn split(line: &str, separator: char) -> Vec<String> {
        let separators = Separators { outer: separator, inner: ',' };
        let mut records = Self::new(Characters::of(line), BetweenRows::new(|_| true), separators);
        records.at_line_start = false;
        records.next().ok().flatten().map_or_else(Vec::new, |record| record.fields)
    }

    pub fn next(&mut self) -> Result<Option<RawRecord>> {
        loop {
            let continued = std::mem::take(&mut self.unfinished);
            let mut record = RawRecord { continued, ..RawRecord::default() };
            self.read(&mut record)?;
            let Some(first) = record.fields.first() else { return Ok(None) };
            if !(record.keyed && KEYWORDS.contains(&first.as_str())) {
                self.between.finish(&mut record)?;
                return Ok(Some(record));
            }
            self.text.unused.counter(record.line(), &record.fields.join(" "));
        }
    }

    fn ends(&self) -> Ends {
        let closing = self.open.last().map(|(closing, _)| *closing);
        let Separators { outer, inner } = self.separators;
        Ends { separator: if closing.is_some() { inner } else { outer }, closing }
    }

    fn read(&mut self, record: &mut RawRecord) -> Result<()> {
        let mut bytes = 0;
        loop {
            self.text.fill()?;
            if std::mem::take(&mut self.at_line_start) {
                self.start_line(record)?;
            }
            let line = self.text.line;
            let next = self.text.rest().chars().next();
            let after_separator = !self.filled && !self.closed && !record.fields.is_empty();
            if after_separator && self.open.is_empty() && next.is_none_or(|c| c == '\n') {
                record.push(String::new(), line);
            }
            let Some(c) = next else {
                return self.open.last().map_or(Ok(()), |(_, line)| {
                    Err(Error::Input(format!("line {line}: a bracket is never closed")))
                });
            };
            let count = record.fields.len();
            let over = self.step(c, record).map_err(|e| e.within(format_args!("line {line}")))?;
            if over && !record.fields.is_empty() {
                return Ok(());
            }
            bytes += record.fields.get(count).map_or(0, String::len);
            if record.fields.len() >= MAX_FIELDS || bytes > MAX_BYTES {
                self.unfinished = true;
                return Ok(());
            }
        }
    }

    fn start_line(&mut self, record: &mut RawRecord) -> Result<()> {
        (self.closed, self.filled) = (false, false);
        record.continued = false;
        match self.between.pass(&mut self.text)? {
            Start::Plain => {}
            Start::Position(position) => self.between.position = Some(position),
            Start::Equation(indices) => {
                let line = self.text.line;
                let value = field::read(&mut self.text, Ends { separator: '\n', closing: None })?;
                indices.into_iter().for_each(|index| record.push(index, line));
                record.push(value.trim_end_matches([',', ';']).into(), line);
                self.filled = true;
            }
        }
        Ok(())
    }

    /// Takes one field or one mark, which starts with `c`. True if it ends a record.
    fn step(&mut self, c: char, record: &mut RawRecord) -> Result<bool> {
        let (ends, rest, line) = (self.ends(), self.text.rest(), self.text.line);
        let (listed, empty) = (ends.closing.is_some(), record.fields.is_empty());
        if let Some(closing) = ends.closing.filter(|closing| rest.starts_with(closing)) {
            self.text.advance(closing.len());
            self.open.pop();
            self.text.skip_while(|c| c == ' ')?;
            (self.closed, self.unfinished) = (true, false);
            record.continued &= !empty;
            // In `(1, 2) => 0.35` the list is a key.
            return Ok(self.ends().relation(self.text.rest()).is_none());
        }
        let mut over = false;
        match c {
            '\n' if listed => return self.wrap().map(|()| false),
            '\n' => (self.at_line_start, over) = (true, true),
            ';' if listed => over = true,
            ',' | ';' | '~' | '\'' | '$' | ':'
                if self.closed && empty && !(listed && c == '\'') => {}
            _ if (c == ends.separator && c != ' ') || (listed && c == ',') => {
                if !std::mem::take(&mut self.filled) {
                    record.push(String::new(), line);
                }
                // The entries of a dictionary with indices for keys are rows.
                over = record.keyed && record.fields[0].starts_with(|c: char| c.is_ascii_digit());
            }
            _ if is_space(c) => {}
            '\\' if listed && rest[1..].starts_with('\n') => {}
            ')' | ']' | '}' if listed => {
                return Err(Error::Input(format!("the bracket {c} closes none that is open")));
            }
            _ => return self.take(ends, record).map(|()| false),
        }
        self.text.advance(c.len_utf8());
        Ok(over)
    }

    /// Takes a key's sign, the opening of a list, or a field.
    fn take(&mut self, ends: Ends, record: &mut RawRecord) -> Result<()> {
        let (rest, line) = (self.text.rest(), self.text.line);
        let first = record.fields.is_empty() && !record.continued;
        if let Some(length) = ends.relation(rest) {
            if record.fields.is_empty() {
                return Err(Error::Input(format!("nothing stands before {}", &rest[..length])));
            }
            (record.keyed, self.filled) = (true, false);
            self.text.advance(length);
        } else if let Some((length, closing)) = first.then(|| brackets::opening(rest)).flatten() {
            if self.open.len() == MAX_DEPTH {
                return Err(field::too_deep());
            }
            let has_range = rest[..length].contains("..");
            self.open.push((closing, line));
            (self.closed, self.filled) = (false, false);
            // Maple gives a size in `Vector(3, [`, but the labels in `Array(2..4, [`.
            if has_range { self.text.advance(length) } else { self.text.advance_counter(length) }
        } else {
            let quoted = rest.starts_with('"');
            record.named = if first { quoted } else { record.named && !quoted };
            record.enclosed |= ends.closing.is_some();
            record.push(field::read(&mut self.text, ends)?, line);
            (self.closed, self.filled) = (false, true);
        }
        Ok(())
    }

    /// Passes a line break inside a list, with the marks of Mathematica and Macaulay2.
    fn wrap(&mut self) -> Result<()> {
        self.text.skip_line()?;
        let line = self.text.rest_of_line().0;
        let drawn = line.len() > 30 && line_kinds::is_rule(line) && !line.trim().contains(' ');
        if drawn || line_kinds::comment(line).is_some() {
            self.text.skip_while(|c| c != '\n')?;
        } else if line.starts_with(">  ") {
            self.text.advance(1);
        }
        Ok(())
    }
}
