//! The exact side of arithmetic: quotients of polynomials in constants and in unknown numbers.
//!
//! A form that is zero proves that its number is. The converse fails: symbols may be related.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use rug::{Integer, Rational};

use super::Operation;
use crate::Rationality;
use crate::algebra::exact::expression::{Constant, Expression};

/// A larger form is given up, so that each step of a long sum takes bounded time and memory.
const MAX_TERMS: usize = 64;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Symbol {
    /// Of the powers of π, only the first.
    Constant(Constant),
    /// One name is one number. Only one of the flags can be proven.
    Unknown { name: Arc<str>, rational: bool, irrational: bool },
}

impl Symbol {
    fn is_rational(&self) -> bool {
        matches!(self, Self::Unknown { rational: true, .. })
    }
}

/// Symbols in descending order, with repeats. The order of such lists is kept by products.
type Monomial = Vec<Symbol>;

/// No coefficient is zero.
#[derive(Clone, Debug, Default, PartialEq)]
struct Terms(BTreeMap<Monomial, Rational>);

impl Terms {
    fn single(monomial: Monomial, coefficient: Rational) -> Self {
        Self((coefficient != 0).then_some((monomial, coefficient)).into_iter().collect())
    }

    fn one() -> Self {
        Self::single(Vec::new(), 1.into())
    }

    /// Adds `a`·`b`.
    fn plus(mut self, a: &Self, b: &Self) -> Self {
        for ((x, c), (y, d)) in a.0.iter().flat_map(|a| b.0.iter().map(move |b| (a, b))) {
            let mut monomial = [&x[..], y].concat();
            monomial.sort_by(|x, y| y.cmp(x));
            let sum = Rational::from(c * d) + self.0.remove(&monomial).unwrap_or_default();
            self.0.extend((sum != 0).then_some((monomial, sum)));
        }
        self
    }

    fn times(&self, other: &Self) -> Self {
        Self::default().plus(self, other)
    }

    fn negated(&self) -> Self {
        Self(self.0.iter().map(|(x, c)| (x.clone(), -c.clone())).collect())
    }

    /// The quotient, if it is a short polynomial.
    fn over(&self, divisor: &Self) -> Option<Self> {
        let (top, leading) = divisor.0.last_key_value()?;
        let (mut rest, mut quotient) = (self.clone(), Self::default());
        while let Some((monomial, c)) = rest.0.last_key_value() {
            let (mut monomial, c) = (monomial.clone(), Rational::from(c / leading));
            for symbol in top {
                monomial.remove(monomial.iter().position(|other| other == symbol)?);
            }
            rest = rest.plus(&Self::single(monomial.clone(), -c.clone()), divisor);
            quotient.0.insert(monomial, c);
            (quotient.0.len() <= MAX_TERMS).then_some(())?;
        }
        Some(quotient)
    }

    /// Its value when each symbol is replaced by an integer that depends on the symbol alone.
    fn sample(&self) -> Rational {
        let point = |symbol: &Symbol| {
            let mut hasher = DefaultHasher::new();
            format!("{symbol:?}").hash(&mut hasher);
            Integer::from(hasher.finish())
        };
        self.0.iter().map(|(x, c)| c.clone() * x.iter().map(point).product::<Integer>()).sum()
    }

    fn expression(&self) -> Option<Expression> {
        const PI: Symbol = Symbol::Constant(Constant::Pi(1));
        let mut expression = Expression::default();
        for (monomial, c) in &self.0 {
            match &monomial[..] {
                [] => expression.rational = c.clone(),
                [Symbol::Constant(constant)] => expression.add(constant.clone(), c.clone()),
                all if all.iter().all(|symbol| *symbol == PI) => {
                    expression.add(Constant::Pi(all.len() as u32), c.clone());
                }
                _ => return None,
            }
        }
        Some(expression)
    }

    fn text(&self) -> Option<String> {
        let factor = |symbol: &Symbol| {
            Some(format!("*({})", Self::single(vec![symbol.clone()], 1.into()).expression()?))
        };
        let term = |(monomial, c): (&Monomial, &Rational)| {
            Some(format!("({c}){}", monomial.iter().map(factor).collect::<Option<String>>()?))
        };
        match self.expression() {
            Some(expression) => Some(expression.to_string()),
            None => Some(self.0.iter().rev().map(term).collect::<Option<Vec<_>>>()?.join(" + ")),
        }
    }
}

