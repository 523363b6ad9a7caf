//! All that `fprec sigma` gives for a polynomial, in memory.

use std::sync::Arc;

use super::jobs::require_memory;
use crate::algebra::exact::print::Notation;
use crate::error::Result;
use crate::submodules::sigma::plot::Staircase;
use crate::submodules::sigma::table::{self, ConstantBlock, SigmaTable};
use crate::submodules::sigma::trend::Trend;
use crate::table::driver::{self, Rows};
use crate::table::sink::CsvSink;
use crate::{Evaluation, Evaluator, Indices, Invariants, Options, Polynomial, Step, Summary};

/// The enclosures, the CSV and a front end's copies, for each byte of a row.
const COPIES: f64 = 5.0;

/// One Σⱼ.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Term {
    /// The index.
    pub j: u64,
    /// It is shared with the rest of a constant block.
    pub value: Arc<Evaluation>,
    /// How Σⱼ₊₁ compares with it.
    pub step: Step,
}

/// The invariants of one polynomial, with their table and their figure.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sequence {
    /// In the order of the list.
    pub terms: Vec<Term>,
    /// The bytes that `fprec sigma --poly` writes.
    pub csv: Vec<u8>,
    /// The staircase, as SVG.
    pub staircase: String,
    /// What the steps prove, and why any value is only enclosed, in sentences whose wording may change.
    pub remarks: Vec<String>,
}

impl Sequence {
    /// Computes Σⱼ of \[p\] for each j of the list, in the current `rayon` pool.
    ///
    /// # Errors
    /// As [`Invariants::new`], or if the results would not fit in memory.
    pub fn new(p: &Polynomial, j: Indices, options: Options) -> Result<Self> {
        let (evaluator, rows) = (Evaluator::new(options)?, j.count());
        let columns = table::columns(None, false, true)?;
        let invariants = Invariants::new(p, &j, &evaluator)?;
        let table = SigmaTable { invariants, j, blocks: false, columns };
        let SigmaTable { invariants, j, columns, .. } = &table;
        let row_bytes = table.row_bytes(j.max().max(1));
        require_memory(
            invariants.bytes,
            invariants.at_once(rows),
            COPIES * rows as f64 * row_bytes as f64,
        )?;

        let (mut terms, mut csv) = (Vec::new(), Vec::new());
        let (mut staircase, mut trend, end) = (Staircase::new(j), Trend::default(), j.max());
        let mut observe = |j: u64, block: &ConstantBlock| {
            let tread = table.tread(j, block);
            terms.push(Term { j, value: Arc::clone(&block.value), step: tread.step });
            staircase.add(tread);
            trend.add(&tread, end);
        };
        let mut sink = CsvSink::new(columns, |bytes| {
            csv.extend(bytes);
            Ok(())
        })?;
        driver::run(&table, driver::ALL, &mut Summary::default(), &mut sink, Some(&mut observe))?;
        let cause = invariants
            .class
            .shortfall()
            .filter(|_| trend.enclosed > 0)
            .map(|cause| format!("enclosed: {cause}"));
        let remarks = cause.into_iter().chain(trend.verdict(j, true)).collect();
        Ok(Self {
            terms,
            csv,
            staircase: staircase.svg(&p.terms.print(Notation::Unicode), invariants)?,
            remarks,
        })
    }
}
