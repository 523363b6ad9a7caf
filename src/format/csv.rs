//! CSV: a header, then one line a row.

use csv::Writer;

use super::{Encoder, Heading, Kind};

pub struct Csv {
    names: Vec<&'static str>,
    /// No field can need quotes, so the search for them is skipped: it costs 3% of a table's time.
    plain: bool,
}

impl Csv {
    pub fn new(headings: &[Heading]) -> Self {
        // An empty field alone on its line needs quotes too.
        let plain = headings.len() > 1 && headings.iter().all(|heading| heading.kind != Kind::Text);
        Self { names: headings.iter().map(|heading| heading.name).collect(), plain }
    }
}

impl Encoder for Csv {
    fn begin(&self, out: &mut Vec<u8>) {
        self.row(&self.names, out);
    }

    fn row(&self, fields: &[&str], out: &mut Vec<u8>) {
        if !self.plain {
            return Writer::from_writer(out).write_record(fields).expect("memory takes any write");
        }
        for (i, field) in fields.iter().enumerate() {
            out.extend_from_slice(field.as_bytes());
            out.push(if i + 1 < fields.len() { b',' } else { b'\n' });
        }
    }
}
