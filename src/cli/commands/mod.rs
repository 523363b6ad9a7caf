//! The commands, one file each. They convert arguments and results; the library decides.

mod audit;
mod check;
mod core;
mod defect;
mod manual;
mod recover;
mod sigma;
mod sum;
mod table;

use super::args::{Cli, Command};
use super::conclusion::Conclusion;
use crate::error::Result;

pub fn run(cli: &Cli) -> Result<Conclusion> {
    match &cli.command {
        None => table::run(&cli.table),
        Some(Command::Table(args)) => table::run(args),
        Some(Command::Sum(args)) => sum::run(args),
        Some(Command::Sigma(args)) => sigma::run(args),
        Some(Command::Core(args)) => core::run(args),
        Some(Command::Recover(args)) => recover::run(args),
        Some(Command::Defect(args)) => defect::run(args),
        Some(Command::Check(args)) => check::run(args),
        Some(Command::Completions { shell }) => manual::completions(*shell),
        Some(Command::Man) => manual::man(),
        Some(Command::Audit(args)) => audit::run(args),
    }
}
