//! The route from the definition: Taylor coefficients in a box, and a bound on all the others.
//!
//! Proof: `docs/proofs/ideals.md`, "The series route".

use super::inside::DiscOperators;
use crate::algebra::matrix::discs::{Rounded, too_few_bits};
use crate::algebra::matrix::{Arithmetic, Matrix};
use crate::arith::bound::Bound;
use crate::arith::disc::Disc;
use crate::error::Result;

/// The two shifts, compressed to the complement of the submodule, in an orthonormal basis of it.
pub struct Compressed {
    rounded: Rounded,
    shifts: [Matrix<Disc>; 2],
}

/// The sum of aⁿ·`first`·a\*ⁿ over n ≥ 0. Each step doubles the number of terms.
fn geometric(rounded: Rounded, a: &Matrix<Disc>, first: Matrix<Disc>) -> Result<Matrix<Disc>> {
    let (mut sum, mut power) = (first, a.clone());
    // Each squaring doubles the error, so after this many no bit is left.
    for _ in 0..rounded.0 {
        let ratio = power.norm() * power.norm();
        if ratio.is_below(-rounded.0) {
            let rest: Bound = (ratio * sum.norm()).times_two_to(1);
            return Ok(sum.map(|x| x.clone().widened(rest)));
        }
        sum = rounded.plus(&sum, &Disc::whole(1), &rounded.sandwich(&power, &sum, &power)?)?;
        power = rounded.times(&power, &power)?;
    }
    Err(too_few_bits())
}

impl Compressed {
    pub fn new(
        rounded: Rounded,
        DiscOperators { shifts, one, .. }: &DiscOperators,
    ) -> Result<Self> {
        let first = rounded.times(one, &rounded.adjoint(one))?;
        let gram = shifts.iter().try_fold(first, |sum, shift| geometric(rounded, shift, sum))?;
        let root = rounded.cholesky(&gram)?;
        let inverse = rounded.solve(&root, &rounded.identity(&root))?;
        let [a, b] =
            shifts.each_ref().map(|shift| rounded.times(&inverse, &rounded.times(shift, &root)?));
        Ok(Self { rounded, shifts: [a?, b?] })
    }

    /// Σⱼ for each of the ascending j ≥ 1, as a signed sum of four squared Hilbert–Schmidt norms.
    pub fn sigmas(&self, list: &[u64]) -> Result<Vec<Disc>> {
        let (ring, [a, b], mut found) = (self.rounded, &self.shifts, Vec::new());
        let (adjoint, squared) =
            (ring.adjoint(a), |m: &Matrix<Disc>| ring.trace_of_product(m, &ring.adjoint(m)));
        ring.sandwiches([b, a], &ring.identity(a), list.iter().map(|j| j - 1), |m| {
            let (left, right) = (ring.times(b, m)?, ring.times(m, &adjoint)?);
            let both = ring.times(&left, &adjoint)?;
            found.push(squared(m)? - &squared(&left)? - &squared(&right)? + &squared(&both)?);
            Ok(())
        })?;
        Ok(found)
    }

    /// A matrix whose eigenvalues are the squares of the core operator's.
    pub fn squares(&self) -> Result<Matrix<Disc>> {
        let ring = self.rounded;
        let [x, y] = self
            .shifts
            .each_ref()
            .map(|s| ring.minus(&ring.identity(s), &ring.times(&ring.adjoint(s), s)?));
        ring.times(&x?, &y?)
    }
}
