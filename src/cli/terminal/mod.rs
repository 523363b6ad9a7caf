//! What a person at a terminal sees.

pub mod log;
mod notation;
pub mod progress;
pub mod summary;
pub mod view;
