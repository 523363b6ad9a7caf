//! Hurwitz's ζ(k,a) at an algebraic a, by Stirling's series. For k = 1 it stands for −ψ(a).
//!
//! Proof: `docs/proofs/series.md`, "Hurwitz's ζ".

use std::ops::Range;

use rayon::prelude::*;
use rug::{Integer, Rational};

use super::asymptotic::threshold;
use super::power_sums::PowerSums;
use crate::algebra::dense::Dense;
use crate::algebra::rational_roots::factor;
use crate::algebra::root_radius::radius;
use crate::arith::bernoulli_weights::Weights;
use crate::arith::bound::Bound;
use crate::arith::disc::Disc;
use crate::arith::enclosure::Enclosure;
use crate::arith::{bernoulli, bit_length, join, log2, meter};

/// Up to this degree, long blocks of terms reduced modulo the polynomial beat short ones.
const LOW_DEGREE: usize = 6;

/// A block of terms may lose about this many bits to cancellation.
pub const BLOCK_LOSS: i64 = 64;

/// From this precision on, parts of one value are worth a thread each.
const PARALLEL_BITS: i64 = 4000;

/// The blocks are summed in this many shares, so that the radius does not depend on the threads.
const SHARES: usize = 32;

/// A root of `polynomial`, which is no integer below 1 and has a modulus below 2⁶².
pub struct Point {
    pub polynomial: Dense,
    pub value: Disc,
}

impl Point {
    pub fn rational(a: &Rational, scale: i64) -> Self {
        Self { polynomial: factor(a), value: Disc::rational(a, scale) }
    }

    /// The point plus `by`.
    fn moved(&self, by: i64) -> Self {
        let polynomial = self.polynomial.clone().shifted(&(-by).into());
        Self { polynomial, value: self.value.clone() + &Disc::whole(by) }
    }

    pub fn negated(&self) -> Self {
        let polynomial = self.polynomial.clone().stretched(Integer::NEG_ONE).primitive().1;
        Self { polynomial, value: -self.value.clone() }
    }
}

/// How far from zero Stirling's series is used.
fn reach(scale: i64) -> i64 {
    threshold(scale) as i64 + 256.min(scale.max(0) / 4)
}

/// The number of terms and their Bernoulli numbers, at a modulus of 2^`bits`.
fn weights(bits: f64, scale: i64) -> (usize, Weights) {
    let (modulus, goal) =
        (bits.exp2() * 0.999, scale.max(8) + 2 * bit_length(scale.unsigned_abs()));
    let count = bernoulli::terms_needed(modulus, goal as f64).expect("x is past the threshold");
    (count, Weights::new(count, modulus, goal))
}

/// Computes the Bernoulli numbers for a point once, before several threads would each want them.
pub fn prepare(nearest: f64, scale: i64) {
    if scale >= PARALLEL_BITS {
        weights(nearest.max((reach(scale) as f64).log2()), scale);
    }
}

/// Encloses ζ(k,a). The error is a few units of 2^−`scale` times the growth of that of a.
pub fn zeta(k: u32, a: &Point, scale: i64) -> Disc {
    let (re, im) = a.value.units();
    let first = Integer::from(re >> a.value.scale() as isize).to_i64_wrapping();
    let (b, reach) = (a.moved(-first), reach(scale).max(k.into()));
    let far = if log2(im) - a.value.scale() as f64 > (reach as f64).log2() { 1 } else { reach };
    let (mut sum, tail) = join(
        scale >= PARALLEL_BITS,
        || terms(k, &b, first.max(-far)..far, scale),
        || stirling(k, &b.moved(first.max(far)), scale),
    );
    if first < -far {
        // The terms left of the origin are the difference of two tails at −a.
        let [from, to] = [far + 1, 1 - first].map(|i| stirling(k, &b.negated().moved(i), scale));
        sum = sum + &if k.is_multiple_of(2) { from - &to } else { to - &from };
    }
    sum + &tail
}

