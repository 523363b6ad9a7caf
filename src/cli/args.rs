//! The command line's definitions. `build.rs` reads this file too, so it imports only clap.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

const EXAMPLES: &str = "\
Lists are 7, 1..50 (inclusive), 1..100:5, 1e6, 10^6, 10^12+2, or several with commas.
Exit status: 0 all well, 1 a mismatch or a negative answer, 2 bad input or an I/O error.

Examples:
  fprec --mu 2 --nu 2
  fprec --digits 500 --mu 1..50 --nu 1..50 -o table.csv
  fprec --mu 1..4 --nu 1..4 --matrix --columns exact
  fprec sum '1/(n^2+1)' --digits 500
  fprec sigma --k 2 --l 3 --j 0..40 --plot staircase.svg
  fprec sigma --poly '2z^3 + z w^2 + 2w^3' --j 0..8
  fprec sigma --k 4 --l 6 | fprec recover -
  fprec check table.csv";

const TABLE_COLUMNS: &str = "\
The columns to write: a comma list, or \"all\". Default: mu, nu, value, status, case, agreed_digits, \
terms, rationality, reconstruction, numerator, denominator, pi2_numerator, pi2_denominator. Further: \
series, closed_form, difference, lower, upper, cancellation, denominator_bound. By name only: \
exact, the exact value as one expression";

const CORE_COLUMNS: &str = "\
The columns to write: a comma list, or \"all\". Default: n, value, status, exact, numerator, \
denominator, lower, upper";

const SIGMA_COLUMNS: &str = "\
The columns to write: a comma list, or \"all\". Default: j, mu, nu, value, status, step, numerator, \
denominator, pi2_numerator, pi2_denominator; with --blocks also j_last; with --poly or --ideal also \
lower, upper. Further: agreed_digits, terms, series, closed_form, difference. By name only: exact, the \
exact value as one expression";

const SUM_COLUMNS: &str = "\
The columns to write: a comma list, or \"all\". Default: each parameter, value, status, \
rationality, exact, lower, upper. Further: agreed_digits, terms, series, closed_form, difference, \
denominator_bound";

/// Proven digits of F(μ,ν) and of Yang's numerical invariants over the bidisk
///
/// F(μ,ν) is the sum over r ≥ 0 of (r+1)² / ((r+μ)(r+μ+1)(r+ν)(r+ν+1)). Each value is computed by
/// an accelerated series and by its closed form, the two are compared, and the result is the true
/// value correctly rounded.
#[derive(Debug, Parser)]
#[command(name = "fprec", version, arg_required_else_help = true, after_help = EXAMPLES)]
#[command(
    max_term_width = 100,
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true
)]
pub struct Cli {
    #[command(flatten)]
    pub table: TableArgs,

    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// The table of F; the word "table" may be left out
    #[command(after_help = "Examples:\n  fprec table --mu 2 --nu 2\n  \
fprec table --digits 500 --mu 1..50 --nu 1..50 -o table.csv")]
    Table(TableArgs),

    /// The sum of any rational series, finite or infinite
    #[command(after_help = "Lists are 3, -1/2, 0.25, 1..50, 0..2:1/4, or several with commas.\n\n\
Examples:\n  fprec sum '1/(n^2+1)' --digits 500\n  fprec sum '(-1)^n/(2n+1)^2'\n  \
fprec sum '1/(k^2 (k+1)^3)' --from 1\n  fprec sum '1/n' --from 1 --to 10^12\n  \
fprec sum '1/(n^2+a^2)' --set a=1..5 --from -inf\n  fprec sum '\\sum_{k=1}^{\\infty} \\frac{1}{k^2}'\n  \
fprec sum 'Sum[1/k^2, {k, 1, Infinity}]'\n  fprec sum '1/((n+mu)(n+nu))' --mu 1/2,3/2 --nu 1..50 -o table.csv")]
    Sum(SumArgs),

