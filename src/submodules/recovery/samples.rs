//! Intervals that are said to hold some of the Σⱼ, and proven comparisons with them.

use std::cmp::Ordering;
use std::f64::consts::LOG10_2;
use std::ops::Range;

use rayon::prelude::*;
use rug::Rational;

use crate::arith::enclosure::Enclosure;
use crate::arith::log2;
use crate::error::{Error, Result};
use crate::limits::MAX_DIGITS;
use crate::limits::validate_index;
use crate::proof::one_plus::OnePlus;
use crate::proof::options::{Exact, Method, Options};
use crate::proof::quantity::Quantity;
use crate::proof::single::first_scale;
use crate::submodules::generators::exponents::Exponents;
use crate::sums::f::evaluator::Evaluator;

const MAX_SAMPLES: usize = 20_000_000;

/// Bounds the memory that the distinct intervals take.
const MAX_BYTES: usize = 2_000_000_000;

/// Measurements of a sequence Σⱼ, in any order and with any gaps.
///
/// ```
/// use fprec::{Samples, rug::Rational};
/// let mut samples = Samples::default();
/// for (j, thousandths) in [(2, 644), (3, 355), (4, 224)] {
///     samples.push(j, Rational::from((thousandths, 1000)), Rational::from((thousandths + 1, 1000)))?;
/// }
/// assert_eq!(samples.recover()?.pair, Some([2, 3]));
/// # Ok::<(), fprec::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Samples {
    pub(super) j: Vec<u64>,
    groups: Vec<Group>,
    bytes: usize,
    /// How many samples are the far end of the row before them.
    ends: usize,
}

/// Neighbouring samples with one interval.
#[derive(Clone, Debug)]
pub(super) struct Group {
    pub lower: Rational,
    pub upper: Rational,
    positions: Range<usize>,
    /// The latest cell that was found to fit. Candidates near the truth share most of their cells.
    fitting: Option<(u64, u64)>,
}

impl Samples {
    /// Adds the statement `lower` ≤ Σⱼ ≤ `upper`.
    ///
    /// # Errors
    /// If the interval is empty, j is past 10¹⁸, or there are too many samples.
    pub fn push(&mut self, j: u64, lower: Rational, upper: Rational) -> Result<()> {
        if lower > upper {
            return Err(Error::Input("the lower bound is above the upper".into()));
        }
        if self.groups.last().is_none_or(|last| last.lower != lower || last.upper != upper) {
            let integers = [lower.numer(), lower.denom(), upper.numer(), upper.denom()];
            self.bytes += 200 + integers.iter().map(|n| n.capacity() / 8).sum::<usize>();
            self.groups.push(Group {
                lower,
                upper,
                positions: self.j.len()..self.j.len(),
                fitting: None,
            });
        }
        self.repeat(j)
    }

    /// Adds a sample with the latest interval.
    pub(crate) fn repeat(&mut self, j: u64) -> Result<()> {
        validate_index(j)?;
        if self.j.len() >= MAX_SAMPLES || self.bytes > MAX_BYTES {
            return Err(Error::Limit(format!(
                "past the limit of {MAX_SAMPLES} rows, or 2 GB of values"
            )));
        }
        if let Some(group) = self.groups.last_mut() {
            group.positions.end += 1;
            self.j.push(j);
        }
        Ok(())
    }

    /// Makes the latest row speak for a block up to `last`. The sequence never rises, so the two
    /// ends speak for all of it.
    pub(crate) fn extend_to(&mut self, last: u64) -> Result<()> {
        self.ends += 1;
        self.repeat(last)
    }

    pub(super) fn rows(&self) -> usize {
        self.j.len() - self.ends
    }

    pub(super) fn group(&self, position: usize) -> &Group {
        &self.groups[self.groups.partition_point(|group| group.positions.end <= position)]
    }

    /// The position of the first sample that the pair does not fit.
    pub(super) fn first_misfit(&mut self, [k, l]: [u64; 2]) -> Result<Option<usize>> {
        let indices = &self.j;
        let misfit = |group: &mut Group| -> Result<Option<usize>> {
            for position in group.positions.clone() {
                let cell = Exponents { k, l }.cell(indices[position]);
                if group.compare(cell)?.is_ne() {
                    return Ok(Some(position));
                }
                group.fitting = Some(cell);
            }
            Ok(None)
        };
        let found = self
            .groups
            .par_iter_mut()
            .by_exponential_blocks()
            .find_map_first(|g| misfit(g).transpose());
        found.transpose()
    }
}

impl Group {
    /// Whether the value at the cell is below, inside or above the interval.
    pub fn compare(&self, cell: (u64, u64)) -> Result<Ordering> {
        if self.fitting == Some(cell) {
            return Ok(Ordering::Equal);
        }
        let written = log2(self.lower.denom()).max(log2(self.upper.denom())) * LOG10_2;
        let mut digits = 1;
        loop {
            let options =
                Options::digits(digits).with_method(Method::Closed).with_exact(Exact::Never);
            let evaluator = Evaluator::new(options)?;
            let answer = match cell {
                (0, 0) => self.place(&OnePlus::new(1, evaluator.cell(1, 1)?), &options)?,
                (mu, nu) => self.place(&evaluator.cell(mu, nu)?, &options)?,
            };
            if let Some(answer) = answer {
                return Ok(answer);
            }
            digits = (2 * digits + 20).max((written as u64).min(MAX_DIGITS));
        }
    }

    fn place(&self, value: &impl Quantity, options: &Options) -> Result<Option<Ordering>> {
        let ball: Enclosure = value.closed(first_scale(options, value.smallness()))?;
        let exact = value.form().and_then(|form| form.as_fraction());
        let against =
            |end: &Rational| ball.compare(end).or_else(|| exact.map(|exact| exact.cmp(end)));
        Ok(match (against(&self.lower), against(&self.upper)) {
            (Some(Ordering::Less), _) => Some(Ordering::Less),
            (_, Some(Ordering::Greater)) => Some(Ordering::Greater),
            (Some(_), Some(_)) => Some(Ordering::Equal),
            _ => None,
        })
    }
}
