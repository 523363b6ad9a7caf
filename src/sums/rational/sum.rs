//! A rational series as the precision loop sees it, with its exact form and its rationality.

use rug::Rational;

use super::parts::{Parts, PolynomialPart};
use crate::algebra::dense::Dense;
use crate::algebra::exact::expression::Expression;
use crate::algebra::exact::form::ExactForm;
use crate::algebra::rational_function::RationalFunction;
use crate::arith::enclosure::Enclosure;
use crate::arith::{bits_for, log2};
use crate::error::{Error, Result};
use crate::limits::{MAX_ASYMPTOTIC_DIGITS, MAX_EXACT_DIGITS};
use crate::proof::evaluation::{Evaluation, Rationality, Status, Theorem};
use crate::proof::options::{Exact, Method, Options};
use crate::proof::quantity::Estimate;
use crate::proof::quantity::Quantity;
use crate::proof::single::certify;
use crate::sums::poles::partial_fractions::PartialFractions;
use crate::sums::poles::power_sums;
use crate::sums::terms::finite;
use crate::sums::terms::telescope::Reduced;

/// Poles this many steps apart are always joined, and more at a higher precision.
pub const LEAST_REACH: u64 = 1000;

/// The digits and the degree for poles near the first index. The time grows with the degree's square,
/// and at both limits it is a good part of an hour.
const MAX_NEAR_DIGITS: u64 = 1_000_000;
const MAX_LONG_DEGREE: usize = 8;

/// The most bits that are added for a sum far below its terms. The precision loop stops at as many.
const MAX_CANCELLED_BITS: f64 = 65_536.0;

/// The sum over n ≥ 0 of some rational functions. The routes have those in common, and nothing else.
pub struct RationalSum {
    options: Options,
    smallness: i64,
    reduced: Reduced,
    closed: Option<PartialFractions>,
    expression: Option<Expression>,
    form: Option<ExactForm>,
    rationality: Rationality,
    theorem: Option<Theorem>,
}

/// About −log₂ of the largest of the first terms.
fn smallness(parts: &[RationalFunction]) -> i64 {
    let size = |part: &RationalFunction| {
        let terms = (0..).take(part.numerator.0.len()).map(|n: u32| part.at(&n.into()));
        let sizes = terms.filter(|(above, _)| *above != 0).map(|(p, q)| log2(&q) - log2(&p));
        sizes.take(2).reduce(f64::min)
    };
    parts.iter().filter_map(size).reduce(f64::min).map_or(0, |bits| bits.max(0.0) as i64)
}

/// The sum of the polynomial parts, by one route's `method`.
fn polynomial_sum(parts: &Parts, method: fn(&Dense, u64) -> Rational) -> Rational {
    let sum = |p: &PolynomialPart| method(&p.numerator, p.count) / &p.divisor;
    parts.polynomials.iter().map(sum).sum()
}

impl RationalSum {
    /// The series must converge, and have no pole at a whole n ≥ 0 or past 1.5·10¹⁸.
    pub fn new(whole: &Parts, options: Options) -> Self {
        let parts = &whole.functions[..];
        let many = options.digits > MAX_ASYMPTOTIC_DIGITS;
        let digits =
            if many { MAX_EXACT_DIGITS } else { options.form_digits().min(MAX_EXACT_DIGITS) };
        let reach = LEAST_REACH.max(bits_for(options.digits) as u64 / 8);
        let mut reduced = Reduced::new(parts, reach);
        let mut closed =
            (options.method != Method::Series).then(|| PartialFractions::new(parts, digits));
        if !whole.polynomials.is_empty() {
            reduced.constant += polynomial_sum(whole, finite::of_polynomial);
            if let Some(closed) = &mut closed {
                closed.expression.add_rational(polynomial_sum(whole, power_sums::of_polynomial));
            }
        }
        // Irrational poles may have telescoped away. Both routes check the form that results.
        let rest = closed.as_ref().filter(|closed| !closed.is_exact());
        let rest = rest.map(|_| PartialFractions::new(&reduced.pieces, digits));
        let exact = rest.as_ref().or(closed.as_ref()).filter(|exact| exact.is_exact());
        let mut expression = exact.map(|exact| exact.expression.clone());
        if let Some(expression) = expression.as_mut().filter(|_| rest.is_some()) {
            expression.add_rational(reduced.constant.clone());
        }
        let constants = closed.iter().chain(&rest).find_map(|route| route.constants.as_ref());
        let is_rational = !whole.cuts.is_empty()
            || constants.map_or_else(|| reduced.is_rational(), |x| x.as_fraction().is_some());
        let theorem = constants.filter(|_| !is_rational).and_then(Expression::theorem);
        let rationality = match theorem {
            _ if is_rational => Rationality::Rational,
            Some(_) => Rationality::Irrational,
            None => Rationality::Unknown,
        };
        // A sum such as π/sinh 1000π is far smaller than its terms.
        let size =
            expression.as_ref().filter(|x| x.has_functions()).and_then(Expression::proven_size);
        let cancelled = size.map(|size| -size).filter(|bits| *bits <= MAX_CANCELLED_BITS);
        let form = expression.as_ref().and_then(Expression::as_form);
        Self {
            options,
            smallness: smallness(parts).max(cancelled.unwrap_or(0.0) as i64),
            reduced,
            closed,
            expression,
            form,
            rationality,
            theorem,
        }
    }

