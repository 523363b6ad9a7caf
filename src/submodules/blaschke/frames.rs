//! The series route: the inner products of two frames, added up along each diagonal m − n.
//!
//! It takes θ(0) = 0. Proof: `docs/proofs/blaschke.md`, "The series route".

use rayon::prelude::*;
use rug::Integer;

use super::pair::BlaschkeProduct;
use crate::algebra::matrix::discs::{Rounded, too_few_bits};
use crate::algebra::matrix::fractions::ExactMatrix;
use crate::algebra::matrix::{Arithmetic, Matrix};
use crate::algebra::sparse::Coefficient;
use crate::arith::bound::Bound;
use crate::arith::disc::Disc;
use crate::arith::meter;
use crate::error::Result;
use crate::proof::options::Acceleration;
use crate::sums::terms;

/// For each vector e of an orthonormal basis of H² ⊖ φH², the Taylor coefficients of e·φˢ.
type Layer = Vec<Vec<Disc>>;

/// The layers for s = 0, 1, 2, …, each with `length` coefficients.
fn layers(
    phi: &BlaschkeProduct,
    length: usize,
    rounded: Rounded,
) -> Result<impl Iterator<Item = Layer>> {
    let kernel = |i: usize, k: usize| {
        let mut sum = Coefficient::default();
        for u in 0..=i.min(k) {
            sum += &phi.below[i - u].times(&phi.below[k - u].conj());
            sum -= &phi.above[i - u].times(&phi.above[k - u].conj());
        }
        sum
    };
    let kernel = ExactMatrix::new(&Matrix::from_fn(phi.degree(), phi.degree(), kernel));
    let numerators = rounded.cholesky(&rounded.matrix(&kernel))?.transposed(Disc::clone);
    let series = |above: &[Coefficient]| -> Vec<Disc> {
        phi.taylor(above, length).iter().map(|c| rounded.scalar(c)).collect()
    };
    let (inverse, step) = (series(&[Coefficient::real(1)]), series(&phi.above));
    let first: Layer =
        numerators.0.iter().map(|above| rounded.series_product(&inverse, above)).collect();
    Ok(std::iter::successors(Some(first), move |layer: &Layer| {
        meter::heed();
        Some(layer.par_iter().map(|e| rounded.series_product(e, &step)).collect())
    }))
}

/// The denominator of the term with n = a − 1 and m = b − 1.
fn denominator(a: usize, b: usize) -> Integer {
    Integer::from(a * (a + 1)) * (b * (b + 1))
}

/// The sums over r ≥ 0 of 1, r + 1 and (r + 1)², over (r+a)(r+a+1)(r+b)(r+b+1).
struct Moments {
    at: [usize; 2],
    sums: [Disc; 3],
}

impl Moments {
    fn new([a, b]: [usize; 2], scale: i64) -> Result<Self> {
        let f = |i: usize| {
            terms::enclose((a + i) as u64, (b + i) as u64, scale, Acceleration::Auto)
                .map(|(sum, _)| Disc::real(&sum))
        };
        let (first, second, third) = (f(0)?, f(1)?, f(2)?);
        let term = Disc::whole(1).at_scale(scale).over(&denominator(a, b));
        let plain = (first.clone() - &second - &second + &third + &term).times_two_to(-1);
        let linear = (first.clone() - &second + &plain).times_two_to(-1);
        Ok(Self { at: [a, b], sums: [plain, linear, first] })
    }

    /// Adds the term before the first.
    fn extend(&mut self, scale: i64) {
        self.at = self.at.map(|n| n - 1);
        let [plain, linear, square] = std::mem::take(&mut self.sums);
        let plain =
            plain + &Disc::whole(1).at_scale(scale).over(&denominator(self.at[0], self.at[1]));
        let square = square + &linear + &linear + &plain;
        self.sums = [plain.clone(), linear + &plain, square];
    }
}

