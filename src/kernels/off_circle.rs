//! Σⱼ for a polynomial with no zero on the circle: half of the terms one by one, and the others in
//! closed form. Proof: `docs/polynomial-proofs.md`, "No zero on the circle".

use super::blaschke::{Blaschke, Decay, conjugate, length};
use super::terms::{CHUNK, Terms};
use super::zeros::Zeros;
use crate::arith::bound::Bound;
use crate::arith::disc::Disc;
use crate::arith::enclosure::Enclosure;
use crate::polynomial::exponents::Cell;

/// The precision rises this often at most.
const ATTEMPTS: u32 = 5;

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

    pub fn fits(&self, bits: i64, nanos: f64) -> bool {
        self.nanos(bits) <= nanos && self.bytes(bits) <= MAX_BYTES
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
            if !self.fits(bits, nanos) {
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
