//! Sums of Hurwitz's ζ at rational points, in the fewest and simplest constants.
//!
//! The identities are listed in `docs/proofs/series.md`, "Exact forms".

use std::collections::BTreeMap;
use std::f64::consts::LOG10_E;

use rug::ops::Pow;
use rug::{Complete, Integer, Rational};

use super::power_sums;
use crate::algebra::exact::expression::{Constant, Expression};
use crate::arith::{bernoulli, log2};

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
        simplified(sum)
    }

    /// The combination itself. A finite sum of more than about `digits` digits stays a difference
    /// of two values of ζ.
    pub fn expression(&self, digits: u64) -> Expression {
        let mut sum = Expression::default();
        for ((k, a), class) in &self.0 {
            let total: Rational = class.values().sum();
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
        simplified(sum)
    }
}

/// About the digits of Σ 1/(a + i)ᵏ over `from..to`, by the prime number theorem.
fn length(k: u32, a: &Rational, from: i64, to: i64) -> f64 {
    let (count, reach) = ((to - from) as f64, from.abs().max(to.abs()) as f64);
    let spread = (reach / count).ln().max(0.0) + log2(a.denom()) * std::f64::consts::LN_2;
    f64::from(k) * count * (1.0 + spread) * LOG10_E
}

/// Puts π, log 2 and ζ(k) in the place of the values of ζ(k,a) that add up to them.
fn simplified(mut sum: Expression) -> Expression {
    let mut families: BTreeMap<(u32, u32), Vec<(Rational, Rational)>> = BTreeMap::new();
    for (powers, c) in sum.terms() {
        if let [(Constant::Hurwitz(k, a), 1)] = &powers[..]
            && let Some(q) = a.denom().to_u32().filter(|_| *a > 0 && *a <= 1)
        {
            families.entry((*k, q)).or_default().push((a.clone(), c.clone()));
        }
    }
    for ((k, q), members) in families {
        let mean = members.iter().map(|(_, c)| c).sum::<Rational>() / jordan(1, q);
        let balanced = jordan(1, q) == members.len() && members.iter().all(|(_, c)| *c == mean);
        let quarters = q == 4 && k % 2 == 1;
        // For k = 1 any odd prime would bring its logarithm.
        if !quarters && (!balanced || (k == 1 && !q.is_power_of_two())) || (k, q) == (1, 1) {
            continue;
        }
        for (a, c) in members {
            if quarters {
                let sign = if *a.numer() == 1 { 1 } else { -1 };
                sum.add_power(Constant::Pi, k as i32, quarter_difference(k) * &c * sign / 2);
            }
            sum.add_multiple(Constant::Hurwitz(k, a), -c);
        }
        let total = mean * jordan(k, q);
        match k {
            1 => {
                sum.add_multiple(Constant::LogTwo, total.clone() * (q.ilog2() + 1));
                sum.add_multiple(Constant::Hurwitz(1, 1.into()), total);
            }
            _ if k % 2 == 1 => sum.add_multiple(Constant::Zeta(k), total),
            _ => {
                let size = bernoulli::table(k as usize / 2)[k as usize / 2].as_ref().clone().abs();
                sum.add_power(
                    Constant::Pi,
                    k as i32,
                    ((total * size) << (k - 1)) / Integer::factorial(k).complete(),
                );
            }
        }
    }
    sum
}

/// Jordan's totient qᵏ·Π (1 − p⁻ᵏ), over the primes p that divide q.
fn jordan(k: u32, q: u32) -> Integer {
    let (mut value, mut rest, mut p): (Integer, _, _) = (Integer::from(q).pow(k), q, 2u32);
    while rest > 1 {
        if p > rest / p {
            p = rest;
        }
        if rest.is_multiple_of(p) {
            let share: Integer = Integer::from(p).pow(k);
            value -= value.clone().div_exact(&share);
        }
        while rest.is_multiple_of(p) {
            rest /= p;
        }
        p = p.saturating_add(1);
    }
    value
}

/// (ζ(k,¼) − ζ(k,¾))/πᵏ for odd k. It is 2ᵏ⁻¹ times the coefficient of xᵏ⁻¹ in sec x.
fn quarter_difference(k: u32) -> Rational {
    let mut secant = vec![Rational::from(1)];
    for _ in 0..k / 2 {
        let term = |(i, c): (u32, &Rational)| {
            c.clone() / Integer::from(Integer::factorial(2 * i)) * if i % 2 == 1 { 1 } else { -1 }
        };
        secant.push((1..).zip(secant.iter().rev()).map(term).sum());
    }
    secant.swap_remove(k as usize / 2) << (k - 1)
}
