//! Exact Bernoulli numbers. Proof: `docs/proofs/f.md`, "Bernoulli numbers".
//!
//! The denominator comes from von Staudt and Clausen's theorem, and the numerator is the only
//! integer in an enclosure of 2·n!·ζ(n)/(2π)ⁿ times it. No rounding error reaches a caller.

use std::f64::consts::{E, PI};
use std::sync::Arc;

use rayon::prelude::*;
use rug::float::Constant;
use rug::{Float, Integer, Rational};

use super::cache::Cache;
use super::enclosure::Enclosure;
use super::{bit_length, meter};

/// Below this index the sum for ζ(n) converges too slowly, and the recurrence is quick.
const FIRST_BY_ZETA: usize = 24;

/// Each run starts from fresh powers, at the cost of about ten further numbers.
const RUN: usize = 128;

pub type BernoulliNumbers = Arc<Vec<Arc<Rational>>>;

/// A table whose entry k is B₂ₖ, for k up to `last` at least.
pub fn table(last: usize) -> BernoulliNumbers {
    // Two threads may extend it at once, and the shorter result must not push out the longer.
    static KNOWN: Cache<BernoulliNumbers> = Cache::new(4);
    let known = KNOWN.with(|tables| tables.iter().max_by_key(|table| table.len()).cloned());
    let mut numbers = match known {
        Some(table) if table.len() > last => return table,
        Some(table) => table.to_vec(),
        None => by_recurrence(FIRST_BY_ZETA).into_iter().map(Arc::new).collect(),
    };
    let starts: Vec<usize> = (numbers.len()..=last).step_by(RUN).collect();
    meter::stage("computing Bernoulli numbers", starts.len() as u64);
    let run = |&first: &usize| {
        let run = by_zeta(first, (first + RUN - 1).min(last + 8));
        meter::advance(1);
        run
    };
    let runs: Vec<Vec<Rational>> = starts.par_iter().with_max_len(1).map(run).collect();
    numbers.extend(runs.into_iter().flatten().map(Arc::new));
    let table = Arc::new(numbers);
    KNOWN.insert(Arc::clone(&table));
    table
}

/// About log₂|Bₙ| for even n ≥ 2, by Stirling's formula.
pub fn size(n: f64) -> f64 {
    n * (n / (2.0 * PI * E)).log2() + 0.5 * (8.0 * PI * n).log2() + 1.0
}

/// The least k for which |B₂ₖ| / x²ᵏ is about 2^−`bits` or less, if the terms get so small.
pub fn terms_needed(x: f64, bits: f64) -> Option<usize> {
    let enough = |k: usize| size(2.0 * k as f64) - 2.0 * k as f64 * x.log2() <= -bits;
    // The terms fall until 2k is near 2πx.
    let (mut low, mut high) = (0, (PI * x).min(bits.max(0.0) + 8.0) as usize);
    if high == 0 || !enough(high) {
        return None;
    }
    while high - low > 1 {
        let middle = (low + high) / 2;
        *(if enough(middle) { &mut high } else { &mut low }) = middle;
    }
    Some(high)
}

/// B₀, B₂, … from Σ_{i≤k} C(2k+1, 2i)·B₂ᵢ = k + ½.
fn by_recurrence(count: usize) -> Vec<Rational> {
    let mut numbers = vec![Rational::from(1)];
    for k in 1..count as u32 {
        let weight = |i: u32| Integer::from(Integer::binomial_u(2 * k + 1, 2 * i));
        let earlier: Rational =
            (0..).zip(&numbers).map(|(i, b)| b * Rational::from(weight(i))).sum();
        numbers.push((Rational::from((2 * k + 1, 2)) - earlier) / (2 * k + 1));
    }
    numbers
}

/// The product of the primes p for which p − 1 divides n.
fn denominator(n: u32) -> Integer {
    let prime = |p: &u32| (2..=p.isqrt()).all(|d| !p.is_multiple_of(d));
    let divisors = (1..=n.isqrt()).filter(|d| n.is_multiple_of(*d));
    let both = divisors.flat_map(|d| [Some(d), (d * d != n).then_some(n / d)]).flatten();
    both.map(|d| d + 1).filter(prime).map(Integer::from).product()
}

