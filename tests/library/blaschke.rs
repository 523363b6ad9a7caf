//! θ(z) − φ(w), for finite Blaschke products.

use fastrand::Rng;
use fprec::{Method, Options, Status, Step, Submodule};

use crate::{agrees_with_more_digits, matches_reference, rng, sequence, submodule};

#[test]
fn reference_values() {
    matches_reference("Blaschke", 30, Status::Ok);
}

#[test]
fn one_submodule_has_one_sequence() {
    let plain = sequence("z(2-w) - (2w-1)", 25, Status::Ok);
    for other in [
        "z - (2w-1)/(2-w)",
        "\\frac{w - 1/2}{1 - w/2} - z",
        "(3z-1)(w^2+1)(z - (2w-1)(2-w)^-1)/(z+w+3)",
        "z(2-w) - (2w-1), z^2(2-w) - z(2w-1)",
    ] {
        assert_eq!(sequence(other, 25, Status::Ok), plain, "{other}");
    }
    let remarks = "(3z-1)(z - (2w-1)/(2-w))".parse::<Submodule>().unwrap().remarks().join("\n");
    assert!(
        ["Blaschke", "denominator w − 2", "factor 3z − 1"].iter().all(|x| remarks.contains(x)),
        "{remarks}"
    );
    for text in ["z - (2-w)/(2w-1)", "z/w", "z - 1/(1-w)", "(z-w)/(z+w+1)", "(z-w)/(z+w+2)"] {
        let message = text.parse::<Submodule>().unwrap_err().to_string();
        assert!(message.contains("has a zero in the closed bidisk"), "{text}: {message}");
    }
}

#[test]
fn products_that_agree_at_zero_have_exact_values() {
    let invariants = submodule("z(3z-1)/(3-z) - w(2w-1)/(2-w)", "0..2", Options::digits(20));
    let forms = [0, 1, 2].map(|j| invariants.sigma(j).unwrap().exact.unwrap().to_string());
    assert_eq!(forms, ["π²/6", "π²/6 − 1", "π²/12 − 5/18"]);
    // This is z² − w³ under an automorphism.
    let moved = "(2z^2-1)/(2-z^2) - (2w^3-1)/(2-w^3)";
    assert_eq!(sequence(moved, 20, Status::Ok), sequence("z^2-w^3", 20, Status::Ok));
}

#[test]
fn a_polynomial_in_powers_has_flat_steps() {
    let [plain, spread] =
        ["z - (2w-1)/(2-w)", "z^2 - (2w^2-1)/(2-w^2)"].map(|p| sequence(p, 20, Status::Ok));
    assert_eq!(
        spread[1..],
        [(plain[1].0.clone(), Step::Flat), plain[1].clone(), (plain[2].0.clone(), Step::Flat)]
    );
}

#[test]
fn one_route_alone_is_unchecked_and_too_much_is_refused() {
    let value = |method| {
        submodule("z^2 - (3w-i)/(3+i w)", "4", Options::digits(20).with_method(method))
            .sigma(4)
            .unwrap()
    };
    for alone in [Method::Series, Method::Closed].map(value) {
        assert_eq!((alone.status, alone.value), (Status::Unchecked, value(Method::Both).value));
    }
    let evaluator = fprec::Evaluator::new(Options::digits(20)).unwrap();
    for (p, j) in [("z - (2w-1)/(2-w)", "1e18"), ("z - (w - (1-10^-30))/(1 - (1-10^-30)w)", "1")] {
        let refusal = fprec::Invariants::of(&p.parse().unwrap(), &j.parse().unwrap(), &evaluator);
        assert!(refusal.unwrap_err().to_string().contains("past the limit"), "{p}");
    }
}

/// An automorphism of the disc, applied to that text.
fn moved(rng: &mut Rng) -> impl Fn(&str) -> String + use<> {
    let (re, im) = (rng.i8(-2..=2), rng.i8(-2..=2) * rng.i8(0..2));
    move |x| format!("((6({x}) - ({re}) - ({im})i)/(6 - ({re} - ({im})i)({x})))")
}

#[test]
fn an_exchange_an_automorphism_and_more_digits_change_nothing() {
    let mut rng = rng();
    for _ in 0..6 {
        let [theta, phi] = ["Z", "W"]
            .map(|x| (0..rng.u8(1..3)).map(|_| moved(&mut rng)(x)).collect::<Vec<_>>().join("*"));
        let (u, plain) = (moved(&mut rng), format!("{theta} - i*{phi}"));
        let exchanged = plain.replace('Z', "w").replace('W', "z");
        let expected = sequence(&plain, 15, Status::Ok);
        for other in [exchanged, format!("{} - {}", u(&theta), u(&format!("i*{phi}")))] {
            assert_eq!(sequence(&other, 15, Status::Ok), expected, "{other}");
        }
        agrees_with_more_digits(&plain, 15, Status::Ok);
    }
}