    /// Yang's invariants Σ_j of [z^k − w^ℓ], of another polynomial, or of an ideal
    #[command(after_help = "Examples:\n  fprec sigma --k 2 --l 3 --j 0..100\n  \
fprec sigma --poly '(z^2-w^3)^2' --j 0..20 --digits 100\n  \
fprec sigma --poly 'z^2 + z w + w^2' --j 0..3 --terms 1e7\n  \
fprec sigma --poly 'z - (2w-1)/(2-w)' --j 1\n  fprec sigma --poly '8z - w - w^2' --j 0..5 --digits 20\n  \
fprec sigma --ideal 'z^3, z w, w^3'\n  fprec sigma --ideal 'z - 1/2, w - 1/3' --j 1000")]
    #[command(
        override_usage = "fprec sigma [OPTIONS] <--k <K> --l <L> | --poly <P> | --ideal <LIST>>"
    )]
    Sigma(SigmaArgs),

    /// The nonzero eigenvalues of the core operator, by falling modulus
    #[command(after_help = "Examples:\n  fprec core --k 2 --l 3\n  \
fprec core --poly 'z - 2w' --count 5\n  fprec core --ideal 'z^2 + w^2, z w^2' --plot core.svg")]
    #[command(
        override_usage = "fprec core [OPTIONS] <--k <K> --l <L> | --poly <P> | --ideal <LIST>>"
    )]
    Core(CoreArgs),

    /// Recover {k, ℓ} from values of Σ_j, or from the descent set
    #[command(after_help = "Exit status 1 means undetermined or inconsistent.\n\n\
Examples:\n  fprec recover sequence.csv\n  fprec recover --descents 4,6,8,12")]
    Recover(RecoverArgs),

    /// The bases of the defect spaces and their inner products, from the definition
    #[command(after_help = "Every result is exact, so --digits and --round change nothing.\n\n\
Examples:\n  fprec defect --k 2 --l 3 --n 0..6\n  fprec defect --k 2 --l 3 --n 0..12 --j 2")]
    #[command(override_usage = "fprec defect [OPTIONS] <--k <K> --l <L> | --poly <P>>")]
    Defect(DefectArgs),

    /// Check each computable statement of the paper; this is also a self-test
    Audit(AuditArgs),

    /// Grade a table of mu,nu,value or of j,value against proven values
    #[command(after_help = "Exit status 1 means that a row is wrong.\n\n\
Examples:\n  fprec check table.csv\n  fprec check sequence.csv --k 4 --l 6 --digits 12")]
    Check(CheckArgs),

    /// Print the completions for a shell
    Completions {
        /// The shell
        shell: Shell,
    },

    /// Print the man page
    Man,
}

#[derive(Debug, Args)]
pub struct CheckArgs {
    /// The table; - is standard input
    pub file: PathBuf,

    /// The exponent of z, for a table of j,value
    #[arg(long, requires = "l", allow_negative_numbers = true)]
    pub k: Option<String>,

    /// The exponent of w, for a table of j,value
    #[arg(long, requires = "k", allow_negative_numbers = true)]
    pub l: Option<String>,

    /// A polynomial, for a table of j,value
    #[arg(long, value_name = "P", conflicts_with_all = ["k", "l"], allow_hyphen_values = true)]
    pub poly: Option<String>,

    /// The generators of an ideal, for a table of j,value
    #[arg(long, value_name = "LIST", conflicts_with_all = ["k", "l", "poly"], allow_hyphen_values = true)]
    pub ideal: Option<String>,

    /// Judge only the first N significant digits
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    pub digits: Option<String>,

    /// The format of the table [default: by the extension of -o, else csv]
    #[arg(long, ignore_case = true)]
    pub format: Option<Format>,

    #[command(flatten)]
    pub common: CommonArgs,
}

#[derive(Debug, Args)]
#[command(mut_arg("columns", |arg| arg.help(SIGMA_COLUMNS)))]
pub struct SigmaArgs {
    #[command(flatten)]
    pub subject: SubjectArgs,

    /// The indices j, from 0 to 10^18
    #[arg(long, value_name = "LIST", default_value = "0..20", allow_hyphen_values = true)]
    pub j: String,

    /// One row for each constant block; not with --shard, since the rows are not counted first
    #[arg(long)]
    pub blocks: bool,

    /// Sum up to N terms where the polynomial has no closed form [default: by a limit on work]
    #[arg(long, value_name = "N", conflicts_with_all = ["k", "l"], allow_negative_numbers = true)]
    pub terms: Option<String>,

