//! Basic arithmetic: all that the two routes have in common.

pub mod bernoulli;
pub mod bernoulli_weights;
pub mod bound;
pub mod cache;
pub mod cancellation;
pub mod decimal;
pub mod digits;
pub mod disc;
pub mod enclosure;
mod euclid;
mod expansion;
pub mod floating;
pub mod fraction;
pub mod gaussian;
pub mod lowest_terms;
pub mod meter;
pub mod powers;
mod radix;
pub mod splitting;
pub mod summation;
pub mod work;

/// The number of bits of `n`.
pub fn bit_length(n: u64) -> i64 {
    (u64::BITS - n.leading_zeros()).into()
}

/// How many words of 64 bits hold |`n`|.
pub fn word_count(n: &rug::Integer) -> usize {
    size_of_val(n.as_limbs()).div_ceil(8)
}

/// Enough bits for `digits` decimal digits.
pub fn bits_for(digits: u64) -> i64 {
    (digits as f64 * std::f64::consts::LOG2_10) as i64 + 1
}

/// log₂|n| in double precision, for estimates. It is −∞ at zero.
pub fn log2(n: &rug::Integer) -> f64 {
    let (mantissa, exponent) = n.to_f64_exp();
    mantissa.abs().log2() + f64::from(exponent)
}

/// An n with |x| < 2ⁿ, at most 2 above the least.
pub fn magnitude(x: &rug::Rational) -> i64 {
    i64::from(x.numer().significant_bits()) - i64::from(x.denom().significant_bits()) + 1
}

/// Runs both closures, on two threads if the work is `large` enough to pay for that.
pub fn join<A: Send, B: Send>(
    large: bool,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    meter::heed();
    if large { rayon::join(a, b) } else { (a(), b()) }
}
