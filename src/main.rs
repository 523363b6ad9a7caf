//! The `fprec` binary.

fn main() -> std::process::ExitCode {
    fprec::cli::main()
}
