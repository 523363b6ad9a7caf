//! The options of a call, and running its work.

use fprec::{Error, Exact, Method, Options, Rounding, embed};
use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;

/// The digits, the rounding, the method, the threads, the limit on terms, and whether long exact forms
/// are wanted.
#[pyclass(frozen, module = "fprec._native")]
pub struct Settings {
    pub options: Options,
    pub digits: u64,
    pub threads: Option<u64>,
}

#[pymethods]
impl Settings {
    #[new]
    fn new(
        digits: u64,
        round: &str,
        method: &str,
        threads: Option<u64>,
        terms: Option<u64>,
        exact: bool,
    ) -> PyResult<Self> {
        let methods =
            [("both", Method::Both), ("series", Method::Series), ("closed", Method::Closed)];
        let options = Options::digits(digits)
            .with_rounding(rounding(round)?)
            .with_method(choose("method", method, methods)?)
            .with_exact(if exact { Exact::Always } else { Exact::IfShort });
        Ok(Self {
            options: terms.map_or(options, |terms| options.with_terms(terms)),
            digits,
            threads,
        })
    }
}

pub fn rounding(given: &str) -> PyResult<Rounding> {
    choose(
        "round",
        given,
        [("nearest", Rounding::Nearest), ("down", Rounding::Down), ("up", Rounding::Up)],
    )
}

fn choose<T: Copy>(name: &str, given: &str, choices: [(&str, T); 3]) -> PyResult<T> {
    let found = choices.iter().find(|(word, _)| word.eq_ignore_ascii_case(given));
    found.map(|&(_, choice)| choice).ok_or_else(|| {
        let words = choices.map(|(word, _)| word).join(", ");
        PyValueError::new_err(format!(
            "invalid value '{given}' for {name}; possible values: {words}"
        ))
    })
}

pub fn raised(error: Error) -> PyErr {
    match &error {
        Error::Io { source, .. } => match source.raw_os_error() {
            Some(number) => PyOSError::new_err((number, error.to_string())),
            None => PyOSError::new_err(error.to_string()),
        },
        _ => PyValueError::new_err(error.to_string()),
    }
}

/// Does `work` without the interpreter's lock, until it ends or a signal's handler raises.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    threads: Option<u64>,
    work: impl FnOnce() -> fprec::Result<T> + Send + 'static,
) -> PyResult<T> {
    let mut signal = Ok(());
    let result = py.detach(|| {
        embed::run(threads, work, || {
            signal = Python::attach(|py| py.check_signals());
            signal.is_ok()
        })
    });
    signal?;
    Ok(result.map_err(raised)?.expect("only a signal abandons the work"))
}
