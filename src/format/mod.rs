//! Turning rows of text fields into the bytes of a file: one module a format.

pub mod csv;
pub mod display;
pub mod expression;
mod gp;
mod jsonl;
mod latex;
pub mod matrix;
mod text;

/// What a column holds. Formats that have types choose by it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// An integer that fits a word.
    Count,
    /// An integer of any length.
    Integer,
    /// A fraction or an integer, of any length.
    Fraction,
    /// A decimal number of any length.
    Real,
    /// An exact value in ASCII, such as `5*pi^2/6 - 8`. It has no quote and no backslash.
    Expression,
    /// A word from a fixed list, such as a status.
    Word,
    /// Free text. Only CSV and the terminal take it.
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

/// A file format. It keeps no state between rows, so that a table can be written in parts.
pub trait Encoder {
    fn begin(&self, _out: &mut Vec<u8>) {}

    /// An empty field is a value that was not computed.
    fn row(&self, fields: &[&str], out: &mut Vec<u8>);

    fn end(&self, _out: &mut Vec<u8>) {}
}

/// What is known of a whole table before its first row, for the formats that lay it out.
#[derive(Clone, Debug, Default)]
pub struct Outline {
    /// The number of rows. Past a thousand it need not be exact.
    pub rows: u128,
    pub digits: u64,
    /// The title of the values, in LaTeX.
    pub title: &'static str,
    pub largest_index: u64,
    /// A generous guess at the digits in an exact form.
    pub form_digits: u64,
    /// The columns that a table in a paper does without.
    pub minor: Vec<&'static str>,
}

#[derive(Clone, Debug, Default)]
pub enum Format {
    #[default]
    Csv,
    Jsonl,
    Latex(Outline),
    Gp,
    Text(Outline),
}

impl Format {
    pub fn encoder(&self, headings: &[Heading]) -> Box<dyn Encoder> {
        match self {
            Self::Csv => Box::new(csv::Csv::new(headings)),
            Self::Jsonl => Box::new(jsonl::Jsonl(headings.to_vec())),
            Self::Latex(outline) => Box::new(latex::Latex::new(headings, outline)),
            Self::Gp => Box::new(gp::Gp(headings.to_vec())),
            Self::Text(outline) => Box::new(text::Text::new(headings, outline)),
        }
    }
}
