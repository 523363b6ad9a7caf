//! Σⱼ of a polynomial with no zero on the torus, by one route in two boxes.
//!
//! Proofs: `docs/proofs/off-torus.md`.

mod decay;
pub mod factors;
mod minimum;
mod section;
mod sizing;
mod solver;
mod symbol;

use std::f64::consts::TAU;

use rug::Rational;

use self::decay::FarBound;
use self::minimum::Minimum;
use self::section::Section;
use self::sizing::{FULL_NANOS, PARTIAL_NANOS};
use self::symbol::TorusSymbol;
use super::generators::exponents::Exponents;
use super::sigma::blocks::Blocks;
use super::sigma::listed::ListRoutes;
use crate::algebra::sparse::Sparse;
use crate::arith::bound::Bound;
use crate::arith::disc::Disc;
use crate::arith::enclosure::Enclosure;
use crate::arith::work::{Budget, MAX_BYTES, QUICK_NANOS};
use crate::error::{Error, Result};
use crate::proof::list::{self, Enclosures, Goal, OUT_OF_WORK};
use crate::proof::options::{Method, Options};

/// Where |p|² falls below 2^−this of its mean, p counts as having a zero on the torus.
const FLOOR_BITS: u32 = 40;

/// The work grows so fast with the bits that it pays to risk a second attempt more often.
const SPARED_BITS: i64 = 10;

/// Where a polynomial stands to the torus.
pub enum Contact {
    /// |p|² is at least that share of its mean.
    None(Rational),
    /// It has a zero there, or is too near to having one. The text says where.
    Near(String),
}

/// For a polynomial with whole coefficients.
pub fn contact(p: &Sparse) -> Contact {
    let budget = Budget::new("showing that it has no zero on the torus", QUICK_NANOS);
    let floor = Rational::from(1) >> FLOOR_BITS;
    // The symbol has a term for each pair of terms.
    let found = budget
        .spend(100.0 * p.0.len().pow(2) as f64)
        .and_then(|()| minimum::search(&TorusSymbol::of(p), 0, &1.into(), &floor, &budget));
    match found {
        Ok(Minimum::Above(share)) => Contact::None(share),
        Ok(Minimum::Low(turns)) => {
            let [z, w] =
                turns.map(|turn| (TAU * (turn - turn.round())).to_degrees().round() as i64);
            Contact::Near(format!(
                "it has a zero on the torus, or is below 10^-6 of its mean size there (near the angles {z}° for z and {w}° for w)"
            ))
        }
        Err(limit) => Contact::Near(format!("it may have a zero on the torus: {limit}")),
    }
}

#[derive(Clone, Debug)]
pub struct OffTorus {
    /// The polynomial is one in zᵏ and wˡ, and the symbol is in those powers.
    exponents: Exponents,
    symbol: TorusSymbol,
    /// A bound on 1/|p|².
    inverse: Bound,
    /// Of the ψ along the powers of z, and of the φ along those of w.
    decays: [FarBound; 2],
}

fn too_near() -> Error {
    Error::Limit(
        "its zeros are too near to the torus, or its degrees are too high, for the limit on work"
            .into(),
    )
}

impl OffTorus {
    /// For whole coefficients and both variables, where |p|² is at least that `share` of its mean.
    pub fn new(p: &Sparse, share: &Rational) -> Result<Self> {
        let (exponents, p) = Exponents::taken_from(p);
        let symbol = TorusSymbol::of(&p);
        let (first, second) =
            rayon::join(|| FarBound::find(&symbol, 0, share), || FarBound::find(&symbol, 1, share));
        let decays = [first.ok_or_else(too_near)?, second.ok_or_else(too_near)?];
        Ok(Self { exponents, inverse: decay::inverse(&symbol, share), symbol, decays })
    }

