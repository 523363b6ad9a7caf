//! What the precision loop needs to know of a number.

use rug::Rational;

use crate::algebra::exact::form::ExactForm;
use crate::arith::enclosure::Enclosure;
use crate::error::Result;

/// What a [`Route`](crate::Route) found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Estimate {
    /// An interval that holds the value.
    pub enclosure: Enclosure,
    /// How many terms were summed, if the route is a sum.
    pub terms: Option<u64>,
}

impl From<Enclosure> for Estimate {
    fn from(enclosure: Enclosure) -> Self {
        Self { enclosure, terms: None }
    }
}

/// A number that two routes can enclose.
pub trait Quantity: Sync {
    /// About −log₂ of the value. A poor guess costs only a retry.
    fn smallness(&self) -> i64;

    /// Whether the value could lie on a boundary of rounding where the series has no fraction.
    fn may_tie(&self) -> bool {
        false
    }

    fn series(&self, scale: i64) -> Result<Estimate>;

    /// The value, if the series route can sum it exactly. It is asked only to settle a tie.
    fn series_fraction(&self) -> Option<Rational>;

    /// The value and the number of terms, if the series route has already summed it exactly.
    fn stopped_series(&self) -> Option<(&Rational, u64)> {
        None
    }

    /// The closed-form route's exact value, if it has one at hand.
    fn form(&self) -> Option<&ExactForm>;

    fn closed(&self, scale: i64) -> Result<Enclosure>;
}
