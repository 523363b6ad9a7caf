//! CSV, with commas or with tabs: a header, then one line a row.

use std::borrow::Cow;

use csv::WriterBuilder;

use super::{Encoder, Heading, Kind, expression};

pub struct Csv {
    headings: Vec<Heading>,
    /// No field can need quotes, so the search for them is skipped: it costs 3% of a table's time.
    plain: bool,
    separator: u8,
}

impl Csv {
    pub fn new(headings: &[Heading]) -> Self {
        Self::separated(headings, b',')
    }

    pub fn separated(headings: &[Heading], separator: u8) -> Self {
        // An empty field alone on its line needs quotes too.
        let plain = headings.len() > 1
            && !headings.iter().any(|h| matches!(h.kind, Kind::Text | Kind::Expression));
        Self { headings: headings.to_vec(), plain, separator }
    }
}

impl Encoder for Csv {
    fn begin(&self, out: &mut Vec<u8>) {
        self.row(&self.headings.iter().map(|heading| heading.name).collect::<Vec<_>>(), out);
    }

    fn row(&self, fields: &[&str], out: &mut Vec<u8>) {
        if !self.plain {
            let safe =
                fields.iter().zip(&self.headings).map(|(&field, heading)| match heading.kind {
                    Kind::Expression => expression::for_spreadsheets(field),
                    _ => Cow::Borrowed(field),
                });
            let safe: Vec<_> = safe.collect();
            let record = safe.iter().map(|field| field.as_bytes());
            let mut writer = WriterBuilder::new().delimiter(self.separator).from_writer(out);
            return writer.write_record(record).expect("memory takes any write");
        }
        for (i, field) in fields.iter().enumerate() {
            out.extend_from_slice(field.as_bytes());
            out.push(if i + 1 < fields.len() { self.separator } else { b'\n' });
        }
    }
}
