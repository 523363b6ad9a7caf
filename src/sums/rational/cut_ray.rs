//! The terms of a finite sum on one ray, and what it costs to add them as they stand.

use std::f64::consts::LOG10_2;

use super::range::Ray;
use crate::algebra::dense::Dense;
use crate::algebra::rational_function::RationalFunction;
use crate::arith::log2;
use crate::arith::work::nanos_per_bit;

/// The values of `term` at 0 ≤ m < `count`, none of which is a pole.
pub struct CutRay {
    pub term: RationalFunction,
    pub count: u64,
    /// The index that each m stands for.
    pub ray: Ray,
}

impl CutRay {
    /// About log₂ of the largest value of `f`.
    fn value_bits(&self, f: &Dense) -> f64 {
        let reach = (self.count as f64).log2();
        (0..).zip(&f.0).map(|(k, c)| log2(c) + f64::from(k) * reach).fold(1.0, f64::max)
    }

    /// The same for the denominator.
    pub fn term_bits(&self) -> f64 {
        let each = self.term.factors.iter().map(|(f, e)| f64::from(*e) * self.value_bits(f));
        each.sum::<f64>().max(1.0)
    }

    /// About the digits of the product of all the denominators.
    pub fn digits(&self) -> f64 {
        self.count as f64 * self.term_bits() * LOG10_2
    }

    /// The work of both routes, in fixed point at that scale.
    pub fn nanos(&self, scale: i64) -> f64 {
        let (count, bits) = (self.count as f64, self.term_bits());
        let steps = (self.term.numerator.degree() + self.term.degree() + 4) as f64;
        let value = steps * (20.0 + (bits + self.value_bits(&self.term.numerator)) / 64.0);
        2.0 * count * (value + bits * nanos_per_bit((scale as f64).min(count * bits)))
    }
}
