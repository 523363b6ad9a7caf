//! F(μ,ν) as the precision loop sees it, with the exact values that the routes have for it.

use rug::Rational;

use super::route::RoutePair;
use crate::algebra::exact::form::ExactForm;
use crate::arith::bit_length;
use crate::arith::enclosure::Enclosure;
use crate::error::Result;
use crate::proof::evaluation::{Evaluation, Rationality, Reconstruction};
use crate::proof::options::{CONFIRMED_DIGITS, Method, Options};
use crate::proof::quantity::Estimate;
use crate::proof::quantity::Quantity;
use crate::proof::rationality;
use crate::proof::single::certify_beside;
use crate::sums::poles::{self, Case};

/// F(μ,ν) ≥ F(η,η), which is near 1/(3η).
pub fn smallness(mu: u64, nu: u64) -> i64 {
    bit_length(3 * mu.max(nu))
}

/// Whether the series is summed to its end. That depends on the size of the cell alone.
pub fn is_summed_exactly(mu: u64, nu: u64, options: &Options) -> bool {
    let digits = match options.method {
        Method::Both => options.form_digits(),
        Method::Series => options.digits.max(CONFIRMED_DIGITS),
        Method::Closed => return false,
    };
    Case::of(mu, nu).is_rational() && poles::may_fit(mu, nu, digits)
}

pub struct ValueOfF<'a> {
    routes: &'a RoutePair,
    options: &'a Options,
    mu: u64,
    nu: u64,
    /// The series route's exact value, and the closed form's.
    sum: Option<ExactForm>,
    pub form: Option<ExactForm>,
}

impl<'a> ValueOfF<'a> {
    pub fn new(routes: &'a RoutePair, options: &'a Options, mu: u64, nu: u64) -> Self {
        let digits = options.form_digits();
        let sum = is_summed_exactly(mu, nu, options)
            .then(|| routes.series.exact(mu, nu, digits.max(CONFIRMED_DIGITS)));
        let form = (options.method != Method::Series).then(|| routes.closed.exact(mu, nu, digits));
        Self { routes, options, mu, nu, sum: sum.flatten(), form: form.flatten() }
    }

    /// The rounded value, with the check of rationality if both routes run.
    pub fn evaluate(&self) -> Result<Evaluation> {
        let compared = self.options.method == Method::Both;
        let forms = self.sum.as_ref().zip(self.form.as_ref());
        let read =
            |ball: &Enclosure| (compared && forms.is_none()).then(|| rationality::read(ball));
        let (mut evaluation, reading) = certify_beside(self, self.options, read)?;
        (evaluation.reconstruction, evaluation.denominator_bound) =
            match (forms, reading.flatten().zip(evaluation.series.as_ref())) {
                (Some((sum, form)), _) if sum == form => (Some(Reconstruction::Confirmed), None),
                (Some(_), _) => (Some(Reconstruction::Contradicted), None),
                (None, Some((reading, series))) => {
                    let rational = Case::of(self.mu, self.nu).is_rational();
                    let (outcome, bound) = rationality::check(self, series, reading, rational)?;
                    (Some(outcome), bound)
                }
                (None, None) => (None, None),
            };
        if evaluation.reconstruction == Some(Reconstruction::Contradicted) {
            evaluation.contradict();
        }
        evaluation.rationality = Some(match Case::of(self.mu, self.nu).is_rational() {
            true => Rationality::Rational,
            false => Rationality::Irrational,
        });
        Ok(evaluation)
    }
}

impl Quantity for ValueOfF<'_> {
    fn smallness(&self) -> i64 {
        smallness(self.mu, self.nu)
    }

    fn series(&self, scale: i64) -> Result<Estimate> {
        match self.stopped_series() {
            Some((sum, terms)) => {
                Ok(Estimate { enclosure: Enclosure::rational(sum, scale), terms: Some(terms) })
            }
            None => self.routes.series.enclose(self.mu, self.nu, scale as u32),
        }
    }

    fn series_fraction(&self) -> Option<Rational> {
        let asked = || self.routes.series.exact(self.mu, self.nu, self.options.digits);
        self.sum.clone().or_else(asked)?.as_fraction().cloned()
    }

    fn stopped_series(&self) -> Option<(&Rational, u64)> {
        let sum = self.sum.as_ref().filter(|_| self.routes.series_may_stop)?;
        Some((sum.as_fraction()?, self.mu.abs_diff(self.nu)))
    }

    fn form(&self) -> Option<&ExactForm> {
        self.form.as_ref()
    }

    /// Evaluating the form itself puts the reported integers under the comparison too.
    fn closed(&self, scale: i64) -> Result<Enclosure> {
        match &self.form {
            Some(form) => Ok(form.enclose(scale)),
            None => Ok(self.routes.closed.enclose(self.mu, self.nu, scale as u32)?.enclosure),
        }
    }
}
