//! Submodules of the Hardy space over the bidisk, and their invariants.

pub mod defect;
pub mod generators;
pub mod quasi_homogeneous;
pub mod recovery;
pub mod sigma;
