//! The zeros of an ideal, each with its multiplicity and its place against the bidisk.
//!
//! Proof: `docs/proofs/ideals.md`, "Where the zeros lie".

use std::cmp::Ordering;

use super::quotient::QuotientRing;
use crate::algebra::dense::Dense;
use crate::algebra::matrix::discs::Rounded;
use crate::algebra::matrix::{Arithmetic, Matrix};
use crate::algebra::sparse::Sparse;
use crate::algebra::unit_circle::{PlacedRoot, place, whole_multiple};
use crate::arith::disc::Disc;
use crate::arith::work::{Budget, product_nanos};
use crate::error::{Error, Result};
use crate::proof::precision;
use crate::submodules::generators::groebner::Basis;

/// Telling the zeros apart costs more than their basis did, and is seldom in vain.
const LOCATING_NANOS: f64 = 60e9;

#[derive(Clone, Copy, Debug)]
pub struct CommonZero {
    /// The places of its coordinates among the roots.
    pub at: [usize; 2],
    pub multiplicity: usize,
    /// How the larger of |z| and |w| compares with 1.
    pub size: Ordering,
}

#[derive(Debug)]
pub struct CommonZeros {
    basis: Basis,
    pub ring: QuotientRing,
    /// For each variable, distinct numbers among which are its values at the zeros.
    pub roots: [Vec<PlacedRoot>; 2],
    /// For each of those, a bound on its multiplicity in the least polynomial that the shift satisfies.
    pub orders: [Vec<usize>; 2],
    pub zeros: Vec<CommonZero>,
}

fn too_close() -> Error {
    Error::Limit(
        "the zeros are too close to each other, or to the boundary, to be told apart".into(),
    )
}

/// For each root of the `radical`, a row with the polynomial that is 1 there and 0 at the others.
fn interpolating(roots: &[PlacedRoot], radical: &Dense, rounded: Rounded) -> Result<Matrix<Disc>> {
    let row = |root: &PlacedRoot| {
        let x = root.at_scale(rounded.0);
        let (mut quotient, mut slope) =
            (vec![Disc::whole(radical.lead())], Disc::whole(radical.lead()));
        for c in radical.0[1..radical.degree()].iter().rev() {
            quotient.push(rounded.add_product(&Disc::whole(c), &x, &quotient[quotient.len() - 1]));
            slope = rounded.add_product(&quotient[quotient.len() - 1], &x, &slope);
        }
        let factor = rounded.inverse(&slope)?;
        Ok(quotient.iter().rev().map(|c| rounded.product(c, &factor)).collect())
    };
    roots.iter().map(row).collect::<Result<_>>().map(Matrix)
}

impl CommonZeros {
    /// For a basis that has at least one zero.
    pub fn find(basis: Basis) -> Result<Self> {
        let budget = &Budget::new("finding the zeros of these generators", LOCATING_NANOS);
        let ring = QuotientRing::new(&basis, budget)?;
        let (first, second) =
            rayon::join(|| place(&ring.eliminant(0)), || place(&ring.eliminant(1)));
        let placed = [first.ok_or_else(too_close)?, second.ok_or_else(too_close)?];
        let counts = placed.each_ref().map(|(roots, _)| roots.len());
        let ([rows, columns], size) = (ring.traces(counts, budget)?, ring.monomials.len());
        // The trace of a polynomial is the sum of its values at the zeros.
        let multiplicities = |rounded: Rounded| {
            let left = Matrix(rows.iter().flat_map(|row| rounded.matrix(row).0).collect());
            let right =
                Matrix(columns.iter().map(|column| rounded.matrix(column).0.concat()).collect());
            let [in_z, in_w] =
                placed.each_ref().map(|(roots, radical)| interpolating(roots, radical, rounded));
            let right = rounded.times(&in_w?, &right)?.transposed(Disc::clone);
            rounded.times(&rounded.times(&in_z?, &left)?, &right)
        };
        let attempt = |extra: i64| {
            // Interpolation loses a few bits for each root, and more where they are close together.
            let bits = 128 + 6 * (counts[0] + counts[1]) as i64 + 2 * extra;
            budget.spend(
                3.0 * (counts[0] * counts[1] * size) as f64 * product_nanos(bits as f64, false),
            )?;
            let found = multiplicities(Rounded(bits)).ok();
            Ok::<_, Error>(found.filter(|found| found.entries().all(|m| m.radius().is_below(-8))))
        };
        let found = precision::decide(attempt)?.ok_or_else(too_close)?;
        let (roots, mut zeros, mut is_whole) = (placed.map(|(roots, _)| roots), Vec::new(), true);
        for at in (0..counts[0]).flat_map(|i| (0..counts[1]).map(move |k| [i, k])) {
            let (entry, size) =
                (&found[at.into()], roots[0][at[0]].modulus.max(roots[1][at[1]].modulus));
            let [count, _] = entry.nearest();
            is_whole &= (entry.clone() - &Disc::whole(&count)).may_vanish() && count >= 0;
            zeros.extend((count > 0).then(|| CommonZero {
                at,
                multiplicity: count.to_usize_wrapping(),
                size,
            }));
        }
        if !is_whole || zeros.iter().map(|zero| zero.multiplicity).sum::<usize>() != size {
            return Err(Error::Fault("the multiplicities of the zeros do not add up".into()));
        }
        let most = zeros.iter().map(|zero| zero.multiplicity).max().unwrap_or(1);
        let orders = |variable: usize| {
            let mut factors: Vec<&Dense> =
                roots[variable].iter().map(|root| &root.factor).collect();
            factors.dedup();
            let found =
                (most > 1).then(|| ring.orders(variable, &factors, most, budget).ok()).flatten();
            let order = |root: &PlacedRoot| {
                Some(found.as_ref()?[factors.iter().position(|f| **f == root.factor)?])
            };
            roots[variable].iter().map(|root| order(root).unwrap_or(most)).collect()
        };
        let orders = [orders(0), orders(1)];
        Ok(Self { basis, ring, roots, orders, zeros })
    }

