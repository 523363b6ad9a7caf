//! The route from the complement: the projections onto it, from remainders modulo the ideal.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use rug::Rational;

use super::ideal::piece;
use crate::algebra::matrix::fractions::{ExactMatrix, Exactly};
use crate::algebra::matrix::{Arithmetic, Matrix};
use crate::algebra::sparse::{Coefficient, Monomial, Sparse};
use crate::arith::work::Budget;
use crate::error::Result;
use crate::submodules::generators::groebner::{lead, ratio};

/// For each entry of a projection. It also keeps the stored ones below a gigabyte.
const ENTRY_NANOS: f64 = 1000.0;

pub struct Complement<'a> {
    weights: [u64; 2],
    /// A Gröbner basis, with its leading monomials.
    members: Vec<(Monomial, &'a Sparse)>,
    /// Q, by degree. It is `None` where the complement is zero.
    projections: HashMap<u64, Option<Rc<ExactMatrix>>>,
    exactly: Exactly<'a>,
}

/// A square part of a projection, by its place on the diagonal, and its sign.
type SignedPart = (Rc<ExactMatrix>, usize, i64);

impl<'a> Complement<'a> {
    pub fn new(weights: [u64; 2], members: &'a [Sparse], budget: &'a Budget) -> Self {
        let members = members.iter().map(|f| (lead(f), f)).collect();
        Self { weights, members, projections: HashMap::new(), exactly: Exactly(budget) }
    }

    /// The matrix that takes a polynomial of that degree to its remainder, unless all are zero.
    fn remainders(&self, degree: u64) -> Result<Option<ExactMatrix>> {
        let monomials = piece(self.weights, degree);
        self.exactly.0.spend(ENTRY_NANOS * monomials.len().pow(2) as f64)?;
        let mut ascending = monomials.clone();
        ascending.sort_by_key(|&[z, w]| (z + w, z));
        let (mut known, mut normal) = (BTreeMap::<Monomial, Sparse>::new(), Vec::new());
        for monomial in ascending {
            let mut rest = Sparse::default();
            match self.members.iter().find_map(|&(top, f)| Some((top, f, ratio(monomial, top)?))) {
                Some((top, f, [z, w])) => {
                    for (m, c) in f.0.iter().filter(|(m, _)| **m != top) {
                        let (lower, factor) = (&known[&[m[0] + z, m[1] + w]], -c.over(&f.0[&top]));
                        self.exactly.0.spend(lower.multiple_nanos(&factor))?;
                        rest.add_multiple(lower, &factor, [0, 0]);
                    }
                }
                None => {
                    rest = Sparse::monomial(monomial);
                    normal.push(monomial);
                }
            }
            known.insert(monomial, rest);
        }
        let entry = |i: usize, k: usize| -> Coefficient {
            known[&monomials[k]].0.get(&normal[i]).cloned().unwrap_or_default()
        };
        Ok((!normal.is_empty())
            .then(|| ExactMatrix::new(&Matrix::from_fn(normal.len(), monomials.len(), entry))))
    }

    /// Q = R\*(RR\*)⁻¹R, since the ideal is the kernel of the remainders R.
    fn projection(&mut self, degree: u64) -> Result<Option<Rc<ExactMatrix>>> {
        if let Some(known) = self.projections.get(&degree) {
            return Ok(known.clone());
        }
        let exactly = self.exactly;
        let project = |rest: ExactMatrix| {
            let adjoint = exactly.adjoint(&rest);
            exactly
                .times(&adjoint, &exactly.solve(&exactly.times(&rest, &adjoint)?, &rest)?)
                .map(Rc::new)
        };
        let found = self.remainders(degree)?.map(project).transpose()?;
        self.projections.insert(degree, found.clone());
        Ok(found)
    }

    /// For x = z and x = w, the operator x\*ʲ⁻¹Qxʲ⁻¹ − x\*ʲQxʲ on a piece with `size` monomials.
    fn sides(&mut self, j: u64, degree: u64, size: usize) -> Result<[Vec<SignedPart>; 2]> {
        let mut sides = [Vec::new(), Vec::new()];
        for (variable, side) in sides.iter_mut().enumerate().filter(|_| size > 0) {
            for (power, sign) in [(j - 1, 1), (j, -1)] {
                if let Some(q) = self.projection(degree + power * self.weights[variable])? {
                    // The multiples of a power of z come first in a piece, and those of w last.
                    let start = variable * (q.height() - size);
                    side.push((q, start, sign));
                }
            }
        }
        Ok(sides)
    }

    /// What that degree contributes to Σⱼ: the trace of the product of those two operators.
    pub fn contribution(&mut self, j: u64, degree: u64) -> Result<Rational> {
        let size = piece(self.weights, degree).len();
        let ([first, second], mut sum) = (self.sides(j, degree, size)?, Rational::new());
        for ((a, i, sign), (b, k, other)) in
            first.iter().flat_map(|x| second.iter().map(move |y| (x, y)))
        {
            sum += self.exactly.trace_of_parts([(a, *i), (b, *k)], size)? * (sign * other);
        }
        Ok(sum)
    }

    /// The two operators themselves, unless one has no term.
    pub fn factors(&mut self, j: u64, degree: u64) -> Result<Option<[ExactMatrix; 2]>> {
        let (size, exactly) = (piece(self.weights, degree).len(), self.exactly);
        let [first, second] = self.sides(j, degree, size)?;
        if first.is_empty() || second.is_empty() {
            return Ok(None);
        }
        let zero = ExactMatrix::new(&Matrix::from_fn(size, size, |_, _| Coefficient::default()));
        let add = |sum, (q, start, sign): SignedPart| {
            exactly.plus(&sum, &exactly.whole(sign), &q.part(start, size))
        };
        let [first, second] =
            [first, second].map(|side| side.into_iter().try_fold(zero.clone(), add));
        Ok(Some([first?, second?]))
    }
}
