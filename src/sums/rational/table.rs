//! A table of one series over lists of its parameters.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Mutex, MutexGuard, OnceLock};
use std::time::{Duration, Instant};

use rayon::prelude::*;
use rug::{Integer, Rational};

use super::Series;
use super::parts::Parts;
use super::sum::RationalSum;
use crate::error::{Error, Result};
use crate::limits::MAX_ASYMPTOTIC_DIGITS;
use crate::proof::evaluation::{Evaluation, Rationality, Status};
use crate::proof::options::{Exact, Options};
use crate::proof::rationality::least_denominator;
use crate::syntax::parameters::Parameters;
use crate::table::columns::{self as c, Column, Selection};
use crate::table::driver::Rows;
use crate::table::entry::Entry;
use crate::table::format::Kind;
use crate::table::summary::Place;

const NAMES: [&str; 2] = ["mu", "nu"];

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
    pub lists: [Option<Parameters>; 2],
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
        lists: [Option<Parameters>; 2],
        named: Option<&str>,
        options: Options,
    ) -> Result<Self> {
        series.summand.require(lists.each_ref().map(Option::is_some))?;
        let given = NAMES.into_iter().zip(&lists).filter(|(_, list)| list.is_some());
        let default: Vec<Column> =
            given.map(|(name, _)| Column::own(name, Kind::Fraction)).chain(DEFAULT).collect();
        let columns = match named {
            Some(names) => Selection::choose(names, &[&default[..], &FURTHER].concat())
                .map_err(|error| error.within("--columns"))?,
            None => Selection(default),
        };
        let exact = if columns.needs_exact() { options.exact } else { Exact::Never };
        Ok(Self {
            series,
            lists,
            columns,
            options: options.with_exact(exact),
            surveyed: OnceLock::new(),
        })
    }

    fn counts(&self) -> [u128; 2] {
        self.lists.each_ref().map(|list| list.as_ref().map_or(1, Parameters::count).into())
    }

    fn values(&self, (mu, nu): Place) -> [Option<Rational>; 2] {
        [(0, mu), (1, nu)].map(|(i, at)| Some(self.lists[i].as_ref()?.get(at)))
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

    /// Where the parts of a row are kept, if they may be.
    fn slot(&self, row: u128) -> Option<MutexGuard<'_, Option<Parts>>> {
        let (first, slots) = self.surveyed.get()?;
        slots.get(usize::try_from(row.checked_sub(*first)?).ok()?)?.try_lock().ok()
    }

    /// The peak bytes of a row, and the first index at which a pole cancels.
    fn examine(&self, row: u128) -> Result<(f64, Option<Integer>)> {
        let parts = self.in_cell(row, |values| self.series.parts(values))?;
        let found = (parts.memory(self.options.digits), parts.cancelled.first().cloned());
        if let Some(mut slot) = self.slot(row).filter(|_| parts.words() <= KEPT_WORDS) {
            *slot = Some(parts);
        }
        Ok(found)
    }

    /// Looks for a cell that would be refused: in the corners, and in as many rows as time allows.
    pub fn survey(&self, rows: Range<u128>) -> Result<Survey> {
        let (start, [height, width]) = (Instant::now(), self.counts());
        let last = height * width - 1;
        let corners =
            [width - 1, last + 1 - width, last].into_iter().filter(|row| rows.contains(row));
        let (mut survey, mut waiting, mut count) = (Survey::default(), rows.clone(), 1);
        if self.options.digits > MAX_ASYMPTOTIC_DIGITS && !rows.is_empty() {
            self.in_cell(rows.start, |values| self.series.prepared(values, self.options))?;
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
        Some(self.counts().iter().product())
    }

    fn keys_from(&self, position: u128) -> impl Iterator<Item = u128> {
        position..self.counts().iter().product()
    }

    fn evaluate(&self, row: u128) -> Result<Evaluation> {
        let kept = self.slot(row).and_then(|mut slot| slot.take());
        let mut sum = self.in_cell(row, |values| {
            let parts = kept.map_or_else(|| self.series.parts(values), Ok)?;
            RationalSum::within_limits(&parts, self.options)?.evaluate()
        })?;
        let open = sum.rationality != Some(Rationality::Rational) && sum.status != Status::Mismatch;
        if open && self.columns.0.contains(&c::DENOMINATOR_BOUND) {
            sum.denominator_bound = Some(least_denominator(&sum.enclosure));
        }
        Ok(sum)
    }

    fn entry(&self, column: &str, row: u128, _: &Evaluation) -> Entry<'static> {
        let named = self.parameters(self.cell(row)).into_iter().find(|(name, _)| name == column);
        named.map(|(_, value)| value).unwrap_or_default()
    }

    /// The positions of the row's parameters in their lists.
    fn cell(&self, row: u128) -> Place {
        let [_, width] = self.counts();
        ((row / width) as u64, (row % width) as u64)
    }

    fn parameters(&self, cell: Place) -> Vec<(Cow<'static, str>, Entry<'static>)> {
        let values = self.values(cell).map(|value| value.map_or(Entry::Empty, Entry::Fraction));
        NAMES.map(Cow::Borrowed).into_iter().zip(values).collect()
    }
}
