//! From a tree to an expanded polynomial. Each product is checked against the limits before it is made.

use rug::Rational;

use super::source::Source;
use super::tree::{Node, Tree};
use crate::algebra::sparse::{Coefficient, Sparse};
use crate::error::Result;

/// The largest degree of Q.
pub const MAX_DEGREE: u128 = 64;

/// The largest exponent of z or w: room for the highest power of a bracket with z^(10^18).
const MAX_EXPONENT: u128 = 10u128.pow(20);

/// Words of coefficients that are multiplied or added: under a second's work.
const MAX_WORK: u128 = 2_000_000;

/// Names 0, 1 and 2 are z, w and i. A coefficient may have `digits` in its two parts together.
pub fn expand(tree: &Tree, source: &Source, digits: u128) -> Result<Sparse> {
    Expander { source, digits, work: 0 }.value(tree)
}

struct Expander<'a> {
    source: &'a Source,
    digits: u128,
    work: u128,
}

/// The length of the longest coefficient.
fn bits(polynomial: &Sparse) -> u128 {
    let length = |c: &Rational| c.numer().significant_bits() + c.denom().significant_bits();
    let parts = |c: &Coefficient| {
        [&c.re, &c.im].into_iter().filter(|part| **part != 0).map(length).sum::<u32>()
    };
    polynomial.0.values().map(parts).max().unwrap_or(0).into()
}

fn largest_exponent(polynomial: &Sparse) -> u128 {
    polynomial.0.keys().flatten().copied().max().unwrap_or(0)
}

fn constant(polynomial: &Sparse) -> Option<Rational> {
    let is_real = polynomial.0.values().all(|c| c.im == 0);
    (is_real && largest_exponent(polynomial) == 0).then(|| polynomial.parts().sum())
}

fn one() -> Sparse {
    Sparse::monomial([0, 0])
}

impl Expander<'_> {
    /// Admits an operation on `pairs` of terms whose result has that size.
    fn spend(&mut self, at: usize, pairs: usize, bits: u128, exponent: u128) -> Result<()> {
        if exponent > MAX_EXPONENT {
            return Err(self.source.too_large(at, "this gives an exponent", "10^20"));
        }
        if bits > self.digits * 10 / 3 {
            let limit = format_args!("{} digits", self.digits);
            return Err(self.source.too_large(at, "this gives a coefficient", limit));
        }
        self.work += pairs as u128 * (4 + bits / 64);
        if self.work > MAX_WORK {
            return Err(self.source.too_large(at, "expanding this is", "a second's work"));
        }
        Ok(())
    }

    fn value(&mut self, &Tree { at, ref node }: &Tree) -> Result<Sparse> {
        match node {
            Node::Number(number) => Ok(Sparse::term([0, 0], Coefficient::real(number))),
            Node::Name(2) => Ok(Sparse::term([0, 0], Coefficient { re: 0.into(), im: 1.into() })),
            Node::Name(name) => Ok(Sparse::monomial([[1, 0], [0, 1]][*name])),
            Node::Negative(inner) => Ok(self.value(inner)?.negated()),
            Node::Sum(terms) => terms.iter().try_fold(Sparse::default(), |mut sum, tree| {
                let term = self.value(tree)?;
                self.spend(
                    tree.at,
                    sum.0.len() / 8 + term.0.len(),
                    bits(&sum).max(bits(&term)),
                    0,
                )?;
                term.0.into_iter().for_each(|(monomial, c)| sum.add_term(monomial, c));
                Ok(sum)
            }),
            Node::Product(factors, divisors) => {
                let product = factors.iter().try_fold(one(), |product, tree| {
                    let factor = self.value(tree)?;
                    self.multiply(tree.at, &product, &factor)
                })?;
                divisors.iter().try_fold(product, |product, tree| {
                    let divisor = self.value(tree)?;
                    self.divide(tree.at, product, &divisor)
                })
            }
            Node::Power(parts) => {
                let (base, exponent) = (self.value(&parts[0])?, self.value(&parts[1])?);
                self.raise(at, base, &exponent)
            }
        }
    }

    fn multiply(&mut self, at: usize, a: &Sparse, b: &Sparse) -> Result<Sparse> {
        let exponent = largest_exponent(a) + largest_exponent(b);
        self.spend(at, a.0.len() * b.0.len(), bits(a) + bits(b), exponent)?;
        Ok(a.times(b))
    }

    /// Long division by the highest terms, which must leave nothing.
    fn divide(&mut self, at: usize, mut rest: Sparse, divisor: &Sparse) -> Result<Sparse> {
        let Some((&[z, w], lead)) = divisor.0.last_key_value() else {
            return Err(self.source.invalid(at, "this divides by zero"));
        };
        let mut quotient = Sparse::default();
        while let Some((&[top_z, top_w], top)) = rest.0.last_key_value() {
            let Some(monomial) = top_z.checked_sub(z).zip(top_w.checked_sub(w)) else {
                let cause = "this divides by z or w and leaves a remainder, so it is no polynomial";
                return Err(self.source.invalid(at, cause));
            };
            let coefficient = top.over(lead);
            let taken =
                self.multiply(at, &Sparse::term(monomial.into(), coefficient.clone()), divisor)?;
            taken.0.into_iter().for_each(|(monomial, c)| rest.add_term(monomial, -c));
            quotient.add_term(monomial.into(), coefficient);
        }
        Ok(quotient)
    }

    fn raise(&mut self, at: usize, mut base: Sparse, exponent: &Sparse) -> Result<Sparse> {
        let whole = constant(exponent).filter(Rational::is_integer);
        let whole =
            whole.ok_or_else(|| self.source.invalid(at, "an exponent must be a whole number"))?;
        if whole < 0 {
            base = self.divide(at, one(), &base)?;
        }
        let count = whole.numer().as_abs().to_u128().filter(|&count| count <= MAX_EXPONENT);
        let count = count.ok_or_else(|| self.source.too_large(at, "this exponent is", "10^20"))?;
        let exponent = largest_exponent(&base).saturating_mul(count);
        if base.0.len() > 1 {
            if count * (base.0.len() as u128 - 1) > MAX_DEGREE {
                return Err(self.source.too_large(at, "this power has a degree", MAX_DEGREE));
            }
            self.spend(at, 0, bits(&base) * count, exponent)?;
            return (0..count).try_fold(one(), |p, _| self.multiply(at, &p, &base));
        }
        // The length of ±1 and ±i is 2, and its powers are no longer.
        self.spend(at, 1, bits(&base).saturating_sub(2) * count, exponent)?;
        let Some(([z, w], c)) = base.0.pop_first() else {
            return Ok(Sparse::term([0, 0], Coefficient::real(u8::from(count == 0))));
        };
        let times = if c.whole().norm() == 1 && c.norm() == 1 { count % 4 } else { count };
        Ok(Sparse::term([z * count, w * count], c.pow(times as u32)))
    }
}
