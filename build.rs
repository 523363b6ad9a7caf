//! Generates the man page and the shell completions from the command line's definitions.

#[cfg(feature = "cli")]
#[allow(dead_code)]
#[path = "src/cli/args.rs"]
mod args;

#[cfg(feature = "cli")]
fn main() -> std::io::Result<()> {
    use std::fs::File;

    use clap::{CommandFactory, ValueEnum};
    use clap_complete::Shell;

    println!("cargo::rerun-if-changed=src/cli/args.rs");
    let out = std::path::PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    clap_mangen::Man::new(args::Cli::command()).render(&mut File::create(out.join("fprec.1"))?)?;
    for &shell in Shell::value_variants() {
        clap_complete::generate_to(shell, &mut args::Cli::command(), "fprec", &out)?;
    }
    Ok(())
}

#[cfg(not(feature = "cli"))]
fn main() {
    println!("cargo::rerun-if-changed=build.rs");
}