/// Σ 1/(b + i)ᵏ over the range, for a b whose real part is from 0 to 1.
fn terms(k: u32, b: &Point, range: Range<i64>, scale: i64) -> Disc {
    if range.is_empty() {
        return Disc::default();
    }
    let (sums, degree) = (PowerSums::new(&b.polynomial, k), b.polynomial.degree());
    let term_bits =
        i64::from(k) * (bit_length(range.end as u64) + i64::from(sums.lead.significant_bits()));
    let longest = match degree {
        1 => scale.max(1024) / term_bits,
        2..=LOW_DEGREE => scale.max(1024) / term_bits / 2,
        _ => (scale.max(0).isqrt() / 4 + 8) / i64::from(k),
    };
    let (spread, height) = (radius(&b.polynomial).to_f64(), b.value.im().size().log2().exp2());
    let mut blocks = Vec::new();
    while let Some(start) = Some(blocks.last().map_or(range.start, |r: &Range<i64>| r.end))
        && start < range.end
    {
        // The other roots would swamp this one in a long block that is nearer to it than to them.
        let distance =
            (start.unsigned_abs() as f64 / if start < 0 { 2.0 } else { 1.0 }).max(height);
        let safe = (0.6 * BLOCK_LOSS as f64 * distance / spread / f64::from(k)).min(distance);
        let length = if degree == 1 { longest } else { longest.min(safe as i64) };
        blocks.push(start..range.end.min(start + length.max(1)));
    }
    let y = b.value.clone().times(&sums.lead);
    let count = degree.min((longest.max(1) * i64::from(k)) as usize + 1);
    let powers: Vec<Disc> =
        std::iter::successors(Some(Disc::whole(1)), |p| Some(p * &y)).take(count).collect();
    let block = |range: &Range<i64>| {
        meter::heed();
        let (above, below) = sums.over(range.clone());
        if degree == 1 {
            return Disc::real(&Enclosure::ratio(above.lead(), below.lead(), scale));
        }
        let [above, below] = [above, below].map(|Dense(p)| {
            p.iter().zip(&powers).fold(Disc::default(), |sum, (c, y)| sum + &y.clone().times(c))
        });
        let size = below.size().log2().clamp(0.0, 1e9) as i64;
        above
            .times_two_to(-size)
            .at_scale(scale)
            .quotient(&below.times_two_to(-size).at_scale(scale), scale)
    };
    let least = if scale >= PARALLEL_BITS { 1 } else { usize::MAX };
    let add = |sum: Disc, value: Disc| sum + &value;
    let share = |blocks: &[Range<i64>]| blocks.iter().map(block).fold(Disc::default(), add);
    let shares = blocks.par_chunks(blocks.len().div_ceil(SHARES)).with_min_len(least).map(share);
    shares.collect::<Vec<Disc>>().into_iter().fold(Disc::default(), add)
}

/// ζ(k,x) for an x far from zero, with a real part that is not negative.
fn stirling(k: u32, x: &Point, scale: i64) -> Disc {
    let bits = x.value.clone().centre().size().log2();
    let (count, numbers) = weights(bits, scale);
    let inverse = x.value.inverse(scale);
    let square = &inverse * &inverse;
    let ratio =
        (x.polynomial.degree() == 1).then(|| x.polynomial.0.iter().map(|c| c.clone().square()));
    let ratio: Option<Vec<Integer>> = ratio.map(Iterator::collect);
    let mut total = Disc::default();
    for j in (1..=count).rev() {
        meter::heed();
        // Term j will be divided by x²ʲ, so it needs that much less precision.
        let unit = scale - (2.0 * (j - 1) as f64 * bits) as i64;
        let (number, below) = numbers.get(j);
        let weight = Integer::from(Integer::binomial_u(k + 2 * j as u32 - 2, k - 1));
        let term =
            Disc::real(&number.times(&weight).at_scale(unit).over(&(Integer::from(2 * j) * below)));
        if j == count {
            total = Disc::error(term.size() * Bound::whole(2 * (u64::from(k) + 2 * j as u64)));
        }
        total = total.at_scale(unit) + &term;
        total = match &ratio {
            Some(ratio) => total.times(&ratio[1]).over(&ratio[0]),
            None => {
                let needed = unit + total.size().log2().clamp(-1e9, 1e9) as i64 + 4;
                total.product(&square.clone().at_scale(needed.clamp(0, scale)), unit)
            }
        };
    }
    let total = total + &inverse.clone().times_two_to(-1);
    match k {
        1 => total - &x.value.log(scale),
        _ => &(total + &Disc::rational(&(1, k - 1).into(), scale)) * &inverse.pow((k - 1).into()),
    }
}
