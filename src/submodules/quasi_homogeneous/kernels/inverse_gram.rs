//! The inverse of a Gram matrix G that gains one vector at a time.
//!
//! Balls would lose bits at each step. So the inverse is kept as a point H, and what is bounded is the
//! distance of H⁻¹ from G, where errors only add. Proof: `docs/proofs/polynomials.md`, "The first terms".

use rayon::prelude::*;

use super::blaschke::{Vector, conjugate, length};
use crate::arith::bound::Bound;
use crate::arith::disc::Disc;

/// Fewer rows are not worth another thread.
const ROWS: usize = 20;

pub struct InverseGram {
    /// The lower triangle of H.
    rows: Vec<Vector>,
    scale: i64,
    /// Bounds on ‖H⁻¹ − G‖, on ‖G‖ + 1, and on 2‖G⁻¹‖.
    drift: Bound,
    norm: Bound,
    inverse_norm: Bound,
}

/// What is known once v has joined G.
pub struct Update {
    /// G⁻¹v.
    pub solution: Vector,
    pub last_row: Vector,
    /// The factor by which the determinant grew.
    pub growth: Disc,
}

/// A bound on the Euclidean distance from the centres.
fn spread<'a>(v: impl IntoIterator<Item = &'a Disc>) -> Bound {
    v.into_iter().map(Disc::radius).sum()
}

fn centres(v: &[Disc]) -> Vector {
    v.iter().cloned().map(Disc::centre).collect()
}

impl InverseGram {
    /// For the Gram matrix of vectors that the Hankel matrix of `m` turns into the unit vectors, and
    /// whose squared lengths sum to at most `trace`. The last of `m` is 1.
    pub fn new(m: &[Disc], trace: Bound, scale: i64) -> Self {
        let mirrored = conjugate(m);
        let entry = |i: usize, j: usize| {
            let sum = Disc::dot(mirrored[i..].iter().zip(&m[j..]), scale);
            if i == j { sum.re() } else { sum }
        };
        let rows: Vec<Vector> =
            (0..m.len()).map(|i| (0..=i).map(|j| entry(i, j)).collect()).collect();
        let (norm, error) =
            (trace + Bound::two_to(0), spread(rows.iter().flatten()).times_two_to(1));
        Self {
            rows: rows.iter().map(|row| centres(row)).collect(),
            scale,
            drift: (norm.pow(2) * error).times_two_to(1),
            norm,
            inverse_norm: m.iter().map(Disc::size).sum::<Bound>().pow(2).times_two_to(1),
        }
    }

    /// Adds v·v* to G, by the formula of Sherman and Morrison. `None` if the precision is spent.
    pub fn add(&mut self, v: &[Disc]) -> Option<Update> {
        let (scale, one, point) = (self.scale, Bound::two_to(0), centres(v));
        let (mirrored, size, radius) = (conjugate(&point), length(v), spread(v));
        let entry = |(i, row): (usize, &Vector)| {
            let below = self.rows[i + 1..].iter().map(|row| &row[i]).zip(&mirrored[i + 1..]);
            Disc::dot(row.iter().zip(&point), scale) + &Disc::dot(below, scale).conj()
        };
        let image: Vector =
            self.rows.par_iter().with_min_len(ROWS).enumerate().map(entry).collect();
        let growth = (Disc::dot(mirrored.iter().zip(&image), scale) + &Disc::whole(1)).re();
        let share = growth.inverse(scale);
        let solution: Vector = image.iter().map(|x| x * &share).collect();

        let (left, right) = (centres(&solution), conjugate(&centres(&image)));
        let rows = self.rows.par_iter_mut().with_min_len(ROWS).enumerate();
        rows.for_each_init(Disc::default, |scratch, (i, row)| {
            row.iter_mut().zip(&right).for_each(|(h, x)| h.take_product(&left[i], x, scratch));
            row[i] = row[i].re();
        });
        // Each triangle errs by its roundings, and by the radii of the two factors.
        let rounding = Bound::whole(v.len() as u64).times_two_to(1 - scale);
        let error =
            rounding + length(&solution) * spread(&image) + spread(&solution) * length(&image);
        self.norm = self.norm + size.pow(2);
        self.drift =
            self.drift + (size * radius + self.norm.pow(2) * error.times_two_to(1)).times_two_to(1);
        (self.drift * self.inverse_norm).is_below(0).then_some(())?;

        let error = self.inverse_norm.pow(2) * (self.drift + radius) * (size + one).pow(2);
        let widened = |x: Disc| x.widened(error);
        Some(Update {
            solution: solution.into_iter().map(widened).collect(),
            last_row: self.rows[v.len() - 1].iter().cloned().map(widened).collect(),
            growth: widened(growth),
        })
    }
}
