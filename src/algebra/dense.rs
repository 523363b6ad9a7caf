//! Polynomials in one variable with integer coefficients.

use rug::ops::NegAssign;
use rug::{Assign, Integer};

/// The coefficients from the constant on. The last is not zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Dense(pub Vec<Integer>);

impl Dense {
    pub fn new(mut coefficients: Vec<Integer>) -> Self {
        while coefficients.pop_if(|c| c.is_zero()).is_some() {}
        Self(coefficients)
    }

    pub fn constant(value: impl Into<Integer>) -> Self {
        Self::new(vec![value.into()])
    }

    /// `constant` + `slope`·x.
    pub fn linear(constant: impl Into<Integer>, slope: impl Into<Integer>) -> Self {
        Self::new(vec![constant.into(), slope.into()])
    }

    /// The rising factorial (x + `start`)(x + `start` + 1)…, with `count` factors.
    pub fn rising(start: i64, count: u32) -> Self {
        (0..count).fold(Self::constant(1), |p, i| p.times(&Self::linear(start + i64::from(i), 1)))
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// It is 0 for the zero polynomial too.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub fn coefficient(&self, power: usize) -> &Integer {
        static ZERO: Integer = Integer::new();
        self.0.get(power).unwrap_or(&ZERO)
    }

    pub fn lead(&self) -> &Integer {
        self.coefficient(self.degree())
    }

    /// The length of the longest coefficient.
    pub fn bits(&self) -> u32 {
        self.0.iter().map(Integer::significant_bits).max().unwrap_or(0)
    }

