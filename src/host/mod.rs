//! What every front end needs: memory, files, journals, reports and signals.

mod access;
mod cgroup;
pub mod embed;
pub mod heap;
mod inode;
pub mod journal;
pub mod report;
pub mod resources;
pub mod signals;
pub mod staged;
pub mod target;
pub mod ulimit;
pub mod versions;
mod working;
