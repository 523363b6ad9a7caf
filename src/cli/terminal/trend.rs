//! The summary of a polynomial's sequence: whether it falls, and why a value is only enclosed.

use crate::cli::terminal::log::{Log, counted};
use crate::invariants::sequence::{Sequence, Tread};
use crate::invariants::{Family, Step};

#[derive(Default)]
pub struct Trend {
    /// The least j with a proven rise, and the least with an undecided step.
    rise: Option<u64>,
    unknown: Option<u64>,
    enclosed: u64,
    /// The fewest and the most proven digits of those rows, and their terms.
    digits: Option<(u64, u64)>,
    terms: u64,
}

impl Trend {
    /// The step that leaves the range, after `end`, is not part of its trend.
    pub fn add(&mut self, tread: &Tread, end: u64) {
        for (step, first) in [(Step::Up, &mut self.rise), (Step::Unknown, &mut self.unknown)] {
            if tread.step == step && tread.last < end {
                *first = Some(first.map_or(tread.last, |j| j.min(tread.last)));
            }
        }
        if let Some((digits, terms)) = tread.enclosed {
            let (fewest, most) = self.digits.unwrap_or((digits, digits));
            self.digits = Some((fewest.min(digits), most.max(digits)));
            (self.enclosed, self.terms) = (self.enclosed + 1, terms);
        }
    }

    pub fn report(&self, sequence: &Sequence, log: &mut Log) {
        if let (Some((fewest, most)), Family::Szego(summed)) =
            (self.digits, &sequence.invariants.family)
        {
            let range = if fewest < most { format!("{fewest} to ") } else { String::new() };
            log.note(format_args!("enclosed: {}", summed.shortfall()));
            log.note(format_args!(
                "{} with {range}{} after {}; --terms buys more",
                counted(self.enclosed, "row"),
                counted(most, "proven digit"),
                counted(self.terms, "term")
            ));
        }
        let (first, last) = (sequence.j.min(), sequence.j.max());
        match (self.rise, self.unknown) {
            (Some(j), _) => {
                log.note(format_args!("not monotone: the first proven rise is Σ_{j} < Σ_{}", j + 1))
            }
            (None, Some(j)) => log.note(format_args!(
                "no rise is proven, but the enclosures do not order Σ_{j} and Σ_{}",
                j + 1
            )),
            _ if first == last => {}
            _ if sequence.j.is_gapless() => {
                log.note(format_args!("proven nonincreasing for j from {first} to {last}"));
            }
            _ => log.note(format_args!("Σ_j ≥ Σ_(j+1) is proven for each listed j below {last}")),
        }
    }
}
