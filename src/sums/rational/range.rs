//! The indices over which a sum runs.

use rug::Integer;

use crate::error::{Error, Result};
use crate::limits::MAX_INDEX;

/// Both ends belong to it, and `None` is an infinite end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IndexRange {
    pub first: Option<i64>,
    pub last: Option<i64>,
}

/// The indices `start` + m·`step`, for m = 0, 1, 2, …
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ray {
    pub start: i64,
    pub step: i64,
}

impl Ray {
    /// The ray that starts at this one's index number `m`.
    pub fn advanced(self, m: i64) -> Self {
        Self { start: self.start + m * self.step, ..self }
    }

    pub fn reversed(self) -> Self {
        Self { step: -self.step, ..self }
    }

    /// The m at which it reaches the index `n`, if it does.
    pub fn position(self, n: i64) -> Option<u64> {
        let distance = n - self.start;
        u64::try_from(distance / self.step).ok().filter(|_| distance % self.step == 0)
    }
}

impl IndexRange {
    pub fn validate(self) -> Result<()> {
        let mut ends = [self.first, self.last].into_iter().flatten();
        if let Some(end) = ends.find(|end| end.unsigned_abs() > MAX_INDEX) {
            return Err(Error::Limit(format!("the index {end} is past the limit of 10^18")));
        }
        match self.first.zip(self.last) {
            Some((first, last)) if last < first => {
                Err(Error::Input(format!("the sum ends at {last}, before it starts at {first}")))
            }
            _ => Ok(()),
        }
    }

    pub fn is_finite(self) -> bool {
        self.first.is_some() && self.last.is_some()
    }

    pub fn contains(self, n: &Integer) -> bool {
        self.first.is_none_or(|first| *n >= first) && self.last.is_none_or(|last| *n <= last)
    }

    /// Rays whose steps have the size `period`, and which hold each index once. Each comes with the
    /// number of its indices that are in the range, if that is finite.
    ///
    /// Where there is a choice they lead away from 0, which is where poles usually lie.
    pub fn rays(self, period: i64) -> impl Iterator<Item = (Ray, Option<i64>)> {
        let (up, down) = match (self.first, self.last) {
            (Some(first), None) => (Some((first, None)), None),
            (None, Some(last)) => (None, Some((last, None))),
            (None, None) => (Some((0, None)), Some((-1, None))),
            (Some(first), Some(last)) => {
                let (up, down) = (first.max(0), last.min(-1));
                (Some((up, Some(last - up + 1))), Some((down, Some(down - first + 1))))
            }
        };
        let split = move |((start, count), sign): ((i64, Option<i64>), i64)| {
            (0..period).map(move |i| {
                let ray = Ray { start: start + sign * i, step: sign * period };
                (ray, count.map(|count| (count - i + period - 1).div_euclid(period)))
            })
        };
        let halves = up.zip(Some(1)).into_iter().chain(down.zip(Some(-1)));
        halves.flat_map(split).filter(|(_, count)| count.is_none_or(|count| count > 0))
    }
}
