//! An exact value as a tree, from which a front end builds the objects of another system.

use rug::Rational;

use crate::Evaluation;
use crate::algebra::exact::expression::{Call, Expression};

/// An exact value, or a part of one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExactTree {
    /// A fraction.
    Number(Rational),
    /// The sum of its terms.
    Sum(Vec<Self>),
    /// The product of its factors.
    Product(Vec<Self>),
    /// A whole power, which may be negative.
    Power(Box<Self>, i32),
    /// A function by its name in [`Evaluation::expression`], at its arguments. `pi` and `Catalan`
    /// have none.
    Function(&'static str, Vec<Self>),
}

impl ExactTree {
    /// The tree of [`Evaluation::expression`]. That of a fraction is a [`Self::Number`].
    pub fn of(found: &Evaluation) -> Option<Self> {
        found.exact_value().as_ref().map(Self::new)
    }

    fn new(expression: &Expression) -> Self {
        if let Some(fraction) = expression.as_fraction() {
            return Self::Number(fraction.clone());
        }
        let power = |(call, exponent): (Call, i32)| {
            let mut arguments: Vec<Self> = call.arguments.iter().map(Self::new).collect();
            let base = match call.names[0] {
                "" => arguments.swap_remove(0),
                name => Self::Function(name, arguments),
            };
            Self::Power(base.into(), exponent)
        };
        let term = |(c, calls): (Rational, Vec<_>)| {
            Self::Product(
                [Self::Number(c)].into_iter().chain(calls.into_iter().map(power)).collect(),
            )
        };
        Self::Sum(expression.shown_terms().into_iter().map(term).collect())
    }
}
