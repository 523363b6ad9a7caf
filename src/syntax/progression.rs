//! The one grammar of lists: entries between commas, each a number or `FIRST..LAST:STEP`.

use std::fmt;

use rug::Rational;

use super::number::is_digits;
use crate::error::{Error, Result, quoted};
use crate::limits::MAX_INDEX;

/// One entry of a list: `first, first + step, …, last`.
#[derive(Clone, Debug)]
pub struct Progression {
    pub first: Rational,
    pub last: Rational,
    pub step: Rational,
    /// The position after its last member, in the whole list.
    pub end: u64,
}

/// `number` reads each number. For an entry that it refuses, `advice` may have a better message.
pub fn parse_list(
    text: &str,
    number: fn(&str) -> Result<Rational>,
    advice: fn(&str) -> Option<Error>,
) -> Result<Vec<Progression>> {
    let mut list: Vec<Progression> = Vec::new();
    for entry in entries(text)? {
        let bad = |why: &str| Err(Error::Input(format!("the range {} {why}", quoted(entry))));
        let [first, last, step] = match entry.split_once("..").filter(|_| !entry.contains("...")) {
            Some((first, rest)) => {
                let rest = rest.strip_prefix('=').unwrap_or(rest);
                let (last, step) = rest.split_once(':').unwrap_or((rest, "1"));
                if [first, last, step].iter().any(|part| part.trim().is_empty()) {
                    return bad("lacks an end or a step");
                }
                [number(first)?, number(last)?, number(step)?]
            }
            None => {
                let only = number(entry).map_err(|error| advice(entry).unwrap_or(error))?;
                [only.clone(), only, 1.into()]
            }
        };
        if step <= 0 {
            return bad(&format!("has step {step}, and needs a positive one"));
        }
        if last < first {
            return bad("is empty: it ends before it starts");
        }
        let steps = ((last - &first) / &step).floor();
        let end = steps.numer().clone() + list.last().map_or(0, |before| before.end) + 1u32;
        let Some(end) = end.to_u64().filter(|&end| end <= 2 * MAX_INDEX) else {
            return Err(Error::Limit("a list may have at most 2·10^18 entries".into()));
        };
        list.push(Progression { last: steps * &step + &first, first, step, end });
    }
    Ok(list)
}

fn entries(text: &str) -> Result<impl Iterator<Item = &str>> {
    let bad = |why: &str| Error::Input(format!("{} {why}", quoted(text)));
    let is_group = |item: &str| item.len() == 3 && item.starts_with('0') && is_digits(item);
    if text.trim().is_empty() {
        return Err(Error::Input("the list is empty; write, say, 7 or 1..50".into()));
    }
    if text.split(',').any(|item| item.trim().is_empty()) {
        return Err(bad("has an empty entry"));
    }
    if text.split(',').skip(1).any(is_group) {
        return Err(bad("looks like thousands separators, but a comma separates entries"));
    }
    Ok(text.split(',').map(str::trim))
}

/// Writes entries, each as its first member, its last and its step, so that they read back.
pub fn write_list<T: fmt::Display + PartialEq + From<u8>>(
    f: &mut fmt::Formatter<'_>,
    entries: impl Iterator<Item = [T; 3]>,
) -> fmt::Result {
    let entry = |[first, last, step]: [T; 3]| match (first == last, step == 1.into()) {
        (true, _) => first.to_string(),
        (_, true) => format!("{first}..{last}"),
        _ => format!("{first}..{last}:{step}"),
    };
    f.write_str(&entries.map(entry).collect::<Vec<_>>().join(","))
}
