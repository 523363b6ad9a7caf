//! The one precision loop: enclose by each route, compare, round, and retry if undecided.

use std::cmp::Ordering;
use std::f64::consts::LOG10_2;

use rug::Rational;

use super::evaluation::{Evaluation, Status};
use super::options::{Method, Options};
use super::quantity::Estimate;
use super::quantity::Quantity;
use crate::algebra::exact::form::ExactForm;
use crate::arith::decimal::Decimal;
use crate::arith::enclosure::Enclosure;
use crate::arith::{bits_for, join, meter};
use crate::error::{Error, Result};

/// The guard bits of each attempt. The first decides all but about one value in 2^60.
pub const GUARDS: [i64; 6] = [64, 256, 1024, 4096, 16_384, 65_536];

/// The attempts on a value that may lie on a boundary of rounding, where all would fail.
const ATTEMPTS_ON_A_TIE: usize = 4;

/// The precision of the first attempt.
pub fn first_scale(options: &Options, smallness: i64) -> i64 {
    bits_for(options.digits) + smallness + GUARDS[0]
}

/// Evaluates `quantity` to correct rounding. The caller adds the exact form and the rationality.
pub fn certify(quantity: &impl Quantity, options: &Options) -> Result<Evaluation> {
    Ok(certify_beside(quantity, options, |_| ())?.0)
}

/// The same, and what `study` makes of the series' last enclosure, if the digits came from one.
/// In a long computation it runs beside the rounding.
pub fn certify_beside<T: Send>(
    quantity: &impl Quantity,
    options: &Options,
    study: impl Fn(&Enclosure) -> T + Sync,
) -> Result<(Evaluation, Option<T>)> {
    let first = first_scale(options, quantity.smallness());
    if let Some(evaluation) = from_fractions(quantity, options, first) {
        return Ok((evaluation, None));
    }
    let mut last = None;
    for (attempts, guard) in (1..).zip(GUARDS) {
        let scale = first - GUARDS[0] + guard;
        let (mut evaluation, studied) = attempt(quantity, options, scale, &study)?;
        if evaluation.value.is_some()
            || evaluation.reconstruction.is_some()
            || disjoint(&evaluation)
        {
            return Ok((evaluation, studied));
        }
        if attempts == ATTEMPTS_ON_A_TIE && quantity.may_tie() && is_tight(&evaluation, scale) {
            evaluation.status = Status::Enclosed;
            return Ok((evaluation, studied));
        }
        last = Some((evaluation, studied));
    }
    last.filter(|(evaluation, _)| evaluation.status == Status::Mismatch)
        .ok_or_else(|| Error::Limit("65,536 extra bits did not decide a value's last digit".into()))
}

/// The result, if each route that runs has an exact fraction, and those are equal.
fn from_fractions(quantity: &impl Quantity, options: &Options, scale: i64) -> Option<Evaluation> {
    let closed = || quantity.form()?.as_fraction();
    let (value, terms) = match options.method {
        Method::Closed => (closed()?, None),
        method => {
            let (value, terms) = quantity.stopped_series()?;
            (method == Method::Series || closed()? == value).then_some((value, Some(terms)))?
        }
    };
    // As wide as the hull of two enclosures, so that `agreed_digits` has one meaning in all rows.
    let ball = Enclosure::rational(value, scale).loosened(1);
    let compared = options.method == Method::Both;
    Some(Evaluation {
        value: Some(Decimal::round(value, options.digits, options.rounding)),
        series: (options.method != Method::Closed).then(|| ball.clone()),
        closed_form: (options.method != Method::Series).then(|| ball.clone()),
        agreed_digits: compared.then(|| agreed_digits(&ball, scale)),
        terms,
        short_fraction: short(value, scale),
        ..Evaluation::bare(if compared { Status::Ok } else { Status::Unchecked }, ball)
    })
}

fn short(fraction: &Rational, scale: i64) -> Option<Rational> {
    (i64::from(fraction.denom().significant_bits()) <= 4 * scale).then(|| fraction.clone())
}

/// Around zero no digit is significant, so there it counts decimal places.
pub fn agreed_digits(hull: &Enclosure, scale: i64) -> u64 {
    let bits = if hull.sign().is_some() { hull.relative_bits() } else { absolute_bits(hull) };
    (bits.min(scale).max(0) as f64 * LOG10_2) as u64
}

