//! Exact values: sums of rational multiples of products of powers of constants.
//!
//! A new constant is a variant, a line of [`Constant::call`], and its enclosure in
//! `sums/poles/constants.rs`. Its argument may be an [`Expression`].

use rug::{Integer, Rational};

use super::form::ExactForm;
use super::ring::SumOfProducts;
use crate::arith::powers::fits;

/// They are printed in this order. None stands for zero, but they may be algebraically related.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Constant {
    Pi,
    /// Of an integer above 1.
    Sqrt(Integer),
    /// Of a prime.
    Log(u32),
    Catalan,
    Function(Function, Expression),
    /// A sum in brackets, which stands below the line.
    Sum(Expression),
    /// At an odd number from 3 on.
    Zeta(u32),
    /// ζ(k,a), which is −ψ(a) for k = 1.
    Hurwitz(u32, Rational),
}

/// Those that PARI/GP and SymPy know by one name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Function {
    Sin,
    Cos,
    Tan,
    Tanh,
    Sinh,
    Cosh,
}

impl Function {
    pub fn at(self, argument: Expression) -> Expression {
        Constant::Function(self, argument).into()
    }

    fn names(self) -> [&'static str; 3] {
        match self {
            Self::Sin => ["sin", "sin", r"\sin"],
            Self::Cos => ["cos", "cos", r"\cos"],
            Self::Tan => ["tan", "tan", r"\tan"],
            Self::Tanh => ["tanh", "tanh", r"\tanh"],
            Self::Sinh => ["sinh", "sinh", r"\sinh"],
            Self::Cosh => ["cosh", "cosh", r"\cosh"],
        }
    }
}

/// It prints in ASCII, as PARI/GP reads it once `pi` is defined.
pub type Expression = SumOfProducts<Constant>;

/// A constant as its readers know it: a named function at some arguments, or at none.
pub struct Call {
    /// In ASCII, in Unicode and in LaTeX. They are empty for a sum in brackets.
    pub names: [&'static str; 3],
    pub arguments: Vec<Expression>,
    /// Whether the constant is the negative of that value.
    pub is_negated: bool,
}

impl Constant {
    pub fn radicand(&self) -> Option<&Integer> {
        if let Self::Sqrt(n) = self { Some(n) } else { None }
    }

    pub fn call(&self) -> Call {
        let whole = |k: u32| Expression::from(Rational::from(k));
        let (names, arguments) = match self {
            Self::Pi => (["pi", "π", r"\pi"], vec![]),
            Self::Sqrt(n) => (["sqrt", "√", r"\sqrt"], vec![Rational::from(n).into()]),
            Self::Log(p) => (["log", "log", r"\log"], vec![whole(*p)]),
            Self::Catalan => (["Catalan", "Catalan", r"\mathrm{Catalan}"], vec![]),
            Self::Function(function, x) => (function.names(), vec![x.clone()]),
            Self::Sum(sum) => ([""; 3], vec![sum.clone()]),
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

    /// Whether it has only π and log 2, which are quick at any number of digits.
    pub fn is_quick(&self) -> bool {
        self.powers().all(|(constant, _)| matches!(constant, Constant::Pi | Constant::Log(2)))
    }

    pub fn has_functions(&self) -> bool {
        self.powers().any(|(constant, _)| matches!(constant, Constant::Function(..)))
    }

    pub fn fits(&self, digits: u64) -> bool {
        self.terms().all(|(_, c)| fits(c.numer(), digits) && fits(c.denom(), digits))
    }

    /// The terms as they are printed and evaluated. A root goes below the line if that shortens the
    /// denominator, as in π/(3√3).
    pub fn written_terms(&self) -> impl Iterator<Item = (Rational, Vec<(&Constant, i32)>)> {
        self.terms().map(|(powers, c)| {
            let (mut c, mut factors) = (c.clone(), Vec::new());
            for (constant, exponent) in powers.iter().rev() {
                match constant.radicand().filter(|n| c.denom().is_divisible(n)) {
                    Some(n) => {
                        c *= n;
                        factors.push((constant, exponent - 2));
                    }
                    None => factors.push((constant, *exponent)),
                }
            }
            (c, factors)
        })
    }

    /// The terms as they are shown: the positive ones first, and otherwise the rational one last.
    pub fn shown_terms(&self) -> Vec<(Rational, Vec<(Call, i32)>)> {
        let mut terms = Vec::new();
        for (c, factors) in self.written_terms() {
            let calls: Vec<_> = factors.into_iter().map(|(x, e)| (x.call(), e)).collect();
            let signs = calls.iter().filter(|(call, e)| call.is_negated && e % 2 != 0).count();
            terms.push((if signs % 2 == 1 { -c } else { c }, calls));
        }
        if terms.is_empty() {
            terms.push((Rational::new(), Vec::new()));
        }
        terms.sort_by_key(|(c, calls)| (c.is_negative(), calls.is_empty()));
        terms
    }
}

impl From<Constant> for Expression {
    fn from(constant: Constant) -> Self {
        let mut expression = Self::default();
        expression.add_multiple(constant, 1.into());
        expression
    }
}

impl From<ExactForm> for Expression {
    fn from(form: ExactForm) -> Self {
        let mut expression = Self::from(form.rational().clone());
        expression.add_power(Constant::Pi, 2, form.pi_squared().clone());
        expression
    }
}
