//! What a front end inside another process needs, such as an interpreter's.
//!
//! Work can be abandoned, and work that would not fit in memory is refused: GMP aborts the process
//! when an allocation fails. This module needs the feature `cli`.

mod jobs;
mod real;
mod sequence;
mod workers;

pub use self::jobs::{
    cell, first_index, is_quick, number, samples, sum, table_bytes, table_csv, table_file,
    with_argument, write_file,
};
pub use self::real::{ExactTree, Operation, Real, RealError, cancelled_poles};
pub use self::sequence::{Eigenvalues, Sequence, Term};
pub use self::workers::{inline, may_inline, run};
pub use crate::error::{Argument, Refusal};
pub use crate::input::unbracketed;
