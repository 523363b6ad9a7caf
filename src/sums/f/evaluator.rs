//! One cell by both routes: limits, the precision loop, the comparison and rationality.

use std::fmt;
use std::sync::Arc;

use super::cell::{ValueOfF, is_summed_exactly, smallness};
use super::route::{Route, RoutePair};
use crate::error::{Error, Result};
use crate::limits::validate_parameter;
use crate::limits::{MAX_ASYMPTOTIC_DIGITS, MAX_EXACT_DIGITS};
use crate::proof::evaluation::Evaluation;
use crate::proof::options::{Exact, Method, Options};
use crate::proof::quantity::Quantity;
use crate::proof::single::{certify, first_scale};
use crate::sums::poles;
use crate::sums::terms;

/// Peak bytes for each bit of precision, twice the 6 measured at 10⁶ and 10⁷ digits.
const BYTES_PER_BIT: f64 = 12.0;

/// Evaluates F(μ,ν) with fixed [`Options`]. It can be shared between threads.
///
/// Long computations use the current `rayon` pool. No result depends on its size.
#[derive(Clone)]
pub struct Evaluator {
    options: Options,
    routes: RoutePair,
}

impl Evaluator {
    /// An evaluator with the library's two routes.
    ///
    /// # Errors
    /// If the number of digits is 0 or past the limit.
    pub fn new(options: Options) -> Result<Self> {
        options.validate()?;
        Ok(Self { options, routes: RoutePair::new(options.acceleration) })
    }

    /// Puts `route` in the place of the series.
    #[must_use]
    pub fn with_series_route(self, route: impl Route + 'static) -> Self {
        Self {
            routes: RoutePair { series: Arc::new(route), series_may_stop: false, ..self.routes },
            ..self
        }
    }

    /// Puts `route` in the place of the closed form.
    #[must_use]
    pub fn with_closed_route(self, route: impl Route + 'static) -> Self {
        Self { routes: RoutePair { closed: Arc::new(route), ..self.routes }, ..self }
    }

    /// F(μ,ν), correctly rounded, with the comparison of the routes and the check of rationality.
    ///
    /// The cost grows with log μ and log ν, apart from that of the exact form. A cell next to the
    /// one that this thread evaluated last costs little more than writing its digits.
    ///
    /// # Errors
    /// If μ or ν is outside 1..=10¹⁸, or the options are past a limit for this cell.
    ///
    /// ```
    /// use fprec::{Evaluator, Options, Status};
    /// let cell = Evaluator::new(Options::digits(12))?.evaluate(2, 2)?;
    /// assert_eq!(cell.status, Status::Ok);
    /// assert_eq!(cell.value.unwrap().to_string(), "0.224670334241");
    /// assert_eq!(cell.exact.unwrap().to_string(), "5π²/6 − 8");
    /// # Ok::<(), fprec::Error>(())
    /// ```
    pub fn evaluate(&self, mu: u64, nu: u64) -> Result<Evaluation> {
        let cell = self.cell(mu, nu)?;
        let evaluation = cell.evaluate()?;
        Ok(Evaluation { exact: self.options.reported(cell.form), ..evaluation })
    }

    /// Any quantity with two routes, rounded and with its exact form.
    pub(crate) fn certified(&self, quantity: &impl Quantity) -> Result<Evaluation> {
        Ok(Evaluation {
            exact: self.options.reported(quantity.form().cloned()),
            ..certify(quantity, &self.options)?
        })
    }

    pub(crate) fn options(&self) -> &Options {
        &self.options
    }

    /// The same routes, without the cost of exact forms that nobody will read.
    pub(crate) fn without_exact(&self) -> Self {
        Self { options: self.options.with_exact(Exact::Never), ..self.clone() }
    }

    pub(crate) fn cell(&self, mu: u64, nu: u64) -> Result<ValueOfF<'_>> {
        self.check_limits(mu, nu)?;
        Ok(ValueOfF::new(&self.routes, &self.options, mu, nu))
    }

    fn check_limits(&self, mu: u64, nu: u64) -> Result<()> {
        validate_parameter("mu", mu)?;
        validate_parameter("nu", nu)?;
        let forced = self.options.exact == Exact::Always && self.options.method != Method::Series;
        let long = self.options.digits > MAX_ASYMPTOTIC_DIGITS;
        if !(forced || long) || poles::exact_digits(mu, nu) <= MAX_EXACT_DIGITS as f64 {
            return Ok(());
        }
        Err(Error::Limit(if long {
            format!(
                "F({mu},{nu}) is limited to {MAX_ASYMPTOTIC_DIGITS} digits: more needs its exact \
                 form, which is past the limit of {MAX_EXACT_DIGITS} digits"
            )
        } else {
            format!(
                "the exact form of F({mu},{nu}) has about {:.1e} digits, past the limit of \
                 {MAX_EXACT_DIGITS}",
                poles::exact_digits(mu, nu)
            )
        }))
    }

    /// Checks the cell against every limit without computing it, and estimates its peak bytes.
    pub(crate) fn plan(&self, mu: u64, nu: u64) -> Result<f64> {
        self.check_limits(mu, nu)?;
        let scale = first_scale(&self.options, smallness(mu, nu));
        let mut bytes = 0.0;
        if self.options.method != Method::Closed {
            bytes += BYTES_PER_BIT / 2.0 * scale as f64;
            bytes += terms::memory(mu, nu, scale, self.options.acceleration)?;
        }
        if is_summed_exactly(mu, nu, &self.options) {
            bytes += terms::fraction_memory(mu, nu);
        }
        if self.options.method != Method::Series {
            bytes += BYTES_PER_BIT / 2.0 * scale as f64 + poles::memory(mu, nu, scale);
            bytes += 16.0 * self.exact_length(mu, nu);
        }
        Ok(bytes)
    }

    /// About how many digits the longest reported integer of the exact form has.
    pub(crate) fn exact_length(&self, mu: u64, nu: u64) -> f64 {
        let shown = self.options.method != Method::Series
            && poles::may_fit(mu, nu, self.options.exact_digits());
        if shown { poles::exact_digits(mu, nu) } else { 0.0 }
    }
}

impl fmt::Debug for Evaluator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Evaluator").field("options", &self.options).finish_non_exhaustive()
    }
}
