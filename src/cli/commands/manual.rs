//! `fprec man` and `fprec completions`: what `build.rs` generated.

use crate::cli::args::Shell;
use crate::cli::conclusion::Conclusion;
use crate::error::Result;
use crate::host::target::Target;

macro_rules! generated {
    ($name:literal) => {
        include_bytes!(concat!(env!("OUT_DIR"), "/", $name))
    };
}

pub fn man() -> Result<Conclusion> {
    print(generated!("fprec.1"))
}

pub fn completions(shell: Shell) -> Result<Conclusion> {
    print(match shell {
        Shell::Bash => generated!("fprec.bash"),
        Shell::Elvish => generated!("fprec.elv"),
        Shell::Fish => generated!("fprec.fish"),
        Shell::Powershell => generated!("_fprec.ps1"),
        Shell::Zsh => generated!("_fprec"),
    })
}

fn print(bytes: &[u8]) -> Result<Conclusion> {
    Target::stdout().write(bytes).map(|()| Conclusion::Good)
}
