//! The first terms of Σⱼ for a polynomial with no zero on the circle, one by one.
//!
//! Proof: `docs/proofs/polynomials.md`, "The first terms".

use std::collections::{BTreeMap, VecDeque};
use std::iter::once;

use rayon::prelude::*;

use super::blaschke::{Vector, conjugate, length};
use super::inverse_gram::InverseGram;
use crate::arith::bound::Bound;
use crate::arith::disc::Disc;
use crate::arith::meter;
use crate::submodules::generators::exponents::Cell;

/// The indices that are prepared in turn, and then summed side by side.
pub const CHUNK: usize = 64;

/// The bits of each part of the work.
#[derive(Clone, Copy)]
pub struct Precisions {
    /// Of a term's factors.
    pub coarse: i64,
    /// What the inverse Gram matrix loses.
    pub loss: i64,
    /// Of the zeros.
    pub fine: i64,
}

/// Divides a power series by Π(1 − αx), one coefficient at a time.
struct Divider(Vec<[Disc; 2]>);

impl Divider {
    fn new(alphas: &[Disc]) -> Self {
        Self(alphas.iter().map(|alpha| [alpha.clone(), Disc::default()]).collect())
    }

    fn next(&mut self, input: Disc) -> Disc {
        let last = self.0.iter_mut().fold(&input, |input, [alpha, state]| {
            *state = alpha.product(state, alpha.scale()) + input;
            state
        });
        last.clone()
    }
}

fn impulse(t: usize) -> Disc {
    Disc::whole(u8::from(t == 0))
}

/// What the terms need of one index N.
struct GramStage {
    /// The last row of G⁻¹, reversed.
    start: Vector,
    /// G⁻¹v, which holds the inner products of Φₙ.
    end: Vector,
    /// det G over the determinant before it.
    weight: Disc,
}

/// The stages in turn. The vector v holds the latest d coefficients of 1/Π(1 − αx).
struct GramStages {
    series: Divider,
    latest: Vector,
    inverse: InverseGram,
    is_real: bool,
    scale: i64,
    coarse: i64,
}

impl GramStages {
    /// At N = d − 1.
    fn new(zeros: &[Disc], is_real: bool, scale: i64, coarse: i64) -> Self {
        let d = zeros.len();
        let mut monic = vec![Disc::whole(1)];
        for zero in zeros {
            let (lower, same) =
                (once(Disc::default()).chain(monic.clone()), monic.iter().map(|c| c * zero));
            monic = lower.zip(same.chain([Disc::default()])).map(|(a, b)| a - &b).collect();
        }
        let monic: Vector = monic.into_iter().skip(1).map(|c| real_if(is_real, c)).collect();
        let mut series = Divider::new(zeros);
        let latest: Vector =
            (0..d).map(|t| real_if(is_real, series.next(impulse(t)).at_scale(scale))).collect();
        let inverse =
            InverseGram::new(&monic, length(&latest).pow(2) * Bound::whole(d as u64), scale);
        Self { series, latest, inverse, is_real, scale, coarse }
    }

    fn next(&mut self) -> Option<GramStage> {
        meter::heed();
        self.latest.remove(0);
        self.latest
            .push(real_if(self.is_real, self.series.next(Disc::default()).at_scale(self.scale)));
        let update = self.inverse.add(&self.latest)?;
        Some(GramStage {
            start: update.last_row.into_iter().rev().collect(),
            end: update.solution.into_iter().map(|y| y.at_scale(self.coarse)).collect(),
            weight: update.growth.at_scale(self.coarse),
        })
    }
}

fn real_if(is_real: bool, x: Disc) -> Disc {
    if is_real { x.re() } else { x }
}

/// Coefficient t of Φ*ₘ is, up to a factor, the number less the vector's product with a stage's `start`.
type Coefficients = BTreeMap<usize, (Disc, Vector)>;

