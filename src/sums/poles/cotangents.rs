//! Sums of Cₖ(a) = Σ 1/(n + a)ᵏ over all integers n, in circular and hyperbolic functions.
//!
//! Proof: `docs/proofs/exact.md`, "Sums over all integers".

use std::collections::BTreeMap;

use rug::{Integer, Rational};

use crate::algebra::exact::angles;
use crate::algebra::exact::expression::{Constant, Expression, Function};
use crate::algebra::surd::Surd;
use crate::arith::meter;
use crate::limits::MAX_HEIGHT;

/// `centre` + `offset`·√`radicand`, with a centre in [0,1). Only a fraction has the offset 0, and
/// none is negative.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SurdPoint {
    pub radicand: Integer,
    pub offset: Rational,
    pub centre: Rational,
}

type WeightedPoints = BTreeMap<(SurdPoint, u32), Surd>;

/// The real part of Σ A·Cₖ(a).
#[derive(Default)]
pub struct Cotangents(WeightedPoints);

impl Cotangents {
    pub fn add(&mut self, point: SurdPoint, k: u32, weight: &Surd) {
        self.0.entry((point, k)).or_default().add(weight);
    }

    /// The value, unless a point is too far from the real axis.
    pub fn expression(mut self) -> Option<Expression> {
        let alternating = self.double();
        Some(written(self.0, false)? + written(alternating, true)?)
    }

    /// Joins Cₖ(a) ± Cₖ(a + ½) into one sum at 2a. Those with alternating signs are returned.
    fn double(&mut self) -> WeightedPoints {
        let mut alternating = WeightedPoints::new();
        loop {
            self.0.retain(|_, weight| !weight.is_zero());
            let paired = |((point, k), weight): (&(SurdPoint, u32), &Surd)| {
                let centre = point.centre.clone() + Rational::from((1, 2));
                let partner = (SurdPoint { centre, ..point.clone() }, *k);
                let other = self.0.get(&partner)?;
                let is_equal = weight.minus(other).is_zero();
                (is_equal || weight.minus(&other.negated()).is_zero())
                    .then(|| (point.clone(), partner, weight.clone(), is_equal))
            };
            let pairs: Vec<_> = self.0.iter().filter_map(paired).collect();
            if pairs.is_empty() {
                return alternating;
            }
            for (point, partner, ..) in &pairs {
                self.0.remove(partner);
                self.0.remove(&(point.clone(), partner.1));
            }
            for (point, (_, k), weight, is_equal) in pairs {
                let twice =
                    SurdPoint { offset: point.offset * 2, centre: point.centre * 2, ..point };
                let weights = if is_equal { &mut self.0 } else { &mut alternating };
                weights
                    .entry((twice, k))
                    .or_default()
                    .add(&weight.scaled(&(Rational::from(1) << k)));
            }
        }
    }
}

/// Σ A·Cₖ(a), or the same with (−1)ⁿ in each Cₖ.
fn written(weights: WeightedPoints, alternating: bool) -> Option<Expression> {
    let weights: Vec<_> = weights.into_iter().filter(|(_, weight)| !weight.is_zero()).collect();
    let mut sum = Expression::default();
    for at_point in weights.chunk_by(|a, b| a.0.0 == b.0.0) {
        let Values { cot, csc, csc_squared } = Values::at(&at_point[0].0.0)?;
        // The powers of csc that occur are all odd, or all even.
        let mut powers = vec![if alternating { csc } else { Complex::real(Rational::from(1)) }];
        for ((_, k), weight) in at_point {
            meter::heed();
            let (coefficients, mut value) = (derivative(*k, alternating), Complex::default());
            while powers.len() < coefficients.len() {
                powers.push(powers[powers.len() - 1].times(&csc_squared));
            }
            for (power, c) in powers.iter().zip(&coefficients) {
                value = Complex(value.0 + power.0.scaled(c), value.1 + power.1.scaled(c));
            }
            if (k % 2 == 1) != alternating {
                value = value.times(&cot);
            }
            let mut pi = Expression::default();
            pi.add_power(Constant::Pi, *k as i32, 1.into());
            sum = sum + &value.times(&Complex::of(weight)).0 * &pi;
        }
    }
    Some(sum)
}

