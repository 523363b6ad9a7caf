//! Enclosures with a number of significant bits, for values such as cosh 10⁷ that no one scale suits.

use rug::{Assign, Float, Integer};

use super::enclosure::Enclosure;

/// An n such that every point is below 2ⁿ in size.
pub fn size(x: &Enclosure) -> i64 {
    let (middle, radius) = x.units();
    i64::from((middle.clone().abs() + radius).significant_bits()) - x.scale()
}

/// The enclosure in units of 2^−`scale`, however far below one unit it is.
pub fn at_scale(x: Enclosure, scale: i64) -> Enclosure {
    if size(&x) <= -scale { Enclosure::from_units(0.into(), 1u8, scale) } else { x.at_scale(scale) }
}

/// The sum, to that many bits of the largest term.
pub fn sum(terms: Vec<Enclosure>, bits: i64) -> Enclosure {
    let scale = bits - terms.iter().map(size).max().unwrap_or(0);
    let each = terms.into_iter().map(|x| at_scale(x, scale));
    each.reduce(|a, b| a.add(&b)).unwrap_or_else(|| Enclosure::exact(0))
}

pub fn product(a: &Enclosure, b: &Enclosure, bits: i64) -> Enclosure {
    a.mul(b, bits - size(a) - size(b))
}

/// 1/x, unless x may be zero.
pub fn reciprocal(x: &Enclosure, bits: i64) -> Option<Enclosure> {
    x.sign().filter(|sign| sign.is_ne())?;
    let near_one = x.clone().times_two_to(-size(x));
    // Away from zero 1/x is monotone, so it lies between its values at the ends.
    let [a, b] =
        [near_one.lower(), near_one.upper()].map(|end| Enclosure::rational(&end.recip(), bits));
    Some(a.hull(&b).times_two_to(-size(x)))
}

/// For a nonzero exponent. A negative one needs an x that is proven not to be zero.
pub fn power(x: &Enclosure, exponent: i32, bits: i64) -> Option<Enclosure> {
    let base = if exponent < 0 { reciprocal(x, bits)? } else { x.clone() };
    let count = exponent.unsigned_abs();
    Some((0..count.ilog2()).rev().fold(base.clone(), |power, bit| {
        let square = product(&power, &power, bits);
        if count >> bit & 1 == 1 { product(&square, &base, bits) } else { square }
    }))
}

pub fn square_root(n: &Integer, bits: i64) -> Enclosure {
    Enclosure::from_units((n.clone() << (2 * bits) as usize).sqrt(), 1u8, bits)
}

/// The centre, and the possible distances from it.
fn centred(x: &Enclosure) -> (Float, Enclosure) {
    let (middle, radius) = x.units();
    let centre = Float::with_val(middle.significant_bits().max(2), middle) >> x.scale() as isize;
    (centre, Enclosure::from_units(0.into(), radius, x.scale()))
}

/// sin x and cos x. Their slopes are at most 1.
pub fn sin_cos(x: &Enclosure, bits: i64) -> [Enclosure; 2] {
    let (centre, distance) = centred(x);
    let mut pair = (Float::new(bits as u32), Float::new(bits as u32));
    pair.assign(centre.sin_cos_ref());
    [pair.0, pair.1].map(|value| Enclosure::from_float(&value, 1).widened(&distance))
}

/// sinh x and cosh x, if the radius is below ½ and MPFR's exponents suffice.
pub fn sinh_cosh(x: &Enclosure, bits: i64) -> Option<[Enclosure; 2]> {
    let (centre, distance) = centred(x);
    let mut pair = (Float::new(bits as u32), Float::new(bits as u32));
    pair.assign(centre.sinh_cosh_ref());
    let is_near = distance.units().1.is_zero() || size(&distance) < 0;
    (is_near && pair.1.is_finite()).then_some(())?;
    let values = [pair.0, pair.1].map(|value| Enclosure::from_float(&value, 1));
    // Within ½ of the centre c, both slopes are at most √e·cosh c.
    let error = product(&values[1], &distance, 32).times_two_to(1);
    Some(values.map(|value| value.widened(&error)))
}
