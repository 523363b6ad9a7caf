//! `fprec sum`.

use crate::terminal::screen;
use crate::{fprec, fprec_in, listing, read};

const F: &str = "sum (r+1)^2/((r+mu)(r+mu+1)(r+nu)(r+nu+1))";

#[test]
fn the_default_columns() {
    assert_eq!(
        fprec("sum 1/n^2 --from 1 --digits 5").out,
        "value,status,rationality,exact,lower,upper\n1.6449,ok,irrational,pi^2/6,1.6449,1.6450\n"
    );
    assert_eq!(screen("sum -1/n^2 --from 1 --digits 5 -q"), ["Σ = −π²/6", "  = -1.6449"]);
    let bound = fprec("sum 1/(n^2-2) --columns denominator_bound").column("denominator_bound");
    assert!(bound[0].parse::<f64>().unwrap() > 1e30);
}

#[test]
fn the_terminal_names_the_theorems() {
    let said =
        |words: &str| screen(&format!("sum {words} --digits 5")).join(" ").replace("   ", " ");
    assert!(said("1/(n(4n+1)) --from 1").ends_with("; irrational by Baker's theorem"));
    let grid = said("1/(n^2+mu) --from 1 --mu -2,0,1");
    assert!(grid.contains("2 irrational by Lindemann's or Nesterenko's theorem, 1 of"), "{grid}");
}

#[test]
fn a_grid_has_the_values_of_the_main_command() {
    let job = "--mu 1..4 --nu 1..9:2,2000 --digits 80 --round up";
    let (general, tuned) = (fprec(&format!("{F} {job}")), fprec(job));
    for column in ["mu", "nu", "value", "status", "rationality"] {
        assert_eq!(general.column(column), tuned.column(column));
    }
}

#[test]
fn lists_take_any_rational_numbers() {
    let run = fprec("sum 1/(n^2+mu*n+7) --mu -3/2,0,0.25..1:1/4,1e3");
    assert_eq!(run.column("mu"), ["-3/2", "0", "1/4", "1/2", "3/4", "1", "1000"]);
    assert!(fprec("sum 1/(n+mu)^2 --mu 1/2 --format gp").out.contains("[1/2, 4934"));
    fprec("--mu 1/2 --nu 1..3").refused(&format!("fprec sum \"{}\" --mu 1/2 --nu 1..3", &F[4..]));
}

#[test]
fn each_parameter_has_a_column_and_the_last_changes_first() {
    let job =
        "sum a+10A+100λ+1000nu+0k --to 0 --set a=1,2 --set A=3 --set lambda=4..5 --nu 6 --digits 4";
    assert_eq!(
        fprec(&format!("{job} --columns nu,a,A,lambda,value")).out,
        "nu,a,A,lambda,value\n6,1,3,4,6431\n6,1,3,5,6531\n6,2,3,4,6432\n6,2,3,5,6532\n"
    );
    assert!(fprec(job).out.starts_with("nu,a,A,lambda,value,"));
    assert!(
        fprec(&format!("{job} --format latex")).out.contains(r"$\nu$ & $a$ & $A$ & $\lambda$ &")
    );
    assert_eq!(screen(job)[0], "Σ(ν = 6, a = 1, A = 3, λ = 4) = 6431");
}

#[test]
fn the_summary_shows_the_sum_as_it_was_read() {
    for (words, read) in [
        (r"\sum_{k=1}^\infty\frac1{k^2} --from 1 --to oo", "1/k² from k = 1 to ∞;"),
        ("1/2n+1 --from -3 --to 10^3", "(n/2 + 1) from n = −3 to 1000;"),
        ("1/(mu^2+1) --from=-inf", "1/(μ² + 1) from μ = −∞ to ∞;"),
        ("1/n^2 --from -oo --to -1", "1/n² from n = −∞ to −1;"),
        ("1/(n-700)^2 --to 699", "1/(n − 700)² from n = 0 to 699; rational"),
    ] {
        let said = fprec(&format!("sum {words}")).err;
        assert!(said.contains(&format!("\nsummed {read}")), "{said}");
    }
}

