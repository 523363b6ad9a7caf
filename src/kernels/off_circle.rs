//! Σⱼ for a polynomial with no zero on the circle: half of the terms one by one, and the others in
//! closed form. Proof: `docs/polynomial-proofs.md`, "No zero on the circle".

use std::collections::{BTreeMap, VecDeque};
use std::iter::once;

use rayon::prelude::*;

use super::blaschke::{Blaschke, Decay, Vector, conjugate, length};
use super::zeros::Zeros;
use crate::arith::bound::Bound;
use crate::arith::disc::Disc;
use crate::arith::enclosure::Enclosure;
use crate::arith::meter;
use crate::polynomial::exponents::Cell;

/// The precision rises this often at most.
const ATTEMPTS: u32 = 5;

/// The indices that are prepared in turn, and then summed side by side.
const CHUNK: usize = 64;

const MAX_BYTES: f64 = 1e9;

/// The size of the work, from the moduli of the zeros.
pub struct Plan<'a> {
    zeros: &'a Zeros,
    cells: &'a [Cell],
    depths: Vec<f64>,
}

impl<'a> Plan<'a> {
    pub fn new(zeros: &'a Zeros, cells: &'a [Cell]) -> Self {
        Self { zeros, cells, depths: zeros.depths() }
    }

    fn reach(&self) -> Cell {
        self.cells.iter().fold((1, 1), |(a, b), cell| (cell.0.max(a), cell.1.max(b)))
    }

    /// About −log₂ of the smallest sum.
    pub fn smallness(&self) -> i64 {
        let (a, b) = self.reach();
        (2.0 * self.depths[0] * (a + b) as f64) as i64
    }

    /// The precision of the terms, for that many relative bits.
    fn coarse(&self, bits: i64) -> i64 {
        let small = 4.0 * (self.depths.iter().sum::<f64>() - self.depths[0].log2().min(0.0));
        bits + self.smallness() / 2 + small as i64 + 24
    }

    /// The precision of the zeros. Dividing by the polynomial magnifies errors at each coefficient.
    fn scale(&self, bits: i64) -> i64 {
        let (degree, deepest) = (self.zeros.degree as f64, self.depths[self.depths.len() - 1]);
        let growth = deepest + 1.5 * degree.log2().min(1.0) + degree.log2() / 2.0;
        self.coarse(bits) + (self.reach().0 as f64 * growth + 4.0 * degree) as i64 + 16
    }

    fn nanos(&self, bits: i64) -> f64 {
        let (d, (a, b), cells) = (self.zeros.degree, self.reach(), self.cells.len());
        let terms = bits as f64 / 4.0 / self.depths[0] + 8.0;
        let products = (terms + b as f64) * (d * (2 * d + d.min(a) + 8)) as f64
            + terms * (cells * (2 * d + 4)) as f64;
        products * (120.0 + 5.0 * (self.scale(bits) as f64 / 64.0).powf(1.6))
    }

    pub fn bytes(&self, bits: i64) -> f64 {
        let (d, (a, _)) = (self.zeros.degree, self.reach());
        let gap = self.cells.iter().map(|(a, b)| b - a).fold(0, usize::max);
        let numbers =
            (a.min(d * self.cells.len()) + 3 * (gap + CHUNK + d)) * (d + 1) + 4 * self.cells.len();
        numbers as f64 * (self.scale(bits) as f64 / 4.0 + 100.0)
    }

    /// Encloses the sums until they are `settled`, or as well as `nanos` of work allow.
    pub fn enclose(
        &self,
        bits: i64,
        nanos: f64,
        settled: impl Fn(&[Enclosure]) -> bool,
    ) -> Option<Vec<Enclosure>> {
        let mut best = None;
        for bits in (0..ATTEMPTS).map(|attempt| bits + ((bits + 64) * ((1 << attempt) - 1))) {
            if self.nanos(bits) > nanos || self.bytes(bits) > MAX_BYTES {
                break;
            }
            best = self.attempt(bits).or(best);
            if best.as_deref().is_some_and(&settled) {
                break;
            }
        }
        best
    }

    fn attempt(&self, bits: i64) -> Option<Vec<Enclosure>> {
        let scale = self.scale(bits);
        let blaschke = Blaschke::new(&self.zeros.inside(scale), scale)?;
        let goal = -(bits / 4 + self.depths.iter().sum::<f64>() as i64 + 6);
        let far = self.reach().1 as u64 / 2;
        let decay = blaschke
            .decay(|decay| decay.at(decay.reach()).is_below(goal) && decay.reach() >= far)?;
        let count = (decay.until(goal) as usize).max(self.zeros.degree);
        let heads =
            Terms::new(&blaschke, self.cells, self.zeros.is_real, self.coarse(bits)).sums(count);
        let divisor = blaschke.determinant_squared();
        let sums = heads.into_iter().zip(tails(&blaschke, &decay, self.cells, count));
        sums.map(|(head, tail)| (head + &tail).quotient(&divisor, 2 * scale).to_real()).collect()
    }
}

