//! `sigma`, `defect` and `audit`.

use crate::fprec;

#[test]
fn sigma_matches_outside_sequences() {
    for (exponents, name) in [("--k 4 --l 6", "sequence-a.csv"), ("--k 12 --l 3", "sequence-b.csv")]
    {
        let file = crate::data(name);
        let theirs: Vec<_> =
            file.lines().skip(1).map(|line| line.split_once(',').unwrap().1).collect();
        let run = fprec(&format!("sigma {exponents} --digits 12 --j 0..{}", theirs.len() - 1));
        assert!(
            run.column("value").iter().map(|v| v.trim_end_matches('0')).eq(theirs.iter().copied())
        );
        let steps = theirs.windows(2).map(|pair| if pair[0] == pair[1] { "flat" } else { "down" });
        assert!(steps.zip(run.column("step")).all(|(theirs, ours)| theirs == ours));
    }
}

#[test]
fn sigma_has_exact_forms_and_a_summary() {
    let run = fprec("sigma --k 2 --l 3 --j 0..3 --digits 6");
    assert_eq!(
        run.out,
        "j,mu,nu,value,status,step,numerator,denominator,pi2_numerator,pi2_denominator\n\
         0,,,1.64493,ok,down,0,1,1,6\n1,1,1,0.644934,ok,flat,-1,1,1,6\n\
         2,1,1,0.644934,ok,down,-1,1,1,6\n3,1,2,0.355066,ok,down,2,1,-1,6\n"
    );
    // The limit is 30 − 72·log(3/2).
    for expected in ["2ℕ ∪ 3ℕ = {2, 3, 4, 6, 8, 9, …}", "π²/3 − 1 = 2.28987", "Σ_j: 0.806512"]
    {
        assert!(run.err.contains(expected), "{}", run.err);
    }
    assert!(fprec("sigma --k 5 --l 5 --digits 3").err.contains("Σ_j: 1.67"));
}

#[test]
fn steps_and_blocks_are_proven_at_any_size() {
    let run = fprec("sigma --k 5 --l 1e18 --j 10^18-1..10^18 --digits 1");
    assert_eq!(run.column("step"), ["flat", "down"]);
    let blocks = fprec("sigma --k 3e17 --l 5e17 --j 0..1e18 --blocks");
    assert_eq!(blocks.column("nu"), ["", "1", "2", "2", "3", "4"]);
    assert_eq!(blocks.column("j")[2], "300000000000000001");
    assert_eq!(blocks.column("j_last")[2], "500000000000000000");
    fprec("sigma --k 0 --l 1").refused("k must be at least 1");
}

#[test]
fn defect_bases_and_products() {
    let bases = fprec("defect --k 2 --l 3 --n 3");
    assert!(
        bases.out.contains("\nphi,3,z^4 + z^2*w^3 - 2*w^6,z^2 + 2*w^3,6,ok\npsi,3,"),
        "{}",
        bases.out
    );
    let products = fprec("defect --k 2 --l 3 --n 0..7 --j 2");
    assert!(products.out.ends_with("status\n2,1,0,-1,1,4,ok\n2,4,2,-1,1,9,ok\n2,7,4,-1,1,16,ok\n"));
    assert_eq!(fprec("defect --k 1e18 --l 10^18-1 --n 1e18").column("status"), ["ok", "ok"]);
    fprec("defect --k 1 --l 1 --n 1e9").refused("past the limit");
}

#[test]
fn the_audit_passes() {
    let run = fprec("audit --max 5");
    assert_eq!(run.status, 0);
    assert!(run.column("result").len() >= 28 && run.column("result").iter().all(|r| r == "pass"));
    fprec("audit --max 1e6").refused("not from 3 to 64");
}