/// B₂ₖ for k in `first..=last`. Going down in k turns each power's update into a product by a word.
fn by_zeta(first: usize, last: usize) -> Vec<Rational> {
    let denominators: Vec<Integer> = (first..=last).map(|k| denominator(2 * k as u32)).collect();
    let longest = denominators.iter().map(Integer::significant_bits).max().unwrap_or(0);
    let mut guards = (0..6).map(|doublings| (i64::from(longest) + 48) << doublings);
    let numbers = guards.find_map(|guard| try_by_zeta(first, &denominators, guard));
    numbers.expect("sound arithmetic pins each numerator")
}

/// 2·n!/(2π)ⁿ, and (2π)² with three relative errors of 2^−`precision`.
pub fn leading_factor(n: u32, precision: u32) -> (Enclosure, Float) {
    let turn = Float::with_val(precision, Constant::Pi) << 1u32;
    let factorial = Float::with_val(precision, Integer::from(Integer::factorial(n)) << 1u32);
    let leading = factorial / rug::ops::Pow::pow(turn.clone(), n);
    // The error of π is taken n times, and three roundings follow.
    (Enclosure::from_float(&leading, 2 * (n + 4)), turn.square())
}

fn try_by_zeta(first: usize, denominators: &[Integer], guard: i64) -> Option<Vec<Rational>> {
    let top = 2 * (first + denominators.len() - 1) as u32;
    let scale_for = |n: u32| size(n.into()).max(0.0) as i64 + guard;
    // An error in m⁻ⁿ grows by m² a step while the unit grows by (n/2π)², so m may reach n/2π.
    let bases = (2 * first as u32..=top)
        .step_by(2)
        .map(|n| (scale_for(n) as f64 / f64::from(n - 1)).exp2());
    let largest = bases.fold(3.0, f64::max) as u32 + 1;
    let power = |m: u32| Integer::from(Integer::u_pow_u(m, top));
    let mut powers: Vec<(u32, Enclosure)> = (3..=largest)
        .step_by(2)
        .map(|m| (m, Enclosure::ratio(Integer::ONE, &power(m), scale_for(top))))
        .collect();

    let (mut leading, turn_squared) = leading_factor(top, (scale_for(top) + 32) as u32);
    let turn_squared = Enclosure::from_float(&turn_squared, 4);

    // 1000·log₂ M, rounded down.
    let millibits =
        i64::from(Integer::from(Integer::u_pow_u(largest, 1000)).significant_bits()) - 1;
    let mut numbers = Vec::with_capacity(denominators.len());
    for (i, denominator) in denominators.iter().enumerate().rev() {
        meter::heed();
        let n = 2 * (first + i) as u32;
        let scale = scale_for(n);
        // Σ_{m>M} m⁻ⁿ ≤ M¹⁻ⁿ.
        let rest = Enclosure::from_units(Integer::new(), 1u8, millibits * i64::from(n - 1) / 1000);
        let mut odd = rest.at_scale(scale);
        for (m, power) in powers.iter_mut().rev() {
            let current = std::mem::replace(power, Enclosure::exact(0)).at_scale(scale);
            odd = odd.add(&current);
            *power = current.times(&Integer::from(u64::from(*m).pow(2)));
        }
        // ζ(n) = (1 + odd) / (1 − 2⁻ⁿ).
        let unit = guard + bit_length(n.into());
        let value = leading.mul(&odd, unit).add(&leading).times(denominator).at_scale(unit);
        let whole = Integer::from(1) << n;
        let value = value.times(&whole).over(&(whole - 1u32));
        let numerator = value.high_units() >> unit as usize;
        if numerator != -(-value.low_units() >> unit as usize) {
            return None;
        }
        let sign = if n.is_multiple_of(4) { -1 } else { 1 };
        numbers.push(Rational::from((numerator * sign, denominator)));
        let factor = turn_squared.clone().at_scale(scale + 32);
        leading =
            leading.mul(&factor, unit + 16).over(&Integer::from(u64::from(n) * u64::from(n - 1)));
    }
    numbers.reverse();
    Some(numbers)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zeta_agrees_with_the_recurrence() {
        let table = table(300);
        assert_eq!(*table[6], Rational::from((-691, 2730)));
        for (k, expected) in by_recurrence(301).iter().enumerate() {
            assert_eq!(*table[k], *expected, "B_{}", 2 * k);
        }
    }
}
