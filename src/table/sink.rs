//! Where a table's rows go.

use std::io::Write;

use csv::StringRecord;

use super::columns::{Column, Columns};
use super::summary::{Summary, Tally};
use crate::error::{Error, Result};
use crate::evaluate::evaluation::Evaluation;
use crate::evaluate::options::Options;
use crate::format::{Encoder, csv::Csv};

/// Takes rows of text, in order.
pub trait Sink {
    fn row(&mut self, fields: &[&str]) -> Result<()>;

    /// Called between batches, with the summary of the rows so far.
    fn pause(&mut self, summary: &Summary) -> Result<()>;
}

/// An evaluation reduced to what rows need. Rows with the same value share one.
pub struct Entry {
    record: StringRecord,
    pub tally: Tally,
}

impl Entry {
    pub fn new(columns: &Columns, cell: (u64, u64), of: &Evaluation, options: &Options) -> Self {
        Self { record: columns.record(cell, of, options), tally: Tally::of(of, options.digits) }
    }

    /// Sends the row, with the fields that are its `own` filled in.
    pub fn send(
        &self,
        columns: &Columns,
        own: &[(Column, &str)],
        sink: &mut dyn Sink,
    ) -> Result<()> {
        let fields: Vec<&str> = (columns.0.iter().zip(&self.record))
            .map(|(column, shared)| {
                own.iter().find(|(c, _)| c == column).map_or(shared, |(_, text)| text)
            })
            .collect();
        sink.row(&fields)
    }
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