/// `above` / `below`. At the symbols' true values `below` is not zero.
#[derive(Clone, Debug)]
pub struct Form {
    above: Terms,
    below: Terms,
}

impl Form {
    fn whole(above: Terms) -> Self {
        Self { above, below: Terms::one() }
    }

    pub fn fraction(value: Rational) -> Self {
        Self::whole(Terms::single(Vec::new(), value))
    }

    pub fn unknown(name: &str, rationality: Rationality) -> Self {
        let symbol = Symbol::Unknown {
            name: name.into(),
            rational: rationality == Rationality::Rational,
            irrational: rationality == Rationality::Irrational,
        };
        Self::whole(Terms::single(vec![symbol], 1.into()))
    }

    pub fn of(expression: Expression) -> Self {
        let mut terms = Terms::single(Vec::new(), expression.rational);
        terms.0.extend(expression.terms.into_iter().map(|(constant, c)| match constant {
            Constant::Pi(power) => (vec![Symbol::Constant(Constant::Pi(1)); power as usize], c),
            other => (vec![Symbol::Constant(other)], c),
        }));
        Self::whole(terms)
    }

    /// A divisor must be proven not to be zero.
    pub fn apply(&self, operation: Operation, other: &Self) -> Self {
        let (a, b, c, d) = (&self.above, &self.below, &other.above, &other.below);
        let sum = |c: &Terms| match b == d {
            true => (a.clone().plus(c, &Terms::one()), b.clone()),
            false => (a.times(d).plus(c, b), b.times(d)),
        };
        let (above, below) = match operation {
            Operation::Add => sum(c),
            Operation::Subtract => sum(&c.negated()),
            Operation::Multiply => (a.times(c), b.times(d)),
            Operation::Divide => (a.times(d), b.times(c)),
        };
        if below == Terms::one() {
            return Self { above, below };
        }
        above.over(&below).map_or(Self { above, below }, Self::whole)
    }

    /// Whether it has few terms, of low degree, whose coefficients have that many bits in all.
    pub fn fits(&self, bits: u64) -> bool {
        let terms = || self.above.0.iter().chain(&self.below.0);
        let size = |c: &Rational| c.numer().significant_bits() + c.denom().significant_bits();
        terms().count() <= MAX_TERMS
            && terms().all(|(monomial, _)| monomial.len() <= 4 * MAX_TERMS)
            && terms().map(|(_, c)| u64::from(size(c))).sum::<u64>() <= bits
    }

    pub fn as_fraction(&self) -> Option<&Rational> {
        let is_constant = self.below == Terms::one() && self.symbols().next().is_none();
        is_constant.then(|| self.above.0.values().next().unwrap_or(Rational::ZERO))
    }

    pub fn expression(&self) -> Option<Expression> {
        (self.below == Terms::one()).then(|| self.above.expression())?
    }

    /// In the syntax of [`Expression`], if no symbol is unknown.
    pub fn text(&self) -> Option<String> {
        match self.below == Terms::one() {
            true => self.above.text(),
            false => Some(format!("({})/({})", self.above.text()?, self.below.text()?)),
        }
    }

    fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.above.0.keys().chain(self.below.0.keys()).flatten()
    }

    /// Whether an unknown stands for a fraction that was too long to keep.
    pub fn has_long_fraction(&self) -> bool {
        self.symbols().any(Symbol::is_rational)
    }

    pub fn rationality(&self) -> Rationality {
        let is_linear = self.below == Terms::one() && self.symbols().count() == 1;
        if self.symbols().all(Symbol::is_rational) {
            Rationality::Rational
        // π is transcendental, and `apply` has reduced any quotient that is constant.
        } else if self.symbols().all(|x| *x == Symbol::Constant(Constant::Pi(1)))
            || self.expression().is_some_and(|expression| expression.is_irrational())
            || is_linear
                && self.symbols().all(|x| matches!(x, Symbol::Unknown { irrational: true, .. }))
        {
            Rationality::Irrational
        } else {
            Rationality::Unknown
        }
    }

    /// Forms whose difference is zero share it.
    pub fn fingerprint(&self) -> u64 {
        let (mut hasher, below) = (DefaultHasher::new(), self.below.sample());
        (below != 0).then(|| self.above.sample() / below).hash(&mut hasher);
        hasher.finish()
    }
}
