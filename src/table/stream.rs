//! Rows in order from work in parallel, in bounded memory.
//!
//! Consecutive rows form a batch, which one thread computes, so that neighbours can share work.
//! The caller's thread writes the batches in order, and computes too while it has none to write.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, TryRecvError};
use std::time::{Duration, Instant};

use rayon::Yield;

use crate::arith::meter;
use crate::error::Result;

/// A batch stays in the processor's cache, and the last one keeps no thread waiting for long.
pub const BATCH_BYTES: usize = 192 << 10;

/// Batches take about this long at most, so that first rows and interruptions are prompt.
const BATCH_TIME: Duration = Duration::from_millis(20);

/// The batches that may be under way, or waiting to be written, for each thread. With a few, one
/// slow batch leaves no thread idle.
const BATCHES_A_THREAD: usize = 4;

/// How often a waiting writer looks for a share of a long computation: a hundredth of a batch.
const POLL: Duration = Duration::from_micros(200);

/// One row, before any work on it.
pub struct Job<Row> {
    pub row: Row,
    /// About how large the result is.
    pub bytes: usize,
}

/// A batch as far as it got, its outcome, and how many rows would fill [`BATCH_TIME`] at its pace.
type Finished<Batch> = (Batch, Result<()>, usize);

/// How many batches exist at once, in the current pool.
pub fn window() -> usize {
    BATCHES_A_THREAD * rayon::current_num_threads()
}

/// Has `compute` add each row to a batch, in the current pool, and emits the batches in order.
///
/// The rows before a failure are emitted, and those after it are not.
pub fn run<Row: Send, Batch: Default + Send>(
    jobs: impl Iterator<Item = Job<Row>>,
    compute: impl Fn(&mut Batch, Row) -> Result<()> + Sync,
    mut emit: impl FnMut(Batch) -> Result<()>,
) -> Result<()> {
    let (mut jobs, abandoned) = (jobs.fuse(), AtomicBool::new(false));
    let work = |rows: Vec<Row>| -> Finished<Batch> {
        let (start, count, mut batch) = (Instant::now(), rows.len(), Batch::default());
        let mut wanted = rows.into_iter().take_while(|_| !abandoned.load(Relaxed));
        let outcome = wanted.try_for_each(|row| {
            meter::heed();
            compute(&mut batch, row)
        });
        // A batch grows at most 16-fold, since a few quick rows say little about the next.
        let pace = BATCH_TIME.div_duration_f64(start.elapsed()).min(16.0);
        (batch, outcome, (count as f64 * pace) as usize)
    };
    let window = window();
    rayon::in_place_scope_fifo(|scope| {
        let (mut pending, mut quota) = (VecDeque::new(), 1);
        loop {
            while pending.len() < window {
                let rows = take_batch(&mut jobs, quota);
                if rows.is_empty() {
                    break;
                }
                let ((sender, receiver), work) = (mpsc::sync_channel(1), &work);
                scope.spawn_fifo(move |_| drop(sender.send(work(rows))));
                pending.push_back(receiver);
            }
            // A batch that never arrives has panicked, and the scope passes that on.
            let Some((batch, outcome, rows)) = pending.pop_front().and_then(|next| wait(&next))
            else {
                return Ok(());
            };
            quota = rows.max(1);
            emit(batch).and(outcome).inspect_err(|_| abandoned.store(true, Relaxed))?;
        }
    })
}

fn take_batch<Row>(jobs: &mut impl Iterator<Item = Job<Row>>, quota: usize) -> Vec<Row> {
    let (mut rows, mut bytes) = (Vec::new(), 0);
    while rows.len() < quota && bytes < BATCH_BYTES {
        let Some(job) = jobs.next() else { break };
        bytes += job.bytes;
        rows.push(job.row);
    }
    rows
}

/// Does the pool's work, if this thread belongs to it, until the result is there.
fn wait<T>(result: &Receiver<T>) -> Option<T> {
    loop {
        match result.try_recv() {
            Err(TryRecvError::Empty) => {}
            arrived => return arrived.ok(),
        }
        match rayon::yield_now() {
            None => return result.recv().ok(),
            Some(Yield::Executed) => {}
            Some(Yield::Idle) => match result.recv_timeout(POLL) {
                Err(RecvTimeoutError::Timeout) => {}
                arrived => return arrived.ok(),
            },
        }
    }
}

/// The same, where each row's value stands alone.
pub fn map<Row: Send, Value: Send>(
    jobs: impl Iterator<Item = Job<Row>>,
    compute: impl Fn(Row) -> Result<Value> + Sync,
    emit: impl FnMut(Vec<Value>) -> Result<()>,
) -> Result<()> {
    run(jobs, |values: &mut Vec<Value>, row| compute(row).map(|value| values.push(value)), emit)
}
