//! Any rational series from its terms: those near the poles one by one, and the others as tails.
//!
//! Proof: `docs/proofs/series.md`, "The series route".

use std::ops::Range;

use rayon::prelude::*;
use rug::{Integer, Rational};

use super::tail::Tail;
use super::telescope::Reduced;
use super::{factorial, finite, plan};
use crate::algebra::rational_function::RationalFunction;
use crate::algebra::root_radius::disc;
use crate::arith::enclosure::Enclosure;
use crate::arith::{join, magnitude};
use crate::error::Result;
use crate::proof::options::Acceleration;

/// From this precision on, a piece's terms and its tail are worth a thread each.
const PARALLEL_BITS: i64 = 4000;

/// One piece, in a variable x that puts its poles around zero.
struct Piece {
    term: RationalFunction,
    radius: i64,
    /// The first x of the series.
    first: i64,
    /// Tails converge quickly from this |x| on.
    far: i64,
}

impl Reduced {
    /// Encloses the sum to a few units of 2^−`scale`, and counts the terms.
    ///
    /// The poles must lie within 1.5·10¹⁸ of zero.
    pub fn enclose(&self, scale: i64) -> Result<(Enclosure, u64)> {
        let fine = scale + 8;
        let degree = self.pieces.iter().map(RationalFunction::degree).max().unwrap_or(0);
        let mut pieces: Vec<Piece> = self.pieces.iter().map(Piece::new).collect();
        let bits = fine.max(0) + pieces.iter().map(Piece::size).fold(0, i64::max);
        // A step of the tail costs about 1.3·degree terms, and this start balances the two.
        pieces
            .iter_mut()
            .for_each(|piece| piece.far += 16 + bits * (5 + 2 * degree.min(8) as i64) / 10);
        let last = pieces.iter().map(Piece::start).max().unwrap_or(0);
        let sums = pieces.par_iter().map(|piece| piece.enclose(last, fine));
        let (mut total, mut count) = (Enclosure::rational(&self.constant, fine), self.terms);
        for (sum, terms) in sums.collect::<Result<Vec<_>>>()? {
            (total, count) = (total.add(&sum), count + terms);
        }
        Ok((total.at_scale(scale), count))
    }
}

impl Piece {
    fn new(term: &RationalFunction) -> Self {
        let (centre, radius) = disc(term.factors.iter().map(|(f, _)| f));
        let (first, radius) = (-centre.to_i64_wrapping(), radius.to_i64_wrapping());
        Self { term: term.clone().shifted(&centre), radius, first, far: radius + radius / 4 }
    }

    /// About log₂ of the piece's size around its poles. Large pieces may cancel each other.
    fn size(&self) -> i64 {
        let (above, below) = self.term.at(&(2 * self.radius + 1).into());
        let constant = i64::from(self.term.numerator.bits()) - i64::from(below.significant_bits());
        let value = i64::from(above.significant_bits()) - i64::from(below.significant_bits());
        constant.max(value) + 2 * self.term.degree() as i64
    }

    /// Where the tail starts.
    fn start(&self) -> i64 {
        self.first.max(self.far)
    }

    /// The sum, less r·Σ 1/x from `last` on, where r is the limit of x·R(x). The r add up to zero.
    fn enclose(&self, last: i64, scale: i64) -> Result<(Enclosure, u64)> {
        let (near, residues) =
            (self.first.max(1 - self.far)..self.start(), self.term.residue_sum());
        let (head, (tail, steps)) = join(
            scale >= PARALLEL_BITS,
            || finite::enclose(&self.term, near.clone(), scale),
            || factorial::tail(&self.term, self.radius, self.start(), scale),
        );
        let mut sum = head.add(&tail).add(&harmonic(&residues, self.start()..last, scale)?);
        if self.first < near.start {
            // The terms left of the poles are the difference of two tails of R(−x).
            let mirrored = self.term.clone().stretched(Integer::NEG_ONE);
            let [from, to] = [self.far, 1 - self.first]
                .map(|start| factorial::tail(&mirrored, self.radius, start, scale).0);
            sum =
                sum.add(&from).sub(&to).sub(&harmonic(&residues, self.far..1 - self.first, scale)?);
        }
        Ok((sum, (near.end - near.start) as u64 + steps))
    }
}

/// `weight`·Σ 1/n over a range of positive n, to a few units of 2^−`scale`.
fn harmonic(weight: &Rational, range: Range<i64>, scale: i64) -> Result<Enclosure> {
    if weight.is_zero() || range.is_empty() {
        return Ok(Enclosure::exact(0));
    }
    let (bits, (x, y)) =
        ((scale + magnitude(weight)).max(scale).max(8) + 4, (range.start, range.end));
    if y - x <= 2 * bits {
        return Ok(finite::harmonic(range, bits).scaled_by(weight).at_scale(scale));
    }
    // The sum is (y − x)·V(x,y,1)/(xy), and Markov's step leads from there to the tail of F.
    let (tail, _) = plan(Tail { x, y, n: 2 }, bits + 64, Acceleration::Auto)?.sum();
    let [x, y] = [x, y].map(Integer::from);
    let (gap, next) = (y.clone() - &x, (x.clone() + 1u32) * (y.clone() + 1u32));
    let twice = tail.times(&(1u32 - gap.clone().square())).at_scale(bits + 64).over(&next);
    let twice = twice.add(&Enclosure::exact(x.clone() + &y + 1u32));
    Ok(twice.times(&gap).over(&(x * y * 2u32)).scaled_by(weight).at_scale(scale))
}
