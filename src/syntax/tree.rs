//! From symbols to a tree. Nothing is expanded here, so a short text gives a small tree.

use rug::Rational;

use super::source::Source;
use super::tokens::{self, Language, Token};
use crate::error::Result;

/// Each walk of a tree recurses this deep, which must fit on the stack of any thread.
const MAX_NESTING: usize = 100;

/// An expression, with the position that a message about it points at.
#[derive(Clone, Debug)]
pub struct Tree {
    pub at: usize,
    pub node: Node,
}

#[derive(Clone, Debug)]
pub enum Node {
    Number(Rational),
    /// An index into the language's names.
    Name(usize),
    Negative(Box<Tree>),
    Sum(Vec<Tree>),
    /// The factors, and the divisors.
    Product(Vec<Tree>, Vec<Tree>),
    /// The base, and the exponent.
    Power(Box<[Tree; 2]>),
}

impl Tree {
    /// Whether a name that is `wanted` occurs.
    pub fn mentions(&self, wanted: &impl Fn(usize) -> bool) -> bool {
        let any = |trees: &[Self]| trees.iter().any(|tree| tree.mentions(wanted));
        match &self.node {
            Node::Number(_) => false,
            Node::Name(name) => wanted(*name),
            Node::Negative(inner) => inner.mentions(wanted),
            Node::Sum(terms) => any(terms),
            Node::Product(factors, divisors) => any(factors) || any(divisors),
            Node::Power(parts) => any(&parts[..]),
        }
    }
}

pub fn parse(source: &Source, language: &Language<'_>) -> Result<Tree> {
    let mut parser = Parser { tokens: tokens::split(source, language)?, source, next: 0, depth: 0 };
    let sum = parser.sum()?;
    match parser.peek() {
        Token::End => Ok(sum),
        _ => Err(source.invalid(parser.place(), "this bracket closes nothing")),
    }
}

struct Parser<'a> {
    source: &'a Source,
    tokens: Vec<(Token, usize)>,
    next: usize,
    depth: usize,
}

impl Parser<'_> {
    fn peek(&self) -> &Token {
        &self.tokens[self.next].0
    }

    fn place(&self) -> usize {
        self.tokens[self.next].1
    }

    fn take(&mut self, operator: char) -> bool {
        let found = *self.peek() == Token::Operator(operator);
        self.next += usize::from(found);
        found
    }

    fn sum(&mut self) -> Result<Tree> {
        let (at, mut terms) = (self.place(), vec![self.product()?]);
        // A product takes its own sign.
        while matches!(self.peek(), Token::Operator('+' | '-')) {
            terms.push(self.product()?);
        }
        Ok(if terms.len() == 1 { terms.remove(0) } else { Tree { at, node: Node::Sum(terms) } })
    }

    fn product(&mut self) -> Result<Tree> {
        let (at, mut factors, mut divisors) = (self.place(), vec![self.signed()?], Vec::new());
        let mut after_divisor = false;
        loop {
            let here = self.place();
            if self.take('/') {
                let divisor = self.signed()?;
                after_divisor = divisor.mentions(&|_| true);
                divisors.push(divisor);
                continue;
            }
            factors.push(match self.peek() {
                Token::Operator('*') => {
                    self.next += 1;
                    self.signed()?
                }
                Token::Name(_) | Token::Open(_) | Token::Fraction if after_divisor => {
                    let cause = "this factor could be above or below the line; add brackets, or a * for above";
                    return Err(self.source.invalid(here, cause));
                }
                Token::Name(_) | Token::Open(_) | Token::Fraction => self.power()?,
                // z2 is more likely a lost superscript than a product.
                Token::Number(_) => {
                    return Err(self.source.invalid(here, "write *, ^ or a sign before this number"));
                }
                _ if factors.len() + divisors.len() == 1 => return Ok(factors.remove(0)),
                _ => return Ok(Tree { at, node: Node::Product(factors, divisors) }),
            });
            after_divisor = false;
        }
    }

    fn signed(&mut self) -> Result<Tree> {
        let (at, mut negative) = (self.place(), false);
        while let Token::Operator(sign @ ('+' | '-')) = *self.peek() {
            negative ^= sign == '-';
            self.next += 1;
        }
        let power = self.power()?;
        Ok(if negative { Tree { at, node: Node::Negative(power.into()) } } else { power })
    }

    fn power(&mut self) -> Result<Tree> {
        let base = self.atom()?;
        if !self.take('^') {
            return Ok(base);
        }
        let exponent = self.nested(Self::signed)?;
        Ok(Tree { at: exponent.at, node: Node::Power([base, exponent].into()) })
    }

    fn nested(&mut self, part: fn(&mut Self) -> Result<Tree>) -> Result<Tree> {
        if self.depth >= MAX_NESTING {
            return Err(self.source.too_large(self.place(), "the nesting here is", MAX_NESTING));
        }
        self.depth += 1;
        let tree = part(self);
        self.depth -= 1;
        tree
    }

    fn atom(&mut self) -> Result<Tree> {
        let (token, at) = self.tokens[self.next].clone();
        self.next += usize::from(token != Token::End);
        let node = match token {
            Token::Number(number) => Node::Number(number),
            Token::Name(name) => Node::Name(name),
            Token::Fraction => {
                Node::Product(vec![self.nested(Self::atom)?], vec![self.nested(Self::atom)?])
            }
            Token::Open(closing) => {
                let inner = self.nested(Self::sum)?;
                match self.peek() {
                    Token::End => {
                        return Err(self.source.invalid(at, "this bracket is never closed"));
                    }
                    Token::Close(c) if *c == closing => self.next += 1,
                    _ => {
                        return Err(self
                            .source
                            .invalid(self.place(), format_args!("expected '{closing}'")));
                    }
                }
                return Ok(inner);
            }
            _ => return Err(self.source.invalid(at, "expected a number, a variable or a bracket")),
        };
        Ok(Tree { at, node })
    }
}
