//! The one precision loop: enclose by each route, compare, round, and retry if undecided.

use std::f64::consts::LOG10_2;

use rug::Rational;

use super::evaluation::{Evaluation, Status};
use super::options::{Method, Options};
use super::quantity::Quantity;
use crate::arith::decimal::Decimal;
use crate::arith::enclosure::Enclosure;
use crate::arith::{bits_for, join, meter};
use crate::closed::form::ExactForm;
use crate::error::{Error, Result};

/// The guard bits of each attempt. The first decides all but about one value in 2^60.
pub const GUARDS: [i64; 6] = [64, 256, 1024, 4096, 16_384, 65_536];

/// The precision of the first attempt.
pub fn first_scale(options: &Options, smallness: i64) -> i64 {
    bits_for(options.digits) + smallness + GUARDS[0]
}

/// Evaluates `quantity` to correct rounding. The caller adds the exact form and the rationality.
pub fn certify(quantity: &impl Quantity, options: &Options) -> Result<Evaluation> {
    let mut last = None;
    for guard in GUARDS {
        let scale = first_scale(options, quantity.smallness()) - GUARDS[0] + guard;
        let evaluation = attempt(quantity, options, scale)?;
        if evaluation.value.is_some() || disjoint(&evaluation) {
            return Ok(evaluation);
        }
        last = Some(evaluation);
    }
    last.filter(|evaluation| evaluation.status == Status::Mismatch)
        .ok_or_else(|| Error::Limit("65,536 extra bits did not decide a value's last digit".into()))
}

fn disjoint(evaluation: &Evaluation) -> bool {
    matches!((&evaluation.series, &evaluation.closed_form), (Some(s), Some(c)) if !s.overlaps(c))
}

fn attempt(quantity: &impl Quantity, options: &Options, scale: i64) -> Result<Evaluation> {
    let long = scale >= meter::LONG_BITS;
    let (series, closed_form) = join(
        long,
        || (options.method != Method::Closed).then(|| quantity.series(scale)).transpose(),
        || (options.method != Method::Series).then(|| quantity.closed(scale)).transpose(),
    );
    let (series, closed_form) = (series?, closed_form?);
    let terms = series.as_ref().and_then(|estimate| estimate.terms);
    let series = series.map(|estimate| estimate.enclosure);
    let enclosure = match (&series, &closed_form) {
        (Some(series), Some(closed)) => series.hull(closed),
        (Some(only), None) | (None, Some(only)) => only.clone(),
        (None, None) => unreachable!("every method has a route"),
    };
    let compared = options.method == Method::Both;
    let agreed = (enclosure.relative_bits().min(scale).max(0) as f64 * LOG10_2) as u64;
    let mut evaluation = Evaluation {
        series,
        closed_form,
        agreed_digits: compared.then_some(agreed),
        terms,
        short_fraction: (quantity.form().filter(|_| options.method != Method::Series))
            .and_then(ExactForm::as_fraction)
            .filter(|fraction| i64::from(fraction.denom().significant_bits()) <= 4 * scale)
            .cloned(),
        ..Evaluation::bare(if compared { Status::Mismatch } else { Status::Unchecked }, enclosure)
    };
    if agreed >= options.digits && !disjoint(&evaluation) {
        if long {
            meter::stage("rounding to decimal", 0);
        }
        evaluation.value = round(quantity, &evaluation, options);
        if compared && evaluation.value.is_some() {
            evaluation.status = Status::Ok;
        }
    }
    Ok(evaluation)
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
