//! What the checks share: the claims, and values from the series alone.

use std::cmp::Ordering;

use rayon::prelude::*;

use super::paper::Paper;
use crate::arith::enclosure::Enclosure;
use crate::error::Result;
use crate::proof::options::Acceleration;
use crate::submodules::generators::exponents::Exponents;
use crate::sums::terms;

pub struct Reference {
    pub paper: Paper,
    pub max: u64,
    pub scale: i64,
    /// F(μ,ν) for μ and ν up to one past [`Self::reach`].
    values: Vec<Vec<Enclosure>>,
}

impl Reference {
    pub fn new(paper: Paper, max: u64, scale: i64) -> Result<Self> {
        let mut reference = Self { paper, max, scale, values: Vec::new() };
        let size = reference.reach() + 1;
        let row = |mu: u64| (1..=size).map(|nu| summed(mu, nu, scale)).collect();
        reference.values = (1..=size).into_par_iter().map(row).collect::<Result<_>>()?;
        Ok(reference)
    }

    /// The largest j that is examined.
    pub fn reach(&self) -> u64 {
        3 * self.max
    }

    pub fn f(&self, mu: u64, nu: u64) -> &Enclosure {
        &self.values[mu as usize - 1][nu as usize - 1]
    }

    /// Σⱼ for j ≥ 1.
    pub fn sigma(&self, exponents: Exponents, j: u64) -> &Enclosure {
        let (mu, nu) = exponents.cell(j);
        self.f(mu, nu)
    }

    /// How Σⱼ compares with Σⱼ₊₁, by their digits.
    pub fn step(&self, exponents: Exponents, j: u64) -> Ordering {
        order(self.sigma(exponents, j), self.sigma(exponents, j + 1))
    }
}

/// F by the series route.
pub fn summed(mu: u64, nu: u64, scale: i64) -> Result<Enclosure> {
    Ok(terms::enclose(mu, nu, scale, Acceleration::Auto)?.0)
}

/// Enclosures that overlap count as equal.
pub fn order(a: &Enclosure, b: &Enclosure) -> Ordering {
    a.clone().sub(b).sign().unwrap_or(Ordering::Equal)
}
