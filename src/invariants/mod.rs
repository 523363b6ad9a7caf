//! Yang's invariants Σⱼ, as numbers and as tables.

pub mod binomial;
pub mod one_plus;
pub mod power;
mod rational_series;
pub mod sequence;
mod szego_sums;
pub mod trend;

use std::cmp::Ordering;
use std::fmt;

use rug::Rational;

use self::binomial::value_at;
use self::szego_sums::SzegoSums;
use crate::arith::decimal::Decimal;
use crate::arith::enclosure::Enclosure;
use crate::closed::form::ExactForm;
use crate::error::Result;
use crate::evaluate::Evaluator;
use crate::evaluate::evaluation::{Evaluation, Status};
use crate::evaluate::route::validate_index;
use crate::indices::Indices;
use crate::limits::MAX_INDEX;
use crate::polynomial::Polynomial;
use crate::polynomial::exponents::Exponents;

/// How Σⱼ₊₁ compares with Σⱼ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// It is proven smaller.
    Down,
    /// It is proven equal.
    Flat,
    /// It is proven larger.
    Up,
    /// The enclosures overlap.
    Unknown,
}

impl Step {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Down => "down",
            Self::Flat => "flat",
            Self::Up => "up",
            Self::Unknown => "unknown",
        }
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// The invariants Σⱼ of the submodule \[p\], for a list of j.
///
/// Powers of zᵏ ± wˡ are evaluated by two routes, and have exact forms. For any other p the first
/// question sums the series for the whole list, which can take a minute. If p has a zero on or very
/// near the torus, the status is [`Status::Enclosed`].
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

#[derive(Debug)]
enum Family {
    Monomial,
    /// zᵏ ± wˡ, whose invariants are values of F.
    Binomial,
    /// Its r-th power, for r ≥ 2.
    Power(u32),
    Szego(Box<SzegoSums>),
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
            None => Family::Szego(SzegoSums::new(q, exponents, j, *evaluator.options())?.into()),
        };
        let mut invariants = Self { exponents, evaluator: evaluator.clone(), family, bytes: 0.0 };
        for run in j.runs() {
            invariants.bytes = invariants.bytes.max(invariants.plan(run.last)?);
        }
        Ok(invariants)
    }

    fn plan(&self, j: u64) -> Result<f64> {
        let cell = self.exponents.sorted_cell(j.max(1));
        let (mu, nu) = match self.family {
            Family::Binomial => cell,
            Family::Power(r) => power::like(r, cell),
            Family::Monomial | Family::Szego(_) => return Ok(0.0),
        };
        self.evaluator.plan(mu, nu)
    }

    /// Σⱼ.
    ///
    /// # Errors
    /// Only for a j outside the list.
    pub fn sigma(&self, j: u64) -> Result<Evaluation> {
        validate_index(j)?;
        let (cell, options) = (self.exponents.sorted_cell(j), *self.evaluator.options());
        match &self.family {
            Family::Monomial => Ok(self.whole_number(u8::from(j == 0))),
            Family::Binomial => value_at(&self.evaluator, cell),
            &Family::Power(r) => {
                self.plan(j)?;
                let summand = power::summand(r, self.exponents.sorted_cell(j.max(1)));
                rational_series::evaluate(vec![summand], j == 0, options)
            }
            Family::Szego(summed) => summed.evaluation(cell),
        }
    }

    /// How Σⱼ₊₁ compares with Σⱼ. More digits are found for this where they are needed.
    ///
    /// # Errors
    /// Only for a j outside the list.
    pub fn step(&self, j: u64) -> Result<Step> {
        validate_index(j)?;
        if self.exponents.descends(j) { self.step_after_block(j) } else { Ok(Step::Flat) }
    }

    /// The step from the block of `j` to the next one.
    pub(crate) fn step_after_block(&self, j: u64) -> Result<Step> {
        let cells = [j, self.exponents.block(j).end() + 1].map(|j| self.exponents.sorted_cell(j));
        let [here, next] = match &self.family {
            _ if j == 0 => return Ok(Step::Down),
            Family::Monomial => return Ok(Step::Flat),
            Family::Binomial => return Ok(Step::Down),
            &Family::Power(r) => {
                cells.map(|cell| rational_series::rough(&[power::summand(r, cell)], cell))
            }
            Family::Szego(summed) => cells.map(|cell| summed.enclosure(cell)),
        };
        Ok(match next?.sub(&here?).sign() {
            Some(Ordering::Less) => Step::Down,
            Some(Ordering::Greater) => Step::Up,
            _ => Step::Unknown,
        })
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
            Family::Szego(_) => None,
        }
    }

    /// Whether values are computed one at a time, each to all the digits asked.
    pub(crate) fn is_steady(&self) -> bool {
        matches!(self.family, Family::Binomial | Family::Power(_))
    }

    /// Whether it is known beforehand that the values will only be enclosed.
    pub(crate) fn is_only_enclosed(&self) -> bool {
        matches!(&self.family, Family::Szego(sums) if sums.vanishes_on_torus())
    }

    /// Why a value may be only enclosed.
    pub(crate) fn shortfall(&self) -> Option<&'static str> {
        match &self.family {
            Family::Szego(sums) => Some(sums.shortfall()),
            _ => None,
        }
    }

    fn whole_number(&self, n: u8) -> Evaluation {
        let (value, options) = (Rational::from(n), self.evaluator.options());
        Evaluation {
            value: Some(Decimal::round(&value, options.digits, options.rounding)),
            exact: self.evaluator.reported(Some(ExactForm::new(value.clone(), Rational::new()))),
            short_fraction: Some(value),
            ..Evaluation::bare(Status::Unchecked, Enclosure::exact(n))
        }
    }
}
