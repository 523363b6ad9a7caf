//! The one reader of users' tables. `docs/input.md` says what it takes.
//!
//! [`records`] splits the text into fields and lists, as a stream. [`header_search`] then decides from the
//! first records what the table's [`layout`] is, and every later record must fit it.
//! Every number that does not reach the command is entered in [`unused`].

mod between_rows;
mod brackets;
mod encoding;
pub mod exact;
mod field;
mod headed;
mod header;
mod header_search;
mod headerless;
mod labels;
mod layout;
mod line_kinds;
pub mod number;
mod preamble;
mod record;
mod records;
mod role;
mod row;
mod table_start;
#[cfg(test)]
mod tests;
mod text;
pub mod trust;
mod unused;
mod wrappers;
mod written;

use std::collections::VecDeque;
use std::path::Path;

pub use self::exact::unbracketed;
pub use self::header::Shape;
use self::header_search::HeaderSearch;
use self::layout::{Arrangement, ListLayout};
use self::preamble::Preamble;
use self::record::RawRecord;
use self::records::Records;
pub use self::role::Role;
pub use self::row::Row;
use self::text::Characters;
use self::trust::Trust;
use crate::error::{Error, Result, quoted};

/// The records from which the layout is decided: two lines of header, and two rows to compare.
const LOOK_AHEAD: usize = 4;

/// Streams the rows of a table.
pub struct Reader {
    name: String,
    notes: Vec<String>,
    records: Records,
    ahead: VecDeque<RawRecord>,
    layout: Arrangement,
    /// The rows that share a record.
    waiting: VecDeque<Row>,
    count: u64,
    /// Watches the values of a table without j.
    list: Option<ListLayout>,
    /// The first empty line that stood between two of them.
    doubtful: Option<u64>,
    /// The last line above the first value that could stand for a missing one.
    line_above: Option<u64>,
    previous: Option<Row>,
}

impl Reader {
    /// Opens `path`, or standard input for `-`, and decides its layout.
    pub fn open(path: &Path, shape: Shape) -> Result<Self> {
        let text = Characters::open(path)?;
        let name = text.name.clone();
        Self::new(text, shape).map_err(|error| error.within(name))
    }

    fn new(text: Characters, shape: Shape) -> Result<Self> {
        let name = text.name.clone();
        let (preamble, mut records) = Preamble::read(text)?;
        let first = std::iter::from_fn(|| records.next().transpose()).take(LOOK_AHEAD);
        let mut ahead = first.collect::<Result<VecDeque<_>>>()?;
        if ahead.is_empty() {
            return Err(preamble.without_table(shape.columns()));
        }
        let title = preamble.titles.last().map(|line| line.number);
        let (separator, unused) = (records.separators.outer, &mut records.text.unused);
        let search = HeaderSearch {
            preamble,
            ahead: &mut ahead,
            separator,
            shape,
            notes: Vec::new(),
            unused,
        };
        let (layout, notes) = search.decide()?;
        let gap = ahead.front().and_then(|record| record.gap).map(|(line, _)| line);
        Ok(Self {
            name,
            notes,
            records,
            ahead,
            waiting: VecDeque::new(),
            count: 0,
            list: layout.is_list().then(ListLayout::default),
            doubtful: None,
            line_above: gap.or(title.filter(|_| layout.names().is_empty())),
            previous: None,
            layout,
        })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// What was assumed. It is complete after the last row.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// A line that was passed over, although it may stand for a missing value.
    pub fn doubtful_line(&self) -> Option<u64> {
        self.doubtful
    }

    /// A sentence for each number that was not used, or not as it may have been meant.
    pub fn unused(&self) -> Vec<String> {
        self.records.text.unused.remarks()
    }

    /// What `read` makes of the next row. A table with no row is an error.
    pub fn next<T>(&mut self, read: impl FnOnce(&Row) -> Result<T>) -> Result<Option<T>> {
        let result = self.read_row(read).map_err(|error| error.within(self.name()))?;
        if result.is_none() && self.count == 0 {
            return Err(Error::Input(format!("{} has a header and no rows", self.name())));
        }
        Ok(result)
    }

    fn read_row<T>(&mut self, read: impl FnOnce(&Row) -> Result<T>) -> Result<Option<T>> {
        let row = self.advance()?;
        let result = row.as_ref().map(read).transpose()?;
        let unused = &mut self.records.text.unused;
        if let Some(row) = &row {
            unused.row(row, self.previous.as_ref(), self.layout.names());
        }
        if self.layout.is_by_position() && self.count > 0 {
            unused.refuse_labels(row.is_none().then_some(self.count))?;
        }
        if row.is_none() && self.previous.is_some() && self.list.is_some() {
            self.notes.push(format!("no j is given; read as j = 0..{}", self.count - 1));
        }
        self.previous = row;
        Ok(result)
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
            if let Some(line) = self.line_above.take() {
                refuse_missing_first(line, &row)?;
            }
            row.fields.extend(Row::new(row.line, [(Some(Role::J), self.count.to_string())]).fields);
        }
        self.count += 1;
        Ok(Some(row))
    }
}

/// Σ₀ is at least 1, so a list that starts lower may have lost its first value on the line above.
fn refuse_missing_first(line: u64, first: &Row) -> Result<()> {
    let value = first.peek(first.value_role()).unwrap_or_default();
    match (Trust { tolerance: None, digits: u64::MAX }).interval(value) {
        Ok((_, upper)) if upper < 1 => Err(Error::Input(format!(
            "line {line} may stand for a missing value, since {} on line {} is too small for Σ_0; \
             give rows of j,value",
            quoted(value),
            first.line
        ))),
        _ => Ok(()),
    }
}
