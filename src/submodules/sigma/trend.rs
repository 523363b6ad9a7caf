//! Whether a sequence falls, and how many of its values are only enclosed.

use std::collections::BTreeSet;

use super::step::Step;
use super::table::{Enclosed, Tread};
use crate::syntax::indices::Indices;

/// A sentence names this many j, which fill about two lines, and counts the rest.
const LISTED: usize = 30;

#[derive(Default)]
pub struct Trend {
    /// The rows that were added.
    pub rows: u64,
    /// The j with a proven rise, and those with an undecided step. A list may repeat a j.
    rises: BTreeSet<u64>,
    unknown: BTreeSet<u64>,
    pub enclosed: u64,
    /// The fewest and the most proven digits of those rows, and their terms.
    pub digits: Option<(u64, u64)>,
    pub terms: u64,
}

impl Trend {
    /// The step that leaves the range, after `end`, is not part of its trend.
    pub fn add(&mut self, tread: &Tread, end: u64) {
        self.rows += 1;
        for (step, found) in [(Step::Up, &mut self.rises), (Step::Unknown, &mut self.unknown)] {
            if tread.step == step && tread.last < end {
                found.insert(tread.last);
            }
        }
        if let Some(Enclosed { digits, terms, .. }) = tread.enclosed {
            let (fewest, most) = self.digits.unwrap_or((digits, digits));
            self.digits = Some((fewest.min(digits), most.max(digits)));
            (self.enclosed, self.terms) = (self.enclosed + 1, terms);
        }
    }

    /// What the steps prove about the listed `j`, in a sentence. Unless all rows were added, and so
    /// it `is_whole`, the sentence speaks only of those that were.
    pub fn verdict(&self, j: &Indices, is_whole: bool) -> Option<String> {
        let scope = match self.rows {
            _ if is_whole => String::new(),
            0 => return None,
            1 => "in the 1 row that this run computed: ".into(),
            rows => format!("in the {rows} rows that this run computed: "),
        };
        let (first, last) = (j.min(), j.max());
        let undecided = match self.unknown.len() {
            0 => String::new(),
            _ => format!("; {}", listed(&self.unknown, "undecided step")),
        };
        let finding = match (self.rises.first(), self.unknown.first()) {
            (Some(j), _) => format!(
                "not monotone: the first proven rise is Σ_{j} < Σ_{}; in all {}{undecided}",
                j + 1,
                listed(&self.rises, "rise")
            ),
            (None, Some(j)) => format!(
                "no rise is proven, but the enclosures do not order Σ_{j} and Σ_{}{undecided}",
                j + 1
            ),
            _ if first == last => return None,
            _ if !is_whole => format!("Σ_j ≥ Σ_(j+1) is proven for each j below {last}"),
            _ if j.is_gapless() => format!("proven nonincreasing for j from {first} to {last}"),
            _ => format!("Σ_j ≥ Σ_(j+1) is proven for each listed j below {last}"),
        };
        Some(scope + &finding)
    }
}

/// As in `2 rises, at j = 6, 25`.
fn listed(indices: &BTreeSet<u64>, noun: &str) -> String {
    let named: Vec<String> = indices.iter().take(LISTED).map(u64::to_string).collect();
    let (count, named) = (indices.len(), named.join(", "));
    match count {
        1 => format!("1 {noun}, at j = {named}"),
        ..=LISTED => format!("{count} {noun}s, at j = {named}"),
        _ => format!("{count} {noun}s, at j = {named} and {} more", count - LISTED),
    }
}
