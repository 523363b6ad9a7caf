//! A table of Σⱼ, with each constant block computed once.

use std::f64::consts::LOG10_2;
use std::iter::from_fn;

use super::{Family, Invariants, Step};
use crate::error::Result;
use crate::evaluate::Evaluator;
use crate::evaluate::evaluation::Status;
use crate::indices::Indices;
use crate::polynomial::Polynomial;
use crate::table::columns::{Column as C, Columns};
use crate::table::sink::{Entry, Sink};
use crate::table::stream::{self, Event, Job};
use crate::table::summary::Summary;

const DEFAULT: [C; 10] = [
    C::J,
    C::Mu,
    C::Nu,
    C::Value,
    C::Status,
    C::Step,
    C::Exact(0),
    C::Exact(1),
    C::Exact(2),
    C::Exact(3),
];
const FURTHER: [C; 6] =
    [C::JLast, C::AgreedDigits, C::Terms, C::Series, C::ClosedForm, C::Difference];
const BOUNDS: [C; 2] = [C::Lower, C::Upper];

/// One row, as plots and summaries see it.
#[derive(Clone, Copy, Debug)]
pub struct Tread {
    pub first: u64,
    pub last: u64,
    /// NaN where no digit is known.
    pub log10: f64,
    /// From `last` to the next index.
    pub step: Step,
    /// For a value that is only enclosed: its proven digits, and the terms summed.
    pub enclosed: Option<(u64, u64)>,
}

pub struct Sequence {
    pub invariants: Invariants,
    pub j: Indices,
    /// One row for each constant block that `j` meets.
    pub blocks: bool,
    pub columns: Columns,
}

/// The columns that are `named`, or else the default ones.
pub fn columns(named: Option<&str>, blocks: bool, bounds: bool) -> Result<Columns> {
    let (last, bounds) = (&FURTHER[..usize::from(blocks)], &BOUNDS[..2 * usize::from(bounds)]);
    match named {
        Some(names) => Columns::choose(names, &[&DEFAULT[..], &FURTHER, &BOUNDS].concat()),
        None => Ok(Columns([&DEFAULT[..1], last, &DEFAULT[1..], bounds].concat())),
    }
}

impl Sequence {
    pub fn new(
        p: &Polynomial,
        j: Indices,
        blocks: bool,
        columns: Columns,
        evaluator: &Evaluator,
    ) -> Result<Self> {
        let invariants = Invariants::new(p, &j, &columns.needing(evaluator))?;
        Ok(Self { invariants, j, blocks, columns })
    }

    /// The number of rows, where it is known without walking them.
    pub fn len(&self) -> Option<u128> {
        (!self.blocks).then(|| self.j.count().into())
    }

    /// The index of each row.
    pub fn rows(&self) -> Box<dyn Iterator<Item = u64> + '_> {
        match self.blocks {
            true => Box::new(self.invariants.exponents.blocks(&self.j)),
            false => Box::new(self.j.iter()),
        }
    }

    pub fn stream(
        &self,
        summary: &mut Summary,
        sink: &mut dyn Sink,
        mut observe: impl FnMut(Tread),
    ) -> Result<()> {
        let Invariants { exponents, evaluator, family, .. } = &self.invariants;
        let mut rows = self.rows().map(|j| (j, exponents.cell(j))).peekable();
        let jobs = from_fn(|| {
            let (j, key) = rows.next()?;
            let again = rows.peek().is_some_and(|(_, next)| *next == key);
            Some(Job { row: j, key, again, bytes: self.columns.row_bytes(evaluator, key) })
        });
        let compute = |&j: &u64, cell: (u64, u64)| {
            let sigma = self.invariants.sigma(j)?;
            let digits = || sigma.value.as_ref().map_or(0, |value| value.digits());
            let enclosed = (sigma.status == Status::Enclosed).then(digits).zip(sigma.terms);
            let entry = Entry::new(&self.columns, cell, &sigma, evaluator.options());
            let unknown = sigma.status == Status::Enclosed && sigma.enclosure.digits() == 0;
            let log10 = if unknown { f64::NAN } else { sigma.enclosure.log2() * LOG10_2 };
            Ok((entry, self.invariants.step_after_block(j)?, log10, enclosed))
        };
        stream::run(jobs, compute, |event| match event {
            Event::Row(&j, &(ref entry, step, log10, enclosed)) => {
                let (cell, end) = (exponents.cell(j), *exponents.block(j).end());
                summary.add(cell, &entry.tally);
                let last = if self.blocks { end } else { j };
                let step = if last == end { step } else { Step::Flat };
                observe(Tread { first: j, last, log10, step, enclosed });
                let blank = j == 0 || matches!(family, Family::Monomial);
                let [mu, nu] =
                    [cell.0, cell.1].map(|n| if blank { String::new() } else { n.to_string() });
                let (j, end) = (j.to_string(), end.to_string());
                let own = [
                    (C::J, &*j),
                    (C::JLast, &end),
                    (C::Mu, &mu),
                    (C::Nu, &nu),
                    (C::Step, step.name()),
                ];
                entry.send(&self.columns, &own, sink)
            }
            Event::Pause => sink.pause(summary),
        })
    }
}
