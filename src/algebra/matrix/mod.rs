//! Matrices, and one arithmetic for them in fractions and in discs.

pub mod discs;
pub mod fractions;

use std::ops::{Index, IndexMut};

use rayon::prelude::*;

use crate::error::Result;

/// A thread takes at least this many products at a time, which is about a millisecond.
const PARALLEL_PRODUCTS: usize = 2000;

/// Discs widen at each product, so a run of this many powers starts afresh, by squaring.
pub const RESTART: usize = 32;

/// Rows of equal length. There is at least one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix<T>(pub Vec<Vec<T>>);

impl<T> Matrix<T> {
    pub fn from_fn(height: usize, width: usize, entry: impl Fn(usize, usize) -> T) -> Self {
        Self((0..height).map(|i| (0..width).map(|k| entry(i, k)).collect()).collect())
    }

    pub fn height(&self) -> usize {
        self.0.len()
    }

    pub fn width(&self) -> usize {
        self.0[0].len()
    }

    pub fn entries(&self) -> impl Iterator<Item = &T> {
        self.0.iter().flatten()
    }

    pub fn map<U>(&self, entry: impl Fn(&T) -> U) -> Matrix<U> {
        Matrix(self.0.iter().map(|row| row.iter().map(&entry).collect()).collect())
    }

    /// The transpose, with `entry` applied to each entry.
    pub fn transposed<U>(&self, entry: impl Fn(&T) -> U) -> Matrix<U> {
        Matrix::from_fn(self.width(), self.height(), |i, k| entry(&self[(k, i)]))
    }

    /// The pairs whose products add up to the trace of the product with `other`.
    fn diagonal_pairs<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (&'a T, &'a T)> {
        let row = move |(i, row): (usize, &'a Vec<T>)| {
            row.iter().zip(&other.0).map(move |(a, b)| (a, &b[i]))
        };
        self.0.iter().enumerate().flat_map(row)
    }
}

impl<T: Send + Sync> Matrix<T> {
    /// The product, each of whose entries `dot` makes from the pairs that have no zero.
    fn product<'a>(
        &'a self,
        other: &'a Self,
        is_zero: impl Fn(&T) -> bool + Sync,
        dot: impl Fn(&mut dyn Iterator<Item = (&'a T, &'a T)>) -> T + Sync,
    ) -> Self {
        let row = |row: &'a Vec<T>| {
            let filled: Vec<_> = row.iter().zip(&other.0).filter(|(a, _)| !is_zero(a)).collect();
            let pairs = |k: usize| filled.iter().map(move |&(a, b)| (a, &b[k]));
            (0..other.width()).map(|k| dot(&mut pairs(k).filter(|(_, b)| !is_zero(b)))).collect()
        };
        let rows = PARALLEL_PRODUCTS / (self.width() * other.width()) + 1;
        Self(self.0.par_iter().with_min_len(rows).map(row).collect())
    }
}

impl<T> Index<(usize, usize)> for Matrix<T> {
    type Output = T;

    fn index(&self, (i, k): (usize, usize)) -> &T {
        &self.0[i][k]
    }
}

impl<T> IndexMut<(usize, usize)> for Matrix<T> {
    fn index_mut(&mut self, (i, k): (usize, usize)) -> &mut T {
        &mut self.0[i][k]
    }
}

/// Operations on complex matrices. They fail where the work or the precision runs out.
pub trait Arithmetic {
    type Scalar: Clone;
    type Matrix: Clone;

    fn whole(&self, n: i64) -> Self::Scalar;
    fn conjugate(&self, x: &Self::Scalar) -> Self::Scalar;
    /// A sum of products, over a whole number.
    fn dot(&self, pairs: &[(&Self::Scalar, &Self::Scalar)], divisor: i64) -> Self::Scalar;

