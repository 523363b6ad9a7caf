//! Σⱼ of any polynomial, by whichever way its kind allows.

use std::cmp::Ordering;

use rug::Rational;

use super::step::Step;
use crate::algebra::exact::form::ExactForm;
use crate::arith::decimal::Decimal;
use crate::arith::enclosure::Enclosure;
use crate::error::Result;
use crate::limits::MAX_INDEX;
use crate::limits::validate_index;
use crate::proof::evaluation::{Evaluation, Rationality, Status};
use crate::proof::options::{Exact, Options};
use crate::submodules::generators::Polynomial;
use crate::submodules::generators::exponents::Exponents;
use crate::submodules::quasi_homogeneous::binomial::value_at;
use crate::submodules::quasi_homogeneous::classify::Family;
use crate::submodules::quasi_homogeneous::{power, roots_of_unity};
use crate::sums::f::evaluator::Evaluator;
use crate::syntax::indices::Indices;

/// The invariants Σⱼ of the submodule \[p\], for a list of j.
///
/// Write p as a monomial times Q(zᵏ, wˡ). If all zeros of Q(x,1) are roots of unity, each value is a rational series. For
/// any other p the first question sums the series for the whole list, which can take a minute. With
/// more than four distinct zeros on the circle, or zeros too close together, the status is
/// [`Status::Enclosed`]. `docs/polynomials.md` has the cases.
///
/// ```
/// use fprec::{Evaluator, Invariants, Options, Step};
/// let (p, j) = ("2z^3 + z w^2 + 2w^3".parse()?, "0..8".parse()?);
/// let invariants = Invariants::new(&p, &j, &Evaluator::new(Options::digits(12))?)?;
/// assert_eq!(invariants.sigma(2)?.value.unwrap().to_string(), "0.382479771006");
/// assert_eq!(invariants.step(2)?, Step::Up);
/// # Ok::<(), fprec::Error>(())
/// ```
#[derive(Debug)]
pub struct Invariants {
    pub(crate) exponents: Exponents,
    pub(crate) evaluator: Evaluator,
    family: Family,
    /// An estimate of the peak bytes for one value.
    pub(crate) bytes: f64,
}

impl Invariants {
    /// Checks the request against the limits. Routes put into `evaluator` serve zᵏ ± wˡ alone.
    ///
    /// # Errors
    /// If the list or the options are past a limit for this polynomial, or if they ask for a closed
    /// form that it does not have.
    pub fn new(p: &Polynomial, j: &Indices, evaluator: &Evaluator) -> Result<Self> {
        let (q, mut exponents) = (p.coefficients(), p.exponents);
        let family = match power::exponent(&q) {
            Some(1) => Family::Binomial,
            Some(r) => Family::Power(r),
            None if q.len() == 1 => {
                // One block holds every j ≥ 1.
                exponents = Exponents { k: MAX_INDEX, l: MAX_INDEX };
                Family::Monomial
            }
            None => Family::general(q, exponents, j, evaluator.options())?,
        };
        let mut invariants = Self { exponents, evaluator: evaluator.clone(), family, bytes: 0.0 };
        let runs = if invariants.is_steady() { j.runs() } else { &j.runs()[..1] };
        for run in runs {
            invariants.bytes = invariants.bytes.max(invariants.plan(run.last)?);
        }
        Ok(invariants)
    }

    fn plan(&self, j: u64) -> Result<f64> {
        let cell = self.exponents.sorted_cell(j.max(1));
        let (mu, nu) = match &self.family {
            Family::Binomial => cell,
            &Family::Power(r) => power::like(r, cell),
            Family::Monomial => return Ok(0.0),
            Family::Listed(listed) => return Ok(listed.memory()),
            Family::Cyclotomic(both) => {
                let far = self.evaluator.plan(1, MAX_INDEX)?;
                return Ok(2.0 * far + 2000.0 * both.0.work() as f64);
            }
        };
        self.evaluator.plan(mu, nu)
    }

    /// Σⱼ.
    ///
    /// # Errors
    /// Only for a j outside the list.
    pub fn sigma(&self, j: u64) -> Result<Evaluation> {
        validate_index(j)?;
        self.evaluate(j, *self.evaluator.options())
    }

    /// The `options` serve rational series alone.
    fn evaluate(&self, j: u64, options: Options) -> Result<Evaluation> {
        let cell = self.exponents.sorted_cell(j);
        match &self.family {
            Family::Monomial => Ok(self.whole_number(u8::from(j == 0))),
            Family::Binomial => value_at(&self.evaluator, cell),
            &Family::Power(r) => {
                self.plan(j)?;
                let summand = power::summand(r, self.exponents.sorted_cell(j.max(1)));
                roots_of_unity::evaluate(vec![summand], j == 0, options)
            }
            Family::Cyclotomic(both) => {
                let summands = both.0.summands(self.exponents.sorted_cell(j.max(1)));
                let mut evaluation = roots_of_unity::evaluate(summands, j == 0, options)?;
                both.1.apply(cell, &mut evaluation);
                Ok(evaluation)
            }
            Family::Listed(listed) => listed.evaluation(cell),
        }
    }

