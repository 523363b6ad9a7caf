//! The terms of Σⱼ for \[(zᵏ ± wˡ)ʳ\]. Derivation: `docs/proofs/polynomials.md`, "Powers".

use rug::Integer;

use crate::algebra::dense::Dense;
use crate::algebra::rational_function::RationalFunction;
use crate::arith::gaussian::Gaussian;

fn binomial(n: u64, k: u32) -> Integer {
    Integer::from(n).binomial(k)
}

/// The r for which the coefficients are those of a multiple of (1 + ζx)ʳ with |ζ| = 1, if there is one.
pub fn exponent(q: &[Gaussian<Integer>]) -> Option<u32> {
    let r = q.len() - 1;
    // The ratio of coefficients i + 1 and i is ζ·(r − i)/(i + 1).
    let product =
        |a: usize, b: usize, factor: usize| Gaussian::dot([(&q[a], &q[b])]).scaled(&factor.into());
    let follows = |i: usize| product(i + 1, 0, r * (i + 1)) == product(i, 1, r - i);
    (r > 0 && q[0].norm() == q[r].norm() && (0..r).all(follows)).then_some(r as u32)
}

/// The term of Σⱼ at h = max(b, a+b−r) + s, for the cell (a,b) with 1 ≤ a ≤ b. Earlier ones vanish.
pub fn summand(r: u32, (a, b): (u64, u64)) -> RationalFunction {
    let x = a.saturating_sub(r.into()) as i64 + 1;
    let y = x + (b - a) as i64;
    let moment =
        |s: u32| binomial((2 * r).into(), r + s) * if s.is_multiple_of(2) { 1 } else { -1 };
    let ends: Vec<Dense> = (0..r).map(|t| Dense::rising(y - i64::from(t), r - 1)).collect();
    let mut root = Dense::default();
    for i in (1..=r).take_while(|&i| u64::from(i) <= a) {
        let (mut residual, place) = (Dense::default(), a - u64::from(i));
        let weight = binomial(place + u64::from(r) - 1, r - 1) * r;
        for (t, end) in (0..=r - i).zip(&ends) {
            residual.add_multiple(end, &(moment(i + t) * binomial((t + r).into(), r)), 0);
        }
        root.add_multiple(&residual.times(&Dense::rising(x - place as i64, r)), &weight, 0);
    }
    let poles = [x, y].into_iter().flat_map(|first| first..first + 2 * i64::from(r));
    let factors = poles.map(|pole| (Dense::linear(pole, 1), 1)).collect();
    RationalFunction::new(root.times(&root), 1.into(), factors)
}

/// A cell of F that costs about as much.
pub fn like(r: u32, (a, b): (u64, u64)) -> (u64, u64) {
    if b - a < 2 * u64::from(r) { (a, a) } else { (a, b) }
}
