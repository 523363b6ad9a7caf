use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::Stdio;

use crate::{command, fprec};

#[test]
fn the_main_job() {
    let run = fprec("--digits 500 --mu 1..50 --nu 1..50");
    assert_eq!(run.status, 0);
    assert!(run.out.starts_with(
        "mu,nu,value,status,case,agreed_digits,terms,rationality,reconstruction,\
         numerator,denominator,pi2_numerator,pi2_denominator\n1,1,0.64493406684822643647"
    ));
    assert_eq!(run.column("status"), vec!["ok"; 2500]);
    assert!(
        run.column("value").iter().all(|value| value.trim_start_matches(['0', '.']).len() == 500)
    );
    assert!(run.column("nu").iter().cloned().eq((0..2500).map(|i| (i % 50 + 1).to_string())));
    for expected in
        ["2500 cells", "0 mismatches", "2352 fractions confirmed", "no fraction fits 148"]
    {
        assert!(run.err.contains(expected), "{}", run.err);
    }
    for threads in [1, 5] {
        assert!(
            fprec(&format!("--digits 500 --mu 1..50 --nu 1..50 --threads {threads}")).out
                == run.out
        );
    }
}

#[test]
fn rows_follow_the_lists_and_do_not_depend_on_their_neighbours() {
    let grid = fprec("--mu 9,2..4,9,1e4 --nu 4,9,1..3,10^4 --columns all");
    let mut rows = grid.out.lines().skip(1);
    for mu in [9, 2, 3, 4, 9, 10_000] {
        for nu in [4, 9, 1, 2, 3, 10_000] {
            assert_eq!(
                rows.next(),
                fprec(&format!("--mu {mu} --nu {nu} --columns all")).out.lines().nth(1)
            );
        }
    }
}

#[test]
fn every_fraction_is_confirmed_and_neighbours_change_no_byte() {
    for grid in [
        "--mu 1..90 --nu 1..200",
        "--mu 2..900:97 --nu 2..3000:71",
        "--mu 10^15..10^15+9 --nu 10^15..10^15+40",
    ] {
        let run = fprec(&format!("{grid} --digits 3"));
        let outcomes = run.column("rationality").into_iter().zip(run.column("reconstruction"));
        assert!(
            outcomes
                .into_iter()
                .all(|(kind, found)| (kind == "rational") == (found == "confirmed"))
        );
        assert!(
            run.out == fprec(&format!("{grid} --digits 3 --acceleration markov")).out,
            "{grid}"
        );
    }
    let bare =
        fprec("--mu 1 --nu 9000 --columns reconstruction,terms --acceleration euler-maclaurin");
    assert!(bare.column("reconstruction") == ["confirmed"] && bare.column("terms")[0].len() < 4);
}

#[test]
fn what_was_not_computed_is_empty() {
    let series = fprec("--mu 3 --nu 7 --digits 5 --method series --columns all -q");
    assert!(series.out.contains("\n3,7,0.077500,unchecked,separated,,4,rational,,,,,,0.077500,,,"));
    assert_eq!(series.err, "");
    let closed = fprec("--mu 3 --nu 7 --digits 5 --method closed --columns all");
    let row = "\n3,7,0.077500,unchecked,separated,,,rational,,31,400,0,1,,0.077500,,0.077500,0.077500,1,\n";
    assert!(closed.out.ends_with(row), "{}", closed.out);
}

#[test]
fn the_extra_columns() {
    let run = fprec("--mu 1e5 --nu 1e5 --digits 17 --columns all");
    assert_eq!(run.column("lower"), ["3.3333500001000006e-6"]);
    assert_eq!(run.column("upper"), ["3.3333500001000007e-6"]);
    assert_eq!(run.column("cancellation"), ["16"]);
    assert!(run.column("difference")[0].parse::<f64>().unwrap() < 1e-38);
    assert!(run.column("denominator_bound")[0].parse::<f64>().unwrap() > 1e15);
}

#[test]
fn bad_input_is_refused_before_any_output() {
    for (words, cause) in [
        ("--mu 0 --nu 1", "mu must be at least 1"),
        ("--mu -3 --nu 1", "--mu: '-3' is negative"),
        ("--mu 1.9 --nu 1", "'1.9'"),
        ("--mu 1 --nu 50..1", "--nu: the range '50..1' is empty"),
        ("--mu= --nu 1", "the list is empty"),
        ("--mu 1e19 --nu 1", "limit of 10^18"),
        ("--mu 1", "--nu"),
        ("--mu 1 --nu 1 --digits 0", "at least 1 digit"),
        ("--mu 1 --nu 1 --digits 1e12", "past the limit"),
        ("--mu 1 --nu 1,1e18 --digits 1e6", "limited to 100000 digits"),
        ("--mu 1 --nu 1 --threads 0", "--threads"),
        ("--mu 1 --nu 1 --columns mu,vale", "no column is called 'vale'"),
        ("--mu 1 --nu 1 -o no/such/folder.csv", "cannot write no/such/folder.csv"),
        ("--mu 1 --nu 1 --mismatches .", "cannot write ."),
    ] {
        let run = fprec(words);
        run.refused(cause);
        assert_eq!(run.out, "", "{words}");
    }
}

#[test]
fn a_reader_that_leaves_ends_the_run_quietly() {
    let mut command = command(Path::new("."), "--mu 1..1e9 --nu 1..1e9");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let lines: Vec<_> = BufReader::new(child.stdout.take().unwrap()).lines().take(3).collect();
    assert!(lines[2].as_ref().unwrap().starts_with("1,2,0.355"));
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn the_version_names_the_libraries() {
    let version = fprec("--version").out;
    assert!(version.contains("GMP 6.") && version.contains("MPFR 4."), "{version}");
}
