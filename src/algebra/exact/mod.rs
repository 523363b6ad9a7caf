//! Exact values, and their printers.

pub mod expression;
pub mod form;
pub mod print;
pub mod ring;
