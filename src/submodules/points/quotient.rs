//! The polynomials modulo an ideal with finitely many zeros, as exact matrices.

use std::collections::BTreeMap;
use std::iter::repeat_n;

use rug::Integer;

use crate::algebra::cayley;
use crate::algebra::dense::Dense;
use crate::algebra::matrix::fractions::{ExactMatrix, Exactly};
use crate::algebra::matrix::{Arithmetic, Matrix};
use crate::algebra::sparse::{Coefficient, Monomial, Sparse};
use crate::arith::work::Budget;
use crate::error::{Error, Result};
use crate::submodules::generators::groebner::Basis;

/// With multiplicity, and wherever they lie. The work grows with its fourth power.
const MAX_COMMON_ZEROS: usize = 64;

/// What both routes start from. A column holds the coefficients of a polynomial's remainder.
#[derive(Clone, Debug)]
pub struct Operators<M, S> {
    /// A and B: multiplication by z and by w.
    pub shifts: [M; 2],
    /// The column of the polynomial 1.
    pub one: M,
    /// For each shift, a polynomial that it satisfies and whose roots are its eigenvalues. The
    /// highest coefficient comes first.
    pub equations: [Vec<S>; 2],
}

#[derive(Debug)]
pub struct QuotientRing {
    /// They are a basis, and 1 is the first.
    pub monomials: Vec<Monomial>,
    pub operators: Operators<ExactMatrix, Coefficient>,
}

/// For each of the `monomials`, which hold each other's divisors, its product with `start`.
pub fn multiples<R: Arithmetic>(
    ring: &R,
    shifts: &[R::Matrix; 2],
    start: R::Matrix,
    monomials: &[Monomial],
) -> Result<BTreeMap<Monomial, R::Matrix>> {
    let mut found = BTreeMap::from([([0, 0], start)]);
    for &monomial in monomials.iter().filter(|m| **m != [0, 0]) {
        let (variable, mut lower) = (usize::from(monomial[0] == 0), monomial);
        lower[variable] -= 1;
        found.insert(monomial, ring.times(&shifts[variable], &found[&lower])?);
    }
    Ok(found)
}

/// The column whose first entry is 1, and whose others are 0.
pub fn first_column(size: usize) -> ExactMatrix {
    ExactMatrix::new(&Matrix::from_fn(size, 1, |i, _| Coefficient::real(u8::from(i == 0))))
}

impl QuotientRing {
    /// For a basis that has at least one zero.
    pub fn new(basis: &Basis, budget: &Budget) -> Result<Self> {
        let (monomials, exactly) = (basis.normal_monomials(), Exactly(budget));
        let size = monomials.len();
        if size > MAX_COMMON_ZEROS {
            return Err(Error::Limit(format!(
                "the ideal is not graded and has {size} zeros with their multiplicities, past the \
                 limit of {MAX_COMMON_ZEROS}"
            )));
        }
        let shift = |[a, b]: Monomial| {
            let image =
                |&[z, w]: &Monomial| basis.remainder(&Sparse::monomial([z + a, w + b]), budget);
            let images = monomials.iter().map(image).collect::<Result<Vec<_>>>()?;
            let entry =
                |i: usize, k: usize| images[k].0.get(&monomials[i]).cloned().unwrap_or_default();
            Ok::<_, Error>(ExactMatrix::new(&Matrix::from_fn(size, size, entry)))
        };
        let shifts = [shift([1, 0])?, shift([0, 1])?];
        let [first, second] =
            shifts.each_ref().map(|a| exactly.characteristic(a, 0, size, |_| false));
        let operators = Operators { shifts, one: first_column(size), equations: [first?, second?] };
        let ring = Self { monomials, operators };
        ring.confirm(basis, exactly).map(|()| ring)
    }

