//! The numbers of Szegő's recursion: real or complex multiples of 2^−scale.

use std::ops::SubAssign;

use rug::ops::NegAssign;
use rug::{Assign, Integer};

use crate::arith::gaussian::Gaussian;

/// Each operation errs by less than one unit in each part. The tests have exact numbers too.
pub trait Scalar: Clone + Default + for<'a> SubAssign<&'a Self> {
    /// Divides by a real number.
    fn set_quotient(&mut self, above: &Self, below: &Self, scale: u32);

    /// A sum of at least one product, rounded once.
    fn set_dot<'a>(&mut self, pairs: impl Iterator<Item = (&'a Self, &'a Self)>, scale: u32)
    where
        Self: 'a;

    fn conjugate(&mut self) {}

    fn drop_imaginary(&mut self) {}

    /// Subtracts at least the modulus, in units.
    fn charge(&self, allowance: &mut Integer);
}

pub trait Fixed: Scalar {
    /// The bits that rounding loses beyond those of real numbers.
    const LOSS: i64;

    fn new(units: Gaussian<Integer>) -> Self;

    fn real(&self) -> &Integer;

    /// The modulus is below 2^this units.
    fn bits(&self) -> i64;
}

impl Scalar for Integer {
    fn set_quotient(&mut self, above: &Self, below: &Self, scale: u32) {
        self.assign(above << scale);
        *self /= below;
    }

    fn set_dot<'a>(&mut self, mut pairs: impl Iterator<Item = (&'a Self, &'a Self)>, scale: u32) {
        if let Some((a, b)) = pairs.next() {
            self.assign(a * b);
        }
        pairs.for_each(|(a, b)| *self += a * b);
        *self >>= scale;
    }

    fn charge(&self, allowance: &mut Integer) {
        *allowance -= &*self.as_abs();
    }
}

impl Fixed for Integer {
    const LOSS: i64 = 0;

    fn new(units: Gaussian<Integer>) -> Self {
        units.re
    }

    fn real(&self) -> &Integer {
        self
    }

    fn bits(&self) -> i64 {
        self.significant_bits().into()
    }
}

impl Scalar for Gaussian<Integer> {
    fn set_quotient(&mut self, above: &Self, below: &Self, scale: u32) {
        self.re.set_quotient(&above.re, &below.re, scale);
        self.im.set_quotient(&above.im, &below.re, scale);
    }

    fn set_dot<'a>(&mut self, pairs: impl Iterator<Item = (&'a Self, &'a Self)>, scale: u32) {
        self.re.assign(0);
        self.im.assign(0);
        pairs.for_each(|(a, b)| self.add_product(a, b));
        self.re >>= scale;
        self.im >>= scale;
    }

    fn conjugate(&mut self) {
        self.im.neg_assign();
    }

    fn drop_imaginary(&mut self) {
        self.im.assign(0);
    }

    fn charge(&self, allowance: &mut Integer) {
        self.re.charge(allowance);
        self.im.charge(allowance);
    }
}

impl Fixed for Gaussian<Integer> {
    const LOSS: i64 = 3;

    fn new(units: Self) -> Self {
        units
    }

    fn real(&self) -> &Integer {
        &self.re
    }

    fn bits(&self) -> i64 {
        self.re.bits().max(self.im.bits()) + 1
    }
}
