//! Expanding into quotients of polynomials in z and w, which are not reduced.

use rug::{Integer, Rational};

use super::expand::{Account, Ring, SizeLimits};
use super::polynomials::Polynomials;
use crate::algebra::sparse::{Coefficient, Sparse};
use crate::error::Result;

/// A numerator, and a denominator that is 1 if it is constant.
pub type Ratio = [Sparse; 2];

pub struct Ratios(pub Polynomials);

pub fn over_one(above: Sparse) -> Ratio {
    [above, Sparse::monomial([0, 0])]
}

impl Ring for Ratios {
    type Element = Ratio;

    fn limits(&self) -> SizeLimits {
        self.0.limits()
    }

    fn number(&self, value: Rational) -> Ratio {
        over_one(self.0.number(value))
    }

    fn name(&self, place: usize) -> Ratio {
        over_one(self.0.name(place))
    }

    fn is_zero(&self, x: &Ratio) -> bool {
        self.0.is_zero(&x[0])
    }

    fn negate(&self, [above, below]: Ratio) -> Ratio {
        [above.negated(), below]
    }

    fn add(&mut self, [[a, b], [c, d]]: [Ratio; 2], account: &mut Account<'_>) -> Result<Ratio> {
        if b == d {
            return Ok([self.0.add([a, c], account)?, b]);
        }
        let terms =
            [self.0.multiply([a, d.clone()], account)?, self.0.multiply([c, b.clone()], account)?];
        Ok([self.0.add(terms, account)?, self.0.multiply([b, d], account)?])
    }

    fn multiply(
        &mut self,
        [[a, b], [c, d]]: [Ratio; 2],
        account: &mut Account<'_>,
    ) -> Result<Ratio> {
        let (above, below) = (self.0.multiply([a, c], account)?, self.0.multiply([b, d], account)?);
        Ok(match below.0.get(&[0, 0]).filter(|_| below.is_constant()) {
            Some(constant) => over_one(above.scaled(&Coefficient::real(1).over(constant))),
            None => [above, below],
        })
    }

    fn divide(
        &mut self,
        [dividend, [c, d]]: [Ratio; 2],
        account: &mut Account<'_>,
    ) -> Result<Ratio> {
        self.multiply([dividend, [d, c]], account)
    }

    fn exponent(&mut self, [base, exponent]: [&Ratio; 2]) -> Result<Integer, String> {
        self.0.exponent([&base[0], &exponent[usize::from(!exponent[1].is_constant())]])
    }

    fn raise(
        &mut self,
        [a, b]: Ratio,
        count: &Integer,
        account: &mut Account<'_>,
    ) -> Result<Ratio> {
        Ok([self.0.raise(a, count, account)?, self.0.raise(b, count, account)?])
    }
}
