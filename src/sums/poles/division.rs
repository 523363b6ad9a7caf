//! A finite sum as that of a polynomial part, in closed form, and of what is left over the factors.
//!
//! Proof: `docs/proofs/series.md`, "Ranges".

use rayon::prelude::*;
use rug::{Integer, Rational};

use super::power_sums;
use crate::algebra::rational_function::{RationalFunction, expanded};
use crate::arith::enclosure::Enclosure;
use crate::arith::work::LEAST_BLOCK_BITS;
use crate::arith::{bit_length, join};

/// This many terms take about a millisecond, which is worth a thread.
const PARALLEL_TERMS: u64 = 4096;

/// (`whole` + the values of `proper` at 0 ≤ m < `count`)/`divisor`.
pub struct DividedSum {
    whole: Rational,
    proper: RationalFunction,
    divisor: Integer,
    count: u64,
}

impl DividedSum {
    /// For the values of `term` at 0 ≤ m < `count`, none of which is a pole.
    pub fn new(term: &RationalFunction, count: u64) -> Self {
        let (multiplier, quotient, rest) =
            term.numerator.clone().pseudo_divided(&expanded(&term.factors));
        Self {
            whole: power_sums::of_polynomial(&quotient, count),
            proper: RationalFunction::of_coprime(rest, 1.into(), term.factors.clone()),
            divisor: multiplier * &term.divisor,
            count,
        }
    }

    /// The sum of `proper` at the m ≡ `first` modulo `step`, as a fraction that is not reduced.
    fn residue_class(&self, first: u64, step: u64) -> (Integer, Integer) {
        if first + step >= self.count {
            return self.proper.at(&first.into());
        }
        let ((p, q), (r, s)) = join(
            self.count / step >= PARALLEL_TERMS,
            || self.residue_class(first, 2 * step),
            || self.residue_class(first + step, 2 * step),
        );
        (p * &s + r * &q, q * s)
    }

    pub fn exactly(&self) -> Rational {
        (Rational::from(self.residue_class(0, 1)) + &self.whole) / &self.divisor
    }

    /// Encloses the sum to a few units of 2^−`scale`. A denominator has about `term_bits`.
    pub fn enclose(&self, term_bits: f64, scale: i64) -> Enclosure {
        let length = 1 + ((scale as f64).max(LEAST_BLOCK_BITS) / term_bits) as u64;
        let classes = self.count.div_ceil(length);
        let fine = scale + bit_length(classes);
        let class = |first: usize| {
            let (p, q) = self.residue_class(first as u64, classes);
            Enclosure::ratio(&p, &q, fine)
        };
        // The additions are exact, so their order changes nothing.
        let each = (0..classes as usize).into_par_iter().map(class);
        let sum = each.reduce(|| Enclosure::exact(0), |a, b| a.add(&b));
        sum.add(&Enclosure::rational(&self.whole, fine)).over(&self.divisor).at_scale(scale)
    }
}
