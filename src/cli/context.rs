//! What every command has: a pool of threads, a clock and standard error.

use std::io;
use std::sync::{Arc, OnceLock};

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::args::CommonArgs;
use super::cores;
use super::settings;
use super::terminal::log::{Log, counted};
use super::terminal::progress::Progress;
use crate::arith::meter::Meter;
use crate::error::{Error, Result};
use crate::host::resources;
use crate::host::ulimit::{STACK_BYTES, Ulimit};
use crate::limits::MAX_THREADS;

pub struct Context {
    pub log: Log,
    _pool: ThreadPool,
    meter: Arc<Meter>,
    /// What `ulimit` leaves for the work.
    allowed: Option<u64>,
    /// Read once, before the work has taken any of it.
    free: OnceLock<Option<u64>>,
}

impl Context {
    pub fn new(args: &CommonArgs) -> Result<Self> {
        let log = Log::new(args.quiet);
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
        let allowed = Ulimit::read().map(|limit| make_room(&limit, threads)).transpose()?;
        let meter = Arc::<Meter>::default();
        let shared = Arc::clone(&meter);
        meter.attach();
        let home = cores::current();
        // A writer outside the pool would compete with the workers for their cores.
        let pool = (ThreadPoolBuilder::new().num_threads(threads).use_current_thread())
            .stack_size(STACK_BYTES)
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
        Ok(Self { _pool: pool, log, meter, allowed, free: OnceLock::new() })
    }

    /// A display for work on `total` rows, if their number is known.
    pub fn progress(&self, total: Option<u128>) -> Progress {
        Progress::start(total, Arc::clone(&self.meter), self.log.quiet)
    }

    /// Refuses work that cannot fit.
    pub fn require_memory(&self, bytes_each: f64, rows: u128) -> Result<()> {
        let free = || *self.free.get_or_init(resources::memory);
        resources::require(bytes_each, rows, 0.0, free, self.allowed)
    }
}

/// What `limit` leaves for the work of `threads`, where 0 is one for each core.
fn make_room(limit: &Ulimit, threads: usize) -> Result<u64> {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let threads = if threads == 0 { cores() } else { threads };
    match limit.prepare(threads) {
        0 => Err(Error::Limit(format!(
            "ulimit leaves too little memory to start {}",
            counted(threads as u64, "thread")
        ))),
        bytes => Ok(bytes),
    }
}
