//! The problems `f` and `rational`, and their two routes, `terms` and `poles`.

pub mod f;
pub mod poles;
pub mod rational;
pub mod terms;
