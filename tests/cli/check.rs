use crate::{fprec, fprec_in, piped};

#[test]
fn real_wrong_tables() {
    let nsum = fprec("check mpmath-nsum.csv");
    assert_eq!(nsum.status, 1);
    assert_eq!(
        nsum.column("verdict"),
        ["correct", "correct", "correct", "wrong", "wrong", "wrong", "wrong"]
    );
    assert_eq!(nsum.column("relative_error")[3], "0.015");
    let doubles = fprec("check double-precision.csv");
    assert_eq!(doubles.column("correct_digits"), ["16", "12", "8", "4", "1", "0"]);
    assert_eq!(
        fprec("check double-precision.csv --digits 8").column("verdict")[..3],
        ["correct"; 3]
    );
    assert_eq!(fprec("check f.csv").column("verdict"), ["correct"; 17]);
    assert_eq!(fprec("check sequence-a.csv --k 4 --l 6").status, 0);
    assert_eq!(fprec("check sequence-a.csv --k 4 --l 7").status, 1);
    fprec("check sequence-a.csv").refused("needs --k and --l");
}

#[test]
fn verdicts_at_their_edges() {
    for (row, verdict) in [
        ("1,3,1/4", "correct"),
        ("1,3,2/8", "correct"),
        ("1,3,0.2", "correct"),
        ("1,3,0.3", "correct"),
        ("1,3,0.24", "wrong"),
        ("1,3,0.250000000000000000000000000000000000000000000000001", "wrong"),
        (
            "1,3,25000000000000000000000000000000000000001/100000000000000000000000000000000000000000",
            "wrong",
        ),
        ("1,2,0.35507", "correct"),
        ("1,2,0.35506", "last-digit"),
        ("1,2,0.35505", "wrong"),
        ("1,2,0.3550659999`7.", "correct"),
        ("1,1e18,1.0000e-18", "correct"),
        ("1,1e18,9.9999e-19", "last-digit"),
        ("1,1e18,0.000000", "wrong"),
        ("3,7,7.75 E-2", "correct"),
        ("3,7,[0.0775 +/- 1e-9]", "correct"),
        ("3,7,[0.078 +/- 5e-4]", "correct"),
        ("3,7,[0.078 +/- 4e-4]", "wrong"),
        ("3,7,-0.0775", "wrong"),
        ("3,7,NaN", "wrong"),
    ] {
        for row in [row.into(), row.replace(',', " ")] {
            let run = piped("check -", row.as_bytes());
            assert_eq!(
                (run.column("verdict"), run.status),
                (vec![verdict.into()], (verdict == "wrong").into()),
                "{row}"
            );
        }
    }
}

#[test]
fn our_own_tables_pass() {
    let grid = "--mu 1..12,1e9 --nu 1..12,3e4";
    let options = [
        "--round down --digits 1",
        "--round up --digits 2",
        "--digits 300",
        "--columns all",
        "--method series",
        "--columns nu,upper,mu",
        "--shard 2/3",
        "--shard 3/3 --columns all",
        "--format text",
    ];
    let sigma = "sigma --k 2 --l 3 --round up";
    for words in options.iter().map(|option| format!("{grid} {option}")).chain([sigma.into()]) {
        let run = piped("check -", fprec(&words).out.as_bytes());
        assert_eq!(run.status, 0, "{words}: {}", run.err);
    }
    assert_eq!(piped("check - --k 3 --l 2", fprec(sigma).out.as_bytes()).status, 0);
}

#[test]
fn exact_columns_are_checked() {
    let with = |exact: &str| {
        piped(
            "check -",
            format!("mu,nu,value,numerator,denominator\n3,7,0.0775,{exact}").as_bytes(),
        )
    };
    assert_eq!(
        [with("31,400"), with("62,800"), with("31,401"), with("0,0")].map(|run| run.status),
        [0, 0, 1, 1]
    );
    with("31,1.23457E+20").refused("a spreadsheet rounded");
    assert!(with("31,123456789012345000000").column("note")[0].contains("spreadsheet"));
}

