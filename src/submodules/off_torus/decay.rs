//! The bound on all that the far defect vectors add to Σⱼ.
//!
//! Proof: `docs/proofs/off-torus.md`, "The far vectors".

use rug::Rational;

use super::minimum::{Minimum, search};
use super::symbol::TorusSymbol;
use crate::arith::bound::Bound;
use crate::arith::work::{Budget, QUICK_NANOS};

/// The weighted symbol must keep this share of the least value. Less gains little in the rate, and
/// costs four bits of the constant for each halving.
const KEPT: u32 = 16;

/// No box is affordable at a lower rate, and none gets smaller at a higher one.
const RATES: [f64; 2] = [1.0 / 128.0, 64.0];

/// The vectors from the n-th on add at most `shifted`·y²⁽ⁿ⁺ᵃ⁾ for the shift by a in their variable,
/// and at most `plain`·y²ⁿ.
#[derive(Clone, Copy, Debug)]
pub struct FarBound {
    /// y, from above.
    ratio: Bound,
    shifted: Bound,
    plain: Bound,
}

/// A bound on the inverse of that share of the mean.
pub fn inverse(symbol: &TorusSymbol, share: &Rational) -> Bound {
    Bound::rational(&share.clone().recip()) * Bound::of(symbol.mean()).reciprocal()
}

impl FarBound {
    /// With about the least y for which the symbol, with y times that variable, has a positive real
    /// part. The symbol is at least that `share` of its mean.
    pub fn find(symbol: &TorusSymbol, variable: usize, share: &Rational) -> Option<Self> {
        let floor = share.clone() / KEPT;
        let (top, plain_inverse) = (symbol.ceiling(variable, &1.into()), inverse(symbol, share));
        let attempt = |rate: f64| {
            let y =
                Rational::from((((-rate.fract()).exp2() * 65_536.0) as u32, 65_536)) >> rate as u32;
            let budget = Budget::new("the decay", QUICK_NANOS / 8.0);
            let Ok(Minimum::Above(least)) = search(symbol, variable, &y, &floor, &budget) else {
                return None;
            };
            let small = inverse(symbol, &least);
            let both = top
                * (symbol.ceiling(variable, &y) * small).pow(2)
                * Bound::rational(&(1u32 - y.clone().square()).recip());
            Some(Self {
                ratio: Bound::rational(&y),
                shifted: both * top * small.pow(2),
                plain: both * plain_inverse,
            })
        };
        let ([mut low, mut high], mut found) = (RATES, None);
        // Eight halvings leave the rate within 4 per cent.
        for _ in 0..8 {
            let rate = (low * high).sqrt();
            match attempt(rate) {
                Some(decay) => (low, found) = (rate, Some(decay)),
                None => high = rate,
            }
        }
        found
    }

    /// About the bits that each step along the axis gains.
    pub fn rate(self) -> f64 {
        -self.ratio.log2()
    }

    /// The lesser of the two bounds.
    pub fn rest(self, from: usize, shift: usize) -> Bound {
        let shifted = self.shifted * self.ratio.pow(2 * shift as u64);
        let constant = if shifted.log2() < self.plain.log2() { shifted } else { self.plain };
        constant * self.ratio.pow(2 * from as u64)
    }

    /// The n at which that is about 2^−`bits`.
    pub fn reach(self, bits: f64, shift: usize) -> f64 {
        (bits + self.rest(0, shift).log2()) / (2.0 * self.rate())
    }
}
