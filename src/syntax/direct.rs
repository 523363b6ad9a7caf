//! A typed expression evaluated as it stands, modulo a prime, to check what was expanded from it.
//!
//! Nothing here is shared with the expander. A wrong expansion passes at one point in about 2⁶².

use std::ops::{Add, Mul, Neg};

use gmp_mpfr_sys::gmp::LIMB_BITS;
use rug::ops::Pow;
use rug::{Integer, Rational};

use super::tree::{Node, Tree};
use crate::error::Error;

/// It is 3 modulo 4, so the complex numbers modulo it form a field. Its digits follow no pattern,
/// so that nobody types a multiple of it.
const PRIME: u64 = 5_871_934_026_718_493_287;

/// No exponent that the expander admits is built from a longer power.
const MAX_POWER_BITS: u64 = 1 << 20;

/// A complex number modulo [`PRIME`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Residue([u64; 2]);

impl Residue {
    pub const ONE: Self = Self([1, 0]);
    pub const I: Self = Self([0, 1]);

    pub fn whole(n: &Integer) -> Self {
        let size = n.as_abs().to_u64().unwrap_or_else(|| {
            let digit =
                |rest: u64, &limb| ((u128::from(rest) << LIMB_BITS | u128::from(limb)) % P) as u64;
            n.as_limbs().iter().rev().fold(0, digit)
        });
        let size = Self([size % PRIME, 0]);
        if n.is_negative() { -size } else { size }
    }

    pub fn fraction(x: &Rational) -> Option<Self> {
        let above = Self::whole(x.numer());
        if x.is_integer() { Some(above) } else { above.over(Self::whole(x.denom())) }
    }

    pub fn pow(self, exponent: u128) -> Self {
        (0..u128::BITS - exponent.leading_zeros()).rev().fold(Self::ONE, |power, bit| {
            if exponent >> bit & 1 == 1 { power * power * self } else { power * power }
        })
    }

    /// `None` if the divisor is zero.
    pub fn over(self, divisor: Self) -> Option<Self> {
        let conjugate = Self([divisor.0[0], (-divisor).0[1]]);
        match divisor.0 {
            [0, 0] => None,
            [1, 0] => Some(self),
            _ => Some(self * conjugate * Self([inverse((divisor * conjugate).0[0]), 0])),
        }
    }
}

const P: u128 = PRIME as u128;

/// By Euclid's algorithm.
fn inverse(n: u64) -> u64 {
    let (mut before, mut last) = ((PRIME as i64, 0i64), (n as i64, 1i64));
    while last.0 > 1 {
        let quotient = before.0 / last.0;
        (before, last) = (last, (before.0 % last.0, before.1 - quotient * last.1));
    }
    last.1.rem_euclid(PRIME as i64) as u64
}

impl Add for Residue {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self([0, 1].map(|i| (self.0[i] + other.0[i]) % PRIME))
    }
}

impl Neg for Residue {
    type Output = Self;

    fn neg(self) -> Self {
        Self(self.0.map(|part| (PRIME - part) % PRIME))
    }
}

impl Mul for Residue {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let ([a, b], [c, d]) = (self.0.map(u128::from), other.0.map(u128::from));
        if b == 0 && d == 0 {
            return Self([(a * c % P) as u64, 0]);
        }
        Self([a * c + b * (P - d), a * d + b * c].map(|part| (part % P) as u64))
    }
}

/// What a name stands for.
#[derive(Clone, Copy)]
pub enum Given<'a> {
    Fraction(&'a Rational),
    /// An exponent that has such a name cannot be evaluated.
    Residue(Residue),
}

/// The value with these `names`, or `None` where the text divides by zero.
pub fn value(tree: &Tree, names: &[Given<'_>]) -> Option<Residue> {
    let product =
        |trees: &[Tree]| trees.iter().try_fold(Residue::ONE, |x, t| Some(x * value(t, names)?));
    match &tree.node {
        Node::Number(number) => Residue::fraction(number),
        Node::Name(name) => match names[*name] {
            Given::Fraction(x) => Residue::fraction(x),
            Given::Residue(x) => Some(x),
        },
        Node::Negative(inner) => value(inner, names).map(Neg::neg),
        Node::Sum(terms) => {
            terms.iter().try_fold(Residue::default(), |x, t| Some(x + value(t, names)?))
        }
        Node::Product(factors, divisors) => product(factors)?.over(product(divisors)?),
        Node::Power(parts) => {
            let base = value(&parts[0], names)?;
            if let Node::Number(number) = &parts[1].node
                && let Some(count) = number.numer().to_u64().filter(|_| number.is_integer())
            {
                return Some(base.pow(count.into()));
            }
            let exponent = whole(exact(&parts[1], names)?)?;
            let base = if exponent < 0 { Residue::ONE.over(base)? } else { base };
            // The nonzero residues form a group of order P² − 1, and a power of zero stays zero.
            let size = exponent.abs();
            let reduced = if size == 0 { size } else { (size - 1u32) % (P * P - 1) + 1u32 };
            Some(base.pow(reduced.to_u128()?))
        }
    }
}

fn whole(x: Rational) -> Option<Integer> {
    x.is_integer().then(|| x.into_numer_denom().0)
}

/// An exponent cannot be taken modulo the prime, so it is evaluated in fractions.
fn exact(tree: &Tree, names: &[Given<'_>]) -> Option<Rational> {
    let product = |trees: &[Tree]| trees.iter().map(|t| exact(t, names)).product();
    let over = |x: Rational, y: Rational| (y != 0).then(|| x / y);
    match &tree.node {
        Node::Number(number) => Some(number.clone()),
        Node::Name(name) => match names[*name] {
            Given::Fraction(x) => Some(x.clone()),
            Given::Residue(_) => None,
        },
        Node::Negative(inner) => exact(inner, names).map(Neg::neg),
        Node::Sum(terms) => terms.iter().map(|t| exact(t, names)).sum(),
        Node::Product(factors, divisors) => {
            let [above, below]: [Option<Rational>; 2] = [product(factors), product(divisors)];
            over(above?, below?)
        }
        Node::Power(parts) => {
            let (base, exponent) = (exact(&parts[0], names)?, whole(exact(&parts[1], names)?)?);
            let count = match *base.as_abs() == 1 {
                true => exponent.is_odd().into(),
                false => exponent.as_abs().to_u32()?,
            };
            let bits = u64::from(base.numer().significant_bits() + base.denom().significant_bits());
            let power = (bits * u64::from(count) <= MAX_POWER_BITS).then(|| base.pow(count))?;
            if exponent < 0 { over(1.into(), power) } else { Some(power) }
        }
    }
}

/// The refusal for an expansion that the text contradicts.
pub fn contradiction(what: impl std::fmt::Display) -> Error {
    Error::Fault(format!("{what} differs from the text that was typed"))
}

#[cfg(test)]
mod tests {
    use rug::integer::IsPrime;

    use super::*;

    #[test]
    fn the_residues_form_a_field() {
        assert!(PRIME % 4 == 3 && Integer::from(PRIME).is_probably_prime(30) != IsPrime::No);
        let x = Residue::whole(&(Integer::from(-7) << 200)) + Residue::I;
        assert_eq!(x.pow(P * P - 1), Residue::ONE);
        assert_eq!(Residue::ONE.over(x).map(|y| x * y), Some(Residue::ONE));
        assert_eq!(Residue::I * Residue::I, -Residue::ONE);
    }
}
