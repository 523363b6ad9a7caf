//! The Mahler measure M(q), by Graeffe's root squaring.

use rug::{Float, Integer};

use crate::algebra::cayley;
use crate::algebra::dense::Dense;
use crate::arith::enclosure::Enclosure;
use crate::arith::gaussian::Gaussian;

/// Each step gains a bit.
const STEPS: u32 = 76;

/// Encloses 1/M(q)², to about 68 bits.
pub fn inverse_square(q: &[Gaussian<Integer>]) -> Enclosure {
    match cayley::parts(q) {
        [re, im] if im.is_zero() => inverse_power(&re.0, 2),
        _ => inverse_power(&cayley::norm(q).0, 1),
    }
}

fn inverse_power(q: &[Integer], power: i128) -> Enclosure {
    let degree = q.len() as u32 - 1;
    // A step loses fewer than 2d + 20 bits to cancellation.
    let precision = STEPS * (2 * degree + 20);
    // After k steps the true coefficients are (`scaled` ± `error`)·2^`exponent`.
    let mut scaled: Vec<Integer> = q.iter().map(|c| Integer::from(c << precision)).collect();
    let (mut error, mut exponent, mut steps) = (Integer::from(1), -i128::from(precision), 0);
    while steps < STEPS {
        let Dense(mut next) = Dense(scaled.clone()).squared_roots();
        let next_error = (largest(&scaled) * 2u32 + &error) * &error * (degree + 1);
        let dropped = next_error.significant_bits().saturating_sub(8);
        next.iter_mut().for_each(|c| *c >>= dropped);
        let next_error = (next_error >> dropped) + 2u32;
        if largest(&next) < next_error.clone() * 2u32 {
            break;
        }
        (scaled, error, steps) = (next, next_error, steps + 1);
        exponent = 2 * exponent + i128::from(dropped);
    }
    // The largest true coefficient is within 2^(top−2)..2^(top+1), and within M/(d+1)..2ᵈM.
    let top = exponent + i128::from(largest(&scaled).significant_bits());
    let [low, high] = [top + 1 + i128::from(degree), top - 2 - i128::from(degree)].map(|log| {
        let power = Float::with_val(192, -power * log) >> steps;
        Enclosure::from_float(&power.exp2(), 1)
    });
    low.hull(&high)
}

fn largest(coefficients: &[Integer]) -> Integer {
    coefficients.iter().max_by(|a, b| a.cmp_abs(b)).cloned().unwrap_or_default().abs()
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;

    #[test]
    fn products_of_known_factors() {
        let mut rng = fastrand::Rng::with_seed(8);
        for _ in 0..40 {
            let (mut q, mut measure) = (Dense(vec![1.into()]), Integer::from(1));
            for _ in 0..rng.u32(1..9) {
                let (a, b) = (rng.i32(1..5), rng.i32(-5..5) | 1);
                let (factor, size) = match rng.bool() {
                    true => (vec![a, b], a.max(b.abs())),
                    false => (vec![a + 2, b, a + 2], a + 2),
                };
                q = q.times(&Dense(factor.into_iter().map(Integer::from).collect()));
                measure *= size;
            }
            let (ball, truth) = (inverse_power(&q.0, 2), Rational::from((1, measure.square())));
            assert!(ball.compare(&truth).is_none() && ball.relative_bits() > 64, "{q:?}");
        }
    }
}
