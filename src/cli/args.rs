//! The command line's definitions. `build.rs` reads this file too, so it imports only clap.

use std::path::PathBuf;

use clap::{Args, Parser, ValueEnum};

const EXAMPLES: &str = "\
Lists are 7, 1..50 (inclusive), 1..100:5, 1e6, 10^6, 10^12+2, or several with commas.
Exit status: 0 all well, 1 a mismatch, 2 bad input or an I/O error.

Examples:
  fprec --mu 2 --nu 2
  fprec --digits 500 --mu 1..50 --nu 1..50 -o table.csv";

/// Proven digits of F(μ,ν) and of Yang's numerical invariants over the bidisk
///
/// F(μ,ν) is the sum over r ≥ 0 of (r+1)² / ((r+μ)(r+μ+1)(r+ν)(r+ν+1)). Each value is computed by
/// an accelerated series and by its closed form, the two are compared, and the result is the true
/// value correctly rounded.
#[derive(Debug, Parser)]
#[command(name = "fprec", version, arg_required_else_help = true, after_help = EXAMPLES)]
#[command(max_term_width = 100)]
pub struct Cli {
    #[command(flatten)]
    pub table: TableArgs,
}

#[derive(Debug, Args)]
pub struct TableArgs {
    /// The values of μ, from 1 to 10^18
    #[arg(long, value_name = "LIST", required = true, allow_hyphen_values = true)]
    pub mu: Option<String>,

    /// The values of ν, from 1 to 10^18
    #[arg(long, value_name = "LIST", required = true, allow_hyphen_values = true)]
    pub nu: Option<String>,

    #[command(flatten)]
    pub values: ValueArgs,

    #[command(flatten)]
    pub common: CommonArgs,

    /// Continue an interrupted run that had the same options and the same -o
    #[arg(long)]
    pub resume: bool,

    /// Write only the I-th of N contiguous parts; `cat` of the parts is the whole table
    #[arg(long, value_name = "I/N", default_value = "1/1", hide_default_value = true)]
    pub shard: String,

    /// Write versions, options, counts and the table's SHA-256 to FILE, as JSON
    #[arg(long, value_name = "FILE")]
    pub report: Option<PathBuf>,
}

/// The options of the commands that tabulate proven values.
#[derive(Debug, Args)]
pub struct ValueArgs {
    /// Significant digits of each value, up to 10^7
    #[arg(long, value_name = "N", default_value = "50", allow_negative_numbers = true)]
    pub digits: String,

    /// The direction of rounding; nearest sends ties to even
    #[arg(long, value_name = "MODE", default_value = "nearest")]
    pub round: Round,

    /// The routes to take; with one route the status is "unchecked"
    #[arg(long, default_value = "both")]
    pub method: Method,

    /// How the tail of the series is summed
    #[arg(long, value_name = "METHOD", default_value = "auto")]
    pub acceleration: Acceleration,

    /// Fill the exact columns even past 30,000 digits
    #[arg(long)]
    pub exact: bool,

    /// The columns to write: a comma list, or "all"
    #[arg(long, value_name = "LIST")]
    pub columns: Option<String>,

    /// Write both enclosures of each mismatch to FILE, as CSV
    #[arg(long, value_name = "FILE")]
    pub mismatches: Option<PathBuf>,
}

/// The options of every command.
#[derive(Debug, Args)]
pub struct CommonArgs {
    /// Write to FILE, replacing it only once the new one is complete
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,

    /// Worker threads [default: one for each core]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    pub threads: Option<String>,

    /// Show no progress and no summary; errors and mismatches still appear
    #[arg(short, long)]
    pub quiet: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Round {
    Nearest,
    Down,
    Up,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Method {
    Both,
    Series,
    Closed,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Acceleration {
    Auto,
    Markov,
    EulerMaclaurin,
}
