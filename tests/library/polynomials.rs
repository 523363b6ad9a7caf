//! Polynomials beyond zᵏ − wˡ: reading them, and their invariants.

use fprec::rug::Rational;
use fprec::{Error, Evaluator, Invariants, Method, Options, Polynomial, Rounding, Status, Step};

use crate::{data, rng};

pub fn invariants(p: &str, j: &str, options: Options) -> Invariants {
    let evaluator = Evaluator::new(options).unwrap();
    Invariants::new(&p.parse().unwrap(), &j.parse().unwrap(), &evaluator).unwrap()
}

#[test]
fn outside_values_and_exact_forms() {
    for row in data("polynomials.csv") {
        let sigma =
            invariants(&row[0], &row[1], Options::digits(30)).sigma(row[1].parse().unwrap());
        let sigma = sigma.unwrap();
        assert_eq!(sigma.value.unwrap().to_rational(), crate::decimal(&row[2]), "{row:?}");
        let form =
            sigma.exact.map(|form| [form.rational(), form.pi_squared()].map(Rational::to_string));
        assert_eq!(form.unwrap_or_default(), row[3..]);
        assert_eq!(sigma.status, Status::Ok);
    }
}

#[test]
fn spellings_of_one_polynomial() {
    let plain: Polynomial = "4*z^4 - 4*z^2*w^3 + w^6".parse().unwrap();
    for text in [
        "(2z^2-w^3)^2",
        "(z**2 − 0.5 w**3)(z² – 1/2·w³)",
        "z^4 - z^2w^3 + w^6/4",
        "[2Z^{2} + -W^(3)]^2 * 10^-3",
        "\t(-(w^3 - 2 z z))^2 + z - z\n",
        r"$\left(z^{2} - \frac{w^3}{2}\right)\cdot\bigl(z^2-\tfrac12\,w^{3}\bigr)$",
        "p := (x^2 - 1//2*y^3)^2;",
        "Out[3]= (2 z_1^2 - z_{2}^3)^2",
        "%1 = f(z1,z2) = (2*z1.^2 - z2^3)^2",
        "(8z^6 - 12 z^4 w^3 + 6z^2 w^6 - w^9)/(2z^2 - w^3)",
        "1/(z+w) * (2z^2-w^3)^2 (z+w)",
        "4*z^4 - 4*z^2*w^3\n + w^\\\n6",
        "4e3 z^2^2 - 4000.z^2 w^3 + .1E+4w^6",
    ] {
        assert_eq!(text.parse::<Polynomial>().unwrap(), plain, "{text}");
    }
    assert_eq!("-z^2 + w".parse::<Polynomial>().unwrap().to_string(), "-z^2 + w");
}

#[test]
fn refusals_name_the_cause() {
    let (nested, tower) = ("(".repeat(9999) + "z", "z".to_owned() + &"^1".repeat(9999));
    let long_product = (1..400).map(|i| format!("(z+{i}w+1)")).collect::<String>();
    for (text, cause) in [
        (
            "z^2 - * w",
            "character 7: expected a number, a variable or a bracket\n    z^2 - * w\n          ^",
        ),
        ("", "character 1"),
        ("(z-w", "character 1: this bracket is never closed"),
        ("z-w)", "character 4: this bracket closes nothing"),
        ("(z-w]", "expected ')'"),
        ("z2 - w3", "character 2"),
        ("x - w", "the variables are z and w"),
        ("sin(z) - w", "unexpected 'sin'"),
        ("[z,w]", "an ideal with two generators"),
        ("ideal(x^2, y, x*y)", "an ideal with 3 generators"),
        ("w = z^2", "give the expression alone"),
        ("z^2 - w^3 = 0", "give the expression alone"),
        ("        2\n(-w + z) ", "two dimensions"),
        ("      2    3\no1 = z  - w", "two dimensions"),
        ("z\n- - w\n2", "two dimensions"),
        ("$z^23 - w$", "put braces"),
        ("(z^3+w^3)/(z-w)", "leaves a remainder"),
        ("(z^2-w^2)/(z-w)(z+w)", "above or below the line"),
        ("(z^1e18-w^1e18)/(z-w)", "work"),
        ("0,5z - w", "0.5"),
        ("z/w", "divides by z or w"),
        ("z^-1 - w", "divides by z or w"),
        ("z/0", "by zero"),
        ("z^0.5 - w", "whole number"),
        ("z - z", "zero"),
        ("z - 1", "the terms z and 1"),
        ("z^2 + z w + w^3", "give z^2 and z*w one degree give w^3 another"),
        ("(z+w)^1000000000", "degree past the limit of 64"),
        ("((z+w)^64)^64", "degree past the limit of 64"),
        ("z^1000000000 + z w^999999999 + w^1000000000", "is 1000000000, past the limit"),
        ("9^9^9^9 z - w", "past the limit"),
        ("1e999999999 z - w", "past the limit"),
        ("z^2e18 - w", "10^18"),
        ("(1e99 z - w)^20", "200 digits"),
        (&nested, "nesting"),
        (&tower, "nesting"),
        (&long_product, "work"),
    ] {
        let message = text.parse::<Polynomial>().unwrap_err().to_string();
        assert!(message.contains(cause), "{cause}: {message}");
    }
}

#[test]
fn random_text_is_read_or_refused() {
    let (mut rng, mut read) = (rng(), 0);
    let pieces = [
        "z", "w", "z", "w", "2", "0", "99", ".", "e", "^", "²", "*", "/", "+", "-", "(", ")", " ",
        "\\frac", "=", "\\", "⁻", "i",
    ];
    for _ in 0..20_000 {
        let text: String = (0..rng.usize(..11)).map(|_| rng.choice(pieces).unwrap()).collect();
        match text.parse::<Polynomial>() {
            Ok(p) => {
                assert_eq!(p.to_string().parse::<Polynomial>().unwrap(), p, "{text}");
                read += 1;
            }
            Err(error) => assert!(matches!(error, Error::Input(_) | Error::Limit(_))),
        }
    }
    assert!(read > 300);
}

