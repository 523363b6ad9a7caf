//! Exact sums: rational combinations of powers of π, log 2, and values of ζ and ψ.

use std::collections::BTreeMap;

use rug::Rational;

use super::form::ExactForm;
use crate::arith::powers::fits;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Constant {
    /// A positive power of π.
    Pi(u32),
    LogTwo,
    /// At an odd number from 3 on.
    Zeta(u32),
    /// ζ(k,a), which is −ψ(a) for k = 1.
    Hurwitz(u32, Rational),
}

/// It prints in ASCII, as PARI/GP reads it once `pi` is defined.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Expression {
    pub rational: Rational,
    /// No coefficient is zero.
    pub terms: BTreeMap<Constant, Rational>,
}

impl Expression {
    pub fn add(&mut self, constant: Constant, coefficient: Rational) {
        let sum = coefficient + self.terms.remove(&constant).unwrap_or_default();
        self.terms.extend((sum != 0).then_some((constant, sum)));
    }

    /// The same number, if it is a + bπ².
    pub fn as_form(&self) -> Option<ExactForm> {
        let pi_squared = self.terms.get(&Constant::Pi(2));
        (self.terms.len() == usize::from(pi_squared.is_some()))
            .then(|| ExactForm::new(self.rational.clone(), pi_squared.cloned().unwrap_or_default()))
    }

    /// Whether a theorem shows it irrational: Lindemann's for π and log 2, or Apéry's for ζ(3).
    pub fn is_irrational(&self) -> bool {
        let constants: Vec<&Constant> = self.terms.keys().collect();
        match constants[..] {
            [Constant::LogTwo | Constant::Zeta(3)] => true,
            [.., last] => matches!(last, Constant::Pi(_)),
            [] => false,
        }
    }

    /// Whether its constants are quick at any number of digits.
    pub fn is_elementary(&self) -> bool {
        self.terms.keys().all(|constant| *constant <= Constant::LogTwo)
    }

    pub fn fits(&self, digits: u64) -> bool {
        let mut numbers = self.terms.values().chain([&self.rational]);
        numbers.all(|x| fits(x.numer(), digits) && fits(x.denom(), digits))
    }
}

impl From<ExactForm> for Expression {
    fn from(form: ExactForm) -> Self {
        let mut expression = Self { rational: form.rational().clone(), ..Self::default() };
        expression.add(Constant::Pi(2), form.pi_squared().clone());
        expression
    }
}
