//! Euler's constant by Sweeney's method: γ = Ein(n) − log n − E₁(n). Proof: `docs/proofs/f.md`.

use std::f64::consts::{LN_2, LOG2_E};

use rug::Float;
use rug::float::Constant;

use crate::arith::enclosure::Enclosure;
use crate::arith::splitting::WordMap;
use crate::arith::{meter, summation};

/// Below this MPFR's value, which it remembers, serves a table better. Above, it is twice as slow.
const LEAST_BITS: i64 = 16_000;

/// Encloses γ to a few units of 2^−`scale`.
pub fn gamma(scale: i64) -> Enclosure {
    if scale < LEAST_BITS {
        return Enclosure::from_float(&Float::with_val(scale as u32, Constant::Euler), 1);
    }
    if scale >= meter::LONG_BITS {
        meter::stage("computing Euler's constant", 0);
    }
    let n = (scale as f64 * LN_2 / 2.0) as i64 + 8;
    let (half, unit) = ((n as f64 * LOG2_E) as i64 + 64, Enclosure::from_units(1.into(), 1u8, 1));
    // The terms grow to eⁿ, and are below e^(−2n) from 4.32·n on.
    let entire = |k: u64| {
        let k = k as i64;
        WordMap { a: [k + 1, 1, 1, 1], p: [-n, k, 1, 1], q: [k, k + 1, 1, 1] }
    };
    let count = (4.32 * n as f64) as u64 + 16;
    let ein = summation::sum(&entire, 1..count, scale + half).apply(&unit).times(&n.into());
    let asymptotic =
        |k: u64| WordMap { a: [n, 1, 1, 1], p: [-1 - k as i64, 1, 1, 1], q: [n, 1, 1, 1] };
    let ratio = summation::sum(&asymptotic, 0..n as u64, half).apply(&unit).over(&n.into());
    let decay = Enclosure::from_float(&Float::with_val(half as u32, -n).exp(), 1);
    ein.sub(&Enclosure::log(&n.into(), scale + 4))
        .sub(&ratio.mul(&decay, scale + 4))
        .at_scale(scale)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_encloses_the_constant_of_mpfr() {
        for scale in [LEAST_BITS, 40_001] {
            let (ball, truth) = (gamma(scale), Float::with_val(scale as u32 + 99, Constant::Euler));
            assert!(ball.lower() < truth && truth < ball.upper() && *ball.units().1 <= 4);
        }
    }
}
