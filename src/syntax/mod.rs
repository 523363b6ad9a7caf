//! Typed mathematics, from text to a tree. Polynomials, summands and exact values share it.

pub mod direct;
pub mod expand;
pub mod indices;
pub mod number;
pub mod parameters;
pub mod polynomials;
mod progression;
pub mod source;
pub mod tokens;
pub mod tree;
