//! A stopping series from that of a nearby cell. Proof: `docs/proofs/f.md`, "Neighbours".
//!
//! The sum that moves is W = V(x,y,2)/((x+1)(y+1)). It is exact, so no result depends on the path.

use std::cell::Cell;

use rug::Rational;

use super::markov;
use super::tail::Tail;
use crate::arith::lowest_terms::{affine, affine_in_words};
use crate::arith::splitting::{WordMap, compose};

thread_local! {
    static LATEST: Cell<Option<(Tail, Rational)>> = const { Cell::new(None) };
}

/// W from its own accelerated sum, if that stops.
pub fn summed(tail: Tail) -> Option<Rational> {
    let divisor = i128::from(tail.x + 1) * i128::from(tail.y + 1);
    Some(affine_in_words(&markov::fraction(tail)?, [0, 1, divisor]))
}

/// Hands `take` the exact W, from this thread's latest if that is fewer steps away than the gap.
pub fn with_sum<T>(tail: Tail, take: impl FnOnce(&Rational) -> T) -> Option<T> {
    if tail.gap() < 2 {
        return None;
    }
    let sum = match LATEST.take() {
        Some((from, sum)) if distance(from, tail) < tail.gap() as u64 => moved(sum, from, tail),
        _ => summed(tail)?,
    };
    let result = take(&sum);
    LATEST.set(Some((tail, sum)));
    Some(result)
}

fn distance(from: Tail, to: Tail) -> u64 {
    from.x.abs_diff(to.x) + from.y.abs_diff(to.y)
}

fn moved(sum: Rational, from: Tail, to: Tail) -> Rational {
    match distance(from, to) {
        0 => sum,
        1 => {
            let WordMap { a, p, q } = step(from, to, 0);
            affine_in_words(&sum, [a, p, q].map(|f| i128::from(f[0]) * i128::from(f[1])))
        }
        count => {
            let map = compose(&|k: u64| step(from, to, (count - 1 - k) as i64), 0..count);
            affine(&sum, [&map.a, &map.p, &map.q])
        }
    }
}

/// Step `k` of the way. Steps that widen the gap come first, so that it never falls below 2.
fn step(from: Tail, to: Tail, k: i64) -> WordMap {
    let (left, up) = ((from.x - to.x).max(0), (to.y - from.y).max(0));
    let (right, widening) = ((to.x - from.x).max(0), left + up);
    let x = from.x - k.min(left) + (k - widening).clamp(0, right);
    let y = from.y + (k - left).clamp(0, up) - (k - widening - right).max(0);
    let (old, new) = match k {
        _ if k < left => (x, x - 1),
        _ if k < widening => (y, y + 1),
        _ if k < widening + right => (x, x + 1),
        _ => (y, y - 1),
    };
    let gap = y - x;
    let (a, p, q) = if k < widening { (1, gap - 1, gap + 2) } else { (-1, gap + 1, gap - 2) };
    WordMap { a: [a, 1, 1, 1], p: [p, new, 1, 1], q: [q, old, 1, 1] }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_path_gives_the_accelerated_sum() {
        let mut rng = fastrand::Rng::with_seed(11);
        for _ in 0..600 {
            let (base, reach) = (rng.choice([1, 90, 10i64.pow(18) - 99]).unwrap(), rng.i64(2..40));
            let [from, to] = [(); 2].map(|()| {
                let x = base + rng.i64(0..reach);
                Tail { x, y: x + 2 + rng.i64(0..reach), n: 2 }
            });
            assert_eq!(Some(moved(summed(from).unwrap(), from, to)), summed(to), "{from:?} {to:?}");
        }
    }
}
