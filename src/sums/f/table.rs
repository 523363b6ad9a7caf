//! The table of F over a grid.

use std::borrow::Cow;
use std::io::Write;
use std::str::FromStr;

use super::evaluator::Evaluator;
use crate::error::{Error, Result};
use crate::limits::validate_parameter;
use crate::proof::evaluation::Evaluation;
use crate::proof::options::{Method, Options};
use crate::sums::poles::{self, Case};
use crate::syntax::indices::{Indices, Run};
use crate::table::columns::{self as c, Column, Selection};
use crate::table::driver::{self, Rows};
use crate::table::entry::Entry;
use crate::table::format::Kind;
use crate::table::sink::CsvSink;
use crate::table::summary::{Place, Summary};

/// Lists with more pairs of ranges than this have the rest checked as their rows are reached, so
/// that the first row comes promptly.
const MAX_PROBED_PAIRS: usize = 20_000;

/// A choice of columns for a [`Table`]: a comma list of their names, or `all`.
///
/// The default is that of the command line. `docs/table.md` describes each column.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Columns(Selection);

impl Columns {
    /// No user names a column of F, so each name is a constant.
    pub(crate) fn names(&self) -> Vec<&'static str> {
        let constant = |column: &Column| match column.heading.name {
            Cow::Borrowed(name) => Some(name),
            Cow::Owned(_) => None,
        };
        self.0.0.iter().filter_map(constant).collect()
    }
}

impl Default for Columns {
    fn default() -> Self {
        let [mu, nu] = ["mu", "nu"].map(|name| Column::own(name, Kind::Count));
        let first = [mu, nu, c::VALUE, c::STATUS, Column::own("case", Kind::Word)];
        let evidence = [c::AGREED_DIGITS, c::TERMS, c::RATIONALITY, c::RECONSTRUCTION];
        Self(Selection([&first[..], &evidence, &c::INTEGERS].concat()))
    }
}

impl FromStr for Columns {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut all = Self::default().0.0;
        all.extend([c::SERIES, c::CLOSED_FORM, c::DIFFERENCE, c::LOWER, c::UPPER]);
        all.extend([Column::own("cancellation", Kind::Count), c::DENOMINATOR_BOUND]);
        Selection::choose(text, &all).map(Self)
    }
}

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
    pub(crate) columns: Selection,
}

impl Table {
    /// The grid, with the default columns.
    ///
    /// # Errors
    /// If a list holds 0.
    pub fn new(mu: Indices, nu: Indices) -> Result<Self> {
        validate_parameter("mu", mu.min())?;
        validate_parameter("nu", nu.min())?;
        Ok(Self { mu, nu, columns: Columns::default().0 })
    }

    /// Sets the columns.
    #[must_use]
    pub fn with_columns(self, columns: Columns) -> Self {
        Self { columns: columns.0, ..self }
    }

    /// Streams the table to `out`, computing in the current `rayon` pool.
    ///
    /// The bytes are the same for any number of threads, and memory does not grow with the grid.
    ///
    /// # Errors
    /// If a cell is past a limit, or writing fails. Mismatches are in the [`Summary`].
    pub fn write_csv(&self, evaluator: &Evaluator, mut out: impl Write) -> Result<Summary> {
        self.write_csv_with(evaluator, |bytes| {
            let written = out.write_all(bytes).and_then(|()| out.flush());
            written.map_err(|error| Error::io("cannot write the table", error))
        })
    }

    pub(crate) fn write_csv_with(
        &self,
        evaluator: &Evaluator,
        write: impl FnMut(&[u8]) -> Result<()>,
    ) -> Result<Summary> {
        self.plan(evaluator)?;
        let (mut summary, mut sink) = (Summary::default(), CsvSink::new(&self.columns, write)?);
        driver::run(&self.rows(evaluator), driver::ALL, &mut summary, &mut sink, None)?;
        Ok(summary)
    }

    pub(crate) fn len(&self) -> u128 {
        u128::from(self.mu.count()) * u128::from(self.nu.count())
    }

    /// Checks the hardest cells against the limits, and estimates the peak bytes for one cell.
    pub(crate) fn plan(&self, evaluator: &Evaluator) -> Result<f64> {
        let evaluator = self.rows(evaluator).evaluator;
        let pairs =
            self.mu.runs().iter().flat_map(|&a| self.nu.runs().iter().map(move |&b| (a, b)));
        let mut cells = pairs.take(MAX_PROBED_PAIRS).flat_map(|(a, b)| hardest_cells(a, b));
        cells.try_fold(0.0, |most, (mu, nu)| Ok(evaluator.plan(mu, nu)?.max(most)))
    }

    pub(crate) fn rows(&self, evaluator: &Evaluator) -> RowsOfF<'_> {
        // With both routes the fractions are confirmed, whether or not a column shows them.
        let evaluator = match evaluator.options().method {
            Method::Both => evaluator.clone(),
            _ => evaluator.for_columns(&self.columns),
        };
        RowsOfF { table: self, evaluator }
    }
}

impl Evaluator {
    /// The same, less the work that these columns would not show.
    pub(crate) fn for_columns(&self, columns: &Selection) -> Self {
        if columns.needs_exact() { self.clone() } else { self.without_exact() }
    }

    /// About the length of a cell's row. Two of the four exact integers are long, and two are not.
    pub(crate) fn row_bytes(&self, columns: &Selection, (mu, nu): Place) -> usize {
        columns.usual_bytes(self.options()) + (2.3 * self.exact_length(mu, nu)) as usize
    }
}

pub struct RowsOfF<'a> {
    table: &'a Table,
    evaluator: Evaluator,
}

impl Rows for RowsOfF<'_> {
    type Key = Place;
    type Value = Evaluation;

    fn columns(&self) -> &Selection {
        &self.table.columns
    }

    fn options(&self) -> &Options {
        self.evaluator.options()
    }

    fn count(&self) -> Option<u128> {
        Some(self.table.len())
    }

    fn keys_from(&self, position: u128) -> impl Iterator<Item = Place> {
        let (Table { mu, nu, .. }, width) = (self.table, u128::from(self.table.nu.count()));
        let mut skipped = (position % width) as u64;
        (mu.iter_from((position / width) as u64))
            .flat_map(move |mu| nu.iter_from(std::mem::take(&mut skipped)).map(move |nu| (mu, nu)))
    }

    fn evaluate(&self, (mu, nu): Place) -> Result<Evaluation> {
        self.evaluator.evaluate(mu.min(nu), mu.max(nu))
    }

    fn entry(&self, column: &str, (mu, nu): Place, of: &Evaluation) -> Entry<'static> {
        match column {
            "mu" => mu.into(),
            "nu" => nu.into(),
            "case" => Entry::Word(match Case::of(mu, nu) {
                Case::Diagonal => "diagonal",
                Case::Adjacent => "adjacent",
                Case::Separated => "separated",
            }),
            "cancellation" => {
                of.closed_form.as_ref().map(|value| poles::cancellation(mu, nu, value)).into()
            }
            _ => unreachable!("F has no column {column}"),
        }
    }

    fn cell(&self, cell: Place) -> Place {
        cell
    }

    /// F(μ,μ+1) is slow beside a fraction, and the next line of the grid repeats it as F(μ+1,μ).
    fn shared(&self, (mu, nu): Place) -> Option<Place> {
        (mu.abs_diff(nu) == 1).then(|| (mu.min(nu), mu.max(nu)))
    }

    fn row_bytes(&self, cell: Place) -> usize {
        self.evaluator.row_bytes(self.columns(), cell)
    }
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
