//! Turning rows of entries into the bytes of a file: one module a format.

mod csv;
mod gp;
mod jsonl;
mod latex;
mod latex_text;
pub mod matrix;
mod text;

use std::borrow::Cow;
use std::sync::Arc;

use super::entry::Entry;

/// What a column holds. It sets the width and the alignment, before any entry is known.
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
    /// An exact value or a polynomial.
    Expression,
    /// A word from a fixed list, such as a status.
    Word,
    /// Free text, which each format escapes.
    Text,
}

/// A column's heading.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Heading {
    pub name: Cow<'static, str>,
    pub kind: Kind,
}

impl Heading {
    pub fn list(columns: &[(&'static str, Kind)]) -> Vec<Self> {
        columns.iter().map(|&(name, kind)| Self { name: name.into(), kind }).collect()
    }

    /// Those that are not `hidden`, each with its position.
    pub fn shown(all: &[Self], hidden: &[&str]) -> Vec<(usize, Self)> {
        all.iter().cloned().enumerate().filter(|(_, h)| !hidden.contains(&&*h.name)).collect()
    }
}

/// The names of the four columns that together hold a + bπ².
pub const EXACT_NAMES: [&str; 4] = ["numerator", "denominator", "pi2_numerator", "pi2_denominator"];

/// A file format. It keeps no state between rows, so that a table can be written in parts.
pub trait Encoder: Send + Sync {
    fn begin(&self, _out: &mut Vec<u8>) {}

    fn row(&self, entries: &[Entry<'_>], out: &mut Vec<u8>);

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
pub enum FileFormat {
    Csv,
    Tsv,
    Jsonl,
    Latex(Outline),
    Gp,
    Text(Outline),
}

impl FileFormat {
    pub fn encoder(&self, headings: &[Heading]) -> Arc<dyn Encoder> {
        match self {
            Self::Csv => Arc::new(csv::Csv { headings: headings.to_vec(), separator: b',' }),
            Self::Tsv => Arc::new(csv::Csv { headings: headings.to_vec(), separator: b'\t' }),
            Self::Jsonl => Arc::new(jsonl::Jsonl::new(headings)),
            Self::Latex(outline) => Arc::new(latex::Latex::new(headings, outline)),
            Self::Gp => Arc::new(gp::Gp(headings.to_vec())),
            Self::Text(outline) => Arc::new(text::Aligned::new(headings, outline)),
        }
    }
}

/// Free text in quotes, as JSON and GP read it. A control character becomes a space.
fn string(text: &str) -> String {
    let escaped = text.replace('\\', r"\\").replace('"', "\\\"").replace(char::is_control, " ");
    format!("\"{escaped}\"")
}

/// Appends any entry as a string of JSON or GP.
fn push_string(entry: &Entry<'_>, out: &mut Vec<u8>) {
    if let Entry::Text(text) = entry {
        return out.extend(string(text).as_bytes());
    }
    out.push(b'"');
    entry.push_to(out);
    out.push(b'"');
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_user_s_name_for_a_column_stays_text() {
        let headings = [Heading { name: String::from("a,\"%").into(), kind: Kind::Count }];
        for (format, wanted) in [
            (FileFormat::Csv, r#""a,""%""#),
            (FileFormat::Jsonl, r#"{"a,\"%":1}"#),
            (FileFormat::Gp, r#"["a,\"%"]"#),
            (FileFormat::Latex(Outline::default()), r"a,\texttt{\char34}\%"),
        ] {
            let (encoder, mut out) = (format.encoder(&headings), Vec::new());
            encoder.begin(&mut out);
            encoder.row(&[Entry::Count(1)], &mut out);
            assert!(String::from_utf8(out).unwrap().contains(wanted), "{format:?}");
        }
    }

    #[test]
    fn free_text_stays_text() {
        let headings = Heading::list(&[("note", Kind::Text), ("value", Kind::Real)]);
        for (format, wanted) in [
            (FileFormat::Jsonl, r#"{"note":"\"Σ²\" 5% \\x","value":"nan"}"#),
            (FileFormat::Gp, r#"listput(fprec_rows, ["\"Σ²\" 5% \\x", "nan"]);"#),
            (FileFormat::Tsv, "\"\"\"Σ²\"\" 5%\n\\x\"\tnan"),
            (FileFormat::Text(Outline::default()), r#""\"Σ²\" 5% \\x" "#),
            (
                FileFormat::Latex(Outline::default()),
                r#"\texttt{\char34}$\Sigma$$^{2}$\texttt{\char34} 5\% \texttt{\char92}x"#,
            ),
        ] {
            let mut out = Vec::new();
            format
                .encoder(&headings)
                .row(&[Entry::text("\"Σ²\" 5%\n\\x"), Entry::Numeral("nan".into())], &mut out);
            let out = String::from_utf8(out).unwrap();
            assert!(out.contains(wanted), "{out}");
        }
    }
}
