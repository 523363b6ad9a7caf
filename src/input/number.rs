//! Numbers as other programs print them.

use std::fmt;

use rug::{Integer, Rational};

use crate::arith::decimal::{Decimal, Rounding, times_ten_to};
use crate::closed::form::ExactForm;
use crate::error::{Error, Result, quoted};
use crate::indices::parse_whole;
use crate::limits::MAX_DIGITS;
use crate::polynomial::constant::{exact_form, looks_exact};

/// The longest field, and the largest exponent.
const MAX_LENGTH: usize = 2 * MAX_DIGITS as usize;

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

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Number {
    Decimal(Written),
    Fraction(Rational),
    Ball {
        middle: Written,
        radius: Rational,
    },
    /// a + bπ², with b ≠ 0.
    Exact(ExactForm),
    /// NaN or an infinity.
    NotFinite,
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

    fn parse(text: &str) -> Option<Result<Self>> {
        let mut text = text.to_ascii_lowercase();
        for marker in ["*^", "*10^", "×10^", "x10^", " e", "d", "q"] {
            if text.contains(marker) {
                text = text.replacen(marker, "e", 1);
            }
        }
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        let (mantissa, mark) = mantissa.split_once('`').unwrap_or((mantissa, ""));
        let mantissa = mantissa.trim_end_matches('…');
        let (negative, mantissa) = signed(mantissa.strip_suffix("...").unwrap_or(mantissa));
        let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
        let all = [whole, fraction].concat();
        let (down, exponent) = signed(exponent);
        if !is_digits(&all) || !is_digits(exponent) {
            return None;
        }
        let Some(exponent) = exponent.parse::<i64>().ok().filter(|e| *e <= MAX_LENGTH as i64)
        else {
            return Some(Err(Error::Limit(format!(
                "the exponent is past the limit of {MAX_LENGTH}"
            ))));
        };
        let length = all.trim_start_matches('0').len() as u64;
        if length > MAX_DIGITS {
            return Some(Err(Error::Limit(format!(
                "{length} digits is past the limit of {MAX_DIGITS}"
            ))));
        }
        let place = if down { -exponent } else { exponent } - fraction.len() as i64;
        // Mathematica: one backquote gives significant digits, and two give decimal places.
        let marked = match mark.strip_prefix('`') {
            _ if mark.is_empty() => None,
            Some(places) => Some(places.parse::<f64>().ok()? + (place + length as i64) as f64),
            None => Some(mark.parse::<f64>().ok()?),
        };
        let marked = marked.map(|digits| (digits + 1e-6).max(1.0) as u64).filter(|&d| d < length);
        let significand = all.parse::<Integer>().ok()? * if negative { -1 } else { 1 };
        Some(Ok(Self { significand, place, length, marked }))
    }
}

impl Number {
    pub fn parse(text: &str) -> Result<Self> {
        let text = unguarded(text)?;
        if looks_exact(text) {
            let form = exact_form(text)?;
            return Ok(form.as_fraction().cloned().map_or(Self::Exact(form), Self::Fraction));
        }
        let decimal =
            |part: &str| Written::parse(part.trim()).unwrap_or_else(|| Err(unreadable(text)));
        let inside = text.trim_start_matches('[').trim_end_matches(']');
        if let Some((middle, radius)) = inside.split_once("+/-").or_else(|| inside.split_once('±'))
        {
            let middle = decimal(if middle.trim().is_empty() { "0" } else { middle })?;
            return Ok(Self::Ball { middle, radius: decimal(radius)?.value().abs() });
        }
        if let Some((above, below)) = text.split_once('/') {
            let [above, below] =
                [above, below.trim_start_matches('/')].map(|part| whole(part.trim()));
            let (above, below) = above.zip(below).ok_or_else(|| unreadable(text))?;
            if below == 0 {
                return Err(Error::Input(format!("{} divides by zero", quoted(text))));
            }
            return Ok(Self::Fraction((above, below).into()));
        }
        let word = signed(text).1;
        if ["nan", "inf", "infinity"].iter().any(|name| word.eq_ignore_ascii_case(name)) {
            return Ok(Self::NotFinite);
        }
        decimal(text).map(Self::Decimal)
    }

    /// As [`Self::parse`], for a value that is below 2 unless a spreadsheet made it a date.
    pub fn parse_value(text: &str) -> Result<Self> {
        if text.parse::<u32>().is_ok_and(|days| (30_000..60_000).contains(&days)) {
            let cause = "looks like the day number of a date that a spreadsheet made of a fraction";
            return Err(Error::Input(format!("{} {cause}", quoted(text))));
        }
        Self::parse(text)
    }
}

