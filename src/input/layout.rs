//! Turning records into rows, and refusing those that contradict the layout.

use std::collections::VecDeque;

use super::header::Roles;
use super::line_kinds::{SHORTENED, has_decimal, is_ellipsis};
use super::number::RAISED;
use super::record::RawRecord;
use super::role::Role;
use super::row::Row;
use super::written::is_digits;
use crate::error::{Error, Result, quoted};

pub enum Arrangement {
    /// Every field is a value.
    List(ListLayout),
    Columns(ColumnLayout),
    /// Each record names its own fields, as in JSON.
    Keyed(ColumnLayout),
    /// Each record is a label, and a value for each of the `labels`.
    Grid {
        rows: Role,
        labels: Vec<String>,
        header: Vec<String>,
    },
}

pub struct ColumnLayout {
    roles: Roles,
    /// The header as it stands in the file, to know it if it comes again.
    header: Vec<String>,
    /// The name of each column, as far as they have one.
    pub names: Vec<String>,
    /// Whether j is taken from a column 0, 1, … that may only number the rows.
    pub is_numbered: bool,
    /// Whether no field may be left out, even at the end.
    pub is_full: bool,
    /// The latest first field, where a row that repeats it leaves it out.
    pub carried: Option<String>,
}

#[derive(Default)]
pub struct ListLayout {
    /// Whether each record is the two ends of one value.
    intervals: bool,
    started: bool,
    /// Whether the list had brackets of its own, so that nothing may follow them.
    enclosed: bool,
    /// The length of the latest value, if it was a decimal.
    decimal: Option<usize>,
}

impl Arrangement {
    /// Whether rows are numbered by their position.
    pub fn is_list(&self) -> bool {
        match self {
            Self::List(_) => true,
            Self::Columns(table) | Self::Keyed(table) => {
                !table.roles.iter().flatten().any(|role| role.is_index())
            }
            Self::Grid { .. } => false,
        }
    }

    /// Whether j = 0, 1, 2, … is only assumed.
    pub fn is_by_position(&self) -> bool {
        self.is_list() || matches!(self, Self::Columns(table) if table.is_numbered)
    }

    pub fn names(&self) -> &[String] {
        match self {
            Self::Columns(table) | Self::Keyed(table) => &table.names,
            Self::List(_) | Self::Grid { .. } => &[],
        }
    }

    /// Tables joined by `cat` repeat their header.
    pub fn is_header(&self, record: &RawRecord) -> bool {
        match self {
            Self::Columns(ColumnLayout { header, .. }) | Self::Grid { header, .. } => {
                // A header of numbers alone could also be a row.
                *header == record.fields && !header.iter().all(|name| is_digits(name))
            }
            _ => false,
        }
    }

    pub fn rows(&mut self, mut record: RawRecord, rows: &mut VecDeque<Row>) -> Result<()> {
        let line = record.line();
        let bad = |cause: &str| Err(Error::Input(format!("line {line}: {cause}")));
        if record.coarse && !self.is_list() {
            return bad(
                "the common factor hides the last digits of the indices; use format long g",
            );
        }
        match self {
            Self::List(list) => return list.rows(record, rows),
            _ if record.continued => {
                return bad("this goes on from the row above, which was whole");
            }
            Self::Columns(table) => rows.push_back(table.row(record.fields, line)?),
            Self::Keyed(table) => {
                if !record.fields.iter().step_by(2).eq(&table.header) {
                    return bad("the keys are not those of the first row");
                }
                rows.push_back(
                    table.row(record.fields.drain(..).skip(1).step_by(2).collect(), line)?,
                );
            }
            Self::Grid { rows: role, labels, .. } => {
                record.fields.truncate(record.width().max(labels.len() + 1));
                if record.fields.len() != labels.len() + 1 {
                    return Err(miscount(&record.fields, labels.len() + 1, line));
                }
                let (own, other) = (*role, if *role == Role::Mu { Role::Nu } else { Role::Mu });
                let label = record.fields.remove(0);
                for (value, column) in record.fields.into_iter().zip(&*labels) {
                    if !is_empty(&value) {
                        let roles = [own, other, Role::Value].map(Some).into_iter();
                        rows.push_back(Row::new(
                            line,
                            roles.zip([label.clone(), column.clone(), value]),
                        ));
                    }
                }
            }
        }
        Ok(())
    }
}