#[test]
fn the_routes_agree_on_powers_at_any_size() {
    let mut rng = rng();
    for _ in 0..60 {
        let (r, k, l) = (
            rng.u32(2..13),
            rng.u64(1..5),
            1 + (rng.u64(..1 << 50) >> rng.u32(..50)) % if rng.bool() { 5 } else { 1 << 50 },
        );
        let j = rng.u64(..1 << 59) >> if rng.bool() { rng.u32(..59) } else { rng.u32(52..59) };
        let p = format!("(z^{k} {} w^{l})^{r}", rng.choice(['+', '-']).unwrap());
        let options = Options::digits(rng.u64(1..150));
        let both = invariants(&p, &j.to_string(), options);
        let sigma = both.sigma(j).unwrap();
        assert_eq!(sigma.status, Status::Ok, "{p}, j = {j}");
        assert!(matches!(both.step(j).unwrap(), Step::Down | Step::Flat), "{p}, j = {j}");
        let method = rng.choice([Method::Series, Method::Closed]).unwrap();
        let alone = invariants(&p, &j.to_string(), options.with_method(method)).sigma(j).unwrap();
        assert_eq!((alone.status, alone.value), (Status::Unchecked, sigma.value));
    }
}

#[test]
fn a_rational_power_is_rounded_exactly() {
    let at = |options| invariants("(z - w^9)^2", "5", options).sigma(5).unwrap();
    let form = at(Options::default()).exact.unwrap();
    assert_eq!(*form.pi_squared(), 0);
    for method in [Method::Series, Method::Closed] {
        let options = Options::digits(40).with_method(method);
        let [low, high] = [Rounding::Down, Rounding::Up]
            .map(|side| at(options.with_rounding(side)).value.unwrap().to_rational());
        assert!(low <= *form.rational() && *form.rational() <= high);
    }
}

#[test]
fn swapping_and_reflecting_change_nothing() {
    let mut rng = rng();
    for _ in 0..12 {
        let (k, l, degree) = (rng.u64(1..4), rng.u64(1..4), rng.u64(1..5));
        // A dominant coefficient keeps the zeros off the circle.
        let large = rng.u64(..=degree);
        let q: Vec<i32> =
            (0..=degree).map(|i| if i == large { 19 } else { rng.i32(-3..3) | 1 }).collect();
        let spelled = |z: &str, w: &str| {
            let term = |(i, c)| format!("({c}) ({z}^{k})^{i} ({w}^{l})^{}", degree - i);
            (0..).zip(&q).map(term).collect::<Vec<_>>().join("+")
        };
        let [plain, swapped, reflected] = [("z", "w"), ("w", "z"), ("(-z)", "w")]
            .map(|(z, w)| invariants(&spelled(z, w), "0..7", Options::digits(40)));
        let value = |of: &Invariants, j| of.sigma(j).unwrap().value.unwrap().to_rational();
        for j in 0..=7 {
            assert_eq!(plain.sigma(j).unwrap().status, Status::Ok);
            assert!(
                value(&plain, j) == value(&swapped, j) && value(&plain, j) == value(&reflected, j)
            );
        }
        let step = value(&plain, 0) - value(&plain, 1) - 1u32;
        assert!(step.abs() < Rational::from((1, 10u128.pow(38))));
    }
}

#[test]
fn a_longer_run_lies_inside_a_shorter_one() {
    let complex = "(5z^2 - (3+4i) w^3)(2z^4 + z^2 w^3 + 2w^6)(3z^4 - z^2 w^3 + 3w^6)";
    for p in ["2z^6 + z^5 w + z w^5 + 2w^6", complex, "10^9 z - 1000000001w"] {
        let runs = [1, 7, 99, 100, 110, 3000, 20_000]
            .map(|terms| invariants(p, "0..5", Options::digits(60).with_terms(terms)));
        for j in 0..=5 {
            let sums = runs.each_ref().map(|run| run.sigma(j).unwrap());
            for pair in sums.windows(2) {
                let (short, long) = (&pair[0].enclosure, &pair[1].enclosure);
                assert!(short.lower() <= long.lower() && long.upper() <= short.upper(), "{p}, {j}");
                assert_eq!(pair[0].status, Status::Enclosed);
            }
            assert!(sums[6].value.as_ref().unwrap().to_string().len() >= 3, "{p}, {j}");
        }
    }
}

#[test]
fn small_values_keep_their_digits() {
    // For 2z − w, Σⱼ₊₁/Σⱼ tends to 1/16.
    let sequence = invariants("2z - w", "300..301", Options::digits(20));
    let [a, b] = [300, 301].map(|j| sequence.sigma(j).unwrap().value.unwrap().to_rational());
    assert!(((a / b).to_f64() - 16.0).abs() < 1e-14);
    assert!(sequence.sigma(7).is_err());
}

#[test]
fn near_ties_are_settled() {
    // These sums are extremely close to short decimals.
    let options = Options::digits(10).with_rounding(Rounding::Up);
    let sequence = invariants("10^60 z^3 + z^2 w + w^3", "4..5", options);
    for j in [4, 5] {
        assert_eq!(sequence.sigma(j).unwrap().status, Status::Ok);
        assert_ne!(sequence.step(j).unwrap(), Step::Unknown);
    }
}
