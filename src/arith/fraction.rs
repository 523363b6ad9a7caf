//! The fraction of least denominator in an interval. Proof: `docs/proofs/f.md`, "Rationality".

use rug::{Assign, Integer};

use super::enclosure::Enclosure;
use super::euclid::{Cofactors, apply_inverse, identity, reduce};

/// The numerator and denominator, coprime, of the simplest fraction in a positive interval.
pub fn simplest(ball: &Enclosure) -> (Integer, Integer) {
    if ball.scale() < 0 {
        return simplest(&ball.clone().at_scale(0));
    }
    let low = ball.low_units();
    assert!(low > 0, "the interval must be positive");
    let width = Integer::from(ball.units().1 << 1u32);
    let one = Integer::from(1) << ball.scale() as usize;
    let size = low.significant_bits().max(one.significant_bits());
    let floor = (size + width.significant_bits()) / 2 + 2;
    let proposal = reduce(&mut low.clone(), &mut one.clone(), floor);
    simplest_after(proposal, low, width, one)
}

/// The simplest fraction in [`low`, `low` + `width`]/`one`. It is right whatever `m` is, and quick
/// if `m` is a first stretch of the descent.
fn simplest_after(m: Cofactors, low: Integer, width: Integer, one: Integer) -> (Integer, Integer) {
    let (a, b) = apply_inverse(&m, &low, &one);
    let (c, d) = (Integer::from(&a + &m[1][1] * &width), Integer::from(&b - &m[1][0] * &width));
    if a > 0 && d > 0 && is_unimodular(&m) {
        descend(m, [a, b, c, d])
    } else {
        descend(identity(), [low.clone(), one.clone(), low + width, one])
    }
}

/// Whether the entries are nonnegative and the determinant is 1.
fn is_unimodular(m @ [[a, b], [c, d]]: &Cofactors) -> bool {
    m.iter().flatten().all(|entry| *entry >= 0) && Integer::from(a * d) - b * c == 1
}

/// Continues the continued fraction of [a/b, c/d] until the interval holds an integer.
fn descend(mut m: Cofactors, [mut a, mut b, mut c, mut d]: [Integer; 4]) -> (Integer, Integer) {
    let (mut quotient, mut rest) = (Integer::new(), Integer::new());
    loop {
        (&mut quotient, &mut rest).assign(a.div_rem_ref(&b));
        c -= &quotient * &d;
        let done = rest == 0 || c >= d;
        if done && rest != 0 {
            quotient += 1;
        }
        for [left, right] in &mut m {
            *right += &quotient * &*left;
            std::mem::swap(left, right);
        }
        if done {
            let [[numerator, _], [denominator, _]] = m;
            return (numerator, denominator);
        }
        (a, b, c, d, rest) = (d, c, b, rest, a);
    }
}

#[cfg(test)]
mod tests {
    use rug::Rational;
    use rug::integer::Order;

    use super::*;

    #[test]
    fn no_smaller_denominator_fits() {
        let mut rng = fastrand::Rng::with_seed(4);
        for _ in 0..2000 {
            let ball = Enclosure::from_units(rng.u32(99..70000).into(), rng.u8(..99), 16);
            let (p, q) = simplest(&ball);
            let fits = |q: &u32| (ball.lower() * q).ceil() <= ball.upper() * q;
            assert_eq!(q, (1..).find(fits).unwrap());
            assert!((ball.lower()..=ball.upper()).contains(&Rational::from((p, q))));
        }
    }

    #[test]
    fn a_wrong_proposal_changes_nothing() {
        for wrong in [[[1, 0], [1, 2]], [[2, 0], [0, 2]], [[1, -1], [0, 1]], [[1, 5], [0, 1]]] {
            let m = wrong.map(|row| row.map(Integer::from));
            let found = simplest_after(m, 330.into(), 10.into(), 1000.into());
            assert_eq!(found, (1.into(), 3.into()), "{wrong:?}");
        }
    }

    #[test]
    fn the_fast_path_equals_the_plain_descent() {
        let mut rng = fastrand::Rng::with_seed(5);
        let mut random = |words| {
            Integer::from_digits(&(0..words).map(|_| rng.u64(1..)).collect::<Vec<_>>(), Order::Lsf)
        };
        for (words, scale) in
            [(1, 300), (3, 200), (9, 1700), (40, 1700), (200, 40_000), (900, 40_000)]
        {
            let ball = Enclosure::ratio(&random(words), &random(words + 1), scale);
            let one = Integer::from(1) << scale as usize;
            let ends = [ball.low_units(), one.clone(), ball.high_units(), one];
            assert_eq!(simplest(&ball), descend(identity(), ends));
        }
    }
}
