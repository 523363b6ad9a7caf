//! Where a table's rows go.

use std::io::Write;

use super::columns::Columns;
use super::format::Encoder;
use super::format::csv::Csv;
use super::summary::Summary;
use crate::error::{Error, Result};

/// Takes rows of text, in order.
pub trait Sink {
    fn row(&mut self, fields: &[&str]) -> Result<()>;

    /// Called between batches, with the summary of the rows so far.
    fn pause(&mut self, summary: &Summary) -> Result<()>;
}

/// Writes CSV to any writer, a batch at a time.
pub struct CsvSink<W> {
    encoder: Csv,
    buffer: Vec<u8>,
    out: W,
}

impl<W: Write> CsvSink<W> {
    pub fn new(columns: &Columns, out: W) -> Self {
        let (encoder, mut buffer) = (Csv::new(&columns.headings()), Vec::new());
        encoder.begin(&mut buffer);
        Self { encoder, buffer, out }
    }
}

impl<W: Write> Sink for CsvSink<W> {
    fn row(&mut self, fields: &[&str]) -> Result<()> {
        self.encoder.row(fields, &mut self.buffer);
        Ok(())
    }

    fn pause(&mut self, _: &Summary) -> Result<()> {
        let written = self.out.write_all(&self.buffer).and_then(|()| self.out.flush());
        self.buffer.clear();
        written.map_err(|error| Error::io("cannot write the table", error))
    }
}
