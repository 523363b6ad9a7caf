//! The second step: deciding the table's layout, once, from its header and its first records.

use std::collections::{HashSet, VecDeque};

use super::headed::Names;
use super::header::{self, Shape};
use super::headerless::{self, is_index};
use super::layout::{Arrangement, ColumnLayout};
use super::number;
use super::preamble::{Line, Preamble};
use super::record::RawRecord;
use super::records::Records;
use super::role::Role;
use super::table_start::words;
use super::unused::{Unused, is_our_column};
use crate::error::{Error, Result, quoted};

pub struct HeaderSearch<'a> {
    pub preamble: Preamble,
    /// The first records. It is never empty.
    pub ahead: &'a mut VecDeque<RawRecord>,
    pub separator: char,
    pub shape: Shape,
    pub notes: Vec<String>,
    pub unused: &'a mut Unused,
}

impl HeaderSearch<'_> {
    pub fn decide(mut self) -> Result<(Arrangement, Vec<String>)> {
        let line = self.ahead[0].line();
        let titles = self.preamble.titles.clone();
        let records: Vec<_> = (self.ahead.iter().take(2))
            .map(|record| Line { number: record.line(), text: record.fields.join(" ") })
            .collect();
        let count = self.ahead.len();
        let layout = match self.with_header()? {
            Some(layout) => {
                self.preamble.refuse_rows(self.shape)?;
                layout
            }
            None => {
                self.preamble.refuse_damaged_rows(self.shape)?;
                let layout = headerless::layout(self.ahead, self.shape)
                    .map_err(|error| error.within(format_args!("line {line}")))?;
                if layout.is_list() {
                    self.refuse_named_columns()?;
                } else {
                    let columns = self.shape.columns();
                    self.notes.push(format!("no header; taking the columns as {columns}"));
                }
                layout
            }
        };
        let (titles, header) = titles.split_at(self.preamble.titles.len());
        titles.iter().for_each(|title| self.unused.text(title.number, &title.text));
        let keys = matches!(layout, Arrangement::Keyed(_))
            .then(|| Line { number: line, text: layout.names().join(" ") });
        for line in header.iter().chain(&records[..count - self.ahead.len()]).chain(&keys) {
            self.account_for_header(line, &layout);
        }
        self.notes.extend(self.preamble.note());
        Ok((layout, self.notes))
    }

    /// Columns with a name over each, such as `value,error`, must not be read across as one list.
    fn refuse_named_columns(&self) -> Result<()> {
        let Some(title) = self.preamble.titles.last() else { return Ok(()) };
        let names = self.names(title).names;
        let named = self.separator != ' ' || names.iter().any(|name| Role::named(name).is_some());
        let aligned = self.ahead.iter().all(|record| record.width() == names.len());
        if named && aligned && names.len() > 1 && self.ahead.len() > 1 {
            return Err(Error::Input(format!(
                "line {}, {}, names several columns and none is j; add a column j, or keep only the values",
                title.number,
                quoted(&title.text)
            )));
        }
        Ok(())
    }

    /// The only numbers of a header that are used are the labels of a grid.
    fn account_for_header(&mut self, line: &Line, layout: &Arrangement) {
        let labels: HashSet<_> = match layout {
            Arrangement::Grid { labels, .. } => {
                labels.iter().flat_map(|label| words(label)).collect()
            }
            _ => HashSet::new(),
        };
        let others =
            words(&line.text).filter(|word| !labels.contains(word) && !is_our_column(word));
        self.unused.text(line.number, &others.collect::<Vec<_>>().join(" "));
    }

    fn with_header(&mut self) -> Result<Option<Arrangement>> {
        let at = |line: u64| move |error: Error| error.within(format_args!("line {line}"));
        let first = &self.ahead[0];
        let line = first.line();
        if first.keyed && !is_index(&first.fields[0]) {
            let [keys, row] = [0, 1].map(|i| first.fields.iter().skip(i).step_by(2).cloned());
            let (keys, row): (Vec<_>, Vec<_>) = (keys.collect(), row.collect());
            let unknown = || Err(Error::Input("no key is called mu, nu, j or value".into()));
            let roles = header::roles(&keys, &row, self.shape).unwrap_or_else(unknown);
            return Ok(Some(Arrangement::Keyed(ColumnLayout::new(roles.map_err(at(line))?, keys))));
        }
        self.join_index_names();
        if let Some(names) = self.header_among_records()? {
            let record = self.ahead.pop_front();
            match names
                .layout(self.ahead, self.separator, self.shape, &mut self.notes)
                .map_err(at(line))?
            {
                Some(layout) => return Ok(Some(layout)),
                None => record.into_iter().for_each(|record| self.ahead.push_front(record)),
            }
        }
        let commented = self.commented();
        let number = |line: Option<&Line>| line.map(|line| line.number);
        let titled = self.preamble.titles.last().is_some_and(|line| {
            let names = self.names(line).names;
            names.len() == self.ahead[0].fields.len()
                && names.iter().any(|name| names_an_index(name))
        });
        if commented.is_some()
            && !titled
            && number(self.preamble.last()) != number(self.preamble.titles.last())
        {
            return Ok(commented);
        }
        for (count, names) in self.headers_among_titles() {
            let kept = self.preamble.titles.len() - count;
            let line = self.preamble.titles[kept].number;
            if let Some(layout) = names
                .layout(self.ahead, self.separator, self.shape, &mut self.notes)
                .map_err(at(line))?
            {
                self.preamble.titles.truncate(kept);
                return Ok(Some(layout));
            }
        }
        Ok(commented)
    }

    /// The layout under a comment that names every column of the first row, such as `# j, value`.
    fn commented(&self) -> Option<Arrangement> {
        let comment = self.preamble.comment.as_ref()?;
        let (names, row) = (self.names(comment).names, &self.ahead[0]);
        let roles = header::roles(&names, &row.fields, self.shape).and_then(Result::ok);
        let fitting = roles.filter(|roles| roles.len() == row.fields.len());
        let mut table = ColumnLayout::new(fitting?, Vec::new());
        table.names = names;
        Some(Arrangement::Columns(table))
    }

    fn names(&self, line: &Line) -> Names {
        let in_list = self.ahead[0].enclosed && line.text.contains(',');
        let names = Records::split(&line.text, if in_list { ',' } else { self.separator });
        Names { names, set_off: line.text.starts_with([' ', '"']), sparse: false }
    }

    /// The readings of the last titles as a header, each with the number of lines that it takes.
    fn headers_among_titles(&self) -> Vec<(usize, Names)> {
        let mut lines = self.preamble.titles.iter().rev().map(|line| self.names(line));
        let Some(last) = lines.next() else { return Vec::new() };
        let width = self.ahead[0].fields.len();
        let mut readings = Vec::new();
        // pandas prints the name of the index on a line of its own, and none for a series.
        if self.separator == ' ' && last.names.iter().all(|name| names_an_index(name)) {
            let joined = |more: &[String]| Names {
                names: [&last.names, more].concat(),
                sparse: last.names.len() == 2,
                ..last
            };
            match lines.next().map(|above| above.names) {
                Some(above) if above.len() == width && names_an_index(&above[0]) => {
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

    /// Under numbered columns, too, pandas prints the name of the index on a line of its own.
    fn join_index_names(&mut self) {
        if let [labels, names, row, ..] = self.ahead.make_contiguous()
            && labels.fields.iter().all(|label| is_index(label))
            && names.fields.iter().all(|name| names_an_index(name))
            && labels.fields.len() + names.fields.len() == row.fields.len()
        {
            names.fields.append(&mut labels.fields);
            self.ahead.pop_front();
        }
    }

    /// The first record, if it is a header that looked like data: numbers, or words in a list.
    fn header_among_records(&self) -> Result<Option<Names>> {
        let (first, Some(second)) = (&self.ahead[0], self.ahead.get(1)) else { return Ok(None) };
        let fields = &first.fields;
        let labels: Vec<_> =
            fields[..first.width()].iter().skip_while(|field| field.is_empty()).collect();
        let set_off = labels.len() < first.width() || fields.len() + 1 == second.fields.len();
        let names = Some(Names { names: fields.clone(), set_off, sparse: false });
        if (first.enclosed || names_an_index(&fields[0]))
            && fields.iter().any(|field| Role::named(field).is_some())
        {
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
}

fn names_an_index(name: &str) -> bool {
    Role::named(name).is_some_and(Role::is_index)
}