    pub fn inside(&self) -> impl Iterator<Item = &CommonZero> {
        self.zeros.iter().filter(|zero| zero.size.is_lt())
    }

    /// With multiplicities.
    pub fn count_inside(&self) -> usize {
        self.inside().map(|zero| zero.multiplicity).sum()
    }

    /// Whether no zero drops out, so that the exact matrices are those of the submodule.
    pub fn is_exact(&self) -> bool {
        self.count_inside() == self.ring.monomials.len()
    }

    /// The basis with further generators, and how many of its zeros are inside and in all.
    fn with(&self, further: &[Sparse], budget: &Budget) -> Result<(Basis, [usize; 2])> {
        let basis = Basis::new(&[&self.basis.members(), further].concat(), budget)?;
        let all = basis.normal_monomials().len();
        let inside = if all == 0 { 0 } else { Self::find(basis.clone())?.count_inside() };
        Ok((basis, [inside, all]))
    }

    /// The ideal of the zeros inside alone, if it is defined over the coefficients' field.
    pub fn basis_of_inside(&self, budget: &Budget) -> Result<Option<Basis>> {
        let (count, mut further) = (self.count_inside(), Vec::new());
        for variable in [0, 1] {
            // By Gauss's lemma, this denominator serves each monic factor that has fractions.
            let roots = self
                .inside()
                .map(|zero| (&self.roots[variable][zero.at[variable]], zero.multiplicity));
            let Some(factor) =
                whole_multiple(&roots.collect::<Vec<_>>(), &self.ring.denominator(variable))
            else {
                return Ok(None);
            };
            let factor = Sparse::in_z(factor);
            further.push(if variable == 0 { factor } else { factor.swapped() });
        }
        let (basis, counts) = self.with(&further, budget)?;
        Ok((counts == [count; 2]).then_some(basis))
    }

    /// The least j from which on Σⱼ is 0 because a power of z or of w lies in the submodule.
    pub fn vanishes_from(&self) -> Result<Option<u64>> {
        let budget = Budget::new("the search for a power in the ideal", LOCATING_NANOS);
        let on_axis = |variable: &usize| {
            self.inside().all(|zero| self.roots[*variable][zero.at[*variable]].is_zero())
        };
        for power in 1..=self.inside().map(|zero| zero.multiplicity).max().unwrap_or(0) as u64 {
            for variable in (0..2).filter(on_axis) {
                let monomial =
                    Sparse::monomial([0, 1].map(|i| if i == variable { power.into() } else { 0 }));
                if self.with(&[monomial], &budget)?.1[0] == self.count_inside() {
                    return Ok(Some(power + 1));
                }
            }
        }
        Ok(None)
    }
}
