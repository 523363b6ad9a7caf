//! The image (a + p·v) / q of a fraction v, in lowest terms, without a gcd of two long numbers.

use std::ffi::{c_long, c_ulong};

use gmp_mpfr_sys::gmp;
use rug::integer::MiniInteger;
use rug::ops::NegAssign;
use rug::{Assign, Integer, Rational};

use super::word_count;

/// For q ≠ 0. With short a, p and q it takes a few linear passes over v.
pub fn affine(v: &Rational, [a, p, q]: [&Integer; 3]) -> Rational {
    if p.is_zero() {
        return (a, q).into();
    }
    if let (Ok(a), Ok(p), Ok(q @ 1..)) = (a.try_into(), p.try_into(), q.try_into()) {
        return by_single_words(v, a, p, q);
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
    if let [Ok(a), Ok(p @ (..=-1 | 1..)), Ok(q @ 1..)] = coefficients.map(c_long::try_from) {
        return by_single_words(v, a, p, q);
    }
    let [a, p, q] = coefficients.map(MiniInteger::from);
    affine(v, [&a.borrow(), &p.borrow(), &q.borrow()])
}

/// The steps of [`affine`], for p ≠ 0 and q > 0. On short fractions GMP's general calls cost more
/// than their arithmetic.
#[allow(unsafe_code)]
fn by_single_words(v: &Rational, a: c_long, p: c_long, q: c_long) -> Rational {
    // SAFETY: with a nonzero word, GMP returns the gcd and needs no place to store it.
    let gcd = |n: &Integer, word: c_ulong| unsafe {
        gmp::mpz_gcd_ui(std::ptr::null_mut(), n.as_raw(), word)
    };
    let bits = 64 * (word_count(v.numer()).max(word_count(v.denom())) + 2);
    let (mut above, mut below) = (Integer::with_capacity(bits), Integer::with_capacity(bits));
    let (p_size, q) = (p.unsigned_abs(), q.unsigned_abs());
    let first = gcd(v.denom(), p_size);
    // SAFETY: each divisor is a gcd, and so nonzero. The parts are coprime as in `affine`.
    unsafe {
        gmp::mpz_divexact_ui(below.as_raw_mut(), v.denom().as_raw(), first);
        above.assign(v.numer() * (p_size / first));
        if p < 0 {
            above.neg_assign();
        }
        above += &below * a;
        let second = gcd(&above, q);
        if second != 1 {
            let raw = above.as_raw_mut();
            gmp::mpz_divexact_ui(raw, raw, second);
        }
        below *= q / second;
        Rational::from_canonical(above, below)
    }
}
