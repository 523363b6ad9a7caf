//! A rational combination of 1 and one harmonic sum, exactly or in an enclosure.

use std::f64::consts::LOG10_2;

use rug::Rational;

use super::form::ExactForm;
use super::{asymptotic, exact_digits, harmonic};
use crate::arith::enclosure::Enclosure;
use crate::arith::{bit_length, magnitude};

/// `constant` + `weight`·`sum`.
pub struct Formula {
    pub(super) constant: Rational,
    pub(super) weight: Rational,
    pub(super) sum: Sum,
}

#[derive(Clone, Copy)]
pub enum Sum {
    /// π²/6 − H⁽²⁾_{n−1}.
    SquaresFrom(u64),
    /// H_{η−1} − H_{u−1}.
    Between(u64, u64),
}

/// Whether the exact form is the quicker way, or the only one, to 2^−`scale`.
pub fn prefers_exact(mu: u64, nu: u64, scale: i64) -> bool {
    mu.max(nu) < asymptotic::threshold(scale) || exact_digits(mu, nu) < scale as f64 * LOG10_2
}

impl Formula {
    pub fn new(constant: Rational, weight: Rational, sum: Sum) -> Self {
        Self { sum: if weight == 0 { Sum::SquaresFrom(1) } else { sum }, constant, weight }
    }

    /// A cell of F with the same harmonic sum, and so about the same cost.
    pub fn like(&self) -> (u64, u64) {
        match self.sum {
            Sum::SquaresFrom(n) => (n, n),
            Sum::Between(u, eta) => (u, eta),
        }
    }

    /// The value as a + bπ².
    pub fn exact(&self) -> ExactForm {
        let Self { constant, weight, sum } = self;
        match *sum {
            Sum::SquaresFrom(n) => {
                ExactForm::new(constant - harmonic::sum(1..n, 2) * weight, weight.clone() / 6u32)
            }
            Sum::Between(u, eta) => {
                ExactForm::new(harmonic::sum(u..eta, 1) * weight + constant, Rational::new())
            }
        }
    }

    /// Encloses the value to a few units of 2^−`scale`.
    pub fn enclose(&self, scale: i64) -> Enclosure {
        let fine = (scale + magnitude(&self.weight)).max(0) + bit_length(scale as u64) + 8;
        let (mu, nu) = self.like();
        if prefers_exact(mu, nu, fine) {
            return self.exact().enclose(scale);
        }
        let sum = match self.sum {
            Sum::SquaresFrom(n) => asymptotic::trigamma(n, fine),
            Sum::Between(u, eta) if u >= asymptotic::threshold(fine) => {
                asymptotic::digamma_difference(u, eta, fine)
            }
            Sum::Between(u, eta) => asymptotic::harmonic_below(eta, fine)
                .sub(&Enclosure::rational(&harmonic::sum(1..u, 1), fine)),
        };
        let product = sum.at(fine.max(scale + 4)).scaled_by(&self.weight);
        product.add(&Enclosure::rational(&self.constant, scale + 4)).at(scale)
    }
}
