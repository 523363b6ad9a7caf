//! Binary splitting: the exact composition of maps v ↦ (a + p·v) / q.
//!
//! A sum whose terms have rational ratios is such a composition, applied to its own tail.

use std::ops::Range;

use rug::{Assign, Integer};

use super::join;

/// Up to here, folding in one word at a time beats splitting: the numbers are still short.
const LEAF_STEPS: u64 = 48;

/// Handing half of the work to another thread pays from about a millisecond of it.
pub const PARALLEL_STEPS: u64 = 2048;

/// One map v ↦ (a + p·v) / q. Each coefficient is a product of four words, and q > 0.
#[derive(Clone, Copy, Debug)]
pub struct WordMap {
    pub a: [i64; 4],
    pub p: [i64; 4],
    pub q: [i64; 4],
}

impl WordMap {
    /// |p/q| in double precision, for estimates.
    pub fn ratio(&self) -> f64 {
        (size(self.p) / size(self.q)).abs()
    }

    /// About how many bits the step adds to a composition.
    pub fn bits(&self) -> f64 {
        size(self.q).max(size(self.p).abs()).log2() + 1.0
    }

    fn words(&self) -> Option<[i64; 3]> {
        let word = |f: [i64; 4]| f[0].checked_mul(f[1])?.checked_mul(f[2])?.checked_mul(f[3]);
        Some([word(self.a)?, word(self.p)?, word(self.q)?])
    }
}

fn size(factors: [i64; 4]) -> f64 {
    factors.iter().map(|&factor| factor as f64).product()
}

/// The map v ↦ (a + p·v) / q, with q > 0.
#[derive(Clone, Debug)]
pub struct Map {
    pub a: Integer,
    pub p: Integer,
    pub q: Integer,
}

impl Map {
    fn identity(bits: usize) -> Self {
        let [a, mut p, mut q] = [(); 3].map(|()| Integer::with_capacity(bits));
        p.assign(1);
        q.assign(1);
        Self { a, p, q }
    }

    /// Makes the map apply `outer` to its result.
    fn wrap_words(&mut self, [a, p, q]: [i64; 3]) {
        self.a *= p;
        self.a += &self.q * a;
        self.p *= p;
        self.q *= q;
    }

    fn wrap(&mut self, outer: &WordMap, scratch: &mut Integer) {
        let load = |into: &mut Integer, f: [i64; 4]| {
            into.assign(i128::from(f[0]) * i128::from(f[1]));
            *into *= i128::from(f[2]) * i128::from(f[3]);
        };
        load(scratch, outer.p);
        self.a *= &*scratch;
        self.p *= &*scratch;
        load(scratch, outer.a);
        self.a += &self.q * &*scratch;
        load(scratch, outer.q);
        self.q *= &*scratch;
    }
}

/// `outer` ∘ `inner`, if it fits in words.
fn compose_words(outer: [i64; 3], inner: [i64; 3]) -> Option<[i64; 3]> {
    let q = outer[2].checked_mul(inner[2])?;
    let a = outer[0].checked_mul(inner[2])?.checked_add(outer[1].checked_mul(inner[0])?)?;
    Some([a, outer[1].checked_mul(inner[1])?, q])
}

/// The composition of the steps in `range`; the first is the outermost.
pub fn compose(step: &(impl Fn(u64) -> WordMap + Sync), range: Range<u64>) -> Map {
    let count = range.end - range.start;
    if count <= LEAF_STEPS {
        return leaf(step, range);
    }
    let (middle, large) = (range.start + count / 2, count >= PARALLEL_STEPS);
    let (outer, inner) =
        join(large, || compose(step, range.start..middle), || compose(step, middle..range.end));
    joined(outer, inner, large)
}

/// `outer` ∘ `inner`, on two threads if they are `large`.
pub fn joined(outer: Map, inner: Map, large: bool) -> Map {
    let ((mut a, p), (shifted, q)) = join(
        large,
        || (outer.a * &inner.q, inner.p * &outer.p),
        || (inner.a * &outer.p, outer.q * &inner.q),
    );
    a += shifted;
    Map { a, p, q }
}

fn leaf(step: &impl Fn(u64) -> WordMap, range: Range<u64>) -> Map {
    const IDENTITY: [i64; 3] = [0, 1, 1];
    let mut map = Map::identity(64 * (range.end - range.start + 2) as usize);
    let (mut pending, mut scratch) = (IDENTITY, Integer::new());
    for outer in range.rev().map(step) {
        let words = outer.words();
        if let Some(merged) = words.and_then(|words| compose_words(words, pending)) {
            pending = merged;
            continue;
        }
        if pending != IDENTITY {
            map.wrap_words(pending);
        }
        pending = words.unwrap_or_else(|| {
            map.wrap(&outer, &mut scratch);
            IDENTITY
        });
    }
    map.wrap_words(pending);
    map
}
