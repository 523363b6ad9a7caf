//! The command line: arguments, commands, the terminal and exit statuses.

mod args;
mod commands;
mod context;
mod cores;
mod grid;
mod matrix;
mod output;
mod report;
mod settings;
mod spelling;
mod terminal;
mod verdict;
mod versions;

use std::iter::once;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};

use self::args::Cli;
use self::spelling::Respelled;
use self::terminal::log::Log;
use self::verdict::exit_status;
use self::versions::library_versions;
use crate::error::Error;

/// Runs the command line.
pub fn main() -> ExitCode {
    crate::io::signals::install();
    let (gmp, mpfr) = library_versions();
    let version = format!("{} (GMP {gmp}, MPFR {mpfr})", env!("CARGO_PKG_VERSION"));
    let mut command = Cli::command().version(&*version.leak());
    let mut words = std::env::args_os();
    let program = words.next().unwrap_or_else(|| "fprec".into());
    // Only a refused line is respelled, so an accepted one never changes its meaning.
    let matches = command.try_get_matches_from_mut(std::env::args_os()).or_else(|error| {
        if !error.use_stderr() {
            error.exit();
        }
        command.build();
        let Respelled { words, hint } = spelling::respell(&command, words.collect());
        command.try_get_matches_from(once(program).chain(words)).map_err(|error| match hint {
            Some(hint) if error.use_stderr() => Error::Input(hint),
            _ => error.exit(),
        })
    });
    let outcome = matches.and_then(|matches| {
        commands::run(&Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()))
    });
    ExitCode::from(exit_status(outcome, &mut Log::new(false)))
}
