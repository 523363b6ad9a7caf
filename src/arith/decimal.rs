//! Correct rounding to a number of significant decimal digits.

use std::cmp::Ordering;
use std::f64::consts::LOG10_2;
use std::fmt;

use rug::{Integer, Rational};

use super::enclosure::Enclosure;
use super::expansion::Expansion;
use super::log2;
use super::powers::ten_to;
use super::radix::{self, Leading};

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
    /// The direction for the absolute value of a number of that sign.
    fn for_size(self, negative: bool) -> Self {
        match (self, negative) {
            (Self::Down, true) => Self::Up,
            (Self::Up, true) => Self::Down,
            _ => self,
        }
    }

    /// Whether to add one to a floor, given a fractional part that is `zero` or compares with ½.
    fn carries(self, odd: bool, zero: bool, half: Ordering) -> bool {
        match self {
            Self::Nearest => half.is_gt() || (half.is_eq() && odd),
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
        let carry = self.carries(units.is_odd(), rest_zero && half.is_lt(), half);
        units + u32::from(carry)
    }
}

/// A decimal number that keeps its trailing zeros.
///
/// It prints as `0.077500`, or below 10⁻³ in size as `3.3350e-4`.
#[derive(Clone, PartialEq, Eq)]
pub struct Decimal {
    negative: bool,
    /// In ASCII, with no leading zero unless the number is 0.
    digits: Vec<u8>,
    /// The size is `digits` · 10^`place`.
    place: i64,
}

impl Decimal {
    /// The number's exact value.
    pub fn to_rational(&self) -> Rational {
        let (significand, place) = self.parts();
        times_ten_to(significand.into(), place)
    }

    /// `significand` · 10^`place`.
    pub(crate) fn new(significand: &Integer, place: i64) -> Self {
        let mut digits = Vec::new();
        super::digits::push(&significand.as_abs(), &mut digits);
        let place = if significand.is_zero() { 0 } else { place };
        Self { negative: significand.is_negative(), digits, place }
    }

    /// The arguments of [`Self::new`].
    pub(crate) fn parts(&self) -> (Integer, i64) {
        let size = Integer::from(Integer::parse(&self.digits).expect("these are digits"));
        (if self.negative { -size } else { size }, self.place)
    }

    /// How many significant digits it shows.
    pub(crate) fn digits(&self) -> u64 {
        self.digits.len() as u64
    }

    /// The largest n ≥ 0 for which the size is at most 10⁻ⁿ.
    pub(crate) fn leading_zeros(&self) -> u64 {
        if self.digits == b"0" {
            return u64::MAX;
        }
        let power = self.digits[0] == b'1' && self.digits[1..].iter().all(|&digit| digit == b'0');
        (i64::from(power) - self.place - self.digits.len() as i64).max(0) as u64
    }

    /// Rounds a fraction. Ties and exact values are settled exactly.
    pub(crate) fn round(value: &Rational, digits: u64, mode: Rounding) -> Self {
        if value.is_zero() {
            return Self::new(&Integer::ZERO, 0);
        }
        let (above, below, negative) = (value.numer(), value.denom(), value.is_negative());
        let mode = mode.for_size(negative);
        let proper = above.cmp_abs(below).is_lt();
        let size = match proper.then(|| Expansion::new(above, below)).flatten() {
            Some(expansion) => Self::round_expansion(expansion, digits as usize, mode),
            None => Self::round_quotient(&above.as_abs(), below, digits, mode),
        };
        Self { negative, ..size }
    }

    fn round_expansion(mut expansion: Expansion, wanted: usize, mode: Rounding) -> Self {
        let (mut digits, mut zeros) = (Vec::with_capacity(wanted + 32), 0);
        while digits.is_empty() {
            let next = expansion.next_digits();
            let leading = next.iter().take_while(|&&digit| digit == b'0').count();
            digits.extend_from_slice(&next[leading..]);
            zeros += leading;
        }
        while digits.len() <= wanted {
            digits.extend_from_slice(&expansion.next_digits());
        }
        let ends = digits[wanted + 1..].iter().all(|&digit| digit == b'0') && expansion.has_ended();
        let half =
            digits[wanted].cmp(&b'5').then(if ends { Ordering::Equal } else { Ordering::Greater });
        let carry = mode.carries(digits[wanted - 1] % 2 == 1, ends && digits[wanted] == b'0', half);
        digits.truncate(wanted);
        Self::after_zeros(zeros, digits, carry)
    }

