//! A typed summand, and the names in it.

use rug::Rational;

use super::general_term::GeneralTerm;
use crate::error::{Argument, Error, Refusal, Result, quoted};
use crate::syntax::number::MAX_NUMERAL_DIGITS;
use crate::syntax::source::{MAX_FORMULA_CHARACTERS, Source};
use crate::syntax::tokens::Language;
use crate::syntax::tree::{self, Tree};

const LANGUAGE: Language<'_> = Language {
    names: &[&["n", "𝑛"], &["r", "𝑟"], &["mu", "μ", "µ", "\\mu"], &["nu", "ν", "\\nu"]],
    hint: "a summand must be rational in n (or r), mu and nu, apart from (-1)^n",
    number_digits: MAX_NUMERAL_DIGITS,
};

/// The parameters, by their places among the names.
const PARAMETERS: [(usize, &str); 2] = [(2, "mu"), (3, "nu")];

#[derive(Clone, Debug)]
pub struct Summand {
    source: Source,
    tree: Tree,
}

impl Summand {
    pub fn new(text: &str) -> Result<Self> {
        let source = Source::new(text, MAX_FORMULA_CHARACTERS, |word| LANGUAGE.spells(word))?;
        let summand = Self { tree: tree::parse(&source, &LANGUAGE)?, source };
        if summand.mentions(0) && summand.mentions(1) {
            return Err(Error::Input("the summand has both n and r, but only one index".into()));
        }
        Ok(summand)
    }

    fn mentions(&self, name: usize) -> bool {
        self.tree.mentions(&|other| other == name)
    }

    pub fn text(&self) -> String {
        self.source.body_text().trim().into()
    }

    pub fn index(&self) -> &'static str {
        if self.mentions(1) { "r" } else { "n" }
    }

    /// Refuses a parameter that has no value, and a value that has no parameter.
    pub fn require(&self, given: [bool; 2]) -> Result<(), Refusal> {
        for ((place, name), given) in PARAMETERS.into_iter().zip(given) {
            if given != self.mentions(place) {
                return Err(match given {
                    true => Error::Input(format!(
                        "{name} has a value, but {} has no {name}",
                        quoted(&self.text())
                    ))
                    .into(),
                    false => Refusal::proposing(
                        format!("the summand has {name}, so it needs a value:"),
                        Argument::Parameter(name.into()),
                        "1/2".into(),
                        ", say",
                    ),
                });
            }
        }
        Ok(())
    }

    /// With a value for each name, and `None` for the index.
    pub fn term<'a>(&'a self, values: &'a [Option<&'a Rational>]) -> GeneralTerm<'a> {
        GeneralTerm { tree: &self.tree, source: &self.source, values, index: self.index() }
    }
}
