//! Choosing the boxes. A poor choice costs time or digits, and never a bound.

use super::OffTorus;
use super::section::Section;
use crate::arith::bound::Bound;
use crate::arith::enclosure::Enclosure;
use crate::arith::work::{LONG_NANOS, MAX_BYTES, QUICK_NANOS, product_nanos};

/// The relative precision of the first look, which only finds how small the values are.
const ROUGH_BITS: f64 = 8.0;

/// Bounds that are wider than 2^−this are not worth the work.
const LEAST_BITS: f64 = 12.0;

/// For both boxes, where they give every digit; and where they cannot.
pub const FULL_NANOS: f64 = LONG_NANOS / 2.0;
pub const PARTIAL_NANOS: f64 = 5.0 * QUICK_NANOS;

impl OffTorus {
    /// What should give that many significant `bits` of values near 2^−`smallness`. The second section
    /// is larger in each respect.
    pub(super) fn sections(
        &self,
        shifts: &[[usize; 2]],
        smallness: &[f64],
        bits: f64,
    ) -> [Section; 2] {
        let condition = (self.inverse * Bound::of(self.symbol.mean())).log2();
        let error =
            bits + smallness.iter().fold(0.0, |most, x| x.max(most)) / 2.0 + 2.0 * condition + 4.0;
        let count = |i: usize| {
            let each = shifts
                .iter()
                .zip(smallness)
                .map(|(shift, small)| self.decays[i].reach(bits + small + 2.0, shift[i]));
            each.fold(1.0, f64::max)
        };
        [1.0, 1.05].map(|growth: f64| {
            let whole = |x: f64| (growth * x.min(1e6)).ceil() as usize + usize::from(growth > 1.0);
            // The last vector needs some room too, or its error would swamp the Gram matrix.
            let side = |i: usize| {
                (error / self.decays[i].rate())
                    .max(count(i) + (12.0 + 2.0 * condition) / self.decays[i].rate())
            };
            let size = [0, 1].map(|i| whole(side(i)) + self.symbol.reach()[i]);
            Section {
                size,
                counts: [0, 1].map(|i| whole(count(i))),
                scale: error.min(1e9) as i64 + 64,
            }
        })
    }

    /// The work and the bytes of a section. A round reads the band twice, and finds a residual.
    pub(super) fn cost(
        &self,
        Section { size, counts, scale }: Section,
        shifts: usize,
    ) -> (f64, f64) {
        let ([height, width], [m, n]) = (size.map(|x| x as f64), counts.map(|x| x as f64));
        let ([reach_z, reach_w], is_real) =
            (self.symbol.reach().map(|x| x as f64), self.symbol.is_real());
        let (parts, product) =
            (if is_real { 1.0 } else { 2.0 }, product_nanos(scale as f64, is_real));
        let band = parts * (reach_z * width + reach_w).min(reach_w * height + reach_z);
        let (entries, strips) = (parts * height * width * band, shifts as f64 * height * reach_w);
        let round = 0.8 * entries
            + height * width * (60.0 + self.symbol.0.len() as f64 * 20.0 * parts * parts);
        let solves = 0.7 * entries * band + (m + n) * (scale as f64 / 60.0 + 1.0) * round;
        let matrices = 4.0 * (m.powi(3) + n.powi(3)) + shifts as f64 * m * n * (m + n) / 2.0;
        let nanos = solves + m * n * strips * product + matrices * (product + 50.0);
        (nanos, 60.0 * entries + (m + n) * strips * (64.0 + scale as f64 / 4.0))
    }

    pub(super) fn fits(&self, sections: &[Section], shifts: usize, nanos: f64) -> bool {
        let costs = || sections.iter().map(|&section| self.cost(section, shifts));
        costs().map(|cost| cost.0).sum::<f64>() <= nanos
            && costs().map(|cost| cost.1).sum::<f64>() <= MAX_BYTES
    }

    /// At first, the fall that the bound on the far vectors suggests.
    pub(super) fn guessed_smallness(&self, shifts: &[[usize; 2]]) -> Vec<f64> {
        let fall = |shift: &[usize; 2]| {
            (0..2)
                .map(|i| 2.0 * self.decays[i].rate() * shift[i].saturating_sub(1) as f64)
                .sum::<f64>()
        };
        shifts.iter().map(|shift| fall(shift) + 8.0).collect()
    }

    /// About −log₂ of each value, from small boxes, and whether all of them showed.
    pub(super) fn smallness(&self, shifts: &[[usize; 2]]) -> (Vec<f64>, bool) {
        let mut smallness = self.guessed_smallness(shifts);
        loop {
            let [section, _] = self.sections(shifts, &smallness, ROUGH_BITS);
            let found = self
                .fits(&[section], shifts.len(), PARTIAL_NANOS / 2.0)
                .then(|| self.enclose(section, shifts))
                .flatten();
            let Some(found) = found else { return (smallness, false) };
            let shows = |ball: &Enclosure| ball.relative_bits() >= 0;
            for (small, ball) in smallness.iter_mut().zip(&found) {
                *small =
                    if shows(ball) { (1.0 - ball.log2()).max(0.0) } else { 1.5 * *small + 32.0 };
            }
            if found.iter().all(shows) {
                return (smallness, true);
            }
        }
    }

    /// The largest sections within the work for some digits: for fewer bits, or with the smallest
    /// values given up. If there are none, the least ones may take the work for all digits.
    pub(super) fn affordable(
        &self,
        shifts: &[[usize; 2]],
        smallness: &[f64],
        bits: f64,
    ) -> Option<[Section; 2]> {
        let deepest = bits + smallness.iter().fold(0.0, |most, x| x.max(most));
        let depths = std::iter::successors(Some(deepest), |depth| {
            Some(0.95 * depth).filter(|&depth| depth > LEAST_BITS)
        });
        let sections = |depth: f64| {
            let bits = bits.min(depth);
            self.sections(
                shifts,
                &smallness.iter().map(|small| small.min(depth - bits)).collect::<Vec<_>>(),
                bits,
            )
        };
        let fits = |nanos: f64| move |both: &[Section; 2]| self.fits(both, shifts.len(), nanos);
        let short = depths.map(sections).find(fits(PARTIAL_NANOS));
        short.or_else(|| Some(sections(LEAST_BITS)).filter(fits(FULL_NANOS)))
    }
}
