//! The invariants of \[zᵏ − wˡ\]: a staircase of values of F.

use rug::{Integer, Rational};

use crate::arith::bits_for;
use crate::arith::decimal::Decimal;
use crate::arith::enclosure::Enclosure;
use crate::error::{Error, Result};
use crate::limits::validate_index;
use crate::proof::evaluation::{Evaluation, Rationality};
use crate::proof::one_plus::OnePlus;
use crate::proof::options::Options;
use crate::proof::{precision, verdict};
use crate::submodules::generators::exponents::Exponents;
use crate::submodules::sigma::Step;
use crate::submodules::sigma::class::Class;
use crate::sums::f::evaluator::Evaluator;

impl Exponents {
    /// Σⱼ, which is π²/6 at j = 0 and F(⌈j/ℓ⌉, ⌈j/k⌉) after it.
    ///
    /// # Errors
    /// If j is past 10¹⁸, and as [`Evaluator::evaluate`].
    pub fn sigma(&self, evaluator: &Evaluator, j: u64) -> Result<Evaluation> {
        validate_index(j)?;
        value_at(evaluator, self.cell(j))
    }

    /// Whether Σⱼ > Σⱼ₊₁. Otherwise the two are equal.
    // F falls strictly in each argument, so the step is flat exactly when the cell stays.
    pub fn descends(&self, j: u64) -> bool {
        j.is_multiple_of(self.k) || j.is_multiple_of(self.l)
    }

    /// Σ₀ + Σ₁, the squared Hilbert–Schmidt norm of the core operator.
    ///
    /// # Errors
    /// As [`Evaluator::evaluate`].
    pub fn core_norm_squared(&self, evaluator: &Evaluator) -> Result<Evaluation> {
        let (mu, nu) = self.cell(1);
        evaluator.certified(&OnePlus::new(2, evaluator.cell(mu, nu)?))
    }

    /// The limit of j·Σⱼ, correctly rounded.
    ///
    /// # Errors
    /// If the number of digits is 0 or past the limit.
    pub fn limit(&self, options: Options) -> Result<Decimal> {
        options.validate()?;
        let (a, b) = (Integer::from(self.k.min(self.l)), Integer::from(self.k.max(self.l)));
        if a == b {
            return Ok(Decimal::round(&(a, 3).into(), options.digits, options.rounding));
        }
        let (product, gap) = (Integer::from(&a * &b), Integer::from(&b - &a));
        let first = Rational::from((&product * Integer::from(&a + &b), gap.clone().square()));
        let weight = Rational::from((product.square() * 2u32, gap.clone().square() * gap));
        let ratio = Rational::from((b, a));
        // The weight has up to 241 bits. The limit is irrational, so some precision decides it.
        let attempt = |extra: i64| {
            let scale = bits_for(options.digits) + 320 + extra;
            let ball = Enclosure::rational(&first, scale)
                .sub(&Enclosure::log(&ratio, scale).scaled_by(&weight));
            Ok(verdict::rounded(&ball, &options))
        };
        precision::decide::<_, Error>(attempt)?.ok_or_else(precision::undecided)
    }
}

/// F at the cell, or Σ₀ at (0,0).
pub fn value_at(evaluator: &Evaluator, cell: (u64, u64)) -> Result<Evaluation> {
    match cell {
        (0, 0) => {
            let sigma = evaluator.certified(&OnePlus::new(1, evaluator.cell(1, 1)?))?;
            Ok(Evaluation { rationality: Some(Rationality::Irrational), ..sigma })
        }
        (mu, nu) => evaluator.evaluate(mu, nu),
    }
}

#[derive(Debug)]
pub struct Binomial {
    pub exponents: Exponents,
    /// It may have a caller's own routes.
    pub evaluator: Evaluator,
}

impl Class for Binomial {
    fn sigma(&self, j: u64, _: &Options) -> Result<Evaluation> {
        value_at(&self.evaluator, self.exponents.sorted_cell(j))
    }

    fn memory(&self, j: u64) -> Result<f64> {
        let (mu, nu) = self.exponents.sorted_cell(j.max(1));
        self.evaluator.plan(mu, nu)
    }

    fn known_step(&self, _: u64) -> Option<Step> {
        Some(Step::Down)
    }

    /// The denominator of H⁽²⁾ₙ has about 0.87·n digits, and a form has two long integers.
    fn form_digits(&self, j: u64) -> Option<u64> {
        Some(2 * self.exponents.sorted_cell(j).1 + 10)
    }

    fn binomial(&self) -> Option<Exponents> {
        Some(self.exponents)
    }
}
