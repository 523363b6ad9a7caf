//! `--poly`.

use crate::terminal::screen;
use crate::{fprec, fprec_in, read};

/// It has five zeros on the circle, and one off it.
const ENCLOSED: &str = "2z^6+z^5w+zw^5+2w^6";

#[test]
fn a_binomial_gives_what_its_exponents_give() {
    let plain = fprec("sigma --k 2 --l 3 --columns all");
    for p in ["z^2-w^3", "-3zw(w^3+z^2)"] {
        assert_eq!(fprec(&format!("sigma --poly {p} --columns all")).out, plain.out);
    }
    assert_eq!(fprec("defect --poly z^2-w^3").out, fprec("defect --k 2 --l 3").out);
    assert!(fprec("defect --poly w^3-z^2").column("status").iter().all(|status| status == "ok"));
}

#[test]
fn a_monomial_gives_one_and_then_zeros() {
    let run = fprec("sigma --poly 5z^2w --j 0..1,1e18 --digits 3");
    assert_eq!(
        run.out,
        "j,mu,nu,value,status,step,numerator,denominator,pi2_numerator,pi2_denominator,lower,upper\n\
         0,,,1.00,unchecked,down,1,1,0,1,1.00,1.00\n1,,,0,unchecked,flat,0,1,0,1,0,0\n\
         1000000000000000000,,,0,unchecked,flat,0,1,0,1,0,0\n"
    );
}

#[test]
fn the_summary_names_the_first_rise() {
    let run = fprec("sigma --poly 2z^3+zw^2+2w^3 --j 0..4");
    assert_eq!(run.column("step"), ["down", "down", "up", "down", "down"]);
    assert!(run.status == 0 && run.err.contains("first proven rise is Σ_2 < Σ_3"), "{}", run.err);
    let power = fprec("sigma --poly z^4-2z^2w^3+w^6 --j 0..9");
    assert!(power.err.contains("proven nonincreasing for j from 0 to 9"), "{}", power.err);
    // Σ_1 < Σ_4 is not excluded by the steps of a list with gaps.
    assert!(!fprec("sigma --poly 2z^3+zw^2+2w^3 --j 1,4").err.contains("nonincreasing"));
}

#[test]
fn an_enclosed_value_has_only_proven_digits() {
    let run = |terms: u32| fprec(&format!("sigma --poly {ENCLOSED} --j 1..3 --terms {terms}"));
    let (short, long) = (run(1000), run(100_000));
    assert!(short.column("status") == ["enclosed"; 3] && short.err.contains("four distinct zeros"));
    for (value, finer) in short.column("value").iter().zip(long.column("lower")) {
        assert!(value.len() < finer.len());
        assert_eq!(*value, format!("{:.*}", value.len() - 2, finer.parse::<f64>().unwrap()));
    }
    let blind = run(1);
    assert!(
        blind.column("step") == ["unknown"; 3] && blind.err.contains("do not order Σ_1 and Σ_2")
    );
    assert_eq!(blind.column("value"), [""; 3]);
}

#[test]
fn a_person_sees_the_radius_of_an_enclosed_value() {
    let job = format!("sigma --poly {ENCLOSED} --terms 1e4");
    let lines = screen(&format!("{job} -q"));
    assert!(lines.len() == 22 && lines[1..].iter().all(|line| line.contains(" ± ")), "{lines:#?}");
    assert!(fprec(&format!("{job} --j 1")).err.contains("--terms buys more"));
    assert!(!fprec(&format!("{job} --j 1 --digits 2")).err.contains("--terms"));
}

#[test]
fn complex_coefficients_in_each_command() {
    let sigma = fprec("sigma --poly (z-w)(z-iw) --j 0..3");
    assert!(sigma.err.contains("p = z² + (−1 − i)zw + iw²"), "{}", sigma.err);
    for p in ["(z-w)(z-I*w)", "(z+w)(z-1j*w)"] {
        let check = crate::piped(&format!("check - --poly {p}"), sigma.out.as_bytes());
        assert_eq!(check.column("verdict"), ["correct"; 4]);
    }
    let product = "defect --poly 2z+(1+i)w --n 0 --j 1";
    assert!(fprec(product).out.ends_with("direction\n1,0,0,0,2,9,unchecked,(1 - I)\n"));
    assert_eq!(screen(&format!("{product} -q")), ["⟨w^1 φ_0, z^1 ψ_0⟩ = √2/3 · (1 − i)/|1 − i|"]);
}

#[test]
fn a_zero_near_the_torus_falls_back_to_an_enclosure() {
    let run = fprec("sigma --poly z-1.000000001w --j 1 --terms 1e4");
    assert!(run.column("status") == ["enclosed"] && run.err.contains("work limit"), "{}", run.err);
    // Close to π²/6 − 1, the value for z − w.
    assert!(run.column("value")[0].starts_with("0.64493"));
}

#[test]
fn exports_and_plots() {
    let dir = tempfile::tempdir().unwrap();
    for (p, mark) in [("2z^3+zw^2+2w^3", "rise"), (ENCLOSED, "enclosure"), ("z", "[z]")] {
        let run =
            fprec_in(dir.path(), &format!("sigma --poly {p} --terms 2e3 --plot s.svg -o s.tex"));
        let (svg, tex) = (read(dir.path(), "s.svg"), read(dir.path(), "s.tex"));
        assert!(run.status == 0 && svg.contains(mark) && !svg.contains("asymptote"));
        assert_eq!(tex.contains("& lower & upper"), p == ENCLOSED);
    }
}

#[test]
fn defect_of_a_general_polynomial() {
    // ⟨w·p, z·p⟩/‖p‖² = −2/5 for p = 2z − w.
    assert!(fprec("defect --poly 2z-w --n 0 --j 1").out.ends_with("\n1,0,0,-1,4,25,unchecked\n"));
}

#[test]
fn bad_requests() {
    fprec("sigma --poly 1+z+w").refused("--poly: it has a zero on the torus");
    fprec("defect --poly 5z-w-1").refused("`defect` takes one quasi-homogeneous polynomial");
    fprec("core --poly 5z-w-1").refused("not computed for this class");
    fprec("sigma --poly z-w --k 2").refused("cannot be used with");
    fprec("sigma --poly (z-w)(2z-w) --method closed").refused("closed form");
    fprec("sigma --poly 2z-w --j 1e9").refused("past the limit of 20000");
    fprec("sigma --poly 2z-w --terms 0").refused("terms");
    fprec("sigma --poly z^3+zw^2+w^3 --j 0..20000").refused("fewer or smaller j");
}
