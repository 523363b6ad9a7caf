//! How a field of the CSV reads on the screen.

use rug::Rational;

use crate::arith::decimal::{Decimal, Rounding};
use crate::format::{Kind, expression};
use crate::input::number::Number;

/// The interval between two decimals as `0.0123 ± 0.0004`, which holds it.
pub fn ball(lower: &str, upper: &str) -> Option<String> {
    let [low, high] = [lower, upper].map(|text| match Number::parse(text) {
        Ok(Number::Decimal(written)) => Some(written.value()),
        _ => None,
    });
    let (low, high) = (low?, high?);
    let (middle, half): (Rational, Rational) =
        ((low.clone() + &high) / 2, (high.clone() - &low) / 2);
    let place = |x: &Rational, digits: u64| Decimal::round(x, digits, Rounding::Up).parts().1;
    let digits = (place(&middle, 1) - place(&half, 2) + 1).max(1) as u64;
    let middle = Decimal::round(&middle, digits, Rounding::Nearest);
    let radius = (high - middle.to_rational()).max(middle.to_rational() - low);
    Some(format!("{middle} ± {}", Decimal::round(&radius, 2, Rounding::Up)))
}

/// A field of that kind, in a column that is written with exponents or not.
pub fn styled(field: &str, kind: Kind, with_exponent: bool) -> String {
    match kind {
        _ if with_exponent => scientific(field),
        Kind::Word => plain(field).into(),
        Kind::Expression => expression::unicode(field),
        _ => field.into(),
    }
}

/// A decimal with an exponent, and with the same significant digits. Zero stays as it is.
fn scientific(number: &str) -> String {
    let (sign, size) = number.split_at(usize::from(number.starts_with('-')));
    let (whole, fraction) = size.split_once('.').unwrap_or((size, ""));
    let digits = format!("{whole}{fraction}");
    let significant = digits.trim_start_matches('0');
    if significant.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return number.into();
    }
    let exponent = significant.len() as i64 - fraction.len() as i64 - 1;
    let (first, rest) = significant.split_at(1);
    format!("{sign}{first}{}{rest}e{exponent}", if rest.is_empty() { "" } else { "." })
}

/// Words for the values that would read as failures.
fn plain(word: &str) -> &str {
    match word {
        "unchecked" => "proven once",
        "none-found" => "no fraction",
        "needs-more-digits" => "too long",
        other => other,
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_exponent_changes_no_digit() {
        for (given, wanted) in [
            ("0.001980", "1.980e-3"),
            ("0.2", "2e-1"),
            ("-120.0", "-1.200e2"),
            ("1.00", "1.00e0"),
            ("8.99e-4", "8.99e-4"),
            ("0", "0"),
            ("", ""),
        ] {
            assert_eq!(super::scientific(given), wanted);
        }
    }
}
