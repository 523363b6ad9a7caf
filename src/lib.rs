//! Proven digits of
//!
//! F(μ,ν) = Σ_{r≥0} (r+1)² / ((r+μ)(r+μ+1)(r+ν)(r+ν+1)),
//!
//! which gives Yang's numerical invariants of the submodule \[zᵏ − wˡ\] of the Hardy space over the
//! bidisk. Each value is the true value, correctly rounded.
//!
//! ```
//! use fprec::{Evaluator, Options};
//! let cell = Evaluator::new(Options::digits(20))?.evaluate(1000, 1000)?;
//! assert_eq!(cell.value.unwrap().to_string(), "3.3350010006668090472e-4");
//! # Ok::<(), fprec::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | evaluate one cell by two routes | [`Evaluator`] |
//! | write a table | [`Table`] |
//! | sum any rational series | [`Series`] |
//! | evaluate Σⱼ of \[zᵏ − wˡ\] | [`Exponents`] |
//! | evaluate Σⱼ of any quasi-homogeneous polynomial | [`Polynomial`], [`Invariants`] |
//! | evaluate Σⱼ of an ideal or of another polynomial | [`Submodule`], [`Invariants`] |
//! | list the core operator's eigenvalues | [`Submodule::core`] |
//! | recover k and ℓ from values or descents | [`Samples`], [`Recovery`] |
//! | compute defect spaces from the definition | [`Polynomial`] |
//! | check the paper's statements | [`audit`] |
//! | compare a method of your own with ours | [`Route`] |
//!
//! # Features
//! - `cli` (default): the `fprec` binary, and the module `embed` for other front ends.
//! - `quick-build` (default): skips the test suites of GMP and MPFR in the first build.
//! - `system-libs`: links the system's GMP and MPFR in place of building them.

#![warn(missing_docs)]
#![deny(unsafe_code)]
// Some crate-private helpers serve only the command line.
#![cfg_attr(not(feature = "cli"), allow(dead_code))]

mod algebra;
mod arith;
mod audit;
mod error;
mod limits;
mod proof;
mod submodules;
mod sums;
mod syntax;
mod table;

#[cfg(feature = "cli")]
mod check;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod host;
#[cfg(feature = "cli")]
mod input;

#[cfg(feature = "cli")]
pub use crate::host::embed;
/// The big-number types in this API.
pub use rug;

pub use crate::algebra::exact::form::ExactForm;
pub use crate::arith::decimal::{Decimal, Rounding};
pub use crate::arith::enclosure::Enclosure;
pub use crate::audit::{Finding, audit};
pub use crate::error::{Error, Result};
pub use crate::proof::evaluation::{Evaluation, Rationality, Reconstruction, Status};
pub use crate::proof::options::Acceleration;
pub use crate::proof::options::{Exact, Method, Options};
pub use crate::proof::quantity::Estimate;
pub use crate::submodules::defect::{DefectVector, InnerProduct};
pub use crate::submodules::generators::Polynomial;
pub use crate::submodules::generators::exponents::Exponents;
pub use crate::submodules::recovery::outcome::{Bounds, Outcome, Recovery};
pub use crate::submodules::recovery::samples::Samples;
pub use crate::submodules::recovery::semigroup::Semigroup;
pub use crate::submodules::sigma::{Invariants, Step};
pub use crate::submodules::spectrum::Spectrum;
pub use crate::submodules::submodule::Submodule;
pub use crate::sums::f::evaluator::Evaluator;
pub use crate::sums::f::route::Route;
pub use crate::sums::f::table::{Columns, Table};
pub use crate::sums::rational::Series;
pub use crate::syntax::indices::Indices;
pub use crate::table::summary::{Mismatch, Summary};
