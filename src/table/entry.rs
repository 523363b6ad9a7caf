//! What one column holds in one row.

use std::borrow::Cow;
use std::fmt;

use rug::{Integer, Rational};

use crate::algebra::exact::expression::Expression;
use crate::algebra::exact::print::Notation;
use crate::algebra::sparse::Sparse;
use crate::arith::decimal::Decimal;
use crate::arith::digits;

#[derive(Clone, Debug, Default)]
pub enum Entry<'a> {
    /// It was not computed, or does not apply.
    #[default]
    Empty,
    Count(i64),
    /// From a fixed list, such as a status. It has nothing to escape.
    Word(&'static str),
    Integer(Cow<'a, Integer>),
    Fraction(Rational),
    Decimal(Cow<'a, Decimal>),
    /// A number that is at hand as text, such as one from a user's file. It has nothing to escape.
    Numeral(String),
    Exact(Box<Expression>),
    Polynomial(Sparse),
    /// Free text, which each format escapes.
    Text(String),
}

impl Entry<'_> {
    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Empty)
    }

    pub fn is(&self, word: &str) -> bool {
        matches!(self, Self::Word(own) if *own == word)
    }

    pub fn text(text: &str) -> Self {
        if text.is_empty() { Self::Empty } else { Self::Text(text.into()) }
    }

    pub fn to_static(&self) -> Entry<'static> {
        match self.clone() {
            Self::Empty => Entry::Empty,
            Self::Count(n) => Entry::Count(n),
            Self::Word(word) => Entry::Word(word),
            Self::Integer(n) => Entry::Integer(Cow::Owned(n.into_owned())),
            Self::Fraction(x) => Entry::Fraction(x),
            Self::Decimal(x) => x.into_owned().into(),
            Self::Numeral(text) => Entry::Numeral(text),
            Self::Exact(x) => Entry::Exact(x),
            Self::Polynomial(p) => Entry::Polynomial(p),
            Self::Text(text) => Entry::Text(text),
        }
    }

    /// Appends it in ASCII, with nothing escaped.
    pub fn push_to(&self, out: &mut Vec<u8>) {
        match self {
            Self::Empty => {}
            Self::Count(n) => {
                if *n < 0 {
                    out.push(b'-');
                }
                digits::push_word(n.unsigned_abs(), out);
            }
            Self::Word(word) => out.extend_from_slice(word.as_bytes()),
            Self::Integer(n) => digits::push(n, out),
            Self::Fraction(x) => {
                digits::push(x.numer(), out);
                if !x.is_integer() {
                    out.push(b'/');
                    digits::push(x.denom(), out);
                }
            }
            Self::Decimal(x) => x.push_to(out),
            Self::Numeral(text) | Self::Text(text) => out.extend_from_slice(text.as_bytes()),
            Self::Exact(x) => out.extend_from_slice(x.print(Notation::Ascii).as_bytes()),
            Self::Polynomial(p) => out.extend_from_slice(guarded(p, p.to_string()).as_bytes()),
        }
    }
}

/// The `text` of a polynomial, in brackets if a spreadsheet would take it for a formula.
pub fn guarded(p: &Sparse, text: String) -> String {
    if p.starts_with_minus() { format!("({text})") } else { text }
}

impl fmt::Display for Entry<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        self.push_to(&mut text);
        f.write_str(&String::from_utf8_lossy(&text))
    }
}

impl From<u64> for Entry<'_> {
    fn from(n: u64) -> Self {
        i64::try_from(n).map_or_else(|_| Self::Integer(Cow::Owned(n.into())), Self::Count)
    }
}

impl From<&'static str> for Entry<'_> {
    fn from(word: &'static str) -> Self {
        Self::Word(word)
    }
}

impl<'a> From<&'a Integer> for Entry<'a> {
    fn from(n: &'a Integer) -> Self {
        Self::Integer(Cow::Borrowed(n))
    }
}

impl From<Decimal> for Entry<'_> {
    fn from(x: Decimal) -> Self {
        Self::Decimal(Cow::Owned(x))
    }
}

impl<'a> From<&'a Decimal> for Entry<'a> {
    fn from(x: &'a Decimal) -> Self {
        Self::Decimal(Cow::Borrowed(x))
    }
}

impl<T: Into<Self>> From<Option<T>> for Entry<'_> {
    fn from(known: Option<T>) -> Self {
        known.map_or(Self::Empty, T::into)
    }
}
