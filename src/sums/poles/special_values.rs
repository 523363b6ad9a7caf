//! Sums of Hurwitz's ζ at rational points, in the fewest and simplest constants.
//!
//! Proof: `docs/proofs/exact.md`, "Rational poles".

use std::collections::BTreeMap;
use std::f64::consts::LOG10_E;

use rug::{Integer, Rational};

use super::families::simplified;
use super::power_sums;
use crate::algebra::exact::expression::{Constant, Expression};
use crate::arith::log2;

/// Σ c·ζ(k,a), with the points a of each class modulo 1 together.
#[derive(Default)]
pub struct Combination(BTreeMap<(u32, Rational), BTreeMap<i64, Rational>>);

impl Combination {
    pub fn add(&mut self, k: u32, a: Rational, coefficient: Rational) {
        let steps = Integer::from(a.ceil_ref()) - 1u32;
        let class = self.0.entry((k, a - &steps)).or_default();
        class
            .entry(steps.to_i64_wrapping())
            .and_modify(|c| *c += &coefficient)
            .or_insert(coefficient);
    }

    /// The combination, less some rational number.
    pub fn constants(&self) -> Expression {
        let mut sum = Expression::default();
        for ((k, a), class) in &self.0 {
            sum.add_multiple(Constant::Hurwitz(*k, a.clone()), class.values().sum());
        }
        simplified(sum, |_| true)
    }

    /// The combination itself. A finite sum of more than about `digits` digits stays a difference
    /// of two values of ζ.
    pub fn expression(&self, digits: u64) -> Expression {
        let (mut sum, mut is_finite) = (Expression::default(), true);
        for ((k, a), class) in &self.0 {
            let total: Rational = class.values().sum();
            is_finite &= total.is_zero();
            // All of the class is moved to the point a itself, at the step 0.
            let moved = (!total.is_zero()).then(|| -total.clone());
            let steps =
                class.range(..0).chain(moved.iter().map(|c| (&0, c))).chain(class.range(0..));
            sum.add_multiple(Constant::Hurwitz(*k, a.clone()), total);
            let mut weight = Rational::new();
            for ((&from, c), (&to, _)) in steps.clone().zip(steps.skip(1)) {
                weight += c;
                if weight == 0 || from == to {
                    continue;
                }
                // The length is an estimate, so a margin keeps each sum that may fit.
                if length(*k, a, from, to) <= 1.1 * digits as f64 + 60.0 {
                    sum.add_rational(power_sums::weighted(&weight, a, *k, from..to));
                } else if to <= 0 {
                    // Other programs are slow at negative points.
                    let weight = if k % 2 == 0 { weight.clone() } else { -weight.clone() };
                    sum.add_multiple(Constant::Hurwitz(*k, 1 - to - a.clone()), weight.clone());
                    sum.add_multiple(Constant::Hurwitz(*k, 1 - from - a.clone()), -weight);
                } else {
                    sum.add_multiple(Constant::Hurwitz(*k, a.clone() + from), weight.clone());
                    sum.add_multiple(Constant::Hurwitz(*k, a.clone() + to), -weight.clone());
                }
            }
        }
        // A long fraction is plainest as such differences.
        simplified(sum, |a| !is_finite || *a == 1)
    }
}

/// About the digits of Σ 1/(a + i)ᵏ over `from..to`, by the prime number theorem.
fn length(k: u32, a: &Rational, from: i64, to: i64) -> f64 {
    let (count, reach) = ((to - from) as f64, from.abs().max(to.abs()) as f64);
    let spread = (reach / count).ln().max(0.0) + log2(a.denom()) * std::f64::consts::LN_2;
    f64::from(k) * count * (1.0 + spread) * LOG10_E
}
