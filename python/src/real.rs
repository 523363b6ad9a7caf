//! A true number, and the questions that the package asks about it.

use fprec::embed::{self, Operation, RealError};
use fprec::rug::{Integer, Rational};
use pyo3::exceptions::{PyValueError, PyZeroDivisionError};
use pyo3::prelude::*;

use crate::evaluation::Evaluation;
use crate::settings::{Settings, raised, rounding, run};

pyo3::import_exception!(fprec._errors, MismatchError);

/// A number that can be computed again to more digits. Integers travel in hexadecimal.
#[pyclass(frozen, module = "fprec._native")]
pub struct Real {
    pub inner: embed::Real,
    pub threads: Option<u64>,
}

fn refused(error: RealError) -> PyErr {
    match error {
        RealError::Mismatch => MismatchError::new_err(error.to_string()),
        RealError::ZeroDivisor | RealError::UndecidedDivisor => {
            PyZeroDivisionError::new_err(error.to_string())
        }
        RealError::Failed(error) => raised(error),
        _ => PyValueError::new_err(error.to_string()),
    }
}

/// As [`run`], for work on true numbers.
pub fn ask<T: Send + 'static>(
    py: Python<'_>,
    threads: Option<u64>,
    work: impl FnOnce() -> Result<T, RealError> + Send + 'static,
) -> PyResult<T> {
    run(py, threads, move || Ok(work()))?.map_err(refused)
}

#[pymethods]
impl Real {
    #[new]
    fn new(above: &str, below: &str) -> PyResult<Self> {
        match [above, below].map(|text| Integer::from_str_radix(text, 16)) {
            [Ok(above), Ok(below)] if below != 0 => {
                Ok(Self { inner: Rational::from((above, below)).into(), threads: None })
            }
            _ => Err(PyValueError::new_err("expected a fraction in hexadecimal")),
        }
    }

    /// The result of `add`, `sub`, `mul` or `truediv`.
    fn apply(&self, py: Python<'_>, name: &str, other: &Self) -> PyResult<Self> {
        let (a, b, threads) =
            (self.inner.clone(), other.inner.clone(), self.threads.or(other.threads));
        let inner = match name {
            "add" => a.apply(Operation::Add, &b).map_err(refused),
            "sub" => a.apply(Operation::Subtract, &b).map_err(refused),
            "mul" => a.apply(Operation::Multiply, &b).map_err(refused),
            "truediv" => ask(py, threads, move || a.apply(Operation::Divide, &b)),
            _ => Err(PyValueError::new_err(format!("no operation is called {name}"))),
        }?;
        Ok(Self { inner, threads })
    }

    /// The absolute value.
    fn abs(&self, py: Python<'_>) -> PyResult<Self> {
        let (x, threads) = (self.inner.clone(), self.threads);
        Ok(Self { inner: ask(py, threads, move || x.abs())?, threads })
    }

    /// The sign of the difference, if it is decided.
    fn compare(&self, py: Python<'_>, other: &Self) -> PyResult<Option<i8>> {
        let (a, b) = (self.inner.clone(), other.inner.clone());
        Ok(ask(py, self.threads, move || a.compare(&b))?.map(|order| order as i8))
    }

    /// The rounded value with its bounds.
    fn evaluate(&self, py: Python<'_>, settings: &Settings) -> PyResult<Evaluation> {
        let (x, real, options) = (self.inner.clone(), self.inner.clone(), settings.options);
        let value = ask(py, self.threads, move || x.evaluate(options))?;
        Ok(Evaluation::new(value.into(), settings, move |_| Ok(real.clone())))
    }

    /// The number times 10^`places` as an integer, if that is decided.
    fn round(&self, py: Python<'_>, places: i64, round: &str) -> PyResult<Option<String>> {
        let (x, rounding) = (self.inner.clone(), rounding(round)?);
        let rounded = ask(py, self.threads, move || x.round(places, rounding))?;
        Ok(rounded.map(|n| n.to_string_radix(16)))
    }

    /// The numerator and the denominator, if they can be had.
    fn fraction(&self, py: Python<'_>) -> PyResult<Option<(String, String)>> {
        let x = self.inner.clone();
        let fraction = ask(py, self.threads, move || x.fraction())?;
        Ok(fraction.map(|c| (c.numer().to_string_radix(16), c.denom().to_string_radix(16))))
    }

    /// The exact value in ASCII.
    fn expression(&self) -> Option<String> {
        self.inner.expression()
    }

    /// The hash of a number that is no fraction.
    fn fingerprint(&self, py: Python<'_>) -> PyResult<u64> {
        let x = self.inner.clone();
        ask(py, self.threads, move || x.fingerprint())
    }
}
