//! Real numbers that can be enclosed again at any precision, and arithmetic on them.

mod graph;
mod questions;
mod quotient;
mod recipe;
mod tree;

use std::cmp::Ordering;
use std::f64::consts::LOG10_2;
use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use rug::Rational;

use self::graph::{Computation, Origin};
use self::quotient::ExactQuotient;
use self::recipe::Recipe;
pub use self::recipe::cancelled_poles;
pub use self::tree::ExactTree;
use crate::arith::bits_for;
use crate::limits::SPREADSHEET_DIGITS;
use crate::{Error, Evaluation, Options, Polynomial, Rationality, Series, Status, Submodule};

/// A true number: a fraction, a value of the library, or the result of arithmetic on those.
///
/// A question about it is answered from its exact form if it has one, and otherwise from as many
/// digits of its sources as the answer needs. A clone shares all that was computed.
///
/// ```
/// use fprec::embed::{self, Operation, Real};
/// use fprec::{Options, rug::Rational};
/// let options = Options::digits(3);
/// let cell = |nu| Real::cell(1, nu, options, &embed::cell(options, 1, nu)?);
/// let sum = cell(1)?.apply(Operation::Add, &cell(2)?)?;
/// assert_eq!(sum.fraction()?, Some(1.into()));
/// let near = Real::from(Rational::from((6_449, 10_000)));
/// assert_eq!(cell(1)?.compare(&near)?, Some(std::cmp::Ordering::Greater));
/// # Ok::<(), embed::RealError>(())
/// ```
#[derive(Clone)]
pub struct Real(Arc<Computation>);

/// An operation on two numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// a + b.
    Add,
    /// a − b.
    Subtract,
    /// a · b.
    Multiply,
    /// a / b.
    Divide,
}

/// Why there is no answer about a [`Real`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum RealError {
    /// Two routes, or two precisions, disagree about a number.
    #[error("the two routes disagree, so no value is claimed")]
    Mismatch,
    /// The divisor is zero.
    #[error("division by zero")]
    ZeroDivisor,
    /// The divisor is not proven to differ from zero.
    #[error("division by a value that may be zero: no digits tell it from zero")]
    UndecidedDivisor,
    /// A computation failed.
    #[error(transparent)]
    Failed(#[from] Error),
}

impl From<Rational> for Real {
    fn from(value: Rational) -> Self {
        let bits = value.numer().significant_bits().max(value.denom().significant_bits());
        Self(Arc::new(Computation {
            origin: Origin::Fraction,
            operands: Vec::new(),
            form: ExactQuotient::fraction(value),
            digits: None,
            reach: (f64::from(bits) * LOG10_2) as u64,
            is_slow: false,
            is_checked: true,
            best: Mutex::default(),
        }))
    }
}

impl Real {
    /// F(μ,ν), for which those options gave `found`.
    ///
    /// # Errors
    /// If `found` is a mismatch.
    pub fn cell(mu: u64, nu: u64, options: Options, found: &Evaluation) -> Result<Self, RealError> {
        Self::source(Recipe::Cell(mu, nu), options, found)
    }

    /// The sum of a series, as [`Self::cell`].
    pub fn sum(series: &Series, options: Options, found: &Evaluation) -> Result<Self, RealError> {
        Self::source(Recipe::Series(series.clone().into()), options, found)
    }

    /// Σⱼ of \[p\], as [`Self::cell`].
    pub fn sigma(
        p: &Polynomial,
        j: u64,
        options: Options,
        found: &Evaluation,
    ) -> Result<Self, RealError> {
        Self::sigma_of(&p.clone().into(), j, options, found)
    }

    /// Σⱼ of any submodule, as [`Self::cell`].
    pub fn sigma_of(
        of: &Submodule,
        j: u64,
        options: Options,
        found: &Evaluation,
    ) -> Result<Self, RealError> {
        Self::source(Recipe::Sigma(of.clone().into(), j), options, found)
    }

