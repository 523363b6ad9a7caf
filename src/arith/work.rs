//! The one estimate of work, in nanoseconds of one core of the machine in `docs/benchmarks.md`.
//!
//! Limits rest on it and not on a clock, so that a result repeats exactly on any machine.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::meter;
use crate::error::{Error, Result};

/// The work on a result that will have every digit: two minutes.
pub const LONG_NANOS: f64 = 120e9;

/// The work on a result that may stay an enclosure, which nobody wants to wait for.
pub const QUICK_NANOS: f64 = 3e9;

/// The memory of one route through a list.
pub const MAX_BYTES: f64 = 1e9;

/// Shorter blocks of a long sum spend their time in overhead, at any precision.
pub const LEAST_BLOCK_BITS: f64 = 1024.0;

/// One fixed-point product of that many bits, and its addition. GMP takes quadratic time up to about
/// 40 words, and a complex product is three or four real ones.
pub fn product_nanos(bits: f64, is_real: bool) -> f64 {
    let words = bits / 64.0;
    (20.0 + (0.9 * words * words).min(9.0 * words.powf(1.33))) * if is_real { 1.0 } else { 3.5 }
}

/// For each bit of the product, to compose the steps of a sum in blocks of `bits` bits.
///
/// Sums of 50 to 30,000 digits took 0.5 to 1 times the estimates that rest on this.
pub fn nanos_per_bit(bits: f64) -> f64 {
    3.0 * (bits.max(LEAST_BLOCK_BITS) / 1700.0).powf(0.42)
}

/// The work that is left for exact algebra, whose cost shows only as its numbers grow.
#[derive(Debug)]
pub struct Budget {
    task: &'static str,
    nanos: f64,
    spent: AtomicU64,
}

impl Budget {
    /// The `task` is the subject of the refusal.
    pub fn new(task: &'static str, nanos: f64) -> Self {
        Self { task, nanos, spent: 0.into() }
    }

    /// Refuses work that is more than what is left.
    pub fn foresee(&self, nanos: f64) -> Result<()> {
        meter::heed();
        if self.spent.load(Relaxed) as f64 + nanos <= self.nanos {
            return Ok(());
        }
        let (task, seconds) = (self.task, self.nanos / 1e9);
        Err(Error::Limit(format!("{task} is past the limit of {seconds:.0} seconds' work")))
    }

    /// The same for work that is about to be done.
    pub fn spend(&self, nanos: f64) -> Result<()> {
        self.foresee(nanos)?;
        self.spent.fetch_add(nanos as u64, Relaxed);
        Ok(())
    }
}

/// One product of integers of those lengths in bits. GMP cuts the longer into pieces like the shorter.
pub fn uneven_product_nanos(a: f64, b: f64, is_real: bool) -> f64 {
    let short = a.min(b).max(256.0);
    product_nanos(short, is_real) * (a.max(b) / short).max(1.0)
}

/// One product of fractions and its addition, which take three gcds, each worth about six products.
pub fn fraction_nanos(bits: f64, is_real: bool) -> f64 {
    12.0 * product_nanos(bits / 2.0, is_real)
        + if is_real { 2.0 * bits } else { 8.0 * bits }
        + 300.0
}
