//! CSV: a header, then one line a row.

use csv::{QuoteStyle, WriterBuilder};

use super::{Encoder, Heading};

pub struct Csv {
    names: Vec<&'static str>,
    builder: WriterBuilder,
}

impl Csv {
    pub fn new(headings: &[Heading]) -> Self {
        let mut builder = WriterBuilder::new();
        // Numbers and fixed words never need quotes, and looking for them costs a pass.
        builder.quote_style(if headings.len() > 1 {
            QuoteStyle::Never
        } else {
            QuoteStyle::Necessary
        });
        builder.buffer_capacity(1024);
        Self { names: headings.iter().map(|heading| heading.name).collect(), builder }
    }
}

impl Encoder for Csv {
    fn begin(&self, out: &mut Vec<u8>) {
        self.row(&self.names, out);
    }

    fn row(&self, fields: &[&str], out: &mut Vec<u8>) {
        self.builder.from_writer(out).write_record(fields).expect("writing to memory cannot fail");
    }
}
