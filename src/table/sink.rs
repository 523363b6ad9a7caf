//! Where a table's rows go.

use std::sync::Arc;

use super::columns::Selection;
use super::entry::Entry;
use super::format::{Encoder, FileFormat};
use super::summary::Summary;
use crate::error::Result;

/// Takes rows, in order.
pub trait Sink {
    /// The file's format, with which other threads can prepare rows for [`Self::encoded`].
    fn encoder(&self) -> Option<Arc<dyn Encoder>>;

    fn encoded(&mut self, bytes: &[u8], rows: u64) -> Result<()>;

    fn row(&mut self, entries: &[Entry<'_>]) -> Result<()>;

    /// Called between batches, with the summary of the rows so far.
    fn pause(&mut self, _summary: &Summary) -> Result<()> {
        Ok(())
    }
}

/// Hands CSV to a function, piece by piece.
pub struct CsvSink<W> {
    encoder: Arc<dyn Encoder>,
    write: W,
}

impl<W: FnMut(&[u8]) -> Result<()>> CsvSink<W> {
    /// Writes the header.
    pub fn new(columns: &Selection, mut write: W) -> Result<Self> {
        let (encoder, mut header) = (FileFormat::Csv.encoder(&columns.headings()), Vec::new());
        encoder.begin(&mut header);
        write(&header).map(|()| Self { encoder, write })
    }
}

impl<W: FnMut(&[u8]) -> Result<()>> Sink for CsvSink<W> {
    fn encoder(&self) -> Option<Arc<dyn Encoder>> {
        Some(Arc::clone(&self.encoder))
    }

    fn encoded(&mut self, bytes: &[u8], _: u64) -> Result<()> {
        (self.write)(bytes)
    }

    fn row(&mut self, entries: &[Entry<'_>]) -> Result<()> {
        let mut line = Vec::new();
        self.encoder.row(entries, &mut line);
        (self.write)(&line)
    }
}
