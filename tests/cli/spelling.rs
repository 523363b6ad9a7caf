//! Near misses on the command line.

use crate::fprec;

#[test]
fn a_clear_meaning_is_accepted() {
    let (cell, sigma) = ("--mu 2 --nu 3", "sigma --k 2 --l 3");
    let formats = [("tex", "latex"), ("LaTeX", "latex"), ("json", "jsonl"), ("txt", "text")];
    let formats =
        formats.map(|(a, b)| (format!("{cell} --format {a}"), format!("{cell} --format {b}")));
    let others = [
        ("--k 2 --l 3", sigma),
        ("sigma -k 2 -l 3", sigma),
        ("-K=2 --ell 3 sigma", sigma),
        ("--poly -z+w --j 0 1", "sigma --poly -z+w --j 0,1"),
        ("--mu 1 2 3 --nu 1, 4 .. 6 -q", "--mu 1..3 --nu 1,4..6"),
        ("—mu 2 --ν 3 -digits 5", "--mu 2 --nu 3 --digits 5"),
        ("--mu 2 --nu 3 --columns mu value -o -", "--mu 2 --nu 3 --columns mu,value"),
        ("recover -digits 9 sequence-a.csv", "recover --digits 9 sequence-a.csv"),
    ];
    for (typed, meant) in formats.iter().map(|(a, b)| (&**a, &**b)).chain(others) {
        let run = fprec(typed);
        assert_eq!((run.status, run.out), (0, fprec(meant).out), "{typed}: {}", run.err);
    }
}

#[test]
fn anything_else_is_told_the_right_spelling() {
    for (typed, hint) in [
        ("sigma --k 2..3 --l 3", "--k takes one whole number"),
        ("sigma --k 2 3 --l 3", "--k takes one value"),
        ("sigma -k2 --l 3", "write --k"),
        ("sigma 2 3", "--k 2 --l 3"),
        ("sigma z^2-w^3", "--poly P"),
        ("sigma --poly z^2 - w^3", "needs quotes"),
        ("sigma --k 2 --l 3 --matrix", "option of `fprec table`"),
        ("sigam --k 2 --l 3", "sigma"),
        ("--descents 4,6", "`fprec recover`"),
        ("--mu 1:5 --nu 1", "write 1..5"),
        ("--mu 1 to 5 --nu 1", "1..50"),
        ("--mu --nu 1", "--nu <LIST>"),
        ("mu=1 nu=1", "two dashes: --mu"),
        ("--mu 1 --nu 1 -d 5", "write --digits"),
        ("--mu 1 --nu 1 --precision 5", "--digits N"),
        ("--mu 1 --nu 1 --latex", "--format latex"),
        ("--mu 1 --nu 1 t.csv", "-o FILE"),
    ] {
        let run = fprec(typed);
        run.refused(hint);
        assert_eq!(run.out, "", "{typed}");
    }
}