    /// The n-th eigenvalue of its core operator, from 1, as [`Self::cell`].
    pub fn eigenvalue(
        of: &Submodule,
        n: u64,
        options: Options,
        found: &Evaluation,
    ) -> Result<Self, RealError> {
        Self::source(Recipe::Eigenvalue(of.clone().into(), n), options, found)
    }

    fn source(source: Recipe, options: Options, found: &Evaluation) -> Result<Self, RealError> {
        let node = Computation {
            form: source.form(found),
            is_slow: matches!(source, Recipe::Sigma(..) | Recipe::Eigenvalue(..)),
            origin: Origin::Source(source, options),
            operands: Vec::new(),
            digits: Some(options.digits),
            reach: options.digits,
            is_checked: found.status == Status::Ok,
            best: Mutex::default(),
        };
        node.accept(options.digits, found)?;
        Ok(Self(Arc::new(node)))
    }

    /// `self` and `other` under the operation. Only a division computes digits now, of its divisor.
    ///
    /// # Errors
    /// If a divisor is zero, or may be.
    pub fn apply(&self, operation: Operation, other: &Self) -> Result<Self, RealError> {
        if operation == Operation::Divide {
            match other.sign()? {
                Some(Ordering::Equal) => return Err(RealError::ZeroDivisor),
                None => return Err(RealError::UndecidedDivisor),
                Some(_) => {}
            }
        }
        let form = self.0.form.apply(operation, &other.0.form);
        // This holds a + bπ² with four integers of the longest kind that is reported.
        let form = match form.fits(4 * bits_for(SPREADSHEET_DIGITS) as u64) {
            true => form,
            false => fresh_unknown(form.rationality()),
        };
        Ok(Self::result(Origin::Operation(operation), &[self, other], form))
    }

    /// The absolute value.
    ///
    /// # Errors
    /// As [`Self::compare`].
    pub fn abs(&self) -> Result<Self, RealError> {
        match self.sign()? {
            Some(Ordering::Less) => Self::from(Rational::new()).apply(Operation::Subtract, self),
            Some(_) => Ok(self.clone()),
            None => Ok(Self::result(Origin::Size, &[self], fresh_unknown(Rationality::Unknown))),
        }
    }

    fn result(origin: Origin, operands: &[&Self], form: ExactQuotient) -> Self {
        let nodes = || operands.iter().map(|operand| &operand.0);
        let is_fraction = form.as_fraction().is_some();
        let reach = form.as_fraction().map_or(0, |value| Self::from(value.clone()).0.reach);
        Self(Arc::new(Computation {
            origin: if is_fraction { Origin::Fraction } else { origin },
            operands: nodes().filter(|_| !is_fraction).cloned().collect(),
            form,
            digits: nodes().filter_map(|node| node.digits).min(),
            reach: nodes().map(|node| node.reach).fold(reach, u64::max),
            is_slow: nodes().any(|node| node.is_slow),
            is_checked: nodes().all(|node| node.is_checked),
            best: Mutex::default(),
        }))
    }

    /// The exact value in the syntax of [`Evaluation::expression`], with products and quotients.
    pub fn expression(&self) -> Option<String> {
        self.0.form.text()
    }

    /// The number as a fraction, if it is known to be one of at most 10,000,000 digits.
    ///
    /// # Errors
    /// As [`Self::compare`].
    pub fn fraction(&self) -> Result<Option<Rational>, RealError> {
        Ok(self.0.long_form()?.as_fraction().cloned())
    }

    /// A hash for numbers that have no [`Self::fraction`]. Those that compare equal share it.
    ///
    /// # Errors
    /// As [`Self::compare`].
    pub fn fingerprint(&self) -> Result<u64, RealError> {
        Ok(self.0.long_form()?.fingerprint())
    }
}

/// A number that is known to equal only itself.
fn fresh_unknown(rationality: Rationality) -> ExactQuotient {
    static COUNT: AtomicU64 = AtomicU64::new(0);
    ExactQuotient::unknown(&COUNT.fetch_add(1, Relaxed).to_string(), rationality)
}

impl fmt::Debug for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Real").field("exact", &self.expression()).finish_non_exhaustive()
    }
}
