//! CSV, with commas or with tabs: a header, then one line a row.

use super::{Encoder, Entry, Heading};
use crate::algebra::exact::expression::Expression;
use crate::algebra::exact::print::Notation;

pub struct Csv {
    pub headings: Vec<Heading>,
    pub separator: u8,
}

impl Csv {
    fn text(&self, text: &str, out: &mut Vec<u8>) {
        let mut writer = csv::WriterBuilder::new();
        let mut writer = writer.delimiter(self.separator).buffer_capacity(64).from_writer(out);
        if !text.is_empty() {
            // Only the end of a record closes a quote, and the caller writes its own separator.
            writer.write_record([text]).expect("memory takes any write");
            writer.into_inner().map(Vec::pop).expect("memory takes any write");
        }
    }
}

impl Encoder for Csv {
    fn begin(&self, out: &mut Vec<u8>) {
        self.row(&self.headings.iter().map(|h| Entry::text(&h.name)).collect::<Vec<_>>(), out);
    }

    fn row(&self, entries: &[Entry<'_>], out: &mut Vec<u8>) {
        for (i, entry) in entries.iter().enumerate() {
            match entry {
                // Readers skip a blank line.
                Entry::Empty if entries.len() == 1 => out.extend(b"\"\""),
                Entry::Text(text) => self.text(text, out),
                Entry::Exact(value) => self.text(&for_spreadsheets(value), out),
                _ => entry.push_to(out),
            }
            out.push(if i + 1 < entries.len() { self.separator } else { b'\n' });
        }
    }
}

/// In brackets if a spreadsheet would take it for a formula or a date. Brackets keep its value.
fn for_spreadsheets(value: &Expression) -> String {
    let (text, form) = (value.print(Notation::Ascii), value.as_form());
    let is_risky = match form.as_ref().and_then(|form| form.as_fraction()) {
        // A whole number is safe as it is, and in brackets it would be read as a debit.
        Some(x) if x.is_integer() && x.numer().to_i64().is_some() => false,
        // A month, with a day or a year.
        Some(x) if *x > 0 => *x.numer().min(x.denom()) <= 12 && *x.numer().max(x.denom()) <= 9999,
        _ => text.starts_with('-'),
    };
    if is_risky { format!("({text})") } else { text }
}

#[cfg(test)]
mod tests {
    use crate::ExactForm;

    #[test]
    fn only_dates_and_formulas_get_brackets() {
        for (a, b, wanted) in [
            ("1/4", 0, "(1/4)"),
            ("2021/5", 0, "(2021/5)"),
            ("-1/400", 0, "(-1/400)"),
            ("-4", -1, "(-pi^2 - 4)"),
            ("1", 0, "1"),
            ("-1", 0, "-1"),
            ("31/400", 0, "31/400"),
            ("1/10000", 0, "1/10000"),
            ("2", -1, "2 - pi^2"),
        ] {
            let form = ExactForm::new(a.parse().unwrap(), b.into());
            assert_eq!(super::for_spreadsheets(&form.into()), wanted);
        }
    }
}
