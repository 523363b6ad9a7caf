//! What a person at a terminal sees.

mod gap;
pub mod log;
pub mod matrix;
mod notation;
pub mod progress;
pub mod summary;
pub mod view;
