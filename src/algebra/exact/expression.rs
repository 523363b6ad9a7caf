//! Exact sums: rational combinations of powers of π, log 2, and values of ζ and ψ.

use std::collections::BTreeMap;
use std::fmt;

use rayon::prelude::*;
use rug::float::Constant as Named;
use rug::{Float, Integer, Rational};

use super::form::ExactForm;
use crate::arith::enclosure::Enclosure;
use crate::arith::powers::fits;
use crate::arith::{bit_length, log2, magnitude};
use crate::sums::poles::hurwitz::{self, Point};
use crate::sums::poles::pi;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Constant {
    /// A positive power of π.
    Pi(u32),
    LogTwo,
    /// At an odd number from 3 on.
    Zeta(u32),
    /// ζ(k,a), which is −ψ(a) for k = 1.
    Hurwitz(u32, Rational),
}

/// It prints in ASCII, as PARI/GP reads it once `pi` is defined.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Expression {
    pub rational: Rational,
    /// No coefficient is zero.
    pub terms: BTreeMap<Constant, Rational>,
}

impl Expression {
    pub fn add(&mut self, constant: Constant, coefficient: Rational) {
        let sum = coefficient + self.terms.remove(&constant).unwrap_or_default();
        self.terms.extend((sum != 0).then_some((constant, sum)));
    }

    /// The same number, if it is a + bπ².
    pub fn as_form(&self) -> Option<ExactForm> {
        let pi_squared = self.terms.get(&Constant::Pi(2));
        (self.terms.len() == usize::from(pi_squared.is_some()))
            .then(|| ExactForm::new(self.rational.clone(), pi_squared.cloned().unwrap_or_default()))
    }

    /// Whether a theorem shows it irrational: Lindemann's for π and log 2, or Apéry's for ζ(3).
    pub fn is_irrational(&self) -> bool {
        let constants: Vec<&Constant> = self.terms.keys().collect();
        match constants[..] {
            [Constant::LogTwo | Constant::Zeta(3)] => true,
            [.., last] => matches!(last, Constant::Pi(_)),
            [] => false,
        }
    }

    /// Whether its constants are quick at any number of digits.
    pub fn is_elementary(&self) -> bool {
        self.terms.keys().all(|constant| *constant <= Constant::LogTwo)
    }

    pub fn fits(&self, digits: u64) -> bool {
        let mut numbers = self.terms.values().chain([&self.rational]);
        numbers.all(|x| fits(x.numer(), digits) && fits(x.denom(), digits))
    }

    /// Encloses the number to a few units of 2^−`scale`, however much its parts cancel.
    pub fn enclose(&self, scale: i64) -> Enclosure {
        let largest = self.terms.values().map(magnitude).fold(0, i64::max);
        let fine = (scale + largest).max(8) + bit_length(self.terms.len() as u64) + 4;
        let distance = |constant: &Constant| match constant {
            Constant::Hurwitz(_, a) => Some(log2(a.numer()) - log2(a.denom())),
            _ => None,
        };
        if let Some(nearest) = self.terms.keys().filter_map(distance).reduce(f64::min) {
            hurwitz::prepare(nearest, fine + HURWITZ_GUARD);
        }
        let terms: Vec<_> = self.terms.iter().collect();
        let each =
            terms.par_iter().map(|(constant, c)| constant.enclose(fine).at(fine).scaled_by(c));
        let sum = each.reduce(|| Enclosure::exact(0), |a, b| a.add(&b));
        sum.add(&Enclosure::rational(&self.rational, scale + 4)).at(scale)
    }
}

impl From<ExactForm> for Expression {
    fn from(form: ExactForm) -> Self {
        let mut expression = Self { rational: form.rational().clone(), ..Self::default() };
        expression.add(Constant::Pi(2), form.pi_squared().clone());
        expression
    }
}

/// Covers the roundings of millions of terms.
const HURWITZ_GUARD: i64 = 28;

impl Constant {
    fn enclose(&self, scale: i64) -> Enclosure {
        let float = |value: Float| Enclosure::from_float(&value, 1);
        match self {
            &Self::Pi(power) => {
                let fine = scale + 2 * i64::from(power) + 8;
                let odd = (power % 2 == 1).then(|| float(Float::with_val(fine as u32, Named::Pi)));
                let square = (power > 1).then(|| pi::squared(fine));
                let squares = square.iter().cycle().take(power as usize / 2);
                squares.fold(odd.unwrap_or(Enclosure::exact(1)), |p, square| p.mul(square, fine))
            }
            Self::LogTwo => float(Float::with_val(scale as u32, Named::Log2)),
            &Self::Zeta(k) => float(Float::with_val(scale as u32 + 1, Float::zeta_u(k))),
            Self::Hurwitz(k, a) => {
                let fine = scale + HURWITZ_GUARD;
                let value = hurwitz::zeta(*k, &Point::rational(a, fine), fine);
                value.to_real().expect("a rational point has only rounding errors")
            }
        }
    }
}

impl Expression {
    /// Each constant as it prints, with its coefficient. The positive ones come first.
    pub fn parts(&self) -> Vec<(String, Rational)> {
        let named = self.terms.iter().map(|(constant, c)| match constant {
            Constant::Pi(1) => ("pi".into(), c.clone()),
            Constant::Pi(power) => (format!("pi^{power}"), c.clone()),
            Constant::LogTwo => ("log(2)".into(), c.clone()),
            Constant::Zeta(k) => (format!("zeta({k})"), c.clone()),
            Constant::Hurwitz(1, a) => (format!("psi({a})"), -c.clone()),
            Constant::Hurwitz(k, a) => (format!("zetahurwitz({k},{a})"), c.clone()),
        });
        let mut parts: Vec<(String, Rational)> = named.collect();
        if self.rational != 0 || parts.is_empty() {
            parts.push((String::new(), self.rational.clone()));
        }
        parts.sort_by_key(|(_, c)| c.is_negative());
        parts
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (i, (name, c)) in self.parts().iter().enumerate() {
            let signs = if i == 0 { ["", "-"] } else { [" + ", " - "] };
            f.write_str(signs[usize::from(c.is_negative())])?;
            let size: &Integer = &c.numer().as_abs();
            match (*size == 1, name.is_empty()) {
                (_, true) => write!(f, "{size}")?,
                (true, false) => f.write_str(name)?,
                (false, false) => write!(f, "{size}*{name}")?,
            }
            if !c.is_integer() {
                write!(f, "/{}", c.denom())?;
            }
        }
        Ok(())
    }
}
