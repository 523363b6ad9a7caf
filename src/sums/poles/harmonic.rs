//! Exact sums of 1/r and 1/r².

use std::cell::Cell;
use std::ops::Range;

use rug::{Integer, Rational};

use crate::arith::join;
use crate::arith::lowest_terms::affine_in_words;

/// Up to here, one reduction at the end is cheaper than reducing along the way.
const LEAF_TERMS: u64 = 32;

const PARALLEL_TERMS: u64 = 4096;

type Known = Option<(Range<u64>, Rational)>;

thread_local! {
    /// The latest sum of each power. The next cell of a table differs from it by a term or two.
    static LATEST: [Cell<Known>; 2] = const { [Cell::new(None), Cell::new(None)] };
}

/// Σ 1/r^`power` over `range`, for `power` 1 or 2.
pub fn sum(range: Range<u64>, power: u32) -> Rational {
    with_sum(range, power, Rational::clone)
}

/// Hands `take` that sum, which spares a copy.
pub fn with_sum<T>(range: Range<u64>, power: u32, take: impl FnOnce(&Rational) -> T) -> T {
    let slot = power as usize - 1;
    let total = match LATEST.with(|latest| latest[slot].take()) {
        Some((known, total))
            if known.start.abs_diff(range.start) + known.end.abs_diff(range.end)
                <= (range.end - range.start) / 2 =>
        {
            let total = extended(total, known.end, range.end, power);
            extended(total, range.start, known.start, power)
        }
        _ => split(range.clone(), power),
    };
    let result = take(&total);
    LATEST.with(|latest| latest[slot].set(Some((range, total))));
    result
}

/// Adds the terms in `from..to`, or takes away those in `to..from`.
fn extended(total: Rational, from: u64, to: u64, power: u32) -> Rational {
    match i128::from(to) - i128::from(from) {
        0 => total,
        sign @ (1 | -1) => {
            let r = i128::from(from.min(to)).pow(power);
            affine_in_words(&total, [sign, r, r])
        }
        2.. => total + split(from..to, power),
        _ => total - split(to..from, power),
    }
}

fn split(range: Range<u64>, power: u32) -> Rational {
    let count = range.end - range.start;
    if count > LEAF_TERMS {
        let middle = range.start + count / 2;
        let (left, right) = join(
            count >= PARALLEL_TERMS,
            || split(range.start..middle, power),
            || split(middle..range.end, power),
        );
        return left + right;
    }
    let (mut numerator, mut denominator) = (Integer::new(), Integer::from(1));
    for r in range {
        let r = u128::from(r).pow(power);
        numerator *= r;
        numerator += &denominator;
        denominator *= r;
    }
    Rational::from((numerator, denominator))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_remembered_sum_never_changes_a_result() {
        let mut rng = fastrand::Rng::with_seed(7);
        for _ in 0..400 {
            let (start, power) = (rng.u64(1..30), rng.u32(1..=2));
            let range = start..start + rng.u64(..120);
            let plain: Rational = range.clone().map(|r| Rational::from((1, r.pow(power)))).sum();
            assert_eq!(sum(range, power), plain);
        }
    }
}
