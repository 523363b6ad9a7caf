//! Rows in order from work in parallel, in bounded memory.
//!
//! Rows are planned in batches. The pool computes one batch while the caller's thread writes the
//! one before it, and then joins in if it belongs to the pool.
//! Rows that share a key share one computation.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use rayon::prelude::*;

use crate::error::Result;

/// The results kept for later rows. It holds all the mirror images of 500×500 at 500 digits.
const CACHE_BYTES: usize = 96 << 20;

/// Small, because nothing overlaps the writing of the last batch.
const BATCH_BYTES_A_THREAD: usize = 384 << 10;

/// Batches grow until they take this long, so that first rows and interruptions are prompt.
const BATCH_TIME: Duration = Duration::from_millis(50);

/// One row, before any work on it.
pub struct Job<Row, Key> {
    pub row: Row,
    pub key: Key,
    /// Whether a later row has the same key.
    pub again: bool,
    /// About how large the result is.
    pub bytes: usize,
}

/// What the writer is handed.
pub enum Event<'a, Row, Value> {
    Row(&'a Row, &'a Value),
    /// All finished rows have been handed over; the next may take a while.
    Pause,
}

type Slot<Value> = Arc<OnceLock<Value>>;

/// Computes each job's value, in the current pool, and emits the rows in order.
pub fn run<Row, Key, Value>(
    mut jobs: impl Iterator<Item = Job<Row, Key>>,
    compute: impl Fn(&Row, Key) -> Result<Value> + Sync,
    mut emit: impl FnMut(Event<'_, Row, Value>) -> Result<()>,
) -> Result<()>
where
    Row: Sync,
    Key: Copy + Eq + Hash + Sync,
    Value: Send + Sync,
{
    let threads = rayon::current_num_threads();
    let batch_bytes = BATCH_BYTES_A_THREAD * threads.min(64);
    let mut cache: HashMap<Key, Slot<Value>> = HashMap::new();
    let (mut cached_bytes, mut quota) = (0, threads);
    let mut finished: Vec<(Row, Slot<Value>)> = Vec::new();
    loop {
        let mut rows: Vec<(Row, Slot<Value>)> = Vec::new();
        let (mut fresh, mut bytes) = (Vec::new(), 0);
        while fresh.len() < quota && (bytes < batch_bytes || rows.len() < 4 * threads) {
            let Some(job) = jobs.next() else { break };
            let slot = cache
                .remove(&job.key)
                .inspect(|_| cached_bytes -= job.bytes)
                .unwrap_or_else(|| {
                    let slot = Slot::default();
                    fresh.push((rows.len(), job.key, Arc::clone(&slot)));
                    slot
                });
            if job.again && cached_bytes < CACHE_BYTES {
                cached_bytes += job.bytes;
                cache.insert(job.key, Arc::clone(&slot));
            }
            bytes += job.bytes;
            rows.push((job.row, slot));
        }
        if rows.is_empty() && finished.is_empty() {
            return Ok(());
        }

        let start = Instant::now();
        let mut computed = Ok(());
        let mut work = || {
            // Left to itself rayon cuts a batch into quarters, and one thread then waits for the other.
            computed = fresh.par_iter().with_max_len(4).try_for_each(|(at, key, slot)| {
                compute(&rows[*at].0, *key).map(|v| drop(slot.set(v)))
            });
        };
        let mut write = || {
            for (row, slot) in &finished {
                emit(Event::Row(row, slot.get().expect("the batch was computed")))?;
            }
            emit(Event::Pause)
        };
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| work());
            write()
        })?;
        computed?;
        let elapsed = start.elapsed();
        if elapsed < BATCH_TIME / 4 && fresh.len() == quota {
            quota *= 4;
        } else if elapsed > 4 * BATCH_TIME {
            quota = (fresh.len() / 2).max(threads);
        }
        finished = rows;
    }
}
