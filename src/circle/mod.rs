//! Σⱼ of any quasi-homogeneous polynomial, from orthogonal polynomials on the circle.
//!
//! This file spends the work; `error_bounds.rs` holds the bounds. Proofs: `docs/polynomials.md`.

mod error_bounds;
mod mahler;
mod minimum_modulus;
mod szego;

use std::sync::OnceLock;

use rug::Integer;

use self::error_bounds::{Outcome, Pass, checkpoint, further_terms};
pub use self::minimum_modulus::Floor;
use crate::arith::enclosure::Enclosure;
use crate::error::{Error, Result};

/// The largest ⌈j/k⌉ or ⌈j/ℓ⌉.
pub const MAX_REACH: u64 = 20_000;

/// The first run aims at this many bits. It is the only one where the tail is not geometric.
const PILOT_BITS: i64 = 64;

/// The default work, by [`Circle::term_nanos`], on a result that stays an enclosure.
const QUICK_NANOS: f64 = 3e9;

/// The default work on a result that will have every digit.
const LONG_NANOS: f64 = 60e9;

/// The bits gained by a term, when the nearest zero is about 1% off the circle.
const SLOW_RATE: f64 = 0.03;

const MAX_BYTES: f64 = 1e9;

/// (a, b): the smaller and the larger of ⌈j/k⌉ and ⌈j/ℓ⌉.
pub type Cell = (usize, usize);

/// Whether these enclosures, one for each cell, answer the caller's question.
pub type Settled<'a> = &'a dyn Fn(&[Enclosure]) -> bool;

/// The sums to be found for one polynomial q of degree at least 1, with q(0) ≠ 0.
#[derive(Debug)]
pub struct Circle {
    q: Vec<Integer>,
    moments: Vec<Integer>,
    pub floor: Floor,
    pub cells: Vec<Cell>,
    /// The largest a and the largest b.
    reach: Cell,
    /// The caller's limit on terms.
    terms: Option<u64>,
    inverse_measure: OnceLock<Enclosure>,
}

/// An enclosure for each cell.
#[derive(Debug)]
pub struct Sums {
    pub enclosures: Vec<Enclosure>,
    pub terms: u64,
    /// Whether the tail falls as slowly as it does with a zero near the circle.
    pub slow: bool,
}

/// The Fourier coefficients of |q|².
fn moments(q: &[Integer]) -> Vec<Integer> {
    (0..q.len()).map(|s| q.iter().zip(&q[s..]).map(|(a, b)| a * b).sum()).collect()
}

impl Circle {
    /// Refuses cells for which even the first terms are out of reach.
    pub fn new(q: Vec<Integer>, cells: Vec<Cell>, terms: Option<u64>) -> Result<Self> {
        let reach = cells.iter().fold((1, 1), |(a, b), cell| (cell.0.max(a), cell.1.max(b)));
        let (moments, terms) = (moments(&q), terms.map(checkpoint));
        let (floor, inverse_measure) = (Floor::of(&moments), OnceLock::new());
        let circle = Self { q, moments, floor, cells, reach, terms, inverse_measure };
        let pilot = circle.plan(PILOT_BITS, QUICK_NANOS, 1);
        let slow = terms.is_none() && circle.nanos(&pilot, pilot.limit as f64) > 2.0 * LONG_NANOS;
        if slow || circle.bytes(&pilot) > MAX_BYTES {
            return Err(Error::Limit(format!(
                "{} distinct values at degree {} are past the limit of two minutes' work and 1 GB; \
                 ask for fewer or smaller j",
                circle.cells.len(),
                circle.degree()
            )));
        }
        Ok(circle)
    }

    /// Encloses the sums until they are `settled`, which should take about `bits` relative bits.
    pub fn enclose(&self, bits: i64, settled: Settled<'_>) -> Sums {
        let (mut target, mut growth) = (PILOT_BITS, 1);
        let mut last = self.run(target, QUICK_NANOS, &mut growth, settled);
        let mut terms = last.terms;
        while self.floor_bits().is_some() && !settled(&last.sums) {
            let (wanted, nanos) = match bits + self.smallness(&last, target) {
                // A near tie. It may be a true one, which no work would settle.
                wanted if wanted <= target && last.converged => (2 * target, QUICK_NANOS),
                wanted => (wanted, self.long_nanos()),
            };
            let Some((next, nanos)) = self.affordable((wanted, nanos), target, growth, &last)
            else {
                break;
            };
            let mut outcome = self.run(next, nanos, &mut growth, settled);
            outcome.sums.iter_mut().zip(&last.sums).for_each(|(new, old)| *new = new.meet(old));
            (target, terms, last) = (next, terms.max(outcome.terms), outcome);
            if next < wanted || !last.converged {
                break;
            }
        }
        Sums { enclosures: last.sums, terms, slow: last.rate < SLOW_RATE }
    }

