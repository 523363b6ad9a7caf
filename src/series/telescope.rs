//! Sums of rational functions, reduced by telescoping to one [`Tail`].
//!
//! Proof: `docs/polynomials.md`, "Powers".

use rug::{Integer, Rational};

use super::tail::Tail;
use super::{Acceleration, markov, plan};
use crate::arith::dense::{Dense, Summand};
use crate::arith::enclosure::Enclosure;
use crate::arith::magnitude;
use crate::arith::splitting::compose;
use crate::error::Result;

/// Σ_{s≥0} of a summand, as `constant` + `weight`·`tail`.
pub struct Reduced {
    constant: Rational,
    weight: Rational,
    tail: Tail,
}

impl Reduced {
    pub fn new(summand: &Summand) -> Self {
        let &Summand { x, y, n, .. } = summand;
        // The pivots are 1, …, 2n−2, so with their product as a factor each division is exact.
        let common = Integer::from(Integer::factorial(2 * n as u32 - 2));
        let mut rest = Dense(vec![Integer::new(); 2 * n as usize - 1]);
        rest.add_multiple(&summand.numerator, &common, 0);
        let kept = Dense::rising(x + n - 1, 1).times_linear(y + n - 1);
        let mut moved = vec![Dense::rising(x, 1).times_linear(y)];
        (1..2 * n as usize - 2).for_each(|t| moved.push(moved[t - 1].clone().times_linear(1)));
        let mut coefficient = Integer::new();
        // sᵗ·gₙ₋₁ has the difference (sᵗ·kept − moved[t])·gₙ, whose top term is (2n−2−t)·sᵗ⁺¹.
        for (t, moved) in moved.iter().enumerate().rev() {
            coefficient = rest.0[t + 1].clone().div_exact(&(2 * n - 2 - t as i64).into());
            rest.add_multiple(&kept, &coefficient.as_neg(), t);
            rest.add_multiple(moved, &coefficient, 0);
        }
        let below = summand.denominator(0) * common;
        let constant = (coefficient * &kept.0[0], &below).into();
        let weight = (&rest.0[0], below).into();
        Self { constant, weight, tail: Tail { x, y, n } }.lowered()
    }

    /// In terms of the tail with n = 2, which both accelerations serve, unless a raise vanishes.
    fn lowered(self) -> Self {
        if (2..self.tail.n).contains(&self.tail.gap()) {
            return self;
        }
        let tail = Tail { n: 2, ..self.tail };
        let map = compose(&|k: u64| tail.raised(k).raise_step(), 0..self.tail.n as u64 - 2);
        let unit = self.weight / map.p;
        Self { constant: self.constant - unit.clone() * map.a, weight: unit * map.q, tail }
    }

    /// Encloses the sum to a few units of 2^−`scale`, and counts the terms of its tail.
    pub fn enclose(&self, scale: i64, acceleration: Acceleration) -> Result<(Enclosure, u64)> {
        let bits = scale + magnitude(&self.weight).max(0) + 4;
        let acceleration = if self.tail.n == 2 { acceleration } else { Acceleration::Markov };
        let (sum, terms) = plan(self.tail, bits, acceleration)?.sum();
        let product = sum.at(bits + 4).scaled_by(&self.weight);
        Ok((product.add(&Enclosure::rational(&self.constant, scale + 4)).at(scale), terms))
    }

    /// The sum as a fraction, if that has about `digits` digits or fewer.
    pub fn fraction(&self, digits: u64) -> Option<Rational> {
        if self.weight == 0 {
            return Some(self.constant.clone());
        }
        let short = self.tail.gap() as u64 <= 4 * digits + 1000;
        Some(short.then(|| markov::fraction(self.tail))?? * &self.weight + &self.constant)
    }
}
