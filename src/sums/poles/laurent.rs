//! The coefficients of a rational function's partial fractions at one pole.

use rug::{Integer, Rational};

use crate::algebra::dense::Dense;
use crate::algebra::rational_function::RationalFunction;
use crate::algebra::surd::Surd;
use crate::arith::disc::Disc;

/// Rational and quadratic poles can be treated exactly, and the others in discs.
pub trait Pole: Clone {
    fn whole(n: &Integer) -> Self;

    /// Adds a product.
    fn plus(self, a: &Self, b: &Self) -> Self;

    /// (self − `less`)/`divisor`, as precise as `like`.
    fn part(self, less: &Self, divisor: &Self, like: &Self) -> Self;
}

impl Pole for Rational {
    fn whole(n: &Integer) -> Self {
        n.into()
    }

    fn plus(self, a: &Self, b: &Self) -> Self {
        if !(self.is_integer() && a.is_integer() && b.is_integer()) {
            return self + Self::from(a * b);
        }
        self + Integer::from(a.numer() * b.numer())
    }

    fn part(self, less: &Self, divisor: &Self, _: &Self) -> Self {
        (self - less) / divisor
    }
}

impl Pole for Surd {
    fn whole(n: &Integer) -> Self {
        Rational::from(n).into()
    }

    fn plus(mut self, a: &Self, b: &Self) -> Self {
        self.add(&a.times(b));
        self
    }

    fn part(self, less: &Self, divisor: &Self, _: &Self) -> Self {
        self.minus(less).over(divisor)
    }
}

impl Pole for Disc {
    fn whole(n: &Integer) -> Self {
        Self::whole(n)
    }

    fn plus(self, a: &Self, b: &Self) -> Self {
        self + &(a * b)
    }

    fn part(self, less: &Self, divisor: &Self, like: &Self) -> Self {
        (self - less).quotient(divisor, like.scale())
    }
}

/// The first `count` Taylor coefficients at `point`, or as many as there are.
fn taylor<N: Pole>(f: &Dense, point: &N, count: usize) -> Vec<N> {
    let mut values: Vec<N> = f.0.iter().map(N::whole).collect();
    for done in 0..count.min(f.degree()) {
        for i in (done..f.degree()).rev() {
            values[i] = values[i].clone().plus(&values[i + 1], point);
        }
    }
    values.truncate(count);
    values
}

/// Coefficient `n` of the product of two series.
fn convolution<N: Pole>(a: &[N], b: &[N], n: usize) -> N {
    let pairs = a.iter().take(n + 1).enumerate().filter_map(|(i, a)| Some((a, b.get(n - i)?)));
    pairs.fold(N::whole(&Integer::ZERO), |sum, (a, b)| sum.plus(a, b))
}

/// The residue at the root of the linear factor `own`, whose exponent is 1: the numerator over the
/// derivative of the denominator.
pub fn simple_residue(term: &RationalFunction, own: usize, pole: &Rational) -> Rational {
    let (point, mut value) = ([pole.numer(), pole.denom()], Integer::new());
    let mut slope = Integer::from(&term.divisor * term.factors[own].0.lead());
    for (_, (f, e)) in term.factors.iter().enumerate().filter(|(i, _)| *i != own) {
        f.put_homogeneous(point, &mut value);
        (0..*e).for_each(|_| slope *= &value);
    }
    term.numerator.put_homogeneous(point, &mut value);
    (term.numerator.degree() + 1..term.degree()).for_each(|_| value *= pole.denom());
    (value, slope).into()
}

/// The coefficients of 1/(x − `pole`), 1/(x − `pole`)², …, where the pole is a root of factor `own`.
pub fn principal_part<N: Pole>(term: &RationalFunction, own: usize, pole: &N) -> Vec<N> {
    let order = term.factors[own].1 as usize;
    let mut below = vec![N::whole(&term.divisor)];
    for (i, (f, e)) in term.factors.iter().enumerate() {
        let skipped = usize::from(i == own);
        let series = &taylor(f, pole, order + skipped)[skipped..];
        for _ in 0..*e {
            let length = order.min(below.len() + series.len() - 1);
            below = (0..length).map(|n| convolution(series, &below, n)).collect();
        }
    }
    let mut above = taylor(&term.numerator, pole, order);
    above.resize(order, N::whole(&Integer::ZERO));
    let mut quotient = Vec::new();
    for (n, above) in above.into_iter().enumerate() {
        quotient.push(above.part(&convolution(&below, &quotient, n), &below[0], pole));
    }
    quotient.reverse();
    quotient
}
