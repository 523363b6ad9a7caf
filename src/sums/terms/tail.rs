//! The one sum to which the series route reduces everything.

use crate::arith::splitting::WordMap;

/// Covers the rounding errors of up to 2^24 blocks.
pub const GUARD_BITS: i64 = 28;

/// V = Σ_{r≥0} g_n(r)/g_n(0), with 1 ≤ x ≤ y and n ≥ 2.
#[derive(Clone, Copy, Debug)]
pub struct Tail {
    pub x: i64,
    pub y: i64,
    pub n: i64,
}

impl Tail {
    pub fn of_cell(mu: u64, nu: u64) -> Self {
        Self { x: mu.min(nu) as i64, y: mu.max(nu) as i64, n: 2 }
    }

    pub fn gap(self) -> i64 {
        self.y - self.x
    }

    pub fn shifted(self, terms: u64) -> Self {
        Self { x: self.x + terms as i64, y: self.y + terms as i64, n: self.n }
    }

    /// Splits off the first term: V(x, y) = 1 + xy/((x+n)(y+n)) · V(x+1, y+1).
    pub fn head_step(self) -> WordMap {
        let q = [self.x + self.n, self.y + self.n, 1, 1];
        WordMap { a: q, p: [self.x, self.y, 1, 1], q }
    }
}
