//! The defect spaces M ⊖ zM and M ⊖ wM of M = \[p\], using no theorem but the grading by weight.

use std::fmt;

use rug::{Integer, Rational};

use super::generators::Polynomial;
use super::generators::exponents::Exponents;
use crate::algebra::gram::Gram;
use crate::algebra::sparse::{Monomial, Sparse};
use crate::arith::gaussian::Gaussian;
use crate::arith::log2;
use crate::error::{Error, Result};
use crate::limits::validate_index;

/// The most monomials in a weighted homogeneous space.
const MAX_DIMENSION: u128 = 100_000;

/// The longest elimination: a minute.
const MAX_NANOS: f64 = 60e9;

/// A vector of a defect space. Divided by the root of its `norm_squared` it has norm 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DefectVector {
    /// The vector over p, with coprime integer coefficients.
    pub(crate) multiplier: Sparse,
    pub(crate) vector: Sparse,
    norm_squared: Integer,
}

impl DefectVector {
    pub(crate) fn new(p: &Sparse, multiplier: Sparse) -> Self {
        let vector = p.times(&multiplier);
        let norm_squared = vector.shifted_product(&vector, 0).whole().re;
        Self { multiplier, vector, norm_squared }
    }

    /// Each term's exponents of z and w, and its coefficient, or the real part of a complex one.
    pub fn terms(&self) -> impl Iterator<Item = ([u128; 2], &Integer)> {
        self.vector.0.iter().map(|(&monomial, coefficient)| (monomial, coefficient.re.numer()))
    }

    /// The same terms, with the imaginary parts of their coefficients.
    pub fn imaginary_terms(&self) -> impl Iterator<Item = ([u128; 2], &Integer)> {
        self.vector.0.iter().map(|(&monomial, coefficient)| (monomial, coefficient.im.numer()))
    }

    /// The sum of the squares of the coefficients' moduli.
    pub fn norm_squared(&self) -> &Integer {
        &self.norm_squared
    }

    /// x·|x| for x = ⟨wʲ·self, zʲ·other⟩, with both vectors real and normalised.
    pub(crate) fn signed_square(&self, other: &Self, j: u64) -> Rational {
        let product = self.vector.shifted_product(&other.vector, j.into()).re;
        product.clone().abs() * product / &self.norm_squared / &other.norm_squared
    }
}

impl fmt::Display for DefectVector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.vector.fmt(f)
    }
}

/// A nonzero ⟨wʲφₙ, zʲψₘ⟩.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InnerProduct {
    /// The only m for which it is nonzero.
    pub m: u64,
    /// 1 or −1, or 0 if it is not real.
    pub sign: i8,
    /// The coprime real and imaginary parts of a positive multiple of it.
    pub direction: [Integer; 2],
    /// The square of its modulus, which is a term of Σⱼ.
    pub square: Rational,
}

/// The monomials zᵃwᵇ with ℓa + kb = `weight`, by falling a.
pub fn monomials(Exponents { k, l }: Exponents, weight: u128) -> Vec<Monomial> {
    let (k, l) = (u128::from(k), u128::from(l));
    let fits = |b: &u128| (weight - k * b).is_multiple_of(l);
    (0..=weight / k).filter(fits).map(|b| [(weight - k * b) / l, b]).collect()
}

impl Polynomial {
    /// φₙ, the part of p·wⁿ that is orthogonal to zM.
    ///
    /// # Errors
    /// If the weighted homogeneous space is past the limit on its size.
    ///
    /// ```
    /// let p = fprec::Polynomial::from(fprec::Exponents::new(2, 3)?);
    /// assert_eq!(p.phi(3)?.to_string(), "z^4 + z^2*w^3 - 2*w^6");
    /// assert_eq!(*p.phi(3)?.norm_squared(), 6);
    /// # Ok::<(), fprec::Error>(())
    /// ```
    pub fn phi(&self, n: u64) -> Result<DefectVector> {
        let count = self.check_size(n)?;
        let [z_step, w_step] = self.steps();
        let space: Vec<Monomial> =
            (0..count).rev().map(|r| [r * z_step, u128::from(n) - r * w_step]).collect();
        let solution = Gram::eliminate(&self.multiples(&space)).last_orthogonal();
        Ok(DefectVector::new(
            &self.terms,
            space.into_iter().zip(solution).collect::<Sparse>().primitive(),
        ))
    }

