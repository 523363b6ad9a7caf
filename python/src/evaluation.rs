//! One value, whose parts are converted when they are asked for.

use std::sync::Arc;

use fprec::embed::{self, ExactTree, RealError};
use pyo3::exceptions::PyNotImplementedError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::real::{Real, ask};
use crate::settings::Settings;

/// Makes the true number. Most values are only printed, so that waits until it is needed.
type ToReal = dyn Fn(&fprec::Evaluation) -> Result<embed::Real, RealError> + Send + Sync;

/// A value with its evidence.
#[pyclass(frozen, module = "fprec._native")]
pub struct Evaluation {
    inner: Arc<fprec::Evaluation>,
    digits: u64,
    threads: Option<u64>,
    to_real: Arc<ToReal>,
}

impl Evaluation {
    pub fn new(
        inner: Arc<fprec::Evaluation>,
        settings: &Settings,
        to_real: impl Fn(&fprec::Evaluation) -> Result<embed::Real, RealError> + Send + Sync + 'static,
    ) -> Self {
        Self {
            inner,
            digits: settings.digits,
            threads: settings.threads,
            to_real: Arc::new(to_real),
        }
    }
}

/// A pair of a kind and its parts. Integers are in hexadecimal, which Python reads at any length.
fn pair<'py>(py: Python<'py>, tree: &ExactTree) -> PyResult<Bound<'py, PyTuple>> {
    let each =
        |trees: &[ExactTree]| trees.iter().map(|tree| pair(py, tree)).collect::<PyResult<Vec<_>>>();
    match tree {
        ExactTree::Number(c) => {
            ("number", [c.numer(), c.denom()].map(|n| n.to_string_radix(16))).into_pyobject(py)
        }
        ExactTree::Sum(terms) => ("sum", each(terms)?).into_pyobject(py),
        ExactTree::Product(factors) => ("product", each(factors)?).into_pyobject(py),
        ExactTree::Power(base, exponent) => {
            ("power", (pair(py, base)?, exponent)).into_pyobject(py)
        }
        ExactTree::Function(name, arguments) => (name, each(arguments)?).into_pyobject(py),
        _ => Err(PyNotImplementedError::new_err("this exact value has no conversion")),
    }
}

#[pymethods]
impl Evaluation {
    /// The true number.
    fn real(&self, py: Python<'_>) -> PyResult<Real> {
        let (found, to_real) = (Arc::clone(&self.inner), Arc::clone(&self.to_real));
        Ok(Real { inner: ask(py, self.threads, move || to_real(&found))?, threads: self.threads })
    }

    /// The digits and the status.
    fn outcome(&self) -> (Option<String>, String) {
        (self.inner.value.as_ref().map(ToString::to_string), self.inner.status.to_string())
    }

    /// The two bounds, and the rationality.
    fn bounds(&self) -> (String, String, String) {
        let [lower, upper] = self.inner.bounds(self.digits).map(|bound| bound.to_string());
        (lower, upper, self.inner.rationality.map_or("unknown".into(), |known| known.to_string()))
    }

    /// The exact value in ASCII and in LaTeX.
    fn exact(&self) -> Option<(String, String)> {
        self.inner.expression().zip(self.inner.expression_latex())
    }

    /// The exact value as a tree.
    fn tree<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyTuple>>> {
        ExactTree::of(&self.inner).map(|tree| pair(py, &tree)).transpose()
    }
}
