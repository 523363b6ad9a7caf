//! Generates the man page and the shell completions from the command line's definitions.

#[cfg(feature = "cli")]
#[allow(dead_code)]
#[path = "src/cli/args.rs"]
mod args;

#[cfg(feature = "cli")]
fn main() -> std::io::Result<()> {
    use clap::{CommandFactory, ValueEnum};
    use clap_complete::Shell;

    println!("cargo::rerun-if-changed=src/cli/args.rs");
    let out = std::path::PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    std::fs::write(out.join("fprec.1"), man_page()?)?;
    for &shell in Shell::value_variants() {
        clap_complete::generate_to(shell, &mut args::Cli::command(), "fprec", &out)?;
    }
    Ok(())
}

/// One page, with a section for each subcommand.
#[cfg(feature = "cli")]
fn man_page() -> std::io::Result<Vec<u8>> {
    use clap::CommandFactory;
    use clap_mangen::Man;

    let (command, mut page) = (args::Cli::command(), Vec::new());
    Man::new(command.clone()).render(&mut page)?;
    // The options of `table` are those of the bare command.
    let has_options = |c: &&clap::Command| c.get_name() != "table" && c.get_arguments().count() > 0;
    for subcommand in command.get_subcommands().filter(has_options) {
        let mut section = Vec::new();
        Man::new(subcommand.clone()).render_options_section(&mut section)?;
        let title = format!(".SH \"FPREC {}\"", subcommand.get_name().to_uppercase());
        page.extend(String::from_utf8_lossy(&section).replace(".SH OPTIONS", &title).bytes());
    }
    Ok(page)
}

#[cfg(not(feature = "cli"))]
fn main() {
    println!("cargo::rerun-if-changed=build.rs");
}
