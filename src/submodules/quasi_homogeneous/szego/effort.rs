//! How much work goes into the recursion: its precisions, its lengths and their limits.

use super::error_bounds::{Broken, Outcome, Pass, further_terms};
use super::problem::{Circle, Settled, checkpoint};
use crate::arith::enclosure::Enclosure;
use crate::error::{Error, Result};

/// The largest ⌈j/k⌉ or ⌈j/ℓ⌉.
pub const MAX_REACH: u64 = 20_000;

/// The first run aims at this many bits. It is the only one where the tail is not geometric.
const PILOT_BITS: i64 = 64;

/// The default work, by [`Circle::term_nanos`], on a result that stays an enclosure.
const QUICK_NANOS: f64 = 3e9;

/// The default work on a result that will have every digit.
pub const LONG_NANOS: f64 = 60e9;

/// The bits gained by a term, when the nearest zero is about 1% off the circle.
const SLOW_RATE: f64 = 0.03;

const MAX_BYTES: f64 = 1e9;

/// A window that no run outlasts.
const WIDE_OPEN: usize = 1 << 30;

/// An enclosure for each cell.
#[derive(Debug)]
pub struct Sums {
    pub enclosures: Vec<Enclosure>,
    pub terms: u64,
    /// Whether the tail falls as slowly as it does with a zero near the circle.
    pub slow: bool,
}

/// What a run aims at, and the guesses that it starts from. A guess that fails is doubled.
#[derive(Clone, Copy)]
struct Aim {
    target: i64,
    relative: i64,
    nanos: f64,
    /// It multiplies the first guess at the growth of errors.
    growth: i64,
    window: usize,
}

const PILOT: Aim = Aim {
    target: PILOT_BITS,
    relative: PILOT_BITS,
    nanos: QUICK_NANOS,
    growth: 1,
    window: WIDE_OPEN,
};

impl Circle {
    /// Refuses cells for which even the first terms are out of reach.
    pub fn check_limits(&self) -> Result<()> {
        let pilot = self.plan(PILOT);
        let slow = self.terms.is_none() && self.pilot_nanos() > 2.0 * LONG_NANOS;
        if slow || self.bytes(&pilot) > MAX_BYTES {
            return Err(Error::Limit(format!(
                "at degree {} these j are past the limit of two minutes' work and 1 GB; ask for \
                 fewer or smaller j",
                self.degree()
            )));
        }
        Ok(())
    }

    /// The most time that the first run takes.
    fn pilot_nanos(&self) -> f64 {
        let pilot = self.plan(PILOT);
        self.nanos(&pilot, pilot.limit as f64)
    }

    /// The peak bytes, if the smallest sum needs an error of 2^−`target`.
    pub fn memory(&self, target: i64) -> f64 {
        let pass = self.plan(Aim { target, ..PILOT });
        self.bytes(&pass).min(MAX_BYTES).max(self.bytes(&self.plan(PILOT)))
    }

    /// Encloses the sums until they are `settled`, which should take about `bits` relative bits.
    pub fn enclose(&self, bits: i64, settled: Settled<'_>) -> Sums {
        let mut aim = PILOT;
        let mut last = self.insist(&mut aim, |pass| pass.run(self, settled));
        let mut terms = last.terms;
        while let Some(floor) = self.floor_bits().filter(|_| !settled(&last.sums)) {
            let Aim { target, relative, .. } = aim;
            let (wanted, relative, nanos) = match bits + self.smallness(&last, target) {
                // A near tie. It may be a true one, which no work would settle.
                wanted if wanted <= target && last.converged => {
                    (2 * target, relative + target, QUICK_NANOS)
                }
                wanted => (wanted, bits.max(relative), self.long_nanos()),
            };
            let window = (16.0 + 1.3 * (relative + 7 * floor + 40) as f64 / last.rate) as usize;
            let next =
                Aim { target: wanted, relative, nanos, window: window.min(WIDE_OPEN), ..aim };
            let Some(next) = self.affordable(next, target, &last) else { break };
            aim = next;
            let mut outcome = self.insist(&mut aim, |pass| pass.run(self, settled));
            outcome.sums.iter_mut().zip(&last.sums).for_each(|(new, old)| *new = new.meet(old));
            (terms, last) = (terms.max(outcome.terms), outcome);
            if aim.target < wanted || !last.converged {
                break;
            }
        }
        Sums { enclosures: last.sums, terms, slow: last.rate < SLOW_RATE }
    }

    /// For each of two ascending counts, the sums of that many first terms, to 2^−`target`.
    pub fn heads(&self, [early, late]: [u64; 2], target: i64) -> [Vec<Enclosure>; 2] {
        let mut growth = 1;
        loop {
            match self.head_pass(late, target, growth).heads(self, early) {
                Some(sums) => return sums,
                None => growth *= 2,
            }
        }
    }

    pub fn head_nanos(&self, terms: u64, target: i64) -> f64 {
        self.nanos(&self.head_pass(terms, target, 1), terms as f64)
    }