    /// A caller who allows many terms allows the time for them, at a few times the first precision.
    fn long_nanos(&self) -> f64 {
        let pilot = self.plan(PILOT_BITS, QUICK_NANOS, 1);
        self.terms.map_or(0.0, |terms| 10.0 * self.nanos(&pilot, terms as f64)).max(LONG_NANOS)
    }

    /// About −log₂ of the smallest sum. One that is still lost in its error is near α_b².
    fn smallness(&self, last: &Outcome, target: i64) -> i64 {
        let each =
            last.sums.iter().zip(&self.cells).map(|(sum, &(_, b))| match sum.relative_bits() {
                1.. => -sum.log2() as i64,
                _ => (2 * target).max((1.1 * last.rate * b as f64) as i64),
            });
        each.fold(0, i64::max)
    }

    /// The next target and its work: the one `wanted`, or a lower one that is still a real gain.
    fn affordable(
        &self,
        (wanted, nanos): (i64, f64),
        reached: i64,
        growth: i64,
        last: &Outcome,
    ) -> Option<(i64, f64)> {
        let fits = |target: i64, nanos: f64| {
            let pass = self.plan(target, nanos, growth);
            let terms = last.terms as f64 + further_terms(last.tail, target, last.rate);
            let terms = self.terms.map_or(terms, |limit| terms.min(limit as f64));
            self.nanos(&pass, terms) < 0.8 * nanos && self.bytes(&pass) <= MAX_BYTES
        };
        if (last.converged || self.terms.is_none()) && fits(wanted, nanos) {
            return Some((wanted, nanos));
        }
        let lower = std::iter::successors(Some(wanted), |target| Some(target * 7 / 8));
        let mut gains = lower.take_while(|&target| last.converged && target > reached * 5 / 4);
        gains.find(|&target| fits(target, QUICK_NANOS)).map(|target| (target, QUICK_NANOS))
    }

    /// `growth` multiplies the first guess at the growth of errors, and doubles until it holds.
    fn run(&self, target: i64, nanos: f64, growth: &mut i64, settled: Settled<'_>) -> Outcome {
        loop {
            match self.plan(target, nanos, *growth).run(self, settled) {
                Some(outcome) => return outcome,
                None => *growth *= 2,
            }
        }
    }

    fn plan(&self, target: i64, nanos: f64, growth: i64) -> Pass {
        // Terms say nothing of a cell until there are more of them than a.
        let least = 2.0 * self.reach.0 as f64 + 100.0;
        let limit = |scale: i64| {
            self.terms.unwrap_or(checkpoint((nanos / self.term_nanos(scale)).max(least) as u64))
        };
        // A simple zero on the circle adds about 1/n to αₙ, and several partly cancel.
        let (degree, most) = (self.degree() as f64, limit(target));
        let guess = 8.0 + degree + 1.5 * degree.sqrt() * (most as f64).ln();
        let pass = Pass {
            target,
            limit: most,
            growth: growth * guess as i64,
            sharp: target == PILOT_BITS,
        };
        Pass { limit: limit(pass.scale(self)), ..pass }
    }

    /// The time for one term of every cell. Limits rest on this, so that results repeat exactly.
    fn term_nanos(&self, scale: i64) -> f64 {
        let degree = self.q.len() - 1;
        let dots: usize = self.cells.iter().map(|&(a, _)| a.min(degree) + 3).sum();
        (2 * (degree + self.reach.0) + dots + 8) as f64 * product_nanos(scale)
    }

    fn nanos(&self, pass: &Pass, terms: f64) -> f64 {
        let (scale, ahead) = (pass.scale(self), self.reach.1 * (2 * self.q.len() + 6));
        terms * self.term_nanos(scale) + ahead as f64 * product_nanos(scale)
    }

    fn bytes(&self, pass: &Pass) -> f64 {
        let numbers =
            (self.reach.0 + self.reach.1 + 2) * (self.q.len() + 6) + 10 * self.cells.len();
        numbers as f64 * (pass.scale(self) as f64 / 8.0 + 48.0)
    }

    fn degree(&self) -> i64 {
        self.q.len() as i64 - 1
    }

    fn floor_bits(&self) -> Option<i64> {
        match self.floor {
            Floor::Bits(bits) => Some(bits.into()),
            Floor::Tiny | Floor::Zero => None,
        }
    }

    /// 1/M², for q scaled to c₀ = 1.
    fn inverse_measure(&self) -> &Enclosure {
        self.inverse_measure.get_or_init(|| mahler::inverse_square(&self.q).times(&self.moments[0]))
    }
}

/// One fixed-point product and its addition.
fn product_nanos(scale: i64) -> f64 {
    20.0 + 1.5 * (scale as f64 / 64.0).powf(1.6)
}

#[cfg(test)]
mod tests;
