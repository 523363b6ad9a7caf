//! What a recovery proves.

use std::fmt;

use super::semigroup::Semigroup;

/// What the data proves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// Exactly one pair fits.
    Determined,
    /// Several pairs fit, or may.
    Undetermined,
    /// No pair fits.
    Inconsistent,
}

impl Outcome {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Determined => "determined",
            Self::Undetermined => "undetermined",
            Self::Inconsistent => "inconsistent",
        }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// The least and the greatest value that an exponent can have. `None` is no upper bound.
pub type Bounds = (u64, Option<u64>);

/// The result of a recovery.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Recovery {
    /// What the data proves.
    pub outcome: Outcome,
    /// The exponents in ascending order, if they are determined.
    pub pair: Option<[u64; 2]>,
    /// Bounds on the smaller and the larger exponent, unless the data is inconsistent.
    pub bounds: Option<[Bounds; 2]>,
    /// The semigroup ⟨k,ℓ⟩, as far as it is known.
    pub semigroup: Option<Semigroup>,
    /// The semigroup is proven only up to this number. `None` means that all of it is.
    pub semigroup_known_up_to: Option<u64>,
    /// For inconsistent samples: the position, from 0, of the first that leaves no pair.
    pub first_misfit: Option<usize>,
    /// The reasoning, a sentence an entry. The wording may change.
    pub explanation: Vec<String>,
}

// The paper's two steps, which values and descents both can show.
pub fn first_descent(a: u64) -> String {
    format!("The first descent is at j = {a}, so the smaller exponent is {a}.")
}

pub fn second_descent(a: u64, b: u64) -> String {
    format!(
        "The first descent off the multiples of {a} is at j = {b}, so the larger exponent is {b}."
    )
}

impl Recovery {
    pub(super) fn new(outcome: Outcome, explanation: Vec<String>) -> Self {
        Self {
            outcome,
            pair: None,
            bounds: None,
            semigroup: None,
            semigroup_known_up_to: None,
            first_misfit: None,
            explanation,
        }
    }

    pub(super) fn determined(pair: [u64; 2], mut explanation: Vec<String>) -> Self {
        if pair[0] != pair[1] {
            explanation.push("The order of the pair cannot be recovered: swapping k and ℓ gives the same sequence.".into());
        }
        Self {
            pair: Some(pair),
            bounds: Some(pair.map(|exponent| (exponent, Some(exponent)))),
            semigroup: Some(Semigroup::generated_by(pair)),
            ..Self::new(Outcome::Determined, explanation)
        }
    }
}
