//! Values that a route finds all at once, and only as far as its limit on work allows.

use std::convert::Infallible;

use rug::Rational;

use super::evaluation::Evaluation;
use super::options::{Method, Options};
use super::precision::{self, Attempt, LAST_ON_A_TIE};
use super::verdict::{self, Effort, Evidence};
use crate::arith::bits_for;
use crate::arith::enclosure::Enclosure;
use crate::arith::work::{LONG_NANOS, QUICK_NANOS};

/// One value in 2^this needs a second attempt. Bits cost a list far more than they cost one value.
const GUARD_BITS: i64 = 24;

/// Past this many extra bits a tie is likelier than bad luck, so the work is cut short.
const LIKELY_TIE_BITS: i64 = 256;

pub const OUT_OF_WORK: &str =
    "the work limit was reached before the precision that these values need";

/// Whether these enclosures, one for each value, answer the caller's question.
pub type Settled<'a> = &'a (dyn Fn(&[Enclosure]) -> bool + Sync);

/// What a route is asked for.
#[derive(Clone, Copy)]
pub struct Goal<'a> {
    /// The relative precision, and how much of it was added because an earlier attempt fell short.
    pub bits: i64,
    pub extra: i64,
    /// The limit on its work.
    pub nanos: f64,
    /// A route may stop early once this holds.
    pub settled: Settled<'a>,
}

/// What a route found: an enclosure for each value.
#[derive(Debug, Default)]
pub struct Enclosures {
    pub values: Vec<Enclosure>,
    /// A route that has no partner checks itself, by finding the values at a second cut point.
    pub second_cut: Option<Vec<Enclosure>>,
    /// Whether the values failed a further check of the route's own.
    pub is_contradicted: bool,
    pub terms: Option<u64>,
    /// Why more bits are out of reach, if they are.
    pub shortfall: Option<&'static str>,
}