fn absolute_bits(ball: &Enclosure) -> i64 {
    ball.scale() - i64::from(ball.units().1.significant_bits()) - 1
}

/// Whether the routes are as narrow as they were asked to be.
fn is_tight(evaluation: &Evaluation, scale: i64) -> bool {
    absolute_bits(&evaluation.enclosure) >= scale - GUARDS[0] / 2
}

fn disjoint(evaluation: &Evaluation) -> bool {
    matches!((&evaluation.series, &evaluation.closed_form), (Some(s), Some(c)) if !s.overlaps(c))
}

fn attempt<T: Send>(
    quantity: &impl Quantity,
    options: &Options,
    scale: i64,
    study: &(impl Fn(&Enclosure) -> T + Sync),
) -> Result<(Evaluation, Option<T>)> {
    let long = scale >= meter::LONG_BITS / 4;
    let series = || (options.method != Method::Closed).then(|| quantity.series(scale)).transpose();
    let closed = || (options.method != Method::Series).then(|| quantity.closed(scale)).transpose();
    let (series, closed_form) = join(long, series, closed);
    let (series, closed_form) = (series?, closed_form?);
    let (studied, evaluation) = join(
        long,
        || series.as_ref().map(|estimate| study(&estimate.enclosure)),
        || compare(quantity, options, scale, series.clone(), closed_form),
    );
    Ok((evaluation, studied))
}

fn compare(
    quantity: &impl Quantity,
    options: &Options,
    scale: i64,
    series: Option<Estimate>,
    closed_form: Option<Enclosure>,
) -> Evaluation {
    let terms = series.as_ref().and_then(|estimate| estimate.terms);
    let series = series.map(|estimate| estimate.enclosure);
    let enclosure = match (&series, &closed_form) {
        (Some(series), Some(closed)) => series.hull(closed),
        (Some(only), None) | (None, Some(only)) => only.clone(),
        (None, None) => unreachable!("every method has a route"),
    };
    let compared = options.method == Method::Both;
    let agreed = agreed_digits(&enclosure, scale);
    let mut evaluation = Evaluation {
        series,
        closed_form,
        agreed_digits: compared.then_some(agreed),
        terms,
        short_fraction: (quantity.form().filter(|_| options.method != Method::Series))
            .and_then(ExactForm::as_fraction)
            .and_then(|fraction| short(fraction, scale)),
        ..Evaluation::bare(if compared { Status::Mismatch } else { Status::Unchecked }, enclosure)
    };
    if disjoint(&evaluation) {
        return evaluation;
    }
    if let Some(fraction) =
        quantity.form().and_then(ExactForm::as_fraction).filter(|_| quantity.may_tie())
    {
        // The fraction proves the digits, and each route must hold it.
        let mut balls = evaluation.series.iter().chain(&evaluation.closed_form);
        if balls.any(|ball| ball.compare(fraction).is_some_and(Ordering::is_ne)) {
            evaluation.contradict();
        } else if is_tight(&evaluation, scale) {
            evaluation.value = Some(Decimal::round(fraction, options.digits, options.rounding));
        }
    } else if agreed >= options.digits {
        if scale >= meter::LONG_BITS {
            meter::stage("rounding to decimal", 0);
        }
        evaluation.value = round(quantity, &evaluation, options);
    }
    if compared && evaluation.value.is_some() {
        evaluation.status = Status::Ok;
    }
    evaluation
}

/// The rounding on which every route that ran agrees, each by its own evidence.
fn round(quantity: &impl Quantity, evaluation: &Evaluation, options: &Options) -> Option<Decimal> {
    let of_ball = |ball: &Enclosure| Decimal::round_all(ball, options.digits, options.rounding);
    let of_fraction = |value: &Rational| Decimal::round(value, options.digits, options.rounding);
    of_ball(&evaluation.enclosure).or_else(|| {
        let closed = evaluation
            .closed_form
            .as_ref()
            .map(|ball| of_ball(ball).or_else(|| quantity.form()?.as_fraction().map(of_fraction)));
        let series = evaluation.series.as_ref().map(|ball| {
            of_ball(ball).or_else(|| quantity.series_fraction().as_ref().map(of_fraction))
        });
        match (series, closed) {
            (Some(series), Some(closed)) => series.filter(|series| Some(series) == closed.as_ref()),
            (series, closed) => series.or(closed)?,
        }
    })
}