    fn head_pass(&self, limit: u64, target: i64, growth: i64) -> Pass {
        let window = (limit as usize + 1).saturating_sub(self.cells[0].0);
        Pass {
            target,
            relative: target,
            limit,
            growth: growth * self.growth(limit),
            window,
            sharp: false,
        }
    }

    /// A caller who allows many terms allows the time for them, at a few times the first precision.
    fn long_nanos(&self) -> f64 {
        self.terms.map_or(0.0, |_| 10.0 * self.pilot_nanos()).max(LONG_NANOS)
    }

    /// About −log₂ of the smallest sum. One that is still lost in its error is near |α_a·α_b|².
    fn smallness(&self, last: &Outcome, target: i64) -> i64 {
        let each =
            last.sums.iter().zip(&self.cells).map(|(sum, &(a, b))| match sum.relative_bits() {
                1.. => -sum.log2() as i64,
                _ => (2 * target).max((1.1 * last.rate * (a + b) as f64) as i64),
            });
        each.fold(0, i64::max)
    }

    /// The aim that is `wanted`, or a lower one that is still a real gain.
    fn affordable(&self, wanted: Aim, reached: i64, last: &Outcome) -> Option<Aim> {
        let fits = |aim: &Aim| {
            let pass = self.plan(*aim);
            let terms = last.terms as f64 + further_terms(last.tail, aim.target, last.rate);
            let terms = terms.min((self.reach.0 + aim.window) as f64);
            let terms = self.terms.map_or(terms, |limit| terms.min(limit as f64));
            self.nanos(&pass, terms) < 0.8 * aim.nanos && self.bytes(&pass) <= MAX_BYTES
        };
        if (last.converged || self.terms.is_none()) && fits(&wanted) {
            return Some(wanted);
        }
        let lower = std::iter::successors(Some(wanted.target), |target| Some(target * 7 / 8));
        let gains = lower.take_while(|&target| last.converged && target > reached * 5 / 4);
        gains.map(|target| Aim { target, nanos: QUICK_NANOS, ..wanted }).find(fits)
    }

    fn insist(
        &self,
        aim: &mut Aim,
        run: impl Fn(Pass) -> std::result::Result<Outcome, Broken>,
    ) -> Outcome {
        loop {
            match run(self.plan(*aim)) {
                Ok(outcome) => return outcome,
                Err(Broken::Growth) => aim.growth *= 2,
                Err(Broken::Window) => aim.window *= 2,
            }
        }
    }

    /// A simple zero on the circle adds about 1/n to αₙ, and several partly cancel.
    fn growth(&self, terms: u64) -> i64 {
        let (degree, parts) = (self.degree() as f64, if self.is_real() { 1.0 } else { 1.5 });
        (parts * (8.0 + degree + 1.5 * degree.sqrt() * (terms as f64).ln())) as i64
    }

    fn plan(&self, Aim { target, relative, nanos, growth, window }: Aim) -> Pass {
        // Terms say nothing of a cell until there are more of them than a.
        let least = 2.0 * self.reach.0 as f64 + 100.0;
        let limit = |scale: i64| {
            let affordable = nanos / self.term_nanos(scale, window);
            self.terms.unwrap_or(checkpoint(affordable.max(least) as u64))
        };
        let (most, sharp) = (limit(target), target == PILOT_BITS);
        let pass = Pass {
            target,
            relative,
            limit: most,
            growth: growth * self.growth(most),
            window,
            sharp,
        };
        Pass { limit: limit(pass.scale(self)), ..pass }
    }

    /// The time for one term of every cell. Limits rest on this, so that results repeat exactly.
    fn term_nanos(&self, scale: i64, window: usize) -> f64 {
        let (degree, (a, _)) = (self.degree(), self.reach);
        let dots: usize = self.cells.iter().map(|&(a, _)| a.min(degree) + 3).sum();
        let share = ((window + degree) as f64 / a as f64).min(1.0);
        ((2 * degree + 8) as f64 + share * (2 * a + dots) as f64) * self.product_nanos(scale)
    }

    fn nanos(&self, pass: &Pass, terms: f64) -> f64 {
        let (scale, ahead) = (pass.scale(self), pass.extent(self).ahead * (2 * self.degree() + 8));
        terms * self.term_nanos(scale, pass.window) + ahead as f64 * self.product_nanos(scale)
    }

    fn bytes(&self, pass: &Pass) -> f64 {
        let extent = pass.extent(self);
        let stages = (extent.behind + extent.ahead + 2) * (self.degree() + 5);
        let numbers = (stages + 2 * extent.coefficients) * if self.is_real() { 1 } else { 2 };
        (numbers + 7 * self.cells.len()) as f64 * (pass.scale(self) as f64 / 8.0 + 48.0)
    }

    /// One fixed-point product and its addition.
    fn product_nanos(&self, scale: i64) -> f64 {
        (20.0 + 1.5 * (scale as f64 / 64.0).powf(1.6)) * if self.is_real() { 1.0 } else { 3.5 }
    }
}
