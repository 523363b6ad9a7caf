//! Numbers a + bπ² with rational a and b.

use std::fmt;

use rug::{Integer, Rational};

use super::expression::Expression;
use super::print;
use crate::arith::powers::fits;

/// The number a + bπ², with a and b in lowest terms. It prints as `5π²/6 − 8`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ExactForm {
    rational: Rational,
    pi_squared: Rational,
}

impl ExactForm {
    /// `rational` + `pi_squared`·π².
    pub fn new(rational: Rational, pi_squared: Rational) -> Self {
        Self { rational, pi_squared }
    }

    /// The rational part a.
    pub fn rational(&self) -> &Rational {
        &self.rational
    }

    /// The coefficient b of π².
    pub fn pi_squared(&self) -> &Rational {
        &self.pi_squared
    }

    /// The number itself, if it is rational.
    pub(crate) fn as_fraction(&self) -> Option<&Rational> {
        (self.pi_squared == 0).then_some(&self.rational)
    }

    /// The numerator and denominator of a, then of b.
    pub(crate) fn integers(&self) -> [&Integer; 4] {
        let (a, b) = (&self.rational, &self.pi_squared);
        [a.numer(), a.denom(), b.numer(), b.denom()]
    }

    pub(crate) fn fits(&self, digits: u64) -> bool {
        self.integers().iter().all(|n| fits(n, digits))
    }
}

impl fmt::Display for ExactForm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Expression::from(self.clone()).print(print::Notation::Unicode))
    }
}
