//! Which way to Σⱼ the zeros of a polynomial allow.

use std::collections::BTreeSet;

use super::binomial::Binomial;
use super::coarse_check::{self, CoarseCheck};
use super::kernels::cyclotomic::Cyclotomic;
use super::monomial::WholeSpace;
use super::other_zeros::OtherZeros;
use super::power;
use super::roots_of_unity::{RootsOfUnity, Summands};
use super::szego::MAX_REACH;
use crate::error::{Error, Result};
use crate::limits::MAX_ASYMPTOTIC_DIGITS;
use crate::submodules::generators::Polynomial;
use crate::submodules::generators::exponents::{Cell, Exponents};
use crate::submodules::sigma::blocks::Blocks;
use crate::submodules::sigma::class::Class;
use crate::sums::f::evaluator::Evaluator;
use crate::syntax::indices::Indices;

/// The cells of the blocks that start at these indices, and of the blocks after them, in order.
fn cells(exponents: Exponents, firsts: impl Iterator<Item = u64>) -> Vec<Cell> {
    let firsts = firsts.flat_map(|j| [j.max(1), exponents.block(j).end() + 1]);
    let cells: BTreeSet<_> = firsts.map(|j| exponents.sorted_cell(j)).collect();
    cells.into_iter().map(|(a, b)| (a as usize, b as usize)).collect()
}

/// The class of \[p\], and the blocks on which Σⱼ is constant.
pub fn classify(
    p: &Polynomial,
    j: &Indices,
    evaluator: &Evaluator,
) -> Result<(Box<dyn Class>, Blocks)> {
    let (q, exponents, options) = (p.coefficients(), p.exponents, *evaluator.options());
    if q.len() == 1 {
        return Ok((Box::new(WholeSpace), Blocks::constant_from(1)));
    }
    let blocks = Blocks::from(exponents);
    let series =
        |summands| Box::new(RootsOfUnity { summands, exponents, evaluator: evaluator.clone() });
    let class: Box<dyn Class> = match power::exponent(&q) {
        Some(1) => Box::new(Binomial { exponents, evaluator: evaluator.clone() }),
        Some(r) => series(Summands::Power(r)),
        None => match Cyclotomic::new(&q) {
            Some(_) if options.digits > MAX_ASYMPTOTIC_DIGITS => {
                let cause = format!("this polynomial is limited to {MAX_ASYMPTOTIC_DIGITS} digits");
                return Err(Error::Limit(cause));
            }
            Some(roots) => {
                // Blocks are at most half as long as cells, and a list may repeat some.
                let early = cells(exponents, blocks.firsts(j).take(4 * coarse_check::MAX_REACH));
                series(Summands::Periodic(
                    (roots, CoarseCheck::new(&q, &early, options.terms)).into(),
                ))
            }
            None if exponents.sorted_cell(j.max()).1 > MAX_REACH => {
                return Err(Error::Limit(format!(
                    "j = {} is past the limit of {} for this polynomial",
                    j.max(),
                    MAX_REACH * exponents.k.min(exponents.l)
                )));
            }
            None => {
                let cells = cells(exponents, blocks.firsts(j));
                Box::new(OtherZeros::new(q, exponents, cells, j.min() == 0, options)?)
            }
        },
    };
    Ok((class, blocks))
}
