//! The sum of any rational series, by two routes. Proofs: `docs/proofs/series.md`.

mod choice;
mod cut_ray;
mod direct;
mod factored;
mod general_term;
pub mod grid;
pub mod parts;
pub mod range;
mod series;
pub mod sum;
pub mod summand;
pub mod table;
mod words;

pub use self::series::Series;
