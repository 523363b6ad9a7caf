//! A decimal with the digits that it was given.

use std::borrow::Cow;
use std::fmt;

use rug::{Integer, Rational};

use crate::arith::decimal::{Decimal, Rounding, times_ten_to};
use crate::error::{Error, Result};
use crate::limits::MAX_DIGITS;
use crate::syntax::number::Numeral;
pub use crate::syntax::number::is_digits;

/// The longest field, and the largest exponent.
pub const MAX_LENGTH: usize = 2 * MAX_DIGITS as usize;

/// A decimal as it was written: `significand` · 10^`place`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Written {
    pub significand: Integer,
    pub place: i64,
    /// The significant digits, trailing zeros included.
    pub length: u64,
    /// The digits that a precision mark claims, if it claims fewer.
    pub marked: Option<u64>,
}

impl fmt::Display for Written {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Decimal::new(&self.significand, self.place).fmt(f)
    }
}

impl Written {
    /// A positive fraction, rounded to `length` digits.
    pub fn of(fraction: &Rational, length: u64) -> Self {
        let (significand, place) = Decimal::round(fraction, length, Rounding::Nearest).parts();
        Self { significand, place, length, marked: None }
    }

    pub fn value(&self) -> Rational {
        times_ten_to(Rational::from(&self.significand), self.place)
    }

    /// The digits that it claims.
    pub fn digits(&self) -> u64 {
        self.marked.unwrap_or(self.length)
    }

    /// One unit in the last of its first `digits` digits.
    pub fn unit(&self, digits: u64) -> Rational {
        times_ten_to(1.into(), self.place + self.length as i64 - digits as i64)
    }

    /// Takes other programs' marks off a [`Numeral`]. `None` if the text is no decimal.
    pub(super) fn parse(text: &str) -> Option<Result<Self>> {
        let mut text = text.to_ascii_lowercase();
        if text.contains(['×', '*']) {
            text = text.replace(" × ", "×").replace(" * ", "*");
        }
        for marker in ["*^", "*10^", "×10^", "x10^", " e", "d", "q", "b"] {
            if text.contains(marker) {
                text = text.replacen(marker, "e", 1);
            }
        }
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        // Macaulay2 and Magma give the precision after a p.
        let precise = mantissa.split_once('p').filter(|(_, precision)| is_digits(precision));
        let mantissa = precise.map_or(mantissa, |(mantissa, _)| mantissa);
        let (mantissa, mark) = mantissa.split_once('`').unwrap_or((mantissa, ""));
        let mantissa = mantissa.trim_end_matches('…');
        let (negative, mantissa) = signed(mantissa.strip_suffix("...").unwrap_or(mantissa));
        let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
        let bare = exponent.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let plain = [whole, ".", &ungrouped(fraction)?, "e", bare.unwrap_or(exponent)].concat();
        let numeral = Numeral::scan(plain.chars()).filter(|n| n.width == plain.chars().count())?;
        if numeral.exponent.unsigned_abs() > MAX_LENGTH as u64 {
            return Some(Err(Error::Limit(format!(
                "the exponent is past the limit of {MAX_LENGTH}"
            ))));
        }
        let length = numeral.digits.trim_start_matches('0').len() as u64;
        if length > MAX_DIGITS {
            return Some(Err(Error::Limit(format!(
                "{length} digits is past the limit of {MAX_DIGITS}"
            ))));
        }
        let place = numeral.place();
        // Mathematica: one backquote gives significant digits, and two give decimal places.
        let marked = match mark.strip_prefix('`') {
            _ if mark.is_empty() => None,
            Some(places) => Some(places.parse::<f64>().ok()? + (place + length as i64) as f64),
            None => Some(mark.parse::<f64>().ok()?),
        };
        // Its 19.9999999 stands for 20.
        let marked = marked.map(|digits| (digits + 1e-6).max(1.0) as u64).filter(|&d| d < length);
        let significand = numeral.digits.parse::<Integer>().ok()? * if negative { -1 } else { 1 };
        Some(Ok(Self { significand, place, length, marked }))
    }
}

/// Decimals without the spaces between even groups, as in `0.64493 40668 48`.
fn ungrouped(decimals: &str) -> Option<Cow<'_, str>> {
    const SPACES: [char; 5] = [' ', '\u{a0}', '\u{2009}', '\u{202f}', '_'];
    let Some((body, last)) = decimals.rsplit_once(SPACES) else { return Some(decimals.into()) };
    let size = body.find(SPACES).unwrap_or(body.len());
    let even = body.split(SPACES).all(|group| group.len() == size) && last.len() <= size;
    // `9.99988 10` is what is left of a power of ten whose exponent was on the line above.
    let power = last == "10" && size == body.len();
    ((3..=10).contains(&size) && even && !power).then(|| decimals.replace(SPACES, "").into())
}

pub fn signed(text: &str) -> (bool, &str) {
    match text.strip_prefix(['-', '−', '–']) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}
