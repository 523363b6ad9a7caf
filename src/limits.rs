//! The limits that several modules enforce. `docs/limits.md` lists every limit.

use crate::error::{Error, Result};

/// The largest μ, ν, k, ℓ or j.
pub const MAX_INDEX: u64 = 1_000_000_000_000_000_000;

/// The most significant digits of a value.
pub const MAX_DIGITS: u64 = 10_000_000;

/// The most digits for which Bernoulli numbers are used: their table grows with its square.
pub const MAX_ASYMPTOTIC_DIGITS: u64 = 100_000;

/// The longest integer of an exact form by default; a spreadsheet cell holds 32,767 characters.
pub const SPREADSHEET_DIGITS: u64 = 30_000;

/// The longest exact form that is ever computed, by the estimate of its size.
pub const MAX_EXACT_DIGITS: u64 = 10_000_000;

/// The most terms of a series that is summed term by term.
pub const MAX_TERMS: u64 = 1_000_000_000;

/// The most worker threads.
pub const MAX_THREADS: usize = 1024;

/// The radius of a disc of poles that a series may pass through. It adds a term for each unit.
pub const MAX_SPREAD: u64 = 20_000_000;

/// The highest order of a pole that is written in circular or hyperbolic functions. The terms grow
/// with its cube, and are a few thousand here.
pub const MAX_REFLECTED_ORDER: u32 = 24;

/// The longest coefficient of a factor whose poles are written so: 100 digits.
pub const MAX_QUADRATIC_BITS: u32 = 333;

/// The highest degree of a factor that is searched for quadratic ones.
pub const MAX_SPLIT_DEGREE: usize = 24;

/// The largest imaginary part y of such a pole. MPFR's exponents still hold cosh 2πy.
pub const MAX_HEIGHT: u64 = 100_000_000;

/// Refuses a parameter outside 1..=10^18.
pub fn validate_parameter(name: &str, value: u64) -> Result<()> {
    match value {
        0 => Err(Error::Input(format!("{name} must be at least 1, not 0"))),
        1..=MAX_INDEX => Ok(()),
        _ => Err(Error::Limit(format!("{name} = {value} is past the limit of 10^18"))),
    }
}

/// Refuses an index, which may be 0, past 10^18.
pub fn validate_index(value: u64) -> Result<()> {
    validate_parameter("the index", value.max(1))
}
