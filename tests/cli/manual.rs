//! Runs the examples of the README and of every page under `docs`, and follows their links.
//! `docs/architecture.md` has the rules.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::terminal::attach;

/// The pages are this wide.
const COLUMNS: u16 = 100;

fn pages_under(folder: &Path) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            found.extend(pages_under(&path));
        } else if path.extension().is_some_and(|extension| extension == "md") {
            found.push(path);
        }
    }
    found
}

fn pages() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut found = pages_under(&root.join("docs"));
    found.push(root.join("README.md"));
    found
}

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
    let (mut count, mut untrue) = (0, Vec::new());
    for path in pages() {
        let page = fs::read_to_string(&path).unwrap();
        count += examples(&page).len();
        untrue.extend(faults(&page).iter().map(|fault| format!("{}:{fault}", path.display())));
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

/// The lines of a page that are not displayed as code.
fn prose(page: &str) -> Vec<&str> {
    let unfenced = page.split("\n```").step_by(2);
    unfenced.flat_map(str::lines).filter(|line| !line.starts_with("    ")).collect()
}

/// The targets of a page's links, apart from those on the web.
fn links(page: &str) -> Vec<&str> {
    let unquoted = prose(page).into_iter().flat_map(|line| line.split('`').step_by(2));
    let opened = unquoted.flat_map(|text| text.split("](").skip(1));
    let targets = opened.filter_map(|rest| rest.split(')').next());
    targets.filter(|target| !target.contains("://")).collect()
}

/// The anchors that GitHub gives to a page's headings.
fn anchors(page: &str) -> Vec<String> {
    let anchor = |heading: &str| -> String {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.chars().filter(|&c| c.is_alphanumeric() || c == '-' || c == '_').collect()
    };
    prose(page).into_iter().filter(|line| line.starts_with('#')).map(anchor).collect()
}

fn broken_links(path: &Path) -> Vec<String> {
    let resolves = |link: &str| {
        let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
        let target = if file.is_empty() { path.to_owned() } else { path.with_file_name(file) };
        let has_anchor = |page: String| anchors(&page).iter().any(|found| found == anchor);
        target.exists() && (anchor.is_empty() || fs::read_to_string(&target).is_ok_and(has_anchor))
    };
    let page = fs::read_to_string(path).unwrap();
    links(&page).into_iter().filter(|link| !resolves(link)).map(str::to_owned).collect()
}

#[test]
fn every_link_resolves() {
    let pages = pages();
    assert!(pages.iter().any(|path| path.ends_with("docs/proofs/f.md")));
    for path in pages {
        let broken = broken_links(&path);
        assert!(broken.is_empty(), "{}: {broken:?}", path.display());
    }
}

#[test]
fn a_broken_link_is_caught() {
    let dir = tempfile::tempdir().unwrap();
    fs::create_dir(dir.path().join("inner")).unwrap();
    fs::write(dir.path().join("top.md"), "# Euler's `sum`\n\n```sh\n# Code\n```\n").unwrap();
    let page = "# Here\n\n[a](../top.md#eulers-sum), [`b`](#here), [c](https://example.org)\n\
                `x[0](y)` [d](top.md) [`e`](../top.md#code) [f](#there)\n\n    x[1](y)\n";
    let path = dir.path().join("inner/page.md");
    fs::write(&path, page).unwrap();
    assert_eq!(broken_links(&path), ["top.md", "../top.md#code", "#there"]);
}
