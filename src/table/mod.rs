//! Rows in order from parallel work, with their columns, formats and plots. It knows no problem.

pub mod columns;
pub mod driver;
pub mod entry;
pub mod format;
#[cfg(feature = "cli")]
pub mod plot;
pub mod shard;
pub mod sink;
pub mod stream;
pub mod summary;
