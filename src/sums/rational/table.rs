//! A table of one series over lists of its parameters.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Mutex, MutexGuard, OnceLock};
use std::time::{Duration, Instant};

use rayon::prelude::*;
use rug::Integer;

use super::Series;
use super::choice::ChosenSum;
use super::grid::ParameterGrid;
use super::parts::Parts;
use super::summand::{LetterRoles, MU_AND_NU};
use crate::error::{Error, Result};
use crate::limits::MAX_ASYMPTOTIC_DIGITS;
use crate::proof::evaluation::{Evaluation, Rationality, Status};
use crate::proof::options::{Exact, Options};
use crate::proof::rationality::least_denominator;
use crate::table::columns::{self as c, Column, Selection};
use crate::table::driver::Rows;
use crate::table::entry::Entry;
use crate::table::format::Kind;
use crate::table::summary::Place;

const DEFAULT: [Column; 6] = [c::VALUE, c::STATUS, c::RATIONALITY, c::EXACT, c::LOWER, c::UPPER];
const FURTHER: [Column; 6] =
    [c::AGREED_DIGITS, c::TERMS, c::SERIES, c::CLOSED_FORM, c::DIFFERENCE, c::DENOMINATOR_BOUND];

/// Cells are examined for this long before the work, which is hardly felt. The rest are
/// examined as they are reached.
const PATIENCE: Duration = Duration::from_millis(400);

/// So many cells are kept from the survey, each of at most so many words: about 10 MB in all.
const KEPT_CELLS: u128 = 4096;
const KEPT_WORDS: usize = 32;

pub struct SumTable {
    pub series: Series,
    pub grid: ParameterGrid,
    pub roles: LetterRoles,
    pub columns: Selection,
    pub options: Options,
    /// The first row of the survey, and the parts that it found from there on, until they are summed.
    surveyed: OnceLock<(u128, Vec<Mutex<Option<Parts>>>)>,
}

/// What examining the cells showed.
#[derive(Default)]
pub struct Survey {
    /// An estimate of the peak bytes for one cell.
    pub bytes: f64,
    /// The first index at which a pole cancels, with its row.
    pub cancelled: Option<(u128, Integer)>,
}

impl SumTable {
    /// The columns are those that are `named`, or else the default ones.
    pub fn new(
        series: Series,
        grid: ParameterGrid,
        named: Option<&str>,
        options: Options,
    ) -> Result<Self> {
        series.check_range()?;
        let roles = series.summand.roles(&grid.names())?;
        let given = grid.names().into_iter().map(|name| Column::own(name, Kind::Fraction));
        let default: Vec<Column> = given.chain(DEFAULT).collect();
        let columns = match named {
            Some(names) => Selection::choose(names, &[&default[..], &FURTHER].concat())
                .map_err(|error| error.within("--columns"))?,
            None => Selection(default),
        };
        let exact = if columns.needs_exact() { options.exact } else { Exact::Never };
        Ok(Self {
            series,
            grid,
            roles,
            columns,
            options: options.with_exact(exact),
            surveyed: OnceLock::new(),
        })
    }

    fn parts(&self, row: u128) -> Result<Parts> {
        Ok(self.series.parts_at(&self.roles, &self.grid.values(row))?)
    }

    /// Names the cell of a row in an error of the `work` on it.
    fn in_cell<T>(&self, row: u128, work: impl FnOnce() -> Result<T>) -> Result<T> {
        work().map_err(|error: Error| match self.name(self.cell(row)) {
            name if name.is_empty() => error,
            name => error.within(format_args!("at {name}")),
        })
    }

