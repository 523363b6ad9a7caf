//! The one reader of users' tables. `docs/input.md` says what it takes.

mod dialect;
mod fields;
mod header;
mod lines;
pub mod number;

use std::path::Path;

use self::dialect::Dialect;
pub use self::header::{Role, Shape};
use self::lines::{Line, Lines};
use crate::error::{Error, Result};

/// Streams the rows of a table.
pub struct Reader {
    lines: Lines,
    dialect: Dialect,
    /// The values of a bare list that share a line, last first.
    waiting: Vec<Row>,
    count: u64,
    /// In a bare list: a line without a value since the latest one, and whether it has an empty field.
    gap: Option<(u64, bool)>,
    /// The first empty line that stood between two values of such a list.
    doubtful: Option<u64>,
}

/// One row, as text.
pub struct Row {
    pub line: u64,
    fields: Vec<(Role, String)>,
}

impl Reader {
    /// Opens `path`, or standard input for `-`, and reads up to the first row.
    pub fn open(path: &Path, shape: Shape) -> Result<Self> {
        let mut lines = Lines::open(path)?;
        let dialect =
            Dialect::detect(&mut lines, shape).map_err(|error| error.within(lines.name()))?;
        Ok(Self { lines, dialect, waiting: Vec::new(), count: 0, gap: None, doubtful: None })
    }

    pub fn name(&self) -> &str {
        self.lines.name()
    }

    /// What was assumed or passed over, if that may surprise.
    pub fn notes(&self) -> &[String] {
        &self.dialect.notes
    }

    /// A line that was passed over, although it may stand for a missing value.
    pub fn doubtful_line(&self) -> Option<u64> {
        self.doubtful
    }

    /// The next row. A table with none is an error.
    pub fn next_row(&mut self) -> Result<Option<Row>> {
        let row = self.advance().map_err(|error| error.within(self.name()))?;
        if row.is_none() && self.count == 0 {
            return Err(Error::Input(format!("{} has a header and no rows", self.name())));
        }
        Ok(row)
    }

    fn advance(&mut self) -> Result<Option<Row>> {
        while self.waiting.is_empty() {
            let Some(line) = self.lines.next_line()? else { return Ok(None) };
            let blank = line.is_blank();
            let filler = blank || line.text.trim().chars().all(|c| c == '#');
            if filler
                && self.dialect.is_list()
                && self.count > 0
                && self.gap.is_none_or(|gap| !gap.1)
            {
                self.gap = Some((line.number, line.text.contains(['"', ',', ';'])));
            }
            if blank || line.comment().is_some() || self.dialect.repeats_header(&line) {
                continue;
            }
            match self.gap.take() {
                Some((number, true)) => {
                    return Err(Error::Input(format!(
                        "line {number}: the value is empty, and a list without j cannot have a gap"
                    )));
                }
                Some((number, false)) => self.doubtful = self.doubtful.or(Some(number)),
                None => {}
            }
            let number = line.number;
            self.split(line).map_err(|error| error.within(format_args!("line {number}")))?;
        }
        let mut row = self.waiting.pop();
        if let (Some(row), true) = (&mut row, self.dialect.is_list()) {
            row.fields.push((Role::J, self.count.to_string()));
        }
        self.count += 1;
        Ok(row)
    }

    fn split(&mut self, mut line: Line) -> Result<()> {
        let fields = loop {
            if let Some(fields) = self.dialect.split(&line.text) {
                break fields;
            }
            if !self.lines.continue_line(&mut line)? {
                return Err(Error::Input("a quotation mark is never closed".into()));
            }
        };
        let rows = self.dialect.assign(fields)?.into_iter().rev();
        self.waiting.extend(rows.map(|fields| Row { line: line.number, fields }));
        Ok(())
    }
}

impl Row {
    /// The field, unless it is absent or empty.
    pub fn text(&self, role: Role) -> Option<&str> {
        let (_, text) = self.fields.iter().find(|(r, text)| *r == role && !text.is_empty())?;
        Some(text)
    }

    pub fn bytes(&self) -> usize {
        self.fields.iter().map(|(_, text)| text.len()).sum()
    }

    /// The best column that has a value in this row.
    pub fn value_role(&self) -> Role {
        Role::VALUES.into_iter().find(|&role| self.text(role).is_some()).unwrap_or(Role::Value)
    }

    pub fn index(&self, role: Role) -> Result<u64> {
        self.parsed(role, number::index)
    }

    /// The field as `parse` reads it. An error names the line and the column.
    pub fn parsed<T>(&self, role: Role, parse: impl Fn(&str) -> Result<T>) -> Result<T> {
        let text = self.text(role).ok_or_else(|| Error::Input("the field is empty".into()));
        let place =
            |error: Error| error.within(format_args!("line {}, {}", self.line, role.name()));
        text.and_then(parse).map_err(place)
    }
}
