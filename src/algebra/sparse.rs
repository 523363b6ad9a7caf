//! Polynomials in z and w, with the Hardy space's inner product.

use std::collections::BTreeMap;
use std::fmt;

use rug::{Integer, Rational};

use super::exact::print::{Notation, SUPERSCRIPTS};
use crate::arith::gaussian::Gaussian;
use crate::arith::work::fraction_nanos;

/// The exponents of z and of w.
pub type Monomial = [u128; 2];

pub type Coefficient = Gaussian<Rational>;

/// No stored coefficient is zero. It prints as `z^2 - 3*I*z*w`, which PARI and SymPy read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sparse(pub BTreeMap<Monomial, Coefficient>);

impl Sparse {
    pub fn term(monomial: Monomial, coefficient: Coefficient) -> Self {
        [(monomial, coefficient)].into_iter().collect()
    }

    pub fn monomial(monomial: Monomial) -> Self {
        Self::term(monomial, Coefficient::real(1))
    }

    /// The polynomial in z with these coefficients, from the constant on.
    pub fn in_z(coefficients: impl IntoIterator<Item = Coefficient>) -> Self {
        (0..).zip(coefficients).map(|(z, c)| ([z, 0], c)).collect()
    }

    /// The coefficients in z at that value of w, from the constant up to the degree in z.
    pub fn at_w(&self, w: &Coefficient) -> Vec<Coefficient> {
        let mut coefficients = vec![Coefficient::default(); self.degrees()[0] as usize + 1];
        self.0
            .iter()
            .for_each(|(m, c)| coefficients[m[0] as usize] += &c.times(&w.pow(m[1] as u32)));
        coefficients
    }

    pub fn add_term(&mut self, monomial: Monomial, coefficient: Coefficient) {
        let sum = self.0.entry(monomial).or_default();
        *sum += &coefficient;
        if sum.is_zero() {
            self.0.remove(&monomial);
        }
    }

    pub fn times(&self, other: &Self) -> Self {
        let row = |(a, x): (&Monomial, &Coefficient)| {
            other
                .0
                .iter()
                .map(|(b, y)| ([a[0] + b[0], a[1] + b[1]], x.times(y)))
                .collect::<Vec<_>>()
        };
        self.0.iter().flat_map(row).collect()
    }

    /// Adds `factor` times `monomial` times `other`.
    pub fn add_multiple(&mut self, other: &Self, factor: &Coefficient, [z, w]: Monomial) {
        other.0.iter().for_each(|(m, c)| self.add_term([m[0] + z, m[1] + w], c.times(factor)));
    }

    pub fn scaled(self, factor: &Coefficient) -> Self {
        Self(self.0.into_iter().map(|(monomial, c)| (monomial, c.times(factor))).collect())
    }

    /// The degrees in z and in w.
    pub fn degrees(&self) -> Monomial {
        [0, 1].map(|i| self.0.keys().map(|m| m[i]).max().unwrap_or(0))
    }

    pub fn is_constant(&self) -> bool {
        self.degrees() == [0, 0]
    }

    pub fn is_real(&self) -> bool {
        self.0.values().all(|c| c.im == 0)
    }

    /// The length of the longest coefficient, with all its numerators and denominators.
    pub fn bits(&self) -> f64 {
        self.0.values().map(length).max().unwrap_or(0).into()
    }

    /// The work of [`Self::add_multiple`] with this polynomial as the other.
    pub fn multiple_nanos(&self, factor: &Coefficient) -> f64 {
        let bits = self.bits() + f64::from(length(factor));
        self.0.len() as f64 * fraction_nanos(bits, self.is_real() && factor.im == 0)
    }

    pub fn negated(self) -> Self {
        Self(self.0.into_iter().map(|(monomial, c)| (monomial, -c)).collect())
    }

    /// The real and the imaginary part of each coefficient.
    pub fn parts(&self) -> impl Iterator<Item = &Rational> {
        self.0.values().flat_map(|c| [&c.re, &c.im])
    }

    /// ⟨wʲ·self, zʲ·other⟩. The monomials are orthonormal.
    pub fn shifted_product(&self, other: &Self, j: u128) -> Coefficient {
        let partner = |[z, w]: Monomial| other.0.get(&[z.checked_sub(j)?, w + j]);
        let mut sum = Coefficient::default();
        self.0
            .iter()
            .filter_map(|(&m, x)| Some(x.times(&partner(m)?.conj())))
            .for_each(|x| sum += &x);
        sum
    }

