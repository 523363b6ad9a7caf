//! A polynomial as a product of quadratics: its roots propose each factor, and division proves it.

use rug::Integer;

use super::dense::Dense;
use super::roots::isolate;
use crate::arith::disc::Disc;
use crate::limits::{MAX_QUADRATIC_BITS, MAX_SPLIT_DEGREE};

/// The factors of a square-free primitive `f` with no rational root, if all are quadratic.
pub fn quadratic_factors(f: &Dense) -> Option<Vec<Dense>> {
    let is_small = f.degree() <= MAX_SPLIT_DEGREE && f.bits() <= MAX_QUADRATIC_BITS;
    if f.degree() < 4 || f.degree() % 2 == 1 || !is_small {
        return None;
    }
    // A root and the leading coefficient are each below twice the height.
    let scale = 2 * i64::from(f.bits()) + 16;
    let roots = isolate(f)?.into_iter().map(|root| (root.is_real, root.refined(f, scale)));
    let (real, complex): (Vec<_>, Vec<_>) = roots.partition(|(is_real, _)| *is_real);
    let factor = |a: &Disc, b: &Disc| {
        // A factor's leading coefficient divides that of f, so these are integers.
        let [constant, slope] = [a * b, -(a.clone() + b)].map(|x| nearest(x.times(f.lead())));
        let (_, candidate) = Dense(vec![constant, slope, f.lead().clone()]).primitive();
        f.divided(&candidate).map(|_| candidate)
    };
    let mut factors: Vec<Dense> =
        complex.iter().map(|(_, z)| factor(z, &z.clone().conj())).collect::<Option<_>>()?;
    for (i, (_, x)) in real.iter().enumerate() {
        factors.extend(real[..i].iter().filter_map(|(_, y)| factor(x, y)));
    }
    factors.sort();
    factors.dedup();
    (factors.iter().fold(Dense::constant(1), |product, g| product.times(g)) == *f)
        .then_some(factors)
}

/// The integer nearest to the real part of the centre.
fn nearest(z: Disc) -> Integer {
    (z.at_scale(1).units().0.clone() + 1u32) >> 1u32
}
