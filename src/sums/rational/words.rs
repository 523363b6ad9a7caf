//! The words of a summand: which are products of letters, and which name what is not rational.

use crate::error::{Error, Result, quoted};
use crate::syntax::letters::{Letter, letter_at};
use crate::syntax::number::Numeral;
use crate::syntax::source::Source;
use crate::syntax::tokens::lowered;

pub const RATIONAL: &str = "a summand must be a rational function of its index, apart from (-1)^n";

/// No product of letters holds one of these, in upper or lower case.
const RESERVED: [&str; 15] = [
    "pi", "sin", "cos", "tan", "cot", "sec", "csc", "log", "ln", "exp", "sqrt", "abs", "mod",
    "inf", "euler",
];

/// Before a bracket these letters are functions.
const FUNCTIONS: [&str; 3] = ["gamma", "zeta", "psi"];

/// The letters of F. No function is spelled with these alone, so any word of them is a product.
const PLAIN: [Letter; 4] = ["n", "r", "mu", "nu"];

/// A letter of a summand.
#[derive(Clone, Debug)]
pub struct UsedLetter {
    pub name: Letter,
    pub spellings: Vec<String>,
    /// The word in which it first occurs, if that has other letters too.
    pub word: Option<String>,
}

/// The letters of the source's body in the order of their first use, after the `index` if it is known.
pub fn letters(source: &Source, index: Option<Letter>) -> Result<Vec<UsedLetter>> {
    let text = &source.characters[..source.body.end];
    let unseen = |name, word| UsedLetter { name, spellings: Vec::new(), word };
    let mut used: Vec<UsedLetter> = index.map(|name| unseen(name, None)).into_iter().collect();
    let (mut at, mut powers_of_ten, mut xi) = (source.body.start, Vec::new(), None);
    while let Some(&c) = text.get(at) {
        let word = match lowered(c) {
            Some(plain) => spell(&[plain]),
            None => word_at(source, at)?,
        };
        let whole: String = word.iter().map(|(_, spelling)| &**spelling).collect();
        for (name, spelling) in &word {
            let place = used.iter().position(|x| x.name == *name).unwrap_or_else(|| {
                used.push(unseen(name, (word.len() > 1).then(|| whole.clone())));
                used.len() - 1
            });
            if !used[place].spellings.contains(spelling) {
                used[place].spellings.push(spelling.clone());
            }
            xi = xi.or((spelling == "xi").then_some(at));
        }
        at += match c {
            _ if !word.is_empty() => whole.chars().count(),
            '\\' => 1 + run(&text[at + 1..], char::is_ascii_alphabetic).max(1),
            '!' => return Err(source.invalid(at, format_args!("'!' is a factorial; {RATIONAL}"))),
            '0'..='9' => {
                let width = Numeral::scan(text[at..].iter().copied()).map_or(1, |x| x.width);
                powers_of_ten.extend((at..at + width).filter(|&i| text[i].is_alphabetic()));
                width
            }
            _ => 1,
        };
    }
    let has = |name: &str| used.iter().any(|letter| letter.name == name);
    // Where there is no other letter, the e of 2e+1 may be meant as the index.
    let is_unclear = |&at: &usize| {
        has(&text[at].to_string()) || (used.is_empty() && !text[at + 1].is_ascii_digit())
    };
    if let Some(at) = powers_of_ten.into_iter().find(is_unclear) {
        let cause = "this could be a letter or a power of ten; write, say, 2*e+1 or 2*10^1";
        return Err(source.invalid(at, cause));
    }
    match xi.filter(|_| has("x") || has("i")) {
        Some(at) => Err(source.invalid(at, "'xi' could be one letter or two; write ξ or x*i")),
        None => Ok(used),
    }
}

/// Whether the word is a product of the letters of F.
pub fn is_plain(word: &str) -> bool {
    let letters = spell(&word.chars().collect::<Vec<_>>());
    let length: usize = letters.iter().map(|(_, spelling)| spelling.len()).sum();
    length == word.len() && letters.iter().all(|(name, _)| PLAIN.contains(name))
}

fn run(text: &[char], belongs: impl Fn(&char) -> bool) -> usize {
    text.iter().take_while(|c| belongs(c)).count()
}

/// The letters that `text` starts with, each as it is spelled there.
fn spell(mut text: &[char]) -> Vec<(Letter, String)> {
    let mut letters = Vec::new();
    while let Some((name, length)) = letter_at(text) {
        letters.push((name, text[..length].iter().collect()));
        text = &text[length..];
    }
    letters
}

/// The letters of the word at `at`, if one starts there.
fn word_at(source: &Source, at: usize) -> Result<Vec<(Letter, String)>> {
    let text = &source.characters[at..source.body.end];
    if !text[0].is_alphabetic() && text[0] != '\\' {
        return Ok(Vec::new());
    }
    let Some((first, length)) = letter_at(text) else { return Ok(Vec::new()) };
    let (word, after) = text.split_at(length.max(run(text, char::is_ascii_alphabetic)));
    let (letters, typed) = (spell(word), word.iter().collect::<String>());
    if after.first().is_some_and(|c| matches!(c, '_' | '₀'..='ₜ' | 'ᵢ' | 'ᵣ' | 'ⱼ')) {
        return Err(with_subscript(source, at, word.len()));
    }
    if letters.iter().all(|(name, _)| PLAIN.contains(name)) {
        return Ok(letters);
    }
    let name = if letters.len() == 1 { first } else { &typed }.to_ascii_lowercase();
    // In LaTeX an exponent ends after one letter, as in (-1)^kk.
    let is_raised = source.characters[..at].ends_with(&['^']);
    let factors = &letters[usize::from(is_raised)..];
    let repeats = (1..factors.len()).any(|i| factors[..i].contains(&factors[i]));
    let is_called = (factors.len() > 2 || FUNCTIONS.contains(&&*name)) && opens_a_bracket(after);
    let mut start = 0;
    let is_reserved = letters.iter().any(|(_, spelling)| {
        let rest = &word[start..];
        start += spelling.chars().count();
        let lower = || rest.iter().map(char::to_ascii_lowercase);
        RESERVED.iter().any(|reserved| lower().take(reserved.len()).eq(reserved.chars()))
    });
    if is_called || repeats || is_reserved {
        let cause =
            format!("{} is not a letter or a product of letters; {RATIONAL}", quoted(&typed));
        let called = format!("{} is a function here; {RATIONAL}", quoted(&typed));
        return Err(source.invalid(at, if is_called { called } else { cause }));
    }
    Ok(letters)
}

fn opens_a_bracket(text: &[char]) -> bool {
    let next: String = text.iter().filter(|c| !c.is_whitespace()).take(8).collect();
    let next = next.trim_start_matches("\\!").trim_start_matches('{').trim_start_matches("\\left");
    next.starts_with(['(', '['])
}

/// The refusal of a name such as `H_n`, whose subscript follows a word of that `length`.
fn with_subscript(source: &Source, at: usize, length: usize) -> Error {
    let text = &source.characters[at..source.body.end];
    let end = match text.get(length + 1) {
        Some('{') => text.len().min(run(text, |c| *c != '}') + 1),
        _ => length + run(&text[length..], |c| c.is_alphanumeric() || *c == '_'),
    };
    let name = quoted(&text[..end].iter().collect::<String>());
    source.invalid(at, format_args!("{name} has a subscript, but a name is one letter; {RATIONAL}"))
}