/// For each cell, |det A|² times the sum of its terms from N = a + `count` on.
fn tails(blaschke: &Blaschke, decay: &Decay, cells: &[Cell], count: usize) -> Vec<Disc> {
    let (kappa, mut order) = (decay.at(count as u64).pow(2), (0..cells.len()).collect::<Vec<_>>());
    order.sort_by_key(|&i| cells[i].0 + cells[i].1);
    let (mut row, mut power) = (conjugate(&blaschke.first()), 0);
    let mut tails = vec![Disc::default(); cells.len()];
    for i in order {
        let (a, b) = cells[i];
        while power < a + b + count {
            (row, power) = (blaschke.next_row(&row), power + 1);
        }
        let far = decay.at((b + count) as u64) * Bound::whole(row.len() as u64).sqrt();
        let (size, error) = (length(&row), kappa.doubled(2) * decay.at(a as u64) * far);
        let width =
            error * (size.doubled(1) + error) + Bound::whole(5) * kappa * (size + error).pow(2);
        tails[i] = Disc::dot(row.iter().zip(&conjugate(&row)), 2 * blaschke.scale).widened(width);
    }
    tails
}

/// What the terms need of one index N.
struct Stage {
    /// 1 and the conjugate of G⁻¹e.
    start: Vector,
    /// G⁻¹v, and later the inner products of Φₙ that it gives.
    end: Vector,
    /// 1/(1 − v*G⁻¹v).
    weight: Disc,
}

pub struct Terms<'a> {
    blaschke: &'a Blaschke,
    cells: &'a [Cell],
    is_real: bool,
    /// The precision of a term's factors.
    coarse: i64,
    /// Coefficient t of Φ*ₘ is, up to a factor, the product of entry t with a stage's `start`.
    quotients: BTreeMap<usize, Vector>,
    /// The i-th inner product of Φₙ is that of entry i − 1 with a stage's `end`.
    residuals: Vec<Vector>,
    /// The inverse of the Gram matrix at the latest N, and the vector there.
    inverse: Vec<Vector>,
    latest: Vector,
    /// The conjugate of that inverse times e, and e.
    start: Vector,
    first: Vector,
}

impl<'a> Terms<'a> {
    pub fn new(blaschke: &'a Blaschke, cells: &'a [Cell], is_real: bool, coarse: i64) -> Self {
        let (scale, first) = (blaschke.scale, blaschke.first());
        let (d, reach) = (first.len(), cells.iter().map(|cell| cell.0).fold(1, usize::max));
        let mut monic = vec![Disc::whole(1)];
        for zero in blaschke.zeros() {
            let (lower, same) =
                (once(Disc::default()).chain(monic.clone()), monic.iter().map(|c| c * zero));
            monic = lower.zip(same.chain([Disc::default()])).map(|(a, b)| a - &b).collect();
        }
        let vectors = || std::iter::successors(Some(first.clone()), |v| Some(blaschke.next(v)));
        let early: Vec<Vector> = vectors().take(d).collect();
        let residual = |i: usize| -> Vector {
            (0..d)
                .map(|k| {
                    Disc::dot(monic[i..].iter().zip(early.iter().map(|v| &v[k])), scale).conj()
                })
                .collect()
        };
        let (divisor, mut recent) = (conjugate(&monic), VecDeque::<Vector>::new());
        let (pivot, mut quotients) = (divisor[0].inverse(scale), BTreeMap::new());
        for (t, v) in vectors().take(reach).enumerate() {
            let entries = once(Disc::whole(u8::from(t == 0))).chain(v.into_iter().map(|x| -x));
            let less =
                |k: usize| Disc::dot(divisor[1..].iter().zip(recent.iter().map(|u| &u[k])), scale);
            let quotient: Vector =
                entries.enumerate().map(|(k, x)| &(x - &less(k)) * &pivot).collect();
            if cells
                .get(cells.partition_point(|cell| cell.0 <= t))
                .is_some_and(|cell| cell.0 <= t + d)
            {
                quotients.insert(t, quotient.clone());
            }
            recent.truncate(d - 1);
            recent.push_front(quotient);
        }
        let residuals = (1..=d.min(reach)).map(residual).collect();
        let (inverse, latest) = (inverse_gram(&early, scale), early[d - 1].clone());
        let start = conjugate(&apply(&inverse, &first, scale));
        Self {
            blaschke,
            cells,
            is_real,
            coarse,
            quotients,
            residuals,
            inverse,
            latest,
            start,
            first,
        }
    }

