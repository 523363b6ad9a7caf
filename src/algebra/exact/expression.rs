//! Exact values: sums of rational multiples of products of powers of constants.
//!
//! A new constant is a variant, a line of [`Constant::call`], and its enclosure in
//! `sums/poles/constants.rs`. Its argument may be an [`Expression`].

use rug::Rational;

use super::form::ExactForm;
use super::ring::SumOfProducts;
use crate::arith::powers::fits;

/// They are printed in this order.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Constant {
    Pi,
    LogTwo,
    /// At an odd number from 3 on.
    Zeta(u32),
    /// ζ(k,a), which is −ψ(a) for k = 1.
    Hurwitz(u32, Rational),
}

/// It prints in ASCII, as PARI/GP reads it once `pi` is defined.
pub type Expression = SumOfProducts<Constant>;

/// A constant as its readers know it: a named function at some arguments, or at none.
pub struct Call {
    /// In ASCII, in Unicode and in LaTeX.
    pub names: [&'static str; 3],
    pub arguments: Vec<Expression>,
    /// Whether the constant is the negative of that value.
    pub is_negated: bool,
}

impl Constant {
    pub fn call(&self) -> Call {
        let whole = |k: u32| Expression::from(Rational::from(k));
        let (names, arguments) = match self {
            Self::Pi => (["pi", "π", r"\pi"], vec![]),
            Self::LogTwo => (["log", "log", r"\log"], vec![whole(2)]),
            Self::Zeta(k) => (["zeta", "ζ", r"\zeta"], vec![whole(*k)]),
            Self::Hurwitz(1, a) => (["psi", "ψ", r"\psi"], vec![a.clone().into()]),
            Self::Hurwitz(k, a) => {
                (["zetahurwitz", "ζ", r"\zeta"], vec![whole(*k), a.clone().into()])
            }
        };
        Call { names, arguments, is_negated: matches!(self, Self::Hurwitz(1, _)) }
    }
}

impl Expression {
    /// The same number, if it is a + bπ².
    pub fn as_form(&self) -> Option<ExactForm> {
        let pi_squared = (Constant::Pi, 2);
        self.powers().all(|power| *power == pi_squared).then(|| {
            ExactForm::new(self.coefficient(&[]).clone(), self.coefficient(&[pi_squared]).clone())
        })
    }

    /// Whether a theorem shows it irrational: Lindemann's for π and log 2, or Apéry's for ζ(3).
    pub fn is_irrational(&self) -> bool {
        matches!(self.sole_symbol(), Some(Constant::LogTwo | Constant::Zeta(3)))
            || (self.as_fraction().is_none() && self.powers().all(|(x, _)| *x == Constant::Pi))
    }

    /// Whether its constants are quick at any number of digits.
    pub fn is_elementary(&self) -> bool {
        self.powers().all(|(constant, _)| matches!(constant, Constant::Pi | Constant::LogTwo))
    }

    pub fn fits(&self, digits: u64) -> bool {
        self.terms().all(|(_, c)| fits(c.numer(), digits) && fits(c.denom(), digits))
    }

    /// The terms as they are shown: the positive ones first, and otherwise the rational one last.
    pub fn shown_terms(&self) -> Vec<(Rational, Vec<(Call, i32)>)> {
        let mut terms = Vec::new();
        for (powers, c) in self.terms() {
            let calls: Vec<_> = powers.iter().rev().map(|(x, e)| (x.call(), *e)).collect();
            let signs = calls.iter().filter(|(call, e)| call.is_negated && e % 2 != 0).count();
            terms.push((if signs % 2 == 1 { -c.clone() } else { c.clone() }, calls));
        }
        if terms.is_empty() {
            terms.push((Rational::new(), Vec::new()));
        }
        terms.sort_by_key(|(c, calls)| (c.is_negative(), calls.is_empty()));
        terms
    }
}

impl From<ExactForm> for Expression {
    fn from(form: ExactForm) -> Self {
        let mut expression = Self::from(form.rational().clone());
        expression.add_power(Constant::Pi, 2, form.pi_squared().clone());
        expression
    }
}