    /// How Σⱼ₊₁ compares with Σⱼ. More digits are found for this where they are needed.
    ///
    /// # Errors
    /// Only for a j outside the list.
    pub fn step(&self, j: u64) -> Result<Step> {
        validate_index(j)?;
        match self.family {
            _ if !self.exponents.descends(j) => Ok(Step::Flat),
            Family::Binomial => Ok(Step::Down),
            _ => self.step_after_block(j, &self.sigma(j)?),
        }
    }

    /// The step from the block of `j`, whose value is `here`, to the next one. A value on which the
    /// routes disagree has no step.
    pub(crate) fn step_after_block(&self, j: u64, here: &Evaluation) -> Result<Step> {
        let next = self.exponents.block(j).end() + 1;
        let cells = [j, next].map(|j| self.exponents.sorted_cell(j));
        match &self.family {
            _ if here.status == Status::Mismatch => return Ok(Step::Unknown),
            _ if j == 0 => return Ok(Step::Down),
            Family::Monomial => return Ok(Step::Flat),
            Family::Binomial => return Ok(Step::Down),
            Family::Listed(listed) if listed.are_tied(cells) => return Ok(Step::Flat),
            _ => {}
        }
        // Neighbours differ by about one part in b, and each value has 64 bits beyond its digits.
        let digits = u64::from(cells[1].1.ilog10()) + 1;
        let few = Options { digits, exact: Exact::Never, ..*self.evaluator.options() };
        let finer = (self.evaluator.options().digits < digits).then(|| self.evaluate(j, few));
        let (finer, next) = (finer.transpose()?, self.evaluate(next, few)?);
        let here = finer.as_ref().unwrap_or(here);
        Ok(match next.enclosure.sub(&here.enclosure).sign() {
            _ if [here.status, next.status].contains(&Status::Mismatch) => Step::Unknown,
            Some(Ordering::Less) => Step::Down,
            Some(Ordering::Greater) => Step::Up,
            _ => Step::Unknown,
        })
    }

    /// Does the work that all values share, with every thread, before several threads ask for it.
    pub(crate) fn prepare(&self) {
        if let Family::Listed(listed) = &self.family {
            listed.prepare();
        }
    }

    /// The exponents, if the polynomial is zᵏ ± wˡ, whose descents and limit are known.
    pub(crate) fn binomial(&self) -> Option<Exponents> {
        matches!(self.family, Family::Binomial).then_some(self.exponents)
    }

    /// Whether Σⱼ depends on ⌈j/k⌉ and ⌈j/ℓ⌉. For a monomial those have no meaning.
    pub(crate) fn has_cells(&self) -> bool {
        !matches!(self.family, Family::Monomial)
    }

    /// A generous guess at the digits of the exact form of Σⱼ, if there is such a form.
    pub(crate) fn form_digits(&self, j: u64) -> Option<u64> {
        let (_, reach) = self.exponents.sorted_cell(j);
        match self.family {
            Family::Monomial => Some(0),
            Family::Binomial => Some(2 * reach + 10),
            Family::Power(r) => Some(2 * reach + 16 * u64::from(r)),
            Family::Cyclotomic(_) => Some(2 * reach + 10),
            Family::Listed(_) => None,
        }
    }

    /// Whether values are computed one at a time, each to all the digits asked.
    pub(crate) fn is_steady(&self) -> bool {
        matches!(self.family, Family::Binomial | Family::Power(_) | Family::Cyclotomic(_))
    }

    /// How many of that many rows could be under way together, each taking [`Self::bytes`].
    pub(crate) fn at_once(&self, rows: u64) -> u128 {
        if self.is_steady() { rows.into() } else { 1 }
    }

    /// Whether it is known beforehand that the values will only be enclosed.
    pub(crate) fn is_only_enclosed(&self) -> bool {
        matches!(&self.family, Family::Listed(listed) if listed.obstacle().is_some())
    }

    /// Why a value may be only enclosed.
    pub(crate) fn shortfall(&self) -> Option<&'static str> {
        match &self.family {
            Family::Listed(listed) => Some(listed.shortfall()),
            _ => None,
        }
    }

    fn whole_number(&self, n: u8) -> Evaluation {
        let (value, options) = (Rational::from(n), self.evaluator.options());
        Evaluation {
            value: Some(Decimal::round(&value, options.digits, options.rounding)),
            exact: self.evaluator.reported(Some(ExactForm::new(value.clone(), Rational::new()))),
            rationality: Some(Rationality::Rational),
            short_fraction: Some(value),
            ..Evaluation::bare(Status::Unchecked, Enclosure::exact(n))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mismatch_has_no_step() {
        let evaluator = Evaluator::new(Options::digits(10)).unwrap();
        for p in ["z-w", "(z-w)^2", "z^2+zw+w^2", "z-2w", "2z^2+zw+2w^2"] {
            let (p, j) = (p.parse().unwrap(), "1".parse().unwrap());
            let invariants = Invariants::new(&p, &j, &evaluator).unwrap();
            let mut value = invariants.sigma(1).unwrap();
            assert_eq!(invariants.step_after_block(1, &value).unwrap(), Step::Down);
            value.contradict();
            assert_eq!(invariants.step_after_block(1, &value).unwrap(), Step::Unknown);
        }
    }
}