    /// For j = 0 and 1, and then for the list.
    fn shifts(&self, list: &[u64]) -> Vec<[usize; 2]> {
        [0, 1].iter().chain(list).map(|&j| self.exponents.shifts(j)).collect()
    }

    /// What the first three vectors give for j = 0, 1 and 2, from a box with that `side`. The audit
    /// compares two sides.
    pub fn near_sums(&self, side: usize) -> Result<Vec<Disc>> {
        let section = Section { size: [side; 2], counts: [3; 2], scale: 100 };
        section.sums(&self.symbol, self.inverse, &self.shifts(&[2]))
    }

    /// The near vectors' sums, and up to the bound on the far ones more.
    fn enclose(&self, section: Section, shifts: &[[usize; 2]]) -> Option<Vec<Enclosure>> {
        let enclose = |(near, shift): (Disc, &[usize; 2])| {
            let far: Bound = (0..2).map(|i| self.decays[i].rest(section.counts[i], shift[i])).sum();
            let near = near.to_real()?;
            let far = Enclosure::from_units(far.units(near.scale())?, 0, near.scale());
            Some(near.clone().hull(&near.add(&far)))
        };
        section
            .sums(&self.symbol, self.inverse, shifts)
            .ok()?
            .into_iter()
            .zip(shifts)
            .map(enclose)
            .collect()
    }
}

impl ListRoutes for OffTorus {
    fn blocks(&self) -> Blocks {
        self.exponents.into()
    }

    fn plan(&self, list: &[u64], options: &Options) -> Result<f64> {
        if options.method == Method::Closed {
            return Err(Error::Input(
                "with no zero on the torus there is no closed form; use the series".into(),
            ));
        }
        let (shifts, bits) = (self.shifts(list), list::first_bits(options) as f64);
        let sections = self
            .affordable(&shifts, &self.guessed_smallness(&shifts), bits)
            .ok_or_else(too_near)?;
        // The values may be smaller than the guess, and the boxes larger.
        Ok(MAX_BYTES.min(6.0 * self.cost(sections[1], shifts.len()).1))
    }

    fn series(&self, list: &[u64], goal: Goal<'_>) -> Option<Enclosures> {
        // A later attempt is most likely on a tie, which no box decides.
        let nanos = if goal.extra == 0 { FULL_NANOS } else { PARTIAL_NANOS.min(goal.nanos) };
        let bits = (goal.bits - SPARED_BITS - 3 * goal.extra / 4) as f64;
        let shifts = self.shifts(list);
        let (smallness, is_known) = self.smallness(&shifts);
        let full = Some(self.sections(&shifts, &smallness, bits))
            .filter(|both| is_known && self.fits(both, shifts.len(), nanos));
        let partial = || (goal.extra == 0).then(|| self.affordable(&shifts, &smallness, bits))?;
        let [first, second] = full.or_else(partial)?;
        let (first, second) =
            rayon::join(|| self.enclose(first, &shifts), || self.enclose(second, &shifts));
        let (mut first, mut second) = (first?, second?);
        let is_consistent =
            |found: &[Enclosure]| found[0].overlaps(&found[1].clone().add(&Enclosure::exact(1)));
        Some(Enclosures {
            is_contradicted: !is_consistent(&first) || !is_consistent(&second),
            values: second.split_off(2),
            second_cut: Some(first.split_off(2)),
            terms: None,
            shortfall: full.is_none().then_some(OUT_OF_WORK),
        })
    }

    fn closed(&self, _: &[u64], _: Goal<'_>) -> Option<Vec<Enclosure>> {
        None
    }

    /// With no near vector, all are far.
    fn crude(&self, j: u64) -> Enclosure {
        let far = self.decays[1].rest(0, self.exponents.shifts(j)[1]);
        let scale = 16 - far.log2().max(-1e6) as i64;
        let upper = far.units(scale).expect("the far bound is finite, and the scale fits it");
        Enclosure::from_ends(&0.into(), &upper, scale)
    }
}
