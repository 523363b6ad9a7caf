//! Yang's invariants Σⱼ, as numbers and as tables.

pub mod binomial;
mod cross_check;
mod family;
pub mod listed;
mod of_polynomial;
pub mod one_plus;
pub mod power;
pub mod rational_series;
pub mod sequence;
mod step;
pub mod trend;

pub use self::of_polynomial::Invariants;
pub use self::step::Step;
