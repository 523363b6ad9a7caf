//! F(μ,ν): one cell by both routes, and its table.

pub mod cell;
pub mod evaluator;
#[cfg(feature = "cli")]
pub mod heat_map;
pub mod route;
pub mod table;
