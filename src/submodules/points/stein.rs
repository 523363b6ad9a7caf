//! The closed route: the Gram matrix from Stein's equations, with no infinite sum.
//!
//! It runs in fractions or in discs. Proof: `docs/proofs/ideals.md`, "The closed route".

use super::quotient::Operators;
use crate::algebra::matrix::Arithmetic;
use crate::error::Result;

/// The Hermitian X for which X − aXa\* is `given`, where `a` satisfies the `equation`.
fn solution<R: Arithmetic>(
    ring: &R,
    a: &R::Matrix,
    equation: &[R::Scalar],
    given: &R::Matrix,
) -> Result<R::Matrix> {
    let (identity, zero, one) = (ring.identity(a), ring.minus(given, given)?, ring.whole(1));
    let (mut partial, mut above, mut below) = (zero.clone(), zero.clone(), zero);
    for c in equation.iter().rev().map(|c| ring.conjugate(c)) {
        above = ring.plus(&ring.times(a, &above)?, &c, &partial)?;
        below = ring.plus(&ring.times(a, &below)?, &c, &identity)?;
        partial = ring.plus(given, &one, &ring.sandwich(a, &partial, a)?)?;
    }
    ring.solve(&below, &above)
}

pub struct Stein<'a, R: Arithmetic> {
    ring: R,
    shifts: &'a [R::Matrix; 2],
    /// G, whose inverse H is the Gram matrix of the basis.
    gram: R::Matrix,
    /// H − A\*HA and H − B\*HB.
    defects: [R::Matrix; 2],
}

impl<'a, R: Arithmetic> Stein<'a, R> {
    pub fn new(
        ring: R,
        Operators { shifts, one, equations }: &'a Operators<R::Matrix, R::Scalar>,
    ) -> Result<Self> {
        let mut gram = ring.times(one, &ring.adjoint(one))?;
        for (shift, equation) in shifts.iter().zip(equations) {
            gram = solution(&ring, shift, equation, &gram)?;
        }
        let inverse = ring.solve(&gram, &ring.identity(&gram))?;
        let [first, second] = shifts.each_ref().map(|shift| {
            let adjoint = ring.adjoint(shift);
            ring.minus(&inverse, &ring.sandwich(&adjoint, &inverse, &adjoint)?)
        });
        Ok(Self { ring, shifts, gram, defects: [first?, second?] })
    }

    /// Shows `visit` Σⱼ for each of the ascending j ≥ 1.
    pub fn sigmas(&self, list: &[u64], mut visit: impl FnMut(R::Scalar)) -> Result<()> {
        let (ring, [a, b], [x, y]) = (&self.ring, self.shifts, &self.defects);
        ring.sandwiches([b, a], &self.gram, list.iter().map(|j| j - 1), |m| {
            visit(ring.trace_of_product(&ring.times(y, m)?, &ring.times(x, &ring.adjoint(m))?)?);
            Ok(())
        })
    }

    /// A matrix whose eigenvalues are the squares of the core operator's.
    pub fn squares(&self) -> Result<R::Matrix> {
        let [x, y] = self.defects.each_ref().map(|defect| self.ring.times(&self.gram, defect));
        self.ring.times(&x?, &y?)
    }
}
