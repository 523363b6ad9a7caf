//! Exact values such as `-8 + (5*Pi^2)/6`, read as polynomials in π.

use crate::algebra::exact::form::ExactForm;
use crate::error::{Error, Result, quoted};
use crate::limits::MAX_EXACT_DIGITS;
use crate::syntax::expand::expand;
use crate::syntax::number::MAX_NUMERAL_DIGITS;
use crate::syntax::polynomials::Polynomials;
use crate::syntax::source::Source;
use crate::syntax::tokens::Language;
use crate::syntax::tree;

const PI: &[&str] =
    &["pi", "Pi", "PI", "π", "%pi", "\\pi", "\\[Pi]", "mp.pi", "np.pi", "math.pi", "sympy.pi"];

/// Whether the text can only be meant as such an expression.
pub fn looks_exact(text: &str) -> bool {
    ["pi", "Pi", "PI", "π", "frac"].iter().any(|mark| text.contains(mark))
}

/// The number a + bπ² that `text` spells.
pub fn exact_form(text: &str) -> Result<ExactForm> {
    let digits = MAX_EXACT_DIGITS as usize;
    // A long text is fine if it is long numbers; each symbol costs memory and time.
    let room = 1000 + text.bytes().filter(u8::is_ascii_digit).count().min(2 * digits);
    let source = Source::new(text, room, |_| true)?;
    let language = Language {
        names: &[PI],
        hint: "an exact value is a + b·π², with a and b rational",
        number_digits: digits.min(room + MAX_NUMERAL_DIGITS),
    };
    // A sum of two fractions has at most four times the digits that are typed, or that 1e4000 spells.
    let mut ring = Polynomials { digits: 4 * room + 3 * MAX_NUMERAL_DIGITS };
    let mut terms = expand(&tree::parse(&source, &language)?, &source, &mut ring)?.0;
    let [a, b] = [0, 2].map(|power| terms.remove(&[power, 0]).unwrap_or_default().re);
    if terms.is_empty() {
        return Ok(ExactForm::new(a, b));
    }
    Err(Error::Input(format!("{} is not of the form a + b·π²", quoted(text))))
}

/// An exact value from a CSV, without the brackets that keep a spreadsheet from changing it.
pub fn unbracketed(field: &str) -> &str {
    let inside = field.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    // In (a)/(b) the first bracket closes early.
    let closes_last = |inside: &&str| {
        let depth =
            |depth: u32, c: char| (depth + u32::from(c == '(')).checked_sub((c == ')').into());
        inside.chars().try_fold(0, depth).is_some()
    };
    inside.filter(closes_last).unwrap_or(field)
}
