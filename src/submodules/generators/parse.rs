//! Reading a polynomial, in whichever pair of variables it is written.

use crate::algebra::sparse::Sparse;
use crate::error::{Error, Result};
use crate::syntax::expand::expand;
use crate::syntax::number::MAX_NUMERAL_DIGITS;
use crate::syntax::polynomials::Polynomials;
use crate::syntax::source::{MAX_FORMULA_CHARACTERS, Source};
use crate::syntax::tokens::Language;
use crate::syntax::tree::{self, Tree};

/// While expanding: room for a product of three of the longest numerals.
const MAX_COEFFICIENT_DIGITS: usize = 3 * MAX_NUMERAL_DIGITS;

type Pair = [&'static [&'static str]; 2];

const Z_W: Pair = [&["z", "Z", "𝑧"], &["w", "W", "𝑤"]];
const X_Y: Pair = [&["x", "X", "𝑥"], &["y", "Y", "𝑦"]];
const Z_INDEXED: Pair =
    [&["z1", "z_1", "z_{1}", "z₁", "z[1]"], &["z2", "z_2", "z_{2}", "z₂", "z[2]"]];
const X_INDEXED: Pair =
    [&["x1", "x_1", "x_{1}", "x₁", "x[1]"], &["x2", "x_2", "x_{2}", "x₂", "x[2]"]];

const IMAGINARY_UNIT: &[&str] = &["i", "I", "𝑖", "ⅈ", "j", "im", "ii", "%i", "\\imath"];

fn language<'a>(names: &'a [&'a [&'a str]]) -> Language<'a> {
    let hint = "the variables are z and w (or x and y, or z1 and z2), and coefficients are rational, or complex with i";
    Language { names, hint, number_digits: MAX_NUMERAL_DIGITS }
}

/// The tree, whose names are z, w and i, and its expansion.
pub fn parse(text: &str) -> Result<(Tree, Sparse)> {
    let all = [Z_W, X_Y, Z_INDEXED, X_INDEXED].concat();
    let source = Source::new(text, MAX_FORMULA_CHARACTERS, |word| language(&all).spells(word))?;
    let body = source.body_text();
    refuse_ideals(&body)?;
    let [first, second] = variables(&body);
    let tree = tree::parse(&source, &language(&[first, second, IMAGINARY_UNIT]))?;
    expand(&tree, &source, &mut Polynomials { digits: MAX_COEFFICIENT_DIGITS })
        .map(|terms| (tree, terms))
}

fn variables(body: &str) -> Pair {
    let has = |spellings: &[&str]| spellings.iter().any(|spelling| body.contains(spelling));
    // z2 without z1 is more likely a square that lost its superscript.
    let indexed = |[first, second]: &Pair| {
        has(&first[1..]) || has(&second[1..]) || (has(first) && has(second))
    };
    let plain = if has(&Z_W.concat()) || !has(&X_Y.concat()) { Z_W } else { X_Y };
    [Z_INDEXED, X_INDEXED].into_iter().find(indexed).unwrap_or(plain)
}

fn refuse_ideals(body: &str) -> Result<()> {
    let body = body.replace("\\,", " ");
    let parts: Vec<&str> = body.split(',').collect();
    let has_variable =
        |part: &&str| part.contains(|c: char| "zwxy".contains(c.to_ascii_lowercase()));
    let digit = |c: char| c.is_ascii_digit();
    let decimal = |pair: &[&str]| pair[0].ends_with(digit) && pair[1].starts_with(digit);
    let listed = body.trim_start().starts_with(['[', '<', '⟨']) || !parts.windows(2).any(decimal);
    if parts.len() < 2 || !parts.iter().all(has_variable) || !listed || body.contains("Poly(") {
        return Ok(());
    }
    let count = if parts.len() == 2 { "two".into() } else { parts.len().to_string() };
    Err(Error::Input(format!(
        "this is an ideal with {count} generators; only a submodule [p] of one polynomial is computed"
    )))
}
