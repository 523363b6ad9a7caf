//! Finite sums of the values of a rational function, by binary splitting.

use std::ops::Range;

use rayon::prelude::*;
use rug::{Integer, Rational};

use crate::algebra::dense::Dense;
use crate::algebra::rational_function::{RationalFunction, expanded};
use crate::arith::enclosure::Enclosure;
use crate::arith::{bit_length, join, meter};

/// Up to here, adding one term at a time beats splitting.
const LEAF_TERMS: i64 = 16;

/// Shorter blocks spend their time in overhead, at any precision.
const LEAST_BLOCK_BITS: i64 = 768;

/// Each thread takes about a millisecond of work at a time.
const PARALLEL_BITS: i64 = 200_000;

/// So many terms take at least that long.
const PARALLEL_TERMS: i64 = 8192;

/// The sum of `above`/`below` over a range, as a fraction that is not reduced.
fn split(above: &Dense, below: &Dense, range: Range<i64>) -> (Integer, Integer) {
    if range.end - range.start > LEAF_TERMS {
        let middle = range.start.midpoint(range.end);
        let ((a, b), (c, d)) = join(
            range.end - range.start >= PARALLEL_TERMS,
            || split(above, below, range.start..middle),
            || split(above, below, middle..range.end),
        );
        return (a * &d + c * &b, b * d);
    }
    let (mut p, mut q, mut top, mut bottom) =
        (Integer::new(), Integer::from(1), Integer::new(), Integer::new());
    for n in range {
        above.put(n, &mut top);
        below.put(n, &mut bottom);
        p *= &bottom;
        p += &q * &top;
        q *= &bottom;
    }
    (p, q)
}

pub fn exactly(term: &RationalFunction, range: Range<i64>) -> Rational {
    let (p, q) = split(&term.numerator, &expanded(&term.factors), range);
    (p, q * &term.divisor).into()
}

/// Encloses the sum to a few units of 2^−`scale`.
pub fn enclose(term: &RationalFunction, range: Range<i64>, scale: i64) -> Enclosure {
    let (below, count) = (expanded(&term.factors), (range.end - range.start).max(0));
    let reach = bit_length(range.start.unsigned_abs().max(range.end.unsigned_abs()));
    let term_bits = (reach * below.degree() as i64).max(below.bits().into()) + 1;
    let block_bits = scale.max(LEAST_BLOCK_BITS);
    let (length, fine) = (block_bits / term_bits + 1, scale + bit_length(count as u64));
    let blocks = (count as u64).div_ceil(length as u64);
    let long = blocks as i64 * block_bits >= 100 * PARALLEL_BITS;
    if long {
        meter::stage("summing the terms", blocks);
    }
    let block = |i: usize| {
        let start = range.start + i as i64 * length;
        let (p, q) = split(&term.numerator, &below, start..range.end.min(start + length));
        meter::advance(long.into());
        Enclosure::ratio(&p, &(q * &term.divisor), fine)
    };
    // The additions are exact, so their order changes nothing.
    let each = (0..blocks as usize).into_par_iter();
    let each = each.with_min_len((PARALLEL_BITS / block_bits + 1) as usize).map(block);
    each.reduce(|| Enclosure::exact(0), |a, b| a.add(&b)).at_scale(scale)
}

/// Σ 1/n over a range of positive n, likewise.
pub fn harmonic(range: Range<i64>, scale: i64) -> Enclosure {
    let factors = vec![(Dense::linear(0, 1), 1)];
    let term = RationalFunction { numerator: Dense::constant(1), divisor: 1.into(), factors };
    enclose(&term, range, scale)
}

/// Σ p(m) over 0 ≤ m < `count`, from the differences of its first terms, by Newton's formula.
pub fn of_polynomial(p: &Dense, count: u64) -> Rational {
    let mut differences: Vec<Integer> = (0..=p.degree()).map(|m| p.at(&m.into())).collect();
    let (mut sum, mut binomial) = (Integer::new(), Integer::from(count));
    for k in 1..=differences.len() as u64 {
        sum += &differences[0] * &binomial;
        binomial = binomial * (Integer::from(count) - k) / (k + 1);
        differences =
            differences.windows(2).map(|pair| Integer::from(&pair[1] - &pair[0])).collect();
    }
    sum.into()
}
