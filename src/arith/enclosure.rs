//! Fixed-point balls. Every rounding of an enclosure happens in this file.

use std::cmp::Ordering;

use rug::ops::{DivRounding, NegAssign};
use rug::{Assign, Float, Integer, Rational};

use super::log2;

/// A closed interval of real numbers that is proven to hold some value.
// Invariant: the interval is [mid − rad, mid + rad] / 2^scale, and rad ≥ 0. Each operation returns
// an interval that holds its result for every choice of points in the operands.
#[derive(Clone, Debug)]
pub struct Enclosure {
    mid: Integer,
    rad: Integer,
    scale: i64,
}

impl Enclosure {
    /// An interval that holds `a` and `b`, with ends that are multiples of 2^−`bits`.
    pub fn spanning(a: &Rational, b: &Rational, bits: u32) -> Self {
        Self::rational(a, bits.into()).hull(&Self::rational(b, bits.into())).at_scale(bits.into())
    }

    /// The lower end.
    pub fn lower(&self) -> Rational {
        Rational::from(self.low_units()) >> self.scale as isize
    }

    /// The upper end.
    pub fn upper(&self) -> Rational {
        Rational::from(self.high_units()) >> self.scale as isize
    }

    /// Whether the two intervals share a point.
    pub fn overlaps(&self, other: &Self) -> bool {
        if self.scale == other.scale {
            return Integer::from(&self.mid - &other.mid).abs()
                <= Integer::from(&self.rad + &other.rad);
        }
        self.clone().sub(other).sign().is_none_or(Ordering::is_eq)
    }

    /// `[mid − rad, mid + rad] / 2^scale`.
    pub(crate) fn from_units(mid: Integer, rad: impl Into<Integer>, scale: i64) -> Self {
        Self { mid, rad: rad.into().abs(), scale }
    }

    /// `[low, high] / 2^scale`.
    pub(crate) fn from_ends(low: &Integer, high: &Integer, scale: i64) -> Self {
        assert!(low <= high, "two proven bounds contradict each other");
        Self { mid: (low + high).into(), rad: (high - low).into(), scale: scale + 1 }
    }

    pub(crate) fn exact(value: impl Into<Integer>) -> Self {
        Self::from_units(value.into(), Integer::new(), 0)
    }

    /// `numerator / denominator`, to 2^−`scale`.
    pub(crate) fn ratio(numerator: &Integer, denominator: &Integer, scale: i64) -> Self {
        let mid = if scale >= 0 {
            Integer::from(&Integer::from(numerator << scale as usize) / denominator)
        } else {
            numerator / Integer::from(denominator << -scale as usize)
        };
        Self::from_units(mid, 1u8, scale)
    }

    pub(crate) fn rational(value: &Rational, scale: i64) -> Self {
        Self::ratio(value.numer(), value.denom(), scale)
    }

    /// The numbers within `ulps` units in the last place of a finite MPFR result.
    pub(crate) fn from_float(value: &Float, ulps: u32) -> Self {
        match (value.to_integer_exp(), value.get_exp()) {
            (Some((mid, exponent)), Some(top)) => {
                let ulp = i64::from(top) - i64::from(value.prec());
                let rad = Integer::from(ulps) << (ulp - i64::from(exponent)) as usize;
                Self::from_units(mid, rad, -i64::from(exponent))
            }
            _ => {
                assert!(value.is_zero(), "MPFR returned {value}");
                Self::exact(0)
            }
        }
    }

    /// log(`x`) for a positive `x`, to 2^−`scale`.
    pub(crate) fn log(x: &Rational, scale: i64) -> Self {
        // |log x| < 2^32, so 40 more bits make one ulp of the result negligible.
        let precision = scale.max(0) + 40;
        let log = Float::with_val(precision as u32, x).ln();
        // Rounding x moved it by a factor within 1 ± 2^−precision, and its log by under twice that.
        let moved = Self::from_units(Integer::new(), 2u8, precision);
        Self::from_float(&log, 1).add(&moved).at_scale(scale)
    }

    pub(crate) fn scale(&self) -> i64 {
        self.scale
    }

    pub(crate) fn units(&self) -> (&Integer, &Integer) {
        (&self.mid, &self.rad)
    }

    pub(crate) fn low_units(&self) -> Integer {
        Integer::from(&self.mid - &self.rad)
    }

    pub(crate) fn high_units(&self) -> Integer {
        Integer::from(&self.mid + &self.rad)
    }

    /// The ends in units of 2^−`scale`, each rounded outward to the nearest.
    pub(crate) fn ends_at(&self, scale: i64) -> (Integer, Integer) {
        let shift = (self.scale - scale) as i32;
        (self.low_units() >> shift, -(-self.high_units() >> shift))
    }

    /// The same interval in units of 2^−`scale`, rounded outward.
    pub(crate) fn at_scale(mut self, scale: i64) -> Self {
        if scale > self.scale {
            self.mid <<= (scale - self.scale) as usize;
            self.rad <<= (scale - self.scale) as usize;
        } else if scale < self.scale {
            let dropped = (self.scale - scale) as u32;
            let inexact = u32::from(!self.mid.is_divisible_2pow(dropped))
                + u32::from(!self.rad.is_divisible_2pow(dropped));
            self.mid >>= dropped;
            self.rad >>= dropped;
            self.rad += inexact;
        }
        self.scale = scale;
        self
    }

