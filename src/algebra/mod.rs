//! Polynomials and rational functions in one variable, with exact coefficients.

pub mod cayley;
pub mod dense;
pub mod gcd;
pub mod rational_function;
pub mod rational_roots;
pub mod root_radius;
pub mod roots;
