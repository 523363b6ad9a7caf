//! Σⱼ of a graded ideal: that of its gcd, plus a fraction. Its routes are `spanning` and `complement`.
//!
//! Proofs: `docs/proofs/ideals.md`, "Graded ideals".

pub mod complement;
pub mod ideal;
pub mod spanning;

use std::collections::BTreeMap;
use std::f64::consts::LOG10_2;
use std::slice::from_ref;
use std::sync::Arc;

use rug::Rational;

use self::complement::Complement;
use self::ideal::GradedIdeal;
use self::spanning::Spanning;
use super::sigma::blocks::Blocks;
use super::sigma::class::Class;
use super::sigma::{Invariants, Step};
use crate::algebra::sparse::Sparse;
use crate::arith::work::Budget;
use crate::error::{Error, Result};
use crate::limits::MAX_DIGITS;
use crate::proof::evaluation::{Evaluation, Status};
use crate::proof::options::{Method, Options};
use crate::proof::precision::{self, Attempt, LAST_ON_A_TIE};
use crate::proof::verdict;
use crate::sums::f::evaluator::Evaluator;
use crate::syntax::indices::Indices;

/// For each route. The work cannot be foreseen, so a refusal comes only after it.
const ROUTE_NANOS: f64 = 20e9;

/// For each pair of a j and a degree, even if nothing is there.
const DEGREE_NANOS: f64 = 500.0;

pub fn budget() -> Budget {
    Budget::new("the linear algebra of this graded ideal", ROUTE_NANOS)
}

#[derive(Debug)]
pub struct Graded {
    ideal: Arc<GradedIdeal>,
    /// Those of the gcd, unless it is constant.
    common: Option<Invariants>,
    /// For each route that ran, what the ideal adds to the gcd's Σⱼ, for the needed j up to its reach.
    added: [Option<BTreeMap<u64, Rational>>; 2],
}

/// What the ideal adds for each j. `route` gives the contributions for an ideal's Gröbner basis.
fn added<'a, R: FnMut(u64, u64) -> Result<Rational>>(
    ideal: &'a GradedIdeal,
    list: &[u64],
    budget: &Budget,
    route: impl Fn(&'a [Sparse]) -> R,
) -> Result<BTreeMap<u64, Rational>> {
    let (mut own, mut common) =
        (route(&ideal.members), ideal.common.as_ref().map(|g| route(from_ref(&g.terms))));
    let sum = |&j: &u64| {
        let mut sum = Rational::new();
        for degree in 0..ideal.differing(j) {
            budget.spend(DEGREE_NANOS)?;
            sum += own(j, degree)?
                - common.as_mut().map_or(Ok(Rational::new()), |common| common(j, degree))?;
        }
        Ok((j, sum))
    };
    list.iter().map(sum).collect()
}

impl Graded {
    pub fn prepared(
        ideal: &Arc<GradedIdeal>,
        j: &Indices,
        evaluator: &Evaluator,
    ) -> Result<(Box<dyn Class>, Blocks)> {
        let common = ideal.common.as_ref().map(|g| Invariants::new(g, j, evaluator)).transpose()?;
        let (reach, method) = (ideal.reach(), evaluator.options().method);
        let is_listed = |n: u64| j.position(n).is_some() || j.position(n - 1).is_some();
        let list: Vec<u64> = (1..reach).filter(|&n| is_listed(n)).chain([reach]).collect();
        let budgets = [budget(), budget()];
        let by_spanning = || {
            added(ideal, &list, &budgets[0], |members| {
                let mut route = Spanning::new(ideal.weights, members, &budgets[0]);
                move |j, degree| route.contribution(j, degree)
            })
        };
        let by_complement = || {
            added(ideal, &list, &budgets[1], |members| {
                let mut route = Complement::new(ideal.weights, members, &budgets[1]);
                move |j, degree| route.contribution(j, degree)
            })
        };
        let (series, closed) = rayon::join(
            || (method != Method::Closed).then(by_spanning).transpose(),
            || (method != Method::Series).then(by_complement).transpose(),
        );
        let blocks = common
            .as_ref()
            .map_or(Blocks::constant_from(reach), |common| Blocks { from: reach, ..common.blocks });
        Ok((Box::new(Self { ideal: Arc::clone(ideal), common, added: [series?, closed?] }), blocks))
    }

