//! One typed series, with its first index and its parameters.

use std::str::FromStr;

use rug::{Integer, Rational};

use super::parts::Parts;
use super::range::IndexRange;
use super::sum::RationalSum;
use super::summand::Summand;
use crate::error::{Error, Refusal, Result};
use crate::proof::evaluation::Evaluation;
use crate::proof::options::Options;
use crate::syntax::number::parse_integer;

/// The sum to infinity of a rational function of `n` or `r`, perhaps times `(-1)^n`.
///
/// It starts at 0 unless told otherwise. `docs/sum.md` describes the text that it is parsed from.
///
/// ```
/// use fprec::{Options, Series};
/// let sum = "1/n^4".parse::<Series>()?.starting_at(1).evaluate(Options::digits(12))?;
/// assert_eq!(sum.expression().unwrap(), "pi^4/90");
/// assert_eq!(sum.value.unwrap().to_string(), "1.08232323371");
/// # Ok::<(), fprec::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Series {
    pub(crate) summand: Summand,
    pub(crate) range: IndexRange,
    parameters: [Option<Rational>; 2],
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

    /// Gives a value to `mu`.
    #[must_use]
    pub fn with_mu(mut self, mu: Rational) -> Self {
        self.parameters[0] = Some(mu);
        self
    }

    /// Gives a value to `nu`.
    #[must_use]
    pub fn with_nu(mut self, nu: Rational) -> Self {
        self.parameters[1] = Some(nu);
        self
    }

    /// The sum, correctly rounded, with the comparison of the routes and the exact form if any.
    ///
    /// The status is [`Enclosed`](crate::Status::Enclosed) if the sum seems to lie exactly on a
    /// boundary of rounding, such as zero, and no exact form settles that.
    ///
    /// # Errors
    /// If the series diverges, has a pole in its range, lacks a parameter, or is past a limit.
    pub fn evaluate(&self, options: Options) -> Result<Evaluation> {
        self.evaluate_at(self.values(), options)
    }

    /// The indices in range at which the text divides by zero, but the zero cancels. The sum takes
    /// the reduced function's value there.
    ///
    /// # Errors
    /// As [`Self::evaluate`].
    pub fn cancelled_poles(&self) -> Result<Vec<Integer>> {
        Ok(self.parts(self.values())?.cancelled)
    }

    pub(crate) fn values(&self) -> [Option<&Rational>; 2] {
        self.parameters.each_ref().map(Option::as_ref)
    }

    pub(crate) fn parts(&self, values: [Option<&Rational>; 2]) -> Result<Parts> {
        Ok(self.parts_or_refusal(values)?)
    }

    pub(crate) fn parts_or_refusal(
        &self,
        values: [Option<&Rational>; 2],
    ) -> Result<Parts, Refusal> {
        self.summand.require(values.map(|value| value.is_some()))?;
        self.summand.term(&[None, None, values[0], values[1]]).parts(self.range)
    }

    pub(crate) fn evaluate_at(
        &self,
        values: [Option<&Rational>; 2],
        options: Options,
    ) -> Result<Evaluation> {
        self.prepared(values, options)?.evaluate()
    }

    /// The sum, with its algebra done and its limits checked.
    pub(crate) fn prepared(
        &self,
        values: [Option<&Rational>; 2],
        options: Options,
    ) -> Result<RationalSum> {
        options.validate()?;
        RationalSum::within_limits(&self.parts(values)?, options)
    }

    /// The first index that `text` spells.
    pub(crate) fn index(text: &str) -> Result<i64> {
        parse_integer(text)
    }
}

impl FromStr for Series {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let range = IndexRange { first: Some(0), last: None };
        Ok(Self { summand: Summand::new(text)?, range, parameters: [None, None] })
    }
}
