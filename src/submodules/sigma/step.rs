//! The order of two neighbouring invariants.

use std::cmp::Ordering;
use std::fmt;

/// How Σⱼ₊₁ compares with Σⱼ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// It is proven smaller.
    Down,
    /// It is proven equal.
    Flat,
    /// It is proven larger.
    Up,
    /// The enclosures overlap.
    Unknown,
}

impl Step {
    /// From the order of Σⱼ₊₁ against Σⱼ.
    pub(crate) fn of(order: Ordering) -> Self {
        match order {
            Ordering::Less => Self::Down,
            Ordering::Equal => Self::Flat,
            Ordering::Greater => Self::Up,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Down => "down",
            Self::Flat => "flat",
            Self::Up => "up",
            Self::Unknown => "unknown",
        }
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
