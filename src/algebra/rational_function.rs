//! Rational functions in lowest terms, with their denominators in factors.

use rug::ops::{Pow, PowAssign};
use rug::{Integer, Rational};

use super::dense::Dense;
use super::gcd::{Factors, cofactor, common_factor, inverse, separate};

/// `numerator` / (`divisor`·Π fᵉ).
///
/// The factors are primitive, square-free, and prime to each other and to the numerator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RationalFunction {
    pub numerator: Dense,
    /// Positive.
    pub divisor: Integer,
    pub factors: Factors,
}

pub fn expanded<'a>(factors: impl IntoIterator<Item = &'a (Dense, u32)>) -> Dense {
    let powers = factors.into_iter().map(|(f, e)| f.pow(*e));
    powers.reduce(|product, power| power.times(&product)).unwrap_or_else(|| Dense::constant(1))
}

impl RationalFunction {
    /// Reduces a fraction whose divisor and factors are not zero.
    pub fn new(mut numerator: Dense, mut divisor: Integer, factors: Factors) -> Self {
        let primitive = |(f, e): (Dense, u32)| {
            if *f.lead() == 1 {
                return (f, e);
            }
            let (content, f) = f.primitive();
            divisor *= content.pow(e);
            (f, e)
        };
        let (mut waiting, mut factors) =
            (separate(factors.into_iter().map(primitive).collect()), Vec::new());
        while let Some((f, e)) = waiting.pop().filter(|_| !numerator.is_zero()) {
            match common_factor(&numerator, &f).filter(|_| e > 0) {
                Some(common) => {
                    numerator = cofactor(&numerator, &common);
                    waiting.extend([(cofactor(&f, &common), e), (common, e - 1)]);
                }
                None => factors.extend((e > 0 && f.degree() > 0).then_some((f, e))),
            }
        }
        factors.sort();
        Self::of_coprime(numerator, divisor, factors)
    }

    /// For `factors` that are as the type requires. Only a constant is left to cancel.
    pub fn of_coprime(numerator: Dense, divisor: Integer, factors: Factors) -> Self {
        let content = numerator.content(&divisor) * divisor.cmp0() as i32;
        Self { numerator: numerator.over(&content), divisor: divisor.div_exact(&content), factors }
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// The degree of the denominator.
    pub fn degree(&self) -> usize {
        self.factors.iter().map(|(f, e)| f.degree() * *e as usize).sum()
    }

    /// The limit of x·R(x), for an R that tends to zero.
    pub fn residue_sum(&self) -> Rational {
        let leads = self.factors.iter().map(|(f, e)| f.lead().clone().pow(e));
        let top = self.numerator.coefficient(self.degree().saturating_sub(1));
        if top.is_zero() {
            0.into()
        } else {
            (top, leads.product::<Integer>() * &self.divisor).into()
        }
    }

    /// The value at a point that is no pole, as a numerator and a denominator.
    pub fn at(&self, point: &Integer) -> (Integer, Integer) {
        let (mut value, mut below) = (Integer::new(), self.divisor.clone());
        for (f, e) in &self.factors {
            f.put_homogeneous([point, Integer::ONE], &mut value);
            value.pow_assign(e);
            below *= &value;
        }
        self.numerator.put_homogeneous([point, Integer::ONE], &mut value);
        (value, below)
    }

    /// The proper fraction over the `kept` factors that differs from this proper one by one over the others.
    pub fn restricted(&self, kept: Factors) -> Self {
        if kept.len() == self.factors.len() {
            return self.clone();
        }
        if matches!(&kept[..], [(f, 1)] if f.degree() == 1) {
            return self.over_linear(kept);
        }
        let modulus = expanded(&kept);
        let (mut others, mut above) = (Dense::constant(1), Integer::from(1));
        for (f, e) in self.factors.iter().filter(|factor| !kept.contains(factor)) {
            let (multiplier, _, rest) = f.pow(*e).times(&others).pseudo_divided(&modulus);
            (others, above) = (rest, above * multiplier);
        }
        let (inverse, below) = inverse(others, &modulus);
        let (first, _, numerator) = self.numerator.clone().pseudo_divided(&modulus);
        let (second, _, numerator) = numerator.times(&inverse).pseudo_divided(&modulus);
        Self::new(numerator.scaled(&above), below * first * second * &self.divisor, kept)
    }

    /// The same for one linear factor, modulo which a polynomial is its value at the root.
    fn over_linear(&self, kept: Factors) -> Self {
        let (constant, slope) = (kept[0].0.0[0].as_neg(), kept[0].0.lead());
        let (mut above, mut below) = (Integer::new(), self.divisor.clone());
        for (f, e) in self.factors.iter().filter(|factor| **factor != kept[0]) {
            f.put_homogeneous([&constant, slope], &mut above);
            above.pow_assign(e);
            below *= &above;
        }
        self.numerator.put_homogeneous([&constant, slope], &mut above);
        // Each value came with a power of the slope, and the fraction is proper.
        if *slope != 1 {
            above *= slope.clone().pow((self.degree() - 1 - self.numerator.degree()) as u32);
        }
        Self::of_coprime(Dense::constant(above), below, kept)
    }

    pub fn negated(self) -> Self {
        Self { numerator: self.numerator.scaled(Integer::NEG_ONE), ..self }
    }

    /// R(x + `by`).
    pub fn shifted(self, by: &Integer) -> Self {
        let factors = self.factors.into_iter().map(|(f, e)| (f.shifted(by), e)).collect();
        Self { numerator: self.numerator.shifted(by), factors, ..self }
    }

    /// R(`factor`·x).
    pub fn stretched(self, factor: &Integer) -> Self {
        let factors = self.factors.into_iter().map(|(f, e)| (f.stretched(factor), e)).collect();
        Self::new(self.numerator.stretched(factor), self.divisor, factors)
    }
}
