//! How much work goes into the recursion: its precisions, its lengths and their limits.

use super::error_bounds::{Broken, Pass, PassResult, further_terms};
use super::problem::{Circle, checkpoint};
use crate::arith::enclosure::Enclosure;
use crate::arith::work::{self, LONG_NANOS, MAX_BYTES, QUICK_NANOS};
use crate::error::{Error, Result};
use crate::proof::list::{Enclosures, Goal, OUT_OF_WORK};

/// The largest ⌈j/k⌉ or ⌈j/ℓ⌉.
pub const MAX_REACH: u64 = 20_000;

/// The first run aims at this many bits. It is the only one where the tail is not geometric.
const PILOT_BITS: i64 = 64;

/// The bits gained by a term, when the nearest zero is about 1% off the circle.
const SLOW_RATE: f64 = 0.03;

/// The window of a run that keeps every coefficient: it is longer than any run.
const WIDE_OPEN: usize = 1 << 30;

const NEAR_THE_TORUS: &str =
    "the work limit was reached, since the polynomial has a zero near the torus";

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
        let slow = self.terms.is_none() && self.pilot_nanos() > LONG_NANOS;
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

    /// Encloses the sums to the goal's relative precision. Each run shows better how small they are,
    /// and so which absolute precision the next one needs.
    pub fn enclose(&self, Goal { bits, nanos, settled, .. }: Goal<'_>) -> Enclosures {
        let mut aim = PILOT;
        let mut last = self.insist(&mut aim, |pass| pass.run(self, settled));
        let (mut terms, mut reached) = (last.terms, false);
        while let Some(floor) = self.floor_bits().filter(|_| !settled(&last.sums)) {
            let (target, wanted) = (aim.target, bits + self.smallness(&last, aim.target));
            reached = wanted <= target && last.converged;
            // A cell stops once its tail, which starts near τ⁻⁷, is below its relative error. The
            // rate is only an estimate, so there is room for 30% more terms.
            let relative = bits.max(aim.relative);
            let window = (16.0 + 1.3 * (relative + 7 * floor + 40) as f64 / last.rate) as usize;
            let (nanos, window) = (self.allowed_nanos(nanos), window.min(WIDE_OPEN));
            let next = Aim { target: wanted, relative, nanos, window, ..aim };
            let Some(next) = self.affordable(next, target, &last).filter(|_| !reached) else {
                break;
            };
            aim = next;
            let mut outcome = self.insist(&mut aim, |pass| pass.run(self, settled));
            outcome.sums.iter_mut().zip(&last.sums).for_each(|(new, old)| *new = new.meet(old));
            (terms, last) = (terms.max(outcome.terms), outcome);
            if aim.target < wanted || !last.converged {
                break;
            }
        }
        let is_slow = self.floor_bits().is_none() || last.rate < SLOW_RATE;
        let cause = if is_slow { NEAR_THE_TORUS } else { OUT_OF_WORK };
        let shortfall = (!reached).then_some(cause);
        Enclosures {
            values: last.sums,
            second_cut: None,
            is_contradicted: false,
            terms: Some(terms),
            shortfall,
        }
    }

    /// What the first run alone proves.
    pub fn bounds(&self) -> Vec<Enclosure> {
        self.insist(&mut { PILOT }, |pass| pass.run(self, &|_| false)).sums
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
    fn allowed_nanos(&self, usual: f64) -> f64 {
        self.terms.map_or(0.0, |_| 10.0 * self.pilot_nanos()).max(usual)
    }

    /// About −log₂ of the smallest sum. One that is still lost in its error is near |α_a·α_b|²,
    /// and a tenth is added for the rate's error.
    fn smallness(&self, last: &PassResult, target: i64) -> i64 {
        let each =
            last.sums.iter().zip(&self.cells).map(|(sum, &(a, b))| match sum.relative_bits() {
                1.. => -sum.log2() as i64,
                _ => (2 * target).max((1.1 * last.rate * (a + b) as f64) as i64),
            });
        each.fold(0, i64::max)
    }

    /// The aim that is `wanted`, or a lower one that is still a real gain: a quarter more bits.
    /// A fifth of the time is kept back, since the number of terms is an estimate.
    fn affordable(&self, wanted: Aim, reached: i64, last: &PassResult) -> Option<Aim> {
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

    /// Repeats the run until its guesses hold.
    fn insist(
        &self,
        aim: &mut Aim,
        run: impl Fn(Pass) -> std::result::Result<PassResult, Broken>,
    ) -> PassResult {
        loop {
            match run(self.plan(*aim)) {
                Ok(outcome) => return outcome,
                Err(Broken::Growth) => aim.growth *= 2,
                Err(Broken::Window) => aim.window *= 2,
            }
        }
    }

    /// A simple zero on the circle adds about 1/n to αₙ, and several partly cancel. This guesses
    /// log₂ Π(1+|αₙ|), and a run that outgrows the guess starts again with twice as much.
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

    /// The time for one term of every cell: 2d + 8 products for a stage, 2a for the coefficients, and
    /// the products of each cell that is inside the window.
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

    /// A stage holds d + 5 numbers and a cell 7, and GMP and the allocator add 48 bytes to each.
    fn bytes(&self, pass: &Pass) -> f64 {
        let extent = pass.extent(self);
        let stages = (extent.behind + extent.ahead + 2) * (self.degree() + 5);
        let numbers = (stages + 2 * extent.coefficients) * if self.is_real() { 1 } else { 2 };
        (numbers + 7 * self.cells.len()) as f64 * (pass.scale(self) as f64 / 8.0 + 48.0)
    }

    fn product_nanos(&self, scale: i64) -> f64 {
        work::product_nanos(scale as f64, self.is_real())
    }
}
