//! Correct rounding to a number of significant decimal digits.

use std::cmp::Ordering;
use std::f64::consts::LOG10_2;
use std::fmt;

use rug::{Integer, Rational};

use super::enclosure::Enclosure;
use super::log2;
use super::powers::ten_to;

/// The direction in which a value is rounded to its last digit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rounding {
    /// To the nearest; a tie goes to the even digit.
    #[default]
    Nearest,
    /// Toward −∞.
    Down,
    /// Toward +∞.
    Up,
}

impl Rounding {
    /// Whether to add one to `floor`, given a fractional part that is `zero` or compares with ½.
    fn carries(self, floor: &Integer, zero: bool, half: Ordering) -> bool {
        match self {
            Self::Nearest => half.is_gt() || (half.is_eq() && floor.is_odd()),
            Self::Down => false,
            Self::Up => !zero,
        }
    }

    /// Rounds `units` / 2^`shift` to an integer, for `shift` ≥ 1.
    fn shift(self, mut units: Integer, shift: u32) -> Integer {
        let rest_zero = units.is_divisible_2pow(shift - 1);
        let half = match (units.get_bit(shift - 1), rest_zero) {
            (false, _) => Ordering::Less,
            (true, true) => Ordering::Equal,
            (true, false) => Ordering::Greater,
        };
        units >>= shift;
        let carry = self.carries(&units, rest_zero && half.is_lt(), half);
        units + u32::from(carry)
    }
}

/// A nonnegative decimal number that keeps its trailing zeros.
///
/// It prints as `0.077500`, or below 10⁻³ as `3.3350e-4`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal {
    significand: Integer,
    /// The value is `significand` · 10^`place`.
    place: i64,
}

impl Decimal {
    /// The number's exact value.
    pub fn to_rational(&self) -> Rational {
        times_ten_to(Rational::from(&self.significand), self.place)
    }

    /// `significand` · 10^`place`, for a nonnegative significand.
    pub(crate) fn new(significand: Integer, place: i64) -> Self {
        Self { place: if significand == 0 { 0 } else { place }, significand }
    }

    pub(crate) fn into_parts(self) -> (Integer, i64) {
        (self.significand, self.place)
    }

    /// How many significant digits it shows.
    pub(crate) fn digits(&self) -> u64 {
        super::digits::decimal(&self.significand).len() as u64
    }

    /// The largest n ≥ 0 for which the number is at most 10⁻ⁿ.
    pub(crate) fn leading_zeros(&self) -> u64 {
        if self.significand == 0 {
            return u64::MAX;
        }
        let below = Integer::from(&self.significand - 1u32);
        let length = if below == 0 { 0 } else { below.to_string().len() as i64 };
        (-self.place - length).max(0) as u64
    }

    /// Rounds a nonnegative fraction. Ties and exact values are settled exactly.
    pub(crate) fn round(value: &Rational, digits: u64, mode: Rounding) -> Self {
        assert!(*value >= 0, "only nonnegative values are rounded");
        if *value == 0 {
            return Self { significand: Integer::new(), place: 0 };
        }
        let mut place = guess_place(log2(value.numer()) - log2(value.denom()), digits);
        loop {
            let (mut numerator, mut denominator) = (value.numer().clone(), value.denom().clone());
            *(if place < 0 { &mut numerator } else { &mut denominator }) *=
                &*ten_to(place.unsigned_abs() as u32);
            let (floor, rest) = numerator.div_rem(denominator.clone());
            match excess(&floor, digits) {
                0 => {
                    let carry = mode.carries(&floor, rest == 0, (rest << 1u32).cmp(&denominator));
                    return Self::carried(floor + u32::from(carry), place, digits);
                }
                off => place += off,
            }
        }
    }

