//! The text as it was typed or pasted, and messages that point into it.

use std::fmt::Display;
use std::ops::Range;

use crate::error::{Error, Result};

/// Of a polynomial or a summand: room for one that another program has multiplied out.
pub const MAX_FORMULA_CHARACTERS: usize = 100_000;

#[derive(Clone, Debug)]
pub struct Source {
    pub characters: Vec<char>,
    /// The expression itself, without a prompt, an assignment or a closing mark.
    pub body: Range<usize>,
}

impl Source {
    /// `is_variable` tells an equation such as `w = z^2` from an assignment such as `p = z^2`.
    pub fn new(text: &str, limit: usize, is_variable: impl Fn(&str) -> bool) -> Result<Self> {
        if text.chars().nth(limit).is_some() {
            return Err(Error::Limit(format!("the text is past the limit of {limit} characters")));
        }
        let text = text.replace("\r\n", "\n").replace("\\\n", "");
        refuse_two_dimensions(&text)?;
        let rest = without_prefix(&text, is_variable);
        let start = text.chars().count() - rest.chars().count();
        let length =
            rest.trim_end_matches(|c: char| c.is_whitespace() || ";:$".contains(c)).chars().count();
        Ok(Self { characters: text.chars().collect(), body: start..start + length })
    }

    pub fn body_text(&self) -> String {
        self.characters[self.body.clone()].iter().collect()
    }

    pub fn invalid(&self, at: usize, cause: impl Display) -> Error {
        Error::Input(self.pointing(at, cause))
    }

    pub fn too_large(&self, at: usize, what: &str, limit: impl Display) -> Error {
        Error::Limit(self.pointing(at, format_args!("{what} past the limit of {limit}")))
    }

    /// `cause`, over the text with a caret under the character `at`.
    fn pointing(&self, at: usize, cause: impl Display) -> String {
        // With the indent and the two ellipses, the line fits 80 columns.
        const AROUND: usize = 36;
        let (start, end) = (at.saturating_sub(AROUND), self.characters.len().min(at + AROUND));
        let cut = |is_cut: bool| if is_cut { "…" } else { "" };
        let shown: String = self.characters[start..end]
            .iter()
            .map(|&c| if c.is_control() { ' ' } else { c })
            .collect();
        let indent = " ".repeat(at - start + usize::from(start > 0));
        let (before, after) = (cut(start > 0), cut(end < self.characters.len()));
        format!("character {}: {cause}\n    {before}{shown}{after}\n    {indent}^", at + 1)
    }
}

/// Read as one line, raised exponents would pass for coefficients, and a fraction's bar for signs.
fn refuse_two_dimensions(text: &str) -> Result<()> {
    let lines: Vec<&str> =
        text.split(['\n', '\r']).filter(|line| !line.trim().is_empty()).collect();
    let raised = |line: &&&str| {
        let bare = |c: char| c.is_ascii_digit() || c.is_whitespace() || "-─⎛⎞/\\".contains(c);
        line.chars().all(bare) || line.contains("---") || line.contains('─')
    };
    match lines.iter().find(raised) {
        Some(_) if lines.len() > 1 => Err(Error::Input(
            "this seems to be printed in two dimensions, with exponents or fractions on lines of their \
             own; give it on one line, as SymPy's print, Mathematica's InputForm, Maple's lprint or \
             Macaulay2's toString do"
                .into(),
        )),
        _ => Ok(()),
    }
}

/// What follows `p =`, `p(z,w) :=`, `Out[3]=`, `%1 =`, `Out[3]:` or `(%o1)`.
fn without_prefix(mut text: &str, is_variable: impl Fn(&str) -> bool) -> &str {
    if let Some((_, rest)) =
        text.trim_start().strip_prefix("(%o").and_then(|rest| rest.split_once(')'))
    {
        text = rest;
    }
    while let Some((left, right)) = text.split_once(['=', ':']) {
        let left = left.trim_matches(|c: char| c.is_whitespace() || c == '$');
        let (name, arguments) = left.split_at(left.find(['(', '[', '/']).unwrap_or(left.len()));
        let word = |c: char| c.is_alphanumeric() || "_%".contains(c);
        let named = name.trim().starts_with(|c: char| c.is_alphabetic() || c == '%')
            && name.trim().chars().all(word)
            && arguments.chars().all(|c| word(c) || "()[], /".contains(c))
            // An equals sign inside brackets is an argument's, as in sum(k=1, 9, k).
            && arguments.matches(['(', '[']).count() == arguments.matches([')', ']']).count();
        if !named || is_variable(name.trim()) {
            break;
        }
        text = right.strip_prefix('=').unwrap_or(right);
    }
    text
}
