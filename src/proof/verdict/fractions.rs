//! The verdict where a route has an exact fraction.

use std::cmp::Ordering;

use rug::Rational;

use super::{agreed_digits, conclude, round_fraction, rounded, short};
use crate::algebra::exact::form::ExactForm;
use crate::arith::decimal::Decimal;
use crate::arith::enclosure::Enclosure;
use crate::arith::magnitude;
use crate::proof::evaluation::{Evaluation, Rationality, Status};
use crate::proof::options::{Method, Options};
use crate::proof::single::first_scale;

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
    fn with_fraction(self, value: &Rational, options: &Options) -> Self {
        let exact = options.reported(Some(ExactForm::new(value.clone(), Rational::new())));
        Self { exact, rationality: Some(Rationality::Rational), ..self }
    }
}