#[test]
fn a_long_field_is_graded_and_an_absurd_one_refused() {
    let mut table = fprec("--mu 1 --nu 1 --digits 200000 --columns mu,nu,value").out.into_bytes();
    table[150_000] ^= 1;
    let digits: u64 = piped("check -", &table).column("correct_digits")[0].parse().unwrap();
    assert!((149_980..149_985).contains(&digits), "{digits}");
    piped("check -", format!("1,1,0.{}", "6".repeat(10_000_001)).as_bytes())
        .refused("past the limit");
    piped("check -", b"0,1,0.5").refused("line 1, mu");
    piped("check -", b"1,1,0,64").refused("ambiguous");
}

#[test]
fn the_input_is_never_overwritten() {
    let temp = tempfile::tempdir().unwrap();
    std::fs::write(temp.path().join("t.csv"), "1,3,0.25").unwrap();
    fprec_in(temp.path(), "check t.csv -o ./t.csv").refused("would be lost");
}

#[test]
fn exact_values_are_judged_exactly() {
    for (value, verdict) in [
        ("-8 + (5*Pi^2)/6", "correct"),
        ("5*pi**2/6 - 8", "correct"),
        (r"\frac{5\pi^2}{6} - 8", "correct"),
        ("5*pi^2/6 - 8 + 1/10^300", "wrong"),
        ("pi^2/6", "wrong"),
    ] {
        let run = piped("check -", format!("mu,nu,value\n2,2,\"{value}\"").as_bytes());
        assert_eq!(run.column("verdict"), [verdict], "{value}");
    }
    assert_eq!(piped("check -", b"mu,nu,value\n1,1e9,pi^2/6").column("verdict"), ["wrong"]);
    piped("check -", b"mu,nu,value\n2,2,pi^3").refused("not of the form");
}

#[test]
fn a_sequence_is_graded_by_its_own_polynomial_and_never_as_f() {
    for p in ["(z^2-w^3)^2", "2z-w", "z^2w", "z^2+zw+w^2"] {
        let table = fprec(&format!("sigma --poly {p} --j 0..4 --digits 4")).out;
        piped("check -", table.as_bytes()).refused("--poly");
        let run = piped(&format!("check - --poly {p}"), table.as_bytes());
        assert_eq!((run.status, run.column("verdict")), (0, vec!["correct".into(); 5]), "{p}");
        assert_eq!(piped("check - --poly 3z-w", table.as_bytes()).status, 1);
    }
    let bare = fprec("sigma --poly 2z-w --j 1..3 --columns j,mu,nu,value").out;
    piped("check -", bare.as_bytes()).refused("--poly");
}

#[test]
fn an_exact_value_with_other_constants_passes_only_in_our_spelling() {
    let table = fprec("sigma --poly z^2+zw+w^2 --j 0..4 --digits 9 --columns j,value,exact").out;
    let verdicts =
        |table: &str| piped("check - --poly z^2+zw+w^2", table.as_bytes()).column("verdict");
    assert_eq!(verdicts(&table), ["correct"; 5]);
    assert_eq!(verdicts(&table.replace("sqrt(3)", "sqrt(2)"))[1..3], ["correct", "undecided"]);
    // Version 0.2 wrote the same value with ψ.
    let row = "j,value,exact\n2,0.560963251,11*pi^2/36 + 5*psi(1/3)/4 - 5*psi(2/3)/4 - 3/16\n";
    assert_eq!(verdicts(row), ["correct"]);
    assert_eq!(verdicts(&row.replace("2/3", "1/6")), ["undecided"]);
}

#[test]
fn doubles_and_cut_values_are_named() {
    assert!(piped("check -", b"1,2,0.35506593315177354").err.contains("try --digits 15"));
    assert!(!fprec("check double-precision.csv").err.contains("--digits 15"));
    let long = fprec("--mu 1000 --nu 1000 --digits 40000").column("value").remove(0);
    let run = piped("check -", format!("1000,1000,{}", &long[..32_767]).as_bytes());
    assert!(run.status == 1 && run.column("note")[0].contains("32,767"));
}
