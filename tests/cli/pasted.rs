//! Tables as other systems print them, and as we do.

use crate::{Run, data, fprec, fprec_in, piped, read};

fn tally(run: &Run) -> String {
    let verdicts = run.column("verdict");
    let wrong = verdicts.iter().filter(|verdict| *verdict == "wrong").count();
    format!("{} rows {wrong} wrong", verdicts.len())
}

#[test]
fn each_sample_gives_its_result() {
    for case in data("pasted/expected.csv").lines().skip(1) {
        let [file, command, result] = case.split(',').collect::<Vec<_>>()[..] else { panic!() };
        let run = fprec(&format!("{command} pasted/{file}"));
        if run.status == 2 {
            assert!(
                result.ends_with("refused") && run.err.contains("line "),
                "{case}: {}",
                run.err
            );
        } else if let ["pair", a, b, ..] = result.split(' ').collect::<Vec<_>>()[..] {
            let expected = format!("determined: {{k, ℓ}} = {{{a}, {b}}}");
            assert!(run.out.starts_with(&expected), "{case}: {}", run.out);
        } else {
            assert_eq!(tally(&run), result.trim_end_matches(" or refused"), "{case}");
        }
    }
}

#[test]
fn no_label_or_value_is_dropped_in_silence() {
    for (file, line) in [
        ("labels-in-the-index.csv", "line 3: 'Sigma_2'"),
        ("labels-in-the-header.csv", "line 1: 's2'"),
        ("labels-in-a-comment.txt", "line 1: '2'"),
        ("labels-in-prompts.txt", "line 3: '2'"),
        ("first-value-missing.csv", "line 2 may stand for a missing value"),
        ("first-value-exact.txt", "line 1"),
    ] {
        for command in ["recover", "check --k 4 --l 6"] {
            fprec(&format!("{command} labels/{file} --digits 12")).refused(line);
        }
    }
    for (file, remark) in [
        ("two-value-columns.csv", "column 'other' is not used"),
        (
            "rounded-index.csv",
            "line 2: '1.2346e+05' is taken as an exact index, but may be rounded",
        ),
    ] {
        let run = fprec(&format!("check labels/{file} --quiet"));
        assert!(run.status < 2 && run.err.contains(remark), "{}", run.err);
    }
}

#[test]
fn every_output_says_what_was_assumed_and_not_used() {
    let temp = tempfile::tempdir().unwrap();
    let list = "# 30 digits\n1.6449\n0.64493\n0.64493\n0.35507\n0.22467\n";
    std::fs::write(temp.path().join("s.txt"), list).unwrap();
    let run = |words| fprec_in(temp.path(), words);
    for text in [
        run("recover s.txt -o r.txt").err,
        read(temp.path(), "r.txt"),
        run("recover s.txt --format json").out,
        run("check s.txt --k 2 --l 3").err,
        run("check s.txt --poly 2z-w").err,
    ] {
        assert!(text.contains("read as j = 0..4") && text.contains("line 1: '30'"), "{text}");
    }
}

#[test]
fn our_own_tables_are_read_without_a_warning() {
    let (grid, pair) = ("--mu 1..4 --nu 1..4", "sigma --k 2 --l 3 --j 0..9");
    for (table, reader) in [
        (format!("{grid} --columns all --round up"), "check -"),
        (format!("{grid} --shard 2/2"), "check -"),
        (format!("{grid} --shard 2/2 --columns all"), "check -"),
        (format!("{pair} --columns all,exact"), "check -"),
        (format!("{pair} --columns all,exact --blocks"), "check - --k 2 --l 3"),
        (format!("{pair} --columns all,exact --round down"), "recover -"),
        ("sigma --poly z^2+zw+w^2 --j 0..3 --digits 6".into(), "check - --poly z^2+zw+w^2"),
    ] {
        for format in ["csv", "text", "jsonl"] {
            let printed = fprec(&format!("{table} --format {format}")).out;
            let run = piped(&format!("{reader} --quiet"), printed.as_bytes());
            assert_eq!((run.status, run.err.as_str()), (0, ""), "{table} {format}");
        }
    }
    let run = piped("check - --quiet", fprec(&format!("{grid} --matrix")).out.as_bytes());
    assert_eq!((run.status, run.err.as_str()), (0, ""));
}

#[test]
fn our_own_sequences_read_back_in_every_format() {
    for format in ["csv", "jsonl", "text"] {
        for more in ["", " --blocks"] {
            let table = fprec(&format!("sigma --k 4 --l 6 --j 0..9 --format {format}{more}")).out;
            let rows = table.lines().count() - usize::from(format != "jsonl");
            let run = piped("recover -", table.as_bytes());
            assert!(run.out.contains("{4, 6}"), "{format}{more}: {}", run.err);
            assert!(run.out.contains(&format!("all {rows} rows")), "{table}{}", run.out);
            for command in ["check -", "check - --k 4 --l 6"] {
                let run = piped(command, table.as_bytes());
                assert_eq!(run.column("verdict"), vec!["correct"; rows], "{table}{}", run.err);
            }
        }
        let table = fprec(&format!("--mu 1..3,1e17 --nu 1..3 --format {format}")).out;
        assert_eq!(tally(&piped("check -", table.as_bytes())), "12 rows 0 wrong", "{format}");
    }
}

#[test]
fn an_exact_column_is_the_value_or_is_judged_beside_it() {
    for (table, result) in [
        ("mu,nu,exact\n2,2,5*pi^2/6 - 8\n1,3,(1/4)\n1,3,(1/5)", "3 rows 1 wrong"),
        (
            "mu,nu,value,exact\n2,2,0.22467,5*pi^2/6 - 8\n1,3,0.25,(1/4)\n1,3,0.25,",
            "3 rows 0 wrong",
        ),
        (
            "mu,nu,value,exact\n2,2,0.22467,5*pi^2/6 - 7\n1,3,0.26,1/4\n1,3,0.25,1/5",
            "3 rows 3 wrong",
        ),
        ("mu,nu,approx,exact\n1,3,0.27,1/4", "1 rows 1 wrong"),
        ("mu\\nu  1  2  3\n1  -1+pi^2/6  2-pi^2/6  1/4\n2  -  5*pi^2/6-7  -", "4 rows 1 wrong"),
    ] {
        assert_eq!(tally(&piped("check -", table.as_bytes())), result, "{table}");
    }
}

#[test]
fn exact_values_recover_the_pair_and_allow_no_error() {
    let list = "{Pi^2/6, -1 + Pi^2/6, -1 + Pi^2/6, 2 - Pi^2/6, -8 + (5*Pi^2)/6}";
    assert!(piped("recover -", list.as_bytes()).out.starts_with("determined: {k, ℓ} = {2, 3}"));
    let nudged = list.replace("-8", "-8 + 1/10^200");
    assert!(piped("recover -", nudged.as_bytes()).out.starts_with("inconsistent"));
}

#[test]
fn messages_quote_the_text_as_it_was() {
    fprec("check pasted/spreadsheet-error-code.csv").refused("'#DIV/0!'");
    piped("check -", b"mu;nu;value\n1,5;1;0,6").refused("'1,5' is not a whole number");
    piped("check -", b"mu,nu,value\nDd,1,0.6").refused("'Dd'");
    for table in ["j,value\n0,1.64", "0 1.64", ",0\n0,1.64"] {
        piped("check -", table.as_bytes()).refused("needs --k and --l, or --poly");
    }
}
