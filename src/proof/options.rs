//! What to compute, and how.

use crate::algebra::exact::form::ExactForm;
use crate::arith::decimal::Rounding;
use crate::arith::work::LONG_NANOS;
use crate::error::{Error, Result};
use crate::limits::{MAX_DIGITS, MAX_TERMS, SPREADSHEET_DIGITS};

/// A fraction of this length takes under a millisecond, so it is confirmed even if not reported.
pub(crate) const CONFIRMED_DIGITS: u64 = 1000;

/// Which routes evaluate a value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Both, with a comparison.
    #[default]
    Both,
    /// The accelerated series alone.
    Series,
    /// The closed form alone.
    Closed,
}

/// How the tail of the series is summed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Acceleration {
    /// Whichever the cost model expects to be quicker.
    #[default]
    Auto,
    /// Markov's acceleration. Its cost grows with |μ−ν| unless both are larger still.
    Markov,
    /// Euler–Maclaurin summation. Its cost grows faster with the digits.
    EulerMaclaurin,
}

/// When the exact form a + bπ² is reported.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Exact {
    /// Never, which saves time on large parameters. Only fractions of up to 1,000 digits, or as many
    /// as are asked, are then confirmed.
    Never,
    /// When each of its integers has at most 30,000 digits, and so fits a spreadsheet cell.
    #[default]
    IfShort,
    /// Always. A form estimated at more than 10,000,000 digits is an error.
    Always,
}

/// The settings of an [`Evaluator`](crate::Evaluator).
///
/// ```
/// use fprec::{Options, Rounding};
/// let options = Options::digits(500).with_rounding(Rounding::Down);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    pub(crate) digits: u64,
    pub(crate) rounding: Rounding,
    pub(crate) method: Method,
    pub(crate) acceleration: Acceleration,
    pub(crate) exact: Exact,
    pub(crate) terms: Option<u64>,
}

impl Options {
    /// That many significant digits, from 1 to 10,000,000, and the default for all else.
    pub fn digits(digits: u64) -> Self {
        Self {
            digits,
            rounding: Rounding::default(),
            method: Method::default(),
            acceleration: Acceleration::default(),
            exact: Exact::default(),
            terms: None,
        }
    }

    /// Sets the direction of rounding.
    #[must_use]
    pub fn with_rounding(self, rounding: Rounding) -> Self {
        Self { rounding, ..self }
    }

    /// Sets the routes.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Sets how the series is summed.
    #[must_use]
    pub fn with_acceleration(self, acceleration: Acceleration) -> Self {
        Self { acceleration, ..self }
    }

    /// Sets when exact forms are reported.
    #[must_use]
    pub fn with_exact(self, exact: Exact) -> Self {
        Self { exact, ..self }
    }

    /// Sums at most this many terms, in place of the default limit on work, for a polynomial that
    /// has no closed form. It is from 1 to 10⁹, and is rounded down to two significant digits.
    #[must_use]
    pub fn with_terms(self, terms: u64) -> Self {
        Self { terms: Some(terms), ..self }
    }

    /// The length up to which an exact form is reported.
    pub(crate) fn exact_digits(&self) -> u64 {
        match self.exact {
            Exact::Never => 0,
            Exact::IfShort => SPREADSHEET_DIGITS,
            Exact::Always => u64::MAX,
        }
    }

    /// The form, if one of its length is to be reported.
    pub(crate) fn reported(&self, form: Option<ExactForm>) -> Option<ExactForm> {
        let wanted = self.method != Method::Series && self.exact != Exact::Never;
        form.filter(|form| wanted && form.fits(self.exact_digits()))
    }

    /// The length up to which an exact form is computed. Any fraction that the digits could show,
    /// and any tie, is within the working precision.
    pub(crate) fn form_digits(&self) -> u64 {
        let least = if self.method == Method::Both { CONFIRMED_DIGITS } else { 0 };
        self.exact_digits().max(self.digits).max(least)
    }

    /// The work on the exact forms of a list, where their length cannot be foreseen. Unless they were
    /// asked for at any length, it is about what their digits take.
    pub(crate) fn form_nanos(&self) -> f64 {
        if self.exact == Exact::Always { LONG_NANOS } else { LONG_NANOS / 8.0 }
    }

    pub(crate) fn validate(&self) -> Result<()> {
        if let Some(terms) = self.terms.filter(|terms| !(1..=MAX_TERMS).contains(terms)) {
            return Err(Error::Limit(format!(
                "the number of terms is from 1 to 10^9, not {terms}"
            )));
        }
        match self.digits {
            0 => Err(Error::Input("a value needs at least 1 digit, not 0".into())),
            digits if digits > MAX_DIGITS => {
                Err(Error::Limit(format!("{digits} digits is past the limit of {MAX_DIGITS}")))
            }
            _ => Ok(()),
        }
    }
}

impl Default for Options {
    /// Fifty digits.
    fn default() -> Self {
        Self::digits(50)
    }
}
