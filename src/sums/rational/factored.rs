//! From a summand's tree to a product of powers of polynomials. Sizes are checked before expanding.

use std::collections::{BTreeMap, BTreeSet};

use rug::ops::Pow;
use rug::{Integer, Rational};

use crate::algebra::dense::Dense;
use crate::algebra::rational_function::RationalFunction;
use crate::error::Result;
use crate::syntax::source::Source;
use crate::syntax::tree::{Node, Tree};

/// Of the numerator and of the denominator.
const MAX_DEGREE: i64 = 200;

/// Of a coefficient once everything is multiplied out, and that times the degree.
const MAX_DIGITS: f64 = 10_000.0;
const MAX_SIZE: f64 = 200_000.0;

/// Products of words: under a second's work.
const MAX_WORK: f64 = 1e8;

/// `coefficient`·Π fᵉ. The factors are primitive and not constant, and zero has none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Factored {
    pub coefficient: Rational,
    factors: BTreeMap<Dense, i64>,
}

impl Factored {
    fn constant(value: impl Into<Rational>) -> Self {
        Self { coefficient: value.into(), factors: BTreeMap::new() }
    }

    fn polynomial(p: Dense, divisor: Integer) -> Self {
        let (content, p) = p.primitive();
        let factors = (p.degree() > 0).then_some((p, 1)).into_iter().collect();
        Self { coefficient: (content, divisor).into(), factors }
    }

    /// The degree of the numerator for the sign 1, and of the denominator for −1.
    pub fn degree(&self, sign: i64) -> i64 {
        self.factors.iter().map(|(f, e)| f.degree() as i64 * (e * sign).max(0)).sum()
    }

    /// About the digits of the longest coefficient, above or below.
    fn digits(&self) -> f64 {
        let side = |n: &Integer, sign: i64| {
            let each = self.factors.iter().map(|(f, e)| (e * sign).max(0) * i64::from(f.bits()));
            each.sum::<i64>() + i64::from(n.significant_bits()) - 1
        };
        0.3 * side(self.coefficient.numer(), 1).max(side(self.coefficient.denom(), -1)) as f64
    }

    /// The product of the positive powers.
    fn numerator(&self) -> Dense {
        let above = self.factors.iter().filter(|(_, e)| **e > 0);
        let start = Dense::constant(self.coefficient.numer());
        above.fold(start, |product, (f, &e)| f.pow(e as u32).times(&product))
    }

    /// The product with `other` to the power `sign`.
    fn times(mut self, other: &Self, sign: i64) -> Self {
        self.coefficient *= other.coefficient.clone().pow(sign as i32);
        for (f, e) in &other.factors {
            *self.factors.entry(f.clone()).or_default() += e * sign;
        }
        self.factors.retain(|_, e| *e != 0 && self.coefficient != 0);
        self
    }

    pub fn reduced(&self) -> RationalFunction {
        let below = self.factors.iter().filter(|(_, e)| **e < 0);
        let factors = below.map(|(f, e)| (f.clone(), -e as u32)).collect();
        RationalFunction::new(self.numerator(), self.coefficient.denom().clone(), factors)
    }
}

/// Evaluates trees for the n of one parity.
pub struct Expander<'a> {
    source: &'a Source,
    /// The value of each name, and `None` for the index.
    values: &'a [Option<&'a Rational>],
    is_odd: bool,
    /// Whether the parity has mattered.
    pub alternates: bool,
    /// Every polynomial that was divided by, even if it has cancelled since.
    pub divisors: BTreeSet<Dense>,
    work: f64,
}

