//! Σ_{t≥0} ωᵗ·(1 + t/N₀)⁻ᵏ for an ω at or near 1, by Euler–Maclaurin summation.
//!
//! Proof: `docs/proofs/polynomials.md`, "Oscillating sums".

use rug::float::Constant;
use rug::{Float, Integer};

use crate::arith::bound::Bound;
use crate::arith::disc::Disc;
use crate::arith::enclosure::Enclosure;
use crate::arith::{bernoulli, meter};

/// Past this |θ|·N₀ the series of the exponential integral would take hours. The caller sums by
/// parts long before, unless the angle is lost in its error.
const MAX_ARGUMENT: f64 = 1e6;

/// What the sums of one ω = exp(θi) share.
pub struct NearOne {
    angle: Disc,
    start: u64,
    /// For each k, the integral of the terms over N₀.
    integrals: Vec<Disc>,
}

/// The precision for an error of 2^−`goal` in a sum of about N₀.
fn working_bits(goal: i64, start: u64) -> i64 {
    goal + i64::from(start.ilog2()) + 16
}

impl NearOne {
    /// For each k up to `last`, and errors down to 2^−`goal`.
    pub fn new(omega: &Disc, start: u64, last: u32, goal: i64) -> Self {
        let angle = omega.log(omega.scale()).im();
        let integrals =
            integrals(&angle.clone().times(&start.into()), last, working_bits(goal, start));
        Self { angle, start, integrals }
    }

    pub fn sum(&self, k: u32, goal: i64) -> Disc {
        let (start, scale) = (self.start, working_bits(goal, self.start));
        let (angle, n) = (self.angle.clone().at_scale(scale), Integer::from(start));
        let mut sum =
            self.integrals[k as usize].clone().at_scale(scale).times(&n) + &Disc::point(1, 0, 1);
        let (rate, mut factorial) = (angle.clone().times_i(), Integer::from(1));
        let (mut before, mut derivative) = (Disc::default(), Disc::whole(1).at_scale(scale));
        let mut numbers = bernoulli::table(1);
        for p in 0.. {
            let factor = rate.clone().times(&n) - &Disc::whole(k + p);
            let next = (&factor * &derivative + &(&rate * &before).times(&p.into())).over(&n);
            (before, derivative) = (derivative, next);
            if p % 2 == 1 {
                continue;
            }
            factorial *= u64::from(p + 1) * u64::from(p + 2);
            if numbers.len() <= p as usize / 2 + 1 {
                numbers = bernoulli::table(2 * numbers.len());
            }
            let number = &numbers[p as usize / 2 + 1];
            let below = Integer::from(&factorial * number.denom());
            sum = sum - &derivative.clone().times(number.numer()).over(&below);
            let growth =
                angle.size() + Bound::whole((k + p + 2).into()) * Bound::whole(start).reciprocal();
            let error = (growth * Bound::whole(6).reciprocal()).pow((p + 2).into())
                * Bound::whole(4 * start);
            if error.is_below(-goal) || i64::from(p) > 2 * scale {
                return sum.widened(error);
            }
        }
        unreachable!("the loop ends by its count")
    }
}

/// e^(−iy)·∫₁^∞ e^(iyt)·t⁻ᵏ dt for a real y, to about 2^−`bits`. It is at index k, from 2 to `last`.
fn integrals(y: &Disc, last: u32, bits: i64) -> Vec<Disc> {
    let (size, mut all) = (y.size().log2().exp2(), vec![Disc::error(Bound::INFINITE); 2]);
    if size > MAX_ARGUMENT {
        return vec![Disc::error(Bound::two_to(0)); last as usize + 1];
    }
    // The series and the recurrence each cancel up to e^|y|, so they run at the centre alone.
    let (point, fine) = (y.clone().centre().times_i(), bits + (3.0 * size) as i64 + 32);
    let (mut term, mut exponential, mut entire) =
        (Disc::whole(1).at_scale(fine), Disc::whole(1), Disc::default());
    for m in 1u64.. {
        meter::heed();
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
    // Moving y by δ ≤ 1 moves Eₖ by at most δ·(2 + log(1/δ)), which grows with δ.
    let moved = y.radius() + Bound::two_to(-fine);
    let spread =
        if moved.is_below(0) { moved * Bound::whole(fine as u64 + 2) } else { Bound::two_to(1) };
    let back = exponential.clone().widened(moved).conj().at_scale(bits + 8);
    for order in 1..last {
        integral = (integral.product(&point, fine) + &exponential).over(&order.into());
        all.push(integral.clone().widened(spread).at_scale(bits + 8).product(&back, bits + 8));
    }
    all
}
