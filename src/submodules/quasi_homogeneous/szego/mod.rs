//! Σⱼ of any quasi-homogeneous polynomial, from orthogonal polynomials on the circle.
//!
//! Nothing here uses the zeros of the polynomial. Proofs: `docs/proofs/polynomials.md`.

mod effort;
mod error_bounds;
mod fixed_point;
mod mahler;
mod minimum_modulus;
mod problem;
pub mod recursion;

pub use self::effort::MAX_REACH;
pub use self::minimum_modulus::Floor;
pub use self::problem::Circle;

#[cfg(test)]
pub mod tests;
