//! Where each generator stands in a typed list, such as `(z, w)` or `ideal(z^2, z*w)`.

use std::ops::Range;

use crate::error::Result;
use crate::syntax::source::Source;

/// What may stand before a list and after it.
const WRAPPERS: [(&str, &str); 13] = [
    ("(", ")"),
    ("[", "]"),
    ("{", "}"),
    ("<", ">"),
    ("⟨", "⟩"),
    ("\\{", "\\}"),
    ("\\langle", "\\rangle"),
    ("\\left(", "\\right)"),
    ("\\left[", "\\right]"),
    ("\\left\\langle", "\\right\\rangle"),
    ("$", ""),
    ("ideal", ""),
    ("Ideal", ""),
];

/// Sage prints the ring after an ideal.
const RING: &str = " of Multivariate Polynomial Ring";

/// The places of the commas outside all brackets, or `None` if a bracket closes too early.
fn commas(text: &[char], body: Range<usize>) -> Option<Vec<usize>> {
    let (mut depth, mut found) = (0u32, Vec::new());
    for at in body {
        match text[at] {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.checked_sub(1)?,
            // LaTeX's thin space has a comma.
            ',' if depth == 0 && (at == 0 || text[at - 1] != '\\') => found.push(at),
            _ => {}
        }
    }
    Some(found)
}

fn trimmed(text: &[char], Range { start, end }: Range<usize>) -> Range<usize> {
    let start = (start..end).find(|&at| !text[at].is_whitespace()).unwrap_or(end);
    start..(start..end).rfind(|&at| !text[at].is_whitespace()).map_or(start, |at| at + 1)
}

/// What is inside the outermost wrapper, if there is one.
fn unwrapped(text: &[char], body: &Range<usize>) -> Option<Range<usize>> {
    WRAPPERS.iter().find_map(|pair| {
        let [open, close] = [pair.0, pair.1].map(|mark| mark.chars().collect::<Vec<_>>());
        let inner = text[body.clone()].strip_prefix(&open[..])?.strip_suffix(&close[..])?;
        let inner = trimmed(text, body.start + open.len()..body.start + open.len() + inner.len());
        commas(text, inner.clone()).map(|_| inner)
    })
}

/// The place of each generator. There is at least one.
pub fn split(source: &Source) -> Result<Vec<Range<usize>>> {
    let (text, whole) = (&source.characters[..], source.body_text());
    let length = whole.split(RING).next().unwrap_or_default().chars().count();
    let mut body = trimmed(text, source.body.start..source.body.start + length);
    // A wrapper of a wrapper, as in `ideal([z, w])`, is as deep as lists come.
    for _ in 0..4 {
        body = unwrapped(text, &body).unwrap_or(body);
    }
    let commas = commas(text, body.clone()).unwrap_or_default();
    let starts = [body.start].into_iter().chain(commas.iter().map(|at| at + 1));
    let ends = commas.iter().copied().chain([body.end]);
    let parts: Vec<Range<usize>> =
        starts.zip(ends).map(|(from, to)| trimmed(text, from..to)).collect();
    let is_spaced = commas.iter().any(|&at| text.get(at + 1).is_some_and(|c| c.is_whitespace()));
    for (&at, pair) in commas.iter().zip(parts.windows(2)) {
        if pair.iter().any(Range::is_empty) {
            return Err(source.invalid(at, "a generator is missing beside this comma"));
        }
        let [before, after] = [pair[0].start..at, at + 1..pair[1].end].map(|part| &text[part]);
        if may_be_decimal(before, after, is_spaced) {
            let cause = "this comma may be a decimal one; write a point, or a space after a comma \
                         that separates generators";
            return Err(source.invalid(at, cause));
        }
    }
    Ok(parts)
}

/// Whether the comma between these texts stands between digits, with a further sign that it is no
/// separator: other commas are `spaced`, or a zero comes before it, or one side has no variable.
fn may_be_decimal(before: &[char], after: &[char], is_spaced: bool) -> bool {
    let digits = before.iter().rev().take_while(|c| c.is_ascii_digit()).count();
    let (rest, number) = before.split_at(before.len() - digits);
    let is_exponent_or_name = rest.ends_with(&['*', '*'])
        || rest.last().is_some_and(|c| *c == '^' || *c == '_' || c.is_alphabetic());
    let is_constant = |side: &[char]| !side.iter().any(|c| c.is_alphabetic() && !"iI".contains(*c));
    digits > 0
        && after[0].is_ascii_digit()
        && (is_constant(after)
            || !is_exponent_or_name && (is_spaced || number == ['0'] || is_constant(before)))
}
