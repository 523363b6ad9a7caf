//! Upper bounds on sizes, in a few bits and with any exponent.

use std::iter::Sum;
use std::ops::{Add, Mul};

use rug::{Integer, Rational};

/// Outweighs the rounding of two operations on doubles.
const UP: f64 = 1.0 + 4.0 * f64::EPSILON;

/// The number `mantissa`·2^`exponent`. Every operation rounds up.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bound {
    /// Zero, infinite, or from 1 to 2.
    mantissa: f64,
    exponent: i64,
}

impl Bound {
    pub const ZERO: Self = Self { mantissa: 0.0, exponent: 0 };
    pub const INFINITE: Self = Self { mantissa: f64::INFINITY, exponent: 0 };

    pub fn two_to(exponent: i64) -> Self {
        Self { mantissa: 1.0, exponent }
    }

    /// |`n`|, to 48 bits.
    pub fn of(n: &Integer) -> Self {
        let (mantissa, exponent) = n.to_f64_exp();
        Self::rounded(mantissa.abs(), exponent.into())
    }

    /// |`x`|, from above.
    pub fn rational(x: &Rational) -> Self {
        Self::of(x.numer()) * Self::of(x.denom()).reciprocal()
    }

    /// |`re` + i·`im`|, to 48 bits.
    pub fn modulus(re: &Integer, im: &Integer) -> Self {
        if im.is_zero() {
            return Self::of(re);
        }
        let ((a, i), (b, j)) = (re.to_f64_exp(), im.to_f64_exp());
        let top = i.max(j);
        let (a, b) = (a * halved((top - i).into()), b * halved((top - j).into()));
        Self::rounded((a * a + b * b).sqrt() * UP, top.into())
    }

    pub fn whole(n: u64) -> Self {
        Self::rounded(n as f64, 0)
    }

    fn rounded(value: f64, exponent: i64) -> Self {
        const FRACTION: u64 = (1 << 52) - 1;
        // Squaring in a loop that has gone wrong must not overflow the exponent.
        if !value.is_normal() || exponent > 1 << 60 {
            return if value == 0.0 { Self::ZERO } else { Self::INFINITE };
        }
        let bits = (value * UP).to_bits();
        Self {
            mantissa: f64::from_bits(bits & FRACTION | 1f64.to_bits()),
            exponent: (exponent + (bits >> 52) as i64 - 1023).max(-1 << 60),
        }
    }

    pub fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    /// Whether it is less than 2^`exponent`.
    pub fn is_below(self, exponent: i64) -> bool {
        self.is_zero() || (self.mantissa.is_finite() && self.exponent < exponent)
    }

    pub fn times_two_to(self, exponent: i64) -> Self {
        Self { exponent: self.exponent + exponent, ..self }
    }

    pub fn pow(self, exponent: u64) -> Self {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(Self::two_to(0), |power, bit| {
            if exponent >> bit & 1 == 1 { power * power * self } else { power * power }
        })
    }

    pub fn sqrt(self) -> Self {
        let odd = self.exponent & 1;
        Self::rounded((self.mantissa * (1 + odd) as f64).sqrt(), (self.exponent - odd) / 2)
    }

    /// A bound on 1/x, if this one exceeds x by a factor of at most 1 + 2⁻⁴⁰.
    pub fn reciprocal(self) -> Self {
        Self::rounded((1.0 + 0.5f64.powi(39)) / self.mantissa, -self.exponent)
    }

    /// For estimates.
    pub fn log2(self) -> f64 {
        self.mantissa.log2() + self.exponent as f64
    }

    /// A count of units 2^−`scale` that reaches it, unless that would be absurdly long.
    pub fn units(self, scale: i64) -> Option<Integer> {
        let whole = Integer::from_f64(self.mantissa * (1u64 << 52) as f64)?;
        match self.exponent + scale - 52 {
            _ if self.is_zero() => Some(whole),
            shift @ ..0 => Some((whole >> (-shift).min(64) as u32) + 1u32),
            shift => (shift < 1 << 30).then(|| whole << shift as u32),
        }
    }
}

/// 2^−`times`, or 2⁻⁶² if that is more.
fn halved(times: i64) -> f64 {
    f64::from_bits((1023 - times.min(62) as u64) << 52)
}

impl Add for Bound {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self };
        }
        let (large, small) =
            if self.exponent < other.exponent { (other, self) } else { (self, other) };
        Self::rounded(
            large.mantissa + small.mantissa * halved(large.exponent - small.exponent),
            large.exponent,
        )
    }
}

impl Mul for Bound {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::ZERO;
        }
        Self::rounded(self.mantissa * other.mantissa, self.exponent.saturating_add(other.exponent))
    }
}

impl Sum for Bound {
    fn sum<I: Iterator<Item = Self>>(bounds: I) -> Self {
        bounds.fold(Self::ZERO, Add::add)
    }
}
