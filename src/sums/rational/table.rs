//! A table of one series over lists of its parameters.

use std::ops::Range;
use std::time::{Duration, Instant};

use rayon::prelude::*;
use rug::{Integer, Rational};

use super::Series;
use crate::error::{Error, Result};
use crate::limits::MAX_ASYMPTOTIC_DIGITS;
use crate::proof::evaluation::{Rationality, Status};
use crate::proof::options::{Exact, Options};
use crate::proof::rationality::least_denominator;
use crate::syntax::parameters::Parameters;
use crate::table::columns::{Column as C, Columns};
use crate::table::fields::Fields;
use crate::table::format::{Heading, Kind};
use crate::table::sink::Sink;
use crate::table::stream::{self, Job};
use crate::table::summary::{Summary, Tally};

const DEFAULT: [C; 6] = [C::Value, C::Status, C::Rationality, C::Expression, C::Lower, C::Upper];
const FURTHER: [C; 6] =
    [C::AgreedDigits, C::Terms, C::Series, C::ClosedForm, C::Difference, C::DenominatorBound];

/// Cells are examined for this long before the work. The rest are examined as they are reached.
const PATIENCE: Duration = Duration::from_millis(400);

pub struct Grid {
    pub series: Series,
    pub lists: [Option<Parameters>; 2],
    pub columns: Columns,
    pub options: Options,
}

/// What examining the cells showed.
#[derive(Default)]
pub struct Survey {
    /// An estimate of the peak bytes for one cell.
    pub bytes: f64,
    /// The first index at which a pole cancels, with its row.
    pub cancelled: Option<(u128, Integer)>,
}

impl Grid {
    /// The columns are those that are `named`, or else the default ones.
    pub fn new(
        series: Series,
        lists: [Option<Parameters>; 2],
        named: Option<&str>,
        options: Options,
    ) -> Result<Self> {
        series.summand.require(lists.each_ref().map(Option::is_some))?;
        let given = [C::Mu, C::Nu].into_iter().zip(&lists).filter(|(_, list)| list.is_some());
        let default: Vec<C> = given.map(|(column, _)| column).chain(DEFAULT).collect();
        let columns = match named {
            Some(names) => Columns::choose(names, &[&default[..], &FURTHER].concat())
                .map_err(|error| error.within("--columns"))?,
            None => Columns(default),
        };
        let exact = if columns.0.contains(&C::Expression) { options.exact } else { Exact::Never };
        Ok(Self { series, lists, columns, options: options.with_exact(exact) })
    }

    fn counts(&self) -> [u128; 2] {
        self.lists.each_ref().map(|list| list.as_ref().map_or(1, Parameters::count).into())
    }

    pub fn len(&self) -> u128 {
        self.counts().iter().product()
    }

    pub fn headings(&self) -> Vec<Heading> {
        let heading = |column: &C| match column {
            C::Mu | C::Nu => Heading { kind: Kind::Fraction, ..column.heading() },
            _ => column.heading(),
        };
        self.columns.0.iter().map(heading).collect()
    }

    /// The positions of a row's parameters in their lists. Mismatches are recorded by them.
    pub fn cell(&self, row: u128) -> (u64, u64) {
        let [_, width] = self.counts();
        ((row / width) as u64, (row % width) as u64)
    }

    pub fn values(&self, (mu, nu): (u64, u64)) -> [Option<Rational>; 2] {
        [(0, mu), (1, nu)].map(|(i, at)| Some(self.lists[i].as_ref()?.get(at)))
    }

    /// `mu = 1/2, nu = 3`, or nothing if there is no parameter.
    pub fn name(&self, cell: (u64, u64)) -> String {
        let named = ["mu", "nu"].into_iter().zip(self.values(cell));
        named
            .filter_map(|(name, value)| Some(format!("{name} = {}", value?)))
            .collect::<Vec<_>>()
            .join(", ")
    }

    /// Does `work` with the parameters of a row, and names the cell in an error.
    fn in_cell<T>(
        &self,
        row: u128,
        work: impl FnOnce([Option<&Rational>; 2]) -> Result<T>,
    ) -> Result<T> {
        let values = self.values(self.cell(row));
        work(values.each_ref().map(Option::as_ref)).map_err(|error: Error| {
            match self.name(self.cell(row)) {
                name if name.is_empty() => error,
                name => error.within(format_args!("at {name}")),
            }
        })
    }

    /// Looks for a cell that would be refused: in the corners, and in as many rows as time allows.
    pub fn survey(&self, rows: Range<u128>) -> Result<Survey> {
        let (start, [_, width], last) = (Instant::now(), self.counts(), self.len() - 1);
        let corners =
            [width - 1, last + 1 - width, last].into_iter().filter(|row| rows.contains(row));
        let (mut survey, mut waiting, mut count) = (Survey::default(), rows.clone(), 1);
        if self.options.digits > MAX_ASYMPTOTIC_DIGITS && !rows.is_empty() {
            self.in_cell(rows.start, |values| self.series.prepared(values, self.options))?;
        }
        let mut corners = Some(corners.collect::<Vec<_>>());
        loop {
            let mut batch: Vec<u128> = waiting.by_ref().take(count).collect();
            if batch.is_empty() || start.elapsed() > PATIENCE {
                let Some(corners) = corners.take().filter(|_| !batch.is_empty()) else {
                    return Ok(survey);
                };
                batch = corners;
            }
            let each =
                batch.par_iter().map(|&row| self.in_cell(row, |values| self.series.parts(values)));
            for (parts, row) in each.collect::<Vec<_>>().into_iter().zip(batch) {
                let parts = parts?;
                survey.bytes = survey.bytes.max(parts.memory(self.options.digits));
                survey.cancelled =
                    survey.cancelled.or(parts.cancelled.into_iter().next().map(|n| (row, n)));
            }
            count = 1024.min(2 * count);
        }
    }

    /// Sends the rows at the positions `rows` to `sink`, and adds them to `summary`.
    pub fn stream(
        &self,
        rows: Range<u128>,
        summary: &mut Summary,
        sink: &mut dyn Sink,
    ) -> Result<()> {
        let bytes = self.columns.least_bytes(&self.options) as usize + 300;
        let compute = |batch: &mut (Fields, Summary), row: u128| {
            self.in_cell(row, |values| self.write(values, row, batch))
        };
        stream::run(rows.map(|row| Job { row, bytes }), compute, |(fields, counts)| {
            summary.append(counts);
            fields.to_vec().chunks(self.columns.0.len()).try_for_each(|row| sink.row(row))?;
            sink.pause(summary)
        })
    }

    fn write(
        &self,
        values: [Option<&Rational>; 2],
        row: u128,
        (fields, counts): &mut (Fields, Summary),
    ) -> Result<()> {
        let mut sum = self.series.evaluate_at(values, self.options)?;
        let open = sum.rationality != Some(Rationality::Rational) && sum.status != Status::Mismatch;
        if open && self.columns.0.contains(&C::DenominatorBound) {
            sum.denominator_bound = Some(least_denominator(&sum.enclosure));
        }
        for column in &self.columns.0 {
            fields.push(|out| match (column, values) {
                (C::Mu, [Some(value), _]) | (C::Nu, [_, Some(value)]) => {
                    out.extend(value.to_string().bytes())
                }
                _ => _ = column.write((0, 0), &sum, &self.options, out),
            });
        }
        counts.add(self.cell(row), &Tally::of(&sum, self.options.digits));
        Ok(())
    }
}
