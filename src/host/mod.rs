//! Files and the machine: what the command line needs from the operating system.

mod access;
mod cgroup;
pub mod embed;
mod inode;
pub mod journal;
pub mod resources;
pub mod signals;
pub mod staged;
pub mod target;
pub mod ulimit;
mod working;
