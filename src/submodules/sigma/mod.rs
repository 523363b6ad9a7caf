//! Yang's invariants Σⱼ, as numbers and as tables.

pub mod blocks;
pub mod class;
pub mod invariants;
pub mod listed;
#[cfg(feature = "cli")]
pub mod plot;
mod step;
pub mod table;
pub mod trend;

pub use self::invariants::Invariants;
pub use self::step::Step;
