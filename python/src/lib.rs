//! The module `fprec._native`. It converts arguments and results; the library decides.

mod calls;
mod evaluation;
mod real;
mod settings;

/// The compiled part of fprec. The package wraps it.
#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_export]
    use super::calls::{
        cell, command, count, descents, eigenvalues, entries, holds, recover, sigma, sum,
        table_bytes, table_csv, table_file, unbracketed, write_file,
    };
    #[pymodule_export]
    use super::evaluation::Evaluation;
    #[pymodule_export]
    use super::real::Real;
    #[pymodule_export]
    use super::settings::Settings;
}
