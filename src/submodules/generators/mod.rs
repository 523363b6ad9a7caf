//! Generators: reading them, their Gröbner basis, and the exponents of a quasi-homogeneous one.

pub mod exponents;
pub mod groebner;
mod list;
pub mod parse;
pub mod probe;
pub mod weights;

use std::fmt;
use std::str::FromStr;

use rug::Integer;

use self::exponents::Exponents;
use self::probe::confirm_multiple;
use crate::algebra::sparse::{Coefficient, Sparse};
use crate::arith::gaussian::Gaussian;
use crate::arith::powers::fits;
use crate::error::{Error, Result};
use crate::syntax::polynomials::MAX_DEGREE;

/// The degree times the digits of the longest coefficient. Sturm's chain grows with this product.
const MAX_SIZE: u64 = 4000;

/// A quasi-homogeneous polynomial p: a monomial times Q(zᵏ, wˡ), with Q homogeneous.
///
/// Its coefficients are rational or complex with rational parts. It is scaled to coprime integers,
/// which leaves the submodule \[p\] the same.
/// `docs/submodules.md` describes the text that it is parsed from.
///
/// ```
/// let p: fprec::Polynomial = "(z² − w^3/2)**2".parse()?;
/// assert_eq!(p.to_string(), "4*z^4 - 4*z^2*w^3 + w^6");
/// assert!("z^2 + z w + w^3".parse::<fprec::Polynomial>().is_err());
/// # Ok::<(), fprec::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polynomial {
    pub(crate) terms: Sparse,
    /// The largest k and ℓ. All terms have one degree when z has weight ℓ and w has weight k.
    pub(crate) exponents: Exponents,
}

impl Polynomial {
    /// The degree of Q, and the least exponent of z.
    pub(super) fn span(&self) -> (u128, u128) {
        let [least, most] = [self.terms.0.first_key_value(), self.terms.0.last_key_value()]
            .map(|term| term.map_or(0, |([z, _], _)| *z));
        ((most - least) / u128::from(self.exponents.k), least)
    }

    /// The coefficients of a multiple of q(x) = Q(x,1), from the constant on. The first is not zero,
    /// the last is positive, and their parts are coprime.
    pub(crate) fn coefficients(&self) -> Vec<Gaussian<Integer>> {
        let (degree, least) = self.span();
        let lead = self.terms.0.values().next_back().map(Coefficient::conj).unwrap_or_default();
        let mut q = vec![Gaussian::default(); degree as usize + 1];
        for ([z, _], c) in self.terms.times(&Sparse::term([0, 0], lead)).primitive().0 {
            q[((z - least) / u128::from(self.exponents.k)) as usize] = c.whole();
        }
        q
    }

    /// The polynomial, if it is quasi-homogeneous and within the limits.
    pub(crate) fn new(terms: Sparse) -> Result<Self> {
        let mut p = Self { exponents: weights::find(&terms)?, terms: terms.clone() };
        let (Exponents { k, l }, (degree, _)) = (p.exponents, p.span());
        if degree > MAX_DEGREE {
            return Err(Error::Limit(format!(
                "the degree in z^{k} and w^{l} is {degree}, past the limit of {MAX_DEGREE}"
            )));
        }
        p.terms = p.terms.primitive();
        let digits = MAX_SIZE / degree.max(1) as u64;
        if !p.terms.parts().all(|c| fits(c.numer(), digits)) {
            return Err(Error::Limit(format!(
                "as coprime integers, the coefficients are past the limit of {digits} digits at \
                 degree {degree}"
            )));
        }
        p.confirm(&terms).map(|()| p)
    }

    /// Both routes start from q and the exponents, so the `given` polynomial must be a constant times
    /// a monomial times Q(zᵏ, wˡ).
    fn confirm(&self, given: &Sparse) -> Result<()> {
        let (q, Exponents { k, l }) = (self.coefficients(), self.exponents);
        let least = [0, 1].map(|i| self.terms.0.keys().map(|m| m[i]).min().unwrap_or(0));
        let term = |(i, c): (u128, &Gaussian<Integer>)| {
            let powers = [i * u128::from(k), (q.len() as u128 - 1 - i) * u128::from(l)];
            let c = Coefficient { re: (&c.re).into(), im: (&c.im).into() };
            ([0, 1].map(|i| least[i] + powers[i]), c)
        };
        let ours: Sparse = (0..).zip(&q).map(term).collect();
        confirm_multiple("the normal form", |at| Some(at.value(given)), |at| at.value(&ours))
    }

    /// Q(z,w) itself, whose core operator has the same eigenvalues.
    pub(crate) fn homogeneous(&self) -> Self {
        let Exponents { k, l } = self.exponents;
        let least = [0, 1].map(|i| self.terms.0.keys().map(|m| m[i]).min().unwrap_or(0));
        let term = |(m, c): (&[u128; 2], &Coefficient)| {
            ([(m[0] - least[0]) / u128::from(k), (m[1] - least[1]) / u128::from(l)], c.clone())
        };
        Self { terms: self.terms.0.iter().map(term).collect(), exponents: Exponents { k: 1, l: 1 } }
    }

    pub(crate) fn is_real(&self) -> bool {
        self.terms.is_real()
    }

    /// The exponents, if this is ±(zᵏ − wˡ), for which the paper has formulas.
    pub(crate) fn as_binomial(&self) -> Option<Exponents> {
        let binomial = Self::from(self.exponents).terms;
        (self.terms == binomial || self.terms == binomial.negated()).then_some(self.exponents)
    }
}

impl FromStr for Polynomial {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let [terms, _] = parse::one(text, false)?;
        Self::new(terms)
    }
}

impl From<Exponents> for Polynomial {
    /// zᵏ − wˡ.
    fn from(exponents: Exponents) -> Self {
        let terms = [([exponents.k.into(), 0], 1), ([0, exponents.l.into()], -1)]
            .map(|(monomial, c)| (monomial, Coefficient::real(c)));
        Self { terms: terms.into_iter().collect(), exponents }
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.terms.fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_expansion_of_another_text_is_refused() {
        let p: Polynomial = "z w^3 (z^(10^18) - (2+i) w^2)^2".parse().unwrap();
        for (text, same) in [
            ("3i z w^3 ((2+i) w^2 - z^(10^18))^2", true),
            ("z w^3 (z^(10^18) - (2-i) w^2)^2", false),
            ("z w^3 (z^(10^18 - 2^32) - (2+i) w^2)^2", false),
            ("z w^3 (z^(10^18) - (2+i) w^2)^3", false),
        ] {
            assert_eq!(p.confirm(&parse::one(text, false).unwrap()[0]).is_ok(), same, "{text}");
        }
    }
}
