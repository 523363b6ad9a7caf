//! The sums of ωᴺ·εᵏ over N ≥ N₀, for |ω| = 1 and k ≥ 2, where ε = 2ˢ/N and 2ˢ ≤ N₀.
//!
//! Proof: `docs/proofs/polynomials.md`, "Oscillating sums".

use std::collections::HashMap;

use rug::float::Constant;
use rug::ops::Pow;
use rug::{Float, Integer};

use super::phases::{Frequency, Phases};
use crate::arith::bernoulli;
use crate::arith::bound::Bound;
use crate::arith::disc::Disc;
use crate::arith::enclosure::Enclosure;

/// What the sums of one frequency share.
struct Turn {
    omega: Disc,
    /// ω^N₀.
    first: Disc,
    /// 1/(1 − ω), and ω/((1 − ω)·N₀).
    inverse: Disc,
    ratio: Disc,
}

pub struct Lerch<'a> {
    phases: &'a Phases,
    start: u64,
    scale: i64,
    turns: HashMap<Frequency, Turn>,
    /// For each k, the forward differences of εᵏ at N₀, the p-th times N₀ᵖ.
    differences: HashMap<u32, Vec<Disc>>,
}

impl<'a> Lerch<'a> {
    pub fn new(phases: &'a Phases, start: u64, scale: i64) -> Self {
        Self { phases, start, scale, turns: HashMap::new(), differences: HashMap::new() }
    }

    /// The sum, to about 2^−`goal`. It is quick if N₀ is several times the goal and k.
    pub fn sum(&mut self, frequency: Frequency, k: u32, goal: i64) -> Disc {
        assert!(k >= 2, "the sum must converge absolutely");
        let (start, scale, goal) = (self.start, self.scale, goal.clamp(8, self.scale));
        let turn = self.turns.entry(frequency).or_insert_with(|| {
            let omega = self.phases.power(frequency, 1).at_scale(scale);
            let inverse = (Disc::whole(1) - &omega).inverse(scale);
            let ratio = (&omega * &inverse).over(&start.into());
            Turn { first: self.phases.power(frequency, start as i64), omega, inverse, ratio }
        });
        if (turn.ratio.size() * Bound::whole(2 * (goal as u64 + 64 + u64::from(k)))).is_below(0) {
            let table =
                self.differences.entry(k).or_insert_with(|| differences(k, start, goal, scale));
            return &by_parts(turn, table, goal) * &turn.first;
        }
        let first = Disc::real(&power(k, start, start, scale));
        &(&near_one(&turn.omega, k, start, goal, scale) * &first) * &turn.first
    }
}

/// εᵏ at `n`.
fn power(k: u32, start: u64, n: u64, scale: i64) -> Enclosure {
    Enclosure::ratio(&(Integer::from(1) << (k * start.ilog2())), &Integer::from(n).pow(k), scale)
}

fn differences(k: u32, start: u64, goal: i64, scale: i64) -> Vec<Disc> {
    // Each term of the summation by parts gains at least a bit, and the early ones many.
    let count = (goal + 64) / 2;
    let fine = scale + count * (i64::from(start.ilog2()) + 2);
    let mut table: Vec<Enclosure> =
        (start..).take(count as usize).map(|n| power(k, start, n, fine)).collect();
    for done in 1..table.len() {
        for i in (done..table.len()).rev() {
            table[i] = std::mem::replace(&mut table[i], Enclosure::exact(0)).sub(&table[i - 1]);
        }
    }
    let scaled = |(p, difference): (u32, Enclosure)| {
        Disc::real(&difference.times(&Integer::from(start).pow(p)).at_scale(scale))
    };
    (0..).zip(table).map(scaled).collect()
}

/// The sum over ω^N₀. What is left after a term is no larger than that term.
fn by_parts(turn: &Turn, differences: &[Disc], goal: i64) -> Disc {
    let (ratio, mut weight, mut count, mut error) =
        (turn.ratio.size(), turn.inverse.size(), 0, Bound::INFINITE);
    while count < differences.len() && !error.is_below(-goal) {
        (error, weight, count) = (weight * differences[count].size(), weight * ratio, count + 1);
    }
    let sum = differences[..count]
        .iter()
        .rev()
        .fold(Disc::default(), |sum, term| &sum * &turn.ratio + term);
    (&sum * &turn.inverse).widened(error)
}