    /// Adds `factor`·x^`shift`·`other`.
    pub fn add_multiple(&mut self, other: &Self, factor: &Integer, shift: usize) {
        self.0.resize(self.0.len().max(other.0.len() + shift), Integer::new());
        self.0[shift..].iter_mut().zip(&other.0).for_each(|(sum, c)| *sum += c * factor);
        *self = Self::new(std::mem::take(&mut self.0));
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = Vec::new();
        product.resize_with(self.0.len() + other.degree(), Integer::new);
        for (i, a) in self.0.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            product[i..].iter_mut().zip(&other.0).for_each(|(sum, b)| *sum += a * b);
        }
        Self::new(product)
    }

    pub fn scaled(mut self, factor: &Integer) -> Self {
        if *factor != 1 {
            self.0.iter_mut().for_each(|c| *c *= factor);
        }
        Self::new(self.0)
    }

    /// For a `divisor` of every coefficient.
    pub fn over(mut self, divisor: &Integer) -> Self {
        if *divisor != 1 {
            self.0.iter_mut().for_each(|c| c.div_exact_mut(divisor));
        }
        self
    }

    pub fn pow(&self, exponent: u32) -> Self {
        match exponent {
            0 => Self::constant(1),
            _ => (1..exponent).fold(self.clone(), |power, _| self.times(&power)),
        }
    }

    pub fn derivative(&self) -> Self {
        Self(self.0.iter().enumerate().skip(1).map(|(i, c)| Integer::from(c * i)).collect())
    }

    pub fn at(&self, point: &Integer) -> Integer {
        self.0.iter().rev().fold(Integer::new(), |value, c| value * point + c)
    }

    /// Puts bᵈ·p(a/b) into `value`, where d is the degree. The storage is reused.
    pub fn put_homogeneous(&self, [a, b]: [&Integer; 2], value: &mut Integer) {
        if let Some(point) = a.to_i64().filter(|_| *b == 1) {
            return self.put(point, value);
        }
        value.assign(self.lead());
        let mut power = Integer::from(1);
        for c in self.0.iter().rev().skip(1) {
            power *= b;
            *value *= a;
            *value += c * &power;
        }
    }

    /// Puts the value at `point` into `value`, whose storage is reused.
    pub fn put(&self, point: i64, value: &mut Integer) {
        let step = |sum: i64, c: &Integer| sum.checked_mul(point)?.checked_add(c.to_i64()?);
        if let Some(word) = self.0.iter().rev().try_fold(0, step) {
            return value.assign(word);
        }
        value.assign(self.lead());
        for c in self.0.iter().rev().skip(1) {
            *value *= point;
            *value += c;
        }
    }

    /// p(x + `by`).
    pub fn shifted(mut self, by: &Integer) -> Self {
        for done in (0..self.degree()).take_while(|_| !by.is_zero()) {
            for i in (done + 1..self.0.len()).rev() {
                let (below, above) = self.0.split_at_mut(i);
                below[i - 1] += &above[0] * by;
            }
        }
        self
    }

    /// p(`factor`·x), for a nonzero factor.
    pub fn stretched(mut self, factor: &Integer) -> Self {
        let mut power = Integer::from(1);
        for c in self.0.iter_mut().skip(1) {
            power *= factor;
            *c *= &power;
        }
        self
    }

    /// `factor`^`degree`·p(x/`factor`), for a `degree` of at least that of p.
    pub fn shrunk(&self, factor: &Integer, degree: usize) -> Self {
        let reversed = Self((0..=degree).rev().map(|i| self.coefficient(i).clone()).collect());
        Self::new(reversed.stretched(factor).0.into_iter().rev().collect())
    }

    /// The monic polynomial whose roots are these times the leading coefficient.
    pub fn monic(&self) -> Self {
        self.shrunk(self.lead(), self.degree()).over(self.lead())
    }

    /// The gcd of the coefficients and `with`.
    pub fn content(&self, with: &Integer) -> Integer {
        let mut gcd = with.clone().abs();
        for c in self.0.iter().rev() {
            if gcd == 1 {
                break;
            }
            gcd.gcd_mut(c);
        }
        gcd
    }

    /// A constant and a polynomial whose product this is. The polynomial has coprime coefficients,
    /// the last of them positive.
    pub fn primitive(self) -> (Integer, Self) {
        let mut content = self.content(&Integer::ZERO);
        if self.lead().is_negative() {
            content.neg_assign();
        }
        let primitive = if content == 1 { self } else { self.over(&content) };
        (content, primitive)
    }

    /// The quotient, if it is a polynomial with integer coefficients.
    pub fn divided(&self, divisor: &Self) -> Option<Self> {
        let (mut rest, degree) = (self.0.clone(), divisor.degree());
        for top in (degree..rest.len()).rev() {
            let (below, above) = rest.split_at_mut(top);
            above[0]
                .is_divisible(divisor.lead())
                .then(|| above[0].div_exact_mut(divisor.lead()))?;
            below[top - degree..].iter_mut().zip(&divisor.0).for_each(|(r, c)| *r -= c * &above[0]);
        }
        let quotient = rest.split_off(degree.min(rest.len()));
        rest.iter().all(Integer::is_zero).then_some(Self(quotient))
    }

    /// (m, q, r) with m·self = q·`divisor` + r, where m > 0 and r has a lower degree than the divisor.
    pub fn pseudo_divided(mut self, divisor: &Self) -> (Integer, Self, Self) {
        let (mut multiplier, mut quotient) = (Integer::from(1), Self::default());
        let (size, one) =
            (divisor.lead().clone().abs(), Self::constant(divisor.lead().signum_ref()));
        while let Some(shift) = self.0.len().checked_sub(divisor.0.len()) {
            let top = self.lead().clone();
            if size != 1 {
                (self, quotient) = (self.scaled(&size), quotient.scaled(&size));
                multiplier *= &size;
            }
            quotient.add_multiple(&one, &top, shift);
            self.add_multiple(divisor, &(-top * one.lead()), shift);
        }
        (multiplier, quotient, self)
    }

    /// The remainder on division by a monic polynomial.
    pub fn modulo(mut self, monic: &Self) -> Self {
        while let Some(shift) = self.0.len().checked_sub(monic.0.len()) {
            let top = self.0.pop().unwrap_or_default();
            self.0[shift..].iter_mut().zip(&monic.0).for_each(|(r, c)| *r -= c * &top);
        }
        Self::new(self.0)
    }

    /// Graeffe's step: the polynomial whose value at x² is p(x)·p(−x).
    pub fn squared_roots(&self) -> Self {
        let coefficient = |i: usize| {
            let pairs = self.0[..i].iter().rev().zip(&self.0[i + 1..]);
            let cross: Integer = (pairs.zip([-2, 2].into_iter().cycle()))
                .map(|((a, b), factor)| Integer::from(a * b) * factor)
                .sum();
            (cross + self.0[i].square_ref()) * if i.is_multiple_of(2) { 1 } else { -1 }
        };
        Self((0..self.0.len()).map(coefficient).collect())
    }
}