    /// The same, if the valid options are within the limits for this series.
    pub fn within_limits(parts: &Parts, options: Options) -> Result<Self> {
        let sum = Self::new(parts, options);
        sum.check_digits(&parts.functions).map(|()| sum)
    }

    /// Whether the expression comes from the closed route alone.
    fn has_own_form(&self) -> bool {
        self.closed.as_ref().is_none_or(PartialFractions::is_exact)
    }

    /// Many digits are out of reach wherever Bernoulli numbers are needed. The `parts` are this sum's.
    fn check_digits(&self, parts: &[RationalFunction]) -> Result<()> {
        let digits = self.options.digits;
        let is_quick = || {
            self.closed.as_ref().is_some_and(PartialFractions::has_only_rational_poles)
                && self.expression.as_ref().is_some_and(Expression::is_quick)
        };
        let is_near = || {
            let is_small = parts.iter().all(|part| part.degree() <= MAX_LONG_DEGREE);
            is_small && PartialFractions::new(parts, 0).is_near(bits_for(digits))
        };
        if digits <= MAX_ASYMPTOTIC_DIGITS || is_quick() || (digits <= MAX_NEAR_DIGITS && is_near())
        {
            return Ok(());
        }
        Err(Error::Limit(format!(
            "this series is limited to {} digits; up to {MAX_NEAR_DIGITS} need a degree of at most \
             {MAX_LONG_DEGREE} and poles near the first index, and more an exact form in π and log 2 alone",
            if is_near() { MAX_NEAR_DIGITS } else { MAX_ASYMPTOTIC_DIGITS }
        )))
    }

    pub fn evaluate(&self) -> Result<Evaluation> {
        let mut evaluation = certify(self, &self.options)?;
        let ball = &evaluation.enclosure;
        let refuted = match (&self.expression, self.stopped_series()) {
            (Some(exact), Some((sum, _))) => exact.as_fraction().is_some_and(|x| x != sum),
            (Some(exact), None) => {
                !self.has_own_form() && !exact.enclose(ball.scale()).overlaps(ball)
            }
            _ => false,
        };
        if refuted {
            evaluation.contradict();
        }
        (evaluation.rationality, evaluation.theorem) = match evaluation.status {
            Status::Mismatch => (Some(Rationality::Unknown), None),
            _ => (Some(self.rationality), self.theorem),
        };
        let wanted = self.options.exact != Exact::Never && evaluation.status != Status::Mismatch;
        let shown = |exact: &&Expression| wanted && exact.fits(self.options.exact_digits());
        if let Some(expression) = self.expression.as_ref().filter(shown) {
            (evaluation.exact, evaluation.spelled) = (self.form.clone(), Some(expression.clone()));
        }
        Ok(evaluation)
    }
}

impl Quantity for RationalSum {
    fn smallness(&self) -> i64 {
        self.smallness
    }

    fn may_tie(&self) -> bool {
        // With exp(π√d), an irrational sum can be nearer to a fraction than any search reaches.
        matches!(self.theorem, None | Some(Theorem::Nesterenko))
    }

    fn series(&self, scale: i64) -> Result<Estimate> {
        let (enclosure, terms) = self.reduced.enclose(scale)?;
        Ok(Estimate { enclosure, terms: Some(terms) })
    }

    fn series_fraction(&self) -> Option<Rational> {
        self.reduced.pieces.is_empty().then(|| self.reduced.constant.clone())
    }

    /// A form that came from the series' own reduction is no check on it.
    fn stopped_series(&self) -> Option<(&Rational, u64)> {
        let stopped = self.reduced.pieces.is_empty() && self.has_own_form();
        stopped.then_some((&self.reduced.constant, self.reduced.terms))
    }

    fn form(&self) -> Option<&ExactForm> {
        self.form.as_ref()
    }

    fn closed(&self, scale: i64) -> Result<Enclosure> {
        self.closed.as_ref().expect("the method has the closed form").enclose(scale)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sums::rational::Series;

    #[test]
    fn a_route_that_is_wrong_in_its_last_digit_is_a_mismatch() {
        let unit = Rational::from((1, 10u128.pow(19)));
        for text in ["1/(n^2+1)", "1/(n+1)^2", "1/(n^2+3n+2)", "1/(n^3+2) - 1/((n+1)^3+2)"] {
            let parts = text.parse::<Series>().unwrap().parts().unwrap();
            let mut sum = RationalSum::new(&parts, Options::digits(20));
            assert_eq!(sum.evaluate().unwrap().status, Status::Ok, "{text}");
            sum.reduced.constant += &unit;
            let wrong = sum.evaluate().unwrap();
            assert_eq!((wrong.status, wrong.expression()), (Status::Mismatch, None), "{text}");
            assert_eq!(wrong.rationality, Some(Rationality::Unknown), "{text}");
        }
    }
}
