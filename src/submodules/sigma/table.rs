//! A table of Σⱼ, with each constant block computed once.

use std::borrow::{Borrow, Cow};
use std::f64::consts::LOG10_2;
use std::sync::Arc;

use rug::Integer;

use super::invariants::Invariants;
use super::step::Step;
use crate::arith::log2;
use crate::error::Result;
use crate::limits::SPREADSHEET_DIGITS;
use crate::proof::evaluation::{Evaluation, Status};
use crate::proof::options::Options;
use crate::syntax::indices::Indices;
use crate::table::columns::{self as c, Column, Selection};
use crate::table::driver::Rows;
use crate::table::entry::Entry;
use crate::table::format::Kind;
use crate::table::summary::Place;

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

/// The value that consecutive j share.
pub struct ConstantBlock {
    pub value: Arc<Evaluation>,
    /// It ends where the block does.
    tread: Tread,
}

impl Borrow<Evaluation> for ConstantBlock {
    fn borrow(&self) -> &Evaluation {
        &self.value
    }
}

pub struct SigmaTable {
    pub invariants: Invariants,
    pub j: Indices,
    /// One row for each constant block that `j` meets.
    pub blocks: bool,
    pub columns: Selection,
}

/// The columns that are `named`, or else the default ones.
pub fn columns(named: Option<&str>, blocks: bool, bounds: bool) -> Result<Selection> {
    let [j, j_last, mu, nu] =
        ["j", "j_last", "mu", "nu"].map(|name| Column::own(name, Kind::Count));
    let mut list = vec![j, mu, nu, c::VALUE, c::STATUS, Column::own("step", Kind::Word)];
    list.extend(c::INTEGERS);
    if let Some(names) = named {
        list.extend([j_last, c::AGREED_DIGITS, c::TERMS, c::SERIES, c::CLOSED_FORM]);
        list.extend([c::DIFFERENCE, c::LOWER, c::UPPER]);
        return Selection::choose(names, &list);
    }
    if blocks {
        list.insert(1, j_last);
    }
    if bounds {
        list.extend([c::LOWER, c::UPPER]);
    }
    Ok(Selection(list))
}

impl SigmaTable {
    /// The row that starts at `j`.
    pub fn tread(&self, j: u64, ConstantBlock { tread, .. }: &ConstantBlock) -> Tread {
        let last = if self.blocks { tread.last } else { j };
        let step = if last == tread.last { tread.step } else { Step::Flat };
        Tread { first: j, last, step, ..*tread }
    }
}

impl Rows for SigmaTable {
    /// The row's first j.
    type Key = u64;
    type Value = ConstantBlock;

    fn columns(&self) -> &Selection {
        &self.columns
    }

    fn options(&self) -> &Options {
        self.invariants.evaluator.options()
    }

    fn count(&self) -> Option<u128> {
        (!self.blocks).then(|| self.j.count().into())
    }

    fn keys_from(&self, position: u128) -> impl Iterator<Item = u64> {
        let keys: Box<dyn Iterator<Item = u64>> = match self.blocks {
            true => Box::new(self.invariants.blocks.firsts(&self.j).skip(position as usize)),
            false => Box::new(self.j.iter_from(position as u64)),
        };
        keys
    }

    fn prepare(&self) {
        self.invariants.class.prepare();
    }

    fn evaluate(&self, j: u64) -> Result<ConstantBlock> {
        let sigma = self.invariants.sigma(j)?;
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
            last: *self.invariants.blocks.of(j).end(),
            log10: if unknown { f64::NAN } else { sigma.enclosure.log2() * LOG10_2 },
            step: self.invariants.step_after_block(j, &sigma)?,
            enclosed: (sigma.status == Status::Enclosed).then(enclosed),
        };
        Ok(ConstantBlock { value: sigma.into(), tread })
    }

    fn entry(&self, column: &str, j: u64, block: &ConstantBlock) -> Entry<'static> {
        match column {
            "j" => j.into(),
            "j_last" => block.tread.last.into(),
            "step" => self.tread(j, block).step.name().into(),
            "mu" | "nu" if j == 0 || !self.invariants.class.has_cells() => Entry::Empty,
            "mu" => self.cell(j).0.into(),
            "nu" => self.cell(j).1.into(),
            _ => unreachable!("Σⱼ has no column {column}"),
        }
    }

    fn cell(&self, j: u64) -> Place {
        match self.invariants.class.has_cells() {
            true => self.invariants.blocks.exponents.cell(j),
            false => (*self.invariants.blocks.of(j).start(), 0),
        }
    }

    fn parameters(&self, (first, second): Place) -> Vec<(Cow<'static, str>, Entry<'static>)> {
        match self.invariants.class.has_cells() {
            true => vec![("mu".into(), first.into()), ("nu".into(), second.into())],
            false => vec![("j".into(), first.into())],
        }
    }

    fn shared(&self, j: u64) -> Option<Place> {
        Some(self.cell(j))
    }

    fn row_bytes(&self, j: u64) -> usize {
        let Invariants { evaluator, class, .. } = &self.invariants;
        match class.has_cells() {
            true => evaluator.row_bytes(&self.columns, self.cell(j)),
            false => {
                self.columns.usual_bytes(self.options())
                    + class.form_digits(j).unwrap_or(0).min(SPREADSHEET_DIGITS) as usize
            }
        }
    }
}
