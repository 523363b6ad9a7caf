//! The memory that the process's control groups leave it, as under Slurm or in a container.
//!
//! See `admin-guide/cgroup-v2.rst` and `admin-guide/cgroup-v1/memory.rst` in Linux's documentation.

use std::path::{Path, PathBuf};

/// The names that one version of control groups uses.
struct Version {
    file_system: &'static str,
    /// The mount option, and the entry in `/proc/self/cgroup`, which is empty in version 2.
    controller: &'static str,
    limits: &'static [&'static str],
    usage: &'static str,
    /// The lines of `memory.stat` for caches, which count as used but give way on demand.
    caches: &'static [&'static str],
}

const VERSIONS: [Version; 2] = [
    Version {
        file_system: "cgroup",
        controller: "memory",
        limits: &["memory.limit_in_bytes"],
        usage: "memory.usage_in_bytes",
        caches: &["total_active_file", "total_inactive_file"],
    },
    Version {
        file_system: "cgroup2",
        controller: "",
        // Past `high` nothing is killed, but the run is throttled.
        limits: &["memory.max", "memory.high"],
        usage: "memory.current",
        caches: &["active_file", "inactive_file", "slab_reclaimable"],
    },
];

type Read<'a> = &'a dyn Fn(&Path) -> Option<String>;

/// The least room in the process's group and in those above it.
pub fn room(read: Read<'_>) -> Option<u64> {
    let groups = read(Path::new("/proc/self/cgroup"))?;
    let mounts = read(Path::new("/proc/self/mountinfo"))?;
    let in_version = |version: &Version| {
        let group = groups.lines().find_map(|line| {
            let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
            // Controllers that are mounted together share a line.
            controllers.split(',').any(|name| name == version.controller).then_some(group)
        })?;
        let in_mount = |(root, point): (PathBuf, PathBuf)| {
            // A container's mount shows only the part of the tree below `root`.
            let levels = Path::new(group).strip_prefix(root).ok()?.ancestors();
            levels.filter_map(|level| version.room(&point.join(level), read)).min()
        };
        mounts.lines().filter_map(|line| version.mount(line)).filter_map(in_mount).min()
    };
    VERSIONS.iter().filter_map(in_version).min()
}

impl Version {
    /// The root and the mount point in a line of `mountinfo`, if it is this version's.
    fn mount(&self, line: &str) -> Option<(PathBuf, PathBuf)> {
        let (place, kind) = line.split_once(" - ")?;
        let (file_system, options) = (kind.split(' ').next()?, kind.rsplit(' ').next()?);
        let ours = self.controller.is_empty() || options.split(',').any(|o| o == self.controller);
        let unescaped = |path: &str| path.replace("\\040", " ").replace("\\134", "\\").into();
        let mut paths = place.split(' ').skip(3).map(unescaped);
        paths.next().zip(paths.next()).filter(|_| ours && file_system == self.file_system)
    }

    fn room(&self, group: &Path, read: Read<'_>) -> Option<u64> {
        let number = |name: &str| read(&group.join(name))?.trim().parse::<u64>().ok();
        let own = self.limits.iter().filter_map(|name| number(name)).min()?;
        let stat = read(&group.join("memory.stat")).unwrap_or_default();
        let entry = |name: &str| {
            stat.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(' ')?.parse().ok())
        };
        // Version 1 also tells the limit of groups above the mount.
        let limit = own.min(entry("hierarchical_memory_limit").unwrap_or(own));
        let cached: u64 = self.caches.iter().filter_map(|name| entry(name)).sum();
        Some(limit.saturating_sub(number(self.usage).unwrap_or(0).saturating_sub(cached)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn room_with(groups: &str, mounts: &str, files: &[(&str, &str)]) -> Option<u64> {
        let own = [("/proc/self/cgroup", groups), ("/proc/self/mountinfo", mounts)];
        room(&|path| own.iter().chain(files).find(|f| Path::new(f.0) == path).map(|f| f.1.into()))
    }

    #[test]
    fn version_1_with_controllers_mounted_together() {
        let mounts = "1 0 0:1 / /c/pids rw - cgroup cgroup rw,pids\n\
                      2 0 0:2 / /c/cpu,memory rw shared:9 - cgroup cgroup rw,cpu,memory\n";
        let files = [
            ("/c/pids/job/memory.limit_in_bytes", "1\n"),
            ("/c/cpu,memory/job/memory.limit_in_bytes", "1000\n"),
            ("/c/cpu,memory/job/memory.usage_in_bytes", "900\n"),
            ("/c/cpu,memory/job/memory.stat", "inactive_file 7\ntotal_inactive_file 500\n"),
        ];
        assert_eq!(room_with("5:pids:/\n4:cpu,memory:/job\n0::/\n", mounts, &files), Some(600));
    }

    #[test]
    fn version_1_in_a_container_with_a_limit_above_its_mount() {
        let mounts = "2 0 0:2 /pod/box /my\\040c ro - cgroup cgroup rw,memory\n";
        let files = [
            ("/my c/memory.limit_in_bytes", "9223372036854771712\n"),
            ("/my c/memory.usage_in_bytes", "100\n"),
            ("/my c/memory.stat", "hierarchical_memory_limit 800\n"),
        ];
        assert_eq!(room_with("4:memory:/pod/box\n", mounts, &files), Some(700));
    }

    #[test]
    fn version_2_counts_what_neighbours_use() {
        let mounts = "2 0 0:2 / /c rw - cgroup2 cgroup2 rw\n";
        let files = [
            ("/c/job/step/memory.max", "max\n"),
            ("/c/job/step/memory.high", "500\n"),
            ("/c/job/memory.max", "1000\n"),
            ("/c/job/memory.current", "950\n"),
            ("/c/job/memory.stat", "anon 800\nactive_file 100\ninactive_file 50\n"),
        ];
        let room = |count: usize| room_with("0::/job/step\n", mounts, &files[..count]);
        assert_eq!([room(1), room(2), room(5)], [None, Some(500), Some(200)]);
    }
}
