//! Whether a number that was not used could be the j of a value, or a value.
//!
//! This matters in a bare list, where only its position names a value. There a number is harmless
//! if the words around it say what else it is, or if it agrees with j = 0, 1, 2, … Any other
//! number is refused.

use super::number::{self, GivenValue};
use crate::error::{Error, Result, quoted};

/// Words that explain the number after them, as in `digits = 30`.
const SETTINGS: &str = "digits dps prec precision realprecision workingprecision accuracy bits \
    tolerance tol eps error err seed version run table figure page time took elapsed seconds date \
    k l ℓ ell p z w zw float int utf python mpmath sympy numpy julia sage gp pari mathematica maple";
/// Words that explain the number before them, as in `30 digits`.
const UNITS: &str = "digit digits significant decimal decimals place places bit bits dps s ms sec \
    seconds minutes z w zw";
const MONTHS: &str = "jan feb mar apr may jun jul aug sep oct nov dec january february march \
    april june july august september october november december";
/// Words after the length of the list, as in `21 values`.
const LENGTHS: &str = "values terms entries rows numbers";
/// Functions whose last argument is a precision, as in `N[s, 30]`.
const ROUNDINGS: &str = "n nstr nprint evalf vpa round print setprecision numberform realfield";
/// Names that make a label of a number joined to them, as in `S4`.
const SEQUENCES: &str = "s sigma σ j f";

#[derive(Default)]
pub struct Labels {
    /// The label that would go on with the count 0, 1, 2, …
    next: u64,
    /// The largest label, and where it stands. The list must reach it.
    largest: Option<(u64, LabelPlace)>,
    /// A label that ends the count with a jump, as in `0..20`. The list must end there.
    end: Option<(u64, LabelPlace)>,
    /// Whether the count has jumped since its latest 0.
    jumped: bool,
    /// The first name with a number in it, such as `run7`. It takes two to label anything.
    name: Option<String>,
    suspect: Option<LabelPlace>,
}

/// A line, and a quotation from it.
type LabelPlace = (u64, String);

