//! Exact matrices. One denominator serves all entries, so that a product takes few gcds.

use rayon::prelude::*;
use rug::{Integer, Rational};

use super::{Arithmetic, Matrix};
use crate::algebra::sparse::Coefficient;
use crate::arith::gaussian::Gaussian;
use crate::arith::work::{Budget, uneven_product_nanos};
use crate::error::{Error, Result};

type WholeEntry = Gaussian<Integer>;

/// In lowest terms, so that equal matrices are equal values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ExactMatrix {
    numerators: Matrix<WholeEntry>,
    denominator: Integer,
}

/// The gcd of `start` and of all parts of the entries.
fn content<'a>(start: Integer, entries: impl Iterator<Item = &'a WholeEntry>) -> Integer {
    let parts = entries.flat_map(|x| [&x.re, &x.im]);
    parts.fold(
        start,
        |gcd, part| if gcd == 1 || part.is_divisible(&gcd) { gcd } else { gcd.gcd(part) },
    )
}

fn divide<'a>(entries: impl Iterator<Item = &'a mut WholeEntry>, divisor: &Integer) {
    if *divisor > 1 {
        entries.flat_map(|x| [&mut x.re, &mut x.im]).for_each(|part| part.div_exact_mut(divisor));
    }
}

/// Of some entries: the mean length of those that are not zero, their number, and whether all are real.
fn measure<'a>(entries: impl Iterator<Item = &'a WholeEntry>) -> (f64, f64, bool) {
    let (mut bits, mut count, mut is_real) = (0.0, 0.0f64, true);
    for x in entries.filter(|x| !x.is_zero()) {
        bits += f64::from(x.re.significant_bits().max(x.im.significant_bits()));
        (count, is_real) = (count + 1.0, is_real && x.im.is_zero());
    }
    (bits / count.max(1.0), count, is_real)
}

impl ExactMatrix {
    pub fn new(entries: &Matrix<Coefficient>) -> Self {
        let parts = entries.entries().flat_map(|c| [&c.re, &c.im]);
        let denominator = parts.fold(Integer::from(1), |lcm, part| lcm.lcm(part.denom()));
        let whole = |x: &Rational| Integer::from(denominator.div_exact_ref(x.denom())) * x.numer();
        Self {
            numerators: entries.map(|c| WholeEntry { re: whole(&c.re), im: whole(&c.im) }),
            denominator,
        }
    }

    fn reduced(mut numerators: Matrix<WholeEntry>, denominator: Integer) -> Self {
        let common = content(denominator.clone(), numerators.entries());
        divide(numerators.0.iter_mut().flatten(), &common);
        Self { numerators, denominator: denominator.div_exact(&common) }
    }

    /// The matrix is the first over the second.
    pub fn parts(&self) -> (&Matrix<WholeEntry>, &Integer) {
        (&self.numerators, &self.denominator)
    }

    pub fn is_zero(&self) -> bool {
        self.numerators.entries().all(WholeEntry::is_zero)
    }

    pub fn is_real(&self) -> bool {
        self.numerators.entries().all(|x| x.im.is_zero())
    }

    pub fn height(&self) -> usize {
        self.numerators.height()
    }

    /// The square part of that `size` which starts at this place on the diagonal.
    pub fn part(&self, start: usize, size: usize) -> Self {
        let entry = |i, k| self.numerators[(start + i, start + k)].clone();
        Self::reduced(Matrix::from_fn(size, size, entry), self.denominator.clone())
    }

    pub fn entries(&self) -> Matrix<Coefficient> {
        self.numerators.map(|x| fraction(x.clone(), &self.denominator))
    }
}

fn fraction(WholeEntry { re, im }: WholeEntry, denominator: &Integer) -> Coefficient {
    Coefficient { re: (re, denominator).into(), im: (im, denominator).into() }
}

/// Exact arithmetic, for as long as the budget lasts.
#[derive(Clone, Copy)]
pub struct Exactly<'a>(pub &'a Budget);