    /// ψₘ, the part of p·zᵐ that is orthogonal to wM.
    ///
    /// # Errors
    /// As [`Self::phi`].
    pub fn psi(&self, m: u64) -> Result<DefectVector> {
        Ok(DefectVector::new(&self.terms, self.swapped().phi(m)?.multiplier.swapped()))
    }

    /// ⟨wʲφₙ, zʲψₘ⟩ for the one m at which the weights agree, unless it is zero.
    ///
    /// # Errors
    /// As [`Self::phi`].
    pub fn inner_product(&self, j: u64, n: u64) -> Result<Option<InnerProduct>> {
        let Some(m) = self.partner(j, n)? else { return Ok(None) };
        let (phi, psi) = (self.phi(n)?, self.psi(m)?);
        let product = phi.vector.shifted_product(&psi.vector, j.into()).whole();
        if product.is_zero() {
            return Ok(None);
        }
        let square = (product.norm(), phi.norm_squared * psi.norm_squared).into();
        let gcd = product.re.clone().gcd(&product.im);
        let Gaussian { re, im } = product.over(&gcd);
        let sign = if im == 0 { re.cmp0() as i8 } else { 0 };
        Ok(Some(InnerProduct { m, sign, direction: [re, im], square }))
    }

    /// The m for which zʲψₘ has the weight of wʲφₙ: ℓ(m + j) = k(n + j).
    pub(crate) fn partner(&self, j: u64, n: u64) -> Result<Option<u64>> {
        validate_index(j.max(n))?;
        let (weight, l) =
            (u128::from(self.exponents.k) * u128::from(n + j), u128::from(self.exponents.l));
        let m = (weight / l).checked_sub(j.into()).filter(|_| weight.is_multiple_of(l));
        let m = m.map(|m| u64::try_from(m).unwrap_or(u64::MAX));
        m.map(|m| validate_index(m).map(|()| m).map_err(|error| error.within("m"))).transpose()
    }

    pub(crate) fn multiples(&self, monomials: &[Monomial]) -> Vec<Sparse> {
        monomials.iter().map(|&monomial| self.terms.times(&Sparse::monomial(monomial))).collect()
    }

    pub(crate) fn swapped(&self) -> Self {
        let Exponents { k, l } = self.exponents;
        Self { terms: self.terms.swapped(), exponents: Exponents { k: l, l: k } }
    }

    /// The least powers of z and of w that have the same weight.
    fn steps(&self) -> [u128; 2] {
        let Exponents { k, l } = self.exponents;
        let gcd = Integer::from(k).gcd(&l.into()).to_u64_wrapping();
        [k, l].map(|exponent| (exponent / gcd).into())
    }

    /// The work of [`Self::phi`].
    pub(crate) fn elimination_nanos(&self, n: u64) -> f64 {
        let sizes: Vec<f64> =
            self.terms.0.values().map(|c| log2(&c.whole().norm()) / 2.0).collect();
        // Entries grow by a fixed number of bits a row, unless p is zᵏ ± wˡ.
        let growth = sizes.iter().sum::<f64>() / sizes.len() as f64
            + (sizes.len() as f64 - 1.0).max(1.0).log2();
        let (rows, band) = ((n / self.exponents.l) as f64 + 1.0, self.span().0 as f64 + 1.0);
        let count = (u128::from(n) / self.steps()[1] + 1) as f64;
        count * band * band.min(rows) * (4.0 * growth * rows).powf(1.7) / 50.0
    }

    /// The number of monomials with the weight of wⁿ, if elimination among them is within reach.
    pub(crate) fn check_size(&self, n: u64) -> Result<u128> {
        validate_index(n)?;
        let count = u128::from(n) / self.steps()[1] + 1;
        if count > MAX_DIMENSION || self.elimination_nanos(n) > MAX_NANOS {
            return Err(Error::Limit(format!(
                "index {n} needs exact elimination among {count} monomials, past the limit of \
                 {MAX_DIMENSION} or of about a minute's work"
            )));
        }
        Ok(count)
    }
}
