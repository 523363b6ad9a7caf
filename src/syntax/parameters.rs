//! Lists of rational parameters, such as `-1/2,0.25` and `0..2:1/4`.

use std::fmt;
use std::str::FromStr;

use rug::Rational;

use super::indices::{entries, range_parts};
use crate::error::{Error, Result, quoted};
use crate::limits::MAX_INDEX;
use crate::sums::rational::summand::number;

/// An arithmetic progression.
#[derive(Clone, Debug)]
struct Run {
    first: Rational,
    step: Rational,
    /// The position after its last member, in the whole list.
    end: u64,
}

/// A nonempty list, in the order given.
#[derive(Clone, Debug)]
pub struct Parameters(Vec<Run>);

impl Parameters {
    pub fn count(&self) -> u64 {
        self.0.last().map_or(0, |run| run.end)
    }

    pub fn get(&self, position: u64) -> Rational {
        let at = self.0.partition_point(|run| run.end <= position);
        let start = at.checked_sub(1).map_or(0, |before| self.0[before].end);
        self.0[at].step.clone() * (position - start) + &self.0[at].first
    }
}

impl FromStr for Parameters {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut list = Self(Vec::new());
        for entry in entries(text)? {
            let [first, last, step] = range_parts(entry)?.unwrap_or([entry, entry, "1"]);
            let (first, last, step) = (number(first)?, number(last)?, number(step)?);
            let bad = |why: &str| Err(Error::Input(format!("the range {} {why}", quoted(entry))));
            if step <= 0 {
                return bad("needs a positive step");
            }
            if last < first {
                return bad("is empty: it ends before it starts");
            }
            let end = ((last - &first) / &step).floor().into_numer_denom().0 + list.count() + 1u32;
            let Some(end) = end.to_u64().filter(|&end| end <= 2 * MAX_INDEX) else {
                return Err(Error::Limit("a list may have at most 2·10^18 entries".into()));
            };
            list.0.push(Run { first, step, end });
        }
        Ok(list)
    }
}

impl fmt::Display for Parameters {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let run = |Run { first, step, end }: &Run| match self.get(end - 1) {
            last if last == *first => first.to_string(),
            last if *step == 1 => format!("{first}..{last}"),
            last => format!("{first}..{last}:{step}"),
        };
        f.write_str(&self.0.iter().map(run).collect::<Vec<_>>().join(","))
    }
}
