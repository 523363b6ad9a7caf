//! The Latin and Greek letters that may name an index or a parameter, in each of their spellings.

use crate::error::{Error, Result, quoted};

/// A letter's name in ASCII, such as `k` or `alpha`.
pub type Letter = &'static str;

const LATIN: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

/// Unicode has the italic letters in the order of [`LATIN`] from here on, apart from ℎ.
const ITALIC_A: u32 = '𝐴' as u32;

/// Each name with its characters, of which the first is shown. π and Σ are no letters.
#[rustfmt::skip]
const SPELLED_OUT: [(Letter, &str); 31] = [
    ("alpha", "α𝛼"), ("beta", "β𝛽"), ("gamma", "γ𝛾"), ("delta", "δ𝛿"), ("epsilon", "εϵ𝜀𝜖"),
    ("zeta", "ζ𝜁"), ("eta", "η𝜂"), ("theta", "θϑ𝜃"), ("iota", "ι𝜄"), ("kappa", "κ𝜅"),
    ("lambda", "λ𝜆"), ("mu", "μµ𝜇"), ("nu", "ν𝜈"), ("xi", "ξ𝜉"), ("rho", "ρϱ𝜌"), ("sigma", "σ𝜎"),
    ("tau", "τ𝜏"), ("upsilon", "υ𝜐"), ("phi", "φϕ𝜑𝜙"), ("chi", "χ𝜒"), ("psi", "ψ𝜓"),
    ("omega", "ω𝜔"), ("Gamma", "Γ"), ("Delta", "Δ"), ("Theta", "Θ"), ("Lambda", "Λ"), ("Xi", "Ξ"),
    ("Phi", "Φ"), ("Psi", "Ψ"), ("Omega", "Ω"), ("ell", "ℓ"),
];

/// The letter that `text` starts with, and its length there. `mu` is one letter, and not two.
pub fn letter_at(text: &[char]) -> Option<(Letter, usize)> {
    let first = *text.first()?;
    let after = |opening: &str, word: &str| {
        let length = opening.len() + word.len();
        text.iter().copied().take(length).eq(opening.chars().chain(word.chars())).then_some(length)
    };
    let spelled = |&(name, characters): &(Letter, &str)| {
        let length = match first {
            '\\' => after("\\", name)
                .or_else(|| after("\\var", name))
                .or_else(|| after("\\[", &in_mathematica(name))),
            // Python keeps the word lambda for itself.
            'l' if name == "lambda" => after("", name).or_else(|| after("", "lamda")),
            _ => after("", name).or_else(|| characters.contains(first).then_some(1)),
        };
        Some((name, length?))
    };
    let italic = || if first == 'ℎ' { LATIN.find('h') } else { place_of_italic(first) };
    let latin = || LATIN.find(first).or_else(italic).map(|at| (&LATIN[at..=at], 1));
    SPELLED_OUT.iter().find_map(spelled).or_else(latin)
}

fn place_of_italic(c: char) -> Option<usize> {
    Some(u32::from(c).checked_sub(ITALIC_A)? as usize).filter(|at| *at < LATIN.len())
}

/// What follows `\[`, as in `\[Alpha]` and `\[CapitalDelta]`.
fn in_mathematica(name: Letter) -> String {
    let capital = if name.starts_with(char::is_uppercase) { "Capital" } else { "" };
    format!("{capital}{}{}]", name[..1].to_uppercase(), &name[1..])
}

/// The one letter that all of `text` spells.
pub fn parse_letter(text: &str) -> Result<Letter> {
    let characters: Vec<char> = text.trim().chars().collect();
    match letter_at(&characters) {
        Some((letter, length)) if length == characters.len() => Ok(letter),
        _ => Err(Error::Input(format!(
            "{} is not a name: that is one Latin or Greek letter, such as a or alpha",
            quoted(text)
        ))),
    }
}

/// The letter as one character.
pub fn symbol(letter: &str) -> &str {
    let found = SPELLED_OUT.iter().find(|(name, _)| *name == letter);
    found.map_or(letter, |(_, all)| all.split_inclusive(|_| true).next().unwrap_or(all))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_gives_the_letter() {
        for (letter, spellings) in [
            ("k", "k 𝑘"),
            ("h", "h ℎ"),
            ("Z", "Z 𝑍"),
            ("mu", r"mu μ µ \mu \[Mu]"),
            ("phi", r"phi φ ϕ \phi \varphi"),
            ("lambda", "lambda lamda λ"),
            ("Delta", r"Delta Δ \Delta \[CapitalDelta]"),
        ] {
            for spelling in spellings.split(' ').chain([symbol(letter)]) {
                assert_eq!(parse_letter(spelling).unwrap(), letter);
            }
        }
        for text in ["", "pi", "π", "Σ", "ab", "value", r"\k", "é", "1"] {
            assert!(parse_letter(text).is_err(), "{text}");
        }
    }
}
