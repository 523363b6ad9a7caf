//! Long compositions in fixed point: exact blocks, joined at the precision that is still needed.
//!
//! An exact product of all the steps would be ten times longer than the result.

use std::ops::Range;

use rayon::prelude::*;

use super::cancellation::{LEAST_STEPS, Sieve};
use super::enclosure::Enclosure;
use super::meter;
use super::splitting::{Map, WordMap, compose};
use super::work::LEAST_BLOCK_BITS;

/// From this many bits of exact product, two halves on two threads pay for their joining.
const PARALLEL_BITS: f64 = 200_000.0;

/// From this precision on, blocks are long enough for small primes to cancel in them.
const CANCELLING_BITS: i64 = 10_000;

/// From this precision on, the long products weigh enough for [`image`] to save one of them.
const OUTWARD_BITS: i64 = 50_000;

/// The blocks of [`image`] end at so many evenly spaced steps, which is far more than it has blocks.
const CUTS: u64 = 1024;

/// The length of such a block over the precision that it needs. From 0.3 to 1 measured alike, and
/// the last block has no other work beside it.
const BLOCK_SHARE: f64 = 0.5;

/// The map v ↦ `sum` + `factor`·v.
pub struct Partial {
    pub sum: Enclosure,
    pub factor: Enclosure,
}

impl Partial {
    pub fn apply(self, tail: &Enclosure) -> Enclosure {
        let scale = self.sum.scale();
        self.sum.add(&self.factor.mul(tail, scale))
    }
}

/// Composes the steps in `range` with rounding errors of order 2^−`scale` in each block.
///
/// The result always encloses the true map. It is tight if the steps do not expand.
pub fn sum(step: &(impl Fn(u64) -> WordMap + Sync), range: Range<u64>, scale: i64) -> Partial {
    let count = range.end - range.start;
    if scale >= meter::LONG_BITS {
        meter::stage("summing the series", count);
    }
    // The split depends on the sizes alone, so that the result is the same for any thread count.
    if count < 2 || count as f64 * step(range.end - 1).bits() < PARALLEL_BITS {
        return blocks(step, range, scale);
    }
    let middle = range.start + count / 2;
    let (outer, inner) = rayon::join(
        || blocks(step, range.start..middle, scale),
        || {
            let gained = -shrinkage(step, range.start..middle).min(0.0) as i64;
            blocks(step, middle..range.end, (scale - gained + 2).max(64))
        },
    );
    let factor = outer.factor.mul(&inner.factor, scale);
    Partial { sum: outer.apply(&inner.sum), factor }
}

/// Encloses what the steps in `range` make of `tail`, with rounding errors as in [`sum`].
///
/// A long composition is applied from its innermost block outward, which spares the product of the
/// ratios: a block then costs one long multiplication in the place of two.
pub fn image(
    step: &(impl Fn(u64) -> WordMap + Sync),
    range: Range<u64>,
    tail: &Enclosure,
    scale: i64,
) -> Enclosure {
    let count = range.end - range.start;
    if scale < OUTWARD_BITS || count < LEAST_STEPS {
        return sum(step, range, scale).apply(tail);
    }
    if scale >= meter::LONG_BITS {
        meter::stage("summing the series", count);
    }
    let cut = |i: u64| range.start + (u128::from(count) * u128::from(i) / u128::from(CUTS)) as u64;
    // The precision that is needed at each cut.
    let gains: Vec<f64> =
        (0..CUTS).into_par_iter().map(|i| shrinkage(step, cut(i)..cut(i + 1))).collect();
    let mut needed = vec![scale as f64];
    gains.iter().for_each(|gain| needed.push(needed[needed.len() - 1] + gain));
    let live = |i: u64| needed[i as usize].clamp(64.0, scale as f64);
    let sieve = Sieve::new(&step(range.end - 1));
    let apply = |value: Enclosure, block: Option<(Map, u64)>| match block {
        Some((Map { a, p, q }, start)) => {
            value.times(&p).add(&Enclosure::exact(a)).at_scale(live(start) as i64).over(&q)
        }
        None => value,
    };
    let (mut value, mut end, mut waiting) = (tail.clone(), CUTS, None);
    let mut cut_bits = step(range.end - 1).bits() * (count / CUTS) as f64;
    while end > 0 {
        let length = 1 + (BLOCK_SHARE * live(end).max(OUTWARD_BITS as f64) / cut_bits) as u64;
        // A short rest would cost a whole division.
        let start = if 2 * end < 3 * length { 0 } else { end - length };
        let (map, next) =
            rayon::join(|| sieve.compose(step, cut(start)..cut(end)), || apply(value, waiting));
        if scale >= meter::LONG_BITS / 2 {
            meter::advance(cut(end) - cut(start));
        }
        cut_bits = f64::from(map.q.significant_bits()) / (end - start) as f64;
        (value, waiting, end) = (next, Some((map, start)), start);
    }
    apply(value, waiting)
}

/// log₂ of the product of the ratios.
fn shrinkage(step: &impl Fn(u64) -> WordMap, range: Range<u64>) -> f64 {
    range.map(|k| step(k).ratio().log2()).sum()
}

fn blocks(step: &(impl Fn(u64) -> WordMap + Sync), range: Range<u64>, scale: i64) -> Partial {
    let mut sum = Enclosure::exact(0).at_scale(scale);
    let mut factor = Enclosure::exact(1).at_scale(scale);
    let mut start = range.start;
    let cancels = scale >= CANCELLING_BITS && range.end - start >= LEAST_STEPS;
    let sieve = cancels.then(|| Sieve::new(&step(range.end - 1)));
    // The share of a block's bits that is left after cancelling, judged by the block before.
    let mut kept = 1.0;
    while start < range.end {
        let live_bits = f64::from(factor.units().0.significant_bits()).max(LEAST_BLOCK_BITS);
        let guess = (start + (live_bits / 64.0) as u64).min(range.end - 1);
        let step_bits = step(guess).bits();
        let end = range.end.min(start + 1 + (live_bits / (kept * step_bits)) as u64);
        let map = sieve
            .as_ref()
            .map_or_else(|| compose(step, start..end), |sieve| sieve.compose(step, start..end));
        if cancels {
            // Blocks of 0.6 times the live bits measured a tenth quicker than full ones.
            kept = 1.6
                * (f64::from(map.q.significant_bits()) / ((end - start) as f64 * step_bits))
                    .clamp(0.2, 1.0);
        }
        let extra = map.a.significant_bits().max(map.p.significant_bits());
        let unit = factor.at_scale(scale + i64::from(extra)).over(&map.q);
        sum = sum.add(&unit.clone().times(&map.a).at_scale(scale));
        factor = unit.times(&map.p).at_scale(scale);
        if scale >= meter::LONG_BITS / 2 {
            meter::advance(end - start);
        }
        start = end;
    }
    Partial { sum, factor }
}
