//! Expanding a summand into a product of powers of polynomials in its index.

use std::collections::BTreeSet;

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
    /// In ascending order, and no exponent is zero.
    factors: Vec<(Dense, i64)>,
}

impl Factored {
    fn constant(value: impl Into<Rational>) -> Self {
        Self { coefficient: value.into(), factors: Vec::new() }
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
        let mut sides = [self.coefficient.numer(), self.coefficient.denom()]
            .map(|n| i64::from(n.significant_bits()) - 1);
        for (f, e) in &self.factors {
            sides[usize::from(*e < 0)] += e.abs() * i64::from(f.bits());
        }
        let bits = sides[0].max(sides[1]) as f64 * power;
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
        let above = self.factors.iter().filter(|(_, e)| *e > 0);
        let product = above.map(|(f, e)| f.pow(*e as u32)).reduce(|a, b| a.times(&b));
        product.unwrap_or_else(|| Dense::constant(1)).scaled(self.coefficient.numer())
    }

    fn place(&self, f: &Dense) -> Result<usize, usize> {
        self.factors.binary_search_by(|(g, _)| g.cmp(f))
    }

    /// The product with `other` to the power `sign`.
    fn times(mut self, other: Self, sign: i64) -> Self {
        match sign {
            _ if other.coefficient == 1 => {}
            1 => self.coefficient *= other.coefficient,
            _ => self.coefficient /= other.coefficient,
        }
        for (f, e) in other.factors {
            match self.place(&f) {
                Ok(i) => self.factors[i].1 += e * sign,
                Err(i) => self.factors.insert(i, (f, e * sign)),
            }
        }
        self.factors.retain(|(_, e)| *e != 0 && !self.coefficient.is_zero());
        self
    }

    /// Adds `other` in place, if this is one monic polynomial and that is a whole number.
    fn absorbs(&mut self, other: &Self) -> bool {
        let is_whole = other.factors.is_empty() && other.coefficient.is_integer();
        match &mut self.factors[..] {
            [(f, 1)] if is_whole && self.coefficient == 1 && *f.lead() == 1 => {
                f.0[0] += other.coefficient.numer();
                true
            }
            _ => false,
        }
    }

    pub fn reduced(self) -> RationalFunction {
        let numerator = self.numerator();
        let below = self.factors.into_iter().filter(|(_, e)| *e < 0);
        let factors = below.map(|(f, e)| (f, -e as u32)).collect();
        RationalFunction::new(numerator, self.coefficient.into_numer_denom().1, factors)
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
        let factors = || vec![(Dense::linear(Integer::new(), 1), 1)];
        let index = || Factored { coefficient: 1.into(), factors: factors() };
        self.values[place].map_or_else(index, Factored::constant)
    }

    fn is_zero(&self, x: &Factored) -> bool {
        x.coefficient == 0
    }

    fn negate(&self, x: Factored) -> Factored {
        Factored { coefficient: -x.coefficient, ..x }
    }

    fn multiply(&mut self, [a, b]: [Factored; 2], account: &mut Account<'_>) -> Result<Factored> {
        a.times(b, 1).admitted(account)
    }

    fn divide(&mut self, [a, b]: [Factored; 2], account: &mut Account<'_>) -> Result<Factored> {
        self.divisors.extend(b.factors.iter().map(|(f, _)| f.clone()));
        a.times(b, -1).admitted(account)
    }

    fn add(
        &mut self,
        [mut a, mut b]: [Factored; 2],
        account: &mut Account<'_>,
    ) -> Result<Factored> {
        if a.coefficient == 0 || b.coefficient == 0 {
            return Ok(if a.coefficient == 0 { b } else { a });
        }
        if a.absorbs(&b) {
            return a.admitted(account);
        }
        if b.absorbs(&a) {
            return b.admitted(account);
        }
        let exponent = |of: &Factored, f: &Dense| of.place(f).map_or(0, |i| of.factors[i].1);
        let least = |(f, _): &(Dense, i64)| {
            let e = exponent(&a, f).min(exponent(&b, f));
            (e != 0).then(|| (f.clone(), e))
        };
        let mut factors: Vec<_> = a.factors.iter().chain(&b.factors).filter_map(least).collect();
        factors.sort();
        factors.dedup();
        let shared = Factored { coefficient: 1.into(), factors };
        let mut rest = |x: Factored| x.times(shared.clone(), -1).admitted(account);
        let (a, b) = (rest(a)?, rest(b)?);
        let mut sum = a.numerator().scaled(b.coefficient.denom());
        sum.add_multiple(&b.numerator(), a.coefficient.denom(), 0);
        let divisor = Integer::from(a.coefficient.denom() * b.coefficient.denom());
        Factored::polynomial(sum, divisor).times(shared, 1).admitted(account)
    }

    fn exponent(&mut self, [base, exponent]: [&Factored; 2]) -> Result<Integer, String> {
        let cause = match (exponent.factors.is_empty(), exponent.coefficient.is_integer()) {
            (false, _) if !base.is_sign() => {
                "only -1 may have the index in its exponent, which rules out a term such as 2^n"
            }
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
        base.factors.iter_mut().for_each(|(_, e)| *e *= i64::from(count));
        Ok(Factored { coefficient: base.coefficient.pow(count), ..base })
    }
}
