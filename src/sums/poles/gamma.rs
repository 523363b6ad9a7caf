//! ψ and Hurwitz's ζ near the origin, from the series of the incomplete gamma function. Its time is
//! nearly linear in the digits, since it needs no Bernoulli number.
//!
//! Proof: `docs/proofs/series.md`, "Near the origin". With c the leading coefficient of the points'
//! polynomial, the exact work is done in y = c·a, and the power series are in δ = c·ε.

use std::f64::consts::{E, LN_2};
use std::ops::Range;

use rayon::prelude::*;
use rug::Integer;
use rug::ops::Pow;

use crate::algebra::dense::Dense;
use crate::algebra::root_radius::radius;
use crate::arith::bound::Bound;
use crate::arith::disc::Disc;
use crate::arith::enclosure::Enclosure;
use crate::arith::{bit_length, join, log2, meter};

/// Up to here, taking in one step at a time beats splitting.
const LEAF_STEPS: u64 = 24;

/// Half of this many steps is about a millisecond of work, which is worth a thread.
const PARALLEL_STEPS: u64 = 1024;

/// From this length on, a product costs more than the additions that save it.
const PAIRED_BITS: u32 = 1500;

/// A block's integers are this many times as long as the precision. 100,000 digits took 5.2, 3.7 and
/// 3.4 s of one core with 0.35, 1 and 2.6.
const BLOCK_LENGTH: f64 = 2.6;

/// So many blocks are built side by side, while those before them are applied.
const BLOCKS_AT_ONCE: usize = 4;

/// The first coefficients of a power series, each a polynomial in y.
type PowerSeries = Vec<Dense>;

/// Some steps together turn v into (`above` + (cN)^`steps`·v)/`below`.
struct Steps {
    above: PowerSeries,
    below: PowerSeries,
    steps: u32,
}

/// The series for all the roots of one polynomial.
pub struct IncompleteGamma {
    monic: Dense,
    lead: Integer,
    /// It exceeds the modulus of each root.
    radius: u64,
    /// The number of coefficients of a power series.
    length: usize,
    /// The N of the proof.
    cut: u64,
    scale: i64,
}

impl IncompleteGamma {
    /// For ζ(k,a) up to k = `order`, to 2^−`scale`. No root is a whole number below 1, and all are far
    /// smaller than the scale.
    pub fn new(polynomial: &Dense, order: u32, scale: i64) -> Self {
        let (radius, bits) = (radius(polynomial).to_u64_wrapping(), scale as f64);
        // The sum is about Γ(a)·eᴺ/Nᵃ and errs by 1. Each order of ε costs a factor of log N.
        let lost = radius as f64 * ((bits / radius as f64).ln() + 3.0) + 4.0 * f64::from(order);
        let least = (bits * LN_2 + lost) as u64 + 32;
        // With a short odd part, a product with a power of N is mostly a shift.
        let cut = least.next_multiple_of(1 << (least.ilog2() - 4)).max(2 * radius + 4);
        let (monic, lead) = (polynomial.monic(), polynomial.lead().clone());
        Self { monic, lead, radius, length: order as usize + 1, cut, scale }
    }

    /// The precision that the roots need. The larger ones swamp the others in an exact product.
    pub fn root_scale(&self) -> i64 {
        let swamped = 2 * self.radius as i64 * bit_length(self.cut);
        self.scale + swamped + self.monic.degree() as i64 * i64::from(self.monic.bits()) + 96
    }

    /// For each root a, the values ζ(1,a) = −ψ(a), ζ(2,a), … up to the order.
    pub fn zetas(&self, roots: &[Disc]) -> Vec<Vec<Disc>> {
        let powers = |root: &Disc| -> Vec<Disc> {
            let y = root.clone().times(&self.lead);
            let all = std::iter::successors(Some(Disc::whole(1)), |power| Some(power * &y));
            all.take(self.monic.degree()).collect()
        };
        let powers: Vec<Vec<Disc>> = roots.iter().map(powers).collect();
        let mut sums = vec![self.unknown(); roots.len()];
        let (blocks, mut built) = (self.blocks(), Vec::new());
        meter::stage("evaluating ψ and ζ at the poles", blocks.len() as u64);
        for chunk in blocks.chunks(BLOCKS_AT_ONCE).chain([&[][..]]) {
            let build = |(range, bits): &(Range<u64>, i64)| (self.split(range.clone()), *bits);
            let apply = |(sum, powers): (&mut Vec<Disc>, &Vec<Disc>)| {
                built.iter().for_each(|(steps, bits)| *sum = self.apply(steps, sum, powers, *bits));
            };
            (built, _) = rayon::join(
                || chunk.par_iter().map(build).collect::<Vec<_>>(),
                || sums.par_iter_mut().zip(&powers).for_each(apply),
            );
            meter::advance(chunk.len() as u64);
        }
        let log = Disc::real(&Enclosure::log(&self.cut.into(), self.scale + 8));
        sums.into_iter().map(|sum| self.finish(sum, &log)).collect()
    }

