//! What `fprec` alone prints. It fits a screen of 24 lines and 80 columns.

pub const OVERVIEW: &str = "\
fprec: proven digits of F(μ,ν), of rational series, and of Yang's invariants

Commands:
  table        The table of F(μ,ν); the word \"table\" may be left out
  sum          The sum of any rational series
  sigma        Yang's invariants Σ_j of a polynomial or an ideal
  core         The eigenvalues of the core operator
  recover      The exponents of z^k − w^ℓ, from values of Σ_j
  defect       The bases of the defect spaces, and their inner products
  audit        A check of the paper's statements, and of this program
  check        Grades for your table, against proven values
  completions  The completions for a shell
  man          The man page

Examples:
  fprec --mu 1..4 --nu 1..4 --digits 20
  fprec sum '1/(n^2+1)' --digits 500
  fprec sigma --k 2 --l 3 --j 0..20

For the options: fprec --help, or fprec COMMAND --help";

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn every_command_is_listed() {
        for command in crate::cli::args::Cli::command().get_subcommands() {
            assert!(super::OVERVIEW.contains(&format!("\n  {} ", command.get_name())));
        }
    }
}
