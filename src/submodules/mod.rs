//! Submodules of the Hardy space over the bidisk, and their invariants.

pub mod blaschke;
pub mod defect;
pub mod generators;
pub mod graded;
pub mod off_torus;
pub mod points;
pub mod quasi_homogeneous;
mod recognition;
pub mod recovery;
pub mod sigma;
pub mod spectrum;
pub mod submodule;