/// Cₖ(a)/πᵏ is a polynomial in s = csc πa, times c = cot πa for odd k. These are its coefficients of
/// 1, s², s⁴, …. With alternating signs they are those of s, s³, …, and c comes with even k.
fn derivative(k: u32, alternating: bool) -> Vec<Rational> {
    let mut coefficients = vec![Rational::from(1)];
    for order in 1..k {
        let has_cot = (order % 2 == 1) != alternating;
        let mut next = vec![Rational::new(); coefficients.len() + usize::from(has_cot)];
        for (i, c) in coefficients.into_iter().enumerate() {
            // −(sʲ)′ = j·c·sʲ, and −(c·sʲ)′ = (j + 1)·sʲ⁺² − j·sʲ.
            let (j, c) = (2 * i + usize::from(alternating), c / order);
            if has_cot {
                next[i + 1] += c.clone() * (j + 1);
                next[i] -= c * j;
            } else {
                next[i] += c * j;
            }
        }
        coefficients = next;
    }
    coefficients
}

/// A real and an imaginary part.
#[derive(Clone, Default)]
struct Complex(Expression, Expression);

impl Complex {
    fn real(x: impl Into<Expression>) -> Self {
        Self(x.into(), Expression::default())
    }

    fn imaginary(y: Expression) -> Self {
        Self(Expression::default(), y)
    }

    fn of(x: &Surd) -> Self {
        let rational = Expression::from(x.rational.clone());
        let root = Expression::root(x.radicand.clone().abs()).scaled(&x.of_root);
        if x.radicand < 0 { Self(rational, root) } else { Self::real(rational + root) }
    }

    fn times(&self, Self(c, d): &Self) -> Self {
        let Self(a, b) = self;
        Self(a.times(c) + -b.times(d), a.times(d) + b.times(c))
    }
}

/// The circular functions at πa.
struct Values {
    cot: Complex,
    csc: Complex,
    csc_squared: Complex,
}

impl Values {
    fn new(cot: Complex, csc: Complex) -> Self {
        Self { cot, csc_squared: csc.times(&csc), csc }
    }

    fn at(SurdPoint { radicand, offset, centre }: &SurdPoint) -> Option<Self> {
        if offset.is_zero() {
            let csc = angles::sin(centre).reciprocal();
            return Some(Self::new(Complex::real(angles::cot(centre)), Complex::real(csc)));
        }
        let pi = Expression::from(Constant::Pi);
        let y = pi.times(&Expression::root(radicand.clone().abs())).scaled(offset);
        if *radicand > 0 {
            return Some(Self::on_axis(centre, y));
        }
        let is_low = offset.clone().square() * radicand >= -i128::from(MAX_HEIGHT).pow(2);
        is_low.then(|| Self::off_axis(centre, y))
    }

    /// At π·`centre` + y.
    fn on_axis(centre: &Rational, y: Expression) -> Self {
        if *centre.denom() == 2 {
            let csc = Function::Cos.at(y.clone()).reciprocal();
            return Self::new(Complex::real(-Function::Tan.at(y)), Complex::real(csc));
        }
        // The nearer multiple of π is taken off, which may change the sign of the sine.
        let turns = centre.clone().round();
        let x = y + Expression::from(Constant::Pi).scaled(&(centre.clone() - &turns));
        let [cot, csc] = [Function::Tan, Function::Sin].map(|f| f.at(x.clone()).reciprocal());
        Self::new(Complex::real(cot), Complex::real(if turns == 0 { csc } else { -csc }))
    }

    /// At π·`centre` + iy.
    fn off_axis(centre: &Rational, y: Expression) -> Self {
        let functions = [Function::Sinh, Function::Cosh, Function::Tanh];
        let [sinh, cosh, tanh] = functions.map(|f| f.at(y.clone()));
        if centre.is_zero() {
            let [cot, csc] = [tanh, sinh].map(|x| Complex::imaginary(-x.reciprocal()));
            return Self::new(cot, csc);
        }
        if *centre.denom() == 2 {
            return Self::new(Complex::imaginary(-tanh), Complex::real(cosh.reciprocal()));
        }
        let two = Rational::from(2);
        let (x2, y2) = (centre.clone() * &two, y.scaled(&two));
        // This is 1/(2|sin πa|²).
        let inverse = (Function::Cosh.at(y2.clone()) + -angles::cos(&x2)).reciprocal();
        let cot = Complex(angles::sin(&x2), -Function::Sinh.at(y2));
        let csc = Complex(angles::sin(centre).times(&cosh), -angles::cos(centre).times(&sinh));
        let csc = csc.times(&Complex::real(inverse.scaled(&two)));
        let cot = cot.times(&Complex::real(inverse));
        // 1 + cot² has fewer terms than the square of csc.
        let mut csc_squared = cot.times(&cot);
        csc_squared.0.add_rational(1.into());
        Self { cot, csc, csc_squared }
    }
}