    #[command(flatten)]
    pub values: ValueArgs,

    #[command(flatten)]
    pub common: CommonArgs,

    #[command(flatten)]
    pub run: RunArgs,
}

#[derive(Debug, Args)]
#[command(mut_arg("columns", |arg| arg.help(SUM_COLUMNS)))]
#[command(mut_arg("plot", |arg| arg.hide(true)), mut_arg("acceleration", |arg| arg.hide(true)))]
pub struct SumArgs {
    /// A rational function of any letter, perhaps times (-1)^n; or a whole sum with its range, as
    /// LaTeX, Mathematica, SymPy, Maple or PARI/GP writes it
    #[arg(allow_hyphen_values = true)]
    pub summand: String,

    /// The first index, from -10^18 to 10^18, or -inf [default: 0]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    pub from: Option<String>,

    /// The last index, from -10^18 to 10^18, or inf [default: inf]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    pub to: Option<String>,

    /// The values of a letter that is not the index; once for each such letter
    #[arg(long, value_name = "NAME=LIST")]
    pub set: Vec<String>,

    /// Short for --set mu=LIST
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    pub mu: Option<String>,

    /// Short for --set nu=LIST
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    pub nu: Option<String>,

    #[command(flatten)]
    pub values: ValueArgs,

    #[command(flatten)]
    pub common: CommonArgs,

    #[command(flatten)]
    pub run: RunArgs,
}

#[derive(Debug, Args)]
pub struct RecoverArgs {
    /// A table of j,value, or a list of values from Σ_0 on; - is standard input
    #[arg(required_unless_present = "descents")]
    pub file: Option<PathBuf>,

    /// Use only the j with Σ_j > Σ_(j+1): all of them, up to the last one given
    #[arg(long, value_name = "LIST", conflicts_with_all = ["file", "tolerance"], allow_hyphen_values = true)]
    pub descents: Option<String>,

    /// The largest absolute error of a value [default: one unit in its last place]
    #[arg(long, value_name = "ERROR", allow_hyphen_values = true)]
    pub tolerance: Option<String>,

    /// Trust only the first N significant digits of each value
    #[arg(long, value_name = "N", conflicts_with = "tolerance", allow_negative_numbers = true)]
    pub digits: Option<String>,

    /// The format of the answer [default: json for -o FILE.json, else text]
    #[arg(long, ignore_case = true)]
    pub format: Option<ReportFormat>,

    #[command(flatten)]
    pub common: CommonArgs,
}

#[derive(Debug, Args)]
#[command(mut_arg("ideal", |arg| arg.hide(true)))]
#[command(mut_arg("poly", |arg| arg.help("A quasi-homogeneous polynomial, in place of z^k − w^ℓ")))]
pub struct DefectArgs {
    #[command(flatten)]
    pub subject: SubjectArgs,

    /// The indices n of φ_n and ψ_n
    #[arg(long, value_name = "LIST", default_value = "0..6", allow_hyphen_values = true)]
    pub n: String,

    /// List the nonzero ⟨w^j φ_n, z^j ψ_m⟩ for these j, in place of the bases
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    pub j: Option<String>,

    #[command(flatten)]
    pub precision: PrecisionArgs,

    /// The format of the table [default: by the extension of -o, else csv]
    #[arg(long, ignore_case = true)]
    pub format: Option<Format>,

    #[command(flatten)]
    pub common: CommonArgs,
}

#[derive(Debug, Args)]
#[command(mut_arg("columns", |arg| arg.help(CORE_COLUMNS)))]
#[command(mut_arg("method", |arg| arg.hide(true)), mut_arg("acceleration", |arg| arg.hide(true)))]
pub struct CoreArgs {
    #[command(flatten)]
    pub subject: SubjectArgs,

    /// How many eigenvalues to list, up to 2000; a finite list ends sooner
    #[arg(long, value_name = "N", default_value = "10", allow_negative_numbers = true)]
    pub count: String,

    #[command(flatten)]
    pub values: ValueArgs,

    #[command(flatten)]
    pub common: CommonArgs,

    #[command(flatten)]
    pub run: RunArgs,
}