    /// The matrices commute, and satisfy the members of the basis and their own equations.
    fn confirm(&self, basis: &Basis, exactly: Exactly<'_>) -> Result<()> {
        let Operators { shifts: [a, b], one, equations } = &self.operators;
        let mut holds = exactly.times(a, b)? == exactly.times(b, a)?;
        let all = [self.monomials.clone(), basis.leads()].concat();
        let columns = multiples(&exactly, &self.operators.shifts, one.clone(), &all)?;
        let zero = exactly.minus(one, one)?;
        for member in basis.members() {
            let add = |sum, (m, c): (&Monomial, &Coefficient)| exactly.plus(&sum, c, &columns[m]);
            holds &= member.0.iter().try_fold(zero.clone(), add)?.is_zero();
        }
        for (shift, equation) in [a, b].into_iter().zip(equations) {
            let step = |sum, c| exactly.plus(&exactly.times(shift, &sum)?, c, one);
            holds &= equation.iter().try_fold(zero.clone(), step)?.is_zero();
        }
        let fault = || Error::Fault("the matrices of z and w do not satisfy the generators".into());
        holds.then_some(()).ok_or_else(fault)
    }

    pub fn is_real(&self) -> bool {
        self.operators.shifts.iter().all(ExactMatrix::is_real)
    }

    /// The least whole number whose product with that variable's equation has whole coefficients.
    pub fn denominator(&self, variable: usize) -> Integer {
        let parts = self.operators.equations[variable].iter().flat_map(|c| [&c.re, &c.im]);
        parts.fold(Integer::from(1), |lcm, part| lcm.lcm(part.denom()))
    }

    /// A polynomial with whole coefficients that vanishes at that coordinate of each zero.
    pub fn eliminant(&self, variable: usize) -> Dense {
        let factor = self.denominator(variable).into();
        let equation = self.operators.equations[variable].iter().rev();
        let whole: Vec<_> = equation.map(|c| c.clone().scaled(&factor).whole()).collect();
        cayley::real_multiple(&whole)
    }

    /// For each of the coprime `factors` of that variable's eliminant, its exponent in the least
    /// polynomial that the shift satisfies. None is above `most`.
    pub fn orders(
        &self,
        variable: usize,
        factors: &[&Dense],
        most: usize,
        budget: &Budget,
    ) -> Result<Vec<usize>> {
        let (shift, exactly) = (&self.operators.shifts[variable], Exactly(budget));
        let apply = |f: &Dense, column: ExactMatrix| {
            let step = |sum, c: &Integer| {
                exactly.plus(&exactly.times(shift, &sum)?, &Coefficient::real(c), &column)
            };
            f.0.iter().rev().try_fold(exactly.minus(&column, &column)?, step)
        };
        let order = |own: &&Dense| {
            let mut others = factors.iter().filter(|f| *f != own).flat_map(|f| repeat_n(f, most));
            let mut column =
                others.try_fold(self.operators.one.clone(), |column, f| apply(f, column))?;
            for order in 0..most {
                if column.is_zero() {
                    return Ok(order);
                }
                column = apply(own, column)?;
            }
            Ok(most)
        };
        factors.iter().map(order).collect()
    }

    /// The traces of AᵃBᵇ for a and b below these `counts`, as rows for the a and columns for the b.
    pub fn traces(&self, counts: [usize; 2], budget: &Budget) -> Result<[Vec<ExactMatrix>; 2]> {
        let (Operators { shifts, one, .. }, exactly) = (&self.operators, Exactly(budget));
        let identity = exactly.identity(one);
        let products = multiples(&exactly, shifts, identity.clone(), &self.monomials)?;
        let traces =
            self.monomials.iter().map(|m| exactly.trace_of_product(&products[m], &identity));
        let mut rows = vec![ExactMatrix::new(&Matrix(vec![traces.collect::<Result<_>>()?]))];
        let mut columns = vec![one.clone()];
        for i in 1..counts[0] {
            rows.push(exactly.times(&rows[i - 1], &shifts[0])?);
        }
        for i in 1..counts[1] {
            columns.push(exactly.times(&shifts[1], &columns[i - 1])?);
        }
        Ok([rows, columns])
    }
}
