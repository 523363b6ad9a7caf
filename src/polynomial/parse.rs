//! From text to an expanded polynomial. Each product is checked against the limits before it is made.

use rug::Rational;
use rug::ops::Pow;

use super::MAX_DEGREE;
use super::sparse::Sparse;
use super::tokens::{Source, Token};
use crate::error::{Error, Result};

const MAX_NESTING: usize = 100;

/// The largest exponent of z or w: room for the highest power of a bracket with z^(10^18).
const MAX_EXPONENT: u128 = 10u128.pow(20);

/// About 12,000 digits, in the numerator and the denominator together.
const MAX_COEFFICIENT_BITS: u128 = 40_000;

/// Words of coefficients that are multiplied or added: under a second's work.
const MAX_WORK: u128 = 2_000_000;

pub fn parse(text: &str) -> Result<Sparse> {
    let source = Source::new(text)?;
    let mut parser = Parser { tokens: source.tokens()?, source, next: 0, depth: 0, work: 0 };
    let sum = parser.sum()?;
    match parser.peek() {
        Token::End => Ok(sum),
        _ => Err(parser.invalid(parser.place(), "this bracket closes nothing")),
    }
}

struct Parser {
    source: Source,
    tokens: Vec<(Token, usize)>,
    next: usize,
    depth: usize,
    work: u128,
}

/// The length of the longest coefficient.
fn bits(polynomial: &Sparse) -> u128 {
    let length = |c: &Rational| c.numer().significant_bits() + c.denom().significant_bits();
    polynomial.0.values().map(length).max().unwrap_or(0).into()
}

fn largest_exponent(polynomial: &Sparse) -> u128 {
    polynomial.0.keys().flatten().copied().max().unwrap_or(0)
}

fn constant(polynomial: &Sparse) -> Option<Rational> {
    (largest_exponent(polynomial) == 0).then(|| polynomial.0.values().sum())
}

impl Parser {
    fn peek(&self) -> &Token {
        &self.tokens[self.next].0
    }

    fn place(&self) -> usize {
        self.tokens[self.next].1
    }

    fn take(&mut self, token: &Token) -> bool {
        let found = self.peek() == token;
        self.next += usize::from(found);
        found
    }

    fn invalid(&self, at: usize, cause: &str) -> Error {
        Error::Input(self.source.pointing(at, cause))
    }

    fn too_large(&self, at: usize, what: &str, limit: impl std::fmt::Display) -> Error {
        Error::Limit(self.source.pointing(at, &format!("{what} past the limit of {limit}")))
    }

    /// Admits an operation on `pairs` of terms whose result has that size.
    fn spend(&mut self, at: usize, pairs: usize, bits: u128, exponent: u128) -> Result<()> {
        if exponent > MAX_EXPONENT {
            return Err(self.too_large(at, "this gives an exponent", "10^20"));
        }
        if bits > MAX_COEFFICIENT_BITS {
            return Err(self.too_large(at, "this gives a coefficient", "12,000 digits"));
        }
        self.work += pairs as u128 * (4 + bits / 64);
        if self.work > MAX_WORK {
            return Err(self.too_large(at, "expanding this is", "a second's work"));
        }
        Ok(())
    }

    fn sum(&mut self) -> Result<Sparse> {
        let mut sum = self.product()?;
        // A product takes its own sign.
        while matches!(self.peek(), Token::Operator('+' | '-')) {
            let (at, term) = (self.place(), self.product()?);
            self.spend(at, sum.0.len() / 8 + term.0.len(), bits(&sum).max(bits(&term)), 0)?;
            term.0.into_iter().for_each(|(monomial, c)| sum.add_term(monomial, c));
        }
        Ok(sum)
    }

    fn product(&mut self) -> Result<Sparse> {
        let mut product = self.signed()?;
        loop {
            let at = self.place();
            let factor = if self.take(&Token::Operator('*')) {
                self.signed()?
            } else if self.take(&Token::Operator('/')) {
                let divisor = self.signed()?;
                Sparse::term([0, 0], self.inverse(at, &divisor)?)
            } else {
                match self.peek() {
                    Token::Variable(_) | Token::Open(_) => self.power()?,
                    // z2 is more likely a lost superscript than a product.
                    Token::Number(_) => {
                        return Err(self.invalid(at, "write *, ^ or a sign before this number"));
                    }
                    _ => return Ok(product),
                }
            };
            product = self.multiply(at, &product, &factor)?;
        }
    }

