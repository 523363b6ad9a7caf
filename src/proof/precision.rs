//! The one loop that raises precision.

use crate::error::Error;

/// What a first attempt carries beyond the digits. It decides all but about one value in 2^60.
pub const GUARD_BITS: i64 = 64;

/// The further bits of each attempt. The guard is four times as long each time.
const EXTRA_BITS: [i64; 6] = [0, 192, 960, 4032, 16_320, 65_472];

/// A value may lie on a boundary of rounding, where every attempt would fail. This is the last one
/// that is made on such a value.
pub const LAST_ON_A_TIE: i64 = EXTRA_BITS[3];

/// What one attempt found.
pub enum Attempt<T> {
    /// More bits would not change it, or are out of reach.
    Final(T),
    /// More bits may settle it.
    Open(T),
    /// It found nothing.
    Failed,
}

impl<T> Attempt<T> {
    pub fn new(found: T, is_final: bool) -> Self {
        if is_final { Self::Final(found) } else { Self::Open(found) }
    }

    pub fn found(self) -> Option<T> {
        match self {
            Self::Final(found) | Self::Open(found) => Some(found),
            Self::Failed => None,
        }
    }
}

/// Calls `attempt` with ever more extra bits, and returns the first result that is final, or else
/// the last that is open.
pub fn raise<T, E>(mut attempt: impl FnMut(i64) -> Result<Attempt<T>, E>) -> Result<Attempt<T>, E> {
    let mut latest = Attempt::Failed;
    for extra in EXTRA_BITS {
        match attempt(extra)? {
            Attempt::Final(found) => return Ok(Attempt::Final(found)),
            Attempt::Open(found) => latest = Attempt::Open(found),
            Attempt::Failed => {}
        }
    }
    Ok(latest)
}

/// The first answer that `attempt` has, if it ever has one.
pub fn decide<T, E>(mut attempt: impl FnMut(i64) -> Result<Option<T>, E>) -> Result<Option<T>, E> {
    raise(|extra| Ok(attempt(extra)?.map_or(Attempt::Failed, Attempt::Final))).map(Attempt::found)
}

/// The refusal when every attempt has failed.
pub fn undecided() -> Error {
    Error::Limit("65,536 extra bits did not decide a value's last digit".into())
}
