//! `--matrix` and the column `exact`.

use crate::terminal::screen;
use crate::{fprec, fprec_in, listing, read};

#[test]
fn a_matrix_has_the_cells_of_the_list() {
    let job = "--mu 3,1,3 --nu 2,1000,2,1 --digits 7";
    let text = fprec(&format!("{job} --matrix --format text")).out;
    let lines: Vec<Vec<&str>> = text.lines().map(|l| l.split_whitespace().collect()).collect();
    assert_eq!(lines[0], [r"mu\nu", "2", "1000", "2", "1"]);
    assert!(lines[1..].iter().map(|line| line[0]).eq(["3", "1", "3"]));
    assert!(lines[1..].iter().flat_map(|line| &line[1..]).eq(&fprec(job).column("value")));
}

#[test]
fn a_wide_matrix_is_cut_into_panels() {
    let job = "--mu 1..2 --nu 1..12 --digits 8 --matrix -q";
    let latex = fprec(&format!("{job} --format latex")).out;
    assert_eq!((latex.matches(r"\toprule").count(), latex.matches("$0.").count()), (3, 24));
    let lines = screen(job);
    assert!(lines.iter().all(|line| line.chars().count() <= 80), "{lines:#?}");
    assert_eq!(lines.concat().matches(" 0.").count(), 24);
    assert!(screen("--mu 1 --nu 1..4 --matrix -q")[2].starts_with("Abridged"));
}

#[test]
fn what_a_matrix_cannot_do_is_refused() {
    let temp = tempfile::tempdir().unwrap();
    for (words, cause) in [
        ("--nu 1 --format csv", "--format latex"),
        ("--nu 1 -o t.jsonl", "--format latex"),
        ("--nu 1 -o t.xlsx", "--format latex"),
        ("--nu 1 --columns value,exact", "one column"),
        ("--nu 1 --columns mu", "one column"),
        ("--nu 1 --columns exact --method series", "no exact forms"),
        ("--nu 1 --shard 1/2", "--shard"),
        ("--nu 1 -o t.txt --resume", "--resume"),
        ("--nu 1..1e18", "1000000 cells"),
        ("--nu 1..900 --digits 1e6", "MB of text"),
    ] {
        fprec_in(temp.path(), &format!("--matrix --mu 1 {words}")).refused(cause);
    }
    assert_eq!(listing(temp.path()), [""; 0]);
}

#[test]
fn only_a_matrix_adds_an_option_to_the_report() {
    let temp = tempfile::tempdir().unwrap();
    for flag in ["-q", "--matrix"] {
        fprec_in(temp.path(), &format!("--mu 1 --nu 1 -o t.txt --report r.json {flag}"));
        assert_eq!(read(temp.path(), "r.json").contains("matrix"), flag == "--matrix");
    }
}

#[test]
fn the_exact_column_is_chosen_by_name() {
    let run = fprec("--mu 2,1,3 --nu 2,3,7,1e18 --columns exact --method closed");
    let forms = run.column("exact");
    assert_eq!(
        [0, 3, 4, 5, 10].map(|i| &forms[i]),
        ["5*pi^2/6 - 8", "", "2 - pi^2/6", "(1/4)", "31/400"]
    );
    let sigma = "sigma --k 2 --l 3 --j 0..1 --columns";
    assert_eq!(fprec(&format!("{sigma} all,exact")).column("exact"), ["pi^2/6", "pi^2/6 - 1"]);
    assert_eq!(screen(&format!("{sigma} exact -q")), ["exact", "π²/6", "π²/6 − 1"]);
    for job in [sigma, "--mu 1 --nu 1 --columns"] {
        assert!(!fprec(&format!("{job} all")).out.contains("exact"));
    }
}
