//! How much memory and disk this process may use. Unknown amounts are `None`.

use std::fs::{self, File};
use std::path::Path;

use super::cgroup;
use crate::error::{Error, Result};

/// Work that needs less than this is not worth reading the machine's free memory for.
const TRIVIAL_BYTES: f64 = 8e6;

/// The text that streaming holds for each thread: four batches, each of which may double.
const STREAM_BYTES: f64 = 2e6;

/// Refuses work that cannot fit, because GMP cannot go on when an allocation fails.
///
/// Each of the `rows` takes `each` bytes while it is computed, and their results take `kept` in all.
/// `free` reads the machine's free memory, and `allowed` is what `ulimit` leaves.
pub fn require(
    each: f64,
    rows: u128,
    kept: f64,
    free: impl FnOnce() -> Option<u64>,
    allowed: Option<u64>,
) -> Result<()> {
    let at_once = rows.min(rayon::current_num_threads() as u128);
    let needed = (each + STREAM_BYTES) * at_once as f64 + kept;
    match (needed > TRIVIAL_BYTES).then(free).flatten().into_iter().chain(allowed).min() {
        Some(free) if needed > free as f64 => Err(Error::Limit(format!(
            "this needs about {} of memory, and {} is available; ask for fewer digits{}",
            describe(needed),
            describe(free as f64),
            if at_once > 1 { " or fewer threads" } else { "" }
        ))),
        _ => Ok(()),
    }
}

/// The lesser of the machine's free memory and the room in the control groups, in bytes.
pub fn memory() -> Option<u64> {
    let in_groups = cgroup::room(&|path: &Path| fs::read_to_string(path).ok());
    in_groups.into_iter().chain(entry("/proc/meminfo", "MemAvailable:")).min()
}

/// The bytes in a line such as `VmSize:  8 kB`.
pub(super) fn entry(file: &str, name: &str) -> Option<u64> {
    let text = fs::read_to_string(file).ok()?;
    let line = text.lines().find_map(|line| line.strip_prefix(name))?;
    Some(line.trim().strip_suffix(" kB")?.parse::<u64>().ok()? * 1024)
}

/// The free bytes on the file system that holds `file`.
#[cfg(unix)]
pub fn disk(file: &File) -> Option<u64> {
    let status = rustix::fs::fstatvfs(file).ok().filter(|status| status.f_blocks > 0)?;
    Some(status.f_bavail.saturating_mul(status.f_frsize))
}

#[cfg(not(unix))]
pub fn disk(_: &File) -> Option<u64> {
    None
}

/// A size for a message, such as `1.5 GB`.
pub fn describe(bytes: f64) -> String {
    match [("TB", 1e12), ("GB", 1e9), ("MB", 1e6)].into_iter().find(|(_, unit)| bytes >= *unit) {
        Some(_) if bytes >= 1e16 => format!("{bytes:.1e} bytes"),
        Some((name, unit)) => format!("{:.1} {name}", bytes / unit),
        None => format!("{:.0} kB", bytes / 1e3),
    }
}
