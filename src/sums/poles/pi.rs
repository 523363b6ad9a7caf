//! π² from the Chudnovskys' series. Squaring the formula removes its square root.

use std::sync::Arc;

use rug::Float;

use crate::arith::cache::Cache;
use crate::arith::cancellation::compose_reduced;
use crate::arith::enclosure::Enclosure;
use crate::arith::meter;
use crate::arith::splitting::WordMap;

/// Nearby precisions share one value. It depends on the request alone, so tables are reproducible.
const QUANTUM: i64 = 512;

const REMEMBERED: usize = 8;

/// Encloses π² to a few units of 2^−`scale`.
pub fn squared(scale: i64) -> Enclosure {
    static KNOWN: Cache<(i64, Arc<Enclosure>)> = Cache::new(REMEMBERED);
    let precision = (scale.max(0) + 16) / QUANTUM * QUANTUM + QUANTUM;
    let value = KNOWN.get_or_compute(precision, || chudnovsky(precision as u32).into());
    Enclosure::clone(&value).at_scale(scale)
}

/// π² = 426880² · 10005 / S², where S = Σ (−1)ᵏ (6k)! (A + Bk) / ((3k)! k!³ 640320³ᵏ).
fn chudnovsky(precision: u32) -> Enclosure {
    const A: i64 = 13_591_409;
    const B: i64 = 545_140_134;
    const CUBE_OVER_24: i64 = 640_320i64.pow(3) / 24;
    if i64::from(precision) >= meter::LONG_BITS {
        meter::stage("computing π", 0);
    }
    let step = |k: u64| {
        let k = k as i64;
        let p = [5 - 6 * k, 2 * k - 1, 6 * k - 1, 1];
        WordMap { a: [p[0], p[1], p[2], A + B * k], p, q: [k, k, k, CUBE_OVER_24] }
    };
    // Stopping before term K errs by less than 2^(40 − 47K) of S.
    let map = compose_reduced(&step, 1..(u64::from(precision) + 40) / 47 + 2);
    let sum = Float::with_val(precision, map.a + &map.q * A);
    let value = (Float::with_val(precision, map.q) / sum).square() * (426_880u64.pow(2) * 10_005);
    // Ten relative errors of 2^−precision, on a value below 16, are less than 16 ulps.
    Enclosure::from_float(&value, 16)
}

#[cfg(test)]
mod tests {
    use rug::float::Constant;

    use super::*;

    #[test]
    fn it_encloses_the_square_of_the_pi_of_mpfr() {
        for scale in [1, 64, 495, 496, 497, 5000, 200_000] {
            let truth = Float::with_val(scale as u32 + 900, Constant::Pi).square();
            let ball = squared(scale);
            assert!(ball.lower() < truth && truth < ball.upper() && *ball.units().1 <= 2);
        }
    }
}
