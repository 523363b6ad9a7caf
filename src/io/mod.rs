//! Files and the machine: what the command line needs from the operating system.

pub mod journal;
pub mod resources;
pub mod target;
