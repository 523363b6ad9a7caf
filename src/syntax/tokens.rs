//! The symbols of an expression, in plain text or LaTeX.

use rug::{Integer, Rational};

use super::number::Numeral;
use super::source::Source;
use crate::algebra::exact::print::SUPERSCRIPTS;
use crate::arith::decimal::times_ten_to;
use crate::error::{Error, Result, quoted};

/// Twice the digits of the largest exponent of z or w.
const MAX_SUPERSCRIPTS: usize = 40;

/// LaTeX's commands that only set the size or the font of what follows.
const IGNORED: [&str; 20] = [
    "left",
    "right",
    "big",
    "Big",
    "bigl",
    "bigr",
    "Bigl",
    "Bigr",
    "bigg",
    "Bigg",
    "biggl",
    "biggr",
    "Biggl",
    "Biggr",
    "quad",
    "qquad",
    "mathrm",
    "mathit",
    "displaystyle",
    "textstyle",
];

/// What one kind of expression may hold.
pub struct Language<'a> {
    /// The spellings of each name.
    pub names: &'a [&'a [&'a str]],
    /// What to say of any other word.
    pub hint: &'a str,
    /// The most digits of a number, and the largest power of ten in one.
    pub number_digits: usize,
}

impl Language<'_> {
    /// The longest name that `word` starts with, and its length.
    fn name_at(&self, word: &[char]) -> Option<(usize, usize)> {
        let spellings =
            self.names.iter().enumerate().flat_map(|(i, all)| all.iter().map(move |s| (i, s)));
        let lengths = spellings.map(|(i, spelling)| (i, spelling, spelling.chars().count()));
        let fitting =
            lengths.filter(|&(_, s, length)| word.iter().copied().take(length).eq(s.chars()));
        fitting.map(|(i, _, length)| (i, length)).max_by_key(|&(_, length)| length)
    }

    /// Whether the word is a product of names.
    pub fn spells(&self, word: &str) -> bool {
        let mut rest = &word.chars().collect::<Vec<_>>()[..];
        while let Some((_, length)) = self.name_at(rest) {
            rest = &rest[length..];
        }
        rest.is_empty()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    Number(Rational),
    /// An index into the language's names.
    Name(usize),
    /// One of `+-*/^`.
    Operator(char),
    /// LaTeX's `\frac`.
    Fraction,
    /// A bracket, with the one that closes it.
    Open(char),
    Close(char),
    End,
}

/// Each token with its position. The last is [`Token::End`].
pub fn split(source: &Source, language: &Language<'_>) -> Result<Vec<(Token, usize)>> {
    let text = &source.characters[..source.body.end];
    // Mathematica's \[Infinity] is no sign of LaTeX.
    let is_command = |pair: &[char]| pair[0] == '\\' && pair[1] != '[';
    let latex = source.characters.contains(&'$') || source.characters.windows(2).any(is_command);
    let (mut tokens, mut next) = (Vec::new(), source.body.start);
    while let Some(&c) = text.get(next) {
        let at = next;
        if let Some((name, length)) = language.name_at(&text[at..]) {
            tokens.push((Token::Name(name), at));
            next += length;
            continue;
        }
        next += 1;
        let token = match c {
            _ if c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}' | '$' | '~') => continue,
            '0'..='9' | '.' if !matches!(text.get(next), Some('^' | '*' | '/')) || c != '.' => {
                let before = |back: usize| tokens.len().checked_sub(back).map(|i| &tokens[i]);
                let argument = matches!(before(1), Some((Token::Fraction, _)))
                    || matches!(
                        (before(2), before(1)),
                        (Some((Token::Fraction, _)), Some((Token::Number(_), _)))
                    );
                // \frac12 is a half.
                let numeral = Numeral::scan(
                    text[at..if argument { next } else { text.len() }].iter().copied(),
                );
                let numeral = numeral.ok_or_else(|| stray(source, at, language))?;
                let number = value(&numeral, language).ok_or_else(|| {
                    source.too_large(
                        at,
                        "this number is",
                        format_args!("{} digits", language.number_digits),
                    )
                })?;
                next = at + numeral.width;
                if latex && next > at + 1 && text[..at].ends_with(&['^']) {
                    return Err(source.invalid(
                        at,
                        "LaTeX raises only the first digit here; put braces around the exponent",
                    ));
                }
                Token::Number(number)
            }
            // MATLAB's .^, .* and ./
            '.' => continue,
            _ if c == '⁻' || SUPERSCRIPTS.contains(&c) => {
                let digit = |c: &char| SUPERSCRIPTS.iter().position(|s| s == c);
                let first = at + usize::from(c == '⁻');
                let digits: Vec<usize> =
                    text[first..].iter().map_while(digit).take(MAX_SUPERSCRIPTS).collect();
                if digits.is_empty() || digits.len() == MAX_SUPERSCRIPTS {
                    return Err(
                        source.invalid(at, "this exponent is not a number within the limits")
                    );
                }
                next = first + digits.len();
                tokens.push((Token::Operator('^'), at));
                let size = digits.iter().fold(Integer::new(), |n, &d| n * 10 + d);
                Token::Number(if c == '⁻' { -size } else { size }.into())
            }
            _ if lowered(c).is_some() => {
                let name = lowered(c).and_then(|plain| language.name_at(&[plain]));
                let (name, _) = name.ok_or_else(|| stray(source, at, language))?;
                tokens.push((Token::Operator('^'), at));
                Token::Name(name)
            }
            '\\' => match command(source, text, at, &mut next, language)? {
                Some(token) => token,
                None => continue,
            },
            '*' | '/' if text.get(next) == Some(&c) => {
                next += 1;
                Token::Operator(if c == '*' { '^' } else { '/' })
            }
            '*' | '·' | '⋅' | '×' | '∗' => Token::Operator('*'),
            '-' | '−' | '–' | '—' | '‐' | '‑' => Token::Operator('-'),
            '+' | '/' | '^' => Token::Operator(c),
            '(' => Token::Open(')'),
            '[' => Token::Open(']'),
            '{' => Token::Open('}'),
            ')' | ']' | '}' => Token::Close(c),
            _ => return Err(stray(source, at, language)),
        };
        tokens.push((token, at));
    }
    tokens.push((Token::End, text.len()));
    Ok(tokens)
}

