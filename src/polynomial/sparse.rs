//! Polynomials in z and w, with the Hardy space's inner product.

use std::collections::BTreeMap;
use std::fmt;

use rug::{Integer, Rational};

use crate::syntax::tokens::SUPERSCRIPTS;

/// The exponents of z and of w.
pub type Monomial = [u128; 2];

/// No stored coefficient is zero. It prints as `z^2 - 3*z*w`, which PARI and SymPy read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sparse(pub BTreeMap<Monomial, Rational>);

impl Sparse {
    pub fn term(monomial: Monomial, coefficient: impl Into<Rational>) -> Self {
        [(monomial, coefficient.into())].into_iter().collect()
    }

    pub fn add_term(&mut self, monomial: Monomial, coefficient: Rational) {
        let sum = self.0.entry(monomial).or_default();
        *sum += coefficient;
        if *sum == 0 {
            self.0.remove(&monomial);
        }
    }

    pub fn times(&self, other: &Self) -> Self {
        let row = |(a, x): (&Monomial, &Rational)| {
            let products =
                other.0.iter().map(|(b, y)| ([a[0] + b[0], a[1] + b[1]], Rational::from(x * y)));
            products.collect::<Vec<_>>()
        };
        self.0.iter().flat_map(row).collect()
    }

    pub fn negated(self) -> Self {
        Self(self.0.into_iter().map(|(monomial, c)| (monomial, -c)).collect())
    }

    /// ⟨wʲ·self, zʲ·other⟩. The monomials are orthonormal.
    pub fn shifted_product(&self, other: &Self, j: u128) -> Rational {
        let partner = |[z, w]: Monomial| other.0.get(&[z.checked_sub(j)?, w + j]);
        self.0.iter().filter_map(|(&m, x)| Some(Rational::from(x * partner(m)?))).sum()
    }

    /// The positive multiple whose coefficients are coprime integers.
    pub fn primitive(mut self) -> Self {
        let gcd = self.0.values().fold(Integer::new(), |gcd, c| gcd.gcd(c.numer()));
        let lcm = self.0.values().fold(Integer::from(1), |lcm, c| lcm.lcm(c.denom()));
        for coefficient in self.0.values_mut() {
            let (above, below) =
                (coefficient.numer().div_exact_ref(&gcd), lcm.div_exact_ref(coefficient.denom()));
            *coefficient = (Integer::from(above) * Integer::from(below)).into();
        }
        self
    }

    /// With z and w exchanged.
    pub fn swapped(&self) -> Self {
        Self(self.0.iter().map(|(&[z, w], c)| ([w, z], c.clone())).collect())
    }
}

impl FromIterator<(Monomial, Rational)> for Sparse {
    fn from_iter<I: IntoIterator<Item = (Monomial, Rational)>>(terms: I) -> Self {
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
            if factors.is_empty() || *coefficient.as_abs() != 1 {
                factors.insert(0, coefficient.as_abs().to_string());
            }
            let signs = if i == 0 { ["", "-"] } else { [" + ", " - "] };
            write!(f, "{}{}", signs[usize::from(*coefficient < 0)], factors.join("*"))?;
        }
        if self.0.is_empty() { f.write_str("0") } else { Ok(()) }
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
            None => text.extend(Some(c).filter(|c| !"^*".contains(*c))),
        }
    }
    text
}
