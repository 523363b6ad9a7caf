//! Polynomials in z and w, with the Hardy space's inner product.

use std::collections::BTreeMap;
use std::fmt;

use rug::{Integer, Rational};

use super::exact::print::SUPERSCRIPTS;
use crate::arith::gaussian::Gaussian;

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

impl FromIterator<(Monomial, Coefficient)> for Sparse {
    fn from_iter<I: IntoIterator<Item = (Monomial, Coefficient)>>(terms: I) -> Self {
        let mut sum = Self::default();
        terms.into_iter().for_each(|(monomial, coefficient)| sum.add_term(monomial, coefficient));
        sum
    }
}

impl fmt::Display for Sparse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (i, (exponents, coefficient)) in self.0.iter().rev().enumerate() {
            let mut factors: Vec<String> = (["z", "w"].iter().zip(exponents))
                .filter(|(_, e)| **e > 0)
                .map(|(name, e)| if *e == 1 { name.to_string() } else { format!("{name}^{e}") })
                .collect();
            let (negative, size) = spelled(coefficient);
            if factors.is_empty() || size != "1" {
                factors.insert(0, size);
            }
            let signs = if i == 0 { ["", "-"] } else { [" + ", " - "] };
            write!(f, "{}{}", signs[usize::from(negative)], factors.join("*"))?;
        }
        if self.0.is_empty() { f.write_str("0") } else { Ok(()) }
    }
}

/// Whether a minus sign goes in front, and what follows it.
fn spelled(Gaussian { re, im }: &Coefficient) -> (bool, String) {
    let imaginary = if *im.as_abs() == 1 { "I".into() } else { format!("{}*I", *im.as_abs()) };
    match (re.is_zero(), im.is_zero()) {
        (_, true) => (*re < 0, re.as_abs().to_string()),
        (true, _) => (*im < 0, imaginary),
        _ => (false, format!("({re} {} {imaginary})", if *im < 0 { '-' } else { '+' })),
    }
}

/// A printed polynomial for the eye: `z^2 - 3*z*w` becomes `z² − 3zw`.
pub fn pretty(plain: &str) -> String {
    let (mut text, mut raised) = (String::new(), false);
    for c in plain.chars() {
        raised = c == '^' || (raised && c.is_ascii_digit());
        match c.to_digit(10).filter(|_| raised) {
            Some(digit) => text.push(SUPERSCRIPTS[digit as usize]),
            None if c == '-' => text.push('−'),
            None if c == 'I' => text.push('i'),
            None => text.extend(Some(c).filter(|c| !"^*".contains(*c))),
        }
    }
    text
}
