//! Harmonic sums with large ends, from the asymptotic series of ψ and ψ′.
//!
//! For real x > 0 each series errs by less than its first omitted term.

use rug::{Integer, Rational};

use super::euler;
use crate::arith::bernoulli_weights::Weights;
use crate::arith::enclosure::Enclosure;
use crate::arith::{bernoulli, bits_for};
use crate::limits::MAX_ASYMPTOTIC_DIGITS;

/// The least argument for which the series are used at a precision of 2^−`scale`.
///
/// They converge far enough from 0.11·scale on. Here exact sums cost as much as they do:
/// 12 against 14 µs at 50 digits, and 59 against 50 ms at 10,000.
pub fn threshold(scale: i64) -> u64 {
    if scale > bits_for(MAX_ASYMPTOTIC_DIGITS) * 3 / 2 {
        return u64::MAX;
    }
    48 + (scale as f64 * (0.5 + scale as f64 / 13e3).min(3.0)) as u64
}

/// Σ_{k≥1} B₂ₖ / (divisor(k)·x²ᵏ), by Horner's rule, with the first omitted term as its error.
fn bernoulli_series(x: u64, divisor: impl Fn(usize) -> usize, scale: i64) -> Enclosure {
    let count = bernoulli::terms_needed(x as f64, scale as f64).expect("x is past the threshold");
    let numbers = Weights::new(count, x as f64, scale);
    let square = Integer::from(u128::from(x).pow(2));
    let mut total = Enclosure::exact(0);
    for k in (1..=count).rev() {
        // Term k will be divided by x²ᵏ, so it needs that much less precision.
        let unit = scale - (2.0 * (k - 1) as f64 * (x as f64).log2()) as i64;
        let (number, below) = numbers.get(k);
        let term = number.at_scale(unit).over(&(Integer::from(divisor(k)) * below));
        total = if k == count { total.widened(&term) } else { total.add(&term) };
        total = total.at_scale(unit).over(&square);
    }
    total
}

/// log x − ψ(x) = 1/(2x) + Σ B₂ₖ/(2k·x²ᵏ).
fn digamma_defect(x: u64, scale: i64) -> Enclosure {
    bernoulli_series(x, |k| 2 * k, scale).add(&Enclosure::ratio(
        Integer::ONE,
        &(2 * x).into(),
        scale,
    ))
}

/// ψ′(x) = Σ_{r≥x} 1/r² = (1 + 1/(2x) + Σ B₂ₖ/x²ᵏ) / x.
pub fn trigamma(x: u64, scale: i64) -> Enclosure {
    let start = Enclosure::ratio(&(2 * x + 1).into(), &(2 * x).into(), scale);
    bernoulli_series(x, |_| 1, scale).add(&start).over(&x.into())
}

/// ψ(η) − ψ(u) = H_{η−1} − H_{u−1}.
pub fn digamma_difference(u: u64, eta: u64, scale: i64) -> Enclosure {
    let log = Enclosure::log(&Rational::from((eta, u)), scale);
    log.add(&digamma_defect(u, scale)).sub(&digamma_defect(eta, scale))
}

/// H_{x−1} = ψ(x) + γ.
pub fn harmonic_below(x: u64, scale: i64) -> Enclosure {
    Enclosure::log(&x.into(), scale).add(&euler::gamma(scale)).sub(&digamma_defect(x, scale))
}
