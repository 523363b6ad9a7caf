//! The one driver of every grid: a problem describes its [`Rows`], and [`run`] writes them.

use std::borrow::{Borrow, Cow};
use std::iter::{from_fn, once};
use std::ops::Range;
use std::sync::Arc;

use super::columns::Selection;
use super::entry::Entry;
use super::sink::Sink;
use super::stream::{self, BATCH_BYTES, Job};
use super::summary::{Place, Summary};
use crate::arith::cache::Cache;
use crate::error::Result;
use crate::proof::evaluation::Evaluation;
use crate::proof::options::Options;

/// After this many rows a shared value is evaluated again, which costs little beside writing them.
const MAX_REPEATS: usize = 10_000;

/// A short table has this many batches for each thread, so that all threads end together.
const LEAST_BATCHES: u128 = 16;

/// The positions of all rows, however many there are.
pub const ALL: Range<u128> = 0..u128::MAX;

/// A table, as its problem sees it.
pub trait Rows: Sync {
    /// What tells one row from the others.
    type Key: Copy + Send;
    /// An evaluation, with whatever else the problem's own columns show.
    type Value: Borrow<Evaluation> + Send + Sync;

    fn columns(&self) -> &Selection;

    fn options(&self) -> &Options;

    /// The number of rows, if it is known without walking them.
    fn count(&self) -> Option<u128>;

    /// The rows in order, from that position on.
    fn keys_from(&self, position: u128) -> impl Iterator<Item = Self::Key>;

    /// Does the work that all rows share, before any of them.
    fn prepare(&self) {}

    fn evaluate(&self, key: Self::Key) -> Result<Self::Value>;

    /// Fills the [`Column::own`](super::columns::Column::own) of that name.
    fn entry(&self, column: &str, key: Self::Key, value: &Self::Value) -> Entry<'static>;

    /// The two numbers by which summaries and journals record a mismatch in that row.
    fn cell(&self, key: Self::Key) -> Place;

    /// The parameters that name such a row for a person. One that is empty does not apply.
    fn parameters(&self, (mu, nu): Place) -> Vec<(Cow<'static, str>, Entry<'static>)> {
        vec![("mu".into(), mu.into()), ("nu".into(), nu.into())]
    }

    /// The parameters in words, as in `mu = 1/2, nu = 3`.
    fn name(&self, cell: Place) -> String {
        let given = self.parameters(cell).into_iter().filter(|(_, value)| !value.is_empty());
        given.map(|(name, value)| format!("{name} = {value}")).collect::<Vec<_>>().join(", ")
    }

    /// Rows that give the same `Some` have the same value. The latest such values are used again.
    fn shared(&self, _key: Self::Key) -> Option<Place> {
        None
    }

    /// About the length of the row, which sets the size of batches.
    fn row_bytes(&self, _key: Self::Key) -> usize {
        self.columns().usual_bytes(self.options())
    }
}

/// Sees each row in order, for a figure or a summary.
pub type Observer<'a, R> = &'a mut dyn FnMut(<R as Rows>::Key, &<R as Rows>::Value);

/// Consecutive rows that have one value.
struct RowGroup<K> {
    first: K,
    repeats: Vec<K>,
}

impl<K: Copy> RowGroup<K> {
    fn keys(&self) -> impl Iterator<Item = K> {
        once(self.first).chain(self.repeats.iter().copied())
    }
}

/// What one thread made of consecutive rows.
struct Batch<K, V> {
    /// The first rows, as the file has them, and how many they are.
    bytes: Vec<u8>,
    encoded: u64,
    /// The groups that the writer has yet to send or to show to the observer. `true` marks the former.
    kept: Vec<(RowGroup<K>, Arc<V>, bool)>,
    summary: Summary,
}

impl<K, V> Default for Batch<K, V> {
    fn default() -> Self {
        Self { bytes: Vec::new(), encoded: 0, kept: Vec::new(), summary: Summary::default() }
    }
}

