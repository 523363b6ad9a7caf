//! The tail with n = 2 where x is small and y is huge. Markov's step, taken backwards, leaves the sum
//! of 1/n from x to y, and only its far end needs Bernoulli numbers.
//!
//! Proof: `docs/proofs/f.md`, "Far apart".

use rug::float::Constant;
use rug::{Float, Integer};

use super::euler_maclaurin::{correction_nanos, corrections, weight_bits};
use super::finite;
use super::logarithm::of_ratio;
use super::tail::{GUARD_BITS, Tail};
use crate::arith::enclosure::Enclosure;
use crate::arith::work::nanos_per_bit;
use crate::arith::{bernoulli, bernoulli_weights, bit_length, bits_for};
use crate::limits::MAX_ASYMPTOTIC_DIGITS;

/// Euler's constant is MPFR's here. The closed form takes MPFR's below 16,000 bits, and has a method
/// of its own above, so the two routes never share one value.
const LEAST_BITS: i64 = 20_000;

/// MPFR's constant took as long as composing this many bits of steps for each bit of precision.
const EULER_BITS: f64 = 80.0;

pub struct FarApart {
    tail: Tail,
    bits: i64,
    corrections: usize,
    /// The estimated cost.
    pub nanos: f64,
}

impl FarApart {
    /// For an error near 2^−`bits`, or `None` where the method does not apply.
    pub fn new(tail @ Tail { x, y, .. }: Tail, bits: i64) -> Option<Self> {
        let most = bits_for(MAX_ASYMPTOTIC_DIGITS) * 3 / 2;
        ((LEAST_BITS..=most).contains(&bits) && y > 2 * x + 2).then_some(())?;
        let bits = bits + 2 * bit_length(x as u64) + 8;
        let corrections = bernoulli::terms_needed(y as f64 - 0.5, bits as f64)?;
        let product_bits = x as f64 * (x as f64).log2() + EULER_BITS * bits as f64;
        let nanos = product_bits * nanos_per_bit(bits as f64) + correction_nanos(corrections, bits);
        Some(Self { tail, bits, corrections, nanos })
    }

    /// The peak memory in bytes, beyond a fixed number of full-precision values.
    pub fn memory(&self) -> f64 {
        let y = self.tail.y;
        bernoulli_weights::memory(self.corrections, y as f64, weight_bits(y, self.bits))
    }

    /// Encloses the tail, and counts the terms.
    pub fn sum(&self) -> (Enclosure, u64) {
        let (Tail { x, y, .. }, scale) = (self.tail, self.bits + GUARD_BITS);
        let (euler, (log, later)) = rayon::join(
            || Enclosure::from_float(&Float::with_val(scale as u32, Constant::Euler), 1),
            || {
                rayon::join(
                    || of_ratio(2 * y - 1, 2, scale),
                    || corrections(&[y], self.corrections, scale),
                )
            },
        );
        let below_y = euler.add(&log).add(&later.times_two_to(1).over(&(2 * y - 1).into()));
        let between = below_y.sub(&finite::harmonic(1..x, scale));
        let [x, y] = [x, y].map(Integer::from);
        let (gap, next) = (y.clone() - &x, (x.clone() + 1u32) * (y.clone() + 1u32));
        let first = Enclosure::exact((x.clone() + &y + 1u32) * &gap);
        let rest = first.sub(&between.times(&(x * y * 2u32))).times(&next);
        let sum = rest.over(&((gap.clone().square() - 1u32) * gap));
        (sum, self.tail.x as u64 + self.corrections as u64)
    }
}
