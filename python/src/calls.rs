//! One function for each thing that the package asks of the library.

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;

use fprec::embed::{self, Argument, Eigenvalues, Real, Sequence};
use fprec::{Bounds, Error, Indices, Recovery, Series, Submodule, Summary, Table};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::evaluation::Evaluation;
use crate::settings::{Settings, raised, run};

/// The lists of μ and of ν, and the columns.
type Grid = (String, String, Option<String>);

/// The cells on which the routes disagree.
type Mismatches = Vec<(u64, u64)>;

/// The outcome, the pair, its bounds, the semigroup's generators, and the explanation.
type Answer = (String, Option<[u64; 2]>, Option<[Bounds; 2]>, Option<Vec<u64>>, Vec<String>);

/// Each j with its value and step, the CSV, the SVG, the normal form, and the remarks.
type Invariants = (Vec<(u64, Evaluation, String)>, Py<PyBytes>, String, String, Vec<String>);

/// The eigenvalues, whether they are all, the CSV, the SVG, the normal form, and the remarks.
type Spectrum = (Vec<Evaluation>, bool, Py<PyBytes>, String, String, Vec<String>);

fn named(name: &str) -> impl Fn(Error) -> PyErr {
    move |error| PyValueError::new_err(format!("{name}: {error}"))
}

/// An argument's name in a call.
fn name_of(argument: &Argument) -> &str {
    match argument {
        Argument::FirstIndex => "start",
        Argument::LastIndex => "end",
        // Python keeps the word for itself, and SymPy spells it so.
        Argument::Parameter(name) if name == "lambda" => "lamda",
        Argument::Parameter(name) => name,
        _ => "an argument",
    }
}

/// An argument with a value, as it is written in a call.
fn keyword(argument: &Argument, value: &str) -> String {
    let quote = if value.parse::<i128>().is_ok() { "" } else { "\"" };
    format!("{}={quote}{value}{quote}", name_of(argument))
}

fn list(name: &str, text: &str) -> PyResult<Indices> {
    text.parse().map_err(named(name))
}

fn table((mu, nu, columns): &Grid) -> PyResult<Table> {
    let table = Table::new(list("mu", mu)?, list("nu", nu)?).map_err(raised)?;
    match columns {
        Some(names) => Ok(table.with_columns(names.parse().map_err(named("columns"))?)),
        None => Ok(table),
    }
}

fn mismatches(summary: &Summary) -> Mismatches {
    summary.mismatches.iter().map(|mismatch| (mismatch.mu, mismatch.nu)).collect()
}

/// The length of a list of indices.
#[pyfunction]
pub fn count(name: &str, text: &str) -> PyResult<u64> {
    Ok(list(name, text)?.count())
}

/// Up to `length` entries of a list, from a position on.
#[pyfunction]
pub fn entries(text: &str, position: u64, length: usize) -> PyResult<Vec<u64>> {
    Ok(list("the list", text)?.iter_from(position).take(length).collect())
}

/// Whether a list has that entry.
#[pyfunction]
pub fn holds(text: &str, index: u64) -> PyResult<bool> {
    Ok(list("the list", text)?.position(index).is_some())
}

/// A field of the column `exact`, without the brackets that are there for spreadsheets.
#[pyfunction]
pub fn unbracketed(field: &str) -> String {
    embed::unbracketed(field).into()
}

/// F(μ,ν).
#[pyfunction]
pub fn cell(py: Python<'_>, mu: u64, nu: u64, settings: &Settings) -> PyResult<Evaluation> {
    let &Settings { options, threads, .. } = settings;
    let work = move || embed::cell(options, mu, nu);
    let value = match threads.is_none() && embed::is_quick(options, mu, nu) && embed::may_inline() {
        true => embed::inline(work).map_err(raised)?,
        false => run(py, threads, work)?,
    };
    Ok(Evaluation::new(value.into(), settings, move |found| Real::cell(mu, nu, options, found)))
}

/// The sum of a series, and the indices at which a pole cancels.
#[pyfunction]
pub fn sum(
    py: Python<'_>,
    summand: &str,
    start: Option<String>,
    end: Option<String>,
    parameters: Vec<(String, String)>,
    settings: &Settings,
) -> PyResult<(Evaluation, Vec<String>)> {
    let mut series = summand.parse::<Series>().map_err(raised)?;
    let ends = [(Argument::FirstIndex, start), (Argument::LastIndex, end)];
    let ends = ends.into_iter().filter_map(|(argument, text)| Some((argument, text?)));
    let parameters = parameters.into_iter().map(|(name, text)| (Argument::Parameter(name), text));
    for (argument, text) in ends.chain(parameters) {
        series =
            embed::with_argument(series, &argument, &text).map_err(named(name_of(&argument)))?;
    }
    let (&Settings { options, threads, .. }, kept) = (settings, series.clone());
    let (value, poles) = run(py, threads, move || {
        let poles = embed::cancelled_poles(&series).map_err(|refusal| refusal.spelled(keyword))?;
        Ok((embed::sum(&series, options)?, poles))
    })?;
    Ok((
        Evaluation::new(value.into(), settings, move |found| Real::sum(&kept, options, found)),
        poles.iter().map(ToString::to_string).collect(),
    ))
}

