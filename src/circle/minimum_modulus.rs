//! A lower bound for |q|² on the circle, by Sturm's theorem in exact arithmetic.

use std::cmp::Ordering;

use rug::Integer;

use crate::algebra::dense::Dense;

/// A weight that dips lower than 2^−this needs more terms than any run could sum.
const MAX_BITS: u32 = 2048;

/// How near the weight comes to zero, relative to its mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Floor {
    /// It stays above 2^−this.
    Bits(u32),
    Tiny,
    Zero,
}

impl Floor {
    /// For the weight c₀ + 2Σcₛ·cos(sθ), which is a polynomial in cos θ.
    pub fn of(moments: &[Integer]) -> Self {
        let mut weight = Dense(vec![moments[0].clone()]);
        // Twice the Chebyshev polynomials.
        let (mut before, mut current) = (Dense(vec![2.into()]), Dense(vec![0.into(), 2.into()]));
        for moment in &moments[1..] {
            weight.add_multiple(&current, moment, 0);
            let mut next = Dense::default();
            next.add_multiple(&current, &2.into(), 1);
            next.add_multiple(&before, Integer::NEG_ONE, 0);
            (before, current) = (current, next);
        }
        if !is_positive(weight.clone()) {
            return Self::Zero;
        }
        let clears = |&bits: &u32| {
            let mut excess = Dense(vec![-moments[0].clone()]);
            excess.add_multiple(&weight, &(Integer::from(1) << bits), 0);
            is_positive(excess)
        };
        (2..=MAX_BITS.ilog2()).map(|i| 1 << i).find(clears).map_or(Self::Tiny, Self::Bits)
    }
}

/// Whether the polynomial is positive on all of [−1, 1].
fn is_positive(polynomial: Dense) -> bool {
    if polynomial.at(Integer::NEG_ONE) <= 0 || polynomial.at(Integer::ONE) <= 0 {
        return false;
    }
    let (mut next, mut last) = (polynomial.derivative(), polynomial);
    // At −1 and at 1: the latest nonzero sign of the chain, and its changes.
    let mut ends = [-1, 1].map(|point| (point, Ordering::Greater, 0));
    while !next.0.is_empty() {
        for (point, sign, changes) in &mut ends {
            if next.at(&Integer::from(*point)).cmp0() == sign.reverse() {
                (*sign, *changes) = (sign.reverse(), *changes + 1);
            }
        }
        (next, last) = (negated_remainder(last, &next), next);
    }
    ends[0].2 == ends[1].2
}

/// A negative multiple of the remainder, with coprime coefficients and no leading zero.
fn negated_remainder(rest: Dense, divisor: &Dense) -> Dense {
    let (.., rest) = rest.pseudo_divided(divisor);
    let content = -rest.content(&Integer::ZERO);
    rest.over(&content)
}

#[cfg(test)]
mod tests {
    use super::super::moments;
    use super::*;

    #[test]
    fn floors_of_known_weights() {
        let floor =
            |q: &[i32]| Floor::of(&moments(&q.iter().map(|&c| c.into()).collect::<Vec<_>>()));
        // Zeros at ±1, at roots of unity, and at (3 ± 4i)/5.
        for q in [&[1, -1][..], &[1, 1], &[1, 1, 1], &[5, -6, 5], &[10, -17, 16, -5]] {
            assert_eq!(floor(q), Floor::Zero, "{q:?}");
        }
        // The least values are 1/5, 1/20201 and about 1/200.
        assert_eq!(floor(&[2, -1]), Floor::Bits(4));
        assert_eq!(floor(&[100, 0, 0, 101]), Floor::Bits(16));
        assert_eq!(floor(&[2, 1, 0, 2]), Floor::Bits(8));
    }
}
