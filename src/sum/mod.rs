//! The sum of any rational series, by two routes. Proofs: `docs/sum-proofs.md`.

mod factored;
pub mod grid;
pub mod parameters;
pub mod quantity;
mod series;
pub mod summand;

pub use self::series::Series;
