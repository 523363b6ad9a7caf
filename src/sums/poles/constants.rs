//! The numbers that exact values stand for.

use rayon::prelude::*;
use rug::Float;
use rug::float::Constant as Named;

use super::hurwitz::{self, Point};
use super::pi;
use crate::algebra::exact::expression::{Constant, Expression};
use crate::algebra::exact::form::ExactForm;
use crate::arith::enclosure::Enclosure;
use crate::arith::{bit_length, log2, magnitude};

impl ExactForm {
    /// Encloses the number to a few units of 2^−`scale`, however much the two parts cancel.
    pub(crate) fn enclose(&self, scale: i64) -> Enclosure {
        let precision = (scale + magnitude(self.rational()) + 4).max(2) as u32;
        let mut total = Enclosure::from_float(&Float::with_val(precision, self.rational()), 1);
        if *self.pi_squared() != 0 {
            let fine = scale + magnitude(self.pi_squared()).max(0) + 4;
            total = total.add(&pi::squared(fine).scaled_by(self.pi_squared()));
        }
        total.at(scale)
    }
}

impl Expression {
    /// Encloses the number to a few units of 2^−`scale`, however much its parts cancel.
    pub fn enclose(&self, scale: i64) -> Enclosure {
        let largest = self.terms.values().map(magnitude).fold(0, i64::max);
        let fine = (scale + largest).max(8) + bit_length(self.terms.len() as u64) + 4;
        let distance = |constant: &Constant| match constant {
            Constant::Hurwitz(_, a) => Some(log2(a.numer()) - log2(a.denom())),
            _ => None,
        };
        if let Some(nearest) = self.terms.keys().filter_map(distance).reduce(f64::min) {
            hurwitz::prepare(nearest, fine + HURWITZ_GUARD);
        }
        let terms: Vec<_> = self.terms.iter().collect();
        let each =
            terms.par_iter().map(|(constant, c)| constant.enclose(fine).at(fine).scaled_by(c));
        let sum = each.reduce(|| Enclosure::exact(0), |a, b| a.add(&b));
        sum.add(&Enclosure::rational(&self.rational, scale + 4)).at(scale)
    }
}

/// Covers the roundings of millions of terms.
const HURWITZ_GUARD: i64 = 28;

impl Constant {
    fn enclose(&self, scale: i64) -> Enclosure {
        let float = |value: Float| Enclosure::from_float(&value, 1);
        match self {
            &Self::Pi(power) => {
                let fine = scale + 2 * i64::from(power) + 8;
                let odd = (power % 2 == 1).then(|| float(Float::with_val(fine as u32, Named::Pi)));
                let square = (power > 1).then(|| pi::squared(fine));
                let squares = square.iter().cycle().take(power as usize / 2);
                squares.fold(odd.unwrap_or(Enclosure::exact(1)), |p, square| p.mul(square, fine))
            }
            Self::LogTwo => float(Float::with_val(scale as u32, Named::Log2)),
            &Self::Zeta(k) => float(Float::with_val(scale as u32 + 1, Float::zeta_u(k))),
            Self::Hurwitz(k, a) => {
                let fine = scale + HURWITZ_GUARD;
                let value = hurwitz::zeta(*k, &Point::rational(a, fine), fine);
                value.to_real().expect("a rational point has only rounding errors")
            }
        }
    }
}
