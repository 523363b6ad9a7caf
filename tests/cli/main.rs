//! The binary, end to end.

#![cfg(all(feature = "cli", unix))]

mod check;
mod exports;
mod files;
mod input;
mod manual;
mod matrix;
mod paper;
mod pasted;
mod polynomials;
mod recover;
mod scale;
mod sigma_parts;
mod spelling;
mod submodules;
mod sum;
mod table;
mod terminal;

use std::path::Path;
use std::process::Command;

struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Run {
    /// The fields of one column of the CSV on standard output.
    fn column(&self, name: &str) -> Vec<String> {
        let mut reader = csv::Reader::from_reader(self.out.as_bytes());
        let at = reader.headers().unwrap().iter().position(|h| h == name).unwrap();
        reader.records().map(|record| record.unwrap()[at].into()).collect()
    }

    /// Asserts exit status 2 and a message that names the cause.
    #[track_caller]
    fn refused(&self, cause: &str) {
        assert_eq!(self.status, 2, "{}", self.err);
        assert!(
            self.err.contains(cause) && !self.err.contains("panic"),
            "wanted {cause}: {}",
            self.err
        );
    }
}

/// The command for `words`, split at spaces, in the folder `dir`.
fn command(dir: &Path, words: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_fprec"));
    command.current_dir(dir).args(words.split(' '));
    command
}

fn finish(command: Command, input: &[u8]) -> Run {
    let output = assert_cmd::Command::from_std(command).write_stdin(input).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run {
        status: output.status.code().unwrap(),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

fn fprec_in(dir: &Path, words: &str) -> Run {
    finish(command(dir, words), b"")
}

/// Runs in `tests/data`.
fn fprec(words: &str) -> Run {
    piped(words, b"")
}

fn piped(words: &str, input: &[u8]) -> Run {
    finish(command(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data"), words), input)
}

fn read(dir: &Path, name: &str) -> String {
    std::fs::read_to_string(dir.join(name)).unwrap()
}

fn listing(dir: &Path) -> Vec<String> {
    let mut names: Vec<_> =
        dir.read_dir().unwrap().map(|e| e.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

fn data(name: &str) -> String {
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data"), name)
}
