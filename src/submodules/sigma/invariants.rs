//! Σⱼ of any submodule, by whichever way its class allows.

use super::blocks::Blocks;
use super::class::Class;
use super::step::Step;
use crate::error::Result;
use crate::limits::validate_index;
use crate::proof::evaluation::{Evaluation, Status};
use crate::proof::options::{Exact, Options};
use crate::submodules::generators::Polynomial;
use crate::submodules::submodule::Submodule;
use crate::sums::f::evaluator::Evaluator;
use crate::syntax::indices::Indices;

/// The invariants Σⱼ of a [`Submodule`], or of \[p\] for a quasi-homogeneous p, for a list of j.
///
/// Write p as a monomial times Q(zᵏ, wˡ). If all zeros of Q(x,1) are roots of unity, each value is a
/// rational series. For any other p the first question sums the series for the whole list, which can
/// take minutes. With more than four zeros on the circle that are no roots of unity, or zeros too
/// close together, the status is [`Status::Enclosed`]. `docs/submodules.md` has the cases.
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
    pub(crate) blocks: Blocks,
    pub(crate) evaluator: Evaluator,
    pub(crate) class: Box<dyn Class>,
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
        Self::of(&p.clone().into(), j, evaluator)
    }

    /// The same for any submodule. `docs/submodules.md` says what each class gives.
    ///
    /// # Errors
    /// As [`Self::new`].
    pub fn of(submodule: &Submodule, j: &Indices, evaluator: &Evaluator) -> Result<Self> {
        let (class, blocks) = submodule.class(j, evaluator)?;
        let runs = if class.is_steady() { j.runs() } else { &j.runs()[..1] };
        let bytes =
            runs.iter().try_fold(0.0, |most, run| class.memory(run.last).map(|x| x.max(most)))?;
        Ok(Self { blocks, evaluator: evaluator.clone(), class, bytes })
    }

    /// Σⱼ.
    ///
    /// # Errors
    /// Only for a j outside the list.
    pub fn sigma(&self, j: u64) -> Result<Evaluation> {
        validate_index(j)?;
        self.class.sigma(j, self.evaluator.options())
    }

    /// How Σⱼ₊₁ compares with Σⱼ. More digits are found for this where they are needed.
    ///
    /// # Errors
    /// Only for a j outside the list.
    pub fn step(&self, j: u64) -> Result<Step> {
        validate_index(j)?;
        match self.class.binomial() {
            _ if j < *self.blocks.of(j).end() => Ok(Step::Flat),
            Some(_) => Ok(Step::Down),
            None => self.step_after_block(j, &self.sigma(j)?),
        }
    }

    /// The step from the block of `j`, whose value is `here`, to the next one. A value on which the
    /// routes disagree has no step.
    pub(crate) fn step_after_block(&self, j: u64, here: &Evaluation) -> Result<Step> {
        let next = self.blocks.of(j).end() + 1;
        match (here.status, j, self.class.known_step(j.max(1))) {
            (Status::Mismatch, ..) => return Ok(Step::Unknown),
            // Σ₀ = 1 + Σ₁.
            (_, 0, _) => return Ok(Step::Down),
            (.., Some(step)) => return Ok(step),
            _ => {}
        }
        // Neighbours differ by about one part in b, and each value has 64 bits beyond its digits.
        let digits = u64::from(self.blocks.exponents.sorted_cell(next).1.ilog10()) + 1;
        let few = Options { digits, exact: Exact::Never, ..*self.evaluator.options() };
        let finer = (self.evaluator.options().digits < digits).then(|| self.class.sigma(j, &few));
        let (finer, next) = (finer.transpose()?, self.class.sigma(next, &few)?);
        let here = finer.as_ref().unwrap_or(here);
        let exact = next.short_fraction.as_ref().zip(here.short_fraction.as_ref());
        let order = exact.map(|(next, here)| next.cmp(here));
        Ok(match order.or_else(|| next.enclosure.sub(&here.enclosure).sign()) {
            _ if [here.status, next.status].contains(&Status::Mismatch) => Step::Unknown,
            order => order.map_or(Step::Unknown, Step::of),
        })
    }

    /// How many of that many rows could be under way together, each taking [`Self::bytes`].
    pub(crate) fn at_once(&self, rows: u64) -> u128 {
        if self.class.is_steady() { rows.into() } else { 1 }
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
