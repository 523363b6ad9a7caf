//! The series route: F summed from its terms. Proofs: `docs/proofs/f.md`, "The series route".
//!
//! With g_n(r) = 1/((r+x)_n (r+y)_n), everything reduces to the [`Tail`] Σ_{r≥0} g_n(r)/g_n(0).
//! Any other rational series starts in `telescope`. Nothing here imports the closed-form route.

mod euler_maclaurin;
mod factorial;
mod far_apart;
pub mod finite;
mod head;
mod logarithm;
mod markov;
mod neighbours;
mod rational;
mod shifts;
mod tail;
pub mod telescope;

use rug::{Integer, Rational};

use self::tail::Tail;
use crate::arith::enclosure::Enclosure;
use crate::arith::lowest_terms::affine_in_words;
use crate::error::{Error, Result};
use crate::proof::options::Acceleration;

/// A forced method is refused when its estimate passes ten minutes and `auto` is far quicker.
const ABSURD_NANOS: f64 = 600e9;

enum Plan {
    Markov(markov::Markov),
    EulerMaclaurin(euler_maclaurin::EulerMaclaurin),
    FarApart(far_apart::FarApart),
}

impl Plan {
    fn sum(&self) -> (Enclosure, u64) {
        match self {
            Self::Markov(plan) => plan.sum(),
            Self::EulerMaclaurin(plan) => plan.sum(),
            Self::FarApart(plan) => plan.sum(),
        }
    }
}

/// The precision that the tail of a cell needs for F to come out to 2^−`scale`.
fn tail_bits(tail: Tail, scale: i64) -> i64 {
    (scale + 2 - i64::from(tail.x.ilog2() + tail.y.ilog2())).max(8)
}

fn plan(tail: Tail, bits: i64, acceleration: Acceleration) -> Result<Plan> {
    let markov = markov::Markov::new(tail, bits);
    // The quickest Euler–Maclaurin sum measured, with its two logarithms, took 16 µs.
    if acceleration != Acceleration::EulerMaclaurin && markov.nanos < 10e3 {
        return Ok(Plan::Markov(markov));
    }
    let other = euler_maclaurin::EulerMaclaurin::new(tail, bits);
    let other_nanos = other.as_ref().map_or(f64::INFINITY, |plan| plan.nanos);
    let far = (acceleration == Acceleration::Auto).then(|| far_apart::FarApart::new(tail, bits));
    if let Some(far) = far.flatten().filter(|far| far.nanos < markov.nanos.min(other_nanos)) {
        return Ok(Plan::FarApart(far));
    }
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
                "beyond about {} digits it needs too many Bernoulli numbers",
                crate::limits::MAX_ASYMPTOTIC_DIGITS * 3 / 2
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
        Plan::FarApart(plan) => plan.memory(),
    })
}

/// Kummer's step: F = (1 + c·V/d) / e. Returns (c, d, e).
fn kummer(Tail { x, y, .. }: Tail) -> [i128; 3] {
    let (x, y) = (i128::from(x), i128::from(y));
    [2 * x * y - x - y + 1, (x + 1) * (y + 1), 2 * x * y]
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
    let [c, d, e] = kummer(tail).map(Integer::from);
    let divisor = e * &d;
    let numerator = sum.times(&c).add(&Enclosure::exact(d));
    Ok((numerator.at_scale(scale).over(&divisor), terms + 1))
}

/// F(μ,ν) as a fraction, where the series stops. It does after |μ−ν| terms, if that is at least 2.
///
/// With [`Acceleration::Auto`] a cell near this thread's latest one takes a few linear passes.
pub fn fraction(mu: u64, nu: u64, acceleration: Acceleration) -> Option<Rational> {
    let tail = Tail::of_cell(mu, nu);
    let [c, _, e] = kummer(tail);
    let finish = |w: &Rational| affine_in_words(w, [1, c, e]);
    match acceleration {
        Acceleration::Auto => neighbours::with_sum(tail, finish),
        _ => neighbours::summed(tail).as_ref().map(finish),
    }
}

/// The peak memory in bytes of [`fraction`].
pub fn fraction_memory(mu: u64, nu: u64) -> f64 {
    markov::exact_memory(Tail::of_cell(mu, nu))
}
