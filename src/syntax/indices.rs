//! Lists of indices such as `1..50`, `1..100:5` and `7,10^6`.

use std::fmt;
use std::str::FromStr;

pub(crate) use super::number::parse_whole;
use super::progression::{Progression, parse_list, write_list};
use crate::error::{Error, Result, quoted};

/// A [`Progression`] of whole numbers, in machine words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Run {
    pub first: u64,
    pub last: u64,
    pub step: u64,
}

impl Run {
    fn len(self) -> u64 {
        (self.last - self.first) / self.step + 1
    }

    /// The least member that exceeds `bound`.
    pub fn above(self, bound: u64) -> Option<u64> {
        Some(self.at_most(bound).map_or(self.first, |member| member + self.step))
            .filter(|&n| n <= self.last)
    }

    /// The largest member that is at most `bound`.
    pub fn at_most(self, bound: u64) -> Option<u64> {
        let offset = bound.min(self.last).checked_sub(self.first)?;
        Some(self.first + offset - offset % self.step)
    }
}

/// A nonempty list of whole numbers up to 10¹⁸, stored as ranges and kept in the order given.
///
/// ```
/// let list: fprec::Indices = "1..9:4, 10^3+1".parse()?;
/// assert_eq!(list.iter().collect::<Vec<_>>(), [1, 5, 9, 1001]);
/// # Ok::<(), fprec::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Indices {
    runs: Vec<Run>,
    count: u64,
}

impl Indices {
    /// How many entries the list has.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// The entries, in order.
    pub fn iter(&self) -> impl Iterator<Item = u64> + '_ {
        self.iter_from(0)
    }

    /// The entries from `position` on, without walking those before it.
    pub fn iter_from(&self, mut position: u64) -> impl Iterator<Item = u64> + '_ {
        self.runs.iter().flat_map(move |&run| {
            let skipped = position.min(run.len());
            position -= skipped;
            (skipped..run.len()).map(move |i| run.first + i * run.step)
        })
    }

    /// The last position that holds `value`.
    pub fn position(&self, value: u64) -> Option<u64> {
        let mut start = self.count;
        self.runs.iter().rev().find_map(|run| {
            start -= run.len();
            (run.at_most(value) == Some(value)).then(|| start + (value - run.first) / run.step)
        })
    }

    pub(crate) fn single(index: u64) -> Self {
        Self { runs: vec![Run { first: index, last: index, step: 1 }], count: 1 }
    }

    pub(crate) fn runs(&self) -> &[Run] {
        &self.runs
    }

    /// Whether the list is seen to hold every number from its least to its largest.
    pub(crate) fn is_gapless(&self) -> bool {
        let mut runs: Vec<&Run> = self.runs.iter().collect();
        runs.sort_by_key(|run| run.first);
        let extend = |next: u64, run: &&Run| {
            let solid = if run.step == 1 { run.last } else { run.first };
            (run.first <= next).then_some(next.max(solid + 1))
        };
        runs.iter().try_fold(self.min(), extend) == Some(self.max() + 1)
    }

    pub(crate) fn max(&self) -> u64 {
        self.runs.iter().map(|run| run.last).max().unwrap_or(0)
    }

    pub(crate) fn min(&self) -> u64 {
        self.runs.iter().map(|run| run.first).min().unwrap_or(0)
    }
}

impl FromStr for Indices {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if text.contains(['[', '{', '(']) {
            return Err(Error::Input(format!(
                "{} has brackets; write 1,2,5 for a list, and 1..5 for a range",
                quoted(text)
            )));
        }
        let list = parse_list(text, |text| parse_whole(text).map(Into::into), foreign_list)?;
        let run = |entry: &Progression| {
            let [first, last, step] =
                [&entry.first, &entry.last, &entry.step].map(|n| n.numer().to_u64_wrapping());
            Run { first, last, step }
        };
        Ok(Self {
            runs: list.iter().map(run).collect(),
            count: list.last().map_or(0, |entry| entry.end),
        })
    }
}

impl fmt::Display for Indices {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_list(f, self.runs.iter().map(|run| [run.first, run.last, run.step]))
    }
}

/// Names our spelling of `1:5`, `1-5` or `1 2 3`. They are not read, since systems differ on whether
/// a range holds its end and on where its step goes, and a space may separate thousands.
fn foreign_list(text: &str) -> Option<Error> {
    let spaced = text.replace(" to ", ":").replace("...", ":").replace(";;", ":");
    let numbers = |marks: &[char]| -> Option<Vec<u64>> {
        let parts = spaced.split(marks).filter(|part| !part.is_empty());
        parts.map(|part| parse_whole(part).ok()).collect()
    };
    let advice = match (numbers(&[':', '-', '–', '…']).as_deref(), numbers(&[' ', ';'])) {
        (Some([first, last]), _) => format!("write {first}..{last} for a range with both ends"),
        (Some([_, _, _]), _) => "write FIRST..LAST:STEP for a range, as in 1..9:2".into(),
        (_, Some(entries)) if entries.len() > 1 => "a list has commas, as in 1,2,3".into(),
        (Some([_]), _) => return None,
        _ if text.contains(|c: char| c.is_ascii_digit()) => return None,
        _ => "write, say, 7, 1,2,3 or 1..50".into(),
    };
    Some(Error::Input(format!("{} is not a whole number; {advice}", quoted(text))))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::limits::MAX_INDEX;

    fn list(text: &str) -> Vec<u64> {
        text.parse::<Indices>().unwrap().iter().collect()
    }

    #[test]
    fn every_spelling() {
        assert_eq!(list("1..3, 1..=2,7"), [1, 2, 3, 1, 2, 7]);
        assert_eq!(list("1..12:5"), [1, 6, 11]);
        assert_eq!(list("1e6,10^6,2.5E3,1e+2,1_000"), [1_000_000, 1_000_000, 2500, 100, 1000]);
        assert_eq!(list("10^18-1..1e18"), [MAX_INDEX - 1, MAX_INDEX]);
    }

    #[test]
    fn refusals_name_the_cause() {
        for (text, cause) in [
            ("1.9", "'1.9' is not a whole number"),
            ("1e-3", "not a whole number"),
            ("1-50", "1..50 for a range"),
            ("1...5", "not a whole number"),
            ("2:7", "write 2..7"),
            ("2 to 7", "write 2..7"),
            ("1:2:9", "FIRST..LAST:STEP"),
            ("1 2 3", "commas"),
            ("[1,5]", "brackets"),
            ("-3", "negative"),
            ("50..1", "ends before it starts"),
            ("1..", "lacks an end"),
            ("1..5:0", "step 0"),
            ("", "empty"),
            ("1,,2", "empty entry"),
            ("1,000", "thousands"),
            ("10^18+1", "past the limit"),
            ("1e99999999999999999999999999999999999999999", "past the limit"),
        ] {
            let message = text.parse::<Indices>().unwrap_err().to_string();
            assert!(message.contains(cause), "{text}: {message}");
        }
    }

    #[test]
    fn seeking_agrees_with_walking() {
        let indices: Indices = "3..20:4,30,40..43".parse().unwrap();
        let all: Vec<u64> = indices.iter().collect();
        for (i, &value) in all.iter().enumerate() {
            assert_eq!(indices.iter_from(i as u64).collect::<Vec<_>>(), all[i..]);
            assert_eq!(indices.position(value), Some(i as u64));
        }
        assert_eq!(indices.position(4), None);
        assert_eq!(indices.to_string(), "3..19:4,30,40..43");
    }
}
