//! A rational combination of 1 and one harmonic sum, exactly or in an enclosure.

use std::f64::consts::{LOG10_2, LOG10_E};
use std::ops::Range;

use rug::{Integer, Rational};

use super::{euler, harmonic, hurwitz};
use crate::algebra::exact::form::ExactForm;
use crate::arith::enclosure::Enclosure;
use crate::arith::lowest_terms::affine;
use crate::arith::meter::LONG_BITS;
use crate::arith::{bit_length, join};

/// (`constant` + `weight`·`sum`) / `divisor`.
pub struct Formula {
    pub(super) constant: Integer,
    pub(super) weight: Integer,
    pub(super) divisor: Integer,
    pub(super) sum: Sum,
}

#[derive(Clone, Copy)]
pub enum Sum {
    /// π²/6 − H⁽²⁾_{n−1}.
    SquaresFrom(u64),
    /// H_{η−1} − H_{u−1}.
    Between(u64, u64),
}

/// About how many digits the longest integer of the exact form has.
///
/// The logarithm of lcm(u, …, η−1) is near τ(1 + log(η/τ)), by the prime number theorem.
pub fn exact_digits(mu: u64, nu: u64) -> f64 {
    let (eta, tau) = (mu.max(nu) as f64, mu.abs_diff(nu) as f64);
    LOG10_E * if tau < 2.0 { 2.0 * eta } else { tau * (1.0 + (eta / tau).ln()) }
}

/// Whether the exact form is the quicker way, or the only one, to 2^−`scale`.
pub fn prefers_exact(mu: u64, nu: u64, scale: i64) -> bool {
    mu.max(nu) < hurwitz::threshold(scale) || exact_digits(mu, nu) < scale as f64 * LOG10_2
}

impl Formula {
    /// A cell of F with the same harmonic sum, and so about the same cost.
    fn like(&self) -> (u64, u64) {
        match self.sum {
            Sum::SquaresFrom(n) => (n, n),
            Sum::Between(u, eta) => (u, eta),
        }
    }

    /// The value as a + bπ².
    pub fn exact(&self) -> ExactForm {
        let Self { constant, weight, divisor, sum } = self;
        let combined = |range: Range<u64>, power: u32, weight: &Integer| {
            harmonic::with_sum(range, power, |sum| affine(sum, [constant, weight, divisor]))
        };
        match *sum {
            Sum::SquaresFrom(n) => {
                let pi_squared = Rational::from((weight, divisor.clone() * 6u32));
                ExactForm::new(combined(1..n, 2, &weight.as_neg()), pi_squared)
            }
            Sum::Between(u, eta) => ExactForm::new(combined(u..eta, 1, weight), Rational::new()),
        }
    }

    /// Encloses the value to a few units of 2^−`scale`.
    pub fn enclose(&self, scale: i64) -> Enclosure {
        let [above, below] = [&self.weight, &self.divisor].map(|n| i64::from(n.significant_bits()));
        let fine = (scale + above - below + 1).max(0) + bit_length(scale as u64) + 8;
        let (mu, nu) = self.like();
        if prefers_exact(mu, nu, fine) {
            return self.exact().enclose(scale);
        }
        let far = |k: u32, x: u64| hurwitz::past_threshold(k, x, fine);
        let sum = match self.sum {
            Sum::SquaresFrom(n) => far(2, n),
            Sum::Between(u, eta) if u >= hurwitz::threshold(fine) => far(1, u).sub(&far(1, eta)),
            Sum::Between(u, eta) => {
                let (gamma, far) =
                    join(fine >= LONG_BITS / 4, || euler::gamma(fine), || far(1, eta));
                gamma.sub(&far).sub(&Enclosure::rational(&harmonic::sum(1..u, 1), fine))
            }
        };
        let total = sum.times(&self.weight).add(&Enclosure::exact(&self.constant));
        total.at_scale(scale + 4).over(&self.divisor).at_scale(scale)
    }
}
