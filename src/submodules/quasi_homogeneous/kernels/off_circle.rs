//! Σⱼ for a polynomial with no zero on the circle: half of the terms one by one, and the others in
//! closed form. Proof: `docs/proofs/polynomials.md`, "No zero on the circle".

use std::f64::consts::{LN_2, PI};

use super::blaschke::{Blaschke, Decay, conjugate, length};
use super::terms::{self, CHUNK, Precisions};
use super::zeros::Zeros;
use crate::arith::bound::Bound;
use crate::arith::disc::Disc;
use crate::arith::enclosure::Enclosure;
use crate::arith::work::{MAX_BYTES, product_nanos};
use crate::submodules::generators::exponents::Cell;

/// The sums of some cells, with the size of the work from rough zeros.
pub struct OffCircle<'a> {
    zeros: &'a Zeros,
    cells: &'a [Cell],
    /// −log₂ of their moduli, in ascending order.
    depths: Vec<f64>,
    /// About log₂ of the least and the largest modulus on the circle of their monic polynomial.
    extremes: [f64; 2],
}

/// About log₂ of the distance from a zero to the point of the circle at `angle`.
fn distance((depth, own): (f64, f64), angle: f64) -> f64 {
    let chord = 2.0 * ((angle - own) / 2.0).sin() * (-depth / 2.0).exp2();
    (-depth * LN_2).exp_m1().hypot(chord).log2()
}

impl<'a> OffCircle<'a> {
    pub fn new(zeros: &'a Zeros, cells: &'a [Cell]) -> Self {
        let rough = &zeros.polar;
        let angles = rough.iter().flat_map(|&(_, angle)| [angle, angle + PI]);
        let moduli =
            angles.map(|angle| rough.iter().map(|&zero| distance(zero, angle)).sum::<f64>());
        let extremes = moduli.fold([0.0f64; 2], |[low, high], x| [low.min(x), high.max(x)]);
        let mut depths: Vec<f64> = rough.iter().map(|&(depth, _)| depth).collect();
        depths.sort_by(f64::total_cmp);
        Self { zeros, cells, depths, extremes }
    }

    fn reach(&self) -> Cell {
        self.cells.iter().fold((1, 1), |(a, b), cell| (cell.0.max(a), cell.1.max(b)))
    }

    /// About −log₂ of the smallest sum.
    pub fn smallness(&self) -> i64 {
        let (a, b) = self.reach();
        (2.0 * self.depths[0] * (a + b) as f64) as i64
    }

    /// About the number of terms of a cell, for that many relative bits. The closed tail errs by
    /// the fourth power of ‖Aᴺ‖, and is divided by |det A|².
    fn count(&self, bits: i64) -> f64 {
        (bits as f64 / 4.0 + self.depths.iter().sum::<f64>() + 4.0) / self.depths[0]
    }

    /// These only guess what the balls will lose. `loss` follows Z²Ω of the proof, where ‖G‖ is near
    /// 1/min|q|² and Z near (d·max|q|)². Each constant is a few spare bits.
    fn precisions(&self, bits: i64) -> Precisions {
        let (d, a, total) =
            (self.zeros.degree, self.reach().0 as f64, self.depths.iter().sum::<f64>());
        let coarse =
            bits + self.smallness() / 2 + (4.0 * total + self.count(bits).log2()) as i64 + 24;
        let [low, high] = self.extremes;
        let loss = 6.0 * (high + (d as f64).log2()) - 4.0 * low + self.count(bits).log2() + 16.0;
        // Dividing by the polynomial, or by its reversal, magnifies the radii of the zeros.
        let outward = (a + 2.0) * self.depths[d - 1]
            + (1..=d).map(|i| 2.0 * (1.0 + a / i as f64).log2()).sum::<f64>();
        let inward = -self.depths.iter().map(|&depth| distance((depth, 0.0), 0.0)).sum::<f64>();
        let fine = coarse + (loss + outward + total + inward.max(2.0 * d as f64)) as i64 + 16;
        Precisions { coarse, loss: loss as i64, fine }
    }

    /// A stage takes 3d²/2 products for the inverse and about 20d around them, and a term 3d + 8.
    fn nanos(&self, bits: i64) -> f64 {
        let (d, (a, b), cells) = (self.zeros.degree, self.reach(), self.cells.len());
        let (terms, Precisions { coarse, loss, fine }) = (self.count(bits), self.precisions(bits));
        let scale = (coarse + loss) as f64 + a as f64 * self.depths[d - 1];
        let inverse = (terms + b as f64) * (3 * d * d / 2 + 20 * d + 20) as f64;
        let products = inverse + terms * (cells * (3 * d.min(a) + 8)) as f64;
        let of_zeros =
            (terms + (3 * a + b) as f64) * d as f64 + self.squarings(bits) * d.pow(3) as f64 / 6.0;
        products * product_nanos(scale, self.zeros.is_real)
            + of_zeros * product_nanos(fine as f64, false)
    }

    fn squarings(&self, bits: i64) -> f64 {
        (self.count(bits) + self.reach().1 as f64).log2() + 2.0
    }

    /// A complex ball has two parts, and 100 bytes around them.
    pub fn bytes(&self, bits: i64) -> f64 {
        let (d, (a, _)) = (self.zeros.degree, self.reach());
        let gap = self.cells.iter().map(|(a, b)| b - a).fold(0, usize::max);
        let numbers = (a.min(d * self.cells.len()) + 3 * (gap + 2 * CHUNK + d)) * (d + 1)
            + 4 * self.cells.len();
        (numbers as f64 + self.squarings(bits) * (d * d) as f64)
            * (self.precisions(bits).fine as f64 / 4.0 + 100.0)
    }

    pub fn fits(&self, bits: i64, nanos: f64) -> bool {
        self.nanos(bits) <= nanos && self.bytes(bits) <= MAX_BYTES
    }

    /// Encloses the sums to about that many relative bits, unless the precision is spent.
    pub fn enclose(&self, bits: i64) -> Option<Vec<Enclosure>> {
        let precisions = self.precisions(bits);
        let (scale, zeros) = (precisions.fine, self.zeros.inside(precisions.fine));
        let blaschke = Blaschke::new(&zeros, scale)?;
        let goal = -(bits / 4 + self.depths.iter().sum::<f64>() as i64 + 2);
        let far = self.reach().1 as u64 / 2;
        let decay = blaschke
            .decay(|decay| decay.at(decay.reach()).is_below(goal) && decay.reach() >= far)?;
        let count = (decay.until(goal) as usize).max(self.zeros.degree);
        let heads = terms::sums(&zeros, self.zeros.is_real, self.cells, count, precisions)?;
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
        row = decay.row_after(row, (a + b + count - power) as u64, blaschke.scale);
        power = a + b + count;
        let far = decay.at((b + count) as u64) * Bound::whole(row.len() as u64).sqrt();
        let (size, error) = (length(&row), kappa.times_two_to(2) * decay.at(a as u64) * far);
        let width = error * (size.times_two_to(1) + error)
            + Bound::whole(5) * kappa * (size + error).pow(2);
        tails[i] = Disc::dot(row.iter().zip(&conjugate(&row)), 2 * blaschke.scale).widened(width);
    }
    tails
}
