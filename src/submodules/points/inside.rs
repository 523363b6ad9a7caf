//! The matrices of the submodule as discs, once the zeros outside the open bidisk have dropped out.
//!
//! Proof: `docs/proofs/ideals.md`, "What remains".

use std::collections::BTreeMap;

use super::quotient::{Operators, first_column, multiples};
use super::zeros::CommonZeros;
use crate::algebra::matrix::discs::{Rounded, too_few_bits};
use crate::algebra::matrix::{Arithmetic, Matrix};
use crate::algebra::unit_circle::vanishing;
use crate::arith::disc::Disc;
use crate::error::Result;

pub type DiscOperators = Operators<Matrix<Disc>, Disc>;

/// The first `rank` columns that are proven independent, each with a row that shows it.
fn independent(
    columns: &[Vec<Disc>],
    rank: usize,
    rounded: Rounded,
) -> Result<Vec<(usize, usize)>> {
    let (mut chosen, mut pivots) = (Vec::<(usize, usize)>::new(), Vec::<Vec<Disc>>::new());
    for (k, column) in columns.iter().enumerate() {
        let mut rest = column.clone();
        for (&(_, row), pivot) in chosen.iter().zip(&pivots) {
            let factor = -rest[row].clone();
            rest.iter_mut().zip(pivot).for_each(|(x, y)| *x = rounded.add_product(x, &factor, y));
        }
        let least = |i: &usize| rest[*i].inverse_size().log2();
        let open = (0..rest.len()).filter(|&i| !rest[i].may_vanish());
        if let Some(row) =
            open.min_by(|a, b| least(a).total_cmp(&least(b))).filter(|_| chosen.len() < rank)
        {
            let factor = rounded.inverse(&rest[row])?;
            pivots.push(rest.iter().map(|x| rounded.product(x, &factor)).collect());
            chosen.push((k, row));
        }
    }
    // The polynomial 1 must be the first of the basis.
    if chosen.len() == rank && chosen[0].0 == 0 { Ok(chosen) } else { Err(too_few_bits()) }
}

impl CommonZeros {
    /// For each distinct value of a variable at the zeros inside, its place and a multiplicity. The
    /// polynomial with these roots lies in the submodule.
    pub fn coordinates(&self, variable: usize) -> BTreeMap<usize, usize> {
        let mut highest = BTreeMap::new();
        for zero in self.inside() {
            let count = highest.entry(zero.at[variable]).or_insert(0);
            *count = zero.multiplicity.min(self.orders[variable][zero.at[variable]]).max(*count);
        }
        highest
    }

    pub fn operators(&self, rounded: Rounded) -> Result<DiscOperators> {
        let exact = &self.ring.operators;
        let whole = exact.shifts.each_ref().map(|shift| rounded.matrix(shift));
        let mut shifts = if self.is_exact() { whole } else { self.restricted(&whole, rounded)? };
        let roots = |i: usize| {
            self.coordinates(i).into_iter().map(move |(at, count)| (&self.roots[i][at], count))
        };
        let mut equations = [0, 1].map(|i| vanishing(roots(i), rounded.0));
        // Real numbers take a quarter of the time.
        if self.ring.is_real() {
            shifts = shifts.map(|shift| shift.real_part());
            equations.iter_mut().flatten().for_each(|c| *c = c.re());
        }
        Ok(Operators { shifts, one: rounded.matrix(&first_column(self.count_inside())), equations })
    }

    /// The `shifts` on the multiples of a polynomial that vanishes at just the zeros that drop out.
    fn restricted(
        &self,
        shifts: &[Matrix<Disc>; 2],
        rounded: Rounded,
    ) -> Result<[Matrix<Disc>; 2]> {
        let mut start = rounded.matrix(&self.ring.operators.one);
        for zero in self.zeros.iter().filter(|zero| zero.size.is_ge()) {
            let variable = usize::from(self.roots[0][zero.at[0]].modulus.is_lt());
            let negated = -self.roots[variable][zero.at[variable]].at_scale(rounded.0);
            for _ in 0..zero.multiplicity {
                start =
                    rounded.plus(&rounded.times(&shifts[variable], &start)?, &negated, &start)?;
            }
        }
        let (monomials, rank) = (&self.ring.monomials, self.count_inside());
        let found = multiples(&rounded, shifts, start, monomials)?;
        let columns: Vec<Vec<Disc>> = monomials.iter().map(|m| found[m].0.concat()).collect();
        let chosen = independent(&columns, rank, rounded)?;
        let basis = Matrix::from_fn(monomials.len(), rank, |i, k| columns[chosen[k].0][i].clone());
        let rows =
            |of: &Matrix<Disc>| Matrix(chosen.iter().map(|&(_, row)| of.0[row].clone()).collect());
        let inverse = rounded.solve(&rows(&basis), &rounded.identity(&rows(&basis)))?;
        let restrict = |variable: usize| {
            let mut shift =
                rounded.times(&inverse, &rounded.times(&rows(&shifts[variable]), &basis)?)?;
            // Where a monomial of the basis goes to another, exact zeros keep the matrix sparse.
            for (k, &(place, _)) in chosen.iter().enumerate() {
                let mut image = monomials[place];
                image[variable] += 1;
                if let Some(target) =
                    chosen.iter().position(|&(other, _)| monomials[other] == image)
                {
                    let one = Disc::whole(1).at_scale(shift[(target, k)].scale().max(0));
                    (0..rank).for_each(|i| shift[(i, k)] = Disc::default());
                    shift[(target, k)] = one;
                }
            }
            Ok::<_, crate::Error>(shift)
        };
        Ok([restrict(0)?, restrict(1)?])
    }
}