/// Our own text and JSON have these for an empty field.
fn is_empty(field: &str) -> bool {
    matches!(field, "" | "-" | "null")
}

fn miscount(fields: &[String], expected: usize, line: u64) -> Error {
    let count = format!("expected {expected} fields, and found {}", fields.len());
    let whole = |field: &String| is_digits(field.trim_start_matches('-'));
    let cause = match (fields.iter().find(|field| is_ellipsis(field)), fields) {
        (Some(field), _) => format!("{} {SHORTENED}", quoted(field)),
        (_, [only]) if whole(only) => format!("{count}; {} {RAISED}", quoted(only)),
        (_, [.., a, b]) if fields.len() > expected && whole(a) && whole(b) => {
            format!("{count}; is one a decimal comma?")
        }
        _ => count,
    };
    Error::Input(format!("line {line}: {cause}"))
}

impl ColumnLayout {
    pub fn new(roles: Roles, header: Vec<String>) -> Self {
        Self {
            roles,
            names: header.clone(),
            header,
            is_numbered: false,
            is_full: false,
            carried: None,
        }
    }

    fn row(&mut self, mut fields: Vec<String>, line: u64) -> Result<Row> {
        let expected = self.roles.len();
        if let Some(carried) = &mut self.carried {
            if fields.len() + 1 == expected {
                fields.insert(0, carried.clone());
            }
            carried.clone_from(&fields[0]);
        }
        while fields.len() > expected && fields.last().is_some_and(String::is_empty) {
            fields.pop();
        }
        let last = self.roles.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        if fields.len() > expected || fields.len() < if self.is_full { expected } else { last } {
            return Err(miscount(&fields, expected, line));
        }
        fields.iter_mut().filter(|field| is_empty(field)).for_each(String::clear);
        Ok(Row::new(line, self.roles.iter().copied().zip(fields)))
    }
}

impl ListLayout {
    pub fn of_intervals() -> Self {
        Self { intervals: true, ..Self::default() }
    }

    fn rows(&mut self, mut record: RawRecord, rows: &mut VecDeque<Row>) -> Result<()> {
        record.fields.truncate(record.width());
        let line = record.line();
        let bad = |cause: &str| Err(Error::Input(format!("line {line}: {cause}")));
        let several = record.enclosed && record.fields.len() > 1;
        if self.intervals {
            let ([low, high], true) = (&record.fields[..], record.enclosed) else {
                return bad("this is no interval [a, b], as the values above it are");
            };
            record.fields = vec![format!("[{low}, {high}]")];
        } else if record.keyed {
            return bad("this has a key, and the values above it have none");
        } else if !record.continued && (self.enclosed || (several && self.started)) {
            return bad(
                "this may go on with the list above, or be another list or another row of a \
                 matrix; give one list, or rows of j,value",
            );
        }
        self.enclosed |= several && !self.intervals;
        self.started = true;
        let values = record.fields.into_iter().zip(record.lines);
        rows.extend(values.map(|(value, line)| Row::new(line, [(Some(Role::Value), value)])));
        Ok(())
    }

    /// Where only its position names a value, a piece of a number would shift all that follow.
    pub fn refuse_pieces(&mut self, row: &Row) -> Result<()> {
        let Some(value) = row.peek(Role::Value) else { return Ok(()) };
        let before =
            std::mem::replace(&mut self.decimal, has_decimal(value).then_some(value.len()));
        let cause = if value.strip_prefix('-').is_some_and(is_digits) || value == "10" {
            RAISED
        } else if is_digits(value)
            && before.is_some_and(|length| length > 40 || !["0", "1"].contains(&value))
        {
            "may be a value, or more digits of the number before it; join the digits, or end the \
             line before with \\, or give j beside each value"
        } else {
            return Ok(());
        };
        Err(Error::Input(format!("line {}: {} {cause}", row.line, quoted(value))))
    }
}