    /// Any series in ε whose coefficients are at most 1. Both parts that are left out are such.
    fn unknown(&self) -> Vec<Disc> {
        let step = Bound::of(&self.lead).reciprocal();
        (0..self.length).map(|i| Disc::error(step.pow(i as u64))).collect()
    }

    /// The ranges of steps from the last to the first, each with the relative precision that it needs.
    fn blocks(&self) -> Vec<(Range<u64>, i64)> {
        let cut = self.cut as f64;
        // The terms fall to 1 at e·N, later by about the radius times log N.
        let mut end = (E * cut + (self.radius as f64 + 2.0) * 2.0 * cut.ln()) as u64;
        // By Stirling's formula, log₂ of the n-th term over the largest.
        let fallen = |n: f64| (n.max(cut) * (1.0 - (n.max(cut) / cut).ln()) - cut) / LN_2;
        let spare = self.root_scale() - self.scale;
        let bits = |n: u64| (self.scale + fallen(n as f64) as i64).max(0) + spare;
        let mut blocks = Vec::new();
        while end > 0 {
            let step_bits = log2(&self.lead) + (end as f64).log2() + 1.0;
            let start = end
                .saturating_sub((BLOCK_LENGTH * bits(end).max(4096) as f64 / step_bits) as u64 + 1);
            blocks.push((start..end, bits(start)));
            end = start;
        }
        blocks
    }

    /// Step n turns v into c·(1 + N·v)/(y + cn + δ).
    fn split(&self, range: Range<u64>) -> Steps {
        let steps = range.end - range.start;
        if steps <= LEAF_STEPS {
            return self.leaf(range);
        }
        let (middle, large) = (range.start + steps / 2, steps >= PARALLEL_STEPS);
        let (outer, inner) =
            join(large, || self.split(range.start..middle), || self.split(middle..range.end));
        let (mut above, below) = join(
            large,
            || self.product(&outer.above, &inner.below),
            || self.product(&outer.below, &inner.below),
        );
        let (odd, twos) = self.growth(outer.steps);
        for (sum, Dense(mut later)) in above.iter_mut().zip(inner.above) {
            later.iter_mut().for_each(|c| *c = (std::mem::take(c) * &odd) << twos);
            sum.add_multiple(&Dense(later), Integer::ONE, 0);
        }
        Steps { above, below, steps: steps as u32 }
    }

    /// (cN)^`steps`, as an integer and a power of 2.
    fn growth(&self, steps: u32) -> (Integer, u32) {
        let twos = self.cut.trailing_zeros();
        (Integer::from(&self.lead * (self.cut >> twos)).pow(steps), twos * steps)
    }

    fn leaf(&self, range: Range<u64>) -> Steps {
        let degree = self.monic.degree();
        let [mut above, mut below] = [(); 2].map(|()| vec![Integer::new(); self.length * degree]);
        let (mut growth, mut constant, mut top) =
            (self.lead.clone(), Integer::new(), Integer::new());
        let factor = Integer::from(&self.lead * self.cut);
        below[0] += 1;
        for n in range.clone() {
            rug::Assign::assign(&mut constant, &self.lead * n);
            self.multiply(&mut above, &constant, &mut top);
            self.multiply(&mut below, &constant, &mut top);
            above[0] += &growth;
            growth *= &factor;
        }
        let series =
            |flat: Vec<Integer>| flat.chunks(degree).map(|c| Dense::new(c.into())).collect();
        Steps {
            above: series(above),
            below: series(below),
            steps: (range.end - range.start) as u32,
        }
    }

    /// Multiplies a series, whose polynomials stand end to end, by y + `constant` + δ.
    fn multiply(&self, series: &mut [Integer], constant: &Integer, top: &mut Integer) {
        let degree = self.monic.degree();
        for at in (0..series.len()).rev() {
            if at % degree == degree - 1 {
                top.clone_from(&series[at]);
            }
            let (before, here) = series.split_at_mut(at);
            here[0] *= constant;
            here[0] -= &*top * &self.monic.0[at % degree];
            if at % degree > 0 {
                here[0] += &before[at - 1];
            }
            if at >= degree {
                here[0] += &before[at - degree];
            }
        }
    }

