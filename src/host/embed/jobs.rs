//! The library's work, each piece after a check that it fits in memory.

use std::path::Path;

use rug::Rational;

use crate::error::{Argument, Error, Result};
use crate::host::resources;
use crate::host::target::Target;
use crate::host::ulimit::Ulimit;
use crate::input::trust::{self, Trust};
use crate::syntax::number::{parse_integer, parse_rational};
use crate::{
    Evaluation, Evaluator, Indices, Invariants, Options, Samples, Series, Submodule, Summary, Table,
};

/// Up to here a cell takes a millisecond or so.
const QUICK_DIGITS: u64 = 2000;
const QUICK_PARAMETER: u64 = 2000;

/// For `rows` that take `each` bytes while they are computed, and `kept` bytes of results.
pub(super) fn require_memory(each: f64, rows: u128, kept: f64) -> Result<()> {
    let free = || {
        resources::memory().into_iter().chain(Ulimit::read().and_then(|limit| limit.left())).min()
    };
    resources::require(each, rows, kept, free, None)
}

/// Whether [`cell`] is quick enough for [`inline`](super::inline).
pub fn is_quick(options: Options, mu: u64, nu: u64) -> bool {
    options.digits <= QUICK_DIGITS && mu.max(nu) <= QUICK_PARAMETER
}

/// As [`Evaluator::evaluate`].
pub fn cell(options: Options, mu: u64, nu: u64) -> Result<Evaluation> {
    let evaluator = Evaluator::new(options)?;
    if !is_quick(options, mu, nu) {
        require_memory(evaluator.plan(mu, nu)?, 1, 0.0)?;
    }
    evaluator.evaluate(mu, nu)
}

/// As [`Series::evaluate`].
pub fn sum(series: &Series, options: Options) -> Result<Evaluation> {
    options.validate()?;
    require_memory(series.parts()?.memory(options.digits), 1, 0.0)?;
    series.evaluate(options)
}

/// As [`Invariants::sigma`], for one j.
pub(super) fn sigma(p: &Submodule, j: u64, options: Options) -> Result<Evaluation> {
    let invariants = Invariants::of(p, &Indices::single(j), &Evaluator::new(options)?)?;
    require_memory(invariants.bytes, 1, 0.0)?;
    invariants.sigma(j)
}

/// The n-th of [`Submodule::core`], from 1.
pub(super) fn eigenvalue(submodule: &Submodule, n: u64, options: Options) -> Result<Evaluation> {
    let mut found = submodule.core(n, options)?.eigenvalues;
    let missing = || Error::Input(format!("no eigenvalue is proven at the place {n}"));
    (found.len() as u64 == n).then(|| found.pop()).flatten().ok_or_else(missing)
}

/// The exact number that a text such as `-1/2`, `0.25` or `10^6` spells.
pub fn number(text: &str) -> Result<Rational> {
    parse_rational(text)
}

/// The same, for the first index of a series.
pub fn first_index(text: &str) -> Result<i64> {
    parse_integer(text)
}

/// Gives a series an end or a parameter, as a user typed it. An end may be `inf` or `-inf`.
pub fn with_argument(series: Series, argument: &Argument, text: &str) -> Result<Series> {
    series.with_argument(argument, text)
}

/// A generous guess at the length of the table's CSV, after a check of its cells against the limits.
pub fn table_bytes(table: &Table, options: Options) -> Result<f64> {
    let evaluator = Evaluator::new(options)?;
    require_memory(table.plan(&evaluator)?, table.len(), 0.0)?;
    let [mu, nu] = [&table.mu, &table.nu].map(|list| [list.min(), list.max()]);
    let corners =
        mu.into_iter().flat_map(|mu| nu.map(|nu| evaluator.row_bytes(&table.columns, (mu, nu))));
    Ok(corners.fold(0, usize::max) as f64 * table.len() as f64)
}

/// The table's CSV, if that many `copies` of it fit in memory.
pub fn table_csv(table: &Table, options: Options, copies: u32) -> Result<(Vec<u8>, Summary)> {
    let (bytes, evaluator) = (table_bytes(table, options)?, Evaluator::new(options)?);
    require_memory(table.plan(&evaluator)?, table.len(), bytes * f64::from(copies))
        .map_err(|error| error.within("holding the whole table"))?;
    let mut csv = Vec::with_capacity(bytes.min(1e9) as usize);
    let summary = table.write_csv(&evaluator, &mut csv)?;
    Ok((csv, summary))
}

/// Streams the table's CSV to a file, which is replaced only by a whole table.
pub fn table_file(table: &Table, options: Options, path: &Path) -> Result<Summary> {
    table_bytes(table, options)?;
    let mut file = Target::create(path)?;
    file.reserve(table.len() as f64 * table.columns.least_bytes(&options))?;
    let summary = table.write_csv_with(&Evaluator::new(options)?, |bytes| file.write(bytes))?;
    file.commit().map(|()| summary)
}

/// Replaces a file in the same way.
pub fn write_file(path: &Path, bytes: &[u8]) -> Result<()> {
    Target::create(path)?.fill(bytes)
}

/// Values of Σⱼ in any spelling that `fprec recover` reads, with its `--digits` and `--tolerance`.
pub fn samples(
    rows: &[(u64, String)],
    digits: Option<u64>,
    tolerance: Option<&str>,
) -> Result<Samples> {
    digits.map_or(Ok(()), |digits| Options::digits(digits).validate())?;
    let tolerance =
        tolerance.map(trust::tolerance).transpose().map_err(|error| error.within("tolerance"))?;
    let (trust, mut samples) =
        (Trust { tolerance, digits: digits.unwrap_or(u64::MAX) }, Samples::default());
    for (j, text) in rows {
        let (lower, upper) =
            trust.interval(text).map_err(|error| error.within(format_args!("j = {j}")))?;
        samples.push(*j, lower, upper)?;
    }
    Ok(samples)
}