    /// The rounding of every point of a narrow interval in (0, 1), if that is quick to tell.
    pub(crate) fn round_quickly(ball: &Enclosure, digits: u64, mode: Rounding) -> Option<Self> {
        let Leading { zeros, digits, is_past_half } = radix::leading(ball, digits as usize)?;
        let half = if is_past_half { Ordering::Greater } else { Ordering::Less };
        Some(Self::after_zeros(zeros, digits, mode.carries(false, false, half)))
    }

    /// The number with so many `zeros` between the point and `digits`, and a last unit more if `carry`.
    fn after_zeros(zeros: usize, mut digits: Vec<u8>, carry: bool) -> Self {
        let mut place = -((zeros + digits.len()) as i64);
        if carry {
            let last = digits.iter().rposition(|&digit| digit != b'9');
            digits[last.map_or(0, |last| last + 1)..].fill(b'0');
            digits[last.unwrap_or(0)] += 1;
            place += i64::from(last.is_none());
        }
        Self { negative: false, digits, place }
    }

    fn round_quotient(above: &Integer, below: &Integer, digits: u64, mode: Rounding) -> Self {
        let mut place = guess_place(log2(above) - log2(below), digits);
        loop {
            let (mut numerator, mut denominator) = (above.clone(), below.clone());
            *(if place < 0 { &mut numerator } else { &mut denominator }) *=
                &*ten_to(place.unsigned_abs() as u32);
            let (floor, rest) = numerator.div_rem(denominator.clone());
            match excess(&floor, digits) {
                0 => {
                    let carry =
                        mode.carries(floor.is_odd(), rest == 0, (rest << 1u32).cmp(&denominator));
                    return Self::carried(&(floor + u32::from(carry)), place, digits);
                }
                off => place += off,
            }
        }
    }

    /// The rounding of every point of an interval, or `None` if it cannot be shown to be the same
    /// for all.
    pub(crate) fn round_all(ball: &Enclosure, digits: u64, mode: Rounding) -> Option<Self> {
        match ball.sign()? {
            Ordering::Greater => {}
            Ordering::Equal => return Some(Self::new(&Integer::ZERO, 0)),
            Ordering::Less => {
                let size = Self::round_all(&ball.clone().neg(), digits, mode.for_size(true))?;
                return Some(Self { negative: true, ..size });
            }
        }
        if let Some(value) = Self::round_quickly(ball, digits, mode) {
            return Some(value);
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
                    return same.then(|| Self::carried(&low, place, digits));
                }
                off => place += off,
            }
        }
    }

    /// Drops the extra digit when rounding carried 99…9 up to 100…0.
    fn carried(significand: &Integer, place: i64, digits: u64) -> Self {
        let mut number = Self::new(significand, place);
        number.place += (number.digits() - digits) as i64;
        number.digits.truncate(digits as usize);
        number
    }

    /// Appends the number as it prints.
    pub(crate) fn push_to(&self, out: &mut Vec<u8>) {
        if self.negative {
            out.push(b'-');
        }
        let exponent = self.place + self.digits.len() as i64 - 1;
        if (-3..0).contains(&exponent) {
            out.extend_from_slice(&b"0.00"[..(1 - exponent) as usize]);
            return out.extend_from_slice(&self.digits);
        }
        let positional = exponent >= 0 && self.place <= 0;
        let (whole, fraction) =
            self.digits.split_at(if positional { exponent as usize + 1 } else { 1 });
        out.extend_from_slice(whole);
        if !fraction.is_empty() {
            out.push(b'.');
            out.extend_from_slice(fraction);
        }
        if !positional {
            out.extend_from_slice(if exponent < 0 { b"e-" } else { b"e" });
            super::digits::push_word(exponent.unsigned_abs(), out);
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
        let mut text = Vec::with_capacity(self.digits.len() + 16);
        self.push_to(&mut text);
        f.write_str(&String::from_utf8_lossy(&text))
    }
}

impl fmt::Debug for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Decimal({self})")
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
            (-1, 3, 3, Down, "-0.334"),
            (-4000, 3, 2, Up, "-1.3e3"),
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
