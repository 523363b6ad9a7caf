//! The ends of a range of indices, as each system spells them.

use super::number::parse_integer;
use crate::error::{Error, Result, quoted};

/// An index, or `None` where the range has no end on that side.
pub type End = Option<i64>;

/// In lower case.
const INFINITY: [&str; 7] = ["infinity", "infty", "inf", "oo", "∞", "\\infty", "\\[infinity]"];

/// Whether the word is ∞, perhaps with its module as in `sympy.oo`.
pub fn is_infinity(word: &str) -> bool {
    let is_module = |(module, _): &(&str, &str)| module.chars().all(char::is_alphabetic);
    let name = word.split_once('.').filter(is_module).map_or(word, |(_, name)| name);
    INFINITY.iter().any(|spelling| spelling.eq_ignore_ascii_case(name))
}

/// A whole number, or −∞.
pub fn parse_first(text: &str) -> Result<End> {
    parse_end(text, true)
}

/// A whole number, or +∞.
pub fn parse_last(text: &str) -> Result<End> {
    parse_end(text, false)
}

fn parse_end(text: &str, is_first: bool) -> Result<End> {
    let text = text.trim();
    let negated = text.strip_prefix(['-', '−', '–']);
    let size = negated.or_else(|| text.strip_prefix('+')).unwrap_or(text);
    let (verb, infinity) = if is_first { ("start", "-inf") } else { ("end", "inf") };
    if !is_infinity(size.trim_start()) {
        return parse_integer(text).map(Some).map_err(|error| match error {
            Error::Input(_) => Error::Input(format!(
                "{} is not a whole number or {infinity}, so a sum cannot {verb} there",
                quoted(text)
            )),
            other => other,
        });
    }
    if negated.is_some() != is_first {
        return Err(Error::Input(format!("a sum cannot {verb} at {}", quoted(text))));
    }
    Ok(None)
}
