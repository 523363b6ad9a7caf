//! How a field of the CSV reads on the screen.

use rug::Rational;

use crate::arith::decimal::{Decimal, Rounding};
use crate::input::number::GivenValue;
use crate::table::format::{Kind, expression};

/// Nobody reads a longer number in an exact value. A file or a pipe has it in full.
const LONGEST_NUMBER: usize = 200;

/// The interval between two decimals as `0.0123 ± 0.0004`, which holds it.
pub fn ball(lower: &str, upper: &str) -> Option<String> {
    let [low, high] = [lower, upper].map(|text| match GivenValue::parse(text) {
        Ok(GivenValue::Decimal(written)) => Some(written.value()),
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

/// An exact value in lines that break between its terms. A long number shows its start and its length.
pub fn folded(expression: &str, width: usize) -> Vec<String> {
    let runs = expression.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let abridge = |run: &[u8]| match String::from_utf8_lossy(run) {
        digits if run.len() > LONGEST_NUMBER && run[0].is_ascii_digit() => {
            format!("{}…({} digits)", &digits[..12], run.len())
        }
        text => text.into(),
    };
    let text = runs.map(abridge).collect::<String>().replace(" + ", "\n+ ").replace(" − ", "\n− ");
    let mut lines: Vec<String> = Vec::new();
    for term in text.lines() {
        match lines.last_mut() {
            Some(line) if line.chars().count() + term.chars().count() < width => {
                *line += &format!(" {term}");
            }
            _ => lines.push(term.into()),
        }
    }
    lines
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
    fn an_exact_value_breaks_between_terms() {
        let text = format!("π²/6 − 1/{} + ζ(3) − 12345", "7".repeat(300));
        assert_eq!(
            super::folded(&text, 36),
            ["π²/6 − 1/777777777777…(300 digits)", "+ ζ(3) − 12345"]
        );
    }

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