    fn inverse(&self, at: usize, divisor: &Sparse) -> Result<Rational> {
        match constant(divisor) {
            Some(number) if number != 0 => Ok(number.recip()),
            Some(_) => Err(self.invalid(at, "this divides by zero")),
            None => Err(self.invalid(at, "this divides by z or w, which a polynomial does not")),
        }
    }

    fn multiply(&mut self, at: usize, a: &Sparse, b: &Sparse) -> Result<Sparse> {
        let exponent = largest_exponent(a) + largest_exponent(b);
        self.spend(at, a.0.len() * b.0.len(), bits(a) + bits(b), exponent)?;
        Ok(a.times(b))
    }

    fn signed(&mut self) -> Result<Sparse> {
        let mut negative = false;
        while let Token::Operator(sign @ ('+' | '-')) = *self.peek() {
            negative ^= sign == '-';
            self.next += 1;
        }
        let power = self.power()?;
        Ok(if negative { power.negated() } else { power })
    }

    fn power(&mut self) -> Result<Sparse> {
        if self.depth > MAX_NESTING {
            return Err(self.too_large(self.place(), "the nesting here is", MAX_NESTING));
        }
        self.depth += 1;
        let mut value = self.atom()?;
        if self.take(&Token::Operator('^')) {
            let (at, exponent) = (self.place(), self.signed()?);
            value = self.raise(at, value, &exponent)?;
        }
        self.depth -= 1;
        Ok(value)
    }

    fn raise(&mut self, at: usize, mut base: Sparse, exponent: &Sparse) -> Result<Sparse> {
        let whole = constant(exponent).filter(Rational::is_integer);
        let whole = whole.ok_or_else(|| self.invalid(at, "an exponent must be a whole number"))?;
        if whole < 0 {
            base = Sparse::term([0, 0], self.inverse(at, &base)?);
        }
        let count = whole.numer().as_abs().to_u128().filter(|&count| count <= MAX_EXPONENT);
        let count = count.ok_or_else(|| self.too_large(at, "this exponent is", "10^20"))?;
        let exponent = largest_exponent(&base).saturating_mul(count);
        if base.0.len() > 1 {
            if count * (base.0.len() as u128 - 1) > MAX_DEGREE {
                return Err(self.too_large(at, "this power has a degree", MAX_DEGREE));
            }
            self.spend(at, 0, bits(&base) * count, exponent)?;
            return (0..count)
                .try_fold(Sparse::term([0, 0], 1), |p, _| self.multiply(at, &p, &base));
        }
        // The length of ±1 is 2, and its powers are no longer.
        self.spend(at, 1, bits(&base).saturating_sub(2) * count, exponent)?;
        let Some(([z, w], c)) = base.0.pop_first() else {
            return Ok(Sparse::term([0, 0], u8::from(count == 0)));
        };
        let times = if *c.as_abs() == 1 { count % 2 } else { count };
        Ok(Sparse::term([z * count, w * count], c.pow(times as u32)))
    }

    fn atom(&mut self) -> Result<Sparse> {
        let (token, at) = self.tokens[self.next].clone();
        self.next += usize::from(token != Token::End);
        match token {
            Token::Number(number) => Ok(Sparse::term([0, 0], number)),
            Token::Variable(i) => Ok(Sparse::term([[1, 0], [0, 1]][i], 1)),
            Token::Open(closing) => {
                let inner = self.sum()?;
                match self.peek() {
                    Token::End => Err(self.invalid(at, "this bracket is never closed")),
                    Token::Close(c) if *c == closing => {
                        self.next += 1;
                        Ok(inner)
                    }
                    _ => Err(self.invalid(self.place(), &format!("expected '{closing}'"))),
                }
            }
            _ => Err(self.invalid(at, "expected a number, z, w or a bracket")),
        }
    }
}