#[derive(Debug, Args)]
pub struct AuditArgs {
    /// The largest exponent, from 3 to 64
    #[arg(long, value_name = "N", default_value = "12", allow_negative_numbers = true)]
    pub max: String,

    /// Digits to which real numbers are compared, up to 1000
    #[arg(long, value_name = "N", default_value = "50", allow_negative_numbers = true)]
    pub digits: String,

    /// The format of the table [default: by the extension of -o, else csv]
    #[arg(long, ignore_case = true)]
    pub format: Option<Format>,

    #[command(flatten)]
    pub common: CommonArgs,
}

#[derive(Debug, Args)]
pub struct SubjectArgs {
    /// The exponent of z, from 1 to 10^18
    #[arg(long, required_unless_present_any = ["poly", "ideal"], allow_negative_numbers = true)]
    pub k: Option<String>,

    /// The exponent of w, from 1 to 10^18
    #[arg(long, required_unless_present_any = ["poly", "ideal"], allow_negative_numbers = true)]
    pub l: Option<String>,

    /// A polynomial in z and w, in place of z^k − w^ℓ
    #[arg(long, value_name = "P", conflicts_with_all = ["k", "l"], allow_hyphen_values = true)]
    pub poly: Option<String>,

    /// The generators of an ideal, with commas between them
    #[arg(long, value_name = "LIST", conflicts_with_all = ["k", "l", "poly"], allow_hyphen_values = true)]
    pub ideal: Option<String>,
}

#[derive(Debug, Args)]
#[command(mut_arg("columns", |arg| arg.help(TABLE_COLUMNS)))]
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

    /// One line for each μ and one column for each ν, as LaTeX or text; --columns picks the entries
    #[arg(long)]
    pub matrix: bool,

    #[command(flatten)]
    pub run: RunArgs,
}

/// The options of the commands that fill a grid.
#[derive(Debug, Args)]
pub struct RunArgs {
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
    #[command(flatten)]
    pub precision: PrecisionArgs,

    /// The routes to take; one alone still proves its digits, with the status "unchecked"
    #[arg(long, default_value = "both", ignore_case = true)]
    pub method: MethodChoice,

    /// How the tail of the series is summed
    #[arg(long, value_name = "METHOD", default_value = "auto", ignore_case = true)]
    pub acceleration: AccelerationChoice,

    /// Fill the exact columns even past 30,000 digits
    #[arg(long)]
    pub exact: bool,

    // Each command gives its own help, which names its columns.
    #[arg(long, value_name = "LIST")]
    pub columns: Option<String>,

    /// The format of the table [default: by the extension of -o, else csv]
    #[arg(long, ignore_case = true)]
    pub format: Option<Format>,

    /// Draw the values to FILE.svg
    #[arg(long, value_name = "FILE")]
    pub plot: Option<PathBuf>,

    /// Write both enclosures of each mismatch to FILE, in the format that its name says
    #[arg(long, value_name = "FILE")]
    pub mismatches: Option<PathBuf>,
}

#[derive(Debug, Args)]
pub struct PrecisionArgs {
    /// Significant digits of each value, up to 10^7
    #[arg(long, value_name = "N", default_value = "50", allow_negative_numbers = true)]
    pub digits: String,

    /// The direction of rounding; nearest sends ties to even
    #[arg(long, value_name = "MODE", default_value = "nearest", ignore_case = true)]
    pub round: Round,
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
    #[value(alias = "floor")]
    Down,
    #[value(aliases = ["ceil", "ceiling"])]
    Up,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum MethodChoice {
    Both,
    Series,
    #[value(aliases = ["closed-form", "closed_form"])]
    Closed,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum AccelerationChoice {
    Auto,
    Markov,
    #[value(alias = "euler_maclaurin")]
    EulerMaclaurin,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum ReportFormat {
    #[value(alias = "txt")]
    Text,
    Json,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Format {
    Csv,
    Tsv,
    #[value(aliases = ["json", "ndjson"])]
    Jsonl,
    #[value(alias = "tex")]
    Latex,
    Gp,
    #[value(alias = "txt")]
    Text,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Shell {
    Bash,
    Elvish,
    Fish,
    Powershell,
    Zsh,
}
