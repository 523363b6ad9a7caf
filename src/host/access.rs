//! Who may replace a file, and who may read its replacement.

use std::fs::{File, Metadata};
use std::io;
use std::path::Path;
#[cfg(unix)]
use std::{
    fs::{self, Permissions},
    os::unix::fs::{MetadataExt, PermissionsExt, fchown},
};

/// The folder that holds `path`.
pub fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Fails now if a rename from or onto `path` would fail after the work.
#[cfg(unix)]
pub fn require_renamable(path: &Path) -> io::Result<()> {
    let Ok(file) = fs::symlink_metadata(path) else { return Ok(()) };
    let (folder, user) = (fs::metadata(folder(path))?, rustix::process::geteuid().as_raw());
    let sticky = folder.mode() & 0o1000 != 0;
    let cause = if sticky && ![0, file.uid(), folder.uid()].contains(&user) {
        "belongs to another user in a sticky folder"
    } else if is_mount_point(path) {
        "is a mount point"
    } else {
        return Ok(());
    };
    Err(io::Error::other(format!("{} {cause}, so it cannot be replaced", path.display())))
}

/// Containers are often given single files in this way.
#[cfg(target_os = "linux")]
fn is_mount_point(path: &Path) -> bool {
    use rustix::fs::{AtFlags, CWD, StatxAttributes, StatxFlags, statx};
    statx(CWD, path, AtFlags::empty(), StatxFlags::empty())
        .is_ok_and(|status| status.stx_attributes.contains(StatxAttributes::MOUNT_ROOT))
}

#[cfg(all(unix, not(target_os = "linux")))]
fn is_mount_point(_: &Path) -> bool {
    false
}

/// Lets others do no more with a working file than with `old`. We can still reopen it.
#[cfg(unix)]
pub fn restrict(file: &File, old: &Metadata) -> io::Result<()> {
    set_group_and_mode(file, old.gid(), old.mode() & 0o777 | 0o600)
}

/// Gives `file` the owner, group and mode of `old`, as far as this user may.
#[cfg(unix)]
pub fn inherit(file: &File, old: &Metadata) -> io::Result<()> {
    // Only root may give a file away.
    let kept = if fchown(file, Some(old.uid()), None).is_ok() { 0o7777 } else { 0o777 };
    set_group_and_mode(file, old.gid(), old.mode() & kept)
}

#[cfg(unix)]
fn set_group_and_mode(file: &File, group: u32, mut mode: u32) -> io::Result<()> {
    if file.metadata()?.gid() != group && fchown(file, None, Some(group)).is_err() {
        // The old group's rights must not pass to ours, which gets what everyone has.
        mode = mode & !0o2070 | (mode & 0o007) << 3;
    }
    // A file system with fixed modes refuses the call.
    if file.metadata()?.mode() & 0o7777 == mode {
        return Ok(());
    }
    file.set_permissions(Permissions::from_mode(mode))
}

#[cfg(not(unix))]
pub fn require_renamable(_: &Path) -> io::Result<()> {
    Ok(())
}

#[cfg(not(unix))]
pub fn restrict(file: &File, old: &Metadata) -> io::Result<()> {
    inherit(file, old)
}

#[cfg(not(unix))]
pub fn inherit(file: &File, old: &Metadata) -> io::Result<()> {
    file.set_permissions(old.permissions())
}
