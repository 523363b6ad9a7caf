//! The series route: F summed from its terms. Proofs: `docs/proofs.md`, "The series route".
//!
//! With g_n(r) = 1/((r+x)_n (r+y)_n), everything reduces to the [`Tail`] Σ_{r≥0} g_n(r)/g_n(0).
//! Nothing here imports the closed-form route.

mod euler_maclaurin;
mod markov;
pub mod telescope;

use rug::{Integer, Rational};

use crate::arith::enclosure::Enclosure;
use crate::arith::splitting::Step;
use crate::error::{Error, Result};

/// A forced method is refused when its estimate passes ten minutes and `auto` is far quicker.
const ABSURD_NANOS: f64 = 600e9;

/// Covers the rounding errors of up to 2^24 blocks.
const GUARD_BITS: i64 = 28;

/// How the tail of the series is summed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Acceleration {
    /// Whichever the cost model expects to be quicker.
    #[default]
    Auto,
    /// Markov's acceleration. Its cost grows with |μ−ν| unless both are larger still.
    Markov,
    /// Euler–Maclaurin summation. Its cost grows faster with the digits.
    EulerMaclaurin,
}

/// V = Σ_{r≥0} g_n(r)/g_n(0), with 1 ≤ x ≤ y and n ≥ 2.
#[derive(Clone, Copy, Debug)]
pub struct Tail {
    pub x: i64,
    pub y: i64,
    pub n: i64,
}

impl Tail {
    fn of_cell(mu: u64, nu: u64) -> Self {
        Self { x: mu.min(nu) as i64, y: mu.max(nu) as i64, n: 2 }
    }

    fn gap(self) -> i64 {
        self.y - self.x
    }

    fn shifted(self, terms: u64) -> Self {
        Self { x: self.x + terms as i64, y: self.y + terms as i64, n: self.n }
    }

    /// The exact value, if the series stops soon enough for a fraction of about `digits` digits.
    fn fraction(self, digits: u64) -> Option<Rational> {
        let max_terms = digits.saturating_mul(4).saturating_add(1000);
        (self.gap() as u64 <= max_terms).then(|| markov::fraction(self))?
    }

    /// Splits off the first term: V(x, y) = 1 + xy/((x+n)(y+n)) · V(x+1, y+1).
    fn head_step(self) -> Step {
        let q = [self.x + self.n, self.y + self.n, 1, 1];
        Step { a: q, p: [self.x, self.y, 1, 1], q }
    }
}

enum Plan {
    Markov(markov::Plan),
    EulerMaclaurin(euler_maclaurin::Plan),
}

impl Plan {
    fn sum(&self) -> (Enclosure, u64) {
        match self {
            Self::Markov(plan) => plan.sum(),
            Self::EulerMaclaurin(plan) => plan.sum(),
        }
    }
}

/// The precision that the tail of a cell needs for F to come out to 2^−`scale`.
fn tail_bits(tail: Tail, scale: i64) -> i64 {
    (scale + 2 - i64::from(tail.x.ilog2() + tail.y.ilog2())).max(8)
}

fn plan(tail: Tail, bits: i64, acceleration: Acceleration) -> Result<Plan> {
    let markov = markov::Plan::new(tail, bits);
    // The quickest Euler–Maclaurin sum measured, with its two logarithms, took 16 µs.
    if acceleration != Acceleration::EulerMaclaurin && markov.nanos < 10e3 {
        return Ok(Plan::Markov(markov));
    }
    let other = euler_maclaurin::Plan::new(tail, bits);
    let other_nanos = other.as_ref().map_or(f64::INFINITY, |plan| plan.nanos);
    let refusal = |method: &str, reason: String| {
        let Tail { x, y, .. } = tail;
        Err(Error::Limit(format!(
            "{method} cannot sum F({x},{y}): {reason}; use auto acceleration"
        )))
    };
    match (acceleration, other) {
        (Acceleration::EulerMaclaurin, Some(plan)) => Ok(Plan::EulerMaclaurin(plan)),
        (Acceleration::EulerMaclaurin, None) => refusal(
            "Euler–Maclaurin",
            format!(
                "beyond {} digits it needs too many Bernoulli numbers",
                crate::limits::MAX_ASYMPTOTIC_DIGITS
            ),
        ),
        (Acceleration::Auto, Some(plan)) if plan.nanos < markov.nanos => {
            Ok(Plan::EulerMaclaurin(plan))
        }
        (Acceleration::Markov, _) if markov.nanos > ABSURD_NANOS.max(10.0 * other_nanos) => {
            refusal(
                "Markov's acceleration",
                format!(
                    "it needs about {:.0e} terms, since they fall only near |μ−ν|/2",
                    markov.terms() as f64
                ),
            )
        }
        _ => Ok(Plan::Markov(markov)),
    }
}

/// Checks that the cell can be summed, and estimates the peak memory in bytes.
pub fn memory(mu: u64, nu: u64, scale: i64, acceleration: Acceleration) -> Result<f64> {
    let tail = Tail::of_cell(mu, nu);
    Ok(match plan(tail, tail_bits(tail, scale), acceleration)? {
        Plan::Markov(plan) => plan.memory(),
        Plan::EulerMaclaurin(plan) => plan.memory(),
    })
}

/// Kummer's step: F = (1 + cV/d) / e. Returns (c, d, e).
fn kummer(Tail { x, y, .. }: Tail) -> [Integer; 3] {
    let (x, y) = (i128::from(x), i128::from(y));
    [2 * x * y - x - y + 1, (x + 1) * (y + 1), 2 * x * y].map(Integer::from)
}

/// Encloses F(μ,ν) to a few units of 2^−`scale`, and counts the terms summed.
pub fn enclose(
    mu: u64,
    nu: u64,
    scale: i64,
    acceleration: Acceleration,
) -> Result<(Enclosure, u64)> {
    let tail = Tail::of_cell(mu, nu);
    let (sum, terms) = plan(tail, tail_bits(tail, scale), acceleration)?.sum();
    let [c, d, e] = kummer(tail);
    let divisor = e * &d;
    let numerator = sum.times(&c).add(&Enclosure::exact(d));
    Ok((numerator.at(scale).over(&divisor), terms + 1))
}

/// F(μ,ν) as a fraction, if that has about `digits` digits or fewer.
pub fn fraction(mu: u64, nu: u64, digits: u64) -> Option<Rational> {
    let tail = Tail::of_cell(mu, nu);
    let [c, d, e] = kummer(tail);
    Some((tail.fraction(digits)? * c / d + 1u32) / e)
}
