//! The exact side of arithmetic: quotients of sums of products, of constants and unknown numbers.
//!
//! A form that is zero proves that its number is. The converse fails: symbols may be related.

use std::convert::Infallible;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::Operation;
use crate::algebra::exact::expression::{Constant, Expression};
use crate::algebra::exact::radicals::merge_roots;
use crate::algebra::exact::ring::SumOfProducts;
use crate::arith::floating;
use crate::proof::precision;
use crate::{Decimal, Rationality, Rounding};

/// A larger form is given up, so that each step of a long sum takes bounded time and memory.
const MAX_TERMS: usize = 64;

/// Of one term. It is above 200, the highest power of π in the sum of a series.
const MAX_DEGREE: u32 = 256;

/// Those of five samples, so that a fraction beside a power of a constant still counts.
const FINGERPRINT_DIGITS: u64 = 100;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Symbol {
    Constant(Constant),
    /// One name is one number. Only one of the flags can be proven.
    Unknown {
        name: Arc<str>,
        rational: bool,
        irrational: bool,
    },
}

impl Symbol {
    fn is_rational(&self) -> bool {
        matches!(self, Self::Unknown { rational: true, .. })
    }

    fn radicand(&self) -> Option<&Integer> {
        if let Self::Constant(constant) = self { constant.radicand() } else { None }
    }

    fn constant(&self) -> Option<Constant> {
        if let Self::Constant(constant) = self { Some(constant.clone()) } else { None }
    }
}

type Symbolic = SumOfProducts<Symbol>;

/// Products of square roots are the only relations that are used.
fn merged(sum: Symbolic) -> Symbolic {
    merge_roots(sum, Symbol::radicand, |n| Symbol::Constant(Constant::Sqrt(n)))
}

/// The value of `sum` when each symbol but a root is replaced by a positive integer that depends on
/// it alone.
fn sample(sum: &Symbolic) -> Expression {
    let mut value = Expression::default();
    for (powers, c) in sum.terms() {
        let (mut c, mut roots) = (c.clone(), Vec::new());
        for (symbol, exponent) in powers {
            if let Some(n) = symbol.radicand() {
                roots.push((Constant::Sqrt(n.clone()), *exponent));
                continue;
            }
            let mut hasher = DefaultHasher::new();
            format!("{symbol:?}").hash(&mut hasher);
            c *= Rational::from(hasher.finish().max(1)).pow(*exponent);
        }
        value.add_product(&roots, c);
    }
    value
}

/// `above` / `below`. Neither `below` nor a symbol with a negative exponent stands for zero.
#[derive(Clone, Debug)]
pub struct ExactQuotient {
    above: Symbolic,
    below: Symbolic,
}

impl ExactQuotient {
    fn whole(above: Symbolic) -> Self {
        Self { above, below: Rational::from(1).into() }
    }

    fn as_whole(&self) -> Option<&Symbolic> {
        (self.below.as_fraction() == Some(Rational::ONE)).then_some(&self.above)
    }

    pub fn fraction(value: Rational) -> Self {
        Self::whole(value.into())
    }

    pub fn unknown(name: &str, rationality: Rationality) -> Self {
        let symbol = Symbol::Unknown {
            name: name.into(),
            rational: rationality == Rationality::Rational,
            irrational: rationality == Rationality::Irrational,
        };
        let mut above = Symbolic::default();
        above.add_multiple(symbol, 1.into());
        Self::whole(above)
    }

    pub fn of(expression: &Expression) -> Option<Self> {
        expression.renamed(|constant| Some(Symbol::Constant(constant.clone()))).map(Self::whole)
    }

    /// A divisor must be proven not to be zero.
    pub fn apply(&self, operation: Operation, other: &Self) -> Self {
        let (a, b, c, d) = (&self.above, &self.below, &other.above, &other.below);
        let sum =
            |c: Symbolic| if b == d { (a.clone() + c, b.clone()) } else { (a * d + &c * b, b * d) };
        let (above, below) = match operation {
            Operation::Add => sum(c.clone()),
            Operation::Subtract => sum(-c.clone()),
            Operation::Multiply => (a * c, b * d),
            Operation::Divide => (a * d, b * c),
        };
        let result = Self { above: merged(above), below: merged(below) };
        if result.as_whole().is_some() {
            return result;
        }
        result.above.over(&result.below, MAX_TERMS).map(merged).map_or(result, Self::whole)
    }

    /// Whether it has few terms, of low degree, whose coefficients have that many bits in all.
    pub fn fits(&self, bits: u64) -> bool {
        let terms = || self.above.terms().chain(self.below.terms());
        let size = |c: &Rational| c.numer().significant_bits() + c.denom().significant_bits();
        terms().count() <= MAX_TERMS
            && terms()
                .all(|(x, _)| x.iter().map(|(_, e)| e.unsigned_abs()).sum::<u32>() <= MAX_DEGREE)
            && terms().map(|(_, c)| u64::from(size(c))).sum::<u64>() <= bits
    }

    pub fn as_fraction(&self) -> Option<&Rational> {
        self.as_whole()?.as_fraction()
    }

    pub fn expression(&self) -> Option<Expression> {
        self.as_whole()?.renamed(Symbol::constant)
    }

    /// In the syntax of [`Expression`], if no symbol is unknown.
    pub fn text(&self) -> Option<String> {
        let [above, below] = [&self.above, &self.below].map(|sum| sum.renamed(Symbol::constant));
        Some(match self.as_whole() {
            Some(_) => above?.to_string(),
            None => format!("({})/({})", above?, below?),
        })
    }

    fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.above.powers().chain(self.below.powers()).map(|(symbol, _)| symbol)
    }

    /// Whether an unknown stands for a fraction that was too long to keep.
    pub fn has_long_fraction(&self) -> bool {
        self.symbols().any(Symbol::is_rational)
    }

    pub fn rationality(&self) -> Rationality {
        let sole = self.as_whole().and_then(Symbolic::sole_symbol);
        let has_theorem = |sum: &Symbolic, other: &Symbolic| {
            other.as_fraction().is_some_and(|x| !x.is_zero())
                && sum.renamed(Symbol::constant).is_some_and(|x| x.theorem().is_some())
        };
        if self.symbols().all(Symbol::is_rational) {
            Rationality::Rational
        // π is transcendental, and `apply` has reduced any quotient that is constant.
        } else if self.symbols().all(|x| *x == Symbol::Constant(Constant::Pi))
            || has_theorem(&self.above, &self.below)
            || has_theorem(&self.below, &self.above)
            || matches!(sole, Some(Symbol::Unknown { irrational: true, .. }))
        {
            Rationality::Irrational
        } else {
            Rationality::Unknown
        }
    }

    /// Forms whose difference is zero share it: their samples are one number, and this rounds it.
    pub fn fingerprint(&self) -> u64 {
        // The prime keeps the number off the boundaries of rounding.
        let below = sample(&self.below).scaled(&(u64::MAX - 58).into());
        let above = sample(&self.above);
        let rounded = |bits: i64| {
            let inverse = floating::reciprocal(&below.approximate(bits)?, bits)?;
            let quotient = floating::product(&above.approximate(bits)?, &inverse, bits);
            Decimal::round_all(&quotient, FINGERPRINT_DIGITS, Rounding::Nearest)
        };
        let Ok(digits) = precision::decide(|extra| Ok::<_, Infallible>(rounded(512 + extra)));
        let mut hasher = DefaultHasher::new();
        digits.map(|digits| digits.to_string()).hash(&mut hasher);
        hasher.finish()
    }
}
