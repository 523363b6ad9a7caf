//! Lists of rational parameters, such as `-1/2,0.25` and `0..2:1/4`.

use std::fmt;
use std::str::FromStr;

use rug::Rational;

use super::number::parse_rational;
use super::progression::{Progression, parse_list, write_list};
use crate::error::{Error, Result};

/// A nonempty list, in the order given.
#[derive(Clone, Debug)]
pub struct Parameters(Vec<Progression>);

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
        parse_list(text, parse_rational, |_| None).map(Self)
    }
}

impl fmt::Display for Parameters {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_list(
            f,
            self.0.iter().map(|run| [&run.first, &run.last, &run.step].map(Rational::clone)),
        )
    }
}
