//! The memory that `ulimit -v` and `ulimit -d` leave for the work.
//!
//! Both count what is reserved, used or not: each thread's stack, and under `-v` its heap's arena.

/// The stack of each worker.
pub const STACK_BYTES: usize = 2 << 20;

/// The process's own limits, less what it has mapped.
pub struct Ulimit {
    addresses: Option<u64>,
    data: Option<u64>,
}

/// glibc reserves this for each arena but the first, and twice as much while it makes one.
const ARENA_BYTES: u64 = 64 << 20;

/// A thread's guard pages, signal stack and queues.
const THREAD_EXTRA_BYTES: u64 = 128 << 10;

impl Ulimit {
    /// `None` if neither limit is set.
    #[cfg(unix)]
    pub fn read() -> Option<Self> {
        use rustix::process::{Resource, getrlimit};
        let left =
            |resource, name| {
                let limit = getrlimit(resource).current?;
                Some(limit.saturating_sub(
                    super::resources::entry("/proc/self/status", name).unwrap_or(0),
                ))
            };
        let (addresses, data) = (left(Resource::As, "VmSize:"), left(Resource::Data, "VmData:"));
        addresses.or(data).map(|_| Self { addresses, data })
    }

    #[cfg(not(unix))]
    pub fn read() -> Option<Self> {
        None
    }

    /// What is left now.
    pub fn left(&self) -> Option<u64> {
        self.addresses.into_iter().chain(self.data).min()
    }

    /// Fits the allocator to the limits before any thread starts, and tells what is left once
    /// `threads` run.
    pub fn prepare(&self, threads: usize) -> u64 {
        // The calling thread works too, and the progress bar has a thread.
        let stacks = (threads as u64 + 1) * (STACK_BYTES as u64 + THREAD_EXTRA_BYTES);
        let addresses = self.addresses.map(|bytes| {
            let bytes = bytes.saturating_sub(stacks);
            // Threads that share an arena wait for each other, so arenas get up to an eighth.
            let arenas = (bytes / 8 / ARENA_BYTES).min(threads as u64);
            limit_arenas(1 + arenas);
            if bytes > 0 {
                grow_stack();
            }
            bytes - arenas * ARENA_BYTES
        });
        addresses.into_iter().chain(self.data.map(|b| b.saturating_sub(stacks))).min().unwrap_or(0)
    }
}

/// The first thread's stack is mapped on demand, and a failure then is a crash.
#[inline(never)]
fn grow_stack() {
    #[cfg(unix)]
    {
        use rustix::process::{Resource, getrlimit};
        #[inline(never)]
        fn touch() {
            std::hint::black_box(&mut [0u8; STACK_BYTES / 2]);
        }
        if getrlimit(Resource::Stack).current.is_none_or(|bytes| bytes >= STACK_BYTES as u64) {
            touch();
        }
    }
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code)]
fn limit_arenas(count: u64) {
    // SAFETY: it takes no pointer, and no other thread is running yet.
    unsafe { libc::mallopt(libc::M_ARENA_MAX, count as libc::c_int) };
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn limit_arenas(_: u64) {}
