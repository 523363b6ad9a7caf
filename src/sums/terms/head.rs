//! The first terms of a tail with n = 2, summed as they stand.
//!
//! They are 1/(f(r)·f(r+1)) with f(r) = (r+x)(r+y), so neighbours share half of their denominators.

use std::ops::Range;

use rayon::prelude::*;
use rug::Integer;

use super::tail::Tail;
use crate::arith::enclosure::Enclosure;
use crate::arith::meter;
use crate::arith::work::LEAST_BLOCK_BITS;

/// Up to here, adding one term at a time beats splitting.
const LEAF_TERMS: u64 = 24;

/// This many terms take about a millisecond, which is worth a thread.
const PARALLEL_TERMS: u64 = 4096;

fn f(Tail { x, y, .. }: Tail, r: u64) -> i128 {
    (i128::from(x) + i128::from(r)) * (i128::from(y) + i128::from(r))
}

/// [A, M], where the sum is A / (f(start)·M·f(end)) and M is the product of the f between those.
fn block(tail: Tail, Range { start, end }: Range<u64>) -> [Integer; 2] {
    if end - start > LEAF_TERMS {
        let middle = start + (end - start) / 2;
        let ([a, m], [b, n]) = (block(tail, start..middle), block(tail, middle..end));
        return [a * &n * f(tail, end) + b * &m * f(tail, start), m * n * f(tail, middle)];
    }
    let [mut a, mut m] = [1, 1].map(Integer::from);
    for r in start + 1..end {
        a *= f(tail, r + 1);
        a += &m * f(tail, start);
        m *= f(tail, r);
    }
    [a, m]
}

/// Σ_{r<count} g₂(r), to a unit of 2^−`scale` for each block.
pub fn sum(tail: Tail, count: u64, scale: i64) -> Enclosure {
    let length = scale.max(LEAST_BLOCK_BITS as i64) as u64 / u64::from(f(tail, count).ilog2() + 1);
    if scale >= meter::LONG_BITS {
        meter::stage("summing the series", count);
    }
    let each = |i: usize| {
        let (start, end) = (i as u64 * length, count.min((i as u64 + 1) * length));
        let [a, m] = block(tail, start..end);
        if scale >= meter::LONG_BITS / 2 {
            meter::advance(end - start);
        }
        Enclosure::ratio(&a, &(m * f(tail, start) * f(tail, end)), scale)
    };
    let (blocks, zero) =
        (0..count.div_ceil(length) as usize, || Enclosure::exact(0).at_scale(scale));
    let add = |sum: Enclosure, more: Enclosure| sum.add(&more);
    // The additions are exact, so their order does not matter.
    match count < PARALLEL_TERMS {
        true => blocks.map(each).fold(zero(), add),
        false => blocks.into_par_iter().map(each).reduce(zero, add),
    }
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;

    #[test]
    fn it_holds_the_plain_sum() {
        for (x, y, count, scale) in
            [(1, 1, 0, 50), (1, 2, 1, 50), (3, 10i64.pow(18), 300, 4000), (2, 9, 4200, 99)]
        {
            let term = |r: i64| {
                let factors = [r + x, r + x + 1, r + y, r + y + 1].map(Integer::from);
                Rational::from((1, factors.into_iter().product::<Integer>()))
            };
            let (plain, ball): (Rational, _) =
                ((0..count).map(term).sum(), sum(Tail { x, y, n: 2 }, count as u64, scale));
            assert!(ball.lower() <= plain && plain <= ball.upper() && *ball.units().1 < 200);
        }
    }
}
