//! The one reader of users' tables. `docs/input.md` says what it takes.
//!
//! [`records`] splits the text into fields and lists, as a stream. [`header_search`] then decides from the
//! first records what the table's [`layout`] is, and every later record must fit it.

mod between_rows;
mod brackets;
mod encoding;
mod field;
mod headed;
mod header;
mod header_search;
mod headerless;
mod layout;
mod line_kinds;
pub mod number;
mod preamble;
mod record;
mod records;
mod role;
mod table_start;
#[cfg(test)]
mod tests;
mod text;
pub mod trust;
mod wrappers;
mod written;

use std::collections::VecDeque;
use std::path::Path;

pub use self::header::Shape;
use self::header_search::HeaderSearch;
use self::layout::{Layout, List};
use self::preamble::Preamble;
use self::record::Record;
use self::records::Records;
pub use self::role::Role;
use self::text::Text;
use crate::error::{Error, Result};

/// The records from which the layout is decided: two lines of header, and two rows to compare.
const LOOK_AHEAD: usize = 4;

/// Streams the rows of a table.
pub struct Reader {
    name: String,
    notes: Vec<String>,
    records: Records,
    ahead: VecDeque<Record>,
    layout: Layout,
    /// The rows that share a record.
    waiting: VecDeque<Row>,
    count: u64,
    /// Watches the values of a table without j.
    list: Option<List>,
    /// The first empty line that stood between two of them.
    doubtful: Option<u64>,
}

/// One row, as text.
pub struct Row {
    pub line: u64,
    fields: Vec<(Role, String)>,
}

impl Reader {
    /// Opens `path`, or standard input for `-`, and decides its layout.
    pub fn open(path: &Path, shape: Shape) -> Result<Self> {
        let text = Text::open(path)?;
        let name = text.name.clone();
        Self::new(text, shape).map_err(|error| error.within(name))
    }

    fn new(text: Text, shape: Shape) -> Result<Self> {
        let name = text.name.clone();
        let (preamble, mut records) = Preamble::read(text)?;
        let first = std::iter::from_fn(|| records.next().transpose()).take(LOOK_AHEAD);
        let mut ahead = first.collect::<Result<VecDeque<_>>>()?;
        if ahead.is_empty() {
            return Err(preamble.without_table(shape.columns()));
        }
        let separator = records.separators.outer;
        let search =
            HeaderSearch { preamble, ahead: &mut ahead, separator, shape, notes: Vec::new() };
        let (layout, notes) = search.decide()?;
        let (waiting, list) = (VecDeque::new(), layout.is_list().then(List::default));
        Ok(Self { name, notes, records, ahead, layout, waiting, count: 0, list, doubtful: None })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// What was assumed or passed over, if that may surprise.
    pub fn notes(&self) -> &[String] {
        &self.notes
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
        let mut row = loop {
            if let Some(row) = self.waiting.pop_front() {
                break row;
            }
            let next = self.ahead.pop_front().map_or_else(|| self.records.next(), |r| Ok(Some(r)));
            let Some(record) = next? else { return Ok(None) };
            match record.gap.filter(|_| self.list.is_some() && self.count > 0) {
                Some((line, true)) => {
                    return Err(Error::Input(format!(
                        "line {line}: the value is empty, and a list without j cannot have a gap"
                    )));
                }
                Some((line, false)) => self.doubtful = self.doubtful.or(Some(line)),
                None => {}
            }
            if !self.layout.is_header(&record) {
                self.layout.rows(record, &mut self.waiting)?;
            }
        };
        if let Some(list) = &mut self.list {
            list.refuse_pieces(&row)?;
            row.fields.push((Role::J, self.count.to_string()));
        }
        self.count += 1;
        Ok(Some(row))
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
