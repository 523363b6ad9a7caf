//! Polynomials, rational functions, their roots, matrices, and exact values.

pub mod bivariate;
pub mod cayley;
pub mod dense;
pub mod exact;
pub mod gcd;
pub mod gram;
pub mod matrix;
pub mod quadratic_factors;
pub mod rational_function;
pub mod rational_roots;
pub mod root_radius;
pub mod roots;
pub mod sparse;
pub mod surd;
pub mod unit_circle;
