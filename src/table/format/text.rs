//! Aligned plain text, with nothing cut. Only free text, in quotes, has spaces. An empty entry is `-`.

use std::iter::repeat_n;

use super::{Encoder, Entry, Heading, Kind, Outline, string};

/// The columns after a longer exact form move to the right.
const WIDEST_FORM: u64 = 60;

/// Likewise after longer free text. Most statements of the audit are shorter.
const WIDEST_TEXT: usize = 80;

/// An entry as one word.
pub fn cell(entry: &Entry<'_>) -> String {
    if entry.is_empty() { "-".into() } else { entry.to_string().replace(' ', "") }
}

/// Each column with its width.
pub struct Aligned(Vec<(Heading, usize)>);

impl Aligned {
    pub fn new(headings: &[Heading], outline: &Outline) -> Self {
        // Each width is that of the longest usual entry: a count below 10⁷, a number of three digits
        // with an exponent, or the digits asked with room for a point and an exponent.
        let width = |Heading { name, kind }: &Heading| {
            name.len().max(match (kind, &**name) {
                (Kind::Count | Kind::Fraction, "mu" | "nu" | "j" | "j_last") => {
                    outline.largest_index.to_string().len()
                }
                (Kind::Count, _) => 7,
                (Kind::Real, "difference" | "denominator_bound") => 13,
                (Kind::Real, _) => outline.digits as usize + 6,
                (Kind::Expression, _) => outline.form_digits.min(WIDEST_FORM) as usize,
                (Kind::Text, _) => WIDEST_TEXT,
                (_, "verdict") => "last-digit".len(),
                (_, "reconstruction") => "needs-more-digits".len(),
                _ => "unchecked".len(),
            })
        };
        Self(headings.iter().map(|heading| (heading.clone(), width(heading))).collect())
    }

    fn line(&self, cells: impl Iterator<Item = String>, out: &mut Vec<u8>) {
        let mut owed = 0;
        for ((heading, width), cell) in self.0.iter().zip(cells) {
            let spare = width.saturating_sub(cell.chars().count());
            let before = if heading.kind == Kind::Count { spare } else { 0 };
            out.extend(repeat_n(b' ', owed + before).chain(cell.bytes()));
            owed = 2 + spare - before;
        }
        out.push(b'\n');
    }
}

impl Encoder for Aligned {
    fn begin(&self, out: &mut Vec<u8>) {
        self.line(self.0.iter().map(|(heading, _)| heading.name.to_string()), out);
    }

    fn row(&self, entries: &[Entry<'_>], out: &mut Vec<u8>) {
        let text = |(entry, (heading, _)): (&Entry<'_>, &(Heading, _))| match entry {
            Entry::Text(text) if heading.kind == Kind::Text => string(text),
            _ => cell(entry),
        };
        self.line(entries.iter().zip(&self.0).map(text), out);
    }
}
