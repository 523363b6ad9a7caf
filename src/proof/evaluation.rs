//! The outcome of evaluating one number.

use std::cmp::Ordering;
use std::fmt;

use rug::{Integer, Rational};

use crate::algebra::exact::expression::Expression;
use crate::algebra::exact::form::ExactForm;
use crate::algebra::exact::print::Notation;
use crate::arith::decimal::{Decimal, Rounding};
use crate::arith::enclosure::Enclosure;
use crate::limits::MAX_DIGITS;

/// What the comparison of the routes showed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The two enclosures overlap, and both prove the rounded value.
    Ok,
    /// The routes disagree, or one is too loose. No value is claimed.
    Mismatch,
    /// One route proved the value, and no second one ran.
    Unchecked,
    /// The enclosure is the result. The value has only the digits that it proves, if any.
    Enclosed,
}

impl Status {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Ok => "ok",
            Self::Mismatch => "mismatch",
            Self::Unchecked => "unchecked",
            Self::Enclosed => "enclosed",
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// How the fraction from the series, summed exactly or read from its digits, compares with the
/// closed form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reconstruction {
    /// The series gives the closed form's fraction.
    Confirmed,
    /// The cell is rational, but its fraction is too long to compute, or to show in these digits.
    NeedsMoreDigits,
    /// No fraction was found, as expected for an irrational cell.
    NoneFound,
    /// The series rules out the closed form's fraction, or insists on another. This is a mismatch.
    Contradicted,
    /// The series gives a fraction, and a [`Route`](crate::Route) in the closed form's place has no
    /// exact value to compare with it.
    Uncompared,
}

impl Reconstruction {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Confirmed => "confirmed",
            Self::NeedsMoreDigits => "needs-more-digits",
            Self::NoneFound => "none-found",
            Self::Contradicted => "contradicted",
            Self::Uncompared => "uncompared",
        }
    }
}

impl fmt::Display for Reconstruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// What is proven about whether a value is a fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rationality {
    /// It is one.
    Rational,
    /// A theorem shows that it is none.
    Irrational,
    /// Neither is proven.
    Unknown,
}

impl Rationality {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Rational => "rational",
            Self::Irrational => "irrational",
            Self::Unknown => "unknown",
        }
    }
}

impl fmt::Display for Rationality {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// What shows a sum irrational. `docs/proofs/exact.md` states each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Theorem {
    Lindemann,
    Apery,
    Baker,
    Nesterenko,
}

impl Theorem {
    pub const ALL: [Self; 4] = [Self::Lindemann, Self::Apery, Self::Baker, Self::Nesterenko];
}

impl fmt::Display for Theorem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Lindemann => "Lindemann's",
            Self::Apery => "Apéry's",
            Self::Baker => "Baker's",
            Self::Nesterenko => "Nesterenko's",
        })
    }
}

/// A value with its evidence. What was not computed is `None`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Evaluation {
    /// The true value, correctly rounded. It is `None` after a mismatch, and may have fewer digits
    /// than were asked, or be `None`, under [`Status::Enclosed`].
    pub value: Option<Decimal>,
    /// The result of the comparison.
    pub status: Status,
    /// An interval that holds the enclosures of all the routes that ran.
    pub enclosure: Enclosure,
    /// The series route's enclosure.
    pub series: Option<Enclosure>,
    /// The closed-form route's enclosure.
    pub closed_form: Option<Enclosure>,
    /// The exact value; see [`Exact`](crate::Exact).
    pub exact: Option<ExactForm>,
    /// A number of significant digits to which the routes are proven to agree.
    pub agreed_digits: Option<u64>,
    /// How many terms the series route summed.
    pub terms: Option<u64>,
    /// The check of rationality against the series.
    pub reconstruction: Option<Reconstruction>,
    /// Where no fraction was found: the value is no fraction with a smaller denominator.
    pub denominator_bound: Option<Integer>,
    /// Whether the value is a fraction.
    pub rationality: Option<Rationality>,
    /// Why a rational series is irrational.
    pub(crate) theorem: Option<Theorem>,
    /// The exact value of a rational series, which may have more constants than π².
    pub(crate) spelled: Option<Expression>,
    /// The value as a fraction, if it may be a terminating decimal, which no enclosure can pin.
    pub(crate) short_fraction: Option<Rational>,
}

