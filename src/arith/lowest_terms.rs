//! The image (a + p·v) / q of a fraction v, in lowest terms, without a gcd of two long numbers.

use rug::integer::MiniInteger;
use rug::ops::NegAssign;
use rug::{Assign, Integer, Rational};

use super::word_count;

/// For q ≠ 0. With short a, p and q it takes a few linear passes over v.
pub fn affine(v: &Rational, [a, p, q]: [&Integer; 3]) -> Rational {
    if p.is_zero() {
        return (a, q).into();
    }
    let longest = word_count(a).max(word_count(p)).max(word_count(q));
    let room = |n: &Integer| Integer::with_capacity(64 * (word_count(n) + longest + 2));
    let (mut above, mut below) = (room(v.numer()), room(v.denom()));
    let mut factor = Integer::from(v.denom().gcd_ref(p));
    below.assign(v.denom().div_exact_ref(&factor));
    factor.div_exact_from(p);
    above.assign(v.numer() * &factor);
    above += a * &below;
    factor.assign(above.gcd_ref(q));
    if factor != 1 {
        above.div_exact_mut(&factor);
    }
    factor.div_exact_from(q);
    below *= &factor;
    if below.is_negative() {
        above.neg_assign();
        below.neg_assign();
    }
    // SAFETY: the parts are coprime. With v = n/d and g = gcd(d, p), the number (p/g)·n + a·(d/g) is
    // prime to d/g, since p/g and n are. So only q could share a factor with it, and that is removed.
    #[allow(unsafe_code)]
    unsafe {
        Rational::from_canonical(above, below)
    }
}

/// The same, for coefficients that need no allocation.
pub fn affine_in_words(v: &Rational, coefficients: [i128; 3]) -> Rational {
    let [a, p, q] = coefficients.map(MiniInteger::from);
    affine(v, [&a.borrow(), &p.borrow(), &q.borrow()])
}
