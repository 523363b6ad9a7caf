//! Binary splitting that divides out small primes as it goes, which halves the longest numbers.
//!
//! A factor of the outer p and the inner q divides all three coefficients of their composition.

use std::ops::Range;

use rug::Integer;

use super::join;
use super::splitting::{Map, PARALLEL_STEPS, WordMap, compose, joined};

/// The indices of these primes fit in 16 bits. Larger ones seldom divide two numbers of one block.
const PRIME_BOUND: usize = 1 << 19;

/// Shorter ranges have too little to cancel.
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

/// A divisor of a number: the indices of its primes in ascending order, each with its exponent.
type PrimePowers = Vec<(u32, u32)>;

impl Sieve {
    /// For steps whose factors are at most those of `largest`. Others merely cancel less.
    pub fn new(largest: &WordMap) -> Self {
        let factors = largest.p.iter().chain(&largest.q).map(|factor| factor.unsigned_abs());
        let top = factors.filter(|&factor| factor < MAX_FACTORED).fold(0, u64::max) as usize;
        let mut sieve = Self { primes: vec![2], divisor: vec![0; top / 2 + 1] };
        for n in (3..PRIME_BOUND.min(top)).step_by(2) {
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

    /// The composition, and divisors of its p and its q.
    fn split(
        &self,
        step: &(impl Fn(u64) -> WordMap + Sync),
        range: Range<u64>,
    ) -> (Map, [PrimePowers; 2]) {
        let count = range.end - range.start;
        if count <= LEAF_STEPS {
            let mut tallies = [(); 2].map(|()| PrimeCounts::default());
            for WordMap { p, q, .. } in range.clone().map(step) {
                self.tally(p, &mut tallies[0]);
                self.tally(q, &mut tallies[1]);
            }
            return (compose(step, range), tallies.map(PrimeCounts::powers));
        }
        let (middle, large) = (range.start + count / 2, count >= PARALLEL_STEPS);
        let ((mut outer, [mut p, q]), (mut inner, [inner_p, mut inner_q])) = join(
            large,
            || self.split(step, range.start..middle),
            || self.split(step, middle..range.end),
        );
        let (mut words, mut pending, mut rest) = (Vec::new(), 1u64, 0);
        for (index, exponent) in &mut p {
            rest += inner_q[rest..].iter().take_while(|other| other.0 < *index).count();
            let Some((_, other)) = inner_q.get_mut(rest).filter(|other| other.0 == *index) else {
                continue;
            };
            let shared = *exponent.min(other);
            (*exponent, *other) = (*exponent - shared, *other - shared);
            if *index == 0 {
                outer.p >>= shared;
                inner.q >>= shared;
                continue;
            }
            for _ in 0..shared {
                if pending > u64::MAX / PRIME_BOUND as u64 {
                    words.push(std::mem::replace(&mut pending, 1));
                }
                pending *= u64::from(self.primes[*index as usize]);
            }
        }
        let common = product(&words) * pending;
        join(large, || outer.p.div_exact_mut(&common), || inner.q.div_exact_mut(&common));
        (joined(outer, inner, large), [merged(&p, &inner_p), merged(&q, &inner_q)])
    }

    fn tally(&self, factors: [i64; 4], tally: &mut PrimeCounts) {
        for equal in factors.chunk_by(|a, b| a == b) {
            let (twos, count) = (equal[0].trailing_zeros() % 64, equal.len() as u32);
            tally.frequent[0] += twos * count;
            let mut rest = u32::try_from(equal[0].unsigned_abs() >> twos).unwrap_or(1);
            while let Some(&mark @ 1..) = self.divisor.get(rest as usize / 2) {
                match tally.frequent.get_mut(usize::from(mark)) {
                    Some(exponent) => *exponent += count,
                    None => tally.rare.push((mark.into(), count)),
                }
                rest /= self.primes[usize::from(mark)];
            }
        }
    }
}

/// The primes of a leaf. Most of the first ones occur in it, so only the others are sorted.
struct PrimeCounts {
    frequent: [u32; LEAF_STEPS as usize],
    rare: PrimePowers,
}

impl Default for PrimeCounts {
    fn default() -> Self {
        Self { frequent: [0; LEAF_STEPS as usize], rare: Vec::new() }
    }
}

impl PrimeCounts {
    fn powers(mut self) -> PrimePowers {
        self.rare.sort_unstable_by_key(|power| power.0);
        let rare = self.rare.chunk_by(|a, b| a.0 == b.0);
        let rare = rare.map(|equal| (equal[0].0, equal.iter().map(|power| power.1).sum()));
        (0..).zip(self.frequent).filter(|power| power.1 > 0).chain(rare).collect()
    }
}

/// The product of two divisors.
fn merged(a: &[(u32, u32)], b: &[(u32, u32)]) -> PrimePowers {
    let (mut all, mut i, mut j) = (Vec::with_capacity(a.len() + b.len()), 0, 0);
    while let Some((x, y)) = a.get(i).zip(b.get(j)) {
        let (left, right) = (x.0 <= y.0, y.0 <= x.0);
        let exponent = x.1 * u32::from(left) + y.1 * u32::from(right);
        if exponent > 0 {
            all.push((x.0.min(y.0), exponent));
        }
        (i, j) = (i + usize::from(left), j + usize::from(right));
    }
    all.extend(a[i..].iter().chain(&b[j..]));
    all
}

fn product(words: &[u64]) -> Integer {
    // Up to here the numbers are too short for splitting to pay.
    if words.len() <= 32 {
        return words.iter().fold(Integer::from(1), |product, &word| product * word);
    }
    let (left, right) = words.split_at(words.len() / 2);
    product(left) * product(right)
}