/// What the diagonal with that `gap` m − n gives for the shifts zᵃ and wᵇ.
fn diagonal(
    [theta, phi]: [&[Layer]; 2],
    [a, b]: [usize; 2],
    gap: i64,
    moments: &Moments,
    scale: i64,
) -> Disc {
    let indices =
        (1..=a).filter_map(|t| Some((t, usize::try_from(t as i64 + gap).ok().filter(|&s| s > 0)?)));
    let indices: Vec<(usize, usize)> = indices.collect();
    let times = |x: &Disc, y: &Disc| x.product(&y.clone().conj(), scale).re();
    let (mut heads, mut tail) = (vec![Disc::default(); indices.len()], <[Disc; 3]>::default());
    for (f, e) in (0..theta[0].len()).flat_map(|f| (0..phi[0].len()).map(move |e| (f, e))) {
        // The inner product is `level` at n = t − 1, and rises by `slope` from one n to the next.
        let (mut level, mut slope) = (Disc::default(), Disc::default());
        for (head, &(t, s)) in heads.iter_mut().zip(&indices) {
            slope = slope
                + &theta[t - 1][f][a - 1].product(&phi[s - 1][e][b - 1].clone().conj(), scale);
            if t < a {
                level = level + &slope;
                *head = times(&level, &level) + head;
            }
        }
        let square =
            [times(&level, &level), times(&level, &slope).times_two_to(1), times(&slope, &slope)];
        tail.iter_mut().zip(square).for_each(|(sum, x)| *sum = x + sum);
    }
    let heads = heads
        .into_iter()
        .zip(indices)
        .map(|(head, (t, s))| head.at_scale(scale).over(&denominator(t, s)));
    heads.fold(Disc::dot(tail.iter().zip(&moments.sums), scale), |sum, head| sum + &head)
}

/// The sum for each pair of shifts zᵃ and wᵇ, which ascend. The diagonals that are left out give at
/// most 2^−`bits`, and no more than `most` are needed for that.
pub fn sums(
    [theta, phi]: &[BlaschkeProduct; 2],
    shifts: &[[usize; 2]],
    bits: i64,
    most: usize,
    rounded: Rounded,
) -> Result<Vec<Disc>> {
    let ([a, b], scale) = (shifts[shifts.len() - 1], rounded.0);
    let (near, mut coming): (Vec<Layer>, _) =
        (layers(theta, a, rounded)?.take(a).collect(), layers(phi, b, rounded)?);
    let (mut far, mut unseen) = (Vec::new(), Disc::whole(1));
    let rest = |unseen: &Disc| unseen.size() * Bound::whole(a as u64);
    while !rest(&unseen).is_below(-bits) {
        let layer = coming.next().filter(|_| far.len() < most).ok_or_else(too_few_bits)?;
        unseen = layer
            .iter()
            .fold(unseen, |sum, e| sum - &e[b - 1].product(&e[b - 1].clone().conj(), scale));
        far.push(layer);
    }
    let gaps = 1 - a as i64..far.len() as i64;
    far.extend(coming.take(a));
    let along = |gap: i64| {
        meter::heed();
        let mut moments = Moments::new([a, (a as i64 + gap) as usize], scale)?;
        let mut found = vec![Disc::default(); shifts.len()];
        for (sum, &shift) in
            found.iter_mut().zip(shifts).rev().filter(|(_, [a, _])| *a as i64 + gap > 0)
        {
            (shift[0]..moments.at[0]).for_each(|_| moments.extend(scale));
            *sum = diagonal([&near, &far], shift, gap, &moments, scale);
        }
        Ok(found)
    };
    let all: Vec<Vec<Disc>> = gaps.into_par_iter().map(along).collect::<Result<_>>()?;
    let total =
        |i: usize| all.iter().fold(Disc::error(rest(&unseen)), |sum, found| sum + &found[i]);
    Ok((0..shifts.len()).map(total).collect())
}
