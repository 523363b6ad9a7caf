//! The sums of ωᴺ·εᵏ over N ≥ N₀, for |ω| = 1 and k ≥ 2, where ε = 2ˢ/N and 2ˢ ≤ N₀.
//!
//! Proof: `docs/proofs/polynomials.md`, "Oscillating sums".

use std::collections::{BTreeMap, BTreeSet, HashMap};

use rayon::prelude::*;
use rug::Integer;

use super::near_one::NearOne;
use super::phases::{Frequency, Phases};
use crate::arith::bound::Bound;
use crate::arith::disc::Disc;
use crate::arith::meter;

/// The k and the ω of εᵏ·ωᴺ.
pub type Key = (u32, Frequency);

/// Covers the roundings of the terms of one sum, and those that the differences collect.
const GUARD_BITS: i64 = 32;

/// What the sums of one frequency share.
struct Turn {
    /// ω^N₀.
    first: Disc,
    /// 1/(1 − ω), and ω/((1 − ω)·N₀).
    inverse: Disc,
    ratio: Disc,
    /// For the orders at which summation by parts is too slow.
    near_one: Option<NearOne>,
}

/// The sum for each frequency of `wanted[k]`, to about 2^−`goals[k]`. It is quick if N₀ is several
/// times the goals and k.
pub fn sums(
    phases: &Phases,
    start: u64,
    wanted: &[BTreeSet<Frequency>],
    goals: &[i64],
    scale: i64,
) -> HashMap<Key, Disc> {
    assert!(wanted.iter().take(2).all(BTreeSet::is_empty), "the sums must converge absolutely");
    let goal = |k: u32| goals[k as usize].clamp(8, scale);
    let mut orders: BTreeMap<Frequency, Vec<u32>> = BTreeMap::new();
    for (k, own) in (0..).zip(wanted) {
        own.iter().for_each(|&frequency| orders.entry(frequency).or_default().push(k));
    }
    let turn = |(frequency, orders): (Frequency, Vec<u32>)| {
        let omega = phases.power(frequency, 1).at_scale(scale);
        let inverse = (Disc::whole(1) - &omega).inverse(scale);
        let ratio = (&omega * &inverse).over(&start.into());
        let slow = || orders.iter().copied().filter(|&k| !is_quick(&ratio, k, goal(k)));
        let near_one = (slow().max().zip(slow().map(goal).max()))
            .map(|(last, goal)| NearOne::new(&omega, start, last, goal));
        (frequency, Turn { first: phases.power(frequency, start as i64), inverse, ratio, near_one })
    };
    let turns: HashMap<Frequency, Turn> = orders.into_par_iter().map(turn).collect();

    // Each row of differences comes from the one before, so it serves all the later orders too.
    let mut needs: Vec<(usize, i64)> = vec![(1, 0); wanted.len() + 1];
    for (k, own) in wanted.iter().enumerate().rev() {
        let (k, goal, later) = (k as u32, goal(k as u32), needs[k + 1]);
        let quick = own.iter().map(|f| &turns[f].ratio).filter(|ratio| is_quick(ratio, k, goal));
        let slowest = quick.map(|ratio| ratio.size().log2()).reduce(f64::max);
        let length = slowest.map_or(1, |ratio| length(ratio, k, goal + i64::from(start.ilog2())));
        needs[k as usize] = (length.max(later.0), goal.max(later.1));
    }
    let (mut row, mut found) = (vec![Disc::whole(1)], HashMap::new());
    meter::stage("summing the tail", wanted.len() as u64);
    for (k, own) in (0..).zip(wanted).skip(1) {
        let (length, bits) = needs[k as usize];
        row = next_differences(&row, length, start, bits + i64::from(start.ilog2()) + GUARD_BITS);
        let sum = |frequency: &Frequency| {
            meter::heed();
            let turn = &turns[frequency];
            let sum = match turn.near_one.as_ref().filter(|_| !is_quick(&turn.ratio, k, goal(k))) {
                Some(near_one) => &near_one.sum(k, goal(k)) * &row[0],
                None => by_parts(turn, &row, goal(k)),
            };
            ((k, *frequency), sum.product(&turn.first, goal(k) + GUARD_BITS))
        };
        found.extend(own.par_iter().map(sum).collect::<Vec<_>>());
        meter::advance(1);
    }
    found
}

/// Whether each term of the summation by parts gains at least a bit.
fn is_quick(ratio: &Disc, k: u32, goal: i64) -> bool {
    (ratio.size() * Bound::whole(2 * (goal as u64 + 64 + u64::from(k)))).is_below(0)
}

/// How many terms by parts gain that many bits. Difference p is at most k(k+1)…(k+p−1).
fn length(log_ratio: f64, k: u32, bits: i64) -> usize {
    let sizes = (k..).scan(0.0, |size, factor| {
        *size += f64::from(factor).log2() + log_ratio;
        Some(*size)
    });
    sizes.take(bits as usize).take_while(|size| *size > -bits as f64).count() + 2
}

/// From the forward differences of εᵏ⁻¹ at N₀ to those of εᵏ. Difference p is multiplied by N₀ᵖ.
fn next_differences(row: &[Disc], length: usize, start: u64, scale: i64) -> Vec<Disc> {
    let mut before = Disc::default();
    let next = |p: usize| {
        let lower = row
            .get(p)
            .cloned()
            .unwrap_or_default()
            .times_two_to(start.ilog2().into())
            .at_scale(scale);
        let less = std::mem::take(&mut before).times(&(Integer::from(start) * p));
        before = (lower - &less).over(&(start + p as u64).into());
        before.clone()
    };
    (0..length).map(next).collect()
}

/// The sum over ω^N₀. What is left after a term is no larger than that term.
fn by_parts(turn: &Turn, differences: &[Disc], goal: i64) -> Disc {
    let (ratio, mut weight, mut error) = (turn.ratio.size(), turn.inverse.size(), Bound::INFINITE);
    // For each term, the precision that it needs before it is multiplied by its weight.
    let mut scales = Vec::new();
    while scales.len() < differences.len() && !error.is_below(-goal) {
        error = weight * differences[scales.len()].size();
        scales.push(goal + GUARD_BITS + weight.log2() as i64);
        weight = weight * ratio;
    }
    let (mut sum, mut short) = (Disc::default(), turn.ratio.clone().at_scale(0));
    for (term, &scale) in differences.iter().zip(&scales).rev() {
        // The ratio is cut a few words longer than this product needs, and so serves many terms.
        let needed = scale + sum.size().log2().max(-1e9) as i64;
        if short.scale() < needed {
            short = turn.ratio.clone().at_scale(needed + 128);
        }
        sum = sum.product(&short, scale) + &term.clone().at_scale(scale);
    }
    sum.product(&turn.inverse, goal + GUARD_BITS).widened(error)
}
