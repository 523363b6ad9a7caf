//! Reading generators, in whichever pair of variables they are written.

use super::list;
use super::probe::confirm_multiple;
use crate::error::{Error, Result};
use crate::syntax::expand::expand;
use crate::syntax::number::MAX_NUMERAL_DIGITS;
use crate::syntax::polynomials::Polynomials;
use crate::syntax::quotients::{Ratio, Ratios, over_one};
use crate::syntax::source::{MAX_FORMULA_CHARACTERS, Source};
use crate::syntax::tokens::Language;
use crate::syntax::tree;

/// While expanding: room for a product of three of the longest numerals.
const MAX_COEFFICIENT_DIGITS: usize = 3 * MAX_NUMERAL_DIGITS;

/// Of an ideal: one for each step of the longest staircase of monomials, and as many again.
const MAX_GENERATORS: usize = 200;

/// Of all generators together, which bounds the work of expanding them.
const MAX_TERMS: usize = 20_000;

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

fn source(text: &str) -> Result<Source> {
    let all = [Z_W, X_Y, Z_INDEXED, X_INDEXED].concat();
    Source::new(text, MAX_FORMULA_CHARACTERS, |word| language(&all).spells(word))
}

/// The expansion of the source's body, checked against the text. A division that leaves a remainder
/// is refused, unless it may have a denominator.
fn expanded(source: &Source, [first, second]: Pair, has_denominator: bool) -> Result<Ratio> {
    let tree = tree::parse(source, &language(&[first, second, IMAGINARY_UNIT]))?;
    let mut ring = Polynomials { digits: MAX_COEFFICIENT_DIGITS };
    // Long division comes first, since it allows any exponents.
    let [above, below] = match expand(&tree, source, &mut ring) {
        Err(Error::Input(_)) if has_denominator => expand(&tree, source, &mut Ratios(ring))?,
        found => over_one(found?),
    };
    confirm_multiple(
        "the expanded polynomial",
        |at| Some(at.typed(&tree)? * at.value(&below)),
        |at| at.value(&above),
    )?;
    Ok([above, below])
}

/// One polynomial, or a quotient if it may have a denominator.
pub fn one(text: &str, has_denominator: bool) -> Result<Ratio> {
    let source = source(text)?;
    let count = list::split(&source).map_or(1, |parts| parts.len());
    if count > 1 {
        let count = if count == 2 { "two".into() } else { count.to_string() };
        return Err(Error::Input(format!(
            "this is an ideal with {count} generators, where one polynomial is expected; sigma, core \
             and check take it as --ideal"
        )));
    }
    expanded(&source, variables(&source.body_text()), has_denominator)
}

/// The generators of an ideal, which may be one polynomial.
pub fn several(text: &str) -> Result<Vec<Ratio>> {
    let mut source = source(text)?;
    let parts = list::split(&source)?;
    if parts.len() > MAX_GENERATORS {
        let count = parts.len();
        return Err(Error::Limit(format!(
            "{count} generators are past the limit of {MAX_GENERATORS}"
        )));
    }
    source.body = parts[0].start..parts[parts.len() - 1].end;
    let (pair, mut generators) = (variables(&source.body_text()), Vec::<Ratio>::new());
    for part in parts {
        source.body = part;
        generators.push(expanded(&source, pair, true)?);
        if generators.len() > 1
            && generators.iter().map(|[f, _]| f.0.len()).sum::<usize>() > MAX_TERMS
        {
            return Err(Error::Limit(format!(
                "the generators are past the limit of {MAX_TERMS} terms"
            )));
        }
    }
    Ok(generators)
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
