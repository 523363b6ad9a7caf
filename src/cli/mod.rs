//! The command line: arguments, commands, the terminal and exit statuses.

mod args;
mod commands;
mod context;
mod cores;
mod output;
mod report;
mod settings;
mod terminal;
mod verdict;
mod versions;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};

use self::args::Cli;
use self::terminal::log::Log;
use self::verdict::exit_status;
use self::versions::library_versions;

/// Runs the command line.
pub fn main() -> ExitCode {
    crate::io::signals::install();
    let (gmp, mpfr) = library_versions();
    let version = format!("{} (GMP {gmp}, MPFR {mpfr})", env!("CARGO_PKG_VERSION"));
    let matches = Cli::command().version(&*version.leak()).get_matches();
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    ExitCode::from(exit_status(commands::run(&cli), &mut Log::new(false)))
}
