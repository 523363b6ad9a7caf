//! One value, from two routes that can reach any precision.

use super::evaluation::{Evaluation, Status};
use super::options::{Method, Options};
use super::precision::{self, Attempt, GUARD_BITS, LAST_ON_A_TIE};
use super::quantity::Quantity;
use super::verdict::{self, Effort, Evidence};
use crate::arith::enclosure::Enclosure;
use crate::arith::{bits_for, join, meter};
use crate::error::{Error, Result};

/// The precision of the first attempt.
pub fn first_scale(options: &Options, smallness: i64) -> i64 {
    bits_for(options.digits) + smallness + GUARD_BITS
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
    let (first, method) = (first_scale(options, quantity.smallness()), options.method);
    if let Some(evaluation) = from_fractions(quantity, options, first) {
        return Ok((evaluation, None));
    }
    let attempt = |extra: i64| {
        let (scale, long) = (first + extra, first + extra >= meter::LONG_BITS / 4);
        let series = || (method != Method::Closed).then(|| quantity.series(scale)).transpose();
        let closed = || (method != Method::Series).then(|| quantity.closed(scale)).transpose();
        let (series, closed_form) = join(long, series, closed);
        let (series, closed_form) = (series?, closed_form?);
        let evidence = Evidence {
            series: series.as_ref().map(|estimate| estimate.enclosure.clone()),
            terms: series.as_ref().and_then(|estimate| estimate.terms),
            closed_form,
            second_cut: None,
            exact: Some(quantity),
        };
        let is_last = extra == LAST_ON_A_TIE && quantity.may_tie();
        let effort = if is_last { Effort::AskedLast(scale) } else { Effort::Asked(scale) };
        let conflicts = evidence.conflicts();
        let (studied, evaluation) = join(
            long,
            || series.as_ref().map(|estimate| study(&estimate.enclosure)),
            || verdict::judge(evidence, effort, options),
        );
        // An enclosure that is merely too wide may still shrink.
        let is_final = evaluation.status != Status::Mismatch
            || conflicts
            || evaluation.reconstruction.is_some();
        Ok::<_, Error>(Attempt::new((evaluation, studied), is_final))
    };
    match precision::raise(attempt)? {
        Attempt::Final(result) => Ok(result),
        Attempt::Open(mismatch) if method == Method::Both => Ok(mismatch),
        _ => Err(precision::undecided()),
    }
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
    Some(Evaluation { terms, ..verdict::of_fraction(value, scale, options) })
}
