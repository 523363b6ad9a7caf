//! The squared singular values, from the largest on.

use std::collections::BTreeMap;

use rug::{Integer, Rational};

use crate::algebra::dense::Dense;
use crate::algebra::gcd::{Factors, cofactor, separate};
use crate::algebra::matrix::Arithmetic;
use crate::algebra::matrix::fractions::{ExactMatrix, Exactly};
use crate::algebra::rational_roots::{factor, rational_roots};
use crate::algebra::roots::{Root, isolate};
use crate::arith::enclosure::Enclosure;
use crate::arith::magnitude;
use crate::error::{Error, Result};
use crate::proof::evaluation::{Evaluation, Status};

#[derive(Clone)]
pub struct Square {
    pub ball: Enclosure,
    pub fraction: Option<Rational>,
    pub times: usize,
    /// How many routes prove it, or 0 if two disagree.
    pub routes: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    /// There is no other.
    Whole,
    /// There are at least as many as were wanted.
    Enough,
    /// The next could not be told from its neighbour, or from 0.
    Undecided,
}

pub struct Squares {
    /// In falling order, with none skipped.
    pub largest: Vec<Square>,
    pub ending: Ending,
    /// Their sum, with bounds for those that are not listed.
    pub total: Enclosure,
}

impl Squares {
    /// Whether they can add up to Σ₁.
    pub fn agree_with(&self, sigma: &Evaluation) -> bool {
        sigma.status != Status::Mismatch && self.total.overlaps(&sigma.enclosure)
    }
}

/// A class's squares, once its exact work is done.
pub trait SquareSource {
    /// To about that many significant `bits`, of which `extra` are due to earlier attempts. It is
    /// `None` if those are too few.
    fn squares(&self, bits: i64, extra: i64) -> Result<Option<Squares>>;
}

/// det(1 − x·`matrix`) from the constant on, for a matrix with no eigenvalue but squares and zeros.
pub fn characteristic(matrix: &ExactMatrix, exactly: Exactly<'_>) -> Result<Vec<Rational>> {
    // With no negative eigenvalue, the first coefficient that is zero ends the polynomial.
    let found = exactly.characteristic(matrix, 0, matrix.height(), |c| c.is_zero())?;
    Ok(found.into_iter().map(|c| c.re).collect())
}

/// Squares that are known exactly, as fractions or as the roots of polynomials.
pub struct ExactSquares {
    /// Each with how often it occurs, and its routes.
    fractions: BTreeMap<Rational, (usize, usize)>,
    others: Vec<(Dense, Vec<Root>, usize)>,
    /// For the `others`.
    routes: usize,
    /// Only this many are proven to be the largest, and that is the sum of those that are not held.
    pub rest: Option<(usize, Enclosure)>,
}

impl ExactSquares {
    /// The inverse roots of these polynomials, which so many `routes` prove.
    pub fn new(polynomials: &[Vec<Rational>], routes: usize) -> Result<Self> {
        let whole = |p: &Vec<Rational>| {
            let lcm = p.iter().fold(Integer::from(1), |lcm, c| lcm.lcm(c.denom()));
            let reversed = p.iter().rev().map(|c| (c.clone() * &lcm).into_numer_denom().0);
            (Dense::new(reversed.collect()).primitive().1, 1)
        };
        let mut found = Self { fractions: BTreeMap::new(), others: Vec::new(), routes, rest: None };
        for (mut f, times) in separate(polynomials.iter().map(whole).collect::<Factors>()) {
            for root in rational_roots(&f) {
                f = cofactor(&f, &factor(&root));
                found.add(root, times as usize, routes);
            }
            if f.degree() > 0 {
                let too_close =
                    || Error::Limit("two eigenvalues are too close to be told apart".into());
                let roots = isolate(&f).ok_or_else(too_close)?;
                found.others.push((f, roots, times as usize));
            }
        }
        Ok(found)
    }

    pub fn add(&mut self, square: Rational, times: usize, routes: usize) {
        let entry = self.fractions.entry(square).or_insert((0, routes));
        *entry = (entry.0 + times, entry.1.min(routes));
    }
}

impl SquareSource for ExactSquares {
    fn squares(&self, bits: i64, _: i64) -> Result<Option<Squares>> {
        let mut all: Vec<Square> = Vec::new();
        for (x, &(times, routes)) in &self.fractions {
            all.push(Square {
                ball: Enclosure::rational(x, bits - magnitude(x)),
                fraction: Some(x.clone()),
                times,
                routes,
            });
        }
        for (f, roots, times) in &self.others {
            // No root is below one over the height.
            for ball in
                roots.iter().map(|root| root.refined(f, bits + i64::from(f.bits()) + 2).to_real())
            {
                let Some(ball) = ball else { return Ok(None) };
                all.push(Square { ball, fraction: None, times: *times, routes: self.routes });
            }
        }
        all.sort_by_cached_key(|square| -square.ball.lower());
        if all.windows(2).any(|pair| pair[0].ball.overlaps(&pair[1].ball)) {
            return Ok(None);
        }
        let start = self.rest.as_ref().map_or(Enclosure::exact(0), |(_, rest)| rest.clone());
        let total = all
            .iter()
            .fold(start, |sum, square| sum.add(&square.ball.clone().times(&square.times.into())));
        let (wanted, mut held) = (self.rest.as_ref().map_or(usize::MAX, |(wanted, _)| *wanted), 0);
        all.retain(|square| {
            held += square.times;
            held - square.times < wanted
        });
        let ending = if self.rest.is_some() { Ending::Enough } else { Ending::Whole };
        Ok(Some(Squares { largest: all, ending, total }))
    }
}
