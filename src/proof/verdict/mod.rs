//! The one place where a value becomes `ok`, `unchecked`, `enclosed` or a `mismatch`.

mod fractions;

use std::cmp::Ordering;
use std::f64::consts::LOG10_2;

use rug::Rational;

pub use self::fractions::{of_fraction, of_fractions, of_sole_fraction, plus_fraction};
use super::evaluation::{Evaluation, Reconstruction, Status};
use super::options::Options;
use super::precision::GUARD_BITS;
use super::quantity::Quantity;
use crate::algebra::exact::form::ExactForm;
use crate::arith::decimal::Decimal;
use crate::arith::enclosure::Enclosure;
use crate::arith::meter;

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

impl Evaluation {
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
