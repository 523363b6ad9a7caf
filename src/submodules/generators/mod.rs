//! Quasi-homogeneous polynomials: reading them, and finding their exponents k and ℓ.

pub mod exponents;
mod parse;
mod weights;

use std::fmt;
use std::str::FromStr;

use rug::Integer;

use self::exponents::Exponents;
use crate::algebra::sparse::{Coefficient, Sparse};
use crate::arith::gaussian::Gaussian;
use crate::arith::powers::fits;
use crate::error::{Error, Result};
use crate::syntax::direct::{self, Given, Residue, contradiction};
use crate::syntax::polynomials::MAX_DEGREE;
use crate::syntax::tree::Tree;

/// The degree times the digits of the longest coefficient. Sturm's chain grows with this product.
const MAX_SIZE: u64 = 4000;

/// A quasi-homogeneous polynomial p: a monomial times Q(zᵏ, wˡ), with Q homogeneous.
///
/// Its coefficients are rational or complex with rational parts. It is scaled to coprime integers,
/// which leaves the submodule \[p\] the same.
/// `docs/polynomials.md` describes the text that it is parsed from.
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

    /// Both routes start from q and the exponents, so the text must be a constant times a monomial
    /// times Q(zᵏ, wˡ).
    fn confirm(&self, typed: &Tree) -> Result<()> {
        let (q, Exponents { k, l }) = (self.coefficients(), self.exponents);
        let least = [0, 1].map(|i| self.terms.0.keys().map(|m| m[i]).min().unwrap_or(0));
        let mut rng = fastrand::Rng::with_seed(1);
        let mut ratio = || {
            let [z, w] = [(); 2].map(|()| Residue::whole(&rng.u64(..).into()) + Residue::I);
            let (x, y) = (z.pow(k.into()), w.pow(l.into()));
            let term = |(i, c): (usize, &Gaussian<Integer>)| {
                let c = Residue::whole(&c.re) + Residue::I * Residue::whole(&c.im);
                c * x.pow(i as u128) * y.pow((q.len() - 1 - i) as u128)
            };
            let ours = q.iter().enumerate().map(term).fold(Residue::default(), |sum, x| sum + x);
            let typed = direct::value(typed, &[z, w, Residue::I].map(Given::Residue))?;
            typed.over(ours * z.pow(least[0]) * w.pow(least[1]))
        };
        let ratios: Vec<Residue> = (0..4).filter_map(|_| ratio()).collect();
        match ratios.iter().all(|ratio| *ratio == ratios[0]) {
            true => Ok(()),
            false => Err(contradiction("the expanded polynomial")),
        }
    }

    pub(crate) fn is_real(&self) -> bool {
        self.terms.0.values().all(|c| c.im == 0)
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
        let (tree, terms) = parse::parse(text)?;
        let mut p = Self { exponents: weights::find(&terms)?, terms };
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
        p.confirm(&tree).map(|()| p)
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
            assert_eq!(p.confirm(&parse::parse(text).unwrap().0).is_ok(), same, "{text}");
        }
    }
}