impl<'a> Expander<'a> {
    pub fn new(source: &'a Source, values: &'a [Option<&'a Rational>], is_odd: bool) -> Self {
        Self { source, values, is_odd, alternates: false, divisors: BTreeSet::new(), work: 0.0 }
    }

    /// Admits a result that is the `power` of `value`, or has its size.
    fn admit(&mut self, at: usize, value: &Factored, power: f64) -> Result<()> {
        let degree = value.degree(1).max(value.degree(-1)) as f64 * power;
        let (digits, most) = (value.digits() * power, MAX_DIGITS.min(MAX_SIZE / degree));
        if degree > MAX_DEGREE as f64 {
            return Err(self.source.too_large(at, "this gives a degree", MAX_DEGREE));
        }
        if digits > most {
            let limit = format_args!("{most:.0} digits");
            return Err(self.source.too_large(at, "this gives a coefficient", limit));
        }
        self.work += (degree + 1.0).powi(2) * (8.0 + digits / 19.0);
        if self.work > MAX_WORK {
            return Err(self.source.too_large(at, "expanding this is", "a second's work"));
        }
        Ok(())
    }

    pub fn value(&mut self, &Tree { at, ref node }: &Tree) -> Result<Factored> {
        match node {
            Node::Number(number) => Ok(Factored::constant(number)),
            Node::Name(name) => Ok(match self.values[*name] {
                Some(value) => Factored::constant(value),
                None => Factored::polynomial(Dense::linear(0, 1), 1.into()),
            }),
            Node::Negative(inner) => Ok(self.value(inner)?.times(&Factored::constant(-1), 1)),
            Node::Sum(terms) => terms.iter().try_fold(Factored::default(), |sum, tree| {
                let term = self.value(tree)?;
                self.add(tree.at, sum, term)
            }),
            Node::Product(factors, divisors) => {
                let mut all =
                    factors.iter().map(|t| (t, 1)).chain(divisors.iter().map(|t| (t, -1)));
                all.try_fold(Factored::constant(1), |product, (tree, sign)| {
                    let factor = self.value(tree)?;
                    if sign < 0 {
                        self.divide_by(tree.at, &factor)?;
                    }
                    let product = product.times(&factor, sign);
                    self.admit(tree.at, &product, 1.0).map(|()| product)
                })
            }
            Node::Power(parts) => {
                let (base, exponent) = (self.value(&parts[0])?, self.value(&parts[1])?);
                self.raise(at, base, &exponent)
            }
        }
    }

    fn divide_by(&mut self, at: usize, divisor: &Factored) -> Result<()> {
        if divisor.coefficient == 0 {
            return Err(self.source.invalid(at, "this divides by zero"));
        }
        self.divisors.extend(divisor.factors.keys().cloned());
        Ok(())
    }

    fn add(&mut self, at: usize, a: Factored, b: Factored) -> Result<Factored> {
        if a.coefficient == 0 || b.coefficient == 0 {
            return Ok(if a.coefficient == 0 { b } else { a });
        }
        let exponent = |of: &Factored, f: &Dense| of.factors.get(f).copied().unwrap_or(0);
        let least = |f: &Dense| (f.clone(), exponent(&a, f).min(exponent(&b, f)));
        let factors = a.factors.keys().chain(b.factors.keys()).map(least).collect();
        let shared = Factored { coefficient: 1.into(), factors };
        let [a, b] = [a, b].map(|term| term.times(&shared, -1));
        self.admit(at, &a, 1.0).and(self.admit(at, &b, 1.0))?;
        let mut sum = a.numerator().scaled(b.coefficient.denom());
        sum.add_multiple(&b.numerator(), a.coefficient.denom(), 0);
        let divisor = Integer::from(a.coefficient.denom() * b.coefficient.denom());
        let sum = Factored::polynomial(sum, divisor).times(&shared, 1);
        self.admit(at, &sum, 1.0).map(|()| sum)
    }

    fn raise(&mut self, at: usize, mut base: Factored, exponent: &Factored) -> Result<Factored> {
        let is_sign = base.factors.is_empty() && *base.coefficient.as_abs() == 1;
        let refusal = match (exponent.factors.is_empty(), exponent.coefficient.is_integer()) {
            (false, _) if !is_sign => Some("only -1 may have the index in its exponent"),
            (true, false) => Some("its exponent is not whole"),
            (_, whole) if !whole || exponent.degree(-1) > 0 => {
                Some("its exponent must be a polynomial with whole coefficients")
            }
            _ => None,
        };
        if let Some(cause) = refusal {
            return Err(self
                .source
                .invalid(at, format_args!("this power is not rational: {cause}")));
        }
        // A polynomial with whole coefficients has the parity of its value at 0 or 1.
        let count = exponent.numerator().at(&u8::from(self.is_odd).into());
        self.alternates |= !exponent.factors.is_empty();
        if count < 0 {
            self.divide_by(at, &base)?;
        }
        if count == 0 || (is_sign && count.is_even()) {
            return Ok(Factored::constant(1));
        }
        if is_sign || base.coefficient == 0 {
            return Ok(base);
        }
        self.admit(at, &base, count.to_f64().abs().min(1e300))?;
        let count = count.to_i32_wrapping();
        base.factors.values_mut().for_each(|e| *e *= i64::from(count));
        Ok(Factored { coefficient: base.coefficient.pow(count), ..base })
    }
}
