//! Which zeros on the circle are roots of unity, decided exactly.

use std::f64::consts::{PI, TAU};

use rug::Integer;

use super::phases::{TURN, root_of_unity};
use crate::arith::disc::Disc;
use crate::arith::gaussian::Gaussian;

/// The largest order of one root, and of all together. Each is a frequency of the tail.
const MAX_ORDER: u32 = 2520;

/// For each of the distinct `zeros` of q on the circle, its angle as a part of [`TURN`] if it is a
/// root of unity; and a common order of those and of −1. A root that is missed only costs time.
pub fn angles(q: &[Gaussian<Integer>], zeros: &[Disc]) -> (Vec<Option<u64>>, u32) {
    let mut common = 2;
    let mut angle = |zero: &Disc| {
        let turns = zero.rough_angle() / TAU;
        let is_near = |&n: &u32| (turns * f64::from(n) * PI).sin().abs() < 1e-10;
        let order = (1..=MAX_ORDER).filter(|&n| TURN.is_multiple_of(n.into())).find(is_near)?;
        let m = (turns * f64::from(order)).round().rem_euclid(order.into()) as u32;
        // The root is a zero, so it lies in one of the discs. Only −1 has none, and is none of these.
        (order != 2).then_some(())?;
        let root = root_of_unity(m, order, zero.scale());
        let holds = |disc: &Disc| (root.clone() - disc).may_vanish();
        let is_it = holds(zero) && zeros.iter().filter(|disc| holds(disc)).count() == 1;
        let joint = Integer::from(common).lcm_u(order).to_u32().filter(|&n| n <= MAX_ORDER)?;
        (is_it && vanishes(q, m, order)).then(|| {
            common = joint;
            TURN / u64::from(order) * u64::from(m)
        })
    };
    (zeros.iter().map(&mut angle).collect(), common)
}

/// Whether q is zero at exp(2πi·`m`/`order`).
fn vanishes(q: &[Gaussian<Integer>], m: u32, order: u32) -> bool {
    // With x a primitive root of four times that order, the value is a polynomial in x.
    let (m, n) = (m as usize, 4 * order as usize);
    let mut value = vec![Integer::new(); n];
    for (k, c) in q.iter().enumerate() {
        value[4 * k * m % n] += &c.re;
        value[(4 * k * m + n / 4) % n] += &c.im;
    }
    // Each n-th root of unity that is not primitive is a zero of some x^(n/p) − 1 with p prime, and
    // no primitive one is. So the product with all of those vanishes modulo xⁿ − 1 just if q does.
    let is_prime = |p: &usize| (2..*p).all(|d| !p.is_multiple_of(d));
    for p in (2..=n).filter(|p| n.is_multiple_of(*p)).filter(is_prime) {
        value = (0..n).map(|i| Integer::from(&value[(i + n - n / p) % n] - &value[i])).collect();
    }
    value.iter().all(Integer::is_zero)
}

#[cfg(test)]
mod tests {
    use super::super::zeros::Zeros;
    use crate::Polynomial;

    #[test]
    fn only_true_roots_of_unity_are_taken_for_them() {
        for (text, others, order) in [
            ("(z^5-w^5)(z-2w)", 0, 10),
            ("(z^3-i w^3)(2z^2+zw+2w^2)", 2, 12),
            ("(z+w)(5z-(3+4i)w)", 1, 2),
            ("(z^2+w^2)(10^30 z^2+zw+10^30 w^2)", 2, 4),
            ("(z+w)((10^50-i)z+(10^50+i)w)", 1, 2),
            ("10^60 z^2+zw+10^60 w^2", 2, 2),
        ] {
            let zeros = Zeros::of(&text.parse::<Polynomial>().unwrap().coefficients()).unwrap();
            assert_eq!(
                (zeros.other_multiplicities().len(), zeros.order),
                (others, order),
                "{text}"
            );
        }
    }
}
