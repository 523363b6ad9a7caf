//! Square roots in exact values. Each term has at most one, to the first power.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::expression::{Constant, Expression};
use super::ring::SumOfProducts;

/// Squares of larger primes may stay under a root. That lengthens a form, and no proof rests on it.
const LARGEST_TRIED: u32 = 1000;

/// (s, d) with `x` = s²·d and s > 0, for a nonzero `x`.
pub fn split_square(x: &Rational) -> (Rational, Integer) {
    let (mut rest, mut outside) = (Integer::from(x.numer() * x.denom()).abs(), Integer::from(1));
    let mut inside = Integer::from(x.cmp0() as i32);
    for p in 2..=LARGEST_TRIED {
        if rest < p * p {
            break;
        }
        if rest.is_divisible_u(p) {
            let count = rest.remove_factor_mut(&p.into());
            outside *= Integer::from(p).pow(count / 2);
            inside *= p.pow(count % 2);
        }
    }
    if rest.is_perfect_square() {
        outside *= rest.sqrt();
    } else {
        inside *= rest;
    }
    ((outside, x.denom()).into(), inside)
}

/// The same sum, with the roots of each term made one. `radicand` recognises a root, and `root` makes one.
pub fn merge_roots<S: Clone + Ord>(
    sum: SumOfProducts<S>,
    radicand: impl Fn(&S) -> Option<&Integer>,
    root: impl Fn(Integer) -> S,
) -> SumOfProducts<S> {
    if sum.powers().all(|(symbol, _)| radicand(symbol).is_none()) {
        return sum;
    }
    let mut merged = SumOfProducts::default();
    for (powers, c) in sum.terms() {
        let (mut kept, mut c, mut inside) = (Vec::new(), c.clone(), Integer::from(1));
        for (symbol, exponent) in powers {
            let Some(n) = radicand(symbol) else {
                kept.push((symbol.clone(), *exponent));
                continue;
            };
            c *= Rational::from(n).pow(exponent.div_euclid(2));
            if exponent % 2 != 0 {
                let common = inside.clone().gcd(n);
                inside = inside * n / common.clone().square();
                c *= common;
            }
        }
        if inside.is_perfect_square() {
            c *= inside.sqrt();
        } else {
            kept.push((root(inside), 1));
        }
        merged.add_product(&kept, c);
    }
    merged
}

impl Expression {
    /// √`n`, for a positive `n` from [`split_square`].
    pub fn root(n: impl Into<Integer>) -> Self {
        let n = n.into();
        if n == 1 { Rational::from(1).into() } else { Constant::Sqrt(n).into() }
    }

    pub fn times(&self, other: &Self) -> Self {
        merge_roots(self * other, Constant::radicand, Constant::Sqrt)
    }

    /// 1/x, for an x that is not zero. A sum of several terms goes below the line as it is.
    pub fn reciprocal(&self) -> Self {
        let one = Self::from(Rational::from(1));
        let inverse = one.over(self, 1).unwrap_or_else(|| {
            let mut inverse = Self::default();
            inverse.add_power(Constant::Sum(self.clone()), -1, 1.into());
            inverse
        });
        inverse.times(&one)
    }
}
