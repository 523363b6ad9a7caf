//! The table of F over a grid: order, threads and streaming.

use std::io::Write;
use std::ops::Range;

use super::evaluator::Evaluator;
use crate::error::Result;
use crate::limits::validate_parameter;
use crate::proof::evaluation::Evaluation;
use crate::proof::options::Method;
use crate::syntax::indices::{Indices, Run};
use crate::table::columns::Columns;
use crate::table::fields::Fields;
use crate::table::sink::{CsvSink, Sink};
use crate::table::stream::{self, Job};
use crate::table::summary::{Summary, Tally};

/// Lists with more pairs of ranges than this have the rest checked as their rows are reached.
const MAX_PROBED_PAIRS: usize = 20_000;

/// The cells (μ,ν) of a grid, in μ-major order.
///
/// ```
/// use fprec::{Evaluator, Options, Table};
/// let table = Table::new("1".parse()?, "2..3".parse()?)?.with_columns("mu,nu,value".parse()?);
/// let mut csv = Vec::new();
/// let summary = table.write_csv(&Evaluator::new(Options::digits(5))?, &mut csv)?;
/// assert_eq!(csv, b"mu,nu,value\n1,2,0.35507\n1,3,0.25000\n");
/// assert!(summary.mismatches.is_empty());
/// # Ok::<(), fprec::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Table {
    pub(crate) mu: Indices,
    pub(crate) nu: Indices,
    pub(crate) columns: Columns,
}

impl Table {
    /// The grid, with the default columns.
    ///
    /// # Errors
    /// If a list holds 0.
    pub fn new(mu: Indices, nu: Indices) -> Result<Self> {
        validate_parameter("mu", mu.min())?;
        validate_parameter("nu", nu.min())?;
        Ok(Self { mu, nu, columns: Columns::default() })
    }

    /// Sets the columns.
    #[must_use]
    pub fn with_columns(self, columns: Columns) -> Self {
        Self { columns, ..self }
    }

    /// Streams the table to `out`, computing in the current `rayon` pool.
    ///
    /// The bytes are the same for any number of threads, and memory does not grow with the grid.
    ///
    /// # Errors
    /// If a cell is past a limit, or writing fails. Mismatches are in the [`Summary`].
    pub fn write_csv(&self, evaluator: &Evaluator, out: impl Write) -> Result<Summary> {
        self.plan(evaluator)?;
        let mut summary = Summary::default();
        self.stream(evaluator, 0..self.len(), &mut summary, &mut CsvSink::new(&self.columns, out))?;
        Ok(summary)
    }

    pub(crate) fn len(&self) -> u128 {
        u128::from(self.mu.count()) * u128::from(self.nu.count())
    }

    /// Checks the hardest cells against the limits, and estimates the peak bytes for one cell.
    pub(crate) fn plan(&self, evaluator: &Evaluator) -> Result<f64> {
        let evaluator = self.evaluator(evaluator);
        let pairs =
            self.mu.runs().iter().flat_map(|&a| self.nu.runs().iter().map(move |&b| (a, b)));
        let mut cells = pairs.take(MAX_PROBED_PAIRS).flat_map(|(a, b)| hardest_cells(a, b));
        cells.try_fold(0.0, |most, (mu, nu)| Ok(evaluator.plan(mu, nu)?.max(most)))
    }

    /// Sends the rows at the positions `rows` to `sink`, and adds them to `summary`.
    pub(crate) fn stream(
        &self,
        evaluator: &Evaluator,
        rows: Range<u128>,
        summary: &mut Summary,
        sink: &mut dyn Sink,
    ) -> Result<()> {
        let evaluator = self.evaluator(evaluator);
        let width = u128::from(self.nu.count());
        let mut skipped = (rows.start % width) as u64;
        let cells = (self.mu.iter_from((rows.start / width) as u64))
            .flat_map(|mu| self.nu.iter_from(std::mem::take(&mut skipped)).map(move |nu| (mu, nu)));
        let jobs = rows
            .zip(cells)
            .map(|(_, row)| Job { row, bytes: self.columns.row_bytes(&evaluator, row) });
        let compute = |batch: &mut Batch, (mu, nu): (u64, u64)| {
            let mirror = batch.adjacent.take_if(|(cell, _)| *cell == (nu, mu));
            let evaluation = mirror.map_or_else(
                || evaluator.evaluate(mu.min(nu), mu.max(nu)),
                |(_, known)| Ok(known),
            )?;
            batch.fields.reserve(stream::BATCH_BYTES);
            self.columns.write((mu, nu), &evaluation, evaluator.options(), &mut batch.fields);
            batch.summary.add((mu, nu), &Tally::of(&evaluation, evaluator.options().digits));
            if nu == mu + 1 {
                batch.adjacent = Some(((mu, nu), evaluation));
            }
            Ok(())
        };
        stream::run(jobs, compute, |batch| {
            summary.append(batch.summary);
            batch.fields.to_vec().chunks(self.columns.0.len()).try_for_each(|row| sink.row(row))?;
            sink.pause(summary)
        })
    }

    /// With both routes the fractions are confirmed, whether or not a column shows them.
    fn evaluator(&self, given: &Evaluator) -> Evaluator {
        match given.options().method {
            Method::Both => given.clone(),
            _ => self.columns.needing(given),
        }
    }
}

/// Consecutive rows.
#[derive(Default)]
struct Batch {
    fields: Fields,
    summary: Summary,
    /// The latest F(μ,μ+1), which is slow beside a fraction, and which the next row repeats.
    adjacent: Option<((u64, u64), Evaluation)>,
}

/// The corners, where |μ−ν| is largest, and the last cells near the diagonal.
fn hardest_cells(mu: Run, nu: Run) -> impl Iterator<Item = (u64, u64)> {
    let near = |a: Run, b: Run| {
        let first = a.at_most(b.last + 1)?;
        Some((first, b.at_most(first + 1)?))
    };
    let corners = [(mu.first, nu.last), (mu.last, nu.first), (mu.last, nu.last)];
    corners.into_iter().chain(near(mu, nu)).chain(near(nu, mu).map(|(nu, mu)| (mu, nu)))
}
