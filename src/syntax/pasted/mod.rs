//! A whole sum as a paper or another system writes it: finding its summand, its index and its ends.

mod call;
mod sigma;

use std::fmt::Display;
use std::ops::Range;

use super::ends::{End, parse_first, parse_last};
use super::letters::{Letter, parse_letter};
use super::source::Source;
use crate::error::{Error, Result};

/// These may stand on either side of a sum, and say nothing about it.
const SPACES: [&str; 12] = [
    "$",
    "\\,",
    "\\;",
    "\\!",
    "\\ ",
    "~",
    "\\quad",
    "\\qquad",
    "\u{feff}",
    "\u{200b}",
    "\\displaystyle",
    "\\textstyle",
];

/// Prompts, modules, and what opens a display.
const OPENINGS: [&str; 17] = [
    ">",
    "?",
    "gp",
    "sympy.",
    "sym.",
    "sp.",
    "{",
    "&",
    "\\[",
    "\\(",
    "\\begin{equation}",
    "\\begin{equation*}",
    "\\begin{align}",
    "\\begin{align*}",
    "\\begin{displaymath}",
    "`",
    "\"",
];

/// Punctuation, and what closes a display. `\` is what remains of `\;` at the end of a text.
const CLOSINGS: [&str; 14] = [
    ".doit()",
    ".",
    ",",
    ";",
    "\\",
    "\\]",
    "\\)",
    "\\end{equation}",
    "\\end{equation*}",
    "\\end{align}",
    "\\end{align*}",
    "\\end{displaymath}",
    "`",
    "\"",
];

const ALONE: &str = "give the sum with nothing around it; a factor can go inside it";

/// What a text says of its range. Any of it may be left unsaid.
#[derive(Clone, Copy, Debug, Default)]
pub struct StatedRange {
    pub index: Option<Letter>,
    pub first: Option<End>,
    pub last: Option<End>,
}

pub struct PastedSum {
    /// Among the source's characters.
    pub summand: Range<usize>,
    pub range: StatedRange,
    /// Whether nothing marks the end of the summand, as after Σ.
    pub is_open_ended: bool,
}

/// The sum that the source's body is, or `None` if that has no sign of a sum.
pub fn read(source: &Source) -> Result<Option<PastedSum>> {
    let text = source.body_text();
    let Some((before, sign, after)) = find_sign(&text) else { return Ok(None) };
    let page = PastedText { source, text: &text };
    // What stands before an equals sign is the sum's name.
    let name = trimmed(before, &OPENINGS, &OPENINGS);
    if !name.is_empty() && !name.ends_with('=') {
        return Err(page.invalid(name, ALONE));
    }
    if let Some((_, second, _)) = find_sign(after) {
        return Err(page.invalid(second, "this is a second sum; only one is read, over one index"));
    }
    let mut after = without_labels(after);
    for _ in before.matches('}').count()..before.matches('{').count() {
        let inside = after.strip_suffix('}').ok_or_else(|| page.invalid(before, ALONE))?;
        after = trimmed(inside, &[], &CLOSINGS);
    }
    let is_open_ended = !call::NAMES.contains(&sign) || after.starts_with('_');
    let read = if is_open_ended { sigma::read } else { call::read };
    let (summand, range) = read(page, sign, after)?;
    let start = page.position(summand);
    Ok(Some(PastedSum { summand: start..start + summand.chars().count(), range, is_open_ended }))
}

/// Whether the word before an equals sign opens a sum, as in `Σ_k=1`, and so is no name for the text.
pub fn opens_a_sum(word: &str) -> bool {
    word.split_once('_').is_some_and(|(sign, _)| ["Σ", "sum", "Sum"].contains(&sign))
}

