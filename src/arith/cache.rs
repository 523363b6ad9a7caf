//! A few recent results, shared by all threads.

use std::sync::{Mutex, MutexGuard};

/// The lock is held for microseconds, unless its owner was left behind by a `fork`.
const PATIENCE: usize = 1000;

/// No lock is held while a value is computed: a thread that waits inside rayon may pick up another
/// caller. A cache that cannot be locked counts as empty.
pub struct Cache<T> {
    entries: Mutex<Vec<T>>,
    capacity: usize,
}

impl<T> Cache<T> {
    pub const fn new(capacity: usize) -> Self {
        Self { entries: Mutex::new(Vec::new()), capacity }
    }

    fn lock(&self) -> Option<MutexGuard<'_, Vec<T>>> {
        (0..PATIENCE)
            .find_map(|_| self.entries.try_lock().inspect_err(|_| std::thread::yield_now()).ok())
    }

    /// What `choose` makes of the entries, which are in order from the latest.
    pub fn with<U>(&self, choose: impl FnOnce(&mut Vec<T>) -> Option<U>) -> Option<U> {
        choose(&mut *self.lock()?)
    }

    pub fn insert(&self, entry: T) {
        if let Some(mut entries) = self.lock() {
            entries.truncate(self.capacity - 1);
            entries.insert(0, entry);
        }
    }
}

impl<K: PartialEq, V: Clone> Cache<(K, V)> {
    pub fn get_or_compute(&self, key: K, compute: impl FnOnce() -> V) -> V {
        let found = self.with(|entries| {
            entries.iter().find(|entry| entry.0 == key).map(|entry| entry.1.clone())
        });
        found.unwrap_or_else(|| {
            let value = compute();
            self.insert((key, value.clone()));
            value
        })
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_lock_that_is_never_released_only_costs_time() {
        let cache = super::Cache::new(2);
        assert_eq!([7, 8].map(|value| cache.get_or_compute(1, || value)), [7, 7]);
        std::mem::forget(cache.entries.lock());
        assert_eq!(cache.get_or_compute(1, || 9), 9);
    }
}
