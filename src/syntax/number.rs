//! The one grammar of numbers: a numeral, arithmetic on numerals, and the whole numbers among those.

use rug::Rational;

use super::direct::{self, Residue, contradiction};
use super::expand::expand;
use super::polynomials::Polynomials;
use super::source::Source;
use super::tokens::Language;
use super::tree;
use crate::error::{Error, Result, quoted};
use crate::limits::MAX_INDEX;

/// Of a numeral in a formula, and of its power of ten: a generator of degree 1 may have as many.
pub const MAX_NUMERAL_DIGITS: usize = 4000;

/// Room for a fraction of two of the longest numerals.
const MAX_CHARACTERS: usize = 10_000;

/// Room for a product of two fractions, each with 10,000 digits above and below.
const MAX_DIGITS: usize = 40_000;

/// A numeral such as `12`, `0.5`, `1e-3` or Mathematica's `1*^-3`, before any limit is applied.
pub struct Numeral {
    /// Without the point. There is at least one.
    pub digits: String,
    /// How many of them follow the point.
    pub decimals: usize,
    /// The power of ten. One that is too long to hold is still past every limit.
    pub exponent: i64,
    /// The characters that it takes up.
    pub width: usize,
}

impl Numeral {
    /// The longest one that `text` starts with.
    pub fn scan(text: impl Iterator<Item = char> + Clone) -> Option<Self> {
        let at = |place: usize| text.clone().nth(place);
        let run =
            |from| text.clone().skip(from).take_while(char::is_ascii_digit).collect::<String>();
        let mut digits = run(0);
        let (mut width, mut decimals, mut exponent) = (digits.len(), 0, 0);
        if at(width) == Some('.') {
            digits += &run(width + 1);
            (decimals, width) = (digits.len() - width, digits.len() + 1);
        }
        let marker = match (at(width), at(width + 1)) {
            (Some('e' | 'E'), _) => Some(width + 1),
            (Some('*'), Some('^')) => Some(width + 2),
            _ => None,
        };
        if let Some(after) = marker {
            let sign = at(after).filter(|c| "+-−–".contains(*c));
            let start = after + usize::from(sign.is_some());
            if let Some(power) = Some(run(start)).filter(|power| !power.is_empty()) {
                let size = i64::from(power.parse().unwrap_or(u32::MAX));
                exponent = if sign.is_some_and(|c| c != '+') { -size } else { size };
                width = start + power.len();
            }
        }
        (!digits.is_empty()).then_some(Self { digits, decimals, exponent, width })
    }

    /// The power of ten of the last digit.
    pub fn place(&self) -> i64 {
        self.exponent - self.decimals as i64
    }
}

/// The number that a text such as `-1/2`, `0.25` or `10^12+2` spells.
pub fn parse_rational(text: &str) -> Result<Rational> {
    let source = Source::new(text, MAX_CHARACTERS, |_| true)?;
    let hint = "write, say, 3, -1/2 or 0.25";
    let tree =
        tree::parse(&source, &Language { names: &[], hint, number_digits: MAX_NUMERAL_DIGITS })?;
    let number = expand(&tree, &source, &mut Polynomials { digits: MAX_DIGITS })?.parts().sum();
    match direct::value(&tree, &[]) {
        typed @ Some(_) if typed != Residue::fraction(&number) => Err(contradiction("a number")),
        _ => Ok(number),
    }
}

/// A whole number from −10¹⁸ to 10¹⁸.
pub fn parse_integer(text: &str) -> Result<i64> {
    let number = parse_rational(text)?;
    if !number.is_integer() {
        return Err(Error::Input(format!("{} is not a whole number", quoted(text))));
    }
    number.numer().to_i64().filter(|n| n.unsigned_abs() <= MAX_INDEX).ok_or_else(|| too_large(text))
}

/// An index or a count, up to 10¹⁸: `7`, `1_000`, `2.5e3`, `10^6`, or a power with an offset, as in
/// `10^12+2`. Other arithmetic is refused, since `5-1` may be a range, and `4/2` a date.
pub fn parse_whole(text: &str) -> Result<u64> {
    let text = text.trim();
    // Long lists are mostly plain digits.
    if let Some(plain) = text.parse().ok().filter(|n| *n <= MAX_INDEX && is_digits(text)) {
        return Ok(plain);
    }
    let bad = |why: &str| Err(Error::Input(format!("{} {why}", quoted(text))));
    let plain = text.replace('_', "").to_ascii_lowercase().replace("e+", "e");
    let is_unsigned = |part: &str| part.chars().all(|c| c.is_ascii_digit() || ".e^".contains(c));
    let is_plain = plain.split_once(['+', '-']).map_or(is_unsigned(&plain), |(power, offset)| {
        is_unsigned(power)
            && power.trim_end_matches(['e', '^']).contains(['e', '^'])
            && is_digits(offset)
    });
    match is_plain.then(|| parse_rational(&plain)) {
        _ if text.starts_with(['-', '−']) => bad("is negative"),
        Some(Ok(n)) if n.is_integer() && n < 0 => bad("is negative"),
        Some(Ok(n)) if n.is_integer() && n <= MAX_INDEX => Ok(n.numer().to_u64_wrapping()),
        Some(Ok(n)) if n.is_integer() => Err(too_large(text)),
        Some(Err(Error::Limit(_))) => Err(too_large(text)),
        Some(Err(fault @ Error::Fault(_))) => Err(fault),
        _ => bad("is not a whole number; write, say, 7, 1e6 or 10^6"),
    }
}

fn too_large(text: &str) -> Error {
    Error::Limit(format!("{} is past the limit of 10^18", quoted(text)))
}

pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_whole_number_has_one_value_wherever_it_is_typed() {
        for (text, value) in [
            ("5.", 5),
            ("2.50E+1", 25),
            ("2^10-24", 1000),
            ("0e99999", 0),
            ("1^99999999999999999999999", 1),
            ("0^0", 1),
        ] {
            assert_eq!(parse_whole(text).unwrap(), value, "{text}");
            assert_eq!(parse_rational(text).unwrap(), value, "{text}");
        }
    }

    #[test]
    fn a_range_or_a_date_is_no_whole_number() {
        for text in ["5-1", "1e6-1e3", "4/2", "1+2", "1.2.3", "1e", "^2", ""] {
            assert!(matches!(parse_whole(text), Err(Error::Input(_))), "{text}");
        }
    }
}
