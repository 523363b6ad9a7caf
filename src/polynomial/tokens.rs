//! The symbols of a typed polynomial, and messages that point at one.

use rug::{Integer, Rational};

use super::sparse::SUPERSCRIPTS;
use crate::arith::decimal::times_ten_to;
use crate::error::{Error, Result, quoted};

const MAX_CHARACTERS: usize = 100_000;

/// The most digits of a number, and the largest power of ten in one.
const MAX_NUMBER_DIGITS: usize = 4000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    Number(Rational),
    /// 0 is z, and 1 is w.
    Variable(usize),
    /// One of `+-*/^`.
    Operator(char),
    /// A bracket, with the one that closes it.
    Open(char),
    Close(char),
    End,
}

/// The text as it was typed.
pub struct Source(Vec<char>);

impl Source {
    pub fn new(text: &str) -> Result<Self> {
        if text.chars().nth(MAX_CHARACTERS).is_some() {
            return Err(Error::Limit(format!(
                "a polynomial has at most {MAX_CHARACTERS} characters"
            )));
        }
        Ok(Self(text.chars().collect()))
    }

    /// `cause`, over the text with a caret under the character `at`.
    pub fn pointing(&self, at: usize, cause: &str) -> String {
        const AROUND: usize = 36;
        let (start, end) = (at.saturating_sub(AROUND), self.0.len().min(at + AROUND));
        let cut = |is_cut: bool| if is_cut { "…" } else { "" };
        let shown: String =
            self.0[start..end].iter().map(|&c| if c.is_control() { ' ' } else { c }).collect();
        let indent = " ".repeat(at - start + usize::from(start > 0));
        let (before, after) = (cut(start > 0), cut(end < self.0.len()));
        format!("character {}: {cause}\n    {before}{shown}{after}\n    {indent}^", at + 1)
    }

    /// Each token with its position. The last is [`Token::End`].
    pub fn tokens(&self) -> Result<Vec<(Token, usize)>> {
        let (mut tokens, mut next) = (Vec::new(), 0);
        while let Some(&c) = self.0.get(next) {
            let at = next;
            next += 1;
            let token = match c {
                _ if c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}') => continue,
                '0'..='9' | '.' => Token::Number(self.number(at, &mut next)?),
                _ if SUPERSCRIPTS.contains(&c) => {
                    let digit = |c: &char| SUPERSCRIPTS.iter().position(|s| s == c);
                    let digits: Vec<usize> = self.0[at..].iter().map_while(digit).collect();
                    next = at + digits.len();
                    tokens.push((Token::Operator('^'), at));
                    Token::Number(digits.iter().fold(Integer::new(), |n, &d| n * 10 + d).into())
                }
                'z' | 'Z' | '𝑧' => Token::Variable(0),
                'w' | 'W' | '𝑤' => Token::Variable(1),
                '*' if self.0.get(next) == Some(&'*') => {
                    next += 1;
                    Token::Operator('^')
                }
                '*' | '·' | '⋅' | '×' | '∗' => Token::Operator('*'),
                '-' | '−' | '–' | '—' | '‐' | '‑' => Token::Operator('-'),
                '+' | '/' | '^' => Token::Operator(c),
                '(' => Token::Open(')'),
                '[' => Token::Open(']'),
                '{' => Token::Open('}'),
                ')' | ']' | '}' => Token::Close(c),
                _ => return Err(self.stray(at, c)),
            };
            tokens.push((token, at));
        }
        tokens.push((Token::End, self.0.len()));
        Ok(tokens)
    }

    fn stray(&self, at: usize, c: char) -> Error {
        let hint = match c {
            ',' => "; a decimal is written 0.5",
            '=' => "; give the polynomial alone",
            _ if c.is_alphabetic() => "; the variables are z and w, and coefficients are rational",
            _ => "",
        };
        Error::Input(self.pointing(at, &format!("unexpected {}{hint}", quoted(&c.to_string()))))
    }

    /// Reads `12`, `0.5` or `1e-3` at `at`, and moves `next` past it.
    fn number(&self, at: usize, next: &mut usize) -> Result<Rational> {
        let digits = |from: usize| -> String {
            self.0[from..].iter().take_while(|c| c.is_ascii_digit()).collect()
        };
        let (mut mantissa, mut place) = (digits(at), 0);
        *next = at + mantissa.len();
        if self.0.get(*next) == Some(&'.') {
            let fraction = digits(*next + 1);
            (*next, place) = (*next + 1 + fraction.len(), -(fraction.len() as i64));
            mantissa += &fraction;
        }
        let mut power = 0;
        if matches!(self.0.get(*next), Some('e' | 'E')) {
            let sign = self.0.get(*next + 1).filter(|c| "+-−".contains(**c));
            let start = *next + 1 + usize::from(sign.is_some());
            let exponent = digits(start);
            if !exponent.is_empty() {
                *next = start + exponent.len();
                let size = exponent.parse::<u32>().map_or(u32::MAX.into(), i64::from);
                power = if sign.is_some_and(|c| *c != '+') { -size } else { size };
            }
        }
        if mantissa.len().max(power.unsigned_abs() as usize) > MAX_NUMBER_DIGITS {
            let cause = format!("this number is past the limit of {MAX_NUMBER_DIGITS} digits");
            return Err(Error::Limit(self.pointing(at, &cause)));
        }
        let whole: Integer = mantissa.parse().map_err(|_| self.stray(at, '.'))?;
        Ok(times_ten_to(whole.into(), place + power))
    }
}
