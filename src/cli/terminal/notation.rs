//! How an entry reads on the screen.

use console::{measure_text_width, truncate_str};
use rug::{Integer, Rational};

use crate::algebra::exact::expression::Expression;
use crate::algebra::exact::print::Notation;
use crate::arith::decimal::{Decimal, Rounding};
use crate::table::entry::Entry;
use crate::table::format::Kind;

/// Nobody reads a longer number in an exact value. A file or a pipe has it in full.
const LONGEST_NUMBER: usize = 200;

/// Enough of such a number to tell it from another.
const LEADING_DIGITS: usize = 12;

/// The interval between two decimals as `0.0123 ± 0.0004`, which holds it.
pub fn ball(lower: &Entry<'_>, upper: &Entry<'_>) -> Option<String> {
    let (Entry::Decimal(low), Entry::Decimal(high)) = (lower, upper) else { return None };
    let (low, high) = (low.to_rational(), high.to_rational());
    let (middle, half): (Rational, Rational) =
        ((low.clone() + &high) / 2, (high.clone() - &low) / 2);
    let place = |x: &Rational, digits: u64| Decimal::round(x, digits, Rounding::Up).parts().1;
    let digits = (place(&middle, 1) - place(&half, 2) + 1).max(1) as u64;
    let middle = Decimal::round(&middle, digits, Rounding::Nearest);
    let radius = (high - middle.to_rational()).max(middle.to_rational() - low);
    Some(format!("{middle} ± {}", Decimal::round(&radius, 2, Rounding::Up)))
}

/// An entry, in a column that is written with exponents or not.
pub fn styled(entry: &Entry<'_>, with_exponent: bool) -> String {
    match entry {
        Entry::Decimal(x) if with_exponent => scientific(x),
        // These words would read as failures.
        Entry::Word("none-found") => "no fraction".into(),
        Entry::Word("needs-more-digits") => "too long".into(),
        Entry::Exact(value) => value.print(Notation::Unicode),
        _ => entry.to_string(),
    }
}

/// Whether an entry of a column of reals shows an exponent as it is.
pub fn has_exponent(entry: &Entry<'_>) -> bool {
    entry.to_string().contains('e')
}

/// Cuts a cell to `width`. A number keeps its exponent, and an integer its length.
pub fn shorten(cell: &str, kind: Kind, width: usize) -> String {
    if measure_text_width(cell) <= width {
        return cell.into();
    }
    // Where a midpoint must be cut, its radius no longer matters.
    let cell = cell.split(" ± ").next().unwrap_or(cell);
    let ending = match kind {
        Kind::Integer => return abridged(cell, Some(width)),
        Kind::Real => format!("…{}", cell.find('e').map_or("", |at| &cell[at..])),
        _ => "…".into(),
    };
    truncate_str(cell, width, &ending).into()
}

/// The start of an integer and its length: tersely in a column of that `width`, or else in words.
fn abridged(integer: &str, width: Option<usize>) -> String {
    let length = integer.trim_start_matches('-').len();
    match width {
        Some(width) => truncate_str(integer, width, &format!("…({length})")).into(),
        None if length <= LONGEST_NUMBER => integer.into(),
        None => format!("{}…({length} digits)", &integer[..LEADING_DIGITS]),
    }
}

/// An exact value in lines that break between its terms, with its long numbers abridged.
pub fn folded(value: &Expression, width: usize) -> Vec<String> {
    let text = value.print_with(Notation::Unicode, &|n: &Integer| abridged(&n.to_string(), None));
    let mut lines: Vec<String> = Vec::new();
    for term in text.replace(" + ", "\n+ ").replace(" − ", "\n− ").lines() {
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
fn scientific(number: &Decimal) -> String {
    let (significand, place) = number.parts();
    let (mut text, digits) = (significand.to_string(), number.digits() as usize);
    if digits > 1 {
        text.insert(text.len() + 1 - digits, '.');
    }
    if significand == 0 { text } else { format!("{text}e{}", place + digits as i64 - 1) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_exact_value_breaks_between_terms() {
        let long = format!("-1/{}", "7".repeat(300)).parse().unwrap();
        let value = crate::ExactForm::new(long, (1, 6).into()).into();
        assert_eq!(folded(&value, 36), ["π²/6 − 1/777777777777…(300 digits)"]);
        assert_eq!(folded(&value, 30), ["π²/6", "− 1/777777777777…(300 digits)"]);
    }

    #[test]
    fn an_exponent_changes_no_digit() {
        for (significand, place, wanted) in
            [(1980, -6, "1.980e-3"), (2, -1, "2e-1"), (-1200, -1, "-1.200e2"), (0, 0, "0")]
        {
            assert_eq!(scientific(&Decimal::new(&significand.into(), place)), wanted);
        }
    }
}
