//! Elementary values of rational series, and the theorems on them.

use fprec::Rationality::{Irrational, Rational, Unknown};
use fprec::embed::{ExactTree, Operation, Real};
use fprec::rug::Float;
use fprec::rug::float::Constant;
use fprec::rug::ops::Pow;
use fprec::{Evaluation, Method, Options, Series, Status};

use crate::rng;

/// From that index on, or over all integers.
fn series(text: &str, from: Option<i64>) -> Series {
    let series: Series = text.parse().unwrap();
    match from {
        Some(from) => series.starting_at(from),
        None => series.starting_at_minus_infinity(),
    }
}

#[track_caller]
fn sum(text: &str, from: Option<i64>) -> Evaluation {
    let sum = series(text, from).evaluate(Options::digits(30)).unwrap();
    assert_eq!(sum.status, Status::Ok, "{text}");
    sum
}

#[test]
fn the_forms_of_a_textbook() {
    let mut wrong = Vec::new();
    for (text, from, exact, rationality) in [
        ("1/(n^2+1)", None, "pi/tanh(pi)", Irrational),
        ("(-1)^n/(n^2+1)", None, "pi/sinh(pi)", Irrational),
        ("1/(n^2+1)", Some(0), "pi/(2*tanh(pi)) + 1/2", Irrational),
        ("1/(n^2+4)", Some(1), "pi/(4*tanh(2*pi)) - 1/8", Irrational),
        ("1/(n^2+n+1)", Some(0), "pi*tanh(pi*sqrt(3)/2)/sqrt(3)", Irrational),
        ("1/(n^2+1)^2", None, "pi/(2*tanh(pi)) + pi^2/(2*sinh(pi)^2)", Irrational),
        ("(-1)^n (2n+1)/(n^2+n+1)", Some(0), "pi/cosh(pi*sqrt(3)/2)", Irrational),
        ("1/(n^4+4)", None, "pi/(4*tanh(pi))", Irrational),
        ("1/(9n^2+6n+10)", None, "pi*sinh(2*pi)/(9*(cosh(2*pi) + 1/2))", Irrational),
        ("1/((n-10^12)^2+1)", None, "pi/tanh(pi)", Irrational),
        ("1/(n^2-2)", None, "-pi/(sqrt(2)*tan(pi*sqrt(2)))", Unknown),
        ("1/((3n+1)(3n+2))", Some(0), "pi/(3*sqrt(3))", Irrational),
        ("(-1)^n/(3n+1)", Some(0), "pi/(3*sqrt(3)) + log(2)/3", Irrational),
        ("1/(n(4n+1))", Some(1), "4 - pi/2 - 3*log(2)", Irrational),
        ("(-1)^n/(2n+1)^2", Some(0), "Catalan", Unknown),
        ("1/(4n+1)^2", Some(0), "pi^2/16 + Catalan/2", Unknown),
        ("1/(3n+1)^3", Some(0), "2*pi^3/(81*sqrt(3)) + 13*zeta(3)/27", Unknown),
        ("1/(5n+1)^2", None, "pi^2/(25*sin(pi/5)^2)", Irrational),
        ("(-1)^n/(5n+1)", None, "pi/(5*sin(pi/5))", Irrational),
        ("1/((8n+1)(8n+7))", Some(0), "pi/48 + pi/(24*sqrt(2))", Irrational),
        ("1/((5n+1)(5n+2))", Some(0), "psi(2/5)/5 - psi(1/5)/5", Irrational),
        ("1/(n^2+1) - 1/(4n^2+1) - 1/((2n+1)^2+1)", Some(0), "0", Rational),
        // A form that is too long is left out, and the theorem still applies.
        ("1/(n^2+1)", Some(1_000_000_000), "", Irrational),
        ("1/(3n^2+n+1)", Some(0), "", Unknown),
        ("1/(n^4+1)", None, "", Unknown),
        ("1/(n^2+1)^25", None, "", Unknown),
    ] {
        let sum = sum(text, from);
        let found = (sum.expression().unwrap_or_default(), sum.rationality.unwrap());
        wrong.extend((found != (exact.into(), rationality)).then_some((text, found)));
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn no_theorem_is_stretched() {
    for text in [
        "1/(n^2+1) + 1/(n^2+2)",
        "1/(n^2+1) + (-1)^n/(n+1)",
        "1/(n+1)^2 + (-1)^n/(n+1)",
        // These are 1, which their forms do not show.
        "1/(n^2+1) - 1/(9n^2+1) - 1/((3n+1)^2+1) - 1/((3n+2)^2+1) + 1/((n+1)(n+2))",
        "1/(5n+1) - 1/(15n+1) - 1/(15n+6) - 1/(15n+11) - 1/(5n+2) + 1/(15n+2) + 1/(15n+7) \
         + 1/(15n+12) + 1/((n+1)(n+2))",
    ] {
        let sum = sum(text, Some(0));
        assert!(sum.expression().is_some(), "{text}");
        assert_eq!(sum.rationality, Some(Unknown), "{text}");
    }
    assert_eq!(sum("1/(n^2+3) + 1/(n^2+n+1) + 1/(n+1)^2", Some(0)).rationality, Some(Irrational));
    assert_eq!(sum("1/((5n+1)(7n+2))", Some(10i64.pow(15))).rationality, Some(Irrational));
}

#[test]
fn sums_far_below_their_terms() {
    let small = sum("(-1)^n/(n^2+600^2)", None);
    assert_eq!(small.expression().unwrap(), "pi/(600*sinh(600*pi))");
    let options = Options::digits(5).with_method(Method::Closed);
    let tiny = series("(-1)^n/(n^2+10^12)", None).evaluate(options).unwrap();
    assert_eq!((tiny.status, tiny.rationality), (Status::Enclosed, Some(Irrational)));
}

#[test]
fn latex_has_the_same_tree() {
    let latex = |text| sum(text, Some(0)).expression_latex().unwrap();
    assert_eq!(latex("1/(n^2+1)"), r"\pi\coth(\pi)/2 + 1/2");
    assert_eq!(latex("1/((3n+1)(3n+2))"), r"\pi/(3\sqrt{3})");
}

#[test]
fn arithmetic_knows_roots_and_no_false_relation() {
    let real = |text: &str, from| {
        Real::sum(&series(text, from), Options::digits(30), &sum(text, from)).unwrap()
    };
    let apply = |a: &Real, operation, b: &Real| a.apply(operation, b).unwrap();
    let rationality = |x: &Real| x.evaluate(Options::digits(9)).unwrap().rationality.unwrap();
    let (third, pi) = (real("1/((3n+1)(3n+2))", Some(0)), real("4(-1)^n/(2n+1)", Some(0)));
    let root = apply(&pi, Operation::Divide, &third);
    assert_eq!(apply(&root, Operation::Multiply, &root).fraction().unwrap(), Some(27.into()));
    // (27 + √27)/(1 + √27) is √27, in another form.
    let [above, below] =
        [27, 1].map(|n| apply(&root, Operation::Add, &fprec::rug::Rational::from(n).into()));
    let same = apply(&above, Operation::Divide, &below);
    assert_eq!(same.compare(&root).unwrap(), Some(std::cmp::Ordering::Equal));
    assert_eq!(same.fingerprint().unwrap(), root.fingerprint().unwrap());
    // coth² − 1/sinh² is 1.
    let [coth, csch] = ["1/(n^2+1)", "(-1)^n/(n^2+1)"].map(|text| {
        let x = apply(&real(text, None), Operation::Divide, &pi);
        apply(&x, Operation::Multiply, &x)
    });
    let one = apply(&coth, Operation::Subtract, &csch);
    assert_eq!((rationality(&one), one.fraction().unwrap()), (Unknown, None));
}

const BITS: u32 = 900;

fn by_mpfr(tree: &ExactTree) -> Float {
    match tree {
        ExactTree::Number(c) => Float::with_val(BITS, c),
        ExactTree::Sum(terms) => terms.iter().map(by_mpfr).reduce(|a, b| a + b).unwrap(),
        ExactTree::Product(factors) => factors.iter().map(by_mpfr).reduce(|a, b| a * b).unwrap(),
        ExactTree::Power(base, exponent) => by_mpfr(base).pow(exponent),
        ExactTree::Function("pi", _) => Float::with_val(BITS, Constant::Pi),
        ExactTree::Function(name, arguments) => match (*name, by_mpfr(&arguments[0])) {
            ("sqrt", x) => x.sqrt(),
            ("sin", x) => x.sin(),
            ("cos", x) => x.cos(),
            ("tan", x) => x.tan(),
            ("sinh", x) => x.sinh(),
            ("cosh", x) => x.cosh(),
            ("tanh", x) => x.tanh(),
            _ => panic!("{name} is no circular or hyperbolic function"),
        },
        _ => panic!("{tree:?}"),
    }
}

#[test]
fn every_random_sum_over_all_integers_is_elementary() {
    let mut rng = rng();
    for _ in 0..60 {
        // An odd constant beside even coefficients leaves no whole pole.
        let [f, g] = [(); 2].map(|()| {
            let (a, b, c) = (2 * rng.i32(0..4), 2 * rng.i32(1..9), 2 * rng.i32(-9..9) + 1);
            format!("({a}n^2 + {b}n + {c})^{}", rng.u32(1..4))
        });
        let sign = [1, -1][rng.usize(..2)];
        let text = format!("({sign})^n (n + {})/({f} {g} (3n+1))", rng.i32(1..9));
        let sum = sum(&text, None);
        let value = by_mpfr(&ExactTree::of(&sum).unwrap_or_else(|| panic!("{text}")));
        let series = sum.series.unwrap();
        assert!(series.lower() <= value && value <= series.upper(), "{text}");
    }
}
