use fprec::{Evaluator, Exact, Method, Options, Reconstruction, Rounding, Status};

use crate::{data, decimal, evaluate, text};

const TOP: u64 = 10u64.pow(18);

#[test]
fn each_route_matches_arb() {
    for row in data("f.csv") {
        let (mu, nu) = (row[0].parse().unwrap(), row[1].parse().unwrap());
        for method in [Method::Both, Method::Series, Method::Closed] {
            let cell = evaluate(Options::digits(100).with_method(method), mu, nu);
            assert_eq!(cell.value.unwrap().to_rational(), decimal(&row[2]), "{row:?} {method:?}");
            assert_eq!(
                cell.status,
                if method == Method::Both { Status::Ok } else { Status::Unchecked }
            );
        }
    }
}

#[test]
fn hard_roundings_by_each_route() {
    use Rounding::{Down, Nearest, Up};
    for (mu, nu, digits, rounding, expected) in [
        (1000, 1000, 19, Down, "3.335001000666809047e-4"),
        (1, 1_000_000, 19, Down, "9.999876072350988643e-7"),
        (100_000, 100_000, 17, Nearest, "3.3333500001000007e-6"),
        (1, 3, 1, Nearest, "0.2"),
        (3, 7, 2, Nearest, "0.078"),
        (4, 6, 1, Nearest, "0.08"),
        (3, 7, 5, Down, "0.077500"),
        (3, 7, 5, Up, "0.077500"),
        (TOP, TOP, 18, Nearest, "3.33333333333333334e-19"),
        (1, TOP, 5, Nearest, "1.0000e-18"),
        (1, TOP, 5, Down, "9.9999e-19"),
    ] {
        for method in [Method::Both, Method::Series, Method::Closed] {
            let options = Options::digits(digits).with_rounding(rounding).with_method(method);
            assert_eq!(text(options, mu, nu), expected, "{method:?}");
            assert_eq!(text(options.with_exact(Exact::Never), nu, mu), expected, "{method:?}");
        }
    }
}

#[test]
fn a_fraction_is_confirmed_at_any_digits_unless_it_is_too_long() {
    let outcome =
        |digits, mu, nu| evaluate(Options::digits(digits), mu, nu).reconstruction.unwrap();
    for (mu, nu) in [(1, 50), (68_000, 1), (TOP / 1000, TOP / 1000 + 300), (TOP - 2, TOP)] {
        assert_eq!(outcome(1, mu, nu), Reconstruction::Confirmed);
    }
    assert_eq!(outcome(20, 1, 1_000_000), Reconstruction::NeedsMoreDigits);
    assert_eq!(outcome(100, 1, 2), Reconstruction::NoneFound);
    let bound = evaluate(Options::digits(100), 1, 2).denominator_bound.unwrap();
    assert!((55..65).contains(&bound.to_string().len()));
}

#[test]
fn a_near_fraction_is_no_contradiction() {
    for digits in 1..130 {
        for (mu, nu) in [
            (TOP, TOP),
            (TOP - 1, TOP),
            (TOP - 2, TOP),
            (TOP - 7, TOP),
            (TOP / 4 * 3, TOP / 4 * 3 + 1),
        ] {
            assert_eq!(evaluate(Options::digits(digits), mu, nu).status, Status::Ok);
        }
    }
}

#[test]
fn exact_forms_are_those_of_the_paper() {
    let form = |mu, nu| evaluate(Options::default(), mu, nu).exact.unwrap().to_string();
    assert_eq!(form(1, 1), "π²/6 − 1");
    assert_eq!(form(1, 2), "2 − π²/6");
    assert_eq!(form(7, 3), "31/400");
}

#[test]
fn bad_arguments_are_errors() {
    assert!(Evaluator::new(Options::digits(0)).is_err());
    assert!(Evaluator::new(Options::digits(10u64.pow(12))).is_err());
    let evaluator = Evaluator::new(Options::default()).unwrap();
    assert!(evaluator.evaluate(0, 1).is_err() && evaluator.evaluate(1, u64::MAX).is_err());
}
