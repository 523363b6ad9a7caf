//! Bernoulli numbers for an asymptotic series in 1/x, each no more precise than its term needs.
//!
//! The later half of such a series needs far fewer bits than the exact numerators have, and those
//! would take three times as long as all the rest. Proof: `docs/proofs/f.md`, "Bernoulli numbers".

use std::sync::Arc;

use rug::Integer;

use super::bernoulli::{self, BernoulliNumbers, leading_factor, size};
use super::cache::Cache;
use super::enclosure::Enclosure;
use super::meter;

/// Up to here the exact numbers take about a millisecond.
const ALWAYS_EXACT: usize = 128;

/// Covers the errors of the powers in ζ, and those that the leading factor collects.
const GUARD_BITS: i64 = 24;

const REMEMBERED: usize = 4;

/// The number of terms, ⌊log₂ x⌋ and the precision. Nearby requests share one.
type WeightsRequest = (usize, i64, i64);

/// B₂, B₄, … for one series.
pub struct Weights {
    exact: BernoulliNumbers,
    first_rounded: usize,
    rounded: Arc<Vec<Enclosure>>,
}

impl Weights {
    /// For k ≤ `count`, with B₂ₖ/x²ᵏ known to 2^−`scale`. They depend on the request alone.
    pub fn new(count: usize, x: f64, scale: i64) -> Self {
        static KNOWN: Cache<(WeightsRequest, Arc<Vec<Enclosure>>)> = Cache::new(REMEMBERED);
        let first_rounded = first_rounded(x, scale);
        let exact = bernoulli::table(count.min(first_rounded));
        if count < first_rounded {
            return Self { exact, first_rounded, rounded: Arc::default() };
        }
        let key = (count | 63, x.log2() as i64, scale | 255);
        let rounded = KNOWN.get_or_compute(key, || rounded(first_rounded, key).into());
        Self { exact, first_rounded, rounded }
    }

    /// B₂ₖ as a ball over an integer.
    pub fn get(&self, k: usize) -> (Enclosure, &Integer) {
        match k.checked_sub(self.first_rounded) {
            Some(at) => (self.rounded[at].clone(), Integer::ONE),
            None => (Enclosure::exact(self.exact[k].numer()), self.exact[k].denom()),
        }
    }
}

/// From this k on, a term does not need the digits of B₂ₖ that follow the point.
fn first_rounded(x: f64, scale: i64) -> usize {
    (((scale | 255) / (2 * (x.log2() as i64).max(1))) as usize).max(ALWAYS_EXACT)
}

/// About how many bytes [`Weights::new`] holds.
pub fn memory(count: usize, x: f64, scale: i64) -> f64 {
    count as f64 * size(2.0 * count.min(first_rounded(x, scale)) as f64 + 2.0).max(0.0) / 10.0
}

/// |Bₙ| = ζ(n)·2·n!/(2π)ⁿ, where the precision falls as n rises.
fn rounded(first: usize, (last, log_x, scale): WeightsRequest) -> Vec<Enclosure> {
    let unit = |n: u32| scale - i64::from(n) * log_x + GUARD_BITS;
    // Never rising, since no bit that was dropped comes back.
    let mut relative = i64::MAX;
    let mut precision = |n: u32| {
        relative = (unit(n) + size(n.into()) as i64).clamp(64, relative);
        relative
    };
    let start = 2 * first as u32;
    let bits = precision(start);
    let largest = (bits as f64 / f64::from(start)).exp2() as u32 + 2;
    let inverse_power =
        |m: u32| Enclosure::ratio(Integer::ONE, &Integer::u_pow_u(m, start).into(), bits);
    let mut powers: Vec<Enclosure> = (2..=largest).map(inverse_power).collect();
    let (mut leading, turn_squared) = leading_factor(start, bits as u32 + 32);
    let inverse_turn = Enclosure::from_float(&turn_squared.recip(), 12);
    let number = |n: u32| {
        meter::heed();
        let bits = precision(n);
        let unit = bits - size(n.into()) as i64;
        while powers.len() > 1 && powers[powers.len() - 2].units().0.is_zero() {
            powers.pop();
        }
        // Σ_{m>M} m⁻ⁿ ≤ M·M⁻ⁿ.
        let rest = powers[powers.len() - 1].clone().times(&(powers.len() + 1).into());
        let mut excess = Enclosure::exact(0).widened(&rest).at_scale(bits);
        for (m, power) in (2u64..).zip(&mut powers) {
            let current = std::mem::replace(power, Enclosure::exact(0)).at_scale(bits);
            excess = excess.add(&current);
            *power = current.over(&(m * m).into());
        }
        let value = leading.mul(&excess, unit).add(&leading).at_scale(unit);
        let next = leading.mul(&inverse_turn.clone().at_scale(bits + 40), unit + 32);
        leading = next.times(&(u64::from(n + 1) * u64::from(n + 2)).into());
        if n.is_multiple_of(4) { value.neg() } else { value }
    };
    (start..=2 * last as u32).step_by(2).map(number).collect()
}
