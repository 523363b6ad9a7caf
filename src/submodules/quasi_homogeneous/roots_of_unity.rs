//! Σⱼ where all zeros are roots of unity, so that it is a rational series.

use super::coarse_check::CoarseCheck;
use super::kernels::cyclotomic::Cyclotomic;
use super::power;
use crate::algebra::dense::Dense;
use crate::algebra::rational_function::RationalFunction;
use crate::error::Result;
use crate::limits::MAX_INDEX;
use crate::proof::evaluation::Evaluation;
use crate::proof::options::Options;
use crate::submodules::generators::exponents::Exponents;
use crate::submodules::sigma::class::Class;
use crate::sums::f::evaluator::Evaluator;
use crate::sums::rational::sum::RationalSum;

/// A generous size for one coefficient of a summand, with the copies that the routes make of it.
const BYTES_A_COEFFICIENT: f64 = 2000.0;

#[derive(Debug)]
pub enum Summands {
    /// Of the r-th power of zᵏ ± wˡ, for r ≥ 2.
    Power(u32),
    /// One for each class of the index modulo the order of the roots.
    Periodic(Box<(Cyclotomic, CoarseCheck)>),
}

#[derive(Debug)]
pub struct RootsOfUnity {
    pub summands: Summands,
    pub exponents: Exponents,
    /// The limits and the memory are those of a cell of F.
    pub evaluator: Evaluator,
}

impl Class for RootsOfUnity {
    fn sigma(&self, j: u64, options: &Options) -> Result<Evaluation> {
        let cell = self.exponents.sorted_cell(j.max(1));
        let mut parts = match &self.summands {
            &Summands::Power(r) => self.memory(j).map(|_| vec![power::summand(r, cell)])?,
            Summands::Periodic(roots) => roots.0.summands(cell),
        };
        if j == 0 {
            // Σ₀ = 1 + Σ₁, and 1 is the sum of 1/((n+1)(n+2)).
            let factors = [1, 2].map(|pole| (Dense::linear(pole, 1), 1)).into();
            parts.push(RationalFunction::new(Dense::constant(1), 1.into(), factors));
        }
        let mut evaluation = RationalSum::new(&parts.into(), *options).evaluate()?;
        if let Summands::Periodic(roots) = &self.summands {
            roots.1.apply(self.exponents.sorted_cell(j), &mut evaluation);
        }
        Ok(evaluation)
    }

    fn memory(&self, j: u64) -> Result<f64> {
        match &self.summands {
            &Summands::Power(r) => {
                let (mu, nu) = power::like(r, self.exponents.sorted_cell(j.max(1)));
                self.evaluator.plan(mu, nu)
            }
            Summands::Periodic(roots) => {
                let far = self.evaluator.plan(1, MAX_INDEX)?;
                Ok(2.0 * far + BYTES_A_COEFFICIENT * roots.0.work() as f64)
            }
        }
    }

    /// As for F, with the binomial coefficients of a power.
    fn form_digits(&self, j: u64) -> Option<u64> {
        let more = if let Summands::Power(r) = self.summands { 16 * u64::from(r) } else { 10 };
        Some(2 * self.exponents.sorted_cell(j).1 + more)
    }
}
