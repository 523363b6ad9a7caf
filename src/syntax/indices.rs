//! Lists of indices such as `1..50`, `1..100:5` and `7,10^6`.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result, quoted};
use crate::limits::MAX_INDEX;

/// The arithmetic progression `first, first + step, …, last`.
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
        let mut list = Self { runs: Vec::new(), count: 0 };
        for entry in entries(text)? {
            let run = parse_run(entry)?;
            list.count += run.len();
            if list.count > 2 * MAX_INDEX {
                return Err(Error::Limit("a list may have at most 2·10^18 entries".into()));
            }
            list.runs.push(run);
        }
        Ok(list)
    }
}

impl fmt::Display for Indices {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (i, run) in self.runs.iter().enumerate() {
            write!(f, "{}{}", if i == 0 { "" } else { "," }, run.first)?;
            if run.last > run.first {
                write!(f, "..{}", run.last)?;
                if run.step > 1 {
                    write!(f, ":{}", run.step)?;
                }
            }
        }
        Ok(())
    }
}

/// The entries of a comma list.
pub(crate) fn entries(text: &str) -> Result<Vec<&str>> {
    let bad = |why: &str| Err(Error::Input(format!("{} {why}", quoted(text))));
    let is_group = |item: &str| {
        item.len() == 3 && item.starts_with('0') && item.bytes().all(|b| b.is_ascii_digit())
    };
    if text.trim().is_empty() {
        return Err(Error::Input("the list is empty; write, say, 7 or 1..50".into()));
    }
    if text.split(',').any(|item| item.trim().is_empty()) {
        return bad("has an empty entry");
    }
    if text.split(',').skip(1).any(is_group) {
        return bad("looks like thousands separators, but a comma separates entries");
    }
    Ok(text.split(',').map(str::trim).collect())
}

/// The ends and the step of an entry that is a range.
pub(crate) fn range_parts(text: &str) -> Result<Option<[&str; 3]>> {
    let Some((first, rest)) = text.split_once("..").filter(|_| !text.contains("...")) else {
        return Ok(None);
    };
    let rest = rest.strip_prefix('=').unwrap_or(rest);
    let (last, step) = rest.split_once(':').unwrap_or((rest, "1"));
    if [first, last, step].iter().any(|part| part.trim().is_empty()) {
        return Err(Error::Input(format!("the range {} lacks an end or a step", quoted(text))));
    }
    Ok(Some([first, last, step]))
}

fn parse_run(text: &str) -> Result<Run> {
    let Some([first, last, step]) = range_parts(text)? else {
        let value = parse_whole(text).map_err(|error| foreign_list(text).unwrap_or(error))?;
        return Ok(Run { first: value, last: value, step: 1 });
    };
    let bad = |why: &str| Error::Input(format!("the range {} {why}", quoted(text)));
    let (first, last, step) = (parse_whole(first)?, parse_whole(last)?, parse_whole(step)?);
    if step == 0 {
        return Err(bad("has step 0"));
    }
    if last < first {
        return Err(bad("is empty: it ends before it starts"));
    }
    Ok(Run { first, last: last - (last - first) % step, step })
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

/// Reads `7`, `1_000`, `1e6`, `2.5e3`, `10^6`, or a power with an offset, as in `10^12+2`.
pub(crate) fn parse_whole(text: &str) -> Result<u64> {
    let text = text.trim();
    let bad = |why: &str| Error::Input(format!("{} {why}", quoted(text)));
    if text.starts_with(['-', '−']) {
        return Err(bad("is negative"));
    }
    let plain = text.replace('_', "").to_ascii_lowercase().replace("e+", "e");
    let (main, offset) = match plain.rfind(['+', '-']) {
        Some(at) if plain[..at].contains(['e', '^']) && !plain[..at].ends_with(['e', '^']) => {
            (&plain[..at], plain[at..].parse::<i64>().ok())
        }
        _ => (plain.as_str(), Some(0)),
    };
    let value = power_or_decimal(main).zip(offset).map(|(v, o)| v.saturating_add(o.into()));
    match value {
        None => Err(bad("is not a whole number; write, say, 7, 1e6 or 10^6")),
        Some(value) if value < 0 => Err(bad("is negative")),
        Some(value) if value > i128::from(MAX_INDEX) => {
            Err(Error::Limit(format!("{} is past the limit of 10^18", quoted(text))))
        }
        Some(value) => Ok(value as u64),
    }
}

/// Saturates, so that an absurd exponent costs nothing and still exceeds every limit.
fn power_or_decimal(text: &str) -> Option<i128> {
    let natural = |digits: &str| -> Option<i128> {
        (!digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit()))
            .then(|| digits.parse().unwrap_or(i128::MAX))
    };
    if let Some((base, exponent)) = text.split_once('^') {
        return Some(natural(base)?.saturating_pow(natural(exponent)?.min(200) as u32));
    }
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    natural(whole)?;
    let fraction = fraction.trim_end_matches('0');
    let zeros = u32::try_from(natural(exponent)?.min(200) - fraction.len() as i128).ok()?;
    Some(natural(&format!("{whole}{fraction}"))?.saturating_mul(10i128.saturating_pow(zeros)))
}

#[cfg(test)]
mod tests {
    use super::*;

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
