//! Finite sums of 1/(a + i)ᵏ for an algebraic number a, and of whole powers, exactly.

use std::ops::Range;

use rug::ops::{Pow, PowAssign};
use rug::{Assign, Integer, Rational};

use crate::algebra::dense::Dense;
use crate::arith::{bernoulli, join};

/// Up to here, adding one term at a time beats splitting.
const LEAF_TERMS: i64 = 16;

const PARALLEL_TERMS: i64 = 4096;

/// `weight`·Σ 1/(a + i)^`power` over i in `range`, for a rational a.
pub fn weighted(weight: &Rational, a: &Rational, power: u32, range: Range<i64>) -> Rational {
    let (mut above, below) = reciprocals(a, power, range);
    (0..power).for_each(|_| above *= a.denom());
    (above * weight.numer(), below * weight.denom()).into()
}

/// Σ p(m) over 0 ≤ m < `count`, by Euler and Maclaurin's formula, which ends for a polynomial.
pub fn of_polynomial(p: &Dense, count: u64) -> Rational {
    let end = Integer::from(count);
    let change = |f: &Dense| f.at(&end) - f.coefficient(0);
    let area = |(k, c): (u32, &Integer)| Rational::from((end.clone().pow(k) * c, k));
    let mut sum = (1..).zip(&p.0).map(area).sum::<Rational>() - Rational::from((change(p), 2));
    let (numbers, mut slope) = (bernoulli::table(p.degree() / 2), p.derivative());
    for k in 1..=p.degree() / 2 {
        let factorial = Integer::from(Integer::factorial(2 * k as u32));
        sum += Rational::from((change(&slope), factorial)) * &*numbers[k];
        slope = slope.derivative().derivative();
    }
    sum
}

/// Σ 1/(p + qi)^`power` for a = p/q, as a fraction that is not reduced.
fn reciprocals(a: &Rational, power: u32, range: Range<i64>) -> (Integer, Integer) {
    let count = range.end - range.start;
    if count > 4 * LEAF_TERMS {
        let middle = range.start + count / 2;
        let ((p, q), (r, s)) = join(
            count >= PARALLEL_TERMS,
            || reciprocals(a, power, range.start..middle),
            || reciprocals(a, power, middle..range.end),
        );
        return (p * &s + r * &q, q * s);
    }
    // Room for short terms, so that the numbers seldom move.
    let [mut above, mut below, mut term] = [(); 3].map(|()| Integer::with_capacity(448));
    below.assign(1);
    for i in range {
        term.assign(a.denom() * i);
        term += a.numer();
        if power > 1 {
            term.pow_assign(power);
        }
        above *= &term;
        above += &below;
        below *= &term;
    }
    (above, below)
}

/// The sums for the roots a of one polynomial, whose leading coefficient c makes y = c·a integral.
pub struct PowerSums {
    pub monic: Dense,
    pub lead: Integer,
    pub power: u32,
}

impl PowerSums {
    pub fn new(minimal: &Dense, power: u32) -> Self {
        Self { monic: minimal.monic(), lead: minimal.lead().clone(), power }
    }

    /// The sum over i in `range`, as a quotient of two polynomials in y.
    pub fn over(&self, range: Range<i64>) -> (Dense, Dense) {
        let (above, below) = self.split(range);
        (above.scaled(&self.lead.clone().pow(self.power)), below)
    }

    fn split(&self, range: Range<i64>) -> (Dense, Dense) {
        let count = range.end - range.start;
        if count > LEAF_TERMS {
            let middle = range.start + count / 2;
            let ((a, b), (c, d)) = join(
                count >= PARALLEL_TERMS,
                || self.split(range.start..middle),
                || self.split(middle..range.end),
            );
            let mut above = a.times(&d);
            above.add_multiple(&c.times(&b), Integer::ONE, 0);
            return (above.modulo(&self.monic), b.times(&d).modulo(&self.monic));
        }
        let (mut above, mut below) = (Dense::default(), Dense::constant(1));
        for i in range {
            let (constant, earlier) = (Integer::from(&self.lead * i), below.clone());
            for _ in 0..self.power {
                (above, below) = (self.times(above, &constant), self.times(below, &constant));
            }
            above.add_multiple(&earlier, Integer::ONE, 0);
        }
        (above, below)
    }

    /// The product with y + `constant`.
    fn times(&self, Dense(mut p): Dense, constant: &Integer) -> Dense {
        if let ([only], [root, _]) = (&mut p[..], &self.monic.0[..]) {
            *only *= Integer::from(constant - root);
            return Dense(p);
        }
        p.insert(0, Integer::new());
        for i in 1..p.len() {
            let (below, above) = p.split_at_mut(i);
            below[i - 1] += &above[0] * constant;
        }
        Dense(p).modulo(&self.monic)
    }
}
