//! A lower bound for |q|² on the circle, by Sturm's theorem in exact arithmetic.

use std::cmp::Ordering;

use rug::Integer;

use crate::algebra::cayley;
use crate::algebra::dense::Dense;
use crate::arith::gaussian::Gaussian;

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
    /// For a weight |q|² with that mean.
    pub fn of(q: &[Gaussian<Integer>], mean: &Integer) -> Self {
        let (weight, degree) = (cayley::weight(q), q.len() - 1);
        if !is_positive(weight.clone(), degree) {
            return Self::Zero;
        }
        let level =
            Dense(vec![1.into(), 0.into(), 1.into()]).pow(degree as u32).scaled(&mean.as_neg());
        let clears = |&bits: &u32| {
            let mut excess = level.clone();
            excess.add_multiple(&weight, &(Integer::from(1) << bits), 0);
            is_positive(excess, degree)
        };
        (2..=MAX_BITS.ilog2()).map(|i| 1 << i).find(clears).map_or(Self::Tiny, Self::Bits)
    }
}

/// Whether the polynomial is positive on the real line, and has twice that degree.
fn is_positive(mut last: Dense, degree: usize) -> bool {
    if *last.coefficient(0) <= 0 || *last.coefficient(2 * degree) <= 0 {
        return false;
    }
    // An even polynomial is one of half the degree on the positive half-line.
    let is_even = last.0.iter().skip(1).step_by(2).all(Integer::is_zero);
    if is_even {
        last = Dense(last.0.into_iter().step_by(2).collect());
    }
    let signs = |p: &Dense| match p.lead().cmp0() {
        right if is_even => [p.0[0].cmp0(), right],
        right if p.degree() % 2 == 1 => [right.reverse(), right],
        right => [right; 2],
    };
    // At each end: the latest nonzero sign of the chain, and its changes.
    let (mut next, mut ends) = (last.derivative(), [(Ordering::Greater, 0); 2]);
    while !next.is_zero() {
        for ((sign, changes), new) in ends.iter_mut().zip(signs(&next)) {
            if new == sign.reverse() {
                (*sign, *changes) = (new, *changes + 1);
            }
        }
        (next, last) = (negated_remainder(last, &next), next);
    }
    ends[0].1 == ends[1].1
}

/// A negative multiple of the remainder, with coprime coefficients and no leading zero.
fn negated_remainder(rest: Dense, divisor: &Dense) -> Dense {
    let (.., rest) = rest.pseudo_divided(divisor);
    let content = -rest.content(&Integer::ZERO);
    rest.over(&content)
}

#[cfg(test)]
mod tests {
    use super::super::problem::moments;
    use super::super::tests::integers;
    use super::*;

    #[test]
    fn floors_of_known_weights() {
        let floor = |q: &[i32]| Floor::of(&integers(q), &moments(&integers(q))[0].re);
        let complex =
            |re: i32| [Gaussian { re: re.into(), im: 4.into() }, Gaussian::<Integer>::real(5)];
        assert_eq!(Floor::of(&complex(3), &50.into()), Floor::Zero);
        assert_eq!(Floor::of(&complex(0), &41.into()), Floor::Bits(8));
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
