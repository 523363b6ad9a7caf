//! Σⱼ of a quasi-homogeneous polynomial. Its two routes are `szego` and `kernels`.
//!
//! Proofs: `docs/proofs/polynomials.md`.

pub mod binomial;
pub mod classify;
pub mod coarse_check;
pub mod kernels;
pub mod monomial;
pub mod other_zeros;
pub mod power;
pub mod roots_of_unity;
pub mod szego;

pub use self::classify::classify;
