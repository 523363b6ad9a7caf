//! Turning rows of text fields into the bytes of a file: one module a format.

pub mod csv;
pub mod display;
pub mod expression;
mod gp;
mod jsonl;
mod latex;
mod latex_text;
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
    /// Free text, which each format escapes.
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
#[derive(Clone, Debug)]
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

/// A table of which nothing is known: it may run over pages, and its numbers are like doubles.
impl Default for Outline {
    fn default() -> Self {
        Self {
            rows: u128::MAX,
            digits: 20,
            title: "value",
            largest_index: 99_999,
            form_digits: 0,
            minor: Vec::new(),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Format {
    Csv,
    Tsv,
    Jsonl,
    Latex(Outline),
    Gp,
    Text(Outline),
}

impl Format {
    pub fn encoder(&self, headings: &[Heading]) -> Box<dyn Encoder> {
        match self {
            Self::Csv => Box::new(csv::Csv::new(headings)),
            Self::Tsv => Box::new(csv::Csv::separated(headings, b'\t')),
            Self::Jsonl => Box::new(jsonl::Jsonl(headings.to_vec())),
            Self::Latex(outline) => Box::new(latex::Latex::new(headings, outline)),
            Self::Gp => Box::new(gp::Gp(headings.to_vec())),
            Self::Text(outline) => Box::new(text::Text::new(headings, outline)),
        }
    }
}

/// Free text in quotes, as JSON and GP read it. A control character becomes a space.
fn string(text: &str) -> String {
    let escaped = text.replace('\\', r"\\").replace('"', "\\\"").replace(char::is_control, " ");
    format!("\"{escaped}\"")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn free_text_stays_text() {
        let headings = Heading::list(&[("note", Kind::Text), ("value", Kind::Real)]);
        for (format, wanted) in [
            (Format::Jsonl, r#"{"note":"\"Σ²\" 5% \\x","value":"nan"}"#),
            (Format::Gp, r#"listput(fprec_rows, ["\"Σ²\" 5% \\x", "nan"]);"#),
            (Format::Tsv, "\"\"\"Σ²\"\" 5%\n\\x\"\tnan"),
            (Format::Text(Outline::default()), r#""\"Σ²\" 5% \\x" "#),
            (
                Format::Latex(Outline::default()),
                r#"\texttt{\char34}$\Sigma$$^{2}$\texttt{\char34} 5\% \texttt{\char92}x"#,
            ),
        ] {
            let mut out = Vec::new();
            format.encoder(&headings).row(&["\"Σ²\" 5%\n\\x", "nan"], &mut out);
            let out = String::from_utf8(out).unwrap();
            assert!(out.contains(wanted), "{out}");
        }
    }
}