/// A guess at the length of a table's CSV.
#[pyfunction]
pub fn table_bytes(py: Python<'_>, grid: Grid, settings: &Settings) -> PyResult<f64> {
    let (table, options) = (table(&grid)?, settings.options);
    run(py, settings.threads, move || embed::table_bytes(&table, options))
}

/// A table's CSV, if that many copies of it fit in memory.
#[pyfunction]
pub fn table_csv(
    py: Python<'_>,
    grid: Grid,
    settings: &Settings,
    copies: u32,
) -> PyResult<(Py<PyBytes>, Mismatches)> {
    let (table, options) = (table(&grid)?, settings.options);
    let (csv, summary) =
        run(py, settings.threads, move || embed::table_csv(&table, options, copies))?;
    Ok((PyBytes::new(py, &csv).unbind(), mismatches(&summary)))
}

/// Streams a table's CSV to a file.
#[pyfunction]
pub fn table_file(
    py: Python<'_>,
    grid: Grid,
    settings: &Settings,
    path: PathBuf,
) -> PyResult<Mismatches> {
    let (table, options) = (table(&grid)?, settings.options);
    Ok(mismatches(&run(py, settings.threads, move || embed::table_file(&table, options, &path))?))
}

/// Replaces a file once the new one is complete.
#[pyfunction]
pub fn write_file(py: Python<'_>, path: PathBuf, content: &[u8]) -> PyResult<()> {
    py.detach(|| embed::write_file(&path, content)).map_err(raised)
}

/// The invariants of a submodule.
#[pyfunction]
pub fn sigma(
    py: Python<'_>,
    polynomial: String,
    j: &str,
    settings: &Settings,
) -> PyResult<Invariants> {
    let (j, &Settings { options, threads, .. }) = (list("j", j)?, settings);
    let (p, sequence) = run(py, threads, move || {
        let p: Submodule = polynomial.parse()?;
        let sequence = Sequence::of(&p, j, options)?;
        Ok((Arc::new(p), sequence))
    })?;
    let term = |term: &embed::Term| {
        let (p, j) = (Arc::clone(&p), term.j);
        let value = Evaluation::new(Arc::clone(&term.value), settings, move |found| {
            Real::sigma_of(&p, j, options, found)
        });
        (j, value, term.step.to_string())
    };
    let (terms, csv) =
        (sequence.terms.iter().map(term).collect(), PyBytes::new(py, &sequence.csv).unbind());
    Ok((terms, csv, sequence.staircase, p.to_string(), sequence.remarks))
}

/// The largest eigenvalues of a submodule's core operator.
#[pyfunction]
pub fn eigenvalues(
    py: Python<'_>,
    generators: String,
    count: u64,
    settings: &Settings,
) -> PyResult<Spectrum> {
    let &Settings { options, threads, .. } = settings;
    let (submodule, Eigenvalues { spectrum, csv, figure, .. }) = run(py, threads, move || {
        let submodule: Submodule = generators.parse()?;
        let found = Eigenvalues::new(&submodule, count, options)?;
        Ok((Arc::new(submodule), found))
    })?;
    let value = |(n, value): (u64, fprec::Evaluation)| {
        let submodule = Arc::clone(&submodule);
        Evaluation::new(value.into(), settings, move |found| {
            Real::eigenvalue(&submodule, n, options, found)
        })
    };
    let (values, csv) =
        ((1..).zip(spectrum.eigenvalues).map(value).collect(), PyBytes::new(py, &csv).unbind());
    Ok((values, spectrum.is_whole, csv, figure, submodule.to_string(), spectrum.remarks))
}

fn answer(recovery: Recovery) -> Answer {
    let generators = recovery.semigroup.map(|semigroup| semigroup.generators().to_vec());
    (recovery.outcome.to_string(), recovery.pair, recovery.bounds, generators, recovery.explanation)
}

/// The exponents from values of Σⱼ.
#[pyfunction]
pub fn recover(
    py: Python<'_>,
    rows: Vec<(u64, String)>,
    digits: Option<u64>,
    tolerance: Option<String>,
    threads: Option<u64>,
) -> PyResult<Answer> {
    run(py, threads, move || embed::samples(&rows, digits, tolerance.as_deref())?.recover())
        .map(answer)
}

/// The exponents from the descents.
#[pyfunction]
pub fn descents(py: Python<'_>, indices: Vec<u64>) -> PyResult<Answer> {
    run(py, None, move || Recovery::from_descents(&indices)).map(answer)
}

/// Runs the command line, and gives its exit status.
#[pyfunction]
pub fn command(py: Python<'_>, line: Vec<OsString>) -> u8 {
    py.detach(|| {
        let status = fprec::cli::run(line);
        let _ = std::io::stdout().flush();
        status
    })
}