/// Without the closing marks, and any `\label{…}` or `\tag{…}` among them.
fn without_labels(mut text: &str) -> &str {
    loop {
        text = trimmed(text, &[], &CLOSINGS);
        let last = text.strip_suffix('}').and_then(|rest| rest.rsplit_once(['{', '}']));
        let label =
            |(rest, _)| ["\\label", "\\tag"].iter().find_map(|x| str::strip_suffix(rest, x));
        match last.and_then(label) {
            Some(rest) => text = rest,
            None => return text,
        }
    }
}

/// The first Σ or name of a function that sums, with what stands before and after it.
fn find_sign(text: &str) -> Option<(&str, &str, &str)> {
    let mut at = 0;
    while at < text.len() {
        let word = first_word(&text[at..]);
        if sigma::SIGNS.contains(&word) || call::NAMES.contains(&word) {
            return Some((&text[..at], word, &text[at + word.len()..]));
        }
        at += word.len();
    }
    None
}

/// The word or the LaTeX command that `text` starts with, or else its first character.
fn first_word(text: &str) -> &str {
    let rest = text.strip_prefix('\\').unwrap_or(text);
    match rest.trim_start_matches(|c: char| c.is_ascii_alphabetic()).len() {
        left if left < text.len() => &text[..text.len() - left],
        _ => &text[..text.chars().next().map_or(0, char::len_utf8)],
    }
}

/// Without spaces, and without any of those marks at its start and its end.
fn trimmed<'a>(mut text: &'a str, start: &[&str], end: &[&str]) -> &'a str {
    loop {
        text = text.trim();
        let opened = SPACES.iter().chain(start).find_map(|mark| text.strip_prefix(mark));
        match opened.or_else(|| SPACES.iter().chain(end).find_map(|mark| text.strip_suffix(mark))) {
            Some(rest) => text = rest,
            None => return text,
        }
    }
}

/// The source's body. Its methods take a `part` that is a slice of `text`, and point at it in errors.
#[derive(Clone, Copy)]
struct PastedText<'a> {
    source: &'a Source,
    text: &'a str,
}

impl<'a> PastedText<'a> {
    fn position(self, part: &str) -> usize {
        let offset = part.as_ptr().addr() - self.text.as_ptr().addr();
        self.source.body.start + self.text[..offset].chars().count()
    }

    fn invalid(self, part: &str, cause: impl Display) -> Error {
        self.source.invalid(self.position(part), cause)
    }

    fn parsed<T>(self, part: &str, parse: fn(&str) -> Result<T>) -> Result<Option<T>> {
        let part = trimmed(part, &[], &[]);
        parse(part).map(Some).map_err(|error| match error {
            Error::Input(cause) => self.invalid(part, cause),
            other => other,
        })
    }

    fn index(self, part: &str) -> Result<Option<Letter>> {
        self.parsed(part, parse_letter)
    }

    fn first(self, part: &str) -> Result<Option<End>> {
        self.parsed(part, parse_first)
    }

    fn last(self, part: &str) -> Result<Option<End>> {
        self.parsed(part, parse_last)
    }

    fn range(self, index: &str, first: &str, last: &str) -> Result<StatedRange> {
        Ok(StatedRange {
            index: self.index(index)?,
            first: self.first(first)?,
            last: self.last(last)?,
        })
    }

    /// What is inside the bracket that `part` starts with, and what follows the one that closes it.
    fn bracketed(self, part: &'a str) -> Result<(&'a str, &'a str)> {
        let (at, closing) = outside_brackets(part)
            .next()
            .ok_or_else(|| self.invalid(part, "this bracket is never closed"))?;
        match (&part[..1], closing) {
            ("(", ')') | ("[", ']') | ("{", '}') => Ok((&part[1..at], &part[at + 1..])),
            _ => Err(self.invalid(&part[at..], "this bracket closes one of another kind")),
        }
    }
}

/// The characters after which no bracket is open, with their offsets.
fn outside_brackets(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut depth = 0;
    text.char_indices().filter(move |&(_, c)| {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        depth == 0
    })
}