    /// Moves to the next N by the formula of Sherman and Morrison.
    fn advance(&mut self) -> Stage {
        let scale = self.blaschke.scale;
        self.latest = self.blaschke.next(&self.latest);
        let image = apply(&self.inverse, &self.latest, scale);
        let mirrored = conjugate(&image);
        let weight = (Disc::dot(mirrored.iter().zip(&self.latest), scale) + &Disc::whole(1)).re();
        let share = weight.inverse(scale);
        let end: Vector = image.iter().map(|x| x * &share).collect();
        for (i, y) in end.iter().enumerate() {
            for (j, x) in mirrored.iter().enumerate().take(i + 1) {
                self.inverse[i][j] = std::mem::take(&mut self.inverse[i][j]) - &(y * x);
                self.inverse[j][i] = self.inverse[i][j].clone().conj();
            }
        }
        let along = Disc::dot(mirrored.iter().zip(&self.first), scale);
        for (x, y) in self.start.iter_mut().zip(&end) {
            *x = std::mem::take(x) - &(y * &along).conj();
        }
        let start = once(Disc::whole(1)).chain(self.start.iter().cloned()).collect();
        let end = end.into_iter().map(|y| y.at(self.coarse)).collect();
        Stage { start, end, weight: weight.at(self.coarse) }
    }

    fn dot(&self, a: &[Disc], b: &[Disc]) -> Disc {
        let product = Disc::dot(a.iter().zip(b), self.coarse);
        if self.is_real { product.re() } else { product }
    }

    /// For each cell, |det A|² times the sum of its terms with N < a + `count`.
    pub fn sums(mut self, count: usize) -> Vec<Disc> {
        let (d, cells) = (self.first.len(), self.cells);
        let gap = cells.iter().map(|(a, b)| b - a).fold(0, usize::max);
        let (end, mut stages) = (cells[cells.len() - 1].0 + count, Vec::<Stage>::new());
        let mut sums = vec![Disc::default(); cells.len()];
        meter::stage(
            "summing the terms from the zeros",
            (end.saturating_sub(d)).div_ceil(CHUNK) as u64,
        );
        for first in (d..end).step_by(CHUNK) {
            let (known, length) = (stages.len(), CHUNK.min(end - first));
            while stages.len() < length + gap {
                stages.push(self.advance());
            }
            stages[known..].par_iter_mut().for_each(|stage| {
                stage.end = self.residuals.iter().map(|row| self.dot(row, &stage.end)).collect();
            });
            let each =
                (0..length).into_par_iter().map(|i| self.terms(first + i, &stages[i..], count));
            for (i, [left, right]) in each.collect::<Vec<_>>().into_iter().flatten() {
                sums[i].add_product(&left, &right);
            }
            stages.drain(..length);
            meter::advance(1);
        }
        sums
    }

    /// Two factors of the term at N, for each cell that has one there. The `stages` start at N.
    fn terms(&self, n: usize, stages: &[Stage], count: usize) -> Vec<(usize, [Disc; 2])> {
        let [from, to] =
            [n.saturating_sub(count), n].map(|a| self.cells.partition_point(|cell| cell.0 <= a));
        let Some(((least, _), (most, _))) =
            self.cells[from..to].first().zip(self.cells[from..to].last())
        else {
            return Vec::new();
        };
        let needed = self.quotients.range(least.saturating_sub(self.first.len())..*most);
        let known: BTreeMap<usize, Disc> =
            needed.map(|(&t, u)| (t, self.dot(u, &stages[0].start))).collect();
        let term = |i: usize| {
            let ((a, b), scale) = (self.cells[i], self.coarse);
            let product = Disc::dot(
                stages[b - a].end.iter().zip(known.range(..a).rev().map(|(_, u)| u)),
                scale,
            );
            (i, [&product * &stages[0].weight, &product.conj() * &stages[b - a].weight])
        };
        (from..to).map(term).collect()
    }
}

fn apply(matrix: &[Vector], v: &[Disc], scale: i64) -> Vector {
    matrix.iter().map(|row| Disc::dot(row.iter().zip(v), scale)).collect()
}

/// The inverse of Σ v·v*, by elimination. The pivots of a positive matrix need no search.
fn inverse_gram(vectors: &[Vector], scale: i64) -> Vec<Vector> {
    let (d, mirrored) = (vectors.len(), vectors.iter().map(|v| conjugate(v)).collect::<Vec<_>>());
    let entry = |i: usize, j: usize| {
        Disc::dot(vectors.iter().zip(&mirrored).map(|(v, w)| (&v[i], &w[j])), scale)
    };
    let mut matrix: Vec<Vector> = (0..d).map(|i| (0..d).map(|j| entry(i, j)).collect()).collect();
    for k in 0..d {
        let pivot = std::mem::replace(&mut matrix[k][k], Disc::whole(1)).inverse(scale);
        let own: Vector = matrix[k].iter().map(|x| x * &pivot).collect();
        for row in &mut matrix {
            let factor = std::mem::take(&mut row[k]);
            row.iter_mut().zip(&own).for_each(|(x, y)| *x = std::mem::take(x) - &(&factor * y));
        }
        matrix[k] = own;
    }
    matrix
}
