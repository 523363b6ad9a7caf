//! Complex numbers with whole or rational parts.

use std::ops::{AddAssign, Neg, SubAssign};

use rug::{Integer, Rational};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Gaussian<T> {
    pub re: T,
    pub im: T,
}

macro_rules! arithmetic {
    ($part:ty) => {
        impl Gaussian<$part> {
            pub fn real(re: impl Into<$part>) -> Self {
                Self { re: re.into(), im: <$part>::new() }
            }

            pub fn is_zero(&self) -> bool {
                self.re.is_zero() && self.im.is_zero()
            }

            pub fn conj(&self) -> Self {
                Self { re: self.re.clone(), im: -self.im.clone() }
            }

            /// The square of the modulus.
            pub fn norm(&self) -> $part {
                self.re.clone().square() + self.im.clone().square()
            }

            pub fn scaled(self, factor: &$part) -> Self {
                Self { re: self.re * factor, im: self.im * factor }
            }
        }

        impl AddAssign<&Self> for Gaussian<$part> {
            fn add_assign(&mut self, other: &Self) {
                self.re += &other.re;
                self.im += &other.im;
            }
        }

        impl SubAssign<&Self> for Gaussian<$part> {
            fn sub_assign(&mut self, other: &Self) {
                self.re -= &other.re;
                self.im -= &other.im;
            }
        }

        impl Neg for Gaussian<$part> {
            type Output = Self;

            fn neg(self) -> Self {
                Self { re: -self.re, im: -self.im }
            }
        }
    };
}

arithmetic!(Integer);
arithmetic!(Rational);

impl Gaussian<Integer> {
    pub fn add_product(&mut self, a: &Self, b: &Self) {
        self.re += &a.re * &b.re;
        if !(a.im.is_zero() && b.im.is_zero()) {
            self.re -= &a.im * &b.im;
            self.im += &a.re * &b.im;
            self.im += &a.im * &b.re;
        }
    }

    pub fn dot<'a>(pairs: impl IntoIterator<Item = (&'a Self, &'a Self)>) -> Self {
        let mut sum = Self::default();
        pairs.into_iter().for_each(|(a, b)| sum.add_product(a, b));
        sum
    }

    /// For a `divisor` of both parts.
    pub fn over(self, divisor: &Integer) -> Self {
        Self { re: self.re.div_exact(divisor), im: self.im.div_exact(divisor) }
    }
}

impl Gaussian<Rational> {
    pub fn times(&self, other: &Self) -> Self {
        if other.im.is_zero() {
            return self.clone().scaled(&other.re);
        }
        let product = |a: &Rational, b: &Rational| Rational::from(a * b);
        Self {
            re: product(&self.re, &other.re) - product(&self.im, &other.im),
            im: product(&self.re, &other.im) + product(&self.im, &other.re),
        }
    }

    pub fn over(&self, divisor: &Self) -> Self {
        match divisor.im.is_zero() {
            true => self.clone().scaled(&divisor.re.clone().recip()),
            false => self.times(&divisor.conj()).scaled(&divisor.norm().recip()),
        }
    }

    pub fn pow(&self, exponent: u32) -> Self {
        (0..u32::BITS - exponent.leading_zeros()).rev().fold(Self::real(1), |power, bit| {
            let square = power.times(&power);
            if exponent >> bit & 1 == 1 { square.times(self) } else { square }
        })
    }

    /// The numerators of the parts.
    pub fn whole(&self) -> Gaussian<Integer> {
        Gaussian { re: self.re.numer().clone(), im: self.im.numer().clone() }
    }
}