/// Sends the rows at those `positions` to `sink`, and adds them to `summary`.
///
/// It computes in the current pool. The bytes do not depend on the threads or on where it starts.
pub fn run<R: Rows>(
    rows: &R,
    positions: Range<u128>,
    summary: &mut Summary,
    sink: &mut dyn Sink,
    mut observer: Option<Observer<'_, R>>,
) -> Result<()> {
    let (encoder, is_observed) = (sink.encoder(), observer.is_some());
    let mut keys = positions.clone().zip(rows.keys_from(positions.start)).map(|x| x.1).peekable();
    if keys.peek().is_some() {
        rows.prepare();
    }
    let count =
        positions.end.min(rows.count().unwrap_or(u128::MAX)).saturating_sub(positions.start);
    let batches = LEAST_BATCHES * rayon::current_num_threads() as u128;
    let least_bytes = (BATCH_BYTES as u128 * batches / count.max(batches)) as usize;
    let jobs = from_fn(|| {
        let first = keys.next()?;
        let mut repeats = Vec::new();
        if let shared @ Some(_) = rows.shared(first) {
            let same = from_fn(|| keys.next_if(|&key| rows.shared(key) == shared));
            repeats.extend(same.take(MAX_REPEATS));
        }
        let bytes = (1 + repeats.len()) * rows.row_bytes(first);
        Some(Job { row: (RowGroup { first, repeats }, bytes), bytes: bytes.max(least_bytes) })
    });
    // A buffer that is used again costs no page faults.
    let buffers = Cache::new(stream::window());
    let latest = Cache::<(Place, Arc<R::Value>)>::new(stream::window());
    let compute = |batch: &mut Batch<R::Key, R::Value>,
                   (group, bytes): (RowGroup<R::Key>, usize)| {
        // Many copies of a long value would fill the memory, so the writer makes them one at a
        // time. Such a group is the last of its batch.
        let encoder = encoder.as_ref().filter(|_| group.repeats.is_empty() || bytes < BATCH_BYTES);
        let mut add = |value: &R::Value| {
            for key in group.keys() {
                batch.summary.add(rows.cell(key), value.borrow(), rows.options().digits);
            }
            let Some(encoder) = encoder else { return Ok(()) };
            if batch.bytes.capacity() == 0 {
                batch.bytes = buffers.with(Vec::pop).unwrap_or_default();
                batch.bytes.reserve(BATCH_BYTES);
            }
            each_row(rows, &group, value, |entries| {
                encoder.row(entries, &mut batch.bytes);
                batch.encoded += 1;
                Ok(())
            })
        };
        // A long value is not held beyond its rows.
        let shared = rows.shared(group.first).filter(|_| rows.row_bytes(group.first) < BATCH_BYTES);
        let known = shared.and_then(|cell| {
            latest.with(|all| all.iter().find(|x| x.0 == cell).map(|x| Arc::clone(&x.1)))
        });
        let value = match known {
            Some(value) => value,
            None if shared.is_none() && encoder.is_some() && !is_observed => {
                return add(&rows.evaluate(group.first)?);
            }
            None => {
                let value = Arc::new(rows.evaluate(group.first)?);
                shared.inspect(|&cell| latest.insert((cell, Arc::clone(&value))));
                value
            }
        };
        add(&value)?;
        if encoder.is_none() || is_observed {
            batch.kept.push((group, value, encoder.is_none()));
        }
        Ok(())
    };
    stream::run(jobs, compute, |mut batch| {
        summary.append(batch.summary);
        sink.encoded(&batch.bytes, batch.encoded)?;
        if (1..=2 * BATCH_BYTES).contains(&batch.bytes.capacity()) {
            batch.bytes.clear();
            buffers.insert(batch.bytes);
        }
        for (group, value, is_unsent) in batch.kept {
            if let Some(observe) = &mut observer {
                group.keys().for_each(|key| observe(key, &value));
            }
            if is_unsent {
                each_row(rows, &group, &value, |entries| sink.row(entries))?;
            }
        }
        sink.pause(summary)
    })
}

/// Hands `take` the entries of each row. Those that depend on the value alone are found once.
fn each_row<R: Rows>(
    rows: &R,
    group: &RowGroup<R::Key>,
    value: &R::Value,
    mut take: impl FnMut(&[Entry<'_>]) -> Result<()>,
) -> Result<()> {
    let columns = &rows.columns().0;
    let mut entries = Vec::with_capacity(columns.len());
    entries.resize_with(columns.len(), Entry::default);
    for (entry, column) in entries.iter_mut().zip(columns) {
        let Some(fill) = column.fill else { continue };
        *entry = fill(value.borrow(), rows.options());
        if let (false, Entry::Integer(n)) = (group.repeats.is_empty(), &*entry) {
            *entry = Entry::Numeral(n.to_string());
        }
    }
    group.keys().try_for_each(|key| {
        for (entry, column) in entries.iter_mut().zip(columns).filter(|(_, c)| c.fill.is_none()) {
            *entry = rows.entry(column.name(), key, value);
        }
        take(&entries)
    })
}
