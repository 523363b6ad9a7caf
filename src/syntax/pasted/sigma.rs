//! A sum with its range below and above a Σ, in LaTeX or plain text.

use super::{PastedText, StatedRange, first_word, trimmed};
use crate::error::Result;
use crate::syntax::ends::{End, is_infinity};
use crate::syntax::letters::parse_letter;

pub const SIGNS: [&str; 4] = ["\\sum", "\\Sigma", "Σ", "∑"];

const INTEGERS: [&str; 7] = ["Z", "ℤ", "\\Z", "\\ZZ", "\\mathbbZ", "\\mathbfZ", "\\BbbZ"];

#[derive(Clone, Copy)]
enum Relation {
    Equal,
    In,
    /// With the least difference between the two sides: 1 for <, and 0 for ≤.
    Less(i64),
    Greater(i64),
}

const RELATIONS: [(Relation, &[&str]); 6] = [
    (Relation::Less(0), &["<=", "≤", "⩽", "\\le", "\\leq", "\\leqslant"]),
    (Relation::Greater(0), &[">=", "≥", "⩾", "\\ge", "\\geq", "\\geqslant"]),
    (Relation::Less(1), &["<", "\\lt"]),
    (Relation::Greater(1), &[">", "\\gt"]),
    (Relation::Equal, &["="]),
    (Relation::In, &["∈", "\\in", "in"]),
];

/// The summand and the range, from what follows the `sign`.
pub fn read<'a>(
    page: PastedText<'a>,
    sign: &'a str,
    mut rest: &'a str,
) -> Result<(&'a str, StatedRange)> {
    let (mut below, mut above) = (None, None);
    loop {
        rest = trimmed(rest, &["\\limits", "\\nolimits"], &[]);
        let place = match rest.chars().next() {
            Some('_') => &mut below,
            Some('^') => &mut above,
            Some('₀'..='ₜ' | 'ᵢ' | 'ᵣ' | 'ⱼ') => {
                return Err(page.invalid(rest, "write the range after _ and ^, as in Σ_{k=1}^∞"));
            }
            _ => break,
        };
        let (script, after) = script(page, rest[1..].trim_start(), sign.starts_with('\\'))?;
        if place.replace(script).is_some() {
            return Err(page.invalid(rest, "put braces around each end of the range"));
        }
        rest = after;
    }
    let mut range = below.map_or(Ok(StatedRange::default()), |below| condition(page, below))?;
    if let Some(above) = above {
        if range.last.flatten().is_some() {
            return Err(page.invalid(above, "the range already has an end, below the sign"));
        }
        range.last = page.last(above)?;
    }
    if let Some(number) = equation_number(rest) {
        let cause =
            "this could be a factor or the equation's number; write * before it, or leave it out";
        return Err(page.invalid(number, cause));
    }
    match rest.find('=') {
        Some(at) => Err(page.invalid(&rest[at..], "give the sum alone, without what it equals")),
        None => Ok((rest, range)),
    }
}

/// A number in brackets that stands apart at the end, as in `1/n² \qquad (2.1)`.
fn equation_number(text: &str) -> Option<&str> {
    let (before, number) = text.strip_suffix(')')?.rsplit_once('(')?;
    let summand = trimmed(before, &[], &[]);
    let is_apart = summand.len() < before.len() && !summand.is_empty();
    let is_operand = summand.ends_with(['+', '-', '*', '/', '^']);
    let is_number = number.chars().all(|c| c.is_ascii_digit() || c == '.');
    (is_apart && !is_operand && is_number).then_some(number)
}

/// The subscript or superscript that `text` starts with, and what follows it.
fn script<'a>(page: PastedText<'a>, text: &'a str, is_latex: bool) -> Result<(&'a str, &'a str)> {
    if text.starts_with(['{', '(']) {
        return page.bracketed(text);
    }
    let size = text.trim_start_matches(['+', '-', '−']);
    let digits = size.bytes().take_while(u8::is_ascii_digit).count();
    let word = if digits > 0 { &size[..digits] } else { first_word(size) };
    let (script, after) = text.split_at(text.len() - size.len() + word.len());
    // LaTeX raises one character, and plain text all up to a space.
    let is_clear = match is_latex {
        true => word.chars().count() == 1 || word.starts_with('\\'),
        false => after.starts_with(char::is_whitespace),
    };
    match is_clear || is_infinity(word) {
        true => Ok((script, after)),
        false => Err(page.invalid(text, "put braces around each end of the range")),
    }
}

/// The range that stands below the sign.
fn condition<'a>(page: PastedText<'a>, text: &'a str) -> Result<StatedRange> {
    use Relation::{Equal, Greater, In, Less};
    let marks =
        [",", ";", "\\substack", "\\atop", "\\ne", "≠", "!=", "\\text", "\\setminus", "\\equiv"];
    let plain = text.replace("\\,", "").replace("\\;", "");
    if marks.iter().any(|mark| plain.contains(mark)) {
        let cause = "a range has one index, in steps of 1, and no further condition";
        return Err(page.invalid(text, cause));
    }
    let moved = |end: Option<End>, by: i64| end.map(|end| end.map(|n| n + by));
    let (sides, relations) = split(text);
    let (index, first, last) = match (&sides[..], &relations[..]) {
        (&[only], []) => match parse_letter(only) {
            Ok(index) => (Some(index), None, None),
            Err(_) => (None, page.first(only)?, None),
        },
        (&[index, ends], [Equal]) => match ends.split_once("..") {
            Some((first, last)) => return page.range(index, first, last),
            None => (page.index(index)?, page.first(ends)?, None),
        },
        (&[index, first], &[Greater(gap)]) => {
            (page.index(index)?, moved(page.first(first)?, gap), Some(None))
        }
        (&[first, index], &[Less(gap)]) if parse_letter(first).is_err() => {
            (page.index(index)?, moved(page.first(first)?, gap), Some(None))
        }
        (&[first, index, last], &[Less(left), Less(right)]) => {
            (page.index(index)?, moved(page.first(first)?, left), moved(page.last(last)?, -right))
        }
        (&[index, set], [In]) if INTEGERS.contains(&&*set.replace(['{', '}', ' '], "")) => {
            (page.index(index)?, Some(None), Some(None))
        }
        // Some start ℕ and n ≤ 9 at 0, and others at 1.
        _ => {
            let cause = "this range has no clear start; write it as n=1, n≥1, 1≤n≤9 or n∈ℤ";
            return Err(page.invalid(text, cause));
        }
    };
    Ok(StatedRange { index, first, last })
}

/// The sides of a chain such as `1 ≤ n < 9`, and the relations between them.
fn split(text: &str) -> (Vec<&str>, Vec<Relation>) {
    let (mut sides, mut relations, mut start, mut at) = (Vec::new(), Vec::new(), 0, 0);
    while at < text.len() {
        let pair = text.get(at..at + 2).filter(|pair| ["<=", ">="].contains(pair));
        let word = pair.unwrap_or_else(|| first_word(&text[at..]));
        if let Some((relation, _)) = RELATIONS.iter().find(|(_, all)| all.contains(&word)) {
            sides.push(trimmed(&text[start..at], &[], &[]));
            relations.push(*relation);
            start = at + word.len();
        }
        at += word.len();
    }
    sides.push(trimmed(&text[start..], &[], &[]));
    (sides, relations)
}
