//! Recovering {k,ℓ} from finite, rounded data. Method: `docs/recover.md`.

mod descents;
mod explain;
pub mod outcome;
pub mod samples;
mod search;
pub mod semigroup;

use self::outcome::Recovery;
use self::samples::Samples;
use crate::error::Result;

impl Samples {
    /// Finds the pairs {k,ℓ} that fit every sample, in the current `rayon` pool.
    ///
    /// # Errors
    /// If an interval is narrower than the limit on digits allows.
    pub fn recover(mut self) -> Result<Recovery> {
        let found = search::run(&mut self)?;
        explain::recovery(&self, &found)
    }
}
