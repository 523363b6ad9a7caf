//! The exponents k and ℓ, and the blocks of j on which Σⱼ is constant.

use std::ops::RangeInclusive;

use rug::Integer;

use crate::algebra::sparse::{Coefficient, Sparse};
use crate::error::Result;
use crate::limits::validate_parameter;

/// (a, b): the smaller and the larger of ⌈j/k⌉ and ⌈j/ℓ⌉, where both are small enough to index a vector.
pub type Cell = (usize, usize);

/// The exponents of zᵏ − wˡ.
///
/// ```
/// use fprec::{Evaluator, Exponents, Options};
/// let (exponents, evaluator) = (Exponents::new(2, 3)?, Evaluator::new(Options::digits(9))?);
/// assert_eq!(exponents.sigma(&evaluator, 3)?.exact.unwrap().to_string(), "2 − π²/6");
/// assert!(exponents.descends(4) && !exponents.descends(5));
/// # Ok::<(), fprec::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exponents {
    pub(crate) k: u64,
    pub(crate) l: u64,
}

impl Exponents {
    /// The exponents k of z and ℓ of w.
    ///
    /// # Errors
    /// If either is outside 1..=10¹⁸.
    pub fn new(k: u64, l: u64) -> Result<Self> {
        validate_parameter("k", k)?;
        validate_parameter("l", l)?;
        Ok(Self { k, l })
    }

    /// The largest k and ℓ for which a polynomial with both variables is one in zᵏ and wˡ, and that one.
    pub(crate) fn taken_from(p: &Sparse) -> (Self, Sparse) {
        let gcd = |i: usize| {
            p.0.keys().fold(Integer::new(), |gcd, m| gcd.gcd(&m[i].into())).to_u64_wrapping()
        };
        let (k, l) = (gcd(0), gcd(1));
        let term = |(&[z, w], c): (&[u128; 2], &Coefficient)| {
            ([z / u128::from(k), w / u128::from(l)], c.clone())
        };
        (Self { k, l }, p.0.iter().map(term).collect())
    }

    /// (⌈j/ℓ⌉, ⌈j/k⌉), which is (0,0) for Σ₀.
    pub(crate) fn cell(&self, j: u64) -> (u64, u64) {
        (j.div_ceil(self.l), j.div_ceil(self.k))
    }

    /// The powers of zᵏ and of wˡ to which zʲ and wʲ round up.
    pub(crate) fn shifts(&self, j: u64) -> [usize; 2] {
        [self.k, self.l].map(|exponent| j.div_ceil(exponent) as usize)
    }

    /// The cell, with the smaller first. Σⱼ does not depend on the order.
    pub(crate) fn sorted_cell(&self, j: u64) -> (u64, u64) {
        let (mu, nu) = self.cell(j);
        (mu.min(nu), mu.max(nu))
    }

    /// The indices that share the cell of `j`.
    pub(crate) fn block(&self, j: u64) -> RangeInclusive<u64> {
        let (mu, nu) = self.cell(j);
        let first = if j == 0 { 0 } else { ((mu - 1) * self.l).max((nu - 1) * self.k) + 1 };
        first..=(mu * self.l).min(nu * self.k)
    }
}
