//! Binary splitting that divides out small primes as it goes, which halves the longest numbers.
//!
//! A factor of the outer p and the inner q divides all three coefficients of their composition.

use std::ops::Range;

use rug::Integer;

use super::join;
use super::splitting::{Map, PARALLEL_STEPS, WordMap, compose, joined};

/// A million digits of F(1,1) took 1.56, 1.44 and 1.49 s with 2¹¹, 2¹⁴ and 2¹⁶.
const PRIME_BOUND: usize = 1 << 14;

/// Each leaf pays for a list of all the primes.
const LEAF_STEPS: u64 = 128;

/// Factors past this are left as they are.
const MAX_FACTORED: u64 = 1 << 23;

/// Below this many steps the sieve costs more than it saves.
pub const LEAST_STEPS: u64 = 8192;

/// The composition of a range whose last step has the largest factors, by the quicker method.
pub fn compose_reduced(step: &(impl Fn(u64) -> WordMap + Sync), range: Range<u64>) -> Map {
    match range.end - range.start {
        ..LEAST_STEPS => compose(step, range),
        _ => Sieve::new(&step(range.end - 1)).compose(step, range),
    }
}

/// The small primes, and one that divides each number.
pub struct Sieve {
    primes: Vec<u32>,
    /// For the odd number 2i + 1: the index in `primes`, or 0 if no small prime divides it.
    divisor: Vec<u16>,
}

/// The exponents of the small primes in a divisor of p, and in a divisor of q.
type PrimePowers = [Vec<u32>; 2];

impl Sieve {
    /// For steps whose factors are at most those of `largest`. Others merely cancel less.
    pub fn new(largest: &WordMap) -> Self {
        let factors = largest.p.iter().chain(&largest.q).map(|factor| factor.unsigned_abs());
        let top = factors.filter(|&factor| factor < MAX_FACTORED).fold(0, u64::max) as usize;
        let mut sieve = Self { primes: vec![2], divisor: vec![0; top.max(PRIME_BOUND) / 2 + 1] };
        for n in (3..PRIME_BOUND).step_by(2) {
            if sieve.divisor[n / 2] == 0 {
                let mark = sieve.primes.len() as u16;
                sieve.primes.push(n as u32);
                sieve.divisor[n / 2..].iter_mut().step_by(n).for_each(|entry| *entry = mark);
            }
        }
        sieve
    }

    /// The same map as [`compose`] gives, with a common factor of its coefficients removed.
    pub fn compose(&self, step: &(impl Fn(u64) -> WordMap + Sync), range: Range<u64>) -> Map {
        self.split(step, range).0
    }

    fn split(
        &self,
        step: &(impl Fn(u64) -> WordMap + Sync),
        range: Range<u64>,
    ) -> (Map, PrimePowers) {
        let count = range.end - range.start;
        if count <= LEAF_STEPS {
            let mut exponents = [(); 2].map(|()| vec![0; self.primes.len()]);
            for WordMap { p, q, .. } in range.clone().map(step) {
                self.tally(p, &mut exponents[0]);
                self.tally(q, &mut exponents[1]);
            }
            return (compose(step, range), exponents);
        }
        let (middle, large) = (range.start + count / 2, count >= PARALLEL_STEPS);
        let ((mut outer, [mut p, mut q]), (mut inner, [inner_p, inner_q])) = join(
            large,
            || self.split(step, range.start..middle),
            || self.split(step, middle..range.end),
        );
        let (mut common, mut pending) = (Integer::from(1), 1u64);
        for (i, &prime) in self.primes.iter().enumerate() {
            let shared = p[i].min(inner_q[i]);
            (p[i], q[i]) = (p[i] + inner_p[i] - shared, q[i] + inner_q[i] - shared);
            if prime == 2 {
                outer.p >>= shared;
                inner.q >>= shared;
                continue;
            }
            for _ in 0..shared {
                if pending > u64::MAX / PRIME_BOUND as u64 {
                    common *= std::mem::replace(&mut pending, 1);
                }
                pending *= u64::from(prime);
            }
        }
        common *= pending;
        outer.p.div_exact_mut(&common);
        inner.q.div_exact_mut(&common);
        (joined(outer, inner, large), [p, q])
    }

    fn tally(&self, factors: [i64; 4], exponents: &mut [u32]) {
        for equal in factors.chunk_by(|a, b| a == b) {
            let twos = equal[0].trailing_zeros() % 64;
            exponents[0] += twos * equal.len() as u32;
            let mut rest = u32::try_from(equal[0].unsigned_abs() >> twos).unwrap_or(1);
            while let Some(&mark @ 1..) = self.divisor.get(rest as usize / 2) {
                exponents[usize::from(mark)] += equal.len() as u32;
                rest /= self.primes[usize::from(mark)];
            }
        }
    }
}
