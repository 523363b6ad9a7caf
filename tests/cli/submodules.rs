//! `--ideal`, and `fprec core`.

use crate::{fprec, fprec_in, piped, read};

#[test]
fn an_ideal_has_the_table_of_a_polynomial() {
    let run = fprec("sigma --ideal z^3,z*w,w^3 --j 0..4 --digits 3");
    assert_eq!(run.column("numerator"), ["3", "2", "0", "1", "0"]);
    assert_eq!(run.column("step"), ["down", "down", "up", "down", "flat"]);
    assert!(
        run.err.contains("class: a graded ideal") && run.err.contains("Σ_2 < Σ_3"),
        "{}",
        run.err
    );
    assert_eq!(fprec("sigma --ideal z-2w --j 0..3").out, fprec("sigma --poly z-2w --j 0..3").out);
    let blocks = fprec("sigma --ideal z,w --j 0..1e18 --blocks");
    assert_eq!(blocks.column("j_last"), ["0", "1", "1000000000000000000"]);
    fprec("sigma --poly z,w").refused("--ideal");
    fprec("defect --ideal z,w").refused("no --ideal");
    fprec("sigma --ideal 2z-1,3w-1 --j 1e18").refused("past the limit");
}

#[test]
fn shards_join_and_check_grades() {
    for ideal in ["z-w,w^2-3w+1", "z(z-w),w(z-w)", "2z-1,w^2", "z-(2w-1)/(2-w)", "90z-w-w^2"] {
        let words = format!("sigma --ideal {ideal} --j 0..6 --digits 20");
        let whole = fprec(&words).out;
        assert_eq!([1, 2].map(|i| fprec(&format!("{words} --shard {i}/2")).out).concat(), whole);
        assert_eq!(
            piped(&format!("check - --ideal {ideal}"), whole.as_bytes()).status,
            0,
            "{ideal}"
        );
        assert_eq!(piped(&format!("check - --ideal {ideal}"), b"j,value\n1,0.5000\n").status, 1);
    }
}

#[test]
fn core_lists_eigenvalues() {
    let run = fprec("core --k 2 --l 3 --count 5 --digits 3");
    assert_eq!(run.column("value"), ["1.00", "0.500", "-0.500", "0.333", "-0.333"]);
    assert_eq!(run.column("denominator"), ["1", "2", "2", "3", "3"]);
    assert_eq!(fprec("core --ideal z,w").column("status"), ["ok"; 3]);
    let dir = tempfile::tempdir().unwrap();
    assert_eq!(fprec_in(dir.path(), "core --poly z-2w --plot core.svg -o core.tex").status, 0);
    let plot = read(dir.path(), "core.svg");
    assert_eq!(plot.matches("<circle").count(), 10);
    assert!(plot.contains("\n−0.4\n") && plot.contains("\n0.0\n"), "{plot}");
    assert!(read(dir.path(), "core.tex").contains("$4/21$"));
    fprec("core --k 1 --l 1 --count 0").refused("at least 1");
    fprec("core --k 1 --l 1 --count 2001").refused("limited to 2000");
}
