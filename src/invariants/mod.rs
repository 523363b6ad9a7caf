//! Yang's invariants Σⱼ, as numbers and as tables.

pub mod affine;
pub mod exponents;
pub mod sequence;