    /// The positive multiple whose coefficients have coprime integers as their parts.
    pub fn primitive(mut self) -> Self {
        let gcd = self.parts().fold(Integer::new(), |gcd, c| gcd.gcd(c.numer()));
        let lcm = self.parts().fold(Integer::from(1), |lcm, c| lcm.lcm(c.denom()));
        for part in self.0.values_mut().flat_map(|c| [&mut c.re, &mut c.im]).filter(|c| **c != 0) {
            let (above, below) =
                (part.numer().div_exact_ref(&gcd), lcm.div_exact_ref(part.denom()));
            *part = (Integer::from(above) * Integer::from(below)).into();
        }
        self
    }

    /// With z and w exchanged.
    pub fn swapped(&self) -> Self {
        Self(self.0.iter().map(|(&[z, w], c)| ([w, z], c.clone())).collect())
    }
}

fn length(c: &Coefficient) -> u32 {
    let bits = |x: &Rational| x.numer().significant_bits() + x.denom().significant_bits();
    [&c.re, &c.im].into_iter().filter(|part| **part != 0).map(bits).sum()
}

impl FromIterator<(Monomial, Coefficient)> for Sparse {
    fn from_iter<I: IntoIterator<Item = (Monomial, Coefficient)>>(terms: I) -> Self {
        let mut sum = Self::default();
        terms.into_iter().for_each(|(monomial, coefficient)| sum.add_term(monomial, coefficient));
        sum
    }
}

impl Sparse {
    pub fn print(&self, notation: Notation) -> String {
        self.print_with(notation, &Integer::to_string)
    }

    /// `integer` sets each whole number of a coefficient, which has no sign.
    pub fn print_with(&self, notation: Notation, integer: &dyn Fn(&Integer) -> String) -> String {
        let (times, minus, unit) = match notation {
            Notation::Ascii => ("*", "-", "I"),
            Notation::Unicode => ("", "−", "i"),
            Notation::Latex => ("", "-", "i"),
        };
        let size = |x: &Rational| match integer(&x.numer().as_abs()) {
            above if x.is_integer() => above,
            above => format!("{above}/{}", integer(x.denom())),
        };
        let scaled = |x: &Rational, factors: &[String]| match factors.join(times) {
            rest if rest.is_empty() => size(x),
            rest if *x.as_abs() == 1 => rest,
            rest => format!("{}{times}{rest}", size(x)),
        };
        let mut text = String::new();
        for (exponents, coefficient @ Gaussian { re, im }) in self.0.iter().rev() {
            let powers = ["z", "w"].into_iter().zip(*exponents).filter(|(_, e)| *e > 0);
            let mut factors: Vec<String> = powers.map(|(x, e)| power(x, e, notation)).collect();
            text += &match (text.is_empty(), has_minus(coefficient)) {
                (true, false) => String::new(),
                (true, true) => minus.into(),
                (false, false) => " + ".into(),
                (false, true) => format!(" {minus} "),
            };
            text += &if im.is_zero() {
                scaled(re, &factors)
            } else if re.is_zero() {
                factors.insert(0, unit.into());
                scaled(im, &factors)
            } else {
                let signs = [if *re < 0 { minus } else { "" }, if *im < 0 { minus } else { "+" }];
                let (re, im) = (size(re), scaled(im, &[unit.into()]));
                factors.insert(0, format!("({}{re} {} {im})", signs[0], signs[1]));
                factors.join(times)
            };
        }
        if text.is_empty() { "0".into() } else { text }
    }

    pub fn starts_with_minus(&self) -> bool {
        self.0.values().next_back().is_some_and(has_minus)
    }
}

impl fmt::Display for Sparse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.print(Notation::Ascii))
    }
}

/// A coefficient with two parts keeps its signs inside its brackets.
fn has_minus(Gaussian { re, im }: &Coefficient) -> bool {
    (im.is_zero() && *re < 0) || (re.is_zero() && *im < 0)
}

fn power(base: &str, exponent: u128, notation: Notation) -> String {
    let raised = |digit: u8| SUPERSCRIPTS[usize::from(digit - b'0')];
    match (notation, exponent) {
        (_, 1) => base.into(),
        (Notation::Unicode, _) => {
            base.chars().chain(exponent.to_string().bytes().map(raised)).collect()
        }
        (Notation::Latex, 10..) => format!("{base}^{{{exponent}}}"),
        _ => format!("{base}^{exponent}"),
    }
}
