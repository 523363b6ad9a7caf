//! Passing over what stands between two lines of values, and keeping what it says of them.

use super::line_kinds::{self, has_decimal};
use super::record::RawRecord;
use super::text::Characters;
use crate::error::{Error, Result};

/// What stood before the first field of a line.
pub enum Start {
    Plain,
    /// The position of that field in a list that R printed.
    Position(u64),
    /// The indices on the left of an equation.
    Equation(Vec<String>),
}

pub struct BetweenRows {
    /// Whether the text after a prompt could be a row.
    is_data: fn(&str) -> bool,
    /// The power of ten that MATLAB took out of every entry.
    power: Option<i32>,
    /// Whether MATLAB printed the entries in blocks of columns.
    in_blocks: bool,
    /// Where the next record starts in its list, counted from 1.
    pub position: Option<u64>,
    /// The length of that list so far.
    count: u64,
    /// The latest line without a value, and whether it has an empty field.
    pub gap: Option<(u64, bool)>,
}

impl BetweenRows {
    pub fn new(is_data: fn(&str) -> bool) -> Self {
        Self { is_data, power: None, in_blocks: false, position: None, count: 0, gap: None }
    }

    /// Passes the line if it cannot hold a value.
    pub fn pass_line(&mut self, text: &mut Characters) -> Result<bool> {
        let (line, whole) = text.rest_of_line();
        let blank = whole && line_kinds::is_blank(line);
        let silent = |command: &str| whole && !has_decimal(command) && !(self.is_data)(command);
        if text.rest().is_empty() {
            return Ok(false);
        } else if blank || line.trim().bytes().all(|byte| byte == b'#') && whole {
            if self.gap.is_none_or(|(_, has_field)| !has_field) {
                self.gap = Some((text.line, line.contains(['"', ',', ';'])));
            }
        } else if let Some(power) = line_kinds::common_factor(line) {
            self.power = Some(power);
            text.take(line.len());
        } else if let Some(position) = line_kinds::first_column(line) {
            (self.in_blocks, self.position) = (true, Some(position));
            text.advance_counter(line.len());
        } else if line_kinds::is_entry_label(text.rest()) || (whole && line_kinds::is_caption(line))
        {
            text.advance_counter(line.len());
        } else if line.trim_start().starts_with("[,") && !line.trim_start().starts_with("[,1]") {
            return Err(in_blocks(text.line));
        } else if let Some(command) = line_kinds::command(line).filter(|command| silent(command)) {
            text.advance_counter(line.len() - command.len());
        } else if line_kinds::comment(line).is_none() {
            return Ok(false);
        }
        text.skip_line().map(|()| true)
    }

    /// Passes a prompt or an assignment, which starts a new display.
    pub fn pass_prefix(&mut self, text: &mut Characters) -> Result<bool> {
        let line = text.rest_of_line().0;
        if let Some(rest) = line_kinds::command(line).or_else(|| line_kinds::output(line)) {
            text.advance_counter(line.len() - rest.len());
        } else if let Some(rest) = line_kinds::assigned(line) {
            text.advance(line.len() - rest.len());
        } else {
            return Ok(false);
        }
        (self.power, self.in_blocks) = (None, false);
        text.fill().map(|()| true)
    }

    /// Moves from the start of a line to the next field.
    pub fn pass(&mut self, text: &mut Characters) -> Result<Start> {
        loop {
            let line = text.rest_of_line().0;
            // Most lines are plain rows, and need none of the tests below.
            if line.starts_with(|c: char| c.is_ascii_digit()) && !line.contains(' ') {
                return Ok(Start::Plain);
            }
            let equation = line_kinds::equation(line).map(|(j, rest)| (Start::Equation(j), rest));
            let position =
                || line_kinds::position(line).map(|(n, rest)| (Start::Position(n), rest));
            if let Some((start, rest)) = equation.or_else(position) {
                let prefix = &line[..line.len() - rest.len()];
                // The number of a row of R's matrix, `[2,]`, is the only one here that is not used.
                if prefix.contains(",]") {
                    text.advance_counter(prefix.len())
                } else {
                    text.take(prefix.len())
                }
                return text.fill().map(|()| start);
            }
            if !self.pass_line(text)? && !self.pass_prefix(text)? {
                return Ok(Start::Plain);
            }
        }
    }

    /// Applies to a record what was said above it.
    pub fn finish(&mut self, record: &mut RawRecord) -> Result<()> {
        let (line, gap) = (record.line(), self.gap.take());
        match self.position.take() {
            Some(1) => (record.enclosed, self.count) = (true, 0),
            Some(position) if position == self.count + 1 => record.continued = true,
            Some(position) => {
                return Err(Error::Input(format!(
                    "line {line} is labelled as entry {position}, but {} stand before it",
                    self.count
                )));
            }
            None if self.in_blocks => return Err(in_blocks(line)),
            None => record.gap = gap,
        }
        self.count += record.fields.len() as u64;
        if let Some(power) = self.power {
            for field in &mut record.fields {
                if let Some((_, decimals)) = field.split_once('.') {
                    record.coarse |= (decimals.len() as i64) < i64::from(power);
                    *field += &format!("e{power}");
                }
            }
        }
        Ok(())
    }
}

fn in_blocks(line: u64) -> Error {
    Error::Input(format!(
        "line {line}: the matrix is printed in blocks of columns, which cuts its rows; \
         save it as CSV, with writematrix or write.csv"
    ))
}
