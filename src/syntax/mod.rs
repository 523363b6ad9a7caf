//! Typed mathematics, from text to a tree. Polynomials, summands and exact values share it.

pub mod direct;
pub mod ends;
pub mod expand;
pub mod indices;
pub mod letters;
pub mod number;
pub mod parameters;
pub mod pasted;
pub mod polynomials;
mod print;
mod progression;
pub mod quotients;
pub mod source;
pub mod tokens;
pub mod tree;
