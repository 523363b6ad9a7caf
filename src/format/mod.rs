//! Turning rows of text fields into the bytes of a file: one module a format.

pub mod csv;

/// What a column holds. Formats that have types choose by it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// An integer that fits a word.
    Count,
    /// An integer of any length.
    Integer,
    /// A decimal number of any length.
    Real,
    /// A word from a fixed list, such as a status.
    Word,
    /// Free text.
    Text,
}

/// A column's heading.
#[derive(Clone, Copy, Debug)]
pub struct Heading {
    pub name: &'static str,
    pub kind: Kind,
}

impl Heading {
    pub fn list(columns: &[(&'static str, Kind)]) -> Vec<Self> {
        columns.iter().map(|&(name, kind)| Self { name, kind }).collect()
    }
}

/// The names of the four columns that together hold a + bπ².
pub const EXACT_NAMES: [&str; 4] = ["numerator", "denominator", "pi2_numerator", "pi2_denominator"];

/// Where the four exact columns are, if all are present.
pub fn exact_positions(headings: &[Heading]) -> Option<[usize; 4]> {
    let [a, b, c, d] = EXACT_NAMES.map(|name| headings.iter().position(|h| h.name == name));
    Some([a?, b?, c?, d?])
}

/// A file format. It keeps no state between rows, so that a table can be written in parts.
pub trait Encoder {
    fn begin(&self, out: &mut Vec<u8>);

    /// An empty field is a value that was not computed.
    fn row(&self, fields: &[&str], out: &mut Vec<u8>);

    fn end(&self, _out: &mut Vec<u8>) {}
}