#[test]
fn a_report_has_the_range_and_the_parameters_only_where_they_apply() {
    let dir = tempfile::tempdir().unwrap();
    let subject = |words: &str| {
        assert_eq!(fprec_in(dir.path(), &format!("sum {words} --report r.json")).status, 0);
        let report: String = read(dir.path(), "r.json").split_whitespace().collect();
        report[report.find(r#""summand""#).unwrap()..report.find(r#","digits""#).unwrap()]
            .to_owned()
    };
    for words in ["1/(n+nu)^2 --nu 1..3", "1/(n+nu)^2 --set ν=1..3 --from 0 --to inf"] {
        assert_eq!(subject(words), r#""summand":"1/(n+nu)^2","from":"0","mu":null,"nu":"1..3""#);
    }
    assert_eq!(
        subject("Sum[1/(k^2+a),{k,-Infinity,1e3}] --set a=0.5"),
        r#""summand":"1/(k^2+a)","from":"-inf","to":"1000","mu":null,"nu":null,"set":"a=1/2""#
    );
}

#[test]
fn shards_join_and_a_run_resumes() {
    let (job, dir) =
        (format!("{F} --mu 1/2,3/2 --nu 1..7 --digits 30"), tempfile::tempdir().unwrap());
    let whole = fprec(&format!("{job} --threads 1")).out;
    let parts: String = (1..=3).map(|i| fprec(&format!("{job} --shard {i}/3")).out).collect();
    assert_eq!(parts, whole);
    let run = fprec_in(
        dir.path(),
        &format!("{job} -o t.csv --resume --mismatches m.csv --report r.json"),
    );
    assert_eq!((run.status, read(dir.path(), "t.csv")), (0, whole));
    assert_eq!(listing(dir.path()), ["m.csv", "r.json", "t.csv"]);
}

#[test]
fn a_pole_that_cancels_gets_a_note() {
    let run = fprec("sum (n-3)/((n-3)(n+1)^2) -q");
    assert!(run.status == 0 && run.err.contains("n = 3 cancels"), "{}", run.err);
    assert_eq!(fprec("sum 1/(2n-7+(-1)^n)^2 -q").err, "");
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    for (words, cause) in [
        ("1/n --from 1", "diverges"),
        ("(-1)^n*n/(n+1)", "do not tend to 0"),
        ("1/(2n-1)^2-1/4n^2", "read as n/2"),
        ("(1+(-1)^n)/(n+1)", "like 1/n"),
        ("1/(n-700)^2", "n = 700; to start after it, give --from 701"),
        ("1/(n^3-699n^2-699n-700)", "n = 700"),
        ("(-1)^r/(r+4) --from -9", "r = -4"),
        ("1/2^n", "only -1 may"),
        ("1/n!", "'!'"),
        ("log(n)/n^2", "'log'"),
        ("n^(-1.5)", "not rational"),
        ("(-1)^(n/2)/(n+1)", "whole coefficients"),
        ("1/(n^20+10^9999*n^19+1)", "1.5·10^18"),
        ("1/(n*r)", "--set r="),
        ("1/(n+a)^2 --set a", "NAME=LIST"),
        ("1/(n+a+b)^2 --set a=1,b=2", "--set a=2 --set b="),
        ("1/(n+a)^2 --set a=x", "--set a: "),
        ("1/(n+a)^2 --a 1", "write --set a=LIST"),
        ("1/(n+a)^2 --set value=1", "'value' is not a name"),
        ("1/(n+mu)^2 --mu 1 --set μ=2", "twice"),
        ("1/(n+a+b+c)^2 --set a=1..1e9 --set b=1..1e9 --set c=1..3", "2·10^18 rows"),
        ("1/(n+a+b+c)^2 --set a=1,2 --set b=3 --set c=1,-5", "at a = 1, b = 3, c = -5: "),
        ("n --from 5 --to 3", "before it starts"),
        ("n --to -inf", "--to: a sum cannot end"),
        ("n --from inf", "--from: a sum cannot start"),
        ("n --to 2e18", "past the limit"),
        ("1/(n+7)^2 --from -inf", "n = -7"),
        ("Sum[1/k^2,{k,1,Infinity}] --from 0", "disagrees with --from 0"),
        ("Sum[k,{k,9}] --to inf", "disagrees with --to inf"),
        ("1/((n+1)^9999)^9999", "degree past the limit of 200"),
        ("9^9^9/(n+1)^2", "coefficient past the limit"),
        ("1/(n^2+10^30)", "spread"),
        ("1/(n+10^30)^2", "1.5·10^18"),
        ("1/(n-n)", "divides by zero"),
        ("1/(n+mu)^2", "--mu"),
        ("1/(n+1)^2 --nu 1", "has no nu"),
        ("1/(n+mu)^2 --mu 3,1/2,-2", "at mu = -2: "),
        ("1/(n+1)^mu --mu 1..1e15", "at mu = 1: the series diverges"),
        ("1/(n+1)^2 --from 1/2", "not a whole number"),
        ("1/(n+1)^2 --from 2e18", "past the limit"),
        ("1/(n^2+10^12) --digits 200000", "limited to 100000 digits"),
        ("1/(n^9+2) --digits 200000", "limited to 100000 digits"),
        ("1/(n^2+1) --digits 2000000", "limited to 1000000 digits"),
    ] {
        let run = fprec(&format!("sum {words}"));
        run.refused(cause);
        assert_eq!(run.out, "", "{words}");
    }
}