    /// By each route that ran, if j ≥ 1 was prepared.
    fn added_at(&self, j: u64) -> Option<[Option<&Rational>; 2]> {
        let found =
            self.added.each_ref().map(|route| route.as_ref()?.get(&j.min(self.ideal.reach())));
        found.iter().any(Option::is_some).then_some(found)
    }

    /// The gcd's Σⱼ plus the `fraction`. The sum may need more digits than the gcd's value had.
    fn plus_common(
        &self,
        common: &Invariants,
        j: u64,
        fraction: &Rational,
        options: &Options,
    ) -> Result<Evaluation> {
        let attempt = |extra: i64| {
            let found = match self.ideal.common.as_ref().filter(|_| extra > 0) {
                None => common.class.sigma(j, options)?,
                Some(g) => {
                    let digits = MAX_DIGITS.min(options.digits + (extra as f64 * LOG10_2) as u64);
                    let finer = Evaluator::new(Options { digits, ..*options })?;
                    match Invariants::new(g, &Indices::single(j), &finer) {
                        Ok(finer) => finer.sigma(j)?,
                        Err(_) => return Ok(Attempt::Failed),
                    }
                }
            };
            let is_last = found.status == Status::Enclosed || extra >= LAST_ON_A_TIE;
            let sum = verdict::plus_fraction(found, fraction, options);
            let is_final = is_last || sum.status != Status::Enclosed;
            Ok::<_, Error>(Attempt::new(sum, is_final))
        };
        precision::raise(attempt)?.found().ok_or_else(precision::undecided)
    }
}

impl Class for Graded {
    fn sigma(&self, j: u64, options: &Options) -> Result<Evaluation> {
        let missing = || Error::Input("this j is not in the list that was prepared".into());
        let [series, closed] = self.added_at(j.max(1)).ok_or_else(missing)?;
        let agreed = series.or(closed).filter(|_| series.zip(closed).is_none_or(|(a, b)| a == b));
        match self.common.as_ref().zip(agreed) {
            Some((common, fraction)) if *fraction == 0 => common.class.sigma(j, options),
            Some((common, fraction)) => self.plus_common(common, j, fraction, options),
            None => {
                let [series, closed] =
                    [series, closed].map(|x| x.map(|x| x.clone() + u8::from(j == 0)));
                Ok(verdict::of_fractions([series.as_ref(), closed.as_ref()], options))
            }
        }
    }

    fn memory(&self, j: u64) -> Result<f64> {
        self.common.as_ref().map_or(Ok(0.0), |common| common.class.memory(j))
    }

    fn known_step(&self, j: u64) -> Option<Step> {
        let common_step = match &self.common {
            Some(common) if j == *common.blocks.of(j).end() => common.class.known_step(j)?,
            _ => Step::Flat,
        };
        let [here, next] =
            [j, j + 1].map(|j| self.added_at(j).and_then(|[series, closed]| series.or(closed)));
        match (common_step, Step::of(next?.cmp(here?))) {
            (Step::Flat, step) | (step, Step::Flat) => Some(step),
            (step, other) => (step == other).then_some(step),
        }
    }

    fn form_digits(&self, j: u64) -> Option<u64> {
        let bits = self
            .added
            .iter()
            .flatten()
            .flat_map(BTreeMap::values)
            .map(|x| x.denom().significant_bits());
        let own = 2 * (f64::from(bits.max().unwrap_or(0)) * LOG10_2) as u64 + 4;
        self.common.as_ref().map_or(Some(own), |common| Some(own + common.class.form_digits(j)?))
    }

    fn is_steady(&self) -> bool {
        self.common.as_ref().is_some_and(|common| common.class.is_steady())
    }

    fn prepare(&self) {
        self.common.iter().for_each(|common| common.class.prepare());
    }

    fn is_only_enclosed(&self) -> bool {
        self.common.as_ref().is_some_and(|common| common.class.is_only_enclosed())
    }

    fn shortfall(&self) -> Option<&'static str> {
        self.common.as_ref()?.class.shortfall()
    }

    fn has_cells(&self) -> bool {
        false
    }
}
