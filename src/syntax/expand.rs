//! From a tree to what it stands for: the one walk, and the one account of sizes and work.

use std::fmt::Display;

use rug::{Integer, Rational};

use super::source::Source;
use super::tree::{Node, Tree};
use crate::error::{Error, Result};

/// A second: a text that needs more is refused before its user has waited for it.
const MAX_NANOS: f64 = 1e9;

/// How large each intermediate result may be.
#[derive(Clone, Copy)]
pub struct SizeLimits {
    pub degree: f64,
    /// Of one coefficient.
    pub digits: f64,
    pub degree_times_digits: f64,
}

/// The size of an operation's result, and the work of making it.
pub struct Charge {
    pub degree: f64,
    /// Of the longest coefficient.
    pub bits: f64,
    pub nanos: f64,
}

/// The work so far, and the place in the text that a refusal points at.
pub struct Account<'a> {
    source: &'a Source,
    limits: SizeLimits,
    at: usize,
    nanos: f64,
}

impl Account<'_> {
    /// Refuses an operation that is past a limit.
    pub fn admit(&mut self, Charge { degree, bits, nanos }: Charge) -> Result<()> {
        let limits = self.limits;
        if degree > limits.degree {
            let limit = match limits.degree {
                small @ ..1e6 => small.to_string(),
                large => format!("10^{:.0}", large.log10()),
            };
            return Err(self.too_large("this gives a degree", limit));
        }
        let digits = limits.digits.min(limits.degree_times_digits / degree);
        // A bit is a little over 0.3 digits, so no coefficient within the limit is refused.
        if 0.3 * bits > digits {
            let limit = format_args!("{digits:.0} digits");
            return Err(self.too_large("this gives a coefficient", limit));
        }
        self.nanos += nanos;
        if self.nanos > MAX_NANOS {
            return Err(self.too_large("expanding this is", "a second's work"));
        }
        Ok(())
    }

    pub fn invalid(&self, cause: impl Display) -> Error {
        self.source.invalid(self.at, cause)
    }

    pub fn too_large(&self, what: &str, limit: impl Display) -> Error {
        self.source.too_large(self.at, what, limit)
    }
}

/// The arithmetic of what a tree is expanded into. Each operation charges the account for its work.
pub trait Ring {
    type Element;

    fn limits(&self) -> SizeLimits;
    fn number(&self, value: Rational) -> Self::Element;
    /// The variable or the parameter at that place among the language's names.
    fn name(&self, place: usize) -> Self::Element;
    fn is_zero(&self, x: &Self::Element) -> bool;
    fn negate(&self, x: Self::Element) -> Self::Element;
    fn add(&mut self, operands: [Self::Element; 2], account: &mut Account<'_>) -> Expanded<Self>;
    fn multiply(
        &mut self,
        operands: [Self::Element; 2],
        account: &mut Account<'_>,
    ) -> Expanded<Self>;
    /// The divisor is not zero.
    fn divide(&mut self, operands: [Self::Element; 2], account: &mut Account<'_>)
    -> Expanded<Self>;
    /// The whole number that the exponent of this base stands for, or why there is none.
    fn exponent(&mut self, power: [&Self::Element; 2]) -> Result<Integer, String>;
    /// The base is not zero, and the count is positive.
    fn raise(
        &mut self,
        base: Self::Element,
        count: &Integer,
        account: &mut Account<'_>,
    ) -> Expanded<Self>;
}

pub type Expanded<R> = Result<<R as Ring>::Element>;

pub fn expand<R: Ring>(tree: &Tree, source: &Source, ring: &mut R) -> Expanded<R> {
    let account = Account { source, limits: ring.limits(), at: 0, nanos: 0.0 };
    Expander { ring, account }.value(tree)
}

struct Expander<'a, R> {
    ring: &'a mut R,
    account: Account<'a>,
}

impl<R: Ring> Expander<'_, R> {
    /// Leaves the account pointing at `tree`, for the operation that takes it as an operand.
    fn value(&mut self, tree: &Tree) -> Expanded<R> {
        let value = match &tree.node {
            Node::Number(number) => self.ring.number(number.clone()),
            Node::Name(place) => self.ring.name(*place),
            Node::Negative(inner) => self.value(inner).map(|x| self.ring.negate(x))?,
            Node::Sum(terms) => terms.iter().try_fold(self.whole(0), |sum, term| {
                let term = self.value(term)?;
                self.ring.add([sum, term], &mut self.account)
            })?,
            Node::Product(factors, divisors) => {
                let product = factors.iter().try_fold(self.whole(1), |product, factor| {
                    let factor = self.value(factor)?;
                    self.ring.multiply([product, factor], &mut self.account)
                })?;
                divisors.iter().try_fold(product, |product, divisor| {
                    self.value(divisor).and_then(|divisor| self.divide(product, divisor))
                })?
            }
            Node::Power(parts) => {
                let (base, exponent) = (self.value(&parts[0])?, self.value(&parts[1])?);
                self.power(base, &exponent)?
            }
        };
        self.account.at = tree.at;
        Ok(value)
    }

    fn whole(&self, n: u8) -> R::Element {
        self.ring.number(n.into())
    }

    fn divide(&mut self, dividend: R::Element, divisor: R::Element) -> Expanded<R> {
        if self.ring.is_zero(&divisor) {
            return Err(self.account.invalid("this divides by zero"));
        }
        self.ring.divide([dividend, divisor], &mut self.account)
    }

    fn power(&mut self, mut base: R::Element, exponent: &R::Element) -> Expanded<R> {
        let count =
            self.ring.exponent([&base, exponent]).map_err(|why| self.account.invalid(why))?;
        if count < 0 {
            base = self.divide(self.whole(1), base)?;
        }
        if count == 0 || self.ring.is_zero(&base) {
            return Ok(self.whole((count == 0).into()));
        }
        self.ring.raise(base, &count.abs(), &mut self.account)
    }
}