/// The letter that a raised one stands for, as in (-1)ⁿ.
pub fn lowered(raised: char) -> Option<char> {
    "ⁱʲᵏˡᵐⁿʳ".chars().zip("ijklmnr".chars()).find(|&(c, _)| c == raised).map(|(_, plain)| plain)
}

/// Reads the LaTeX command at `at`, and moves `next` past it.
fn command(
    source: &Source,
    text: &[char],
    at: usize,
    next: &mut usize,
    language: &Language<'_>,
) -> Result<Option<Token>> {
    let name: String = text[*next..].iter().take_while(|c| c.is_ascii_alphabetic()).collect();
    let symbol = text.get(*next).filter(|_| name.is_empty());
    *next += name.len() + usize::from(symbol.is_some());
    Ok(match (name.as_str(), symbol) {
        ("frac" | "dfrac" | "tfrac", _) => Some(Token::Fraction),
        ("cdot" | "times", _) => Some(Token::Operator('*')),
        (_, Some('{')) => Some(Token::Open('}')),
        (_, Some('}')) => Some(Token::Close('}')),
        (_, Some(',' | ';' | ':' | '!' | ' ' | '(' | ')' | '[' | ']')) => None,
        (name, _) if IGNORED.contains(&name) => None,
        (name, _) => {
            let command = quoted(&format!("\\{name}"));
            return Err(source.invalid(at, format_args!("unexpected {command}; {}", language.hint)));
        }
    })
}

fn stray(source: &Source, at: usize, language: &Language<'_>) -> Error {
    let (text, c) = (&source.characters, source.characters[at]);
    let letters =
        |run: &mut dyn Iterator<Item = &char>| run.take_while(|c| c.is_alphabetic()).count();
    let start = if c.is_alphabetic() { at - letters(&mut text[..at].iter().rev()) } else { at };
    let word: String = text[start..at + letters(&mut text[at..].iter()).max(1)].iter().collect();
    let hint = match c {
        ',' => "a decimal is written 0.5",
        '=' => "give the expression alone",
        _ => language.hint,
    };
    source.invalid(start, format_args!("unexpected {}; {hint}", quoted(&word)))
}

/// `None` if the numeral is past the language's limit.
fn value(numeral: &Numeral, language: &Language<'_>) -> Option<Rational> {
    if numeral.digits.bytes().all(|digit| digit == b'0') {
        return Some(Rational::new());
    }
    let size = numeral.digits.len().max(numeral.exponent.unsigned_abs() as usize);
    let whole: Integer =
        (size <= language.number_digits).then(|| numeral.digits.parse().ok())??;
    Some(times_ten_to(whole.into(), numeral.place()))
}