    fn product(&self, a: &[Dense], b: &[Dense]) -> PowerSeries {
        let coefficient = |n: usize| {
            let mut sum = vec![Integer::new(); 2 * self.monic.degree() - 1];
            a.iter().zip(b[..=n].iter().rev()).for_each(|(a, b)| add_product(&mut sum, a, b));
            Dense(sum).modulo(&self.monic)
        };
        (0..self.length).map(coefficient).collect()
    }

    /// The block at one root, whose `powers` are given, to that many relative bits.
    fn apply(&self, block: &Steps, v: &[Disc], powers: &[Disc], bits: i64) -> Vec<Disc> {
        meter::heed();
        let powers: Vec<Disc> =
            powers.iter().map(|y| y.clone().at_scale(y.scale().min(bits))).collect();
        let value = |Dense(p): &Dense| {
            p.iter().zip(&powers).fold(Disc::default(), |sum, (c, y)| sum + &y.clone().times(c))
        };
        let (odd, twos) = self.growth(block.steps);
        let added =
            |(p, v): (&Dense, &Disc)| v.clone().times(&odd).times_two_to(twos.into()) + &value(p);
        let above: Vec<Disc> = block.above.iter().zip(v).map(added).collect();
        quotient(&above, &block.below.iter().map(value).collect::<Vec<_>>(), bits, &self.lead)
    }

    /// ψ(a + ε) = log N + S′/S, and its coefficient of (−ε)ᵏ⁻¹ is −ζ(k,a).
    fn finish(&self, sum: Vec<Disc>, log: &Disc) -> Vec<Disc> {
        let in_epsilon =
            |(i, (s, rest)): (u32, (Disc, Disc))| (s + &rest).times(&self.lead.clone().pow(i));
        let sum: Vec<Disc> =
            (0..).zip(sum.into_iter().zip(self.unknown())).map(in_epsilon).collect();
        let slope: Vec<Disc> =
            (1u32..).zip(&sum[1..]).map(|(i, s)| s.clone().times(&i.into())).collect();
        let mut psi = quotient(&slope, &sum, self.root_scale(), Integer::ONE);
        psi[0] = log.clone() + &psi[0];
        let zeta = |(i, x): (usize, Disc)| if i % 2 == 0 { -x } else { x }.at_scale(self.scale);
        psi.into_iter().enumerate().map(zeta).collect()
    }
}

/// Adds the coefficients of a·b. For long ones, each pair of cross terms takes one product.
fn add_product(sum: &mut [Integer], a: &Dense, b: &Dense) {
    if a.0.len() != b.0.len() || a.bits() < PAIRED_BITS {
        for (i, x) in a.0.iter().enumerate() {
            sum[i..].iter_mut().zip(&b.0).for_each(|(sum, y)| *sum += x * y);
        }
        return;
    }
    let same: Vec<Integer> = a.0.iter().zip(&b.0).map(|(x, y)| Integer::from(x * y)).collect();
    for i in 0..same.len() {
        sum[2 * i] += &same[i];
        for k in 0..i {
            let both = Integer::from(&a.0[i] + &a.0[k]) * Integer::from(&b.0[i] + &b.0[k]);
            sum[i + k] += both - &same[i] - &same[k];
        }
    }
}

/// The quotient of two power series, to that many bits of its first coefficient. Each further
/// coefficient is smaller by `step`, and so has that many more.
fn quotient(above: &[Disc], below: &[Disc], bits: i64, step: &Integer) -> Vec<Disc> {
    let bits = bits + above.len() as i64 * i64::from(step.significant_bits());
    let size = |series: &[Disc]| series[0].size().log2().clamp(-1e9, 1e9) as i64;
    let (up, down) = (size(above), size(below));
    let unit = |x: &Disc, size: i64| x.clone().times_two_to(-size).at_scale(bits);
    let below: Vec<Disc> = below.iter().map(|x| unit(x, down)).collect();
    let (inverse, mut found) = (below[0].inverse(bits), Vec::<Disc>::new());
    for x in above {
        let known = Disc::dot(below[1..].iter().zip(found.iter().rev()), bits);
        found.push((unit(x, up) - &known).product(&inverse, bits));
    }
    found.into_iter().map(|x| x.times_two_to(up - down)).collect()
}
