//! Polynomials and rational functions in one variable, with exact coefficients.

pub mod cayley;
pub mod dense;
pub mod exact;
pub mod gcd;
pub mod gram;
pub mod quadratic_factors;
pub mod rational_function;
pub mod rational_roots;
pub mod root_radius;
pub mod roots;
pub mod sparse;
pub mod surd;