impl Exactly<'_> {
    /// Pays for a product in which each entry of `a` meets that `share` of the entries of `b`.
    fn charge(&self, a: &ExactMatrix, b: &ExactMatrix, share: f64) -> Result<()> {
        let [(left, many, real), (right, more, also)] =
            [a, b].map(|x| measure(x.numerators.entries()));
        let below = f64::from(a.denominator.significant_bits() + b.denominator.significant_bits());
        // Reducing divides each entry twice, and takes a gcd that is worth twenty products.
        let reducing =
            (2.0 * many.max(more) + 20.0) * uneven_product_nanos(below, left + right, true);
        self.0.spend(
            many * more * share * uneven_product_nanos(left, right, real && also) + reducing / 4.0,
        )
    }

    /// Brings the rows to reduced echelon form in their first `columns` entries, and gives the
    /// columns of the pivots. Each row stays a real multiple of the row that fractions would give.
    fn eliminate(&self, rows: &mut [Vec<WholeEntry>], columns: usize) -> Result<Vec<usize>> {
        let primitive = |row: &mut Vec<WholeEntry>| {
            let common = content(Integer::new(), row.iter());
            divide(row.iter_mut(), &common);
        };
        let mut pivots = Vec::new();
        for k in 0..columns {
            let rank = pivots.len();
            let Some(found) = (rank..rows.len()).find(|&i| !rows[i][k].is_zero()) else { continue };
            rows.swap(rank, found);
            let (bits, count, is_real) =
                measure(rows.iter().filter(|row| !row[k].is_zero()).flatten());
            let step = 4.0 * count * uneven_product_nanos(bits, bits, is_real);
            // The numbers seldom shrink, so a hopeless elimination shows itself early.
            self.0.foresee(step * (columns.min(rows.len()) - rank) as f64)?;
            self.0.spend(step)?;
            let mut pivot = std::mem::take(&mut rows[rank]);
            if !pivot[k].im.is_zero() {
                let turn = pivot[k].conj();
                pivot.iter_mut().for_each(|x| *x = WholeEntry::dot([(&*x, &turn)]));
            }
            primitive(&mut pivot);
            let open = rows.par_iter_mut().with_min_len(8);
            open.filter(|row| !row.is_empty() && !row[k].is_zero()).for_each(|row| {
                let common = content(pivot[k].re.clone().abs(), [&row[k]].into_iter());
                let (own, other) =
                    (pivot[k].clone().over(&common).re, -row[k].clone().over(&common));
                for (x, above) in row.iter_mut().zip(&pivot) {
                    *x = std::mem::take(x).scaled(&own);
                    x.add_product(above, &other);
                }
                primitive(row);
            });
            rows[rank] = pivot;
            pivots.push(k);
        }
        Ok(pivots)
    }

    /// The trace of the product of two Hermitian square parts of that `size`, which start at these places on
    /// the diagonals.
    pub fn trace_of_parts(
        &self,
        [(a, i), (b, k)]: [(&ExactMatrix, usize); 2],
        size: usize,
    ) -> Result<Rational> {
        let places = (0..size).flat_map(|m| (0..size).map(move |n| (m, n)));
        let pairs =
            places.map(|(m, n)| (&a.numerators[(i + m, i + n)], &b.numerators[(k + n, k + m)]));
        let pairs: Vec<_> = pairs.filter(|(x, y)| !x.is_zero() && !y.is_zero()).collect();
        let [left, right] = [a, b].map(|x| f64::from(x.denominator.significant_bits()));
        // Reducing takes a gcd that is worth twenty products, and passing a zero takes 3 ns.
        let products = (pairs.len() + 20) as f64 * uneven_product_nanos(left, right, false);
        self.0.spend(products / 2.0 + 3.0 * (size * size) as f64)?;
        Ok((WholeEntry::dot(pairs).re, Integer::from(&a.denominator * &b.denominator)).into())
    }

    /// The dimension of the space that all these matrices send to zero.
    pub fn common_nullity(&self, all: &[&ExactMatrix]) -> Result<usize> {
        let mut rows: Vec<Vec<WholeEntry>> =
            all.iter().flat_map(|a| a.numerators.0.clone()).collect();
        let width = rows[0].len();
        Ok(width - self.eliminate(&mut rows, width)?.len())
    }
}

