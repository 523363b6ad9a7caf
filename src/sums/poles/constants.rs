//! The numbers that exact values stand for.

use std::convert::Infallible;

use rayon::prelude::*;
use rug::float::Constant as Named;
use rug::{Float, Rational};

use super::{hurwitz, pi};
use crate::algebra::dense::Dense;
use crate::algebra::exact::expression::{Constant, Expression};
use crate::algebra::exact::form::ExactForm;
use crate::algebra::rational_roots::factor;
use crate::arith::enclosure::Enclosure;
use crate::arith::{bit_length, magnitude};
use crate::proof::precision::{self, Attempt};

impl ExactForm {
    /// Encloses the number to a few units of 2^−`scale`, however much the two parts cancel.
    pub(crate) fn enclose(&self, scale: i64) -> Enclosure {
        let precision = (scale + magnitude(self.rational()) + 4).max(2) as u32;
        let mut total = Enclosure::from_float(&Float::with_val(precision, self.rational()), 1);
        if *self.pi_squared() != 0 {
            let fine = scale + magnitude(self.pi_squared()).max(0) + 4;
            total = total.add(&pi::squared(fine).scaled_by(self.pi_squared()));
        }
        total.at_scale(scale)
    }
}

impl Expression {
    /// For each value of ψ or ζ, the polynomial of its point, and its order.
    fn points(&self) -> Vec<(Dense, u32)> {
        let point = |(constant, _): &(Constant, i32)| match constant {
            Constant::Hurwitz(k, a) => Some((factor(a), *k)),
            _ => None,
        };
        self.powers().filter_map(point).collect()
    }

    /// Whether that precision needs no Bernoulli number.
    pub fn is_near(&self, scale: i64) -> bool {
        let is_slow = |(constant, _): &(Constant, i32)| matches!(constant, &Constant::Zeta(k) if is_by_mpfr(k, scale));
        !self.powers().any(is_slow)
            && self.points().iter().all(|(f, k)| hurwitz::is_near(f, *k, scale))
    }

    /// Encloses the number to a few units of 2^−`scale`, however much its parts cancel.
    pub fn enclose(&self, scale: i64) -> Enclosure {
        let terms: Vec<_> = self.terms().filter(|(powers, _)| !powers.is_empty()).collect();
        let largest = terms.iter().map(|(_, c)| magnitude(c)).fold(0, i64::max);
        let fine = (scale + largest).max(8) + bit_length(terms.len() as u64) + 4;
        let points = self.points();
        hurwitz::prepare(points.iter().map(|(f, k)| (f, *k)), fine + HURWITZ_GUARD);
        let each =
            terms.par_iter().map(|(powers, c)| product(powers, fine).at_scale(fine).scaled_by(c));
        let sum = each.reduce(|| Enclosure::exact(0), |a, b| a.add(&b));
        sum.add(&Enclosure::rational(self.coefficient(&[]), scale + 4)).at_scale(scale)
    }
}

/// Encloses a product of powers to a few units of 2^−`scale`. No divisor may be zero.
fn product(powers: &[(Constant, i32)], scale: i64) -> Enclosure {
    if let [(constant, 1)] = powers {
        return constant.enclose(scale);
    }
    let attempt = |fine: i64| {
        powers.iter().try_fold(Enclosure::exact(1), |product, (constant, exponent)| {
            let mut power = constant.power(exponent.unsigned_abs(), fine);
            if *exponent < 0 {
                // Away from zero 1/x is monotone, so it lies between its values at the ends.
                power.sign().filter(|sign| sign.is_ne())?;
                let [x, y] = [power.lower(), power.upper()]
                    .map(|end| Enclosure::rational(&end.recip(), fine));
                power = x.hull(&y);
            }
            Some(product.mul(&power, fine))
        })
    };
    // Each factor π loses under two bits. Larger factors are found out by trying.
    let guard = 8 + 2 * powers.iter().map(|(_, e)| i64::from(e.abs())).sum::<i64>();
    let is_narrow =
        |ball: &Enclosure| i64::from(ball.units().1.significant_bits()) <= ball.scale() - scale;
    let Ok(found) = precision::raise(|extra| {
        let ball = attempt(scale + guard + extra);
        Ok::<_, Infallible>(
            ball.map_or(Attempt::Failed, |x| Attempt::new(x.clone(), is_narrow(&x))),
        )
    });
    found.found().expect("no divisor is zero")
}

/// MPFR's ζ(k) takes quadratic time, and is the quicker up to about 20,000 digits.
fn is_by_mpfr(k: u32, scale: i64) -> bool {
    scale < 66_000 || !hurwitz::is_near(&factor(Rational::ONE), k, scale)
}

/// Covers the roundings of millions of terms.
const HURWITZ_GUARD: i64 = 28;

impl Constant {
    fn power(&self, exponent: u32, scale: i64) -> Enclosure {
        // π² is kept from one value to the next.
        let squares = if *self == Self::Pi { exponent / 2 } else { 0 };
        let times = |p: Enclosure, count: u32, factor: &dyn Fn() -> Enclosure| {
            let factor = (count > 0).then(factor);
            factor.iter().cycle().take(count as usize).fold(p, |p, x| p.mul(x, scale))
        };
        let rest = times(Enclosure::exact(1), exponent - 2 * squares, &|| self.enclose(scale));
        times(rest, squares, &|| pi::squared(scale))
    }

    fn enclose(&self, scale: i64) -> Enclosure {
        let float = |value: Float| Enclosure::from_float(&value, 1);
        match self {
            Self::Pi => float(Float::with_val(scale as u32 + 10, Named::Pi)),
            Self::LogTwo => float(Float::with_val(scale as u32, Named::Log2)),
            &Self::Zeta(k) if is_by_mpfr(k, scale) => {
                float(Float::with_val(scale as u32 + 1, Float::zeta_u(k)))
            }
            &Self::Zeta(k) => hurwitz::rational(k, Rational::ONE, scale + HURWITZ_GUARD),
            Self::Hurwitz(k, a) => hurwitz::rational(*k, a, scale + HURWITZ_GUARD),
        }
    }
}

#[cfg(test)]
mod tests {
    use rug::Rational;
    use rug::ops::Pow;

    use super::*;
    use crate::algebra::exact::print::Notation;

    #[test]
    fn a_product_with_negative_powers_is_printed_and_enclosed() {
        let [mut a, mut b] = [(); 2].map(|()| Expression::default());
        a.add_power(Constant::Pi, 3, (2, 3).into());
        b.add_power(Constant::LogTwo, -90, 1.into());
        b.add_multiple(Constant::Hurwitz(1, 1.into()), 1.into());
        let x = &a * &b;
        assert_eq!(x.to_string(), "2*pi^3/(3*log(2)^90) - 2*pi^3*psi(1)/3");
        assert_eq!(x.print(Notation::Unicode), "2π³/(3 log(2)⁹⁰) − 2π³ψ(1)/3");
        assert_eq!(x.over(&b, 2), Some(a));
        let [pi, log, euler] =
            [Named::Pi, Named::Log2, Named::Euler].map(|c| Float::with_val(900, c));
        let truth: Float = pi.pow(3) * 2 / 3 * (log.pow(-90) + euler);
        let (ball, truth) = (x.enclose(200), truth.to_rational().unwrap());
        assert!(ball.lower() <= truth && truth <= ball.upper());
        assert!(ball.upper() - ball.lower() < Rational::from(1) >> 196u32);
    }
}
