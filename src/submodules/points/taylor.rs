//! The route from the definition: Taylor coefficients in a box, and a bound on all the others.
//!
//! Proof: `docs/proofs/ideals.md`, "The series route".

use super::inside::DiscOperators;
use crate::algebra::matrix::discs::{Rounded, too_few_bits};
use crate::algebra::matrix::{Arithmetic, Matrix, RESTART};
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
        // The bits that were lost on the way here need not be carried further.
        let shifts = [a?, b?];
        let error = shifts.iter().flat_map(Matrix::entries).map(Disc::radius).sum::<Bound>();
        let rounded = Rounded((-error.log2()).clamp(64.0, rounded.0 as f64) as i64 + 16);
        Ok(Self { rounded, shifts: shifts.map(|shift| rounded.shortened(&shift)) })
    }

    /// Σⱼ for each of the ascending j ≥ 1, as a signed sum of four squared Hilbert–Schmidt norms.
    pub fn sigmas(&self, list: &[u64]) -> Result<Vec<Disc>> {
        let (ring, [a, b]) = (self.rounded, &self.shifts);
        let (adjoint, mut found) = (ring.adjoint(a), Vec::new());
        let squared = |m: &Matrix<Disc>| ring.trace_of_product(m, &ring.adjoint(m));
        for run in list.chunk_by(|j, next| j + 1 == *next).flat_map(|run| run.chunks(RESTART)) {
            let mut m =
                ring.times(&ring.power(b, run[0] - 1)?, &ring.power(&adjoint, run[0] - 1)?)?;
            for _ in run {
                let (left, right) = (ring.times(b, &m)?, ring.times(&m, &adjoint)?);
                let both = ring.times(&left, &adjoint)?;
                found.push(squared(&m)? - &squared(&left)? - &squared(&right)? + &squared(&both)?);
                m = both;
            }
        }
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
