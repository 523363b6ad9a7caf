//! One value, whose parts are converted when they are asked for.

use std::sync::Arc;

use pyo3::prelude::*;

/// A value with its evidence.
#[pyclass(frozen, module = "fprec._native")]
pub struct Evaluation {
    pub inner: Arc<fprec::Evaluation>,
    pub digits: u64,
}

/// A numerator and a denominator in hexadecimal, which Python reads at any length, and a constant.
type Term = (String, String, String);

#[pymethods]
impl Evaluation {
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