    /// The exact sum, in the finer of the two units.
    pub(crate) fn add(mut self, other: &Self) -> Self {
        if other.scale < self.scale {
            let other = other.clone().at_scale(self.scale);
            return self.add(&other);
        }
        self = self.at_scale(other.scale);
        self.mid += &other.mid;
        self.rad += &other.rad;
        self
    }

    pub(crate) fn neg(mut self) -> Self {
        self.mid.neg_assign();
        self
    }

    pub(crate) fn sub(self, other: &Self) -> Self {
        self.neg().add(other).neg()
    }

    /// The exact product with 2^`exponent`.
    pub(crate) fn times_two_to(self, exponent: i64) -> Self {
        Self { scale: self.scale - exponent, ..self }
    }

    /// The exact product with an integer.
    pub(crate) fn times(mut self, factor: &Integer) -> Self {
        self.mid *= factor;
        self.rad *= factor;
        self.rad.abs_mut();
        self
    }

    /// The quotient by a nonzero integer, in the same units.
    pub(crate) fn over(mut self, divisor: &Integer) -> Self {
        self.mid /= divisor;
        self.rad = self.rad.div_ceil(&*divisor.as_abs()) + 1u32;
        self
    }

    /// The product with a fraction, in the same units.
    pub(crate) fn scaled_by(self, factor: &Rational) -> Self {
        self.times(factor.numer()).over(factor.denom())
    }

    /// The product, to 2^−`scale`.
    pub(crate) fn mul(&self, other: &Self, scale: i64) -> Self {
        let mut rad = Integer::from(&*self.mid.as_abs() + &self.rad) * &other.rad;
        rad += &*other.mid.as_abs() * &self.rad;
        Self { mid: Integer::from(&self.mid * &other.mid), rad, scale: self.scale + other.scale }
            .at_scale(scale)
    }

    /// The square roots of its points that are not negative, to 2^−`scale`.
    pub(crate) fn square_root(&self, scale: i64) -> Self {
        let (low, high) = self.ends_at(2 * scale);
        let [low, high] = [low, high].map(|end| end.max(Integer::new()).sqrt());
        Self::from_ends(&low, &(high + 1u32), scale)
    }

    /// Widens each end by that many units.
    pub(crate) fn loosened(mut self, units: u32) -> Self {
        self.rad += units;
        self
    }

    /// Widens each end by the largest absolute value in `error`.
    pub(crate) fn widened(self, error: &Self) -> Self {
        let rad = Integer::from(&*error.mid.as_abs() + &error.rad);
        self.add(&Self { mid: Integer::new(), rad, scale: error.scale })
    }

    /// The smallest interval that holds both.
    pub(crate) fn hull(&self, other: &Self) -> Self {
        if self.scale != other.scale {
            let scale = self.scale.max(other.scale);
            return self.clone().at_scale(scale).hull(&other.clone().at_scale(scale));
        }
        let mut mid = self.low_units().min(other.low_units());
        let high = self.high_units().max(other.high_units());
        let mut rad = Integer::new();
        rad.assign(&high - &mid);
        mid += high;
        Self { mid, rad, scale: self.scale + 1 }
    }

    /// The common part of two enclosures of one number.
    pub(crate) fn meet(&self, other: &Self) -> Self {
        let scale = self.scale.max(other.scale);
        let ((a, b), (c, d)) = (self.ends_at(scale), other.ends_at(scale));
        Self::from_ends(&a.max(c), &b.min(d), scale)
    }

    /// The sign of every point, or `None` if they differ.
    pub(crate) fn sign(&self) -> Option<Ordering> {
        (self.mid.cmp_abs(&self.rad).is_gt() || self.rad == 0).then(|| self.mid.cmp0())
    }

    /// How every point compares with `value`, or `None` if they differ.
    pub(crate) fn compare(&self, value: &Rational) -> Option<Ordering> {
        self.clone().times(value.denom()).sub(&Self::exact(value.numer())).sign()
    }

    /// log₂ of the midpoint's size, for estimates.
    pub(crate) fn log2(&self) -> f64 {
        log2(&self.mid) - self.scale as f64
    }

    /// About log₁₀ of the least size over the width, or 0. It grows as the interval shrinks.
    pub(crate) fn digits(&self) -> u64 {
        let least = (self.mid.clone().abs() - &self.rad).max(Integer::new());
        let bits = log2(&least) - log2(&self.rad) - 1.0;
        (bits * std::f64::consts::LOG10_2).min(u32::MAX.into()) as u64
    }

    /// A whole `n` with width ≤ 2^−n · |midpoint|, at most 2 below the best.
    pub(crate) fn relative_bits(&self) -> i64 {
        if self.rad == 0 {
            return i32::MAX.into();
        }
        i64::from(self.mid.significant_bits()) - i64::from(self.rad.significant_bits()) - 2
    }
}
