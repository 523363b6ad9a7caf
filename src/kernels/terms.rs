//! The first terms of Σⱼ for a polynomial with no zero on the circle, one by one, in balls.

use std::collections::{BTreeMap, VecDeque};
use std::iter::once;

use rayon::prelude::*;

use super::blaschke::{Blaschke, Vector, conjugate};
use crate::arith::disc::Disc;
use crate::arith::meter;
use crate::polynomial::exponents::Cell;

/// The indices that are prepared in turn, and then summed side by side.
pub const CHUNK: usize = 64;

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
