//! One typed sum, with its range and its parameters.

use std::collections::BTreeMap;
use std::str::FromStr;

use rug::{Integer, Rational};

use super::choice::ChosenSum;
use super::parts::Parts;
use super::range::IndexRange;
use super::summand::{LetterRoles, Summand};
use crate::error::{Argument, Error, Refusal, Result};
use crate::proof::evaluation::Evaluation;
use crate::proof::options::Options;
use crate::syntax::ends::{parse_first, parse_last};
use crate::syntax::letters::parse_letter;
use crate::syntax::number::parse_rational;

/// The sum of a rational function of an index, perhaps times `(-1)^n`.
///
/// It is parsed from a summand, or from a whole sum as LaTeX, Mathematica, SymPy, Maple or PARI/GP
/// writes it; `docs/sum.md` describes both. The index is the one letter that has no value. It runs
/// from 0 to infinity, unless the text or a method says otherwise.
///
/// ```
/// use fprec::{Options, Series};
/// let sum = "1/n^4".parse::<Series>()?.starting_at(1).evaluate(Options::digits(12))?;
/// assert_eq!(sum.expression().unwrap(), "pi^4/90");
/// assert_eq!(sum.value.unwrap().to_string(), "1.08232323371");
///
/// let pasted: Series = "Sum[1/(k + a), {k, 1, 3}]".parse()?;
/// let sum = pasted.with_parameter("a", 1.into()).evaluate(Options::digits(12))?;
/// assert_eq!(sum.expression().unwrap(), "13/12");
/// # Ok::<(), fprec::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Series {
    pub(crate) summand: Summand,
    pub(crate) range: IndexRange,
    /// By the names as they were given.
    parameters: BTreeMap<String, Rational>,
}

impl Series {
    /// Sets the first index, from −10¹⁸ to 10¹⁸.
    #[must_use]
    pub fn starting_at(self, from: i64) -> Self {
        Self { range: IndexRange { first: Some(from), ..self.range }, ..self }
    }

    /// Sums over all integers, or over all up to the last index.
    #[must_use]
    pub fn starting_at_minus_infinity(self) -> Self {
        Self { range: IndexRange { first: None, ..self.range }, ..self }
    }

    /// Sets the last index, from −10¹⁸ to 10¹⁸. The time hardly depends on the number of terms.
    #[must_use]
    pub fn ending_at(self, to: i64) -> Self {
        Self { range: IndexRange { last: Some(to), ..self.range }, ..self }
    }

    /// Gives a value to a letter of the summand, such as `a`, `alpha` or `α`.
    #[must_use]
    pub fn with_parameter(mut self, name: &str, value: Rational) -> Self {
        self.parameters.insert(name.into(), value);
        self
    }

    /// Gives a value to `mu`.
    #[must_use]
    pub fn with_mu(self, mu: Rational) -> Self {
        self.with_parameter("mu", mu)
    }

    /// Gives a value to `nu`.
    #[must_use]
    pub fn with_nu(self, nu: Rational) -> Self {
        self.with_parameter("nu", nu)
    }

    /// The sum, correctly rounded, with the comparison of the routes and the exact form if any.
    ///
    /// The status is [`Enclosed`](crate::Status::Enclosed) if the sum seems to lie exactly on a
    /// boundary of rounding, such as zero, and no exact form settles that.
    ///
    /// # Errors
    /// If the series diverges, has a pole in its range, lacks a parameter, or is past a limit, or
    /// if a method has set another end than the text has.
    pub fn evaluate(&self, options: Options) -> Result<Evaluation> {
        options.validate()?;
        ChosenSum::new(&self.parts()?, options)?.evaluate()
    }

    /// The indices in range at which the text divides by zero, but the zero cancels. The sum takes
    /// the reduced function's value there.
    ///
    /// # Errors
    /// As [`Self::evaluate`].
    pub fn cancelled_poles(&self) -> Result<Vec<Integer>> {
        Ok(self.parts()?.cancelled)
    }

    /// Gives an argument the value that a user typed for it.
    pub(crate) fn with_argument(mut self, argument: &Argument, text: &str) -> Result<Self> {
        match argument {
            Argument::FirstIndex => self.range.first = parse_first(text)?,
            Argument::LastIndex => self.range.last = parse_last(text)?,
            Argument::Parameter(name) => {
                parse_letter(name)?;
                return Ok(self.with_parameter(name, parse_rational(text)?));
            }
        }
        Ok(self)
    }

    /// Refuses a range that is empty, or is not the one in the text.
    pub(crate) fn check_range(&self) -> Result<(), Refusal> {
        let (stated, IndexRange { first, last }) = (self.summand.stated, self.range);
        for (stated, end, argument, verb, infinity) in [
            (stated.first, first, Argument::FirstIndex, "starts", "-inf"),
            (stated.last, last, Argument::LastIndex, "ends", "inf"),
        ] {
            if let Some(stated) = stated.filter(|stated| *stated != end) {
                let [stated, end] =
                    [stated, end].map(|x| x.map_or(infinity.into(), |n| n.to_string()));
                let opening =
                    format!("the sum {verb} at {stated} as it is written, which disagrees with");
                return Err(Refusal::proposing(opening, argument, end, ""));
            }
        }
        Ok(self.range.validate()?)
    }

    pub(crate) fn parts(&self) -> Result<Parts, Refusal> {
        self.check_range()?;
        let names: Result<Vec<_>> = self.parameters.keys().map(|name| parse_letter(name)).collect();
        let values: Vec<Rational> = self.parameters.values().cloned().collect();
        self.parts_at(&self.summand.roles(&names?)?, &values)
    }

    /// With other `values` for the parameters. The range has been checked.
    pub(crate) fn parts_at(
        &self,
        roles: &LetterRoles,
        values: &[Rational],
    ) -> Result<Parts, Refusal> {
        let values: Vec<_> = roles.places.iter().map(|place| place.map(|at| &values[at])).collect();
        self.summand.term(roles.index, &values).parts(self.range)
    }
}

impl FromStr for Series {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let summand = Summand::new(text)?;
        let (first, last) =
            (summand.stated.first.unwrap_or(Some(0)), summand.stated.last.flatten());
        Ok(Self { summand, range: IndexRange { first, last }, parameters: BTreeMap::new() })
    }
}
