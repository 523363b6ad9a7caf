//! Polynomials in one variable with integer coefficients.

use rug::Integer;

/// The coefficients from the constant on. The last may be zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Dense(pub Vec<Integer>);

impl Dense {
    /// The rising factorial (s + `start`)(s + `start` + 1)…, with `count` factors.
    pub fn rising(start: i64, count: u32) -> Self {
        (0..count).fold(Self(vec![1.into()]), |p, i| p.times_linear(start + i64::from(i)))
    }

    /// The product with s + `constant`.
    pub fn times_linear(mut self, constant: i64) -> Self {
        self.0.insert(0, Integer::new());
        for i in 1..self.0.len() {
            let (below, above) = self.0.split_at_mut(i);
            below[i - 1] += &above[0] * constant;
        }
        self
    }

    /// Adds `factor`·s^`shift`·`other`.
    pub fn add_multiple(&mut self, other: &Self, factor: &Integer, shift: usize) {
        self.0.resize(self.0.len().max(other.0.len() + shift), Integer::new());
        self.0[shift..].iter_mut().zip(&other.0).for_each(|(sum, c)| *sum += c * factor);
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = Self::default();
        self.0.iter().enumerate().for_each(|(i, c)| product.add_multiple(other, c, i));
        product
    }

    pub fn derivative(&self) -> Self {
        Self(self.0.iter().enumerate().skip(1).map(|(i, c)| Integer::from(c * i)).collect())
    }

    pub fn at(&self, point: i64) -> Integer {
        self.0.iter().rev().fold(Integer::new(), |value, c| value * point + c)
    }
}

/// `numerator`(s) / ((s+x)ₙ(s+y)ₙ), with 1 ≤ x ≤ y and a numerator of degree at most 2n − 2.
#[derive(Clone, Debug)]
pub struct Summand {
    pub numerator: Dense,
    pub x: i64,
    pub y: i64,
    pub n: i64,
}

impl Summand {
    pub fn denominator(&self, s: i64) -> Integer {
        (0..self.n)
            .fold(1.into(), |product: Integer, i| product * (s + i + self.x) * (s + i + self.y))
    }
}
