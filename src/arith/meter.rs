//! Progress inside one long computation, and a way to end it.
//!
//! A pool's threads share one [`Meter`]. On any other thread the reports go nowhere.

use std::cell::OnceCell;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

/// Below this working precision a value takes milliseconds, and reports nothing.
pub const LONG_BITS: i64 = 100_000;

/// What the workers are doing, for a display to poll.
#[derive(Debug, Default)]
pub struct Meter {
    stage: Mutex<&'static str>,
    planned: AtomicU64,
    done: AtomicU64,
    abandoned: AtomicBool,
}

thread_local! {
    static CURRENT: OnceCell<Arc<Meter>> = const { OnceCell::new() };
}

impl Meter {
    /// Sends this thread's reports here.
    pub fn attach(self: &Arc<Self>) {
        CURRENT.with(|current| drop(current.set(Arc::clone(self))));
    }

    /// Makes each of the pool's threads unwind when it next calls [`heed`].
    pub fn abandon(&self) {
        self.abandoned.store(true, Relaxed);
    }

    /// The latest stage, with the share done of the steps that have been announced.
    pub fn read(&self) -> (&'static str, Option<f64>) {
        let (done, planned) = (self.done.load(Relaxed), self.planned.load(Relaxed));
        let stage = self.stage.lock().map_or("", |stage| *stage);
        (stage, (done < planned).then(|| done as f64 / planned as f64))
    }
}

fn report(action: impl FnOnce(&Meter)) {
    CURRENT.with(|current| current.get().map(|meter| action(meter)));
}

/// Unwinds if nobody waits for the result any more. Every long loop passes through here.
pub fn heed() {
    report(|meter| {
        if meter.abandoned.load(Relaxed) {
            std::panic::resume_unwind(Box::new(()));
        }
    });
}

/// Names the stage that starts, and announces how many steps it will [`advance`].
pub fn stage(name: &'static str, steps: u64) {
    report(|meter| {
        if let Ok(mut stage) = meter.stage.lock() {
            *stage = name;
            if meter.done.load(Relaxed) >= meter.planned.load(Relaxed) {
                meter.done.store(0, Relaxed);
                meter.planned.store(0, Relaxed);
            }
            meter.planned.fetch_add(steps, Relaxed);
        }
    });
}

/// Counts finished steps.
pub fn advance(steps: u64) {
    heed();
    report(|meter| {
        meter.done.fetch_add(steps, Relaxed);
    });
}
