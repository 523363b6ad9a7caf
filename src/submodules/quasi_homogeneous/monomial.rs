//! A monomial is inner, so its submodule has the invariants of the whole space: 1, 0, 0, …

use rug::Rational;

use crate::algebra::exact::form::ExactForm;
use crate::arith::decimal::Decimal;
use crate::arith::enclosure::Enclosure;
use crate::error::Result;
use crate::proof::evaluation::{Evaluation, Rationality};
use crate::proof::options::Options;
use crate::proof::verdict;
use crate::submodules::sigma::Step;
use crate::submodules::sigma::class::Class;

#[derive(Debug)]
pub struct WholeSpace;

impl Class for WholeSpace {
    fn sigma(&self, j: u64, options: &Options) -> Result<Evaluation> {
        let (value, ball) = (Rational::from(u8::from(j == 0)), Enclosure::exact(u8::from(j == 0)));
        let rounded = Some(Decimal::round(&value, options.digits, options.rounding));
        Ok(Evaluation {
            exact: options.reported(Some(ExactForm::new(value.clone(), Rational::new()))),
            rationality: Some(Rationality::Rational),
            short_fraction: Some(value),
            ..verdict::conclude(ball, rounded, 1, options)
        })
    }

    fn memory(&self, _: u64) -> Result<f64> {
        Ok(0.0)
    }

    fn known_step(&self, _: u64) -> Option<Step> {
        Some(Step::Flat)
    }

    fn form_digits(&self, _: u64) -> Option<u64> {
        Some(0)
    }

    fn is_steady(&self) -> bool {
        false
    }

    fn has_cells(&self) -> bool {
        false
    }
}
