//! The one place where a value becomes `ok`, `unchecked`, `enclosed` or a `mismatch`.

use std::cmp::Ordering;
use std::f64::consts::LOG10_2;

use rug::Rational;

use super::evaluation::{Evaluation, Rationality, Reconstruction, Status};
use super::options::{Method, Options};
use super::precision::GUARD_BITS;
use super::quantity::Quantity;
use super::single::first_scale;
use crate::algebra::exact::form::ExactForm;
use crate::arith::decimal::Decimal;
use crate::arith::enclosure::Enclosure;
use crate::arith::{magnitude, meter};

/// An enclosed value loses a digit to each nine or zero of a run. Past this many it shows none.
const LONGEST_RUN: usize = 200;

/// What the routes found for one value. At least one has run.
#[derive(Default)]
pub struct Evidence<'a> {
    pub series: Option<Enclosure>,
    pub closed_form: Option<Enclosure>,
    /// The series again, cut at another point. It must prove the digits too, but is no second route.
    pub second_cut: Option<Enclosure>,
    pub terms: Option<u64>,
    /// Where a route's exact fraction can be had. Only that can settle a tie in rounding.
    pub exact: Option<&'a dyn Quantity>,
}

/// How the enclosures came about, which says what it means if they prove too few digits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// The routes were asked for an error of 2^−this. One that stays wider is at fault.
    Asked(i64),
    /// The same, for the last time on a value that may lie on a boundary of rounding.
    AskedLast(i64),
    /// Each route worked until it was done or reached its limit.
    Limited,
    /// No route was within its limit, and these are bounds from a short run.
    OnlyBounds,
}

impl Evidence<'_> {
    fn balls(&self) -> impl Iterator<Item = &Enclosure> {
        self.series.iter().chain(&self.closed_form).chain(&self.second_cut)
    }

    fn routes(&self) -> usize {
        self.series.iter().chain(&self.closed_form).count()
    }

    /// Whether two of the enclosures are disjoint.
    pub fn conflicts(&self) -> bool {
        self.balls().enumerate().any(|(i, a)| self.balls().take(i).any(|b| !a.overlaps(b)))
    }

    fn closed_fraction(&self) -> Option<&Rational> {
        self.exact?.form().and_then(ExactForm::as_fraction)
    }

    /// The rounding on which every route that ran agrees, each by its own evidence.
    fn rounded(&self, hull: &Enclosure, options: &Options) -> Option<Decimal> {
        rounded(hull, options).or_else(|| {
            let (exact, of_fraction) = (self.exact?, |x: &Rational| round_fraction(x, options));
            let closed = (self.closed_form.as_ref()).map(|ball| {
                rounded(ball, options).or_else(|| self.closed_fraction().map(of_fraction))
            });
            let series = self.series.as_ref().map(|ball| {
                rounded(ball, options).or_else(|| exact.series_fraction().as_ref().map(of_fraction))
            });
            match (series, closed) {
                (Some(series), Some(closed)) => series.filter(|x| Some(x) == closed.as_ref()),
                (series, closed) => series.or(closed)?,
            }
        })
    }
}