    /// Where the parts of a row are kept, if they may be.
    fn slot(&self, row: u128) -> Option<MutexGuard<'_, Option<Parts>>> {
        let (first, slots) = self.surveyed.get()?;
        slots.get(usize::try_from(row.checked_sub(*first)?).ok()?)?.try_lock().ok()
    }

    /// The peak bytes of a row, and the first index at which a pole cancels.
    fn examine(&self, row: u128) -> Result<(f64, Option<Integer>)> {
        let parts = self.in_cell(row, || self.parts(row))?;
        let found = (parts.memory(self.options.digits), parts.cancelled.first().cloned());
        if let Some(mut slot) = self.slot(row).filter(|_| parts.words() <= KEPT_WORDS) {
            *slot = Some(parts);
        }
        Ok(found)
    }

    /// Looks for a cell that would be refused: in the corners, and in as many rows as time allows.
    pub fn survey(&self, rows: Range<u128>) -> Result<Survey> {
        let (start, corners) =
            (Instant::now(), self.grid.corners().filter(|row| rows.contains(row)));
        let (mut survey, mut waiting, mut count) = (Survey::default(), rows.clone(), 1);
        if self.options.digits > MAX_ASYMPTOTIC_DIGITS && !rows.is_empty() {
            self.in_cell(rows.start, || {
                ChosenSum::new(&self.parts(rows.start)?, self.options).map(drop)
            })?;
        }
        let slots = rows.clone().zip(0..KEPT_CELLS).map(|_| Mutex::default());
        self.surveyed.get_or_init(|| (rows.start, slots.collect()));
        let mut corners = Some(corners.collect::<Vec<_>>());
        loop {
            let mut batch: Vec<u128> = waiting.by_ref().take(count).collect();
            if batch.is_empty() || start.elapsed() > PATIENCE {
                let Some(corners) = corners.take().filter(|_| !batch.is_empty()) else {
                    return Ok(survey);
                };
                batch = corners;
            }
            let each = batch.par_iter().map(|&row| self.examine(row));
            for (found, row) in each.collect::<Vec<_>>().into_iter().zip(batch) {
                let (bytes, cancelled) = found?;
                survey.bytes = survey.bytes.max(bytes);
                survey.cancelled = survey.cancelled.or(cancelled.map(|n| (row, n)));
            }
            // Batches grow, but stay short enough for the clock to be read often.
            count = 1024.min(2 * count);
        }
    }
}

impl Rows for SumTable {
    /// The row's position.
    type Key = u128;
    type Value = Evaluation;

    fn columns(&self) -> &Selection {
        &self.columns
    }

    fn options(&self) -> &Options {
        &self.options
    }

    fn count(&self) -> Option<u128> {
        Some(self.grid.count)
    }

    fn keys_from(&self, position: u128) -> impl Iterator<Item = u128> {
        position..self.grid.count
    }

    fn evaluate(&self, row: u128) -> Result<Evaluation> {
        let kept = self.slot(row).and_then(|mut slot| slot.take());
        let mut sum = self.in_cell(row, || {
            let parts = kept.map_or_else(|| self.parts(row), Ok)?;
            ChosenSum::new(&parts, self.options)?.evaluate()
        })?;
        let open = sum.rationality != Some(Rationality::Rational) && sum.status != Status::Mismatch;
        if open && self.columns.0.contains(&c::DENOMINATOR_BOUND) {
            sum.denominator_bound = Some(least_denominator(&sum.enclosure));
        }
        Ok(sum)
    }

    fn entry(&self, column: &str, row: u128, _: &Evaluation) -> Entry<'static> {
        self.grid.value(column, row).map_or(Entry::Empty, Entry::Fraction)
    }

    fn cell(&self, row: u128) -> Place {
        self.grid.place(row)
    }

    /// A file of mismatches always has the columns `mu` and `nu`.
    fn parameters(&self, cell: Place) -> Vec<(Cow<'static, str>, Entry<'static>)> {
        let others = self.grid.names().into_iter().filter(|name| !MU_AND_NU.contains(name));
        let value = |name| self.grid.value(name, self.grid.row(cell));
        let named = |name| (Cow::Borrowed(name), value(name).map_or(Entry::Empty, Entry::Fraction));
        MU_AND_NU.into_iter().chain(others).map(named).collect()
    }
}
