//! What a person at a terminal sees.

pub mod log;
pub mod progress;
pub mod summary;
pub mod trend;
pub mod view;
