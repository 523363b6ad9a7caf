//! A table of Σⱼ, with each constant block computed once.

use std::f64::consts::LOG10_2;
use std::iter::{from_fn, once};
use std::sync::Arc;

use rug::Integer;

use super::invariants::Invariants;
use super::step::Step;
use crate::arith::log2;
use crate::error::Result;
use crate::proof::evaluation::{Evaluation, Status};
use crate::submodules::generators::Polynomial;
use crate::sums::f::evaluator::Evaluator;
use crate::syntax::indices::Indices;
use crate::table::columns::{Column as C, Columns};
use crate::table::fields::Fields;
use crate::table::sink::Sink;
use crate::table::stream::{self, Job};
use crate::table::summary::{Summary, Tally};

/// A longer block is evaluated again, which costs little beside writing so many rows.
const MAX_SHARED_ROWS: usize = 10_000;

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
    pub enclosed: Option<Enclosed>,
}

/// What is known of a value that is only enclosed.
#[derive(Clone, Copy, Debug)]
pub struct Enclosed {
    pub digits: u64,
    pub terms: u64,
    /// The logarithms of the bounds.
    pub log10: [f64; 2],
}

pub struct SigmaTable {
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

impl SigmaTable {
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
        mut observe: impl FnMut(Tread, &Arc<Evaluation>),
    ) -> Result<()> {
        let Invariants { exponents, evaluator, .. } = &self.invariants;
        self.invariants.class.prepare();
        let mut rows = self.rows().map(|j| (j, exponents.cell(j))).peekable();
        let jobs = from_fn(|| {
            let (first, cell) = rows.next()?;
            let same = from_fn(|| rows.next_if(|(_, next)| *next == cell)).map(|(j, _)| j);
            let row: Vec<u64> = once(first).chain(same.take(MAX_SHARED_ROWS)).collect();
            Some(Job { bytes: row.len() * self.columns.row_bytes(evaluator, cell), row })
        });
        stream::map(
            jobs,
            |indices| self.block(indices),
            |blocks| {
                for block in blocks {
                    self.send(&block, summary, sink, &mut observe)?;
                }
                sink.pause(summary)
            },
        )
    }

    fn block(&self, indices: Vec<u64>) -> Result<Block> {
        let (j, options) = (indices[0], self.invariants.evaluator.options());
        let (sigma, mut fields) = (self.invariants.sigma(j)?, Fields::default());
        self.columns.write(self.invariants.exponents.cell(j), &sigma, options, &mut fields);
        let log10 = |units: Integer| {
            (log2(&units.max(0.into())) - sigma.enclosure.scale() as f64) * LOG10_2
        };
        let enclosed = || Enclosed {
            digits: sigma.value.as_ref().map_or(0, |value| value.digits()),
            terms: sigma.terms.unwrap_or(0),
            log10: [sigma.enclosure.low_units(), sigma.enclosure.high_units()].map(log10),
        };
        let unknown = sigma.status == Status::Enclosed && sigma.enclosure.digits() == 0;
        let tread = Tread {
            first: j,
            last: *self.invariants.exponents.block(j).end(),
            log10: if unknown { f64::NAN } else { sigma.enclosure.log2() * LOG10_2 },
            step: self.invariants.step_after_block(j, &sigma)?,
            enclosed: (sigma.status == Status::Enclosed).then(enclosed),
        };
        Ok(Block {
            indices,
            fields,
            tally: Tally::of(&sigma, options.digits),
            tread,
            value: sigma.into(),
        })
    }

    fn send(
        &self,
        block: &Block,
        summary: &mut Summary,
        sink: &mut dyn Sink,
        observe: &mut impl FnMut(Tread, &Arc<Evaluation>),
    ) -> Result<()> {
        let (shared, end) = (block.fields.to_vec(), block.tread.last);
        let (cell, end_text) = (self.invariants.exponents.cell(end), end.to_string());
        let blank = end == 0 || !self.invariants.class.has_cells();
        for &j in &block.indices {
            summary.add(cell, &block.tally);
            let last = if self.blocks { end } else { j };
            let step = if last == end { block.tread.step } else { Step::Flat };
            observe(Tread { first: j, last, step, ..block.tread }, &block.value);
            let j = j.to_string();
            let field = |(column, &shared): (&C, &_)| match column {
                C::J => j.as_str(),
                C::JLast => &end_text,
                C::Step => step.name(),
                C::Mu | C::Nu if blank => "",
                _ => shared,
            };
            sink.row(&self.columns.0.iter().zip(&shared).map(field).collect::<Vec<_>>())?;
        }
        Ok(())
    }
}

/// Consecutive rows that have one value.
struct Block {
    indices: Vec<u64>,
    fields: Fields,
    tally: Tally,
    tread: Tread,
    value: Arc<Evaluation>,
}
