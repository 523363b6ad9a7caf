//! Aligned plain text, with nothing cut. Only free text, in quotes, has spaces. An empty field is `-`.

use std::iter::repeat_n;

use super::display::Shown;
use super::{Encoder, Heading, Kind, Outline, string};

/// The columns after a longer exact form move to the right.
const WIDEST_FORM: u64 = 60;

/// Likewise after longer free text. Most statements of the audit are shorter.
const WIDEST_TEXT: usize = 80;

/// A field as one word.
pub fn cell(field: &str) -> String {
    if field.is_empty() { "-".into() } else { field.replace(' ', "") }
}

/// Each column with its width.
pub struct Text(Vec<(Shown, usize)>);

impl Text {
    pub fn new(headings: &[Heading], outline: &Outline) -> Self {
        let width = |Heading { name, kind }: Heading| {
            name.len().max(match (kind, name) {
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
        Self(
            Shown::all(headings, &[])
                .into_iter()
                .map(|shown| (shown, width(shown.heading)))
                .collect(),
        )
    }

    fn line(&self, text: impl Fn(&Shown) -> String, out: &mut Vec<u8>) {
        let mut owed = 0;
        for (shown, width) in &self.0 {
            let cell = text(shown);
            let spare = width.saturating_sub(cell.chars().count());
            let before = if shown.heading.kind == Kind::Count { spare } else { 0 };
            out.extend(repeat_n(b' ', owed + before).chain(cell.bytes()));
            owed = 2 + spare - before;
        }
        out.push(b'\n');
    }
}

impl Encoder for Text {
    fn begin(&self, out: &mut Vec<u8>) {
        self.line(|shown| shown.heading.name.into(), out);
    }

    fn row(&self, fields: &[&str], out: &mut Vec<u8>) {
        let text = |shown: &Shown| match shown.text(fields) {
            text if shown.heading.kind == Kind::Text && !text.is_empty() => string(&text),
            text => cell(&text),
        };
        self.line(text, out);
    }
}
