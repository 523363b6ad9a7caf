//! The tail of a rational series as a series of inverse factorials, after Stirling.
//!
//! Proof: `docs/proofs/series.md`, "The tail". In the variable y = c·x the denominator g is monic.

use std::ops::Range;

use rug::{Assign, Integer};

use crate::algebra::dense::Dense;
use crate::algebra::rational_function::{RationalFunction, expanded};
use crate::arith::bound::Bound;
use crate::arith::enclosure::Enclosure;
use crate::arith::{bit_length, join, meter};

/// A block of steps beats single steps from about this many bits times the square of the degree.
const BLOCK_BITS: f64 = 400.0;

/// Up to here, taking in one step at a time beats splitting.
const LEAF_STEPS: i64 = 12;

/// The steps of a block turn U into U·`factor`/`rising`, and add to the sum the top coefficient of
/// U·`terms`, over c·`rising`·`indices`.
struct Block {
    terms: Dense,
    factor: Dense,
    rising: Integer,
    indices: Integer,
}

struct FactorialSeries {
    monic: Dense,
    /// The leading coefficient c of the denominator in x.
    lead: Integer,
    start: i64,
}

/// Encloses Σ_{x ≥ start} (R(x) − r/x) to a few units of 2^−`scale`, and counts the steps. Here r is
/// the limit of x·R(x), and no pole's modulus exceeds `radius`, which is well below `start`.
pub fn tail(term: &RationalFunction, radius: i64, start: i64, scale: i64) -> (Enclosure, u64) {
    let below = expanded(&term.factors);
    let (degree, lead) = (below.degree(), below.lead().clone());
    let expansion = FactorialSeries { monic: below.monic(), lead: lead.clone(), start };
    let [outer, inner] = [start, start - radius].map(|x| Bound::of(&Integer::from(&lead * x)));
    let divisor = inner.reciprocal().pow(degree as u64);
    // What the steps from k on can add, if these bound the coefficients of U.
    let weigh = |sizes: &mut dyn DoubleEndedIterator<Item = Bound>, k: i64| {
        let top = sizes.rev().fold(Bound::ZERO, |sum, size| sum * outer + size);
        top * divisor * Bound::whole((start / k + 2) as u64)
    };
    let rounding = |k: i64| weigh(&mut (0..degree).map(|_| Bound::two_to(0)), k) + Bound::two_to(0);
    let first_rounding = rounding(1);
    let fine = scale + first_rounding.log2() as i64 + bit_length(scale.unsigned_abs()) + 8;

    let mut rest = term.numerator.shrunk(&lead, degree - 1).0;
    rest.resize(degree, Integer::new());
    expansion.turn(&mut rest, &Integer::ZERO, &mut Integer::new());
    let first = Integer::from(&lead * start) * &term.divisor;
    rest.iter_mut().for_each(|c| *c = Enclosure::ratio(c, &first, fine).units().0.clone());

    let (mut sum, mut roundings, mut k) = (Integer::new(), 1, 1);
    if scale >= meter::LONG_BITS {
        meter::stage("summing the tail", 0);
    }
    loop {
        meter::heed();
        let left = weigh(&mut rest.iter().map(Bound::of), k);
        if left.is_below(fine - scale) {
            let error = left + first_rounding * Bound::whole(roundings);
            let error = error.units(0).expect("the error is a few units");
            return (Enclosure::from_units(sum, error, fine).at_scale(scale), k as u64);
        }
        let live = left.log2() - (fine - scale) as f64;
        let count = (live / outer.log2() / 3.0) as i64 + 1;
        if live > BLOCK_BITS * degree.pow(2) as f64 {
            expansion.leap(&mut rest, &mut sum, k..k + count);
        } else {
            expansion.walk(&mut rest, &mut sum, k..k + count);
        }
        (k, roundings) = (k + count, roundings + count as u64);
    }
}

impl FactorialSeries {
    /// Multiplies by y + `constant` modulo g, and leaves the multiple of g that was taken in `top`.
    fn turn(&self, u: &mut [Integer], constant: &Integer, top: &mut Integer) {
        top.assign(&u[u.len() - 1]);
        for i in (0..u.len()).rev() {
            let (below, here) = u.split_at_mut(i);
            here[0] *= constant;
            below.last().inspect(|&lower| here[0] += lower);
            here[0] -= &*top * &self.monic.0[i];
        }
    }

    /// Single steps. Each rounds the sum and each coefficient by less than a unit.
    fn walk(&self, u: &mut [Integer], sum: &mut Integer, steps: Range<i64>) {
        let (mut top, mut word) = (Integer::new(), Integer::new());
        for k in steps {
            word.assign(&self.lead * k);
            self.turn(u, &word, &mut top);
            top /= &word;
            *sum += &top;
            word += &self.lead * self.start;
            u.iter_mut().for_each(|c| *c /= &word);
        }
    }

    /// The same steps together, with the roundings of one.
    fn leap(&self, u: &mut Vec<Integer>, sum: &mut Integer, steps: Range<i64>) {
        let (degree, large) = (u.len(), steps.end - steps.start >= 1000);
        let Block { terms: Dense(mut terms), factor, rising, indices } = self.block(steps);
        terms.resize(degree, Integer::new());
        let added = || {
            let (mut total, mut top) = (Integer::new(), Integer::new());
            for c in u.iter() {
                self.turn(&mut terms, &Integer::ZERO, &mut top);
                total += c * &top;
            }
            total / (indices * &rising * &self.lead)
        };
        let next = || {
            let Dense(next) = Dense(u.clone()).times(&factor).modulo(&self.monic);
            next.into_iter().map(|c| c / &rising).collect()
        };
        let (added, next) = join(large, added, next);
        *sum += added;
        *u = next;
        u.resize(degree, Integer::new());
    }

    fn block(&self, steps: Range<i64>) -> Block {
        if steps.end - steps.start > LEAF_STEPS {
            let (middle, large) =
                (steps.start.midpoint(steps.end), steps.end - steps.start >= 1000);
            let (first, second) =
                join(large, || self.block(steps.start..middle), || self.block(middle..steps.end));
            let mut terms = first.terms.scaled(&Integer::from(&second.rising * &second.indices));
            let later = first.factor.times(&second.terms).modulo(&self.monic);
            terms.add_multiple(&later, &first.indices, 0);
            return Block {
                terms,
                factor: first.factor.times(&second.factor).modulo(&self.monic),
                rising: first.rising * second.rising,
                indices: first.indices * second.indices,
            };
        }
        let [mut terms, mut factor] = [(); 2].map(|()| vec![Integer::new(); self.monic.degree()]);
        let [mut rising, mut indices, mut top, mut word] = [1; 4].map(Integer::from);
        factor[0] += 1;
        for k in steps.rev() {
            word.assign(&self.lead * k);
            self.turn(&mut terms, &word, &mut top);
            self.turn(&mut factor, &word, &mut top);
            terms.iter_mut().for_each(|c| *c *= k);
            word += &self.lead * self.start;
            rising *= &word;
            terms[0] += &rising * &indices;
            indices *= k;
        }
        Block { terms: Dense::new(terms), factor: Dense::new(factor), rising, indices }
    }
}