/// Compares the routes, and rounds what they prove.
pub fn judge(evidence: Evidence<'_>, effort: Effort, options: &Options) -> Evaluation {
    let hull = evidence.balls().cloned().reduce(|a, b| a.hull(&b)).expect("a route has run");
    let scale = match effort {
        Effort::Asked(scale) | Effort::AskedLast(scale) => Some(scale),
        Effort::Limited | Effort::OnlyBounds => None,
    };
    let (routes, agreed) = (evidence.routes(), agreed_digits(&hull, scale.unwrap_or(i64::MAX)));
    let is_tight = scale.is_some_and(|scale| absolute_bits(&hull) >= scale - GUARD_BITS / 2);
    // Such a fraction proves its own digits, and each route must hold it.
    let claim =
        evidence.closed_fraction().filter(|_| evidence.exact.is_some_and(Quantity::may_tie));
    let excludes =
        |ball: &Enclosure| claim.and_then(|x| ball.compare(x)).is_some_and(Ordering::is_ne);
    let conflicts = evidence.conflicts();
    let contradicted = !conflicts && evidence.balls().any(excludes);
    let value = match claim {
        _ if conflicts || contradicted => None,
        Some(fraction) => is_tight.then(|| round_fraction(fraction, options)),
        None if scale.is_some() && agreed < options.digits => None,
        None => evidence.rounded(&hull, options),
    };
    let mut evaluation = match (effort, value) {
        _ if conflicts || contradicted => Evaluation::bare(Status::Mismatch, hull),
        (Effort::OnlyBounds, value) => conclude(hull, value, 0, options),
        (_, value @ Some(_)) => conclude(hull, value, routes, options),
        (Effort::AskedLast(_), None) if is_tight => Evaluation::bare(Status::Enclosed, hull),
        (Effort::Limited, None) => {
            let narrower = evidence.balls().max_by_key(|ball| ball.relative_bits()).cloned();
            let best = narrower.filter(|_| routes == 2).unwrap_or(hull);
            let value = rounded(&best, options);
            conclude(best, value, 1, options)
        }
        (_, None) => Evaluation::bare(Status::Mismatch, hull),
    };
    let is_compared = scale.is_some() || matches!(evaluation.status, Status::Ok | Status::Mismatch);
    evaluation.agreed_digits = (routes == 2 && is_compared).then_some(agreed);
    evaluation.reconstruction = contradicted.then_some(Reconstruction::Contradicted);
    evaluation.short_fraction = (evidence.closed_fraction().zip(scale))
        .filter(|_| evidence.closed_form.is_some())
        .and_then(|(fraction, scale)| short(fraction, scale));
    // A mismatch shows both of the enclosures that disagree.
    let closed_form = evidence.closed_form.or(evidence.second_cut.filter(|_| conflicts));
    Evaluation { series: evidence.series, closed_form, terms: evidence.terms, ..evaluation }
}

/// For a `value` that so many `routes` prove. Without one, only the enclosure's digits are claimed.
pub fn conclude(
    ball: Enclosure,
    value: Option<Decimal>,
    routes: usize,
    options: &Options,
) -> Evaluation {
    let status = match routes * usize::from(value.is_some()) {
        0 => Status::Enclosed,
        1 => Status::Unchecked,
        _ => Status::Ok,
    };
    let value = value.or_else(|| {
        let mut fewer = (1..=options.digits.min(ball.digits() + 2)).rev().take(LONGEST_RUN);
        fewer.find_map(|digits| Decimal::round_all(&ball, digits, options.rounding))
    });
    Evaluation { value, ..Evaluation::bare(status, ball) }
}

/// For a value that each route of the method has found as the same fraction.
pub fn of_fraction(value: &Rational, scale: i64, options: &Options) -> Evaluation {
    // As wide as the hull of two enclosures, so that `agreed_digits` has one meaning in all rows.
    let (ball, method) = (Enclosure::rational(value, scale).loosened(1), options.method);
    let compared = method == Method::Both;
    let rounded = Decimal::round_quickly(&ball, options.digits, options.rounding)
        .unwrap_or_else(|| round_fraction(value, options));
    Evaluation {
        series: (method != Method::Closed).then(|| ball.clone()),
        closed_form: (method != Method::Series).then(|| ball.clone()),
        agreed_digits: compared.then(|| agreed_digits(&ball, scale)),
        short_fraction: short(value, scale),
        ..conclude(ball, Some(rounded), 1 + usize::from(compared), options)
    }
}

/// For a fraction that is proven in one way. The `series` must hold it, and is a second route if it
/// has all the digits.
pub fn of_sole_fraction(
    value: &Rational,
    series: Option<Enclosure>,
    options: &Options,
) -> Evaluation {
    let scale = first_scale(options, (-magnitude(value)).max(0));
    let mut found = of_fraction(value, scale, &options.with_method(Method::Closed));
    if let Some(series) = series {
        let hull = series.hull(&found.enclosure);
        let agreed = agreed_digits(&hull, scale);
        if series.compare(value).is_some_and(Ordering::is_ne) {
            let closed_form = found.closed_form;
            return Evaluation {
                series: Some(series),
                closed_form,
                ..Evaluation::bare(Status::Mismatch, hull)
            };
        }
        if agreed >= options.digits && (*value == 0 || hull.sign().is_some()) {
            let (status, agreed_digits) = (Status::Ok, Some(agreed));
            found = Evaluation {
                status,
                agreed_digits,
                series: Some(series),
                enclosure: hull,
                ..found
            };
        }
    }
    found.with_fraction(value, options)
}

