//! Sums of rational multiples of products of powers of symbols, and their arithmetic.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::ops::{Add, Mul, Neg};

use rug::Rational;

/// A product of powers, with its symbols in descending order. No exponent is zero.
///
/// Among products with positive exponents, multiplying two by a third keeps their order.
pub type Powers<S> = Vec<(S, i32)>;

/// A Laurent polynomial in symbols `S`. No coefficient is zero, so equal sums are stored alike.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SumOfProducts<S>(BTreeMap<Powers<S>, Rational>);

/// `a` times `b` to the power `sign`.
fn merged<S: Clone + Ord>(a: &[(S, i32)], b: &[(S, i32)], sign: i32) -> Powers<S> {
    let mut powers: BTreeMap<S, i32> = a.iter().cloned().collect();
    b.iter().for_each(|(symbol, e)| *powers.entry(symbol.clone()).or_default() += sign * e);
    powers.into_iter().rev().filter(|(_, e)| *e != 0).collect()
}

impl<S: Clone + Ord> SumOfProducts<S> {
    /// Adds `coefficient`·`symbol`^`exponent`.
    pub fn add_power(&mut self, symbol: S, exponent: i32, coefficient: Rational) {
        self.add_term(if exponent == 0 { vec![] } else { vec![(symbol, exponent)] }, coefficient);
    }

    pub fn add_multiple(&mut self, symbol: S, coefficient: Rational) {
        self.add_power(symbol, 1, coefficient);
    }

    pub fn add_rational(&mut self, value: Rational) {
        self.add_term(Vec::new(), value);
    }

    /// Adds `coefficient` times the `powers`, which may come in any order.
    pub fn add_product(&mut self, powers: &[(S, i32)], coefficient: Rational) {
        self.add_term(merged(&[], powers, 1), coefficient);
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        let terms = self.0.iter().filter(|_| !factor.is_zero());
        Self(terms.map(|(powers, c)| (powers.clone(), (c * factor).into())).collect())
    }

    fn add_term(&mut self, powers: Powers<S>, coefficient: Rational) {
        match self.0.entry(powers) {
            _ if coefficient.is_zero() => {}
            Entry::Vacant(entry) => _ = entry.insert(coefficient),
            Entry::Occupied(mut entry) => {
                *entry.get_mut() += coefficient;
                if entry.get().is_zero() {
                    entry.remove();
                }
            }
        }
    }

    /// In ascending order, so the rational part is the first, if it is not zero.
    pub fn terms(&self) -> impl Iterator<Item = (&Powers<S>, &Rational)> {
        self.0.iter()
    }

    /// Each power of a symbol, once for each term that has it.
    pub fn powers(&self) -> impl Iterator<Item = &(S, i32)> {
        self.0.keys().flatten()
    }

    pub fn coefficient(&self, powers: &[(S, i32)]) -> &Rational {
        self.0.get(powers).unwrap_or(Rational::ZERO)
    }

    /// The sum itself, if it has no symbol.
    pub fn as_fraction(&self) -> Option<&Rational> {
        self.powers().next().is_none().then(|| self.coefficient(&[]))
    }

    /// The symbol x, if the sum is a + bx or a + b/x. Such a sum is irrational if x is.
    pub fn sole_symbol(&self) -> Option<&S> {
        let mut powers = self.powers();
        let (symbol, exponent) = powers.next()?;
        (exponent.abs() == 1 && powers.next().is_none()).then_some(symbol)
    }

    /// The same sum in other symbols, if each has a counterpart.
    pub fn renamed<T: Clone + Ord>(
        &self,
        rename: impl Fn(&S) -> Option<T>,
    ) -> Option<SumOfProducts<T>> {
        let mut sum = SumOfProducts::default();
        for (powers, c) in &self.0 {
            let powers: Option<Powers<T>> =
                powers.iter().map(|(x, e)| Some((rename(x)?, *e))).collect();
            sum.add_product(&powers?, c.clone());
        }
        Some(sum)
    }

    /// The quotient, if it is such a sum, of at most `max_terms` terms.
    pub fn over(&self, divisor: &Self, max_terms: usize) -> Option<Self> {
        let ((above, mut rest), (below, divisor)) = (self.split_powers(), divisor.split_powers());
        let (top, leading) = divisor.0.last_key_value()?;
        let (shift, mut quotient) = (merged(&above, &below, -1), Self::default());
        while let Some((powers, c)) = rest.0.last_key_value() {
            let (powers, c) = (merged(powers, top, -1), Rational::from(c / leading));
            if powers.iter().any(|(_, e)| *e < 0) || quotient.0.len() == max_terms {
                return None;
            }
            quotient.add_term(merged(&powers, &shift, 1), c.clone());
            rest = rest + &Self([(powers, -c)].into()) * &divisor;
        }
        Some(quotient)
    }

    /// The sum as a product of powers, times a polynomial that no symbol divides.
    fn split_powers(&self) -> (Powers<S>, Self) {
        let least = |symbol: &S| {
            let exponent =
                |powers: &Powers<S>| powers.iter().find(|(x, _)| x == symbol).map_or(0, |p| p.1);
            self.0.keys().map(exponent).min().unwrap_or(0)
        };
        let mut symbols: Vec<&S> = self.powers().map(|(symbol, _)| symbol).collect();
        symbols.sort();
        symbols.dedup();
        let common: Powers<S> = symbols.into_iter().map(|x| (x.clone(), least(x))).collect();
        let rest =
            self.0.iter().map(|(powers, c)| (merged(powers, &common, -1), c.clone())).collect();
        (common, Self(rest))
    }
}

impl<S> Default for SumOfProducts<S> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<S: Ord> From<Rational> for SumOfProducts<S> {
    fn from(value: Rational) -> Self {
        Self((value != 0).then_some((Vec::new(), value)).into_iter().collect())
    }
}

impl<S: Clone + Ord> Add for SumOfProducts<S> {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        other.0.into_iter().for_each(|(powers, c)| self.add_term(powers, c));
        self
    }
}

impl<S: Clone + Ord> Mul for &SumOfProducts<S> {
    type Output = SumOfProducts<S>;

    fn mul(self, other: Self) -> Self::Output {
        let mut product = SumOfProducts::default();
        for (x, c) in &self.0 {
            other.0.iter().for_each(|(y, d)| product.add_term(merged(x, y, 1), (c * d).into()));
        }
        product
    }
}

impl<S: Ord> Neg for SumOfProducts<S> {
    type Output = Self;

    fn neg(self) -> Self {
        Self(self.0.into_iter().map(|(powers, c)| (powers, -c)).collect())
    }
}
