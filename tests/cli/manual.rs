//! Runs the examples of the README and of every page in `docs`. `docs/architecture.md` has the rules.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::terminal::attach;

/// The pages are this wide.
const COLUMNS: u16 = 100;

#[derive(Debug, PartialEq)]
struct Example {
    line: usize,
    command: String,
    shown: Vec<String>,
}

fn examples(page: &str) -> Vec<Example> {
    let (mut found, mut lines) = (Vec::new(), (1..).zip(page.lines()).peekable());
    while let Some((line, text)) = lines.next() {
        let Some(command) = text.trim_start().strip_prefix("$ ") else { continue };
        let (indent, mut command) =
            (&text[..text.len() - text.trim_start().len()], command.to_owned());
        while let Some((_, more)) = lines.next_if(|_| command.ends_with('\\')) {
            command = format!("{command}\n{more}");
        }
        let is_output = |text: &str| {
            let ends = ["$ ", "```"].iter().any(|mark| text.trim_start().starts_with(mark));
            text.is_empty() || (text.starts_with(indent) && !ends)
        };
        let mut shown = Vec::new();
        while let Some((_, text)) = lines.next_if(|(_, text)| is_output(text)) {
            shown.push(text.strip_prefix(indent).unwrap_or("").trim_end().to_owned());
        }
        while shown.pop_if(|last| last.is_empty()).is_some() {}
        found.push(Example { line, command, shown });
    }
    found
}

/// Whether `pattern` describes all of `items`, where a gap stands for any run of them.
fn fits<P, T>(pattern: &[P], items: &[T], gap: fn(&P) -> bool, same: fn(&P, &T) -> bool) -> bool {
    match (pattern, items) {
        ([], _) => items.is_empty(),
        ([first, rest @ ..], _) if gap(first) => {
            (0..=items.len()).any(|skipped| fits(rest, &items[skipped..], gap, same))
        }
        ([first, rest @ ..], [item, later @ ..]) => {
            same(first, item) && fits(rest, later, gap, same)
        }
        (_, []) => false,
    }
}

fn describes(shown: &[&str], printed: &[&str]) -> bool {
    let same_line = |shown: &&str, printed: &&str| {
        let [shown, printed] = [shown, printed].map(|line| line.chars().collect::<Vec<_>>());
        fits(&shown, &printed, |&c| c == '…', char::eq)
    };
    fits(shown, printed, |line| line.trim() == "…", same_line)
}

/// What is untrue on a page. Its examples share a folder, so one may read what another wrote.
fn faults(page: &str) -> Vec<String> {
    let (dir, root) = (tempfile::tempdir().unwrap(), Path::new(env!("CARGO_MANIFEST_DIR")));
    std::os::unix::fs::symlink(root.join("tests"), dir.path().join("tests")).unwrap();
    let folder = Path::new(env!("CARGO_BIN_EXE_fprec")).parent().unwrap();
    let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    let fault = |Example { line, command, shown }: Example| {
        let mut shell = Command::new("bash");
        shell.args(["-o", "pipefail", "-c", &command]).current_dir(&dir).env("PATH", &path);
        let (mut child, printed) = attach(shell, COLUMNS);
        let printed: Vec<String> = printed.collect();
        let status = child.wait().unwrap().code();
        let printed: Vec<&str> = printed.iter().map(|line| line.trim_end()).collect();
        let mut pattern: Vec<&str> = shown.iter().map(String::as_str).collect();
        pattern.extend(shown.is_empty().then_some("…"));
        // A failure is in order only where the page shows it.
        let worst = match shown.iter().any(|line| line.starts_with("error:")) {
            true => 2,
            false => i32::from(!shown.is_empty()),
        };
        let holds = status.is_some_and(|status| status <= worst) && describes(&pattern, &printed);
        (!holds).then(|| format!("{line}: $ {command}\n{}\nstatus {status:?}", printed.join("\n")))
    };
    examples(page).into_iter().filter_map(fault).collect()
}

#[test]
fn every_example_is_true() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = root.join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let (mut count, mut untrue) = (0, Vec::new());
    for path in docs.chain([root.join("README.md")]) {
        let name = path.file_name().unwrap().to_str().unwrap();
        if name.ends_with(".md") {
            let page = fs::read_to_string(&path).unwrap();
            count += examples(&page).len();
            untrue.extend(faults(&page).iter().map(|fault| format!("{name}:{fault}")));
        }
    }
    assert!(untrue.is_empty(), "\n{}", untrue.join("\n\n"));
    assert!(count >= 20, "only {count} examples were found");
}

#[test]
fn an_untrue_example_is_caught() {
    let job = "    $ fprec --mu 1 --nu 3 \\\n        --digits 3 -q\n";
    for (shown, is_true) in [
        ("    F(1,3) = 1/4\n           = 0.250\n\nProse.", true),
        ("    …\n    …= 0.25…\n", true),
        ("    F(1,3) = 1/4\n           = 0.251\n", false),
        ("    F(1,3) = 1/4\n", false),
        ("    $ fprec --mu 0 --nu 1\n", false),
        ("    $ fprec --mu 0 --nu 1\n    …\n", false),
    ] {
        assert_eq!(faults(&format!("{job}{shown}")).is_empty(), is_true, "{shown}");
    }
}
