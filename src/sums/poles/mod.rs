//! The closed-form route: the paper's three formulas. Proofs: `docs/proofs/f.md`, "The closed forms".
//!
//! Any other rational series starts in `partial_fractions`. Nothing here imports the series route.

pub mod constants;
mod cotangents;
pub mod division;
mod euler;
pub mod families;
mod formula;
mod gamma;
pub mod harmonic;
pub mod hurwitz;
mod laurent;
pub mod partial_fractions;
mod pi;
pub mod power_sums;
mod quadratic;
mod special_values;
mod theorems;

use std::f64::consts::{LOG10_2, PI};

use rug::Integer;

pub use self::formula::exact_digits;
use self::formula::{Formula, Sum, prefers_exact};
use crate::algebra::exact::form::ExactForm;
use crate::arith::enclosure::Enclosure;
use crate::arith::{bernoulli, bernoulli_weights};

/// Which of the three closed forms gives F(μ,ν).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    /// μ = ν.
    Diagonal,
    /// |μ−ν| = 1.
    Adjacent,
    /// |μ−ν| ≥ 2.
    Separated,
}

impl Case {
    /// The case of the cell (μ,ν).
    pub fn of(mu: u64, nu: u64) -> Self {
        match mu.abs_diff(nu) {
            0 => Self::Diagonal,
            1 => Self::Adjacent,
            _ => Self::Separated,
        }
    }

    /// Whether F is rational. In the other two cases it has a nonzero multiple of π².
    pub fn is_rational(self) -> bool {
        self == Self::Separated
    }
}

impl Formula {
    fn of(mu: u64, nu: u64) -> Self {
        let (low, high) = (mu.min(nu), mu.max(nu));
        let (u, eta) = (i128::from(low), i128::from(high));
        let (constant, weight, divisor, sum) = match Case::of(mu, nu) {
            Case::Diagonal => (1 - 2 * u, 2 * u * u - 2 * u + 1, 1.into(), Sum::SquaresFrom(low)),
            Case::Adjacent => {
                let (constant, weight) =
                    ((2 * u * u - u + 1).into(), Integer::from(-2 * u * u) * u);
                return Self {
                    constant,
                    weight,
                    divisor: (2 * u).into(),
                    sum: Sum::SquaresFrom(high),
                };
            }
            Case::Separated => {
                let (tau, sum) = (eta - u, Sum::Between(low, high));
                let cubic = Integer::from(tau * tau - 1) * (high - low);
                (tau * (u + eta - 1), u + eta - 1 - 2 * u * eta, cubic, sum)
            }
        };
        Self { constant: constant.into(), weight: weight.into(), divisor, sum }
    }
}

/// Whether the exact form may have as few as `digits` digits. A test bounds the estimate's excess.
pub fn may_fit(mu: u64, nu: u64, digits: u64) -> bool {
    exact_digits(mu, nu) <= 1.1 * digits as f64 + 60.0
}

/// F(μ,ν) as a + bπ².
pub fn exact(mu: u64, nu: u64) -> ExactForm {
    Formula::of(mu, nu).exact()
}

/// Encloses F(μ,ν) to a few units of 2^−`scale`.
pub fn enclose(mu: u64, nu: u64, scale: i64) -> Enclosure {
    Formula::of(mu, nu).enclose(scale)
}

/// The peak memory in bytes of [`enclose`], beyond a fixed number of full-precision values.
pub fn memory(mu: u64, nu: u64, scale: i64) -> f64 {
    if prefers_exact(mu, nu, scale) {
        return 16.0 * exact_digits(mu, nu);
    }
    let least = mu.min(nu).max(hurwitz::threshold(scale));
    let count = bernoulli::terms_needed(least as f64, scale as f64).unwrap_or(0);
    bernoulli_weights::memory(count, least as f64, scale)
}

/// The digits that the formula loses to cancellation: log₁₀ of its largest part over F, rounded.
pub fn cancellation(mu: u64, nu: u64, value: &Enclosure) -> u64 {
    let Formula { constant, weight, divisor, sum } = Formula::of(mu, nu);
    let largest = match sum {
        Sum::SquaresFrom(_) => (weight.to_f64().abs() * PI * PI / 6.0).max(constant.to_f64().abs()),
        Sum::Between(..) => constant.to_f64(),
    };
    ((largest / divisor.to_f64()).log10() - value.log2() * LOG10_2).round().max(0.0) as u64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_size_estimate_never_hides_a_form_that_fits() {
        let mut rng = fastrand::Rng::with_seed(6);
        for _ in 0..150 {
            let mu = 1 + (rng.u64(..1 << 59) >> rng.u32(..59));
            let (mu, nu) = if rng.bool() {
                (mu, mu + rng.u64(2..3000))
            } else {
                (mu % 3000 + 1, mu % 3000 + 2)
            };
            let digits = exact(mu, nu).rational().denom().to_string().len() as u64;
            assert!(may_fit(mu, nu, digits), "({mu},{nu}) has {digits} digits");
        }
    }

    #[test]
    fn asymptotic_series_agree_with_exact_sums() {
        for (mu, nu) in [(900, 900), (900, 901), (1, 5000), (40, 2000), (1500, 4000)] {
            for scale in [30, 200, 900] {
                assert!(!prefers_exact(mu, nu, scale));
                let ball = enclose(mu, nu, scale);
                assert!(ball.overlaps(&exact(mu, nu).enclose(scale + 99)) && *ball.units().1 < 9);
            }
        }
    }
}