fn quotients(zeros: &[Disc], cells: &[Cell], is_real: bool, fine: i64) -> Coefficients {
    let poles: Vector = conjugate(zeros).iter().map(|zero| zero.inverse(fine)).collect();
    let factor = poles.iter().fold(Disc::whole(1), |product, pole| -(&product * pole));
    let [mut series, mut plain, mut twice] = [zeros, &poles, &poles].map(Divider::new);
    let (d, mut recent, mut found) = (zeros.len(), VecDeque::new(), Coefficients::new());
    for t in 0..cells[cells.len() - 1].0 {
        meter::heed();
        let input = &impulse(t) * &factor;
        let own = real_if(is_real, plain.next(input.clone()));
        recent.truncate(d - 1);
        recent.push_front(real_if(is_real, twice.next(series.next(input))));
        if cells[cells.partition_point(|cell| cell.0 <= t)].0 <= t + d {
            found.insert(t, (own, recent.iter().cloned().collect()));
        }
    }
    found
}

struct Terms<'a> {
    cells: &'a [Cell],
    degree: usize,
    coarse: i64,
    quotients: Coefficients,
}

/// For each of the ascending cells, |Πα|² times the sum of its terms with N < a + `count`. The `zeros`
/// are inside the disc. `None` if the precision does not last.
pub fn sums(
    zeros: &[Disc],
    is_real: bool,
    cells: &[Cell],
    count: usize,
    Precisions { coarse, loss, fine }: Precisions,
) -> Option<Vec<Disc>> {
    let (d, mut quotients) = (zeros.len(), quotients(zeros, cells, is_real, fine));
    let largest = quotients.values().map(|(_, u)| length(u).log2()).fold(0.0, f64::max);
    let scale = fine.min((coarse + loss).saturating_add(largest as i64));
    for x in quotients.values_mut().flat_map(|(own, u)| once(own).chain(u)) {
        *x = std::mem::take(x).at_scale(coarse + loss);
    }
    let stages = GramStages::new(zeros, is_real, scale, coarse);
    Terms { cells, degree: d, coarse, quotients }.sums(stages, count)
}

impl Terms<'_> {
    /// One thread prepares the next chunk of stages while the others sum this one.
    fn sums(&self, mut source: GramStages, count: usize) -> Option<Vec<Disc>> {
        let (d, cells) = (self.degree, self.cells);
        let gap = cells.iter().map(|(a, b)| b - a).fold(0, usize::max);
        let end = cells[cells.len() - 1].0 + count;
        let chunk = |first: usize| CHUNK.min(end.saturating_sub(first));
        let mut take = |count: usize| (0..count).map(|_| source.next()).collect::<Option<Vec<_>>>();
        let (mut stages, mut sums) = (take(gap + chunk(d))?, vec![Disc::default(); cells.len()]);
        meter::stage(
            "summing the terms from the zeros",
            end.saturating_sub(d).div_ceil(CHUNK) as u64,
        );
        for first in (d..end).step_by(CHUNK) {
            let each = (0..chunk(first))
                .into_par_iter()
                .map(|i| self.terms(first + i, &stages[i..], count));
            let (next, terms) =
                rayon::join(|| take(chunk(first + CHUNK)), || each.collect::<Vec<_>>());
            for (i, [left, right]) in terms.into_iter().flatten() {
                sums[i].add_product(&left, &right);
            }
            stages.drain(..chunk(first));
            stages.extend(next?);
            meter::advance(1);
        }
        Some(sums)
    }

    /// Two factors of the term at N, for each cell that has one there. The `stages` start at N.
    fn terms(&self, n: usize, stages: &[GramStage], count: usize) -> Vec<(usize, [Disc; 2])> {
        let [from, to] =
            [n.saturating_sub(count), n].map(|a| self.cells.partition_point(|cell| cell.0 <= a));
        let Some(((least, _), (most, _))) =
            self.cells[from..to].first().zip(self.cells[from..to].last())
        else {
            return Vec::new();
        };
        let coefficient = |(&t, (own, u)): (&usize, &(Disc, Vector))| {
            let less = Disc::dot(u.iter().zip(&stages[0].start), own.scale());
            (t, (-less + own).at_scale(self.coarse))
        };
        let needed = self.quotients.range(least.saturating_sub(self.degree)..*most);
        let known: BTreeMap<usize, Disc> = needed.map(coefficient).collect();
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
