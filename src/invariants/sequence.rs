//! A table of Σⱼ, with each constant block computed once.

use std::iter::{from_fn, successors};

use super::exponents::{Exponents, value_at};
use crate::error::Result;
use crate::evaluate::Evaluator;
use crate::indices::Indices;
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
const FURTHER: [C; 8] = [
    C::JLast,
    C::AgreedDigits,
    C::Terms,
    C::Series,
    C::ClosedForm,
    C::Difference,
    C::Lower,
    C::Upper,
];

/// One row as a plot sees it.
#[derive(Clone, Copy, Debug)]
pub struct Tread {
    pub first: u64,
    pub last: u64,
    pub log10: f64,
    pub descends: bool,
}

pub struct Sequence {
    pub exponents: Exponents,
    pub j: Indices,
    /// One row for each constant block that `j` meets.
    pub blocks: bool,
    pub columns: Columns,
}

impl Sequence {
    pub fn new(
        exponents: Exponents,
        j: Indices,
        blocks: bool,
        columns: Option<&str>,
    ) -> Result<Self> {
        let columns = match columns {
            Some(names) => Columns::choose(names, &[&DEFAULT[..], &FURTHER].concat())?,
            None => {
                Columns([&DEFAULT[..1], &FURTHER[..usize::from(blocks)], &DEFAULT[1..]].concat())
            }
        };
        Ok(Self { exponents, j, blocks, columns })
    }

    /// The number of rows, where it is known without walking them.
    pub fn len(&self) -> Option<u128> {
        (!self.blocks).then(|| self.j.count().into())
    }

    /// The index of each row.
    pub fn rows(&self) -> Box<dyn Iterator<Item = u64> + '_> {
        if !self.blocks {
            return Box::new(self.j.iter());
        }
        let exponents = self.exponents;
        let members = self.j.runs().iter().flat_map(move |&run| {
            successors(Some(run.first), move |&j| run.above(*exponents.block(j).end()))
        });
        let mut latest = None;
        let firsts = members.map(move |j| *exponents.block(j).start());
        Box::new(firsts.filter(move |&first| latest.replace(first) != Some(first)))
    }

    /// Checks the hardest cells against the limits, and estimates the peak bytes for one.
    pub fn plan(&self, evaluator: &Evaluator) -> Result<f64> {
        let evaluator = self.columns.needing(evaluator);
        self.j.runs().iter().try_fold(0.0, |most, run| {
            let (mu, nu) = self.exponents.cell(run.last.max(1));
            Ok(evaluator.plan(mu, nu)?.max(most))
        })
    }

    pub fn stream(
        &self,
        evaluator: &Evaluator,
        summary: &mut Summary,
        sink: &mut dyn Sink,
        mut observe: impl FnMut(Tread),
    ) -> Result<()> {
        let (evaluator, exponents) = (self.columns.needing(evaluator), self.exponents);
        let mut rows = self.rows().map(|j| (j, exponents.cell(j))).peekable();
        let jobs = from_fn(|| {
            let (j, key) = rows.next()?;
            let again = rows.peek().is_some_and(|(_, next)| *next == key);
            Some(Job { row: j, key, again, bytes: self.columns.row_bytes(&evaluator, key) })
        });
        let compute = |_: &u64, cell: (u64, u64)| {
            Ok(Entry::new(&self.columns, cell, &value_at(&evaluator, cell)?, evaluator.options()))
        };
        stream::run(jobs, compute, |event| match event {
            Event::Row(&j, entry) => {
                let (cell, last) = (exponents.cell(j), *exponents.block(j).end());
                summary.add(cell, &entry.tally);
                let [mu, nu] =
                    [cell.0, cell.1].map(|n| if j == 0 { String::new() } else { n.to_string() });
                let descends = self.blocks || exponents.descends(j);
                observe(Tread {
                    first: j,
                    last: if self.blocks { last } else { j },
                    log10: entry.log10,
                    descends,
                });
                let step = if descends { "down" } else { "flat" };
                let (j, last) = (j.to_string(), last.to_string());
                let own =
                    [(C::J, &*j), (C::JLast, &last), (C::Mu, &mu), (C::Nu, &nu), (C::Step, step)];
                entry.send(&self.columns, &own, sink)
            }
            Event::Pause => sink.pause(summary),
        })
    }
}
