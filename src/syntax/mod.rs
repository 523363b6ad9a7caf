//! Typed mathematics, from text to a tree. Polynomials, summands and exact values share it.

pub mod direct;
pub mod source;
pub mod tokens;
pub mod tree;