    /// The rounding of every point of a positive interval, or `None` if it cannot be shown to be
    /// the same for all.
    pub(crate) fn round_all(ball: &Enclosure, digits: u64, mode: Rounding) -> Option<Self> {
        if ball.sign() != Some(Ordering::Greater) {
            return None;
        }
        let mut place = guess_place(ball.log2(), digits);
        loop {
            if place > 0 || ball.scale() < 1 || ball.relative_bits() < 1 {
                let low = Self::round(&ball.lower(), digits, mode);
                return (low == Self::round(&ball.upper(), digits, mode)).then_some(low);
            }
            let shift = ball.scale() as u32;
            let scaled = ball.clone().times(&ten_to(-place as u32));
            let low = scaled.low_units();
            match excess(&Integer::from(&low >> shift), digits) {
                // Rounding is monotone, so the ends decide for all points between them.
                0 => {
                    let low = mode.shift(low, shift);
                    let same = low == mode.shift(scaled.high_units(), shift);
                    return same.then(|| Self::carried(low, place, digits));
                }
                off => place += off,
            }
        }
    }

    /// Drops the extra digit when rounding carried 99…9 up to 100…0.
    fn carried(significand: Integer, place: i64, digits: u64) -> Self {
        if excess(&significand, digits) > 0 {
            Self { significand: significand / 10u32, place: place + 1 }
        } else {
            Self { significand, place }
        }
    }
}

/// `value` · 10^`exponent`.
pub(crate) fn times_ten_to(value: Rational, exponent: i64) -> Rational {
    let power = ten_to(exponent.unsigned_abs() as u32);
    if exponent < 0 { value / &*power } else { value * &*power }
}

fn guess_place(log2: f64, digits: u64) -> i64 {
    (log2 * LOG10_2).floor() as i64 + 1 - digits as i64
}

/// +1 if `n` has more than `digits` digits, −1 if fewer.
fn excess(n: &Integer, digits: u64) -> i64 {
    i64::from(*n >= *ten_to(digits as u32)) - i64::from(*n < *ten_to(digits as u32 - 1))
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = super::digits::decimal(&self.significand);
        let exponent = self.place + digits.len() as i64 - 1;
        if (-3..0).contains(&exponent) {
            return write!(f, "{}{digits}", &"0.00"[..(1 - exponent) as usize]);
        }
        let positional = exponent >= 0 && self.place <= 0;
        let (whole, fraction) = digits.split_at(if positional { exponent as usize + 1 } else { 1 });
        write!(f, "{whole}{}{fraction}", if fraction.is_empty() { "" } else { "." })?;
        if positional { Ok(()) } else { write!(f, "e{exponent}") }
    }
}

#[cfg(test)]
mod tests {
    use super::Rounding::{Down, Nearest, Up};
    use super::*;

    #[test]
    fn ties_carries_and_layout() {
        for (p, q, digits, mode, text) in [
            (1, 4, 1, Nearest, "0.2"),
            (3, 40, 1, Nearest, "0.08"),
            (31, 400, 5, Up, "0.077500"),
            (1, 3000, 3, Up, "3.34e-4"),
            (1, 300, 3, Down, "0.00333"),
            (9999, 10000, 3, Nearest, "1.00"),
            (9999, 10000, 3, Down, "0.999"),
            (12345, 1, 2, Nearest, "1.2e4"),
            (12345, 100, 4, Nearest, "123.4"),
            (1, 100000, 1, Up, "1e-5"),
            (0, 1, 9, Up, "0"),
        ] {
            assert_eq!(Decimal::round(&Rational::from((p, q)), digits, mode).to_string(), text);
        }
    }

    #[test]
    fn an_interval_rounds_as_both_its_ends_do() {
        let mut rng = fastrand::Rng::with_seed(2);
        let mut decided = 0;
        for _ in 0..20_000 {
            let ball =
                Enclosure::from_units(rng.u32(9..99999).into(), rng.u8(..3), rng.i64(-2..24));
            let (digits, mode) = (rng.u64(1..5), [Nearest, Down, Up][rng.usize(..3)]);
            if let Some(value) = Decimal::round_all(&ball, digits, mode) {
                assert_eq!(value, Decimal::round(&ball.lower(), digits, mode));
                assert_eq!(value, Decimal::round(&ball.upper(), digits, mode));
                decided += 1;
            }
        }
        assert!(decided > 15_000);
    }
}
