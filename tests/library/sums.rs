//! Any rational series.

use fprec::rug::float::Constant;
use fprec::rug::ops::Pow;
use fprec::rug::{Float, Rational};
use fprec::{Enclosure, Evaluation, Method, Options, Rationality, Rounding, Series, Status};

use crate::{data, decimal, rng};

fn sum_with(text: &str, from: i64, options: Options) -> Evaluation {
    let series = text.parse::<Series>().unwrap().starting_at(from);
    series.evaluate(options).unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[track_caller]
fn sum(text: &str, from: i64, digits: u64) -> Evaluation {
    let sum = sum_with(text, from, Options::digits(digits));
    assert_eq!(sum.status, Status::Ok, "{text} from {from}");
    sum
}

fn value(sum: Evaluation) -> String {
    sum.value.unwrap().to_string()
}

fn holds(ball: &Enclosure, truth: &Float) -> bool {
    *truth >= ball.lower() && *truth <= ball.upper()
}

#[test]
fn the_values_of_pari() {
    for row in data("series.csv") {
        let (ours, theirs) = (sum(&row[0], row[1].parse().unwrap(), 50), decimal(&row[2]));
        let error = (ours.value.unwrap().to_rational() / theirs - 1u32).abs();
        assert!(error < decimal("1.1e-49"), "{row:?}");
    }
}

/// Long enough for blocks of steps, and for rounded Bernoulli numbers.
#[test]
fn thousands_of_digits_against_mpfr() {
    let float = |x: u32| Float::with_val(21_000, x);
    let pi = Float::with_val(21_000, Constant::Pi);
    let root = |x: Float| x.clone() * &pi;
    let cotangent = |a: Float| (root(a.clone()).cot() * root(a.clone()) + 1u32) / a.square() / -2;
    for (text, from, truth) in [
        ("1/(n^2+1)", 0, (pi.clone().coth() * &pi + 1u32) / 2u32),
        ("1/(3n^2-2)", 0, cotangent((float(2) / 3u32).sqrt()) / 3u32),
        ("1/n^5", 1, float(5).zeta()),
        ("(-1)^n/(2n+1)^2", 0, Float::with_val(21_000, Constant::Catalan)),
        ("1/(n+1) - 1/(n+1/3)", 0, -(root(float(3).sqrt()) / 6u32 + float(27).ln() / 2u32)),
    ] {
        // The closed form changes its method between these two.
        for digits in [2000, 6000] {
            assert!(holds(&sum(text, from, digits).enclosure, &truth), "{text}");
        }
    }
}

#[test]
fn pitfalls() {
    for (text, digits, expected) in [
        ("1/(n²+10⁶)", 6, "0.00157130"),
        ("1/((n−1001/2)²+10⁻⁶)", 6, "9.86758"),
        ("(n−3)/((n−3)(n+1)²)", 6, "1.64493"),
        ("1/(n+1) − 1/(n+2)", 3, "1.00"),
        ("1/(n+1/2)² − 3/(n+1)²", 40, "0"),
        ("1/(3n+1)^2 + 1/(3n+2)^2 - 8/(3n+3)^2", 40, "0"),
        ("(−1)ⁿ/(n+1)", 5, "0.69315"),
        ("0", 5, "0"),
        ("10^1000/(n^2+1)", 5, "2.0767e1000"),
        ("1/((n+1)(n+2)(n+1+10^-1000))", 5, "0.64493"),
        ("1/(((n+10^12)^2+49*10^22)(n+1))", 1, "2e-23"),
    ] {
        assert_eq!(value(sum(text, 0, digits)), expected, "{text}");
    }
    assert_eq!(value(sum("1/(n+0.1)^2", 0, 60)), value(sum("100/(10n+1)^2", 0, 60)));
    let [near, multiplied, double] =
        ["1/((n²+1)(n²+1+10⁻⁴⁰))", "1/(n^4 + (2+10^-40)n^2 + 1 + 10^-40)", "1/(n²+1)²"]
            .map(|text| value(sum(text, 0, 90)));
    assert!(near == multiplied && near[..38] == double[..38] && near[..44] != double[..44]);
    let cancelled = "(n-3)/((n-3)(n+1)^2)".parse::<Series>().unwrap();
    assert_eq!(cancelled.cancelled_poles().unwrap(), [3]);
    assert!(cancelled.starting_at(4).cancelled_poles().unwrap().is_empty());
}

#[test]
fn each_rounding_of_negative_and_exact_values() {
    let modes = [Rounding::Down, Rounding::Nearest, Rounding::Up];
    for method in [Method::Both, Method::Series, Method::Closed] {
        let all = |text: &str| {
            let options = Options::digits(3).with_method(method);
            modes.map(|mode| value(sum_with(text, 0, options.with_rounding(mode))))
        };
        assert_eq!(all("1/(n^2-2)"), ["-0.557", "-0.557", "-0.556"]);
        assert_eq!(all("1/(n^2+1) - 1/((n+1)^2+1)"), ["1.00"; 3]);
        assert_eq!(all("(2n+1)/(n^4+2n^3+3n^2+2n+2)"), ["1.00"; 3]);
    }
}

#[test]
fn a_zero_that_no_form_shows_is_enclosed() {
    // The terms at 2n and 2n + 1 together are those of the first series.
    let zero = sum_with("1/(n^3+2) - 1/(8n^3+2) - 1/((2n+1)^3+2)", 0, Options::digits(20));
    assert_eq!((zero.status, zero.value), (Status::Enclosed, None));
    assert!(zero.enclosure.lower() < 0 && zero.enclosure.upper() > 0);
    assert!(zero.enclosure.upper() < decimal("1e-1000"));
}

#[test]
fn exact_forms_and_rationality() {
    use Rationality::{Irrational, Rational, Unknown};
    for (text, from, exact, rationality) in [
        ("1/n^6", 1, "pi^6/945", Irrational),
        ("1/(n^2 (n+1)^3)", 1, "pi^2/2 + zeta(3) - 6", Unknown),
        ("1/(2n+1)^3", 0, "7*zeta(3)/8", Irrational),
        ("1/(n(2n+1))", 1, "2 - 2*log(2)", Irrational),
        ("(-1)^n/n^2", 1, "-pi^2/12", Irrational),
        ("(-1)^n/(2n+1)", 0, "pi/4", Irrational),
        ("(-1)^n/(2n+1)^5", 0, "5*pi^5/1536", Irrational),
        ("1/(3n+1)^2", 0, "zetahurwitz(2,1/3)/9", Unknown),
        ("1/((n+1)(3n+1))", 0, "pi/(4*sqrt(3)) + 3*log(3)/4", Irrational),
        ("1/(n-1/2)^2", -1, "pi^2/2 + 40/9", Irrational),
        ("1/(n^2+3n+2)", 0, "1", Rational),
        ("1/n^2", 1_000_000, "zetahurwitz(2,1000000)", Irrational),
        ("1/(n(n+10^9))", 1, "psi(1000000001)/1000000000 - psi(1)/1000000000", Rational),
        ("1/(n^2+1) - 1/((n+2)^2+1) + 1/(n+1)^2", 0, "pi^2/6 + 3/2", Irrational),
        ("1/(n^2+1) - 1/((n+10^9)^2+1)", 0, "", Rational),
        ("1/(n^3+2) - 1/((n+1)^3+2) + 1/(n^2+1)", 0, "pi/(2*tanh(pi)) + 1", Irrational),
        ("1/(n+1/2)^2", -1_000_000, "pi^2 - zetahurwitz(2,2000001/2)", Irrational),
    ] {
        let sum = sum(text, from, 30);
        assert_eq!(sum.expression().unwrap_or_default(), exact, "{text}");
        assert_eq!(sum.rationality, Some(rationality), "{text}");
    }
}

#[test]
fn far_starts_and_far_poles() {
    let pi = Float::with_val(400, Constant::Pi);
    let whole_line = pi.clone().coth() * &pi - Float::with_val(400, 1e-18f64);
    let long = sum("1/(n^2+1)", -10i64.pow(18), 30);
    assert!((whole_line - long.value.unwrap().to_rational()).abs() < 1e-29);
    let behind = sum("1/(n - 10^15 - 1/2)^2", 0, 14);
    assert_eq!(value(behind), "9.8696044010894");
    assert_eq!(value(sum("1/n^3", 10i64.pow(18), 10)), "5.000000000e-37");
    let f = "(r+1)^2/((r+mu)(r+mu+1)(r+nu)(r+nu+1))".parse::<Series>().unwrap();
    for (mu, nu) in [(1, 10u64.pow(18)), (5000, 5001), (70_000, 3), (10u64.pow(12), 10u64.pow(15))]
    {
        let general = f.clone().with_mu(mu.into()).with_nu(nu.into());
        let general = general.evaluate(Options::digits(60)).unwrap();
        assert_eq!(
            (general.status, value(general)),
            (Status::Ok, crate::text(Options::digits(60), mu, nu))
        );
    }
}

/// A convergent summand with no whole pole, and its term at n.
fn random(rng: &mut fastrand::Rng) -> (String, impl Fn(i64) -> Rational + use<>) {
    let mut factor = || {
        let degree = rng.u32(1..5);
        let constant = 2 * rng.i64(-40..40) + 1;
        ([constant, 2 * rng.i64(-9..9), 2 * rng.i64(1..4)], degree, rng.u32(1..4))
    };
    let factors = [factor(), factor()]
        .map(|([a, b, c], degree, e)| ([a, b * i64::from(degree > 1), c], degree, e));
    let (top, sign) = (rng.i64(1..99), [1, -1][rng.usize(..2)]);
    let below = factors.map(|([a, b, c], degree, e)| format!("({a} + {b}n + {c}n^{degree})^{e}"));
    let term = move |n: i64| {
        let value = |([a, b, c], degree, e): ([i64; 3], u32, u32)| {
            Rational::from(a + b * n + c * n.pow(degree)).pow(e)
        };
        Rational::from(if n % 2 == 0 { top } else { top * sign })
            / value(factors[0])
            / value(factors[1])
    };
    (format!("({sign})^n*{top}/({})", below.join(" ")), term)
}

#[test]
fn random_series_are_tight_shift_by_their_terms_and_add() {
    let mut rng = rng();
    for _ in 0..25 {
        let ((a, term), (b, _)) = (random(&mut rng), random(&mut rng));
        let (from, count, digits) = (rng.i64(-30..30), rng.i64(1..9), rng.u64(1..120));
        let [first, second, later] = [(&a, from), (&b, from), (&a, from + count)]
            .map(|(text, from)| sum(text, from, digits));
        assert!(first.agreed_digits.unwrap() >= digits, "{a}");
        let passed: Rational = (from..from + count).map(term).sum();
        let ends = |of: &Evaluation| [of.enclosure.lower(), of.enclosure.upper()];
        let ([low, high], [x, y], [u, v]) = (ends(&first), ends(&later), ends(&second));
        assert!(x + &passed <= high && low <= y + &passed, "{a} from {from}");
        let [x, y] = ends(&sum(&format!("{a} + 3*{b}"), from, digits));
        assert!(x <= high + v * 3 && low + u * 3 <= y, "{a} and {b} from {from}");
    }
}