/// The routes of a list. Each gives `None` if the goal is past its limit, or its precision was spent.
pub trait Routes: Sync {
    fn series(&self, goal: Goal<'_>) -> Option<Enclosures>;

    fn closed(&self, goal: Goal<'_>) -> Option<Enclosures>;

    /// Whatever a short run can prove, when neither route gave anything.
    fn bounds(&self, goal: Goal<'_>) -> Enclosures;
}

/// What the routes found for the whole list.
#[derive(Debug)]
pub struct List {
    series: Option<Enclosures>,
    closed: Option<Enclosures>,
    only_bounds: bool,
}

/// The relative precision of the first attempt.
pub fn first_bits(options: &Options) -> i64 {
    bits_for(options.digits) + GUARD_BITS
}

impl List {
    /// Runs the routes of the method side by side, each until its values are `settled`.
    pub fn certify(routes: &impl Routes, options: &Options, settled: Settled<'_>) -> Self {
        let goal = |extra: i64| {
            let nanos = if extra < LIKELY_TIE_BITS { LONG_NANOS } else { QUICK_NANOS };
            Goal { bits: first_bits(options) + extra, extra, nanos, settled }
        };
        let pursue = |route: &(dyn Fn(Goal<'_>) -> Option<Enclosures> + Sync)| {
            let Ok(outcome) = precision::raise(|extra| {
                let found = (extra <= LAST_ON_A_TIE).then(|| route(goal(extra))).flatten();
                Ok::<_, Infallible>(
                    found.map_or(Attempt::Failed, |found| found.attempt(goal(extra))),
                )
            });
            outcome.found()
        };
        let (series, closed) = rayon::join(
            || pursue(&|goal| (options.method != Method::Closed).then(|| routes.series(goal))?),
            || pursue(&|goal| (options.method != Method::Series).then(|| routes.closed(goal))?),
        );
        let only_bounds = series.is_none() && closed.is_none();
        let series = series.or_else(|| only_bounds.then(|| routes.bounds(goal(0))));
        Self { series, closed, only_bounds }
    }

    /// The verdict on the value at a position, plus an exact `offset`.
    pub fn evaluation(&self, at: usize, offset: &Enclosure, options: &Options) -> Evaluation {
        let entry = |values: &Vec<Enclosure>| values[at].clone().add(offset);
        let series = self.series.as_ref();
        let evidence = Evidence {
            series: series.map(|found| entry(&found.values)),
            closed_form: self.closed.as_ref().map(|found| entry(&found.values)),
            second_cut: series.and_then(|found| found.second_cut.as_ref().map(entry)),
            terms: series.and_then(|found| found.terms),
            exact: None,
        };
        let effort = if self.only_bounds { Effort::OnlyBounds } else { Effort::Limited };
        let mut evaluation = verdict::judge(evidence, effort, options);
        if series.is_some_and(|found| found.is_contradicted) {
            evaluation.contradict();
        }
        evaluation
    }

    /// The same for a value that the closed route has as a fraction.
    pub fn fraction(
        &self,
        at: usize,
        offset: u8,
        value: &Rational,
        options: &Options,
    ) -> Evaluation {
        let series = self.series.as_ref().filter(|_| !self.only_bounds);
        let series = series.map(|found| found.values[at].clone().add(&Enclosure::exact(offset)));
        verdict::of_sole_fraction(&(value.clone() + offset), series, options)
    }

    /// Whether the values rest on one route at two cut points.
    pub fn is_cut_twice(&self) -> bool {
        self.series.as_ref().is_some_and(|found| found.second_cut.is_some())
    }

    /// Why a value may lack some digits.
    pub fn shortfall(&self) -> &'static str {
        let stated = self.series.iter().chain(&self.closed).find_map(|found| found.shortfall);
        stated.unwrap_or(OUT_OF_WORK)
    }
}

impl Enclosures {
    fn attempt(self, Goal { settled, extra, .. }: Goal<'_>) -> Attempt<Self> {
        let pairs = || self.values.iter().zip(self.second_cut.as_ref().unwrap_or(&self.values));
        let hulls: Vec<Enclosure> = pairs().map(|(a, b)| a.hull(b)).collect();
        let is_final =
            self.is_contradicted || pairs().any(|(a, b)| !a.overlaps(b)) || settled(&hulls);
        match self.shortfall {
            // A later attempt has less time, so it may know less than the one before.
            Some(_) if extra > 0 && !is_final => Attempt::Failed,
            cause => Attempt::new(self, is_final || cause.is_some()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::proof::evaluation::Status;

    /// Each entry is how far an enclosure is from 1/3, in units of 10⁻²⁰, and the most bits that it
    /// can have: for the series, its second cut, and the closed form.
    struct Planted([Option<(u8, i64)>; 3]);

    impl Planted {
        fn values(&self, which: usize, goal: Goal<'_>) -> Option<Vec<Enclosure>> {
            let (off, most) = self.0[which]?;
            let value = Rational::from((1, 3)) + Rational::from((off, 10u128.pow(20)));
            Some(vec![Enclosure::rational(&value, goal.bits.min(most))])
        }
    }

    impl Routes for Planted {
        fn series(&self, goal: Goal<'_>) -> Option<Enclosures> {
            let (values, second_cut) = (self.values(0, goal)?, self.values(1, goal));
            Some(Enclosures { values, second_cut, ..Enclosures::default() })
        }

        fn closed(&self, goal: Goal<'_>) -> Option<Enclosures> {
            Some(Enclosures { values: self.values(2, goal)?, ..Enclosures::default() })
        }

        fn bounds(&self, _: Goal<'_>) -> Enclosures {
            let values = vec![Enclosure::rational(&(1, 3).into(), 20)];
            Enclosures { values, ..Enclosures::default() }
        }
    }

    #[test]
    fn each_kind_of_evidence_has_its_status() {
        let [right, wrong, wide] = [(0, 999), (1, 999), (0, 20)].map(Some);
        for (routes, status, digits) in [
            ([right, None, right], Status::Ok, 20),
            ([right, None, wrong], Status::Mismatch, 0),
            ([right, None, wide], Status::Unchecked, 20),
            ([right, right, None], Status::Unchecked, 20),
            ([right, wrong, None], Status::Mismatch, 0),
            ([right, wide, None], Status::Enclosed, 5),
            ([wide, None, wide], Status::Enclosed, 5),
            ([None, None, None], Status::Enclosed, 5),
        ] {
            let options = Options::digits(20);
            let settled = |sums: &[Enclosure]| verdict::rounded(&sums[0], &options).is_some();
            let list = List::certify(&Planted(routes), &options, &settled);
            let found = list.evaluation(0, &Enclosure::exact(0), &options);
            let length = found.value.map_or(0, |value| value.digits());
            assert_eq!((found.status, length), (status, digits), "{routes:?}");
        }
    }
}