impl Evaluation {
    /// With nothing else known.
    pub(super) fn bare(status: Status, enclosure: Enclosure) -> Self {
        Self {
            value: None,
            status,
            enclosure,
            series: None,
            closed_form: None,
            exact: None,
            agreed_digits: None,
            terms: None,
            reconstruction: None,
            denominator_bound: None,
            rationality: None,
            theorem: None,
            spelled: None,
            short_fraction: None,
        }
    }

    /// The exact value in ASCII, such as `2*log(2) - pi^2/12`. PARI/GP reads it after `pi = Pi`.
    pub fn expression(&self) -> Option<String> {
        Some(self.exact_value()?.to_string())
    }

    /// The same expression as a sum of fractions, each times a constant such as `pi^2`, `psi(1/5)`,
    /// `pi/sqrt(3)` or, for the rational part, the empty text.
    pub fn expression_terms(&self) -> Option<Vec<(Rational, String)>> {
        Some(self.exact_value()?.parts().into_iter().map(|(name, c)| (c, name)).collect())
    }

    /// The same expression in LaTeX's mathematics mode.
    pub fn expression_latex(&self) -> Option<String> {
        Some(self.exact_value()?.print(Notation::Latex))
    }

    pub(crate) fn exact_value(&self) -> Option<Expression> {
        self.spelled.clone().or_else(|| self.exact.clone().map(Expression::from))
    }

    /// A proven lower and upper bound, as in the columns of those names: with that many digits, or
    /// fewer under [`Status::Enclosed`].
    pub fn bounds(&self, digits: u64) -> [Decimal; 2] {
        [Rounding::Down, Rounding::Up].map(|side| self.bound(digits.clamp(1, MAX_DIGITS), side))
    }

    /// How the true value compares with `other`, if that is proven.
    pub(crate) fn compare(&self, other: &Rational) -> Option<Ordering> {
        self.short_fraction
            .as_ref()
            .map(|exact| exact.cmp(other))
            .or_else(|| self.enclosure.compare(other))
    }

    /// An upper bound, with two digits, on |`other` − value| / value.
    pub(crate) fn relative_error(&self, other: &Rational) -> Decimal {
        let error = match &self.short_fraction {
            Some(exact) => (Rational::from(other / exact) - 1u32).abs(),
            None => {
                let scaled = self.enclosure.clone().times(other.denom());
                let gap = scaled.clone().sub(&Enclosure::exact(other.numer()));
                // Short bounds spare the quotient a gcd of long numbers.
                let [gap, scaled] = [gap, scaled].map(|ball| {
                    let scale = 100 - ball.log2().max(-ball.scale() as f64) as i64;
                    ball.at_scale(scale)
                });
                gap.upper().max(-gap.lower()) / scaled.lower()
            }
        };
        Decimal::round(&error, 2, Rounding::Up)
    }

    /// A proven bound with that many digits: the lower for [`Rounding::Down`], else the upper.
    pub(crate) fn bound(&self, digits: u64, side: Rounding) -> Decimal {
        // More digits of a loose bound would pass for digits of the value.
        let digits = match self.status {
            Status::Enclosed => digits.min(self.enclosure.digits() + 3),
            _ => digits,
        };
        match self.short_fraction.as_ref().filter(|_| self.status != Status::Mismatch) {
            Some(fraction) => Decimal::round(fraction, digits, side),
            // Rounding an end in integers is far quicker than rounding it as a fraction.
            None => Decimal::round_all(&self.enclosure, digits, side)
                .unwrap_or_else(|| outward(&self.enclosure, digits, side)),
        }
    }
}

/// One end of an enclosure, rounded away from the middle.
pub(crate) fn outward(ball: &Enclosure, digits: u64, side: Rounding) -> Decimal {
    let end = if side == Rounding::Down { ball.lower() } else { ball.upper() };
    Decimal::round(&end, digits, side)
}