/// Σ_{t≥0} ωᵗ·(1 + t/N₀)⁻ᵏ by Euler–Maclaurin summation.
fn near_one(omega: &Disc, k: u32, start: u64, goal: i64, scale: i64) -> Disc {
    let (angle, n) = (omega.log(scale).im(), Integer::from(start));
    let bits = goal + i64::from(start.ilog2()) + 2;
    let (exponential, integral) = exponential_integral(&angle.clone().times(&n), k, bits);
    let mut sum = integral.product(&exponential.conj(), scale).times(&n) + &Disc::point(1, 0, 1);
    let (rate, mut factorial) = (angle.clone().times_i(), Integer::from(1));
    let (mut before, mut derivative) = (Disc::default(), Disc::whole(1).at_scale(scale));
    for p in 0.. {
        let factor = rate.clone().times(&n) - &Disc::whole(k + p);
        let next = (&factor * &derivative + &(&rate * &before).times(&p.into())).over(&n);
        (before, derivative) = (derivative, next);
        if p % 2 == 1 {
            continue;
        }
        factorial *= u64::from(p + 1) * u64::from(p + 2);
        let number = &bernoulli::table(p as usize / 2 + 1)[p as usize / 2 + 1];
        sum = sum
            - &derivative
                .clone()
                .times(number.numer())
                .over(&Integer::from(&factorial * number.denom()));
        let growth =
            angle.size() + Bound::whole((k + p + 2).into()) * Bound::whole(start).reciprocal();
        let error =
            (growth * Bound::whole(6).reciprocal()).pow((p + 2).into()) * Bound::whole(4 * start);
        if error.is_below(-goal) || i64::from(p) > 2 * bits {
            return sum.widened(error);
        }
    }
    unreachable!("the loop ends by its count")
}

/// e^(iy) and Eₖ(−iy) = ∫₁^∞ e^(iyt)·t⁻ᵏ dt, for a real y and k ≥ 2, to about 2^−`bits`.
fn exponential_integral(y: &Disc, k: u32, bits: i64) -> (Disc, Disc) {
    let size = y.size().log2().exp2();
    if size > 1e6 {
        return (Disc::error(Bound::two_to(0)), Disc::error(Bound::two_to(0)));
    }
    // The series and the recurrence each cancel up to e^|y|, so they run at the centre alone.
    let (point, fine) = (y.clone().centre().times_i(), bits + (3.0 * size) as i64 + 32);
    let (mut term, mut exponential, mut entire) =
        (Disc::whole(1).at_scale(fine), Disc::whole(1), Disc::default());
    for m in 1u64.. {
        term = term.product(&point, fine).over(&m.into());
        (exponential, entire) = (exponential + &term, entire + &term.clone().over(&m.into()));
        // From here on each term is at most half of the one before.
        if m as f64 > 2.1 * size && term.size().is_below(12 - fine + (1.5 * size) as i64) {
            break;
        }
    }
    let (exponential, entire) = (exponential.widened(term.size()), entire.widened(term.size()));
    let euler =
        Disc::real(&Enclosure::from_float(&Float::with_val(fine as u32, Constant::Euler), 1));
    let is_zero = point.size().is_zero();
    let mut integral =
        if is_zero { Disc::default() } else { -(euler + &(-point.clone()).log(fine) + &entire) };
    for order in 1..k {
        integral = (integral.product(&point, fine) + &exponential).over(&order.into());
    }
    // Moving y by δ ≤ 1 moves Eₖ by at most δ·(2 + log(1/δ)), which grows with δ.
    let moved = y.radius() + Bound::two_to(-fine);
    let spread =
        if moved.is_below(0) { moved * Bound::whole(fine as u64 + 2) } else { Bound::two_to(1) };
    (exponential.widened(moved), integral.widened(spread))
}
