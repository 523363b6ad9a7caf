//! The interface that the two routes present to the comparison.

use std::sync::Arc;

use rug::Rational;

use crate::algebra::exact::form::ExactForm;
use crate::error::Result;
use crate::proof::options::Acceleration;
use crate::proof::quantity::Estimate;
use crate::sums::poles;
use crate::sums::terms;

/// A way to enclose F(μ,ν). Implement it to check a method of your own against one of ours.
pub trait Route: Send + Sync {
    /// Encloses F(μ,ν) in an interval no wider than about 2^(8 − `bits`).
    ///
    /// # Errors
    /// When the route cannot serve this cell.
    fn enclose(&self, mu: u64, nu: u64, bits: u32) -> Result<Estimate>;

    /// The exact value, if the route can find it with integers of about `digits` digits.
    ///
    /// Only an exact value can settle a tie in rounding. Where both routes give a fraction, the two
    /// must be equal.
    fn exact(&self, mu: u64, nu: u64, digits: u64) -> Option<ExactForm> {
        let _ = (mu, nu, digits);
        None
    }
}

/// The two routes of an evaluator.
#[derive(Clone)]
pub(crate) struct RoutePair {
    pub series: Arc<dyn Route>,
    pub closed: Arc<dyn Route>,
    /// Whether the series' exact sum may stand for its enclosure. A route that was put in its place,
    /// or Euler–Maclaurin summation that was asked for, is there to be compared, and so always runs.
    pub series_may_stop: bool,
}

impl RoutePair {
    pub fn new(acceleration: Acceleration) -> Self {
        Self {
            series: Arc::new(SeriesRoute(acceleration)),
            closed: Arc::new(ClosedRoute),
            series_may_stop: acceleration != Acceleration::EulerMaclaurin,
        }
    }
}

pub(crate) struct SeriesRoute(pub Acceleration);

impl Route for SeriesRoute {
    fn enclose(&self, mu: u64, nu: u64, bits: u32) -> Result<Estimate> {
        let (enclosure, terms) = terms::enclose(mu, nu, bits.into(), self.0)?;
        Ok(Estimate { enclosure, terms: Some(terms) })
    }

    fn exact(&self, mu: u64, nu: u64, digits: u64) -> Option<ExactForm> {
        let short = mu.abs_diff(nu) <= digits.saturating_mul(4).saturating_add(1000);
        let fraction = short.then(|| terms::fraction(mu, nu, self.0))??;
        Some(ExactForm::new(fraction, Rational::new()))
    }
}

pub(crate) struct ClosedRoute;

impl Route for ClosedRoute {
    fn enclose(&self, mu: u64, nu: u64, bits: u32) -> Result<Estimate> {
        Ok(poles::enclose(mu, nu, bits.into()).into())
    }

    fn exact(&self, mu: u64, nu: u64, digits: u64) -> Option<ExactForm> {
        poles::may_fit(mu, nu, digits).then(|| poles::exact(mu, nu))
    }
}
