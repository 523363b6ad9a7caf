//! Sends a command's rows to a file, a pipe or a person.

use std::io::{self, IsTerminal, Seek};
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::args::Format;
use super::context::Context;
use super::terminal::log::counted;
use super::terminal::matrix;
use super::terminal::progress::Progress;
use super::terminal::view::{Presentation, View};
use super::{file_name, settings};
use crate::error::{Error, Result};
use crate::host::journal::{Identity, Journal, Leftover, each_chunk};
use crate::host::report::Fingerprint;
use crate::host::signals::{self, Advice};
use crate::host::target::Target;
use crate::table::entry::Entry;
use crate::table::format::matrix::MatrixTable;
use crate::table::format::{Encoder, Heading, Outline};
use crate::table::shard::Shard;
use crate::table::sink::Sink;
use crate::table::summary::Summary;

/// Writing in pieces of this size keeps the buffer in the processor's cache.
const BUFFER_BYTES: usize = 1 << 16;

/// A person who has waited this long for the end of a table is told why.
const PATIENCE: Duration = Duration::from_millis(500);

/// What a command is about to write.
pub struct Request<'a> {
    pub path: Option<&'a Path>,
    /// The file that the command reads, which the output must not replace.
    pub input: Option<&'a Path>,
    pub headings: Vec<Heading>,
    pub layout: Presentation,
    /// With `None` the file's name decides. Failing that it is CSV, or the view on a terminal.
    pub format: Option<Format>,
    pub outline: Outline,
    /// With this, the rows are gathered and laid out at the end.
    pub matrix: Option<MatrixTable>,
    /// How many rows will come, if that is known.
    pub rows: Option<u128>,
    /// Whether they come at a steady pace, so that the time left can be told.
    pub is_steady: bool,
    /// A lower bound on the length of a row.
    pub row_bytes: f64,
    pub shard: Shard,
    /// With this, a file gets a journal and can be resumed.
    pub identity: Option<&'a Identity>,
    pub resume: bool,
    pub fingerprint: bool,
}

impl<'a> Request<'a> {
    /// A whole table of unknown length.
    pub fn new(path: Option<&'a Path>, headings: Vec<Heading>, layout: Presentation) -> Self {
        Self {
            path,
            input: None,
            headings,
            layout,
            format: None,
            outline: Outline::default(),
            matrix: None,
            rows: None,
            is_steady: true,
            row_bytes: 0.0,
            shard: Shard::WHOLE,
            identity: None,
            resume: false,
            fingerprint: false,
        }
    }
}

pub struct Output {
    /// It is dropped before the target, whose lock covers it.
    journal: Option<Journal>,
    target: Target,
    rendering: Rendering,
    shard: Shard,
    fingerprint: Option<Fingerprint>,
    buffer: Vec<u8>,
    rows: u64,
    progress: Progress,
    opened: Instant,
}

enum Rendering {
    File(Arc<dyn Encoder>),
    Person(View),
    Matrix(MatrixTable, fn(&MatrixTable, &mut Vec<u8>)),
}

/// Whether output with this `-o` is read on a terminal.
pub fn for_a_person(path: Option<&Path>) -> bool {
    path.is_none() && io::stdout().is_terminal()
}

impl Output {
    /// Opens the destination and writes the header, so that a failure comes before the work.
    ///
    /// The summary is that of the rows which a resumed file already has.
    pub fn open(request: Request<'_>, context: &mut Context) -> Result<(Self, Summary)> {
        let format = file_name::table("-o", request.path, request.format)?;
        let person = format.is_none() && for_a_person(request.path);
        let rendering = if let Some(matrix) = request.matrix {
            let lay_out = match format {
                None => matrix::show,
                Some(Format::Latex) => MatrixTable::latex,
                Some(_) => MatrixTable::text,
            };
            Rendering::Matrix(matrix, lay_out)
        } else if person {
            Rendering::Person(View::new(&request.headings, request.layout))
        } else {
            let format = settings::format(format.unwrap_or(Format::Csv), request.outline);
            Rendering::File(format.encoder(&request.headings))
        };
        if request.fingerprint && person {
            return Err(Error::Input("--report describes a file; add -o FILE".into()));
        }
        let target = Target::open(request.path, request.input)?;
        let mut target = if request.identity.is_some() { target } else { target.afresh() };
        target.reserve(request.rows.unwrap_or(0) as f64 * request.row_bytes)?;
        let mut fingerprint = request.fingerprint.then(Fingerprint::default);
        let (journal, summary) = match request.identity {
            Some(identity) => {
                take_up(&mut target, identity, request.resume, &mut fingerprint, context)?
            }
            None => (None, Summary::default()),
        };
        let mut buffer = Vec::new();
        if let (Rendering::File(encoder), true, 0) =
            (&rendering, request.shard.is_first(), summary.rows)
        {
            encoder.begin(&mut buffer);
        }
        let left = request.rows.map(|rows| rows.saturating_sub(summary.rows.into()));
        let progress = context.progress(left.filter(|_| request.is_steady));
        let (shard, opened) = (request.shard, Instant::now());
        let mut output = Self {
            journal,
            target,
            rendering,
            shard,
            fingerprint,
            buffer,
            rows: 0,
            progress,
            opened,
        };
        output.flush()?;
        Ok((output, summary))
    }

