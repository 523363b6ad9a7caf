//! The account of every number that the reader did not use.
//!
//! A character leaves [`Characters`](super::text::Characters) as part of a field or a title, or else comes
//! here. So does each title, each name in a header, and each field that no command read.

use super::labels::Labels;
use super::number;
use super::role::Role;
use super::row::{Row, RowField};
use crate::error::{Result, quoted};

/// The remarks that are given one by one. More would scroll the result off a screen.
const MAX_LISTED: usize = 12;

/// Our own columns that tell how a value was computed, and claim nothing about it.
const DIAGNOSTICS: [&str; 5] =
    ["agreed_digits", "terms", "difference", "cancellation", "denominator_bound"];

#[derive(Default)]
pub struct Unused {
    /// Text that was passed over.
    lines: Places,
    /// The numbering of prompts, and the sizes in captions.
    counters: Places,
    rounded: Places,
    /// For each column that went unread, the remark that says so.
    columns: Vec<Option<String>>,
    labels: Labels,
}

/// The first places of one kind, each with its line, and how far the others go.
#[derive(Default)]
struct Places {
    listed: Vec<(u64, String)>,
    more: u64,
    last_line: u64,
}

pub fn has_digit(text: &str) -> bool {
    text.contains(char::is_numeric)
}

/// Whether a column of this name is one that only `fprec` writes.
pub fn is_our_column(name: &str) -> bool {
    DIAGNOSTICS.contains(&name) || matches!(Role::named(name), Some(Role::Exact(_)))
}

impl Unused {
    /// Text that may say anything, such as a comment, a title or a command.
    pub fn text(&mut self, line: u64, text: &str) {
        if has_digit(text) {
            self.lines.add(line, text);
            self.labels.read(line, text);
        }
    }

    /// Text such as `Out[3]=`, whose number is known to be neither a label nor a value.
    pub fn counter(&mut self, line: u64, text: &str) {
        if has_digit(text) {
            self.counters.add(line, text);
        }
    }

    /// Accounts for a row that a command has read. `names` are those of the table's columns.
    pub fn row(&mut self, row: &Row, previous: Option<&Row>, names: &[String]) {
        for field in &row.fields {
            let name = names.get(field.column).map_or("", String::as_str);
            if field.used.get() {
                if field.role.is_some_and(Role::is_index) && number::may_be_rounded(&field.text) {
                    self.rounded.add(row.line, &field.text);
                }
            } else if !DIAGNOSTICS.contains(&name)
                && has_digit(&field.text)
                && !row.restates(field, previous)
            {
                self.field(row.line, field, name);
            }
        }
    }

    fn field(&mut self, line: u64, RowField { column, text, .. }: &RowField, name: &str) {
        self.labels.read_field(line, name, text);
        self.columns.resize(self.columns.len().max(column + 1), None);
        self.columns[*column].get_or_insert_with(|| {
            let name = if name.is_empty() { (column + 1).to_string() } else { quoted(name) };
            format!("column {name} is not used; on line {line} it has {}", quoted(text))
        });
    }

    /// For a table whose rows are numbered by their position. `rows` is known at its end.
    pub fn refuse_labels(&self, rows: Option<u64>) -> Result<()> {
        self.labels.refuse(rows)
    }

    pub fn remarks(&self) -> Vec<String> {
        let mut remarks: Vec<_> = self.columns.iter().flatten().cloned().collect();
        remarks.extend(self.lines.remarks("is not used", MAX_LISTED));
        remarks.extend(self.counters.remarks("is taken as a prompt or a caption", 1));
        remarks.extend(self.rounded.remarks("is taken as an exact index, but may be rounded", 1));
        remarks
    }
}

impl Places {
    fn add(&mut self, line: u64, text: &str) {
        // Only the words with digits are kept, so that a short quotation shows them.
        let words: Vec<_> = text.split_whitespace().filter(|word| has_digit(word)).collect();
        if self.listed.len() < MAX_LISTED {
            self.listed.push((line, quoted(&words.join(" "))));
            self.listed.sort_by_key(|(line, _)| *line);
        } else {
            self.more += 1;
        }
        self.last_line = self.last_line.max(line);
    }

    fn remarks(&self, what: &str, shown: usize) -> Vec<String> {
        let remark = |(line, text): &(u64, String)| format!("line {line}: {text} {what}");
        let mut remarks: Vec<_> = self.listed.iter().take(shown).map(remark).collect();
        let more = self.more + (self.listed.len() - remarks.len()) as u64;
        if let Some(last) = remarks.last_mut().filter(|_| more > 0) {
            *last += &format!("; likewise {more} more, up to line {}", self.last_line);
        }
        remarks
    }
}
