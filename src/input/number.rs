//! Numbers as other programs print them.

use rug::{Integer, Rational};

use super::exact::{exact_form, looks_exact};
use super::line_kinds::{SHORTENED, is_ellipsis};
use super::wrappers::{self, Wrapped};
pub use super::written::{MAX_LENGTH, Written};
use super::written::{is_digits, signed};
use crate::algebra::exact::form::ExactForm;
use crate::arith::decimal::{Decimal, times_ten_to};
use crate::error::{Error, Result, quoted};
use crate::syntax::number::parse_whole;

pub const RAISED: &str = "may be part of a number printed on two lines, with its exponent or its \
    numerator above; print each on one line, as InputForm and lprint do";

/// A value as a user gave it, in the form that decides how it is judged.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum GivenValue {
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

impl GivenValue {
    pub fn parse(text: &str) -> Result<Self> {
        let text = wrappers::bare(unguarded(text)?);
        let decimal =
            |part: &str| Written::parse(part.trim()).unwrap_or_else(|| Err(unreadable(text)));
        match wrappers::pair(text) {
            Some(Wrapped::Interval(low, high)) => {
                return Self::between(&decimal(low)?, &decimal(high)?).ok_or_else(|| {
                    Error::Input(format!("{} is an interval with its ends reversed", quoted(text)))
                });
            }
            Some(Wrapped::Fraction(above, below)) => return fraction(text, above, below),
            None => {}
        }
        let arithmetic = |c: char| c.is_ascii_digit() || "()/+- ".contains(c);
        if looks_exact(text) || (text.contains('(') && text.chars().all(arithmetic)) {
            let form = exact_form(text)?;
            return Ok(form.as_fraction().cloned().map_or(Self::Exact(form), Self::Fraction));
        }
        let inside = text.trim_start_matches('[').trim_end_matches(']');
        if let Some((middle, radius)) = inside.split_once("+/-").or_else(|| inside.split_once('±'))
        {
            let middle = decimal(if middle.trim().is_empty() { "0" } else { middle })?;
            return Ok(Self::Ball { middle, radius: decimal(radius)?.value().abs() });
        }
        if let Some((above, below)) = text.split_once('/') {
            return fraction(text, above, below.trim_start_matches('/'));
        }
        // Sage: the last digit may be off by one, or by as much as follows the mark.
        if let Some((digits, rest)) = text.split_once('?') {
            let (error, exponent) = rest.split_at(rest.find('e').unwrap_or(rest.len()));
            let units = if error.is_empty() { Some(1.into()) } else { whole(error) };
            let middle = decimal(&[digits, exponent].concat())?;
            let units = units.ok_or_else(|| unreadable(text))?.abs();
            return Ok(Self::Ball { radius: times_ten_to(units.into(), middle.place), middle });
        }
        let word = signed(text).1;
        if ["nan", "inf", "infinity"].iter().any(|name| word.eq_ignore_ascii_case(name)) {
            return Ok(Self::NotFinite);
        }
        decimal(text).map(Self::Decimal)
    }

    /// The ball with these ends, unless they are reversed.
    pub fn between(low: &Written, high: &Written) -> Option<Self> {
        let place = low.place.min(high.place) - 1;
        let radius = Some((high.value() - low.value()) / 2u32).filter(|radius| *radius >= 0)?;
        let significand = times_ten_to(low.value() + &radius, -place).into_numer_denom().0;
        let length = Decimal::new(&significand, place).digits();
        Some(Self::Ball { middle: Written { significand, place, length, marked: None }, radius })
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

fn fraction(text: &str, above: &str, below: &str) -> Result<GivenValue> {
    let (above, below) =
        whole(above.trim()).zip(whole(below.trim())).ok_or_else(|| unreadable(text))?;
    if below == 0 {
        return Err(Error::Input(format!("{} divides by zero", quoted(text))));
    }
    Ok(GivenValue::Fraction((above, below).into()))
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
    let text = wrappers::bare(unguarded(text)?);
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
        Some(written) if written.place.abs() < 1000 && written.significand >= 0 => {
            match written.value() {
                value if !value.is_integer() => bad("is not a whole number"),
                value => value.numer().to_u64().map_or_else(|| parse_whole(text), Ok),
            }
        }
        None if looks_like_a_date(text) || text.starts_with('#') || is_ellipsis(text) => {
            Err(unreadable(text))
        }
        _ => parse_whole(text),
    }
}

/// Whether an index such as `1.2346e+05` stops short of its units. `1e+06` is taken as meant.
pub fn may_be_rounded(index: &str) -> bool {
    let written = || Written::parse(wrappers::bare(unguarded(index).ok()?))?.ok();
    !is_digits(index) && written().is_some_and(|written| written.place > 0 && written.length > 1)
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
    } else if is_ellipsis(text) {
        SHORTENED
    } else if text.ends_with(" 10") {
        RAISED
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
            "7.75b-2",
            ".775p53e-1",
            "0.077 5",
            "np.float64(0.0775)",
            "mpf('0.0775')",
            "big\"0.0775\"",
        ] {
            assert_eq!(
                GivenValue::parse(text).unwrap(),
                GivenValue::Decimal(expected.clone()),
                "{text}"
            );
        }
        let Ok(GivenValue::Decimal(marked)) = GivenValue::parse("0.077512345`3.") else { panic!() };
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
