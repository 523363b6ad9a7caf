//! F(μ,ν): one cell by both routes, and its table.

pub mod cell;
pub mod evaluator;
pub mod route;
pub mod table;