    /// The identity that is as high as `like`.
    fn identity(&self, like: &Self::Matrix) -> Self::Matrix;
    fn adjoint(&self, a: &Self::Matrix) -> Self::Matrix;
    fn times(&self, a: &Self::Matrix, b: &Self::Matrix) -> Result<Self::Matrix>;
    /// `a` + `factor`·`b`.
    fn plus(
        &self,
        a: &Self::Matrix,
        factor: &Self::Scalar,
        b: &Self::Matrix,
    ) -> Result<Self::Matrix>;
    /// `a`⁻¹·`b`.
    fn solve(&self, a: &Self::Matrix, b: &Self::Matrix) -> Result<Self::Matrix>;
    fn trace_of_product(&self, a: &Self::Matrix, b: &Self::Matrix) -> Result<Self::Scalar>;

    /// The product of two power series, as far as the first is given.
    fn series_product(&self, a: &[Self::Scalar], b: &[Self::Scalar]) -> Vec<Self::Scalar> {
        let coefficient = |i: usize| self.dot(&a[..=i].iter().rev().zip(b).collect::<Vec<_>>(), 1);
        (0..a.len()).map(coefficient).collect()
    }

    /// `a`·`middle`·`b`\*.
    fn sandwich(
        &self,
        a: &Self::Matrix,
        middle: &Self::Matrix,
        b: &Self::Matrix,
    ) -> Result<Self::Matrix> {
        self.times(&self.times(a, middle)?, &self.adjoint(b))
    }

    fn minus(&self, a: &Self::Matrix, b: &Self::Matrix) -> Result<Self::Matrix> {
        self.plus(a, &self.whole(-1), b)
    }

    fn power(&self, a: &Self::Matrix, exponent: u64) -> Result<Self::Matrix> {
        let Some(top) = exponent.checked_ilog2() else { return Ok(self.identity(a)) };
        (0..top).rev().try_fold(a.clone(), |power, bit| {
            let square = self.times(&power, &power)?;
            if exponent >> bit & 1 == 1 { self.times(&square, a) } else { Ok(square) }
        })
    }

    /// Shows `visit` the matrix aⁿ·`middle`·b\*ⁿ for each of the ascending exponents n.
    fn sandwiches(
        &self,
        [a, b]: [&Self::Matrix; 2],
        middle: &Self::Matrix,
        exponents: impl Iterator<Item = u64>,
        mut visit: impl FnMut(&Self::Matrix) -> Result<()>,
    ) -> Result<()> {
        let (mut reached, mut latest) = (0, middle.clone());
        for (i, n) in exponents.enumerate() {
            if i % RESTART == 0 {
                (reached, latest) = (0, middle.clone());
            }
            if n > reached {
                latest = self.sandwich(
                    &self.power(a, n - reached)?,
                    &latest,
                    &self.power(b, n - reached)?,
                )?;
            }
            reached = n;
            visit(&latest)?;
        }
        Ok(())
    }

    /// The coefficients of det(1 − x·`a`)/(1 − x)^`ones`, by Newton's identities. They run from the
    /// constant up to that `degree`, and stop before one that is `past_end`.
    fn characteristic(
        &self,
        a: &Self::Matrix,
        ones: usize,
        degree: usize,
        past_end: impl Fn(&Self::Scalar) -> bool,
    ) -> Result<Vec<Self::Scalar>> {
        let (one, left_out) = (self.whole(1), self.whole(-(ones as i64)));
        let (mut coefficients, mut traces, mut power) =
            (vec![one.clone()], Vec::new(), self.identity(a));
        while traces.len() < degree {
            if !traces.is_empty() {
                power = self.times(&power, a)?;
            }
            let trace = self.trace_of_product(&power, a)?;
            traces.push(self.dot(&[(&trace, &one), (&left_out, &one)], 1));
            let pairs: Vec<_> = traces.iter().zip(coefficients.iter().rev()).collect();
            let next = self.dot(&pairs, -(traces.len() as i64));
            if past_end(&next) {
                break;
            }
            coefficients.push(next);
        }
        Ok(coefficients)
    }
}