fn among(words: &str, word: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

impl Labels {
    /// A field of a column that was not read. Only whole numbers in it can be labels.
    pub fn read_field(&mut self, line: u64, name: &str, text: &str) {
        let is_value = || number::index(text).is_err() && GivenValue::parse(text).is_ok();
        if self.suspect.is_none() && !among(SETTINGS, &name.to_lowercase()) && !is_value() {
            self.read(line, text);
        }
    }

    pub fn read(&mut self, line: u64, text: &str) {
        let subscript = |c: char| ('₀'..='₉').position(|digit| digit == c);
        let plain = |c| subscript(c).map_or(c, |digit| char::from(b'0' + digit as u8));
        let lower: String = text.to_lowercase().chars().map(plain).collect();
        // For each open bracket, the word before it and the commas in it so far.
        let mut calls: Vec<(&str, u32)> = Vec::new();
        let (mut rest, mut word, mut explained, mut dated) = (lower.as_str(), "", 0, false);
        while let Some(c) = rest.chars().next().filter(|_| self.suspect.is_none()) {
            let token;
            (token, rest) = rest.split_at(token_length(rest, c));
            let (next, after) = (rest.trim_start(), rest.trim_start_matches([' ', '-', '*']));
            let place = || match quoted(text.trim()) {
                all if token == lower.trim() => (line, all),
                all => (line, format!("{} in {all}", quoted(token))),
            };
            if c.is_ascii_digit() {
                let unit = after.split(|c: char| !c.is_alphabetic()).next().unwrap_or(after);
                let call = calls.last().copied().filter(|_| next.starts_with([')', ']']));
                let (callee, commas) = call.unwrap_or_default();
                let in_range =
                    token.contains(':') || next.starts_with("..") || rest.starts_with(':');
                dated |= is_date(token);
                let is_time =
                    is_date(token) || (dated && token.contains(':')) || among(MONTHS, unit);
                if explained > 0 && !in_range {
                    explained -= 1;
                } else if is_time
                    || is_version(token)
                    || among(UNITS, unit)
                    || among(ROUNDINGS, callee)
                {
                    // It is neither a label nor a value.
                } else if let Ok(length @ 1..) = token.parse::<u64>()
                    && (among(LENGTHS, unit) || (callee == "range" && commas < 2))
                {
                    self.end_at(length - 1, place());
                } else {
                    token.split([':', '-']).for_each(|label| self.label(label, place()));
                }
            } else if let Some(digits) = token.find(|c: char| c.is_ascii_digit()) {
                let stem = token[..digits].trim_end_matches('_');
                let lone = !among(SEQUENCES, stem)
                    && self.name.get_or_insert_with(|| token.into()) == token
                    && &token[digits..] != "0";
                if !lone && (stem.len() == 1 || !among(SETTINGS, stem)) {
                    self.label(&token[digits..], place());
                }
                (word, explained) = (token, 0);
            } else if c.is_alphabetic() {
                dated |= among(MONTHS, token);
                explained = match token {
                    "pair" | "exponents" => 2,
                    "l" | "ℓ" if word == "k" && explained == 0 && !next.starts_with('=') => 2,
                    // In `{k, 1, 20}` a letter is the variable of a range.
                    _ if token.len() == 1 && next.starts_with(',') => 0,
                    _ => u32::from(among(SETTINGS, token) || among(MONTHS, token)),
                };
                word = token;
            } else if "([{".contains(c) {
                calls.push((std::mem::take(&mut word), 0));
            } else if ")]}".contains(c) {
                calls.pop();
            } else if let Some((_, commas)) = calls.last_mut().filter(|_| c == ',') {
                *commas += 1;
            }
        }
    }

    fn label(&mut self, text: &str, place: LabelPlace) {
        match number::index(text) {
            Ok(j) if j == 0 || (!self.jumped && (j == self.next || j + 1 == self.next)) => {
                (self.next, self.jumped) = (j + 1, false);
                self.largest = self.largest.take().max(Some((j, place)));
            }
            Ok(j) if self.next > 0 => self.end_at(j, place),
            _ => self.suspect = self.suspect.take().or(Some(place)),
        }
    }

    fn end_at(&mut self, j: u64, place: LabelPlace) {
        let (end, first) = self.end.get_or_insert((j, place));
        if *end != j {
            self.suspect = self.suspect.take().or(Some(first.clone()));
        }
        self.jumped = true;
    }

    /// Refuses a number that contradicts j = 0, 1, 2, … for this many rows, or for any number.
    pub fn refuse(&self, rows: Option<u64>) -> Result<()> {
        let end = self.end.as_ref().filter(|(j, _)| rows.is_some_and(|rows| *j != rows - 1));
        let past = self.largest.as_ref().filter(|(j, _)| rows.is_some_and(|rows| *j >= rows));
        match self.suspect.as_ref().or(end.or(past).map(|(_, place)| place)) {
            None => Ok(()),
            Some((line, text)) => Err(Error::Input(format!(
                "line {line}: {text} may be a label or a value, so the values may not be those of \
                 j = 0, 1, 2, …; give rows of j,value under that header, or remove the number"
            ))),
        }
    }
}

/// The bytes of the word, number or mark that starts with `first`. A date is one number.
fn token_length(text: &str, first: char) -> usize {
    let digit_at = |i: usize| text.as_bytes().get(i).is_some_and(u8::is_ascii_digit);
    let goes_on = |&(i, c): &(usize, char)| match first {
        '0'..='9' => {
            let exponent = c == 'e' && text[i + 1..].starts_with(['-', '+']) && digit_at(i + 2);
            c.is_ascii_digit() || exponent || (".:/-+e".contains(c) && digit_at(i + 1))
        }
        _ => first.is_alphabetic() && (c.is_alphanumeric() || c == '_'),
    };
    text.char_indices().skip(1).find(|at| !goes_on(at)).map_or(text.len(), |(i, _)| i)
}

/// A year, a date with its year, or a time such as `09:31:27`.
fn is_date(token: &str) -> bool {
    let parts: Vec<_> = token.split(['-', '/', '.']).collect();
    let year = |part: &&str| part.parse().is_ok_and(|year: u32| (1990..2100).contains(&year));
    (parts.len() != 2 && parts.iter().any(year)) || token.split(':').map(str::len).eq([2, 2, 2])
}

/// `1.3.0`, or a number such as `13.2`, which is no index and too short and large for a value.
fn is_version(token: &str) -> bool {
    let large = token.parse().is_ok_and(|x: f64| x > 2.0 && x.fract() != 0.0);
    (token.matches('.').count() > 1 && !token.contains([':', '-'])) || (large && token.len() <= 4)
}