    fn flush(&mut self) -> Result<()> {
        let mut buffer = std::mem::take(&mut self.buffer);
        self.write(&buffer)?;
        buffer.clear();
        self.buffer = buffer;
        Ok(())
    }

    fn write(&mut self, bytes: &[u8]) -> Result<()> {
        match self.rendering {
            _ if bytes.is_empty() => return Ok(()),
            Rendering::File(_) => self.target.write(bytes)?,
            _ => self.progress.suspend(|| self.target.write(bytes))?,
        }
        if let Some(journal) = &mut self.journal {
            journal.wrote(bytes);
        }
        if let Some(fingerprint) = &mut self.fingerprint {
            fingerprint.update(bytes);
        }
        Ok(())
    }

    /// Puts the finished file in its place.
    pub fn finish(mut self) -> Result<Option<Fingerprint>> {
        match &mut self.rendering {
            Rendering::File(encoder) if self.shard.is_last() => encoder.end(&mut self.buffer),
            Rendering::File(_) => {}
            Rendering::Person(view) => view.end(&mut self.buffer),
            Rendering::Matrix(matrix, lay_out) => lay_out(matrix, &mut self.buffer),
        }
        self.flush()?;
        self.target.commit_with(self.journal)?;
        Ok(self.fingerprint)
    }
}

/// Starts the journal of a regular file, after what an earlier run left if `resume` is set.
fn take_up(
    target: &mut Target,
    identity: &Identity,
    resume: bool,
    fingerprint: &mut Option<Fingerprint>,
    context: &mut Context,
) -> Result<(Option<Journal>, Summary)> {
    let Some(staged) = target.staged() else {
        if resume {
            return Err(Error::Input("--resume needs -o with a regular file".into()));
        }
        if !context.log.quiet && io::stderr().is_terminal() {
            signals::advise(Advice::UseAFile);
        }
        return Ok((None, Summary::default()));
    };
    let leftover = if resume { Leftover::find(staged, identity)? } else { Leftover::default() };
    match (resume, leftover.summary.rows) {
        (true, 0) => context.log.note("nothing to resume; starting from the first row"),
        (true, rows) => context.log.note(format_args!("resuming after {}", counted(rows, "row"))),
        (false, _) if Leftover::exists(staged) => {
            context.log.note("replacing an unfinished run, since --resume was not given");
        }
        (false, _) => {}
    }
    if let Some(version) = &leftover.other_version {
        context.log.note(format_args!(
            "note: the earlier rows are from fprec {}, and keep that version's terms, \
             agreed_digits and reconstruction",
            version.escape_debug()
        ));
    }
    let journal = Journal::begin(staged, identity, &leftover).and_then(|journal| {
        if let Some(fingerprint) = fingerprint {
            staged.file().rewind()?;
            each_chunk(staged.file(), |chunk| fingerprint.update(chunk))?;
        }
        Ok(journal)
    });
    Ok((Some(journal.map_err(|error| target.failure(error))?), leftover.summary))
}

impl Sink for Output {
    fn encoder(&self) -> Option<Arc<dyn Encoder>> {
        if let Rendering::File(encoder) = &self.rendering {
            Some(Arc::clone(encoder))
        } else {
            None
        }
    }

    fn encoded(&mut self, bytes: &[u8], rows: u64) -> Result<()> {
        self.rows += rows;
        self.flush().and_then(|()| self.write(bytes))
    }

    fn row(&mut self, entries: &[Entry<'_>]) -> Result<()> {
        match &mut self.rendering {
            Rendering::File(encoder) => encoder.row(entries, &mut self.buffer),
            Rendering::Person(view) => view.row(entries, &mut self.buffer),
            Rendering::Matrix(matrix, _) => matrix.push(entries),
        }
        self.rows += 1;
        if self.buffer.len() >= BUFFER_BYTES { self.flush() } else { Ok(()) }
    }

    fn pause(&mut self, summary: &Summary) -> Result<()> {
        self.progress.set(self.rows);
        if let (Rendering::Person(view), true) =
            (&mut self.rendering, self.opened.elapsed() > PATIENCE)
        {
            view.explain_wait(&mut self.buffer);
        }
        self.flush()?;
        let (Some(journal), Some(staged)) = (&mut self.journal, self.target.staged()) else {
            return Ok(());
        };
        journal.checkpoint(staged, summary).map_err(|error| self.target.failure(error))
    }
}