impl Arithmetic for Exactly<'_> {
    type Scalar = Coefficient;
    type Matrix = ExactMatrix;

    fn whole(&self, n: i64) -> Coefficient {
        Coefficient::real(n)
    }

    fn conjugate(&self, x: &Coefficient) -> Coefficient {
        x.conj()
    }

    fn dot(&self, pairs: &[(&Coefficient, &Coefficient)], divisor: i64) -> Coefficient {
        let mut sum = Coefficient::default();
        pairs.iter().for_each(|(a, b)| sum += &a.times(b));
        sum.scaled(&(1, divisor).into())
    }

    fn identity(&self, like: &ExactMatrix) -> ExactMatrix {
        let size = like.height();
        let numerators = Matrix::from_fn(size, size, |i, k| WholeEntry::real(u8::from(i == k)));
        ExactMatrix { numerators, denominator: 1.into() }
    }

    fn adjoint(&self, a: &ExactMatrix) -> ExactMatrix {
        ExactMatrix {
            numerators: a.numerators.transposed(WholeEntry::conj),
            denominator: a.denominator.clone(),
        }
    }

    fn times(&self, a: &ExactMatrix, b: &ExactMatrix) -> Result<ExactMatrix> {
        self.charge(a, b, 1.0 / b.height() as f64)?;
        let product = a
            .numerators
            .product(&b.numerators, WholeEntry::is_zero, |pairs| WholeEntry::dot(pairs));
        Ok(ExactMatrix::reduced(product, Integer::from(&a.denominator * &b.denominator)))
    }

    fn plus(&self, a: &ExactMatrix, factor: &Coefficient, b: &ExactMatrix) -> Result<ExactMatrix> {
        let (height, width) = (a.height(), a.numerators.width());
        self.charge(a, b, 1.0 / (height * width) as f64)?;
        let factor = ExactMatrix::new(&Matrix(vec![vec![factor.clone()]]));
        let below = factor.denominator * &b.denominator;
        let common = Integer::from(a.denominator.gcd_ref(&below));
        let own = WholeEntry::real(below.div_exact(&common));
        let other =
            factor.numerators[(0, 0)].clone().scaled(&a.denominator.clone().div_exact(&common));
        let entry = |i, k| {
            WholeEntry::dot([(&a.numerators[(i, k)], &own), (&b.numerators[(i, k)], &other)])
        };
        Ok(ExactMatrix::reduced(
            Matrix::from_fn(height, width, entry),
            own.re.clone() * &a.denominator,
        ))
    }

    fn solve(&self, a: &ExactMatrix, b: &ExactMatrix) -> Result<ExactMatrix> {
        let size = a.height();
        let joined =
            |(left, right): (&Vec<WholeEntry>, &Vec<WholeEntry>)| [&left[..], right].concat();
        let mut rows: Vec<_> = a.numerators.0.iter().zip(&b.numerators.0).map(joined).collect();
        if self.eliminate(&mut rows, size)?.len() < size {
            return Err(Error::Fault("a matrix that must have an inverse has none".into()));
        }
        let common = (0..size).fold(Integer::from(1), |lcm, i| lcm.lcm(&rows[i][i].re));
        let solved = |(i, mut row): (usize, Vec<WholeEntry>)| {
            let factor = Integer::from(common.div_exact_ref(&row[i].re)) * &a.denominator;
            row.split_off(size).into_iter().map(|x| x.scaled(&factor)).collect()
        };
        let numerators = Matrix(rows.into_iter().enumerate().map(solved).collect());
        Ok(ExactMatrix::reduced(numerators, common * &b.denominator))
    }

    fn trace_of_product(&self, a: &ExactMatrix, b: &ExactMatrix) -> Result<Coefficient> {
        self.charge(a, b, 1.0 / (a.height() * b.height()) as f64)?;
        let sum = WholeEntry::dot(a.numerators.diagonal_pairs(&b.numerators));
        Ok(fraction(sum, &Integer::from(&a.denominator * &b.denominator)))
    }
}