/// For the fractions that the series and the closed route found. At least one has run.
pub fn of_fractions([series, closed]: [Option<&Rational>; 2], options: &Options) -> Evaluation {
    let value = closed.or(series).expect("a route has run");
    let scale = first_scale(options, (-magnitude(value)).max(0));
    let mut found = of_fraction(value, scale, options);
    match series.filter(|series| *series != value) {
        Some(other) => {
            let series = Enclosure::rational(other, scale);
            (found.enclosure, found.series) = (series.hull(&found.enclosure), Some(series));
            found.contradict();
            found
        }
        None => found.with_fraction(value, options),
    }
}

/// The verdict on a value that was `found`, plus a fraction on which the routes agree.
pub fn plus_fraction(found: Evaluation, fraction: &Rational, options: &Options) -> Evaluation {
    let moved = |ball: Enclosure| {
        let scale = ball.scale().max(first_scale(options, 0)) + 2;
        ball.add(&Enclosure::rational(fraction, scale))
    };
    let exact = found
        .exact
        .map(|form| ExactForm::new(form.rational().clone() + fraction, form.pi_squared().clone()));
    let short_fraction = found.short_fraction.map(|value| value + fraction);
    let ball = moved(found.enclosure);
    let value = match &short_fraction {
        Some(value) => Some(round_fraction(value, options)),
        None => rounded(&ball, options),
    };
    let agreed_digits = found.agreed_digits.map(|_| agreed_digits(&ball, i64::MAX));
    let sum = match found.status {
        Status::Mismatch => Evaluation::bare(Status::Mismatch, ball),
        Status::Enclosed => conclude(ball, value, 0, options),
        Status::Unchecked => conclude(ball, value, 1, options),
        Status::Ok => conclude(ball, value, 2, options),
    };
    let mut spelled = found.spelled;
    spelled.iter_mut().for_each(|form| form.add_rational(fraction.clone()));
    Evaluation {
        series: found.series.map(moved),
        closed_form: found.closed_form.map(moved),
        terms: found.terms,
        rationality: found.rationality,
        exact,
        spelled,
        short_fraction,
        agreed_digits,
        ..sum
    }
}

impl Evaluation {
    /// With its exact form, for a value that is proven to be that fraction.
    pub(crate) fn with_fraction(self, value: &Rational, options: &Options) -> Self {
        let exact = options.reported(Some(ExactForm::new(value.clone(), Rational::new())));
        Self { exact, rationality: Some(Rationality::Rational), ..self }
    }

    /// Withdraws the value, since two exact statements about it disagree.
    pub(crate) fn contradict(&mut self) {
        self.reconstruction = Some(Reconstruction::Contradicted);
        (self.status, self.value) = (Status::Mismatch, None);
    }

    /// Withdraws the value unless it meets `bounds` that were found in another way.
    pub(crate) fn require_within(&mut self, bounds: Enclosure) {
        if !bounds.overlaps(&self.enclosure) {
            let missed = Self::bare(Status::Mismatch, bounds.hull(&self.enclosure));
            *self =
                Self { series: Some(bounds), closed_form: Some(self.enclosure.clone()), ..missed };
        }
    }
}

/// The digits that the options ask for, if all points of the enclosure round to them.
pub fn rounded(ball: &Enclosure, options: &Options) -> Option<Decimal> {
    // A wide enclosure is not worth a long conversion, and a point always rounds.
    (options.digits <= ball.digits() + 2 || ball.units().1.is_zero()).then_some(())?;
    if ball.scale() >= meter::LONG_BITS {
        meter::stage("rounding to decimal", 0);
    }
    Decimal::round_all(ball, options.digits, options.rounding)
}

fn round_fraction(value: &Rational, options: &Options) -> Decimal {
    Decimal::round(value, options.digits, options.rounding)
}

/// A denominator of more than four times the precision belongs to no decimal of that length.
fn short(fraction: &Rational, scale: i64) -> Option<Rational> {
    (i64::from(fraction.denom().significant_bits()) <= 4 * scale).then(|| fraction.clone())
}

/// Around zero no digit is significant, so there it counts decimal places.
fn agreed_digits(hull: &Enclosure, scale: i64) -> u64 {
    let bits = if hull.sign().is_some() { hull.relative_bits() } else { absolute_bits(hull) };
    (bits.min(scale).max(0) as f64 * LOG10_2) as u64
}

fn absolute_bits(ball: &Enclosure) -> i64 {
    ball.scale() - i64::from(ball.units().1.significant_bits()) - 1
}
