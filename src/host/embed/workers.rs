//! Pools of threads for work that its caller may abandon. They survive a `fork`.

use std::io;
use std::mem::ManuallyDrop;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use rayon::{ThreadPool, ThreadPoolBuilder};
use rug::float::{FreeCache, free_cache};

use crate::arith::cache::Cache;
use crate::arith::meter::Meter;
use crate::error::{Error, Result};
use crate::limits::MAX_THREADS;

/// How often the caller is asked whether it still waits.
const POLL: Duration = Duration::from_millis(20);

/// A pool does one job at a time, so that abandoning the job harms no other.
static IDLE: Cache<Pool> = Cache::new(4);

/// `rayon` never frees the few kilobytes that it keeps for a caller's thread, so only this many
/// are taken for pools.
const MAX_INLINE_THREADS: usize = 64;

static INLINE_THREADS: AtomicUsize = AtomicUsize::new(0);

/// MPFR keeps constants for each thread, and does not free them when the thread ends.
struct MpfrCaches;

impl Drop for MpfrCaches {
    fn drop(&mut self) {
        free_cache(FreeCache::Local);
    }
}

thread_local! {
    static MPFR_CACHES: MpfrCaches = const { MpfrCaches };
}

fn free_caches_at_exit() {
    let _ = MPFR_CACHES.try_with(|_| ());
}

struct Pool {
    threads: ManuallyDrop<Option<ThreadPool>>,
    count: Option<u64>,
    meter: Arc<Meter>,
    process: u32,
}

impl Pool {
    fn take(count: Option<u64>) -> Result<Self> {
        if let Some(n) = count.filter(|n| !(1..=MAX_THREADS as u64).contains(n)) {
            return Err(Error::Input(format!("threads: {n} is not from 1 to {MAX_THREADS}")));
        }
        let process = std::process::id();
        let fits = |pool: &Self| (pool.count, pool.process) == (count, process);
        if let Some(pool) = IDLE.with(|idle| idle.iter().position(fits).map(|at| idle.remove(at))) {
            return Ok(pool);
        }
        let meter = Arc::<Meter>::default();
        let shared = Arc::clone(&meter);
        let builder = ThreadPoolBuilder::new().num_threads(count.unwrap_or(0) as usize);
        let start = move |_| {
            shared.attach();
            free_caches_at_exit();
        };
        let threads = (builder.start_handler(start).build()).map_err(|error| {
            Error::io("cannot start the worker threads", io::Error::other(error))
        })?;
        Ok(Self { threads: ManuallyDrop::new(Some(threads)), count, meter, process })
    }
}

impl Drop for Pool {
    /// After a `fork` the threads are gone, and waking them could wait on their locks for ever.
    fn drop(&mut self) {
        if self.process == std::process::id() {
            self.threads.take();
        }
    }
}

/// Does `work` on that many `threads`, or on one for each core, while this thread waits.
///
/// `patient` is asked fifty times a second. Once it says no, the result is `None` within 0.2 s, and
/// the threads stop soon after.
///
/// # Errors
/// If `work` fails, the count is outside 1..=1024, or the threads cannot start.
///
/// ```
/// use fprec::{Options, embed};
/// let work = || embed::cell(Options::digits(10_000_000), 1, 1);
/// assert!(embed::run(Some(1), work, || false)?.is_none());
/// # Ok::<(), fprec::Error>(())
/// ```
pub fn run<T: Send + 'static>(
    threads: Option<u64>,
    work: impl FnOnce() -> Result<T> + Send + 'static,
    mut patient: impl FnMut() -> bool,
) -> Result<Option<T>> {
    let (pool, (sender, receiver)) = (Pool::take(threads)?, mpsc::sync_channel(1));
    if let Some(threads) = pool.threads.as_ref() {
        threads.spawn(move || drop(sender.send(catch_unwind(AssertUnwindSafe(work)))));
    }
    loop {
        match receiver.recv_timeout(POLL) {
            Ok(Ok(result)) => {
                IDLE.insert(pool);
                return result.map(Some);
            }
            Ok(Err(panic)) => resume_unwind(panic),
            Err(RecvTimeoutError::Timeout) if patient() => {}
            Err(_) => {
                pool.meter.abandon();
                // A file that was being written is removed as the work unwinds.
                let _ = receiver.recv_timeout(10 * POLL);
                return Ok(None);
            }
        }
    }
}

/// Whether [`inline`] may be called here with no growth in memory. If not, use [`run`].
pub fn may_inline() -> bool {
    rayon::current_thread_index().is_some() || INLINE_THREADS.load(Relaxed) < MAX_INLINE_THREADS
}

/// Does `work` on this thread alone. That suits work which is quicker than waking another thread.
///
/// From then on, `rayon` takes this thread for a pool of one, unless it belongs to a pool already.
pub fn inline<T>(work: impl FnOnce() -> T) -> T {
    if rayon::current_thread_index().is_none() {
        INLINE_THREADS.fetch_add(1, Relaxed);
        free_caches_at_exit();
        std::mem::forget(ThreadPoolBuilder::new().num_threads(1).use_current_thread().build());
    }
    work()
}
