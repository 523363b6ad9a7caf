//! The one estimate of work, in nanoseconds of one core of the machine in `docs/benchmarks.md`.
//!
//! Limits rest on it and not on a clock, so that a result repeats exactly on any machine.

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
