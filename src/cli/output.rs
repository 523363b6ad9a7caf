//! Sends a command's rows to a file, a pipe or a person.

use std::io::{self, IsTerminal};
use std::path::Path;

use super::progress::Progress;
use super::view::{Layout, View};
use crate::error::Result;
use crate::format::{Encoder, Heading, csv::Csv};
use crate::io::target::Target;
use crate::table::sink::Sink;
use crate::table::summary::Summary;

/// Writing in pieces of this size keeps the buffer in the processor's cache.
const BUFFER_BYTES: usize = 1 << 16;

pub struct Output {
    target: Target,
    shape: Shape,
    buffer: Vec<u8>,
    rows: u64,
    progress: Progress,
}

enum Shape {
    File(Box<dyn Encoder>),
    Person(View),
}

impl Output {
    /// Opens the destination and writes the header, so that a failure comes before the work.
    pub fn open(
        path: Option<&Path>,
        headings: &[Heading],
        layout: Layout,
        progress: Progress,
    ) -> Result<Self> {
        let target = path.map_or_else(|| Ok(Target::stdout()), Target::create)?;
        let mut buffer = Vec::new();
        let shape = if path.is_none() && io::stdout().is_terminal() {
            Shape::Person(View::new(headings, layout))
        } else {
            let encoder = Csv::new(headings);
            encoder.begin(&mut buffer);
            Shape::File(Box::new(encoder))
        };
        let mut output = Self { target, shape, buffer, rows: 0, progress };
        output.flush()?;
        Ok(output)
    }

    pub fn target(&self) -> &Target {
        &self.target
    }

    fn flush(&mut self) -> Result<()> {
        if self.buffer.is_empty() {
            return Ok(());
        }
        match self.shape {
            Shape::Person(_) => self.progress.suspend(|| self.target.write(&self.buffer))?,
            Shape::File(_) => self.target.write(&self.buffer)?,
        }
        self.buffer.clear();
        Ok(())
    }

    pub fn finish(mut self) -> Result<()> {
        match &mut self.shape {
            Shape::File(encoder) => encoder.end(&mut self.buffer),
            Shape::Person(view) => view.end(&mut self.buffer),
        }
        self.flush()?;
        self.target.commit()
    }
}

impl Sink for Output {
    fn row(&mut self, fields: &[&str]) -> Result<()> {
        match &mut self.shape {
            Shape::File(encoder) => encoder.row(fields, &mut self.buffer),
            Shape::Person(view) => view.row(fields, &mut self.buffer),
        }
        self.rows += 1;
        if self.buffer.len() >= BUFFER_BYTES { self.flush() } else { Ok(()) }
    }

    fn pause(&mut self, _: &Summary) -> Result<()> {
        self.progress.set(self.rows);
        self.flush()
    }
}
