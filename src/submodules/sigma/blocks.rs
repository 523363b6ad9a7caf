//! The runs of j on which Σⱼ is known to be constant.

use std::collections::BTreeSet;
use std::iter::successors;
use std::ops::RangeInclusive;

use crate::error::{Error, Result};
use crate::limits::MAX_INDEX;
use crate::submodules::generators::exponents::Exponents;
use crate::syntax::indices::Indices;

/// The most values that a class computes at once.
const MAX_LISTED: usize = 100_000;

/// Each j below `from` stands alone. The later ones have the blocks of the `exponents`.
#[derive(Clone, Copy, Debug)]
pub struct Blocks {
    pub exponents: Exponents,
    pub from: u64,
}

impl From<Exponents> for Blocks {
    fn from(exponents: Exponents) -> Self {
        Self { exponents, from: 0 }
    }
}

impl Blocks {
    /// Every j stands alone.
    pub const SINGLE: Self = Self { exponents: Exponents { k: 1, l: 1 }, from: 0 };

    pub fn constant_from(from: u64) -> Self {
        Self { exponents: Exponents { k: MAX_INDEX, l: MAX_INDEX }, from }
    }

    /// The block of `j`.
    pub fn of(&self, j: u64) -> RangeInclusive<u64> {
        let (first, last) = self.exponents.block(j).into_inner();
        if j < self.from { j..=j } else { first.max(self.from)..=last }
    }

    /// Whether its block holds all larger j.
    pub fn is_last(&self, j: u64) -> bool {
        j >= self.from.max(1) && self.exponents.k.min(self.exponents.l) == MAX_INDEX
    }

    /// The first index of each block that the list meets, without walking the list.
    pub fn firsts(self, list: &Indices) -> impl Iterator<Item = u64> + '_ {
        let members = list.runs().iter().flat_map(move |&run| {
            successors(Some(run.first), move |&j| run.above(*self.of(j).end()))
        });
        let mut latest = None;
        let firsts = members.map(move |j| *self.of(j).start());
        firsts.filter(move |&first| latest.replace(first) != Some(first))
    }

    /// The j ≥ 1 whose values give those of the list and their steps, in ascending order.
    pub fn needed(self, list: &Indices) -> Result<Vec<u64>> {
        let firsts: Vec<u64> = self.firsts(list).take(MAX_LISTED + 1).collect();
        if firsts.len() > MAX_LISTED {
            return Err(Error::Limit(format!(
                "the list of j is past the limit of {MAX_LISTED} values for this class"
            )));
        }
        let next = |j: u64| (!self.is_last(j)).then(|| self.of(j).end() + 1);
        let both = firsts.into_iter().flat_map(|j| [Some(j.max(1)), next(j)]).flatten();
        Ok(both.collect::<BTreeSet<u64>>().into_iter().collect())
    }
}
