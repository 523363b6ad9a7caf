//! The numbers that exact values stand for.

use std::collections::{BTreeMap, BTreeSet};
use std::convert::Infallible;

use rayon::prelude::*;
use rug::float::Constant as Named;
use rug::{Float, Rational};

use super::{hurwitz, pi};
use crate::algebra::dense::Dense;
use crate::algebra::exact::expression::{Constant, Expression, Function};
use crate::algebra::exact::form::ExactForm;
use crate::algebra::rational_roots::factor;
use crate::arith::enclosure::Enclosure;
use crate::arith::{bit_length, floating, magnitude, meter};
use crate::proof::precision;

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
        let (mut simple, mut products) = (Vec::new(), Self::default());
        for (powers, c) in self.terms() {
            match &powers[..] {
                [] => {}
                // π² is kept from one value to the next, and ζ is too slow to be tried twice.
                [(Constant::Pi, 2) | (Constant::Zeta(_) | Constant::Hurwitz(..), 1)] => {
                    simple.push((&powers[0].0, c));
                }
                _ => products.add_product(powers, c.clone()),
            }
        }
        let largest = simple.iter().map(|(_, c)| magnitude(c)).fold(0, i64::max);
        let fine = (scale + largest).max(8) + bit_length(simple.len() as u64) + 4;
        let points = self.points();
        hurwitz::prepare(points.iter().map(|(f, k)| (f, *k)), fine + HURWITZ_GUARD);
        let each = simple.par_iter().map(|(constant, c)| {
            let value = match constant {
                Constant::Pi => pi::squared(fine),
                _ => constant.approximate(fine).expect("ζ has no divisor"),
            };
            value.at_scale(fine).scaled_by(c)
        });
        let mut sum = each.reduce(|| Enclosure::exact(0), |a, b| a.add(&b));
        if products.as_fraction().is_none() {
            sum = sum.add(&products.by_trying(scale + 4));
        }
        sum.add(&Enclosure::rational(self.coefficient(&[]), scale + 4)).at_scale(scale)
    }

    /// Encloses the number to 2^−`scale`. Each attempt shows how many bits were lost.
    fn by_trying(&self, scale: i64) -> Enclosure {
        // Each factor π loses under two bits.
        let loss = |(powers, c): (&Vec<(Constant, i32)>, &Rational)| {
            magnitude(c) + 2 * powers.iter().map(|(_, e)| i64::from(e.abs())).sum::<i64>()
        };
        let mut bits = (scale + self.terms().map(loss).fold(0, i64::max)).max(0) + 48;
        let Ok(found) = precision::decide(|extra| {
            let ball = self.approximate(bits + extra);
            Ok::<_, Infallible>(ball.and_then(|ball| {
                let lacking = i64::from(ball.units().1.significant_bits()) - ball.scale() + scale;
                bits += lacking.max(0);
                (lacking <= 0).then(|| floating::at_scale(ball, scale))
            }))
        });
        found.expect("the limits on a form keep its divisors far from zero")
    }

    /// Encloses the number as it is printed, to about that many `bits` of its largest term, unless
    /// they are too few to tell a divisor from zero.
    pub fn approximate(&self, bits: i64) -> Option<Enclosure> {
        let constants: BTreeSet<&Constant> = self.powers().map(|(constant, _)| constant).collect();
        let least = if bits >= meter::LONG_BITS / 4 { 1 } else { usize::MAX };
        let each = Vec::from_iter(constants).into_par_iter().with_min_len(least);
        let values: BTreeMap<&Constant, Enclosure> =
            each.map(|x| Some((x, x.approximate(bits)?))).collect::<Option<_>>()?;
        let term = |(c, factors): (Rational, Vec<(&Constant, i32)>)| {
            meter::heed();
            let mut powers = factors.into_iter().map(|(x, e)| floating::power(&values[x], e, bits));
            let first = powers.next().unwrap_or_else(|| Some(Enclosure::exact(1)))?;
            let product = powers.try_fold(first, |p, x| Some(floating::product(&p, &x?, bits)))?;
            let scale = bits + i64::from(c.denom().significant_bits()) - floating::size(&product);
            Some(product.at_scale(scale).scaled_by(&c))
        };
        Some(floating::sum(self.written_terms().map(term).collect::<Option<_>>()?, bits))
    }
}

/// MPFR's ζ(k) takes quadratic time, and is the quicker up to about 20,000 digits.
fn is_by_mpfr(k: u32, scale: i64) -> bool {
    scale < 66_000 || !hurwitz::is_near(&factor(Rational::ONE), k, scale)
}

/// Covers the roundings of millions of terms.
const HURWITZ_GUARD: i64 = 28;

impl Constant {
    /// To 2^−`bits`, or for a function or a sum to about that many significant bits.
    fn approximate(&self, bits: i64) -> Option<Enclosure> {
        let float = |value: Float| Enclosure::from_float(&value, 1);
        Some(match self {
            Self::Pi => float(Float::with_val(bits as u32 + 10, Named::Pi)),
            Self::Sqrt(n) => floating::square_root(n, bits),
            Self::Log(2) => float(Float::with_val(bits as u32, Named::Log2)),
            &Self::Log(p) => Enclosure::log(&p.into(), bits),
            Self::Catalan => float(Float::with_val(bits as u32, Named::Catalan)),
            Self::Function(function, x) => function.approximate(&x.approximate(bits)?, bits)?,
            Self::Sum(sum) => sum.approximate(bits)?,
            &Self::Zeta(k) if is_by_mpfr(k, bits) => {
                float(Float::with_val(bits as u32 + 1, Float::zeta_u(k)))
            }
            &Self::Zeta(k) => hurwitz::rational(k, Rational::ONE, bits + HURWITZ_GUARD),
            Self::Hurwitz(k, a) => hurwitz::rational(*k, a, bits + HURWITZ_GUARD),
        })
    }
}

impl Function {
    fn approximate(self, x: &Enclosure, bits: i64) -> Option<Enclosure> {
        let [odd, even] = match self {
            Self::Sin | Self::Cos | Self::Tan => floating::sin_cos(x, bits),
            Self::Sinh | Self::Cosh | Self::Tanh => floating::sinh_cosh(x, bits)?,
        };
        Some(match self {
            Self::Sin | Self::Sinh => odd,
            Self::Cos | Self::Cosh => even,
            Self::Tan | Self::Tanh => {
                floating::product(&odd, &floating::reciprocal(&even, bits)?, bits)
            }
        })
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
        b.add_power(Constant::Log(2), -90, 1.into());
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
