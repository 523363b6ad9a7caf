//! What every command has: a pool of threads, a clock and standard error.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::Arc;
use std::time::Instant;

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::args::CommonArgs;
use super::cores;
use super::progress::Progress;
use super::settings;
use crate::arith::meter::Meter;
use crate::error::{Error, Result};
use crate::input::Reader;
use crate::io::resources;
use crate::limits::MAX_THREADS;

/// Work that needs less than this is not worth reading the system's limits for.
const TRIVIAL_BYTES: f64 = 4e6;

pub struct Context {
    pub log: Log,
    _pool: ThreadPool,
    meter: Arc<Meter>,
}

/// Standard error. A failure to write there is ignored: there is nowhere left to report it.
pub struct Log {
    pub out: Box<dyn Write>,
    quiet: bool,
    start: Instant,
}

impl Context {
    pub fn new(args: &CommonArgs) -> Result<Self> {
        let log = Log { out: Box::new(io::stderr()), quiet: args.quiet, start: Instant::now() };
        let threads =
            match args.threads.as_deref().map(|n| settings::whole("--threads", n)).transpose()? {
                None => 0,
                Some(n) if (1..=MAX_THREADS as u64).contains(&n) => n as usize,
                Some(n) => {
                    return Err(Error::Input(format!(
                        "--threads: {n} is not from 1 to {MAX_THREADS}"
                    )));
                }
            };
        let meter = Arc::<Meter>::default();
        let shared = Arc::clone(&meter);
        meter.attach();
        let home = cores::current();
        // A writer outside the pool would compete with the workers for their cores.
        let pool = (ThreadPoolBuilder::new().num_threads(threads).use_current_thread())
            .start_handler(move |_| {
                cores::leave(home);
                shared.attach();
            })
            .build()
            .map_err(|error| {
                Error::io("cannot start the worker threads", io::Error::other(error))
            })?;
        // A worker that is queued behind this thread gets its chance to move.
        std::thread::yield_now();
        Ok(Self { _pool: pool, log, meter })
    }

    /// A display for work on `total` rows, if their number is known.
    pub fn progress(&self, total: Option<u128>) -> Progress {
        Progress::start(total, Arc::clone(&self.meter), self.log.quiet)
    }

    /// Refuses work that cannot fit, because GMP aborts when an allocation fails.
    pub fn require_memory(&self, bytes_each: f64, rows: u128) -> Result<()> {
        let threads = rayon::current_num_threads();
        let at_once = rows.min(threads as u128);
        let needed = bytes_each * at_once as f64;
        match (needed > TRIVIAL_BYTES).then(|| resources::memory(threads)).flatten() {
            Some(free) if needed > free as f64 => Err(Error::Limit(format!(
                "this needs about {} of memory, and {} is available; ask for fewer digits{}",
                resources::describe(needed),
                resources::describe(free as f64),
                if at_once > 1 { " or fewer threads" } else { "" }
            ))),
            _ => Ok(()),
        }
    }
}

impl Log {
    /// A line that `--quiet` hides.
    pub fn note(&mut self, line: impl Display) {
        if !self.quiet {
            self.warn(line);
        }
    }

    /// A line that always appears.
    pub fn warn(&mut self, line: impl Display) {
        let _ = self.out.write_all(format!("{line}\n").as_bytes());
    }

    pub fn about_input(&mut self, reader: &Reader) {
        reader.notes().iter().for_each(|note| self.note(format_args!("{}: {note}", reader.name())));
    }

    /// Called after the last row.
    pub fn about_gaps(&mut self, reader: &Reader) {
        if let Some(line) = reader.doubtful_line() {
            self.warn(format_args!("warning: {}: line {line} has no value and was passed over; if one is missing there, every later j is too small", reader.name()));
        }
    }

    pub fn elapsed(&self) -> String {
        match self.start.elapsed().as_secs_f64() {
            seconds if seconds < 1.0 => format!("{:.0} ms", (seconds * 1e3).ceil()),
            seconds => format!("{seconds:.1} s"),
        }
    }
}

/// `1 cell` or `2 cells`.
pub fn counted(count: impl Into<u128>, noun: &str) -> String {
    let count = count.into();
    let ending = match count {
        1 => "",
        _ if noun.ends_with("ch") => "es",
        _ => "s",
    };
    format!("{count} {noun}{ending}")
}
