//! What the checks share: the claims, values from the series alone, and the tally of cases.

use std::cmp::Ordering;
use std::fmt::{Arguments, Debug};

use rayon::prelude::*;

use super::paper::Paper;
use crate::arith::enclosure::Enclosure;
use crate::error::Result;
use crate::polynomial::exponents::Exponents;
use crate::series::{self, Acceleration};

pub struct Evidence {
    pub paper: Paper,
    pub max: u64,
    pub scale: i64,
    /// F(μ,ν) for μ and ν up to one past [`Self::reach`].
    values: Vec<Vec<Enclosure>>,
}

impl Evidence {
    pub fn new(paper: Paper, max: u64, scale: i64) -> Result<Self> {
        let mut evidence = Self { paper, max, scale, values: Vec::new() };
        let size = evidence.reach() + 1;
        let row = |mu: u64| (1..=size).map(|nu| summed(mu, nu, scale)).collect();
        evidence.values = (1..=size).into_par_iter().map(row).collect::<Result<_>>()?;
        Ok(evidence)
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
    Ok(series::enclose(mu, nu, scale, Acceleration::Auto)?.0)
}

/// Enclosures that overlap count as equal.
pub fn order(a: &Enclosure, b: &Enclosure) -> Ordering {
    a.clone().sub(b).sign().unwrap_or(Ordering::Equal)
}

#[derive(Default)]
pub struct Cases {
    pub count: u64,
    pub failure: Option<String>,
}

impl Cases {
    pub fn compare<T: PartialEq + Debug>(&mut self, case: Arguments<'_>, computed: T, claimed: T) {
        self.count += 1;
        if computed != claimed && self.failure.is_none() {
            self.failure = Some(format!("{case}: computed {computed:?}, claimed {claimed:?}"));
        }
    }

    /// Compares two enclosures, and shows their digits if they are disjoint.
    pub fn overlap(&mut self, case: Arguments<'_>, computed: &Enclosure, claimed: &Enclosure) {
        let digits = |ball: &Enclosure| rug::Float::with_val(ball.scale() as u32, ball.lower());
        let claimed = if computed.overlaps(claimed) { computed } else { claimed };
        self.compare(case, digits(computed), digits(claimed));
    }
}
