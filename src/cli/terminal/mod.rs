//! What a person at a terminal sees.

pub mod log;
pub mod matrix;
mod notation;
pub mod progress;
pub mod summary;
pub mod view;
