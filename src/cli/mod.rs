//! The command line: arguments, the terminal and exit statuses. One file a command.

mod args;
mod audit;
mod check;
mod context;
mod cores;
mod defect;
mod manual;
mod output;
mod progress;
mod recover;
mod report;
mod settings;
mod sigma;
mod summary;
mod table;
mod trend;
mod view;

use std::ffi::CStr;
use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};
use gmp_mpfr_sys::{gmp, mpfr};

use self::args::{Cli, Command};
use crate::error::{Error, Result};

/// How a command that ran to its end turned out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Verdict {
    Good,
    /// A mismatch, or another negative answer.
    Bad,
}

impl Verdict {
    fn good_if(condition: bool) -> Self {
        if condition { Self::Good } else { Self::Bad }
    }

    /// Keeps the verdict if writing failed only because the reader left, as `head` does.
    fn despite_closed_pipe<T>(self, written: Result<T>) -> Result<Self> {
        match written {
            Err(Error::Io { source, .. }) if source.kind() == ErrorKind::BrokenPipe => Ok(self),
            written => written.map(|_| self),
        }
    }
}

/// Runs the command line.
pub fn main() -> ExitCode {
    let (gmp, mpfr) = library_versions();
    let version = format!("{} (GMP {gmp}, MPFR {mpfr})", env!("CARGO_PKG_VERSION"));
    let matches = Cli::command().version(&*version.leak()).get_matches();
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    ExitCode::from(exit_status(run(&cli), &mut std::io::stderr()))
}

fn run(cli: &Cli) -> Result<Verdict> {
    match &cli.command {
        None => table::run(&cli.table),
        Some(Command::Sigma(args)) => sigma::run(args),
        Some(Command::Recover(args)) => recover::run(args),
        Some(Command::Defect(args)) => defect::run(args),
        Some(Command::Check(args)) => check::run(args),
        Some(Command::Completions { shell }) => manual::completions(*shell),
        Some(Command::Man) => manual::man(),
        Some(Command::Audit(args)) => audit::run(args),
    }
}

fn exit_status(outcome: Result<Verdict>, log: &mut dyn Write) -> u8 {
    match outcome {
        Ok(Verdict::Good) => 0,
        Ok(Verdict::Bad) => 1,
        // The reader has all that it wanted, as with `| head`.
        Err(Error::Io { source, .. }) if source.kind() == ErrorKind::BrokenPipe => 0,
        Err(error) => {
            let _ = writeln!(log, "error: {error}");
            2
        }
    }
}

/// The versions of the GMP and MPFR that are linked, which may not be those of the headers.
#[allow(unsafe_code)]
fn library_versions() -> (String, String) {
    // SAFETY: both are static, NUL-terminated strings that nothing writes to.
    let [gmp, mpfr] =
        unsafe { [CStr::from_ptr(gmp::version), CStr::from_ptr(mpfr::get_version())] };
    (gmp.to_string_lossy().into(), mpfr.to_string_lossy().into())
}
