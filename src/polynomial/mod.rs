//! Quasi-homogeneous polynomials, and their defect spaces from the definition.

pub mod defect;
pub mod gram;
pub mod sparse;

use std::fmt;

use self::sparse::Sparse;
use crate::invariants::exponents::Exponents;

/// A quasi-homogeneous polynomial p: a monomial times Q(zᵏ, wˡ), with Q homogeneous.
///
/// It is scaled to coprime integer coefficients, which leaves the submodule \[p\] the same.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polynomial {
    pub(crate) terms: Sparse,
    /// Every term has the same degree when z has weight ℓ and w has weight k.
    pub(crate) exponents: Exponents,
}

impl From<Exponents> for Polynomial {
    /// zᵏ − wˡ.
    fn from(exponents: Exponents) -> Self {
        let terms = [([exponents.k.into(), 0], 1.into()), ([0, exponents.l.into()], (-1).into())];
        Self { terms: terms.into_iter().collect(), exponents }
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.terms.fmt(f)
    }
}
