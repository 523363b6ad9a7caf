//! Getting a new worker off the core of the thread that started it.
//!
//! Linux can leave both on one core for several milliseconds, which is much of a short run.

#[cfg(target_os = "linux")]
use rustix::thread::{CpuSet, sched_getaffinity, sched_getcpu, sched_setaffinity};

/// The core that runs this thread.
#[cfg(target_os = "linux")]
pub fn current() -> usize {
    sched_getcpu()
}

/// Moves this thread to another allowed core, if it is on `core`. It is not pinned there.
#[cfg(target_os = "linux")]
pub fn leave(core: usize) {
    let crowded = core == current() && core < CpuSet::MAX_CPU;
    let Some(allowed) = sched_getaffinity(None).ok().filter(|_| crowded) else { return };
    let mut others = allowed;
    others.unset(core);
    // With no other core the call fails, and changes nothing.
    if sched_setaffinity(None, &others).is_ok() {
        let _ = sched_setaffinity(None, &allowed);
    }
}

#[cfg(not(target_os = "linux"))]
pub fn current() -> usize {
    0
}

#[cfg(not(target_os = "linux"))]
pub fn leave(_: usize) {}
