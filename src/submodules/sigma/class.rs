//! What a class of submodules must tell. Everything else about Σⱼ is shared.

use std::fmt::Debug;

use super::step::Step;
use crate::error::Result;
use crate::proof::evaluation::Evaluation;
use crate::proof::options::Options;
use crate::submodules::generators::exponents::Exponents;

/// The invariants of one submodule, for the list of j that it was prepared for.
pub trait Class: Debug + Send + Sync {
    /// Σⱼ. A class that finds its whole list at once may give more digits than these options ask.
    fn sigma(&self, j: u64, options: &Options) -> Result<Evaluation>;

    /// Checks Σⱼ against the limits, and estimates its peak bytes.
    fn memory(&self, j: u64) -> Result<f64>;

    /// The step from the block of j ≥ 1 to the next, if a theorem gives it.
    fn known_step(&self, _j: u64) -> Option<Step> {
        None
    }

    /// A generous guess at the digits of the exact form of Σⱼ, if there is such a form.
    fn form_digits(&self, _j: u64) -> Option<u64> {
        None
    }

    /// Whether values are computed one at a time, each to all the digits asked.
    fn is_steady(&self) -> bool {
        true
    }

    /// Does the work that all values share.
    fn prepare(&self) {}

    /// Whether it is known beforehand that the values will only be enclosed.
    fn is_only_enclosed(&self) -> bool {
        false
    }

    /// Why a value may be only enclosed.
    fn shortfall(&self) -> Option<&'static str> {
        None
    }

    /// Whether Σⱼ depends on ⌈j/k⌉ and ⌈j/ℓ⌉, so that a table shows them.
    fn has_cells(&self) -> bool {
        true
    }

    /// The exponents, if the submodule is \[zᵏ − wˡ\], whose descents and limit are known.
    fn binomial(&self) -> Option<Exponents> {
        None
    }
}
