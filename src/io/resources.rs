//! How much memory and disk this process may use. Unknown amounts are `None`.

use std::fs::{self, File};
use std::path::Path;

/// The least of free memory, the control group's limit and the process's own limits, in bytes.
///
/// `threads` matters under a limit on address space, of which each thread reserves some.
pub fn memory(threads: usize) -> Option<u64> {
    let read = |path: &Path| fs::read_to_string(path).ok();
    let free = read(Path::new("/proc/meminfo")).and_then(|text| {
        let line = text.lines().find_map(|line| line.strip_prefix("MemAvailable:"))?;
        Some(line.trim().strip_suffix(" kB")?.parse::<u64>().ok()? * 1024)
    });
    // Slurm and containers set the limit on the process's group or on one above it.
    let groups = read(Path::new("/proc/self/cgroup")).unwrap_or_default();
    let group_limits = groups.lines().filter_map(|line| {
        let (root, file, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => ("/sys/fs/cgroup", "memory.max", group),
            [_, "memory", group] => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", group),
            _ => return None,
        };
        let levels = Path::new(group.trim_start_matches('/')).ancestors();
        levels
            .filter_map(|level| read(&Path::new(root).join(level).join(file))?.trim().parse().ok())
            .min()
    });
    group_limits.chain(free).chain(process_limit(threads)).min()
}

#[cfg(unix)]
fn process_limit(threads: usize) -> Option<u64> {
    use rustix::process::{Resource, getrlimit};
    // glibc reserves 64 MB of addresses for each thread's heap, where they are to be had.
    let addresses = getrlimit(Resource::As).current;
    let usable =
        addresses.map(|bytes| bytes.saturating_sub(threads as u64 * (64 << 20)).max(bytes / 3));
    usable.into_iter().chain(getrlimit(Resource::Data).current).min()
}

/// The free bytes on the file system that holds `file`.
#[cfg(unix)]
pub fn disk(file: &File) -> Option<u64> {
    let status = rustix::fs::fstatvfs(file).ok().filter(|status| status.f_blocks > 0)?;
    Some(status.f_bavail.saturating_mul(status.f_frsize))
}

#[cfg(not(unix))]
fn process_limit(_: usize) -> Option<u64> {
    None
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
