//! A table of the core operator's eigenvalues.

use std::borrow::Cow;

use super::Spectrum;
use crate::error::Result;
use crate::proof::evaluation::Evaluation;
use crate::proof::options::Options;
use crate::table::columns::{self as c, Column, Selection};
use crate::table::driver::Rows;
use crate::table::entry::Entry;
use crate::table::format::Kind;
use crate::table::summary::Place;

pub struct CoreTable {
    pub spectrum: Spectrum,
    pub columns: Selection,
    pub options: Options,
}

/// The columns that are `named`, or else the default ones.
pub fn columns(named: Option<&str>) -> Result<Selection> {
    let [numerator, denominator, ..] = c::INTEGERS;
    let list = [
        Column::own("n", Kind::Count),
        c::VALUE,
        c::STATUS,
        c::EXACT,
        numerator,
        denominator,
        c::LOWER,
        c::UPPER,
    ];
    named.map_or_else(|| Ok(Selection(list.to_vec())), |names| Selection::choose(names, &list))
}

impl Rows for CoreTable {
    /// The eigenvalue's place, from 1.
    type Key = u64;
    type Value = Evaluation;

    fn columns(&self) -> &Selection {
        &self.columns
    }

    fn options(&self) -> &Options {
        &self.options
    }

    fn count(&self) -> Option<u128> {
        Some(self.spectrum.eigenvalues.len() as u128)
    }

    fn keys_from(&self, position: u128) -> impl Iterator<Item = u64> {
        position as u64 + 1..=self.spectrum.eigenvalues.len() as u64
    }

    fn evaluate(&self, n: u64) -> Result<Evaluation> {
        Ok(self.spectrum.eigenvalues[n as usize - 1].clone())
    }

    fn entry(&self, _: &str, n: u64, _: &Evaluation) -> Entry<'static> {
        n.into()
    }

    fn cell(&self, n: u64) -> Place {
        (n, 0)
    }

    fn parameters(&self, (n, _): Place) -> Vec<(Cow<'static, str>, Entry<'static>)> {
        vec![("n".into(), n.into())]
    }
}