/// An integer of an exact form, which must have all its digits.
pub fn integer(text: &str) -> Result<Integer> {
    let text = unguarded(text)?;
    if text.len() == 32_767 {
        return Err(Error::Input("a spreadsheet cut the integer at 32,767 characters".into()));
    }
    whole(text.strip_suffix(".0").unwrap_or(text)).ok_or_else(|| match Written::parse(text) {
        Some(_) => {
            Error::Input(format!("{} is a long integer that a spreadsheet rounded", quoted(text)))
        }
        None => unreadable(text),
    })
}

/// An index such as `3`, `3.0`, `3,0` or `1e+06`.
pub fn index(text: &str) -> Result<u64> {
    let text = unguarded(text)?;
    if let Some(small) = text.parse::<u32>().ok().filter(|_| is_digits(text)) {
        return Ok(small.into());
    }
    let groups: Vec<&str> = text.split(['.', ',', ' ', '\u{a0}', '\u{202f}', '\'']).collect();
    let grouped = groups[0].len() <= 3 && groups[1..].iter().all(|g| g.len() == 3 && is_digits(g));
    let bad = |cause: &str| Err(Error::Input(format!("{} {cause}", quoted(text))));
    if grouped && groups.len() == 2 && text.contains(['.', ',']) {
        return bad("is ambiguous: it may have a thousands separator or decimals");
    }
    if grouped && groups.len() > 1 {
        return parse_whole(&groups.concat());
    }
    match Written::parse(text).transpose()? {
        Some(written)
            if written.place >= 6
                && written.length == 6
                && !written.significand.is_divisible_u(10) =>
        {
            bad("is a long index that a spreadsheet rounded")
        }
        None if looks_like_a_date(text) => Err(unreadable(text)),
        _ => parse_whole(&text.replace(',', ".").replace(['D', 'd'], "e").replace("e-00", "e0")),
    }
}

/// Without the marks that make a spreadsheet keep a number as text.
fn unguarded(text: &str) -> Result<&str> {
    if text.len() > MAX_LENGTH {
        return Err(Error::Limit(format!(
            "the field is past the limit of {MAX_LENGTH} characters"
        )));
    }
    Ok(text.trim().trim_start_matches(['=', '\'']).trim_matches(['"', '\'']))
}

fn signed(text: &str) -> (bool, &str) {
    match text.strip_prefix(['-', '−', '–']) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn whole(text: &str) -> Option<Integer> {
    let (negative, digits) = signed(text);
    let size: Integer = is_digits(digits).then(|| digits.parse().ok())??;
    Some(if negative { -size } else { size })
}

fn looks_like_a_date(text: &str) -> bool {
    const MONTHS: &str = "jan feb mar apr may jun jul aug sep oct nov dec mrz mai okt dez 月";
    let day = text.split([' ', 'T']).next().unwrap_or(text);
    let parts: Vec<&str> = day.split(['/', '-', '.']).take(4).collect();
    let named = || MONTHS.split(' ').any(|month| text.to_lowercase().contains(month));
    text.len() < 30
        && text.contains(|c: char| c.is_ascii_digit())
        && ((parts.len() == 3 && parts.iter().all(|part| is_digits(part))) || named())
}

fn unreadable(text: &str) -> Error {
    let cause = if looks_like_a_date(text) {
        "is a date; a spreadsheet makes one of a fraction such as 1/4 unless the column is text"
    } else if text.starts_with('#') {
        "is a spreadsheet's error code"
    } else {
        "is not a number"
    };
    Error::Input(format!("{} {cause}", quoted(text)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_a_decimal() {
        let expected = Written { significand: 775.into(), place: -4, length: 3, marked: None };
        for text in [
            "0.0775",
            ".0775",
            "0,0775",
            "+7.75E-02",
            "7.75 E-2",
            "7.75D-2",
            "7.75*^-2",
            "7.75`*^-2",
            "7.75`20.*^-2",
            "0.0775``30",
            "7.75×10^−2",
            "=\"0.0775\"",
            "'0.0775",
            "0.0775…",
        ] {
            assert_eq!(Number::parse(text).unwrap(), Number::Decimal(expected.clone()), "{text}");
        }
        let Ok(Number::Decimal(marked)) = Number::parse("0.077512345`3.") else { panic!() };
        assert_eq!(marked.digits(), 3);
    }

    #[test]
    fn indices() {
        for text in
            ["3000", "3000.0", "3000,00", "3E+03", "3.000000000000000000e+03", "3 000", "3.0D+03"]
        {
            assert_eq!(index(text).unwrap(), 3000, "{text}");
        }
        for (text, cause) in [
            ("1.000", "ambiguous"),
            ("1.5", "whole"),
            ("1.23457E+11", "rounded"),
            ("1-Jan", "date"),
        ] {
            assert!(index(text).unwrap_err().to_string().contains(cause), "{text}");
        }
    }
}
