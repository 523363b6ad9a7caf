//! Exact values, and their printers.

pub mod angles;
pub mod expression;
pub mod form;
pub mod print;
pub mod radicals;
pub mod ring;
