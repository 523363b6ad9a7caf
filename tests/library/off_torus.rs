//! Polynomials with no zero on the torus.

use fprec::rug::Rational;
use fprec::{Options, Rounding, Status, Step, Submodule};

use crate::{agrees_with_more_digits, matches_reference, rng, sequence, submodule};

#[test]
fn reference_values() {
    matches_reference("off the torus", 20, Status::Unchecked);
}

#[test]
fn an_inner_function_times_the_whole_space_is_exact() {
    for p in [
        "4 + z - w^2",
        "z w - 1/2",
        "z + w + 3",
        "3z w + z + i w",
        "(z w - 1/2)(z + w + 3)",
        "(4z w + z + 1)(w^2 + z + 3)^2",
        "z^2 w^2 - 3z w + 1",
    ] {
        let invariants = submodule(p, "0,1,1e18", Options::digits(5));
        assert_eq!(
            [0, 1, 10u64.pow(18)].map(|j| invariants.sigma(j).unwrap().expression().unwrap()),
            ["1", "0", "0"],
            "{p}"
        );
        assert_eq!(invariants.step(1).unwrap(), Step::Flat);
    }
    assert_eq!(sequence("(z-2w)(z+w+3)(3z w-1)", 20, Status::Ok), sequence("z-2w", 20, Status::Ok));
}

#[test]
fn a_factor_that_changes_nothing_drops_beside_zeros_on_the_torus() {
    for p in ["(z-w)", "(z^2+i w)", "(z-(2w-1)/(2-w))"] {
        let expected = sequence(p, 10, Status::Ok);
        for factor in ["(z+w+3)", "(3z w+i z+1)"] {
            assert_eq!(sequence(&format!("{p}{factor}"), 10, Status::Ok), expected, "{p}{factor}");
        }
    }
}

#[test]
fn a_zero_on_the_torus_is_refused() {
    for p in [
        "1+z+w",
        "z+w+2",
        "(z-w)(z+3w+1)",
        "(z+w+3)(1+z+w)",
        "z^2+z w+w^3",
        "5z-3w-4",
        "z+w+2+10^-9",
    ] {
        let message = p.parse::<Submodule>().unwrap_err().to_string();
        assert!(
            message.contains("has a zero on the torus") && message.contains("no class"),
            "{p}: {message}"
        );
    }
}

#[test]
fn a_value_on_a_boundary_of_rounding_is_enclosed() {
    let found = submodule("50z-w-1", "1", Options::digits(3).with_rounding(Rounding::Down))
        .sigma(1)
        .unwrap();
    let value = Rational::from((1, 2500));
    assert!(
        found.status == Status::Enclosed
            && found.enclosure.lower() < value
            && value < found.enclosure.upper()
    );
}

#[test]
fn a_polynomial_in_powers_has_flat_steps() {
    let [plain, spread] = ["9z-w-1", "9z^2-w^2-1"].map(|p| sequence(p, 10, Status::Unchecked));
    assert_eq!(
        spread[1..],
        [(plain[1].0.clone(), Step::Flat), plain[1].clone(), (plain[2].0.clone(), Step::Flat)]
    );
}

#[test]
fn an_exchange_a_rotation_and_more_digits_change_nothing() {
    let mut rng = rng();
    for _ in 0..3 {
        let [a, b, c] = [(); 3].map(|()| rng.i8(1..3) * [1, -1][rng.usize(..2)]);
        let plain = format!("40Z + ({a})W + ({b})Z^2 + ({c})");
        let expected = sequence(&plain, 6, Status::Unchecked);
        for [z, w] in [["w", "z"], ["(i z)", "w"]] {
            let other = plain.replace('Z', z).replace('W', w);
            assert_eq!(sequence(&other, 6, Status::Unchecked), expected, "{other}");
        }
        agrees_with_more_digits(&plain, 6, Status::Unchecked);
    }
}
