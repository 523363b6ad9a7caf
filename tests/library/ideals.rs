//! Ideals with several generators.

use fastrand::Rng;
use fprec::rug::ops::Pow;
use fprec::rug::{Float, Rational};
use fprec::{Method, Options, Rounding, Status, Step, Submodule};

use crate::{matches_reference, rng, submodule};

/// The value, the exact form and the step for each j up to 4.
fn rows(generators: &str) -> Vec<(String, Option<String>, Step)> {
    let invariants = submodule(generators, "0..4", Options::digits(25));
    let row = |j| {
        let found = invariants.sigma(j).unwrap();
        assert!([Status::Ok, Status::Unchecked].contains(&found.status), "{generators}, {j}");
        (found.value.as_ref().unwrap().to_string(), found.expression(), invariants.step(j).unwrap())
    };
    (0..=4).map(row).collect()
}

fn remarks(generators: &str) -> String {
    generators.parse::<Submodule>().unwrap().remarks().join("\n")
}

#[test]
fn reference_values() {
    matches_reference("graded", 30, Status::Ok);
    matches_reference("points", 30, Status::Ok);
}

#[test]
fn one_submodule_has_one_sequence() {
    for (plain, others) in [
        (
            "z, w",
            &[
                "z, w, z+w, z^2",
                "z+w^2, w",
                "z-w, z-w^2",
                "(z, w)",
                "ideal(x,y)",
                "⟨z, 0, w⟩",
                "z(z-2), w(w+i)",
            ][..],
        ),
        ("1", &["z-2, w", "z, z-1", "z-1, w", "z(2z-1), z(2z-1)w", "z^2+z+1, w-z"]),
        ("z-w", &["(2z-1)(z-w)", "z-w, z^2-w^2", "(z-w)(z-3), (z-w)w", "w(z-w)(w-1)"]),
        ("z(z-w), w(z-w)", &["(z-w)z(z-2), (z-w)w", "(3w-1)z(z-w), (3w-1)w(z-w)"]),
        (
            "2z-1, 3w-1",
            &["(2z-1)(z^2-2), 3w-1", "2z-1,3w-1", "I = \\langle z - 0.5,\\, w - 1/3 \\rangle"],
        ),
    ] {
        others.iter().for_each(|other| assert_eq!(rows(other), rows(plain), "{other}"));
    }
    assert!(remarks("z+w^2, w").contains("graded"));
    assert!(remarks("z-w, z-w^2").contains("(1, 1) on the boundary"));
    assert!(remarks("z-w, w^2-3w+1").contains("(2.61803, 2.61803) outside"));
    assert!(remarks("(2z-1)(z-w)").contains("the factor 2z − 1"));
}

#[test]
fn one_zero_has_its_formula() {
    let a: Float = (3 - Float::with_val(400, 5).sqrt()) / 2u32;
    let irrational = submodule("z-w, w^2-3w+1", "1,1000", Options::digits(60));
    let rational = submodule("z-1/2, w-i/3", "1,1000", Options::digits(60));
    for j in [1u32, 1000] {
        let truth = (1u32 - a.clone().square()).square() * a.clone().pow(4 * j - 4);
        let found = irrational.sigma(j.into()).unwrap();
        let error = Float::with_val(400, found.value.unwrap().to_rational()) / truth - 1u32;
        assert!(error.abs() < 1e-59 && found.status == Status::Ok && found.exact.is_none());
        let truth = Rational::from((2, 3)) * Rational::from((1, 36)).pow(j - 1);
        assert_eq!(*rational.sigma(j.into()).unwrap().exact.unwrap().rational(), truth);
    }
    let near = submodule("z-(1-10^-20), w-(1-10^-20)", "1e18", Options::digits(6));
    assert_eq!(near.sigma(10u64.pow(18)).unwrap().value.unwrap().to_string(), "3.84316e-40");
}

