//! The second step: deciding the table's layout, once, from its header and its first records.

use std::collections::VecDeque;

use super::header::{self, Role, Roles, Shape};
use super::headerless::{self, is_index};
use super::layout::{Layout, Table};
use super::number;
use super::preamble::{Line, Preamble};
use super::records::{Record, Records};
use crate::error::{Error, Result};

pub struct Survey<'a> {
    pub preamble: Preamble,
    /// The first records. It is never empty.
    pub ahead: &'a mut VecDeque<Record>,
    pub separator: char,
    pub shape: Shape,
    pub notes: Vec<String>,
}

/// A line that may name the columns.
struct Names {
    names: Vec<String>,
    /// Whether it is indented or quoted, as pandas and R do above a column of row names.
    set_off: bool,
}

impl Survey<'_> {
    pub fn decide(mut self) -> Result<(Layout, Vec<String>)> {
        let line = self.ahead[0].line();
        let layout = match self.with_header()? {
            Some(layout) => {
                self.preamble.refuse_rows(self.shape)?;
                layout
            }
            None => {
                self.preamble.refuse_damaged_rows(self.shape)?;
                let layout = headerless::layout(self.ahead, self.shape)
                    .map_err(|error| error.within(format_args!("line {line}")))?;
                if !layout.is_list() {
                    let columns = self.shape.columns();
                    self.notes.push(format!("no header; taking the columns as {columns}"));
                }
                layout
            }
        };
        self.notes.extend(self.preamble.note());
        Ok((layout, self.notes))
    }

    fn with_header(&mut self) -> Result<Option<Layout>> {
        let at = |line: u64| move |error: Error| error.within(format_args!("line {line}"));
        let first = &self.ahead[0];
        let line = first.line();
        if first.keyed && !is_index(&first.fields[0]) {
            let [keys, row] = [0, 1].map(|i| first.fields.iter().skip(i).step_by(2).cloned());
            let (keys, row): (Vec<_>, Vec<_>) = (keys.collect(), row.collect());
            let unknown = || Err(Error::Input("no key is called mu, nu, j or value".into()));
            let roles = header::roles(&keys, &row, self.shape).unwrap_or_else(unknown);
            return Ok(Some(Layout::Keyed(Table::new(roles.map_err(at(line))?, keys))));
        }
        if let Some(names) = self.header_among_records()? {
            let record = self.ahead.pop_front();
            match self.under(&names).map_err(at(line))? {
                Some(layout) => return Ok(Some(layout)),
                None => record.into_iter().for_each(|record| self.ahead.push_front(record)),
            }
        }
        for (count, names) in self.headers_among_titles() {
            let kept = self.preamble.titles.len() - count;
            let line = self.preamble.titles[kept].number;
            if let Some(layout) = self.under(&names).map_err(at(line))? {
                self.preamble.titles.truncate(kept);
                return Ok(Some(layout));
            }
        }
        // A comment is a header only if it fits in every way.
        let Some(comment) = &self.preamble.comment else { return Ok(None) };
        let (names, row) = (self.names(comment).names, &self.ahead[0]);
        let roles = header::roles(&names, &row.fields, self.shape).and_then(Result::ok);
        let fitting = roles.filter(|roles| roles.len() == row.fields.len());
        Ok(fitting.map(|roles| Layout::Columns(Table::new(roles, Vec::new()))))
    }

    fn names(&self, line: &Line) -> Names {
        let in_list = self.ahead[0].enclosed && line.text.contains(',');
        let names = Records::split(&line.text, if in_list { ',' } else { self.separator });
        Names { names, set_off: line.text.starts_with([' ', '"']) }
    }

    /// The readings of the last titles as a header, each with the number of lines that it takes.
    fn headers_among_titles(&self) -> Vec<(usize, Names)> {
        let mut lines = self.preamble.titles.iter().rev().map(|line| self.names(line));
        let Some(last) = lines.next() else { return Vec::new() };
        let width = self.ahead[0].fields.len();
        let is_index = |name: &String| Role::named(name).is_some_and(Role::is_index);
        let mut readings = Vec::new();
        // pandas prints the name of the index on a line of its own, and none for a series.
        if self.separator == ' ' && last.names.iter().all(is_index) {
            let joined = |more: &[String]| Names { names: [&last.names, more].concat(), ..last };
            match lines.next().map(|above| above.names) {
                Some(above) if above.len() == width && is_index(&above[0]) => {
                    readings.push((2, joined(&above[1..])));
                }
                Some(above) if above.len() + last.names.len() == width => {
                    readings.push((2, joined(&above)));
                }
                _ => {}
            }
            if last.names.len() + 1 == width {
                readings.push((1, joined(&["value".into()])));
            }
        }
        readings.push((1, last));
        readings
    }

    /// The first record, if it is a header that looked like data: numbers, or words in a list.
    fn header_among_records(&self) -> Result<Option<Names>> {
        let (first, Some(second)) = (&self.ahead[0], self.ahead.get(1)) else { return Ok(None) };
        let fields = &first.fields;
        let labels: Vec<_> = fields.iter().skip_while(|field| field.is_empty()).collect();
        let set_off = labels.len() < fields.len() || fields.len() + 1 == second.fields.len();
        let names = Some(Names { names: fields.clone(), set_off });
        if first.enclosed && fields.iter().any(|field| Role::named(field).is_some()) {
            return Ok(names);
        }
        let titled = self.preamble.titles.last().is_some_and(|line| {
            self.names(line).names.iter().any(|name| Role::named(name).is_some())
        });
        if second.continued || (titled && !set_off) || !labels.iter().all(|l| is_index(l)) {
            return Ok(None);
        }
        if set_off {
            return Ok(names.filter(|_| !titled || fields.len() != second.fields.len()));
        }
        // pandas numbers the columns that have no names.
        if first.enclosed || !labels.iter().enumerate().all(|(i, label)| **label == i.to_string()) {
            return Ok(None);
        }
        match (self.shape, fields.len()) {
            (Shape::Cells, 3) => Ok(names),
            (Shape::Sequence, 2) if number::index(&second.fields[0]).is_ok_and(|j| j == 0) => {
                Ok(names)
            }
            (Shape::Sequence, 1 | 2) if second.fields.iter().any(|field| field.contains('.')) => {
                Err(Error::Input(format!(
                    "line {}: '{}' may be data, or the header that pandas gives to unnamed \
                     columns; write the header {} in its place, or above it if it is data",
                    first.line(),
                    fields.join(","),
                    if fields.len() == 1 { "value" } else { "j,value" }
                )))
            }
            _ => Ok(None),
        }
    }

    /// The layout under these names, if they are a header.
    fn under(&mut self, header: &Names) -> Result<Option<Layout>> {
        let row = &self.ahead[0];
        let mut names = header.names.clone();
        let labelled = is_index(&row.fields[0]) || row.named;
        let may_have_row_names = row.named || matches!(self.separator, ' ' | '\t');
        let short = names.len() + 1 == row.width() && labelled && may_have_row_names;
        let known = names.iter().filter_map(|name| Role::named(name)).count();
        if short && (header.set_off || known > 1 || (known == 1 && row.fields[0] == "0")) {
            names.insert(0, String::new());
        }
        if let Some(grid) = self.grid(&names, header)? {
            return Ok(Some(grid));
        }
        let unnamed = names.iter().take_while(|name| name.is_empty()).count();
        let indexed = unnamed > 0 && labelled;
        let mut roles = match header::roles(&names, &row.fields, self.shape) {
            // One known word over several columns is a title.
            Some(_) if known == 1 && names.len() < row.width() && self.separator != ',' => None,
            Some(_) if names.len() == 1 && row.width() > 1 => None,
            Some(_) if self.separator == ' ' && names.len() > 2 * known + row.width() => None,
            found => found.transpose()?,
        };
        if roles.is_none() && names.len() == row.fields.len() {
            let numbered = names.first().is_some_and(|name| name == "0");
            let all_named = names[unnamed..].iter().all(|name| !name.is_empty());
            if (indexed && all_named) || numbered {
                roles = Some(self.by_position(unnamed, names.len())?);
            }
        }
        let Some(mut roles) = roles else { return Ok(None) };
        // Such a column may also have a name that we do not know.
        let varies = self.ahead.get(1).is_some_and(|next| next.fields[0] != row.fields[0]);
        let indexed = indexed || (labelled && varies && roles[0].is_none());
        if indexed && !roles.iter().flatten().any(|role| role.is_index()) {
            if unnamed > 1 || !number::index(&row.fields[0]).is_ok_and(|j| j == 0) {
                return Err(headerless::row_names());
            }
            self.notes.push("taking the first column as j".into());
            roles[0] = Some(Role::J);
        }
        let mut table = Table::new(roles, header.names.clone());
        table.is_full = names.len() > header.names.len();
        Ok(Some(Layout::Columns(table)))
    }

    /// The roles under names that mean nothing, such as `0,1,2` or `V1,V2,V3`.
    fn by_position(&self, unnamed: usize, width: usize) -> Result<Roles> {
        let wanted: Vec<Role> = [self.shape.indices(), &[Role::Value]].concat();
        let roles = match width - unnamed {
            named if named == wanted.len() => wanted,
            1 if self.shape == Shape::Sequence => vec![Role::Value],
            1 if width == wanted.len() => wanted,
            1 | 2 if self.shape == Shape::Cells => {
                return Err(Error::Input(header::NEEDS_SUBJECT.into()));
            }
            _ => {
                let columns = self.shape.columns();
                return Err(Error::Input(format!("name the columns that are {columns}")));
            }
        };
        Ok(vec![None; width - roles.len()].into_iter().chain(roles.into_iter().map(Some)).collect())
    }

    /// A grid has a label for each column, and values where other tables have a second index.
    fn grid(&self, names: &[String], header: &Names) -> Result<Option<Layout>> {
        let row = &self.ahead[0];
        let Some(rows) = names.first().and_then(|name| header::corner(name)) else {
            return Ok(None);
        };
        let width = names.iter().rposition(|name| !name.is_empty()).unwrap_or(0);
        let labels = &names[1..=width];
        let positive = |label: &String| number::index(label).is_ok_and(|n| n > 0);
        let second_index = names[0].is_empty() && row.fields.get(1).is_some_and(positive);
        if labels.is_empty() || !labels.iter().all(positive) || second_index {
            return Ok(None);
        }
        if self.shape == Shape::Sequence {
            return Err(Error::Input("this is a grid of F, not a sequence".into()));
        }
        Ok(Some(Layout::Grid { rows, labels: labels.to_vec(), header: header.names.clone() }))
    }
}
