//! Expanding a summand into a product of powers of polynomials in its index.

use std::collections::{BTreeMap, BTreeSet};

use rug::ops::Pow;
use rug::{Integer, Rational};

use crate::algebra::dense::Dense;
use crate::algebra::rational_function::RationalFunction;
use crate::error::Result;
use crate::syntax::expand::{Account, Charge, Ring, SizeLimits};

/// Of the numerator and of the denominator, once multiplied out. They bound the work of the greatest
/// common divisors and the partial fractions that follow.
const LIMITS: SizeLimits = SizeLimits { degree: 200.0, digits: 1e4, degree_times_digits: 2e5 };

/// For each word of a product of two coefficients.
const WORD_NANOS: f64 = 10.0;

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

    /// For multiplying out that `power` of it.
    fn charge(&self, power: f64) -> Charge {
        // About the bits of the longest coefficient, above or below.
        let side = |n: &Integer, sign: i64| {
            let each = self.factors.iter().map(|(f, e)| (e * sign).max(0) * i64::from(f.bits()));
            each.sum::<i64>() + i64::from(n.significant_bits()) - 1
        };
        let bits = side(self.coefficient.numer(), 1).max(side(self.coefficient.denom(), -1)) as f64
            * power;
        let degree = self.degree(1).max(self.degree(-1)) as f64 * power;
        // Each pair of coefficients costs eight words more than its length, to allocate it.
        Charge { degree, bits, nanos: WORD_NANOS * (degree + 1.0).powi(2) * (8.0 + bits / 64.0) }
    }

    fn admitted(self, account: &mut Account<'_>) -> Result<Self> {
        account.admit(self.charge(1.0)).map(|()| self)
    }

    /// Whether it is 1 or −1.
    fn is_sign(&self) -> bool {
        self.factors.is_empty() && *self.coefficient.as_abs() == 1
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

/// Rational functions of an index of one parity, so that (−1)ⁿ is a constant.
pub struct FunctionsOfIndex<'a> {
    /// The value of each name, and `None` for the index.
    values: &'a [Option<&'a Rational>],
    is_odd: bool,
    /// Whether the parity has mattered.
    pub alternates: bool,
    /// Every polynomial that was divided by, even if it has cancelled since.
    pub divisors: BTreeSet<Dense>,
}

impl<'a> FunctionsOfIndex<'a> {
    pub fn new(values: &'a [Option<&'a Rational>], is_odd: bool) -> Self {
        Self { values, is_odd, alternates: false, divisors: BTreeSet::new() }
    }
}

impl Ring for FunctionsOfIndex<'_> {
    type Element = Factored;

    fn limits(&self) -> SizeLimits {
        LIMITS
    }

    fn number(&self, value: Rational) -> Factored {
        Factored::constant(value)
    }

    fn name(&self, place: usize) -> Factored {
        let index = || Factored::polynomial(Dense::linear(0, 1), 1.into());
        self.values[place].map_or_else(index, Factored::constant)
    }

    fn is_zero(&self, x: &Factored) -> bool {
        x.coefficient == 0
    }

    fn negate(&self, x: Factored) -> Factored {
        Factored { coefficient: -x.coefficient, ..x }
    }

    fn multiply(&mut self, [a, b]: [Factored; 2], account: &mut Account<'_>) -> Result<Factored> {
        a.times(&b, 1).admitted(account)
    }

    fn divide(&mut self, [a, b]: [Factored; 2], account: &mut Account<'_>) -> Result<Factored> {
        self.divisors.extend(b.factors.keys().cloned());
        a.times(&b, -1).admitted(account)
    }

    fn add(&mut self, [a, b]: [Factored; 2], account: &mut Account<'_>) -> Result<Factored> {
        if a.coefficient == 0 || b.coefficient == 0 {
            return Ok(if a.coefficient == 0 { b } else { a });
        }
        let exponent = |of: &Factored, f: &Dense| of.factors.get(f).copied().unwrap_or(0);
        let least = |f: &Dense| (f.clone(), exponent(&a, f).min(exponent(&b, f)));
        let factors = a.factors.keys().chain(b.factors.keys()).map(least).collect();
        let shared = Factored { coefficient: 1.into(), factors };
        let (a, b) =
            (a.times(&shared, -1).admitted(account)?, b.times(&shared, -1).admitted(account)?);
        let mut sum = a.numerator().scaled(b.coefficient.denom());
        sum.add_multiple(&b.numerator(), a.coefficient.denom(), 0);
        let divisor = Integer::from(a.coefficient.denom() * b.coefficient.denom());
        Factored::polynomial(sum, divisor).times(&shared, 1).admitted(account)
    }

    fn exponent(&mut self, [base, exponent]: [&Factored; 2]) -> Result<Integer, String> {
        let cause = match (exponent.factors.is_empty(), exponent.coefficient.is_integer()) {
            (false, _) if !base.is_sign() => "only -1 may have the index in its exponent",
            (true, false) => "its exponent is not whole",
            (_, whole) if !whole || exponent.degree(-1) > 0 => {
                "its exponent must be a polynomial with whole coefficients"
            }
            (is_constant, _) => {
                self.alternates |= !is_constant;
                // A polynomial with whole coefficients has the parity of its value at 0 or 1.
                return Ok(exponent.numerator().at(&u8::from(self.is_odd).into()));
            }
        };
        Err(format!("this power is not rational: {cause}"))
    }

    fn raise(
        &mut self,
        mut base: Factored,
        count: &Integer,
        account: &mut Account<'_>,
    ) -> Result<Factored> {
        if base.is_sign() {
            return Ok(if count.is_even() { Factored::constant(1) } else { base });
        }
        account.admit(base.charge(count.to_f64().min(f64::MAX)))?;
        let count = count.to_i32_wrapping();
        base.factors.values_mut().for_each(|e| *e *= i64::from(count));
        Ok(Factored { coefficient: base.coefficient.pow(count), ..base })
    }
}
