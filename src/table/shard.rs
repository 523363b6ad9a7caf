//! Contiguous parts of a table, for separate processes.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use crate::error::{Error, Result, quoted};
use crate::syntax::indices::parse_whole;

/// Part `index` of `count`, from 1. The parts differ in length by one row at most.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: u64,
    count: u64,
}

impl Shard {
    pub const WHOLE: Self = Self { index: 1, count: 1 };

    pub fn is_first(self) -> bool {
        self.index == 1
    }

    pub fn is_last(self) -> bool {
        self.index == self.count
    }

    /// The positions of this part among `rows` rows.
    pub fn of(self, rows: u128) -> Range<u128> {
        let count = u128::from(self.count);
        let end = |i: u64| rows / count * u128::from(i) + (rows % count).min(i.into());
        end(self.index - 1)..end(self.index)
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let bad = || Error::Input(format!("{} is not I/N with I from 1 to N", quoted(text)));
        let (index, count) = text.split_once('/').ok_or_else(bad)?;
        let (index, count) = (parse_whole(index)?, parse_whole(count)?);
        if (1..=count).contains(&index) { Ok(Self { index, count }) } else { Err(bad()) }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}
