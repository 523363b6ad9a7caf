//! A class whose routes find a whole list at once, and perhaps some exact forms before that.

use std::fmt::Debug;
use std::sync::OnceLock;

use super::blocks::Blocks;
use super::class::Class;
use super::step::Step;
use crate::algebra::exact::form::ExactForm;
use crate::arith::enclosure::Enclosure;
use crate::arith::{bits_for, magnitude};
use crate::error::{Error, Result};
use crate::proof::evaluation::{Evaluation, Rationality, Status};
use crate::proof::list::{Enclosures, Goal, List, Routes};
use crate::proof::options::Options;
use crate::proof::verdict;
use crate::syntax::indices::Indices;

/// The routes of such a class. Each `list` has ascending j ≥ 1, one from each block.
pub trait ListRoutes: Debug + Send + Sync + 'static {
    fn blocks(&self) -> Blocks;

    /// Checks the list against the limits, and estimates its peak bytes.
    fn plan(&self, list: &[u64], options: &Options) -> Result<f64>;

    /// The closed route's exact values, where it has them within its limit.
    fn forms(&self, list: &[u64], _: &Options) -> Vec<Option<ExactForm>> {
        vec![None; list.len()]
    }

    /// As in [`Routes`].
    fn series(&self, list: &[u64], goal: Goal<'_>) -> Option<Enclosures>;

    fn closed(&self, list: &[u64], goal: Goal<'_>) -> Option<Vec<Enclosure>>;

    /// An enclosure of Σⱼ that takes no work.
    fn crude(&self, j: u64) -> Enclosure;

    /// As in [`Class`].
    fn form_digits(&self, _j: u64) -> Option<u64> {
        None
    }

    /// What is known of every value, even without its form.
    fn rationality(&self) -> Option<Rationality> {
        None
    }
}

#[derive(Debug)]
pub struct Listed<R> {
    routes: R,
    list: Vec<u64>,
    options: Options,
    bytes: f64,
    forms: OnceLock<Vec<Option<ExactForm>>>,
    found: OnceLock<List>,
}

const UNDECIDED: &str = "the work limit was reached, or the value is 0 or on a boundary of rounding, \
                         which no digits prove";

/// A second thread repeats the work and does not wait: one that waits inside rayon may have picked
/// up this very caller.
pub fn once<T>(cell: &OnceLock<T>, work: impl FnOnce() -> T) -> &T {
    if cell.get().is_none() {
        let _ = cell.set(work());
    }
    cell.get().expect("it was just set")
}

impl<R: ListRoutes> Listed<R> {
    /// The work waits for the first question.
    pub fn prepared(routes: R, j: &Indices, options: Options) -> Result<(Box<dyn Class>, Blocks)> {
        let blocks = routes.blocks();
        let list = blocks.needed(j)?;
        let bytes = routes.plan(&list, &options)?;
        Ok((
            Box::new(Self {
                routes,
                list,
                options,
                bytes,
                forms: OnceLock::new(),
                found: OnceLock::new(),
            }),
            blocks,
        ))
    }

    fn forms(&self) -> &[Option<ExactForm>] {
        once(&self.forms, || self.routes.forms(&self.list, &self.options)).as_slice()
    }

    fn found(&self) -> &List {
        self.forms();
        once(&self.found, || List::certify(self, &self.options, &|sums| self.is_settled(sums)))
    }

    /// Σ₀ is 1 more than Σ₁, and has its place.
    fn place(&self, j: u64) -> Option<usize> {
        self.list.binary_search(self.routes.blocks().of(j.max(1)).start()).ok()
    }

    /// The step to the value at the place `i` from the one before, if their forms give it.
    fn exact_step(&self, i: usize) -> Option<Step> {
        let (here, next) = self.forms()[i - 1].as_ref().zip(self.forms().get(i)?.as_ref())?;
        (here.pi_squared() == next.pi_squared())
            .then(|| Step::of(next.rational().cmp(here.rational())))
    }

    /// Whether each value has its digits, and each step is decided. A fraction settles its own ties.
    fn is_settled(&self, sums: &[Enclosure]) -> bool {
        let (bits, one) = (bits_for(self.options.digits) + 8, Enclosure::exact(1));
        let rounds = |sum: &Enclosure| verdict::rounded(sum, &self.options).is_some();
        let has_digits = |i: usize| match self.forms()[i].as_ref().and_then(ExactForm::as_fraction)
        {
            Some(fraction) if *fraction == 0 => sums[i].clone().add(&one).relative_bits() >= bits,
            Some(_) => sums[i].relative_bits() >= bits,
            None => rounds(&sums[i]) && (self.list[i] > 1 || rounds(&sums[i].clone().add(&one))),
        };
        let has_step = |i: usize| {
            let is_next = self.routes.blocks().of(self.list[i - 1]).end() + 1 == self.list[i];
            !is_next || self.exact_step(i).is_some() || !sums[i - 1].overlaps(&sums[i])
        };
        (0..sums.len()).all(has_digits) && (1..sums.len()).all(has_step)
    }
}

impl<R: ListRoutes> Routes for Listed<R> {
    fn series(&self, goal: Goal<'_>) -> Option<Enclosures> {
        self.routes.series(&self.list, goal)
    }

    fn closed(&self, goal: Goal<'_>) -> Option<Enclosures> {
        let open = self.list.iter().zip(self.forms()).filter(|(_, form)| form.is_none());
        let open: Vec<u64> = open.map(|(&j, _)| j).collect();
        let mut others =
            if open.is_empty() { Vec::new() } else { self.routes.closed(&open, goal)? }.into_iter();
        let enclose = |form: &ExactForm| match form.as_fraction() {
            Some(x) => Enclosure::rational(x, goal.bits + 8 - magnitude(x)),
            None => form.enclose(goal.bits + 32),
        };
        let values =
            self.forms().iter().map(|form| form.as_ref().map(enclose).or_else(|| others.next()));
        Some(Enclosures { values: values.collect::<Option<_>>()?, ..Enclosures::default() })
    }

    fn bounds(&self, _: Goal<'_>) -> Enclosures {
        let values = self.list.iter().map(|&j| self.routes.crude(j)).collect();
        Enclosures { values, ..Enclosures::default() }
    }
}

impl<R: ListRoutes> Class for Listed<R> {
    fn sigma(&self, j: u64, _: &Options) -> Result<Evaluation> {
        let missing = || Error::Input("this j is not in the list that was prepared".into());
        let (at, offset, options) =
            (self.place(j).ok_or_else(missing)?, u8::from(j == 0), &self.options);
        let form = self.forms()[at].as_ref();
        if let Some(fraction) = form.and_then(ExactForm::as_fraction) {
            return Ok(self.found().fraction(at, offset, fraction, options));
        }
        let found = self.found().evaluation(at, &Enclosure::exact(offset), options);
        Ok(match form.filter(|_| found.status != Status::Mismatch) {
            Some(form) => {
                let form =
                    ExactForm::new(form.rational().clone() + offset, form.pi_squared().clone());
                Evaluation {
                    exact: options.reported(Some(form)),
                    rationality: Some(Rationality::Irrational),
                    ..found
                }
            }
            None => Evaluation { rationality: self.routes.rationality(), ..found },
        })
    }

    fn memory(&self, _: u64) -> Result<f64> {
        Ok(self.bytes)
    }

    fn known_step(&self, j: u64) -> Option<Step> {
        let (blocks, at) = (self.routes.blocks(), self.place(j)?);
        match self.list.get(at + 1) {
            Some(&next) if next == blocks.of(j).end() + 1 => self.exact_step(at + 1),
            _ => blocks.is_last(j).then_some(Step::Flat),
        }
    }

    fn form_digits(&self, j: u64) -> Option<u64> {
        self.routes.form_digits(j)
    }

    fn is_steady(&self) -> bool {
        false
    }

    fn prepare(&self) {
        self.found();
    }

    fn shortfall(&self) -> Option<&'static str> {
        Some(UNDECIDED)
    }

    fn has_cells(&self) -> bool {
        false
    }
}
