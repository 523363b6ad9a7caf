//! A typed summand, and the role of each letter in it.

use rug::Rational;

use super::general_term::GeneralTerm;
use super::words::{self, RATIONAL, UsedLetter};
use crate::error::{Argument, Error, Refusal, Result, quoted};
use crate::syntax::letters::{Letter, symbol};
use crate::syntax::number::MAX_NUMERAL_DIGITS;
use crate::syntax::pasted::{self, StatedRange};
use crate::syntax::source::{MAX_FORMULA_CHARACTERS, Source};
use crate::syntax::tokens::{self, Language};
use crate::syntax::tree::{self, Node, Tree};

/// The parameters of F, which have options and keywords of their own.
pub const MU_AND_NU: [Letter; 2] = ["mu", "nu"];

/// Where several letters have no value, a message takes the first of these for the index.
const USUAL_INDICES: [Letter; 7] = ["n", "k", "r", "j", "m", "l", "i"];

/// What a letter may have been meant as, if it is not the index and has no value.
const CONSTANTS: [(&[Letter], &str); 3] = [
    (&["e", "E"], "the base of the natural logarithm"),
    (&["i", "I"], "the imaginary unit"),
    (&["gamma"], "Euler's constant"),
];

#[derive(Clone, Debug)]
pub struct Summand {
    /// Its body is the summand alone.
    source: Source,
    /// Its names are places among the `letters`.
    tree: Tree,
    letters: Vec<UsedLetter>,
    /// What the text around it says.
    pub stated: StatedRange,
}

/// What each letter of a summand stands for, once it is known which have values.
pub struct LetterRoles {
    pub index: Letter,
    /// For each letter its place among the parameters, or `None` for the index.
    pub places: Vec<Option<usize>>,
}

impl Summand {
    /// From a summand, or from a whole sum.
    pub fn new(text: &str) -> Result<Self> {
        let is_no_name = |word: &str| words::is_plain(word) || pasted::opens_a_sum(word);
        let mut source = Source::new(text, MAX_FORMULA_CHARACTERS, is_no_name)?;
        let (mut stated, mut is_open_ended) = (StatedRange::default(), false);
        if let Some(sum) = pasted::read(&source)? {
            (source.body, stated, is_open_ended) = (sum.summand, sum.range, sum.is_open_ended);
        }
        let letters = words::letters(&source, stated.index)?;
        let spellings: Vec<Vec<&str>> =
            letters.iter().map(|x| x.spellings.iter().map(String::as_str).collect()).collect();
        let names: Vec<&[&str]> = spellings.iter().map(Vec::as_slice).collect();
        let language =
            Language { names: &names, hint: RATIONAL, number_digits: MAX_NUMERAL_DIGITS };
        let tree = tree::parse(&source, &language)?;
        // After Σ, a last term belongs to the summand only if it has the index, or is in brackets.
        if let Node::Sum(terms) = &tree.node
            && is_open_ended
            && tokens::split(&source, &language)?[0].1 == tree.at
            && let Some(last) = terms.last()
            && !last.mentions(&|place| place == 0 && (stated.index.is_some() || names.len() == 1))
        {
            let cause =
                "this term could be inside the sum or after it; put the summand in brackets";
            return Err(source.invalid(last.at, cause));
        }
        Ok(Self { source, tree, letters, stated })
    }

    /// As it was typed.
    pub fn text(&self) -> String {
        self.source.body_text().trim().into()
    }

    /// As it was read.
    pub fn print(&self) -> String {
        let names: Vec<&str> = self.letters.iter().map(|letter| symbol(letter.name)).collect();
        match self.tree.print(&names) {
            text if matches!(self.tree.node, Node::Sum(_)) => format!("({text})"),
            text => text,
        }
    }

    /// Finds the index: the one letter that is not among the `parameters`.
    pub fn roles(&self, parameters: &[Letter]) -> Result<LetterRoles, Refusal> {
        for (place, &name) in parameters.iter().enumerate() {
            let cause = if parameters[..place].contains(&name) {
                format!("{name} is given a value twice")
            } else if self.stated.index == Some(name) {
                format!("{name} is the index of the sum, so it takes no value")
            } else if self.letters.iter().all(|letter| letter.name != name) {
                format!("{name} has a value, but {} has no {name}", quoted(&self.text()))
            } else {
                continue;
            };
            return Err(Error::Input(cause).into());
        }
        let place = |letter: &UsedLetter| parameters.iter().position(|name| *name == letter.name);
        let free: Vec<&UsedLetter> = self.letters.iter().filter(|x| place(x).is_none()).collect();
        let index = match self.stated.index.or_else(|| likeliest_index(&free)) {
            Some(index) => index,
            None if parameters.iter().all(|name| MU_AND_NU.contains(name)) => "n",
            None => {
                let cause = "every letter has a value, so none is left for the index";
                return Err(Error::Input(cause.into()).into());
            }
        };
        match free.iter().filter(|x| x.name != index).min_by_key(|x| constant(x).is_none()) {
            Some(letter) => Err(without_value(letter, index)),
            None => Ok(LetterRoles { index, places: self.letters.iter().map(place).collect() }),
        }
    }

    /// With a value for each letter, and `None` for the `index`.
    pub fn term<'a>(
        &'a self,
        index: Letter,
        values: &'a [Option<&'a Rational>],
    ) -> GeneralTerm<'a> {
        GeneralTerm { tree: &self.tree, source: &self.source, values, index, stated: self.stated }
    }
}

fn likeliest_index(free: &[&UsedLetter]) -> Option<Letter> {
    let rank = |letter: &&&UsedLetter| {
        let usual = USUAL_INDICES.iter().position(|name| *name == letter.name);
        let is_unusual = MU_AND_NU.contains(&letter.name) || constant(letter).is_some();
        (usual.unwrap_or(usize::MAX), is_unusual)
    };
    free.iter().min_by_key(rank).map(|letter| letter.name)
}

fn constant(letter: &UsedLetter) -> Option<&'static str> {
    let found = CONSTANTS.iter().find(|(names, _)| names.contains(&letter.name));
    found.filter(|_| letter.word.is_none()).map(|(_, meaning)| *meaning)
}

fn without_value(letter: &UsedLetter, index: Letter) -> Refusal {
    let name = letter.name;
    let opening = match (constant(letter), &letter.word) {
        (Some(meaning), _) => {
            format!("'{name}' cannot be {meaning}, since {RATIONAL}. As a parameter it")
        }
        (_, Some(word)) => format!("{} is read as a product of letters, so {name}", quoted(word)),
        _ => format!("the index is {index}, so the letter {name}"),
    };
    let argument = Argument::Parameter(name.into());
    Refusal::proposing(format!("{opening} needs a value:"), argument, "1/2".into(), ", say")
}