#[test]
fn zeros_ties_and_flat_steps_are_exact() {
    for (generators, steps) in [
        ("z^3, z w, w^3", [Step::Down, Step::Up, Step::Down, Step::Flat]),
        ("z^2, (2w-1)(3w-1)", [Step::Down, Step::Down, Step::Flat, Step::Flat]),
        ("z^2, w^2(2w-1)", [Step::Flat, Step::Down, Step::Flat, Step::Flat]),
        ("z, w^2-3w+1", [Step::Down, Step::Flat, Step::Flat, Step::Flat]),
    ] {
        let invariants =
            submodule(generators, "1..4,1e18", Options::digits(5).with_rounding(Rounding::Up));
        assert_eq!([1, 2, 3, 4].map(|j| invariants.step(j).unwrap()), steps, "{generators}");
        let far = invariants.sigma(10u64.pow(18)).unwrap();
        assert_eq!((far.status, far.expression().unwrap()), (Status::Ok, "0".into()));
    }
    let tie = submodule("z-1/2, w", "1", Options::digits(1)).sigma(1).unwrap();
    assert_eq!((tie.status, tie.value.unwrap().to_string()), (Status::Ok, "0.8".into()));
}

#[test]
fn one_route_alone_is_unchecked() {
    for generators in ["z^2+w^2, z w^2", "z(z-2w), w(z-2w)", "3z-1, 7w^2-1", "z-w, w^2-3w+1"] {
        let value = |method| {
            submodule(generators, "2", Options::digits(20).with_method(method)).sigma(2).unwrap()
        };
        for alone in [Method::Series, Method::Closed].map(value) {
            assert_eq!((alone.status, alone.value), (Status::Unchecked, value(Method::Both).value));
        }
    }
}

#[test]
fn refusals_name_the_cause() {
    for (generators, cause) in [
        ("(z-w)(2z-1), (z-w)w", "not graded; the classes that work"),
        ("z^9-1/2, w^9-1/3", "81 zeros"),
        ("z^101, w", "past the limit of 100"),
        ("z-0,5, w", "decimal"),
        ("z-1,5w, w^2", "decimal"),
        ("z,,w", "missing"),
        ("0, 0", "zero"),
    ] {
        let message = generators.parse::<Submodule>().unwrap_err().to_string();
        assert!(message.contains(cause), "{generators}: {message}");
    }
}

/// Two generators in Z and W: graded ones, perhaps with a common factor, or ones with up to six zeros.
pub fn random_pair(rng: &mut Rng) -> [String; 2] {
    let [a, b, c, d] =
        [(); 4].map(|()| format!("({}+{}i)", rng.i8(1..4), rng.i8(-1..2) * rng.i8(0..2)));
    let [m, n] = [(); 2].map(|()| rng.u8(1..4));
    match rng.u8(..4) {
        0 => [format!("Z^{} + {a}Z^{m} W + {b}W^{}", m + 1, m + 1), format!("Z^{n} W^{m}")],
        1 => [format!("(Z^2 - {a}W) Z^{m}"), format!("(Z^2 - {a}W)(Z^{} + 2{b}W^{n})", 2 * n)],
        2 => [format!("9Z^2 + {a}W + {b}"), format!("9W^{m} + {c}Z + {d}")],
        _ => [format!("2Z^2 + 3{a}Z + W"), format!("3W^{m} + {c}Z + {d}")],
    }
}

#[test]
fn other_generators_an_exchange_and_a_rotation_change_nothing() {
    let mut rng = rng();
    for _ in 0..12 {
        let [f, g] = random_pair(&mut rng);
        let spelled = |text: &str, z: &str, w: &str| text.replace('Z', z).replace('W', w);
        let (pair, plain) = (format!("{f}, {g}"), rows(&spelled(&format!("{f}, {g}"), "z", "w")));
        let mixed = format!("{f} + (Z - {})({g}), 2({g}), (W + 3)({f})", rng.i8(0..5));
        for other in
            [spelled(&mixed, "z", "w"), spelled(&pair, "w", "z"), spelled(&pair, "(i z)", "w")]
        {
            assert_eq!(rows(&other), plain, "{other}");
        }
    }
}
