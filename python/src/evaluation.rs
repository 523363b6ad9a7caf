//! One value, whose parts are converted when they are asked for.

use std::sync::Arc;

use fprec::embed::{self, RealError};
use pyo3::prelude::*;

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

/// A numerator and a denominator in hexadecimal, which Python reads at any length, and a constant.
type Term = (String, String, String);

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

    /// The exact value in ASCII, in LaTeX, and as terms.
    fn exact(&self) -> Option<(String, String, Vec<Term>)> {
        let terms = self.inner.expression_terms()?.into_iter();
        let terms = terms
            .map(|(c, name)| (c.numer().to_string_radix(16), c.denom().to_string_radix(16), name));
        Some((self.inner.expression()?, self.inner.expression_latex()?, terms.collect()))
    }
}
