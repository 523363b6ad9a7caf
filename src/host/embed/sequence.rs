//! All that `fprec sigma` and `fprec core` give, in memory.

use std::sync::Arc;

use super::jobs::require_memory;
use crate::algebra::exact::print::Notation;
use crate::error::Result;
use crate::submodules::sigma::plot::Staircase;
use crate::submodules::sigma::table::{self, ConstantBlock, SigmaTable};
use crate::submodules::sigma::trend::Trend;
use crate::submodules::spectrum::table::CoreTable;
use crate::submodules::spectrum::{self, Spectrum};
use crate::table::driver::{self, Rows};
use crate::table::sink::CsvSink;
use crate::{
    Evaluation, Evaluator, Indices, Invariants, Options, Polynomial, Step, Submodule, Summary,
};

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

/// The invariants of one submodule, with their table and their figure.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sequence {
    /// In the order of the list.
    pub terms: Vec<Term>,
    /// The bytes that `fprec sigma --poly` writes.
    pub csv: Vec<u8>,
    /// The staircase, as SVG.
    pub staircase: String,
    /// The class, what the steps prove, and why any value is only enclosed, in sentences whose wording may change.
    pub remarks: Vec<String>,
}

impl Sequence {
    /// Computes Σⱼ of \[p\] for each j of the list, in the current `rayon` pool.
    ///
    /// # Errors
    /// As [`Invariants::new`], or if the results would not fit in memory.
    pub fn new(p: &Polynomial, j: Indices, options: Options) -> Result<Self> {
        Self::of(&p.clone().into(), j, options)
    }

    /// The same for any submodule.
    ///
    /// # Errors
    /// As [`Self::new`].
    pub fn of(p: &Submodule, j: Indices, options: Options) -> Result<Self> {
        let (evaluator, rows) = (Evaluator::new(options)?, j.count());
        let columns = table::columns(None, false, true)?;
        let invariants = Invariants::of(p, &j, &evaluator)?;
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
        let remarks =
            p.remarks().iter().cloned().chain(cause).chain(trend.verdict(j, true)).collect();
        Ok(Self {
            terms,
            csv,
            staircase: staircase.svg(&p.print(Notation::Unicode), invariants)?,
            remarks,
        })
    }
}

/// Eigenvalues of the core operator, with their table and their figure.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Eigenvalues {
    /// Its remarks start with the submodule's.
    pub spectrum: Spectrum,
    /// The bytes that `fprec core` writes.
    pub csv: Vec<u8>,
    /// The figure, as SVG.
    pub figure: String,
}

impl Eigenvalues {
    /// As [`Submodule::core`], in the current `rayon` pool.
    ///
    /// # Errors
    /// As that function.
    pub fn new(submodule: &Submodule, count: u64, options: Options) -> Result<Self> {
        let mut spectrum = submodule.core(count, options)?;
        spectrum.remarks.splice(0..0, submodule.remarks().iter().cloned());
        let figure = spectrum.svg(&submodule.print(Notation::Unicode))?;
        let (rows, mut csv) =
            (CoreTable { spectrum, columns: spectrum::table::columns(None)?, options }, Vec::new());
        let mut sink = CsvSink::new(&rows.columns, |bytes| {
            csv.extend(bytes);
            Ok(())
        })?;
        driver::run(&rows, driver::ALL, &mut Summary::default(), &mut sink, None)?;
        Ok(Self { spectrum: rows.spectrum, csv, figure })
    }
}
