//! The kinds of polynomial, each with its own way to Σⱼ.

use std::collections::BTreeSet;

use rug::Integer;

use super::coarse_check::{self, CrossCheck};
use super::kernels::cyclotomic::Cyclotomic;
use super::other_zeros::Listed;
use super::szego::MAX_REACH;
use crate::arith::gaussian::Gaussian;
use crate::error::{Error, Result};
use crate::limits::MAX_ASYMPTOTIC_DIGITS;
use crate::proof::options::Options;
use crate::submodules::generators::exponents::{Cell, Exponents};
use crate::syntax::indices::Indices;

#[derive(Debug)]
pub enum Family {
    Monomial,
    /// zᵏ ± wˡ, whose invariants are values of F.
    Binomial,
    /// Its r-th power, for r ≥ 2.
    Power(u32),
    /// All zeros are roots of unity.
    Cyclotomic(Box<(Cyclotomic, CrossCheck)>),
    Listed(Box<Listed>),
}

/// The cells of the blocks that start at these indices, and of the blocks after them, in order.
fn cells(exponents: Exponents, firsts: impl Iterator<Item = u64>) -> Vec<Cell> {
    let firsts = firsts.flat_map(|j| [j.max(1), exponents.block(j).end() + 1]);
    let cells: BTreeSet<_> = firsts.map(|j| exponents.sorted_cell(j)).collect();
    cells.into_iter().map(|(a, b)| (a as usize, b as usize)).collect()
}

impl Family {
    /// For a polynomial that is no power of zᵏ ± wˡ.
    pub fn general(
        q: Vec<Gaussian<Integer>>,
        exponents: Exponents,
        j: &Indices,
        options: &Options,
    ) -> Result<Self> {
        if let Some(cyclotomic) = Cyclotomic::new(&q) {
            if options.digits > MAX_ASYMPTOTIC_DIGITS {
                return Err(Error::Limit(format!(
                    "this polynomial is limited to {MAX_ASYMPTOTIC_DIGITS} digits"
                )));
            }
            let early = cells(exponents, exponents.blocks(j).take(4 * coarse_check::MAX_REACH));
            return Ok(Self::Cyclotomic(
                (cyclotomic, CrossCheck::new(&q, &early, options.terms)).into(),
            ));
        }
        if exponents.sorted_cell(j.max()).1 > MAX_REACH {
            return Err(Error::Limit(format!(
                "j = {} is past the limit of {} for this polynomial",
                j.max(),
                MAX_REACH * exponents.k.min(exponents.l)
            )));
        }
        Ok(Self::Listed(
            Listed::new(q, cells(exponents, exponents.blocks(j)), j.min() == 0, *options)?.into(),
        ))
    }
}
