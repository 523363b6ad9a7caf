//! Matrices of discs. Each result keeps a fixed number of bits below its largest possible entry.

use rug::Integer;

use super::fractions::ExactMatrix;
use super::{Arithmetic, Matrix};
use crate::algebra::sparse::Coefficient;
use crate::arith::bound::Bound;
use crate::arith::disc::Disc;
use crate::arith::{magnitude, meter};
use crate::error::{Error, Result};

impl Matrix<Disc> {
    /// A bound on the Hilbert–Schmidt norm, and so on the operator norm and on every entry.
    pub fn norm(&self) -> Bound {
        self.entries().map(|x| x.size() * x.size()).sum::<Bound>().sqrt()
    }

    /// For a matrix that is known to be real.
    pub fn real_part(&self) -> Self {
        self.map(Disc::re)
    }
}

/// Arithmetic with that many bits.
#[derive(Clone, Copy)]
pub struct Rounded(pub i64);

/// The failure of a step that more bits would mend.
pub fn too_few_bits() -> Error {
    Error::Limit("a matrix is too near to a singular one for the precision".into())
}

impl Rounded {
    /// The units for a number of that size.
    pub fn scale(self, size: Bound) -> i64 {
        self.0 - Some(size.log2()).filter(|bits| bits.is_finite()).unwrap_or(0.0) as i64
    }

    pub fn matrix(self, exact: &ExactMatrix) -> Matrix<Disc> {
        let (numerators, denominator) = exact.parts();
        let points = numerators.map(|x| Disc::point(&x.re, &x.im, 0));
        let scale = self.scale(points.norm() * Bound::of(denominator).reciprocal()).max(0);
        points.map(|x| {
            if x.is_zero() { Disc::default() } else { x.clone().at_scale(scale).over(denominator) }
        })
    }

    /// The same matrix with these bits. Products are quickest where all entries have the same units.
    pub fn shortened(self, a: &Matrix<Disc>) -> Matrix<Disc> {
        let scale = self.scale(a.norm());
        a.map(|x| x.clone().at_scale(scale))
    }

    pub fn scalar(self, exact: &Coefficient) -> Disc {
        if exact.is_zero() {
            Disc::default()
        } else {
            Disc::complex(exact, self.0 - magnitude(&exact.norm()) / 2)
        }
    }

    pub fn inverse(self, x: &Disc) -> Result<Disc> {
        let size = Some(x.inverse_size()).filter(|_| !x.may_vanish()).ok_or_else(too_few_bits)?;
        Ok(x.inverse(self.scale(size)))
    }

    pub fn product(self, a: &Disc, b: &Disc) -> Disc {
        a.product(b, self.scale(a.size() * b.size()))
    }

    /// `x` + `a`·`b`.
    pub fn add_product(self, x: &Disc, a: &Disc, b: &Disc) -> Disc {
        if a.is_zero() || b.is_zero() {
            return x.clone();
        }
        let scale = self.scale(x.size() + a.size() * b.size());
        a.product(b, scale) + &x.clone().at_scale(scale)
    }

    /// The lower triangular L with a positive diagonal for which L·L\* is the positive matrix `a`.
    pub fn cholesky(self, a: &Matrix<Disc>) -> Result<Matrix<Disc>> {
        let (size, scale) = (a.height(), self.scale(a.norm().sqrt()));
        let mut factor = Matrix::from_fn(size, size, |_, _| Disc::default());
        for k in 0..size {
            meter::heed();
            let above: Vec<Disc> = factor.0[k][..k].iter().map(|x| x.clone().conj()).collect();
            let rest = |row: &[Disc], i: usize| {
                a[(i, k)].clone() - &Disc::dot(row.iter().zip(&above), 2 * scale)
            };
            let square = rest(&factor.0[k], k).to_real().ok_or_else(too_few_bits)?;
            factor[(k, k)] = Disc::real(&square.square_root(scale));
            let inverse = self.inverse(&factor[(k, k)])?;
            for i in k + 1..size {
                factor[(i, k)] = rest(&factor.0[i], i).product(&inverse, scale);
            }
        }
        Ok(factor)
    }
}

impl Arithmetic for Rounded {
    type Scalar = Disc;
    type Matrix = Matrix<Disc>;

    fn whole(&self, n: i64) -> Disc {
        Disc::whole(n)
    }

    fn conjugate(&self, x: &Disc) -> Disc {
        x.clone().conj()
    }

    fn dot(&self, pairs: &[(&Disc, &Disc)], divisor: i64) -> Disc {
        let scale = self.scale(pairs.iter().map(|(a, b)| a.size() * b.size()).sum());
        Disc::dot(pairs.iter().copied(), scale).over(&Integer::from(divisor))
    }

    fn identity(&self, like: &Matrix<Disc>) -> Matrix<Disc> {
        Matrix::from_fn(like.height(), like.height(), |i, k| Disc::whole(u8::from(i == k)))
    }

    fn adjoint(&self, a: &Matrix<Disc>) -> Matrix<Disc> {
        a.transposed(|x| x.clone().conj())
    }

    fn times(&self, a: &Matrix<Disc>, b: &Matrix<Disc>) -> Result<Matrix<Disc>> {
        meter::heed();
        let size = Some(a.norm() * b.norm()).filter(|size| size.is_below(1 << 40));
        let scale = self.scale(size.ok_or_else(too_few_bits)?);
        Ok(a.product(b, Disc::is_zero, |pairs| Disc::dot(pairs, scale)))
    }

    fn plus(&self, a: &Matrix<Disc>, factor: &Disc, b: &Matrix<Disc>) -> Result<Matrix<Disc>> {
        let scale = self.scale(a.norm() + factor.size() * b.norm());
        let entry = |i, k| factor.product(&b[(i, k)], scale) + &a[(i, k)].clone().at_scale(scale);
        Ok(Matrix::from_fn(a.height(), a.width(), entry))
    }

    fn solve(&self, a: &Matrix<Disc>, b: &Matrix<Disc>) -> Result<Matrix<Disc>> {
        let size = a.height();
        let mut rows: Vec<Vec<Disc>> =
            a.0.iter().zip(&b.0).map(|(a, b)| [&a[..], b].concat()).collect();
        for k in 0..size {
            meter::heed();
            let least = |i: &usize| rows[*i][k].inverse_size().log2();
            let best = (k..size).min_by(|a, b| least(a).total_cmp(&least(b))).unwrap_or(k);
            rows.swap(k, best);
            let inverse = self.inverse(&rows[k][k])?;
            let pivot: Vec<Disc> =
                rows[k][k + 1..].iter().map(|x| self.product(x, &inverse)).collect();
            for row in rows.iter_mut().enumerate().filter(|(i, _)| *i != k).map(|(_, row)| row) {
                let factor = -row[k].clone();
                row[k + 1..]
                    .iter_mut()
                    .zip(&pivot)
                    .for_each(|(x, above)| *x = self.add_product(x, &factor, above));
            }
            rows[k].splice(k + 1.., pivot);
        }
        Ok(self.shortened(&Matrix(rows.into_iter().map(|mut row| row.split_off(size)).collect())))
    }

    fn trace_of_product(&self, a: &Matrix<Disc>, b: &Matrix<Disc>) -> Result<Disc> {
        let pairs = a.diagonal_pairs(b).filter(|(a, b)| !a.is_zero() && !b.is_zero());
        Ok(Disc::dot(pairs, self.scale(a.norm() * b.norm())))
    }
}
