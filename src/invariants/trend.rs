//! Whether a sequence falls, and how many of its values are only enclosed.

use super::sequence::{Enclosed, Tread};
use super::step::Step;
use crate::indices::Indices;

#[derive(Default)]
pub struct Trend {
    /// The least j with a proven rise, and the least with an undecided step.
    rise: Option<u64>,
    unknown: Option<u64>,
    pub enclosed: u64,
    /// The fewest and the most proven digits of those rows, and their terms.
    pub digits: Option<(u64, u64)>,
    pub terms: u64,
}

impl Trend {
    /// The step that leaves the range, after `end`, is not part of its trend.
    pub fn add(&mut self, tread: &Tread, end: u64) {
        for (step, first) in [(Step::Up, &mut self.rise), (Step::Unknown, &mut self.unknown)] {
            if tread.step == step && tread.last < end {
                *first = Some(first.map_or(tread.last, |j| j.min(tread.last)));
            }
        }
        if let Some(Enclosed { digits, terms, .. }) = tread.enclosed {
            let (fewest, most) = self.digits.unwrap_or((digits, digits));
            self.digits = Some((fewest.min(digits), most.max(digits)));
            (self.enclosed, self.terms) = (self.enclosed + 1, terms);
        }
    }

    /// What the steps prove about the listed `j`, in a sentence.
    pub fn verdict(&self, j: &Indices) -> Option<String> {
        let (first, last) = (j.min(), j.max());
        Some(match (self.rise, self.unknown) {
            (Some(j), _) => format!("not monotone: the first proven rise is Σ_{j} < Σ_{}", j + 1),
            (None, Some(j)) => {
                format!("no rise is proven, but the enclosures do not order Σ_{j} and Σ_{}", j + 1)
            }
            _ if first == last => return None,
            _ if j.is_gapless() => format!("proven nonincreasing for j from {first} to {last}"),
            _ => format!("Σ_j ≥ Σ_(j+1) is proven for each listed j below {last}"),
        })
    }
}
