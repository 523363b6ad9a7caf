//! The command line: arguments, commands, the terminal and exit statuses.

mod args;
mod commands;
mod conclusion;
mod context;
mod cores;
mod file_name;
mod grid;
mod matrix;
mod output;
mod overview;
mod settings;
mod spelling;
mod terminal;

use std::ffi::OsString;
use std::iter::once;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};

use self::args::Cli;
use self::conclusion::{BAD_INPUT, exit_status};
use self::spelling::Respelled;
use self::terminal::log::Log;
use crate::error::Error;
pub use crate::host::heap::Heap;
use crate::host::versions::library_versions;

/// Runs the command line.
pub fn main() -> ExitCode {
    ExitCode::from(run(std::env::args_os().collect()))
}

/// Runs a command line that starts with the program's name, and gives its exit status.
///
/// It takes over the process's signals, and may end the process. Call it once, before any thread starts.
pub fn run(line: Vec<OsString>) -> u8 {
    crate::host::signals::install();
    if line.len() <= 1 {
        Log::new(false).warn(overview::OVERVIEW);
        return BAD_INPUT;
    }
    let (gmp, mpfr) = library_versions();
    let version = format!("{} (GMP {gmp}, MPFR {mpfr})", env!("CARGO_PKG_VERSION"));
    let mut command = Cli::command().version(&*version.leak());
    let mut words = line.iter().cloned();
    let program = words.next().unwrap_or_else(|| "fprec".into());
    // Only a refused line is respelled, so an accepted one never changes its meaning.
    let matches = command.try_get_matches_from_mut(&line).or_else(|error| {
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
    exit_status(outcome, &mut Log::new(false))
}
