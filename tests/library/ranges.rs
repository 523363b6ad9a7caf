//! Finite sums, and sums that run to the left.

use fprec::rug::ops::Pow;
use fprec::rug::{Integer, Rational};
use fprec::{Error, Evaluation, Options, Rationality, Series, Status};

use crate::{decimal, rng};

const END: i64 = 1_000_000_000_000_000_000;

fn sum(
    text: &str,
    first: Option<i64>,
    last: Option<i64>,
    digits: u64,
) -> Result<Evaluation, Error> {
    let series: Series = text.parse()?;
    let series = match first {
        Some(first) => series.starting_at(first),
        None => series.starting_at_minus_infinity(),
    };
    last.into_iter().fold(series, Series::ending_at).evaluate(Options::digits(digits))
}

fn fraction(evaluation: &Evaluation) -> Rational {
    assert_eq!(
        (evaluation.status, evaluation.rationality),
        (Status::Ok, Some(Rationality::Rational))
    );
    evaluation.exact.as_ref().unwrap().rational().clone()
}

#[test]
fn known_values() {
    for (text, first, last, value) in [
        ("1/(n^2+1)", None, None, "3.1533480949371623483"),
        ("(-1)^n/(n^2+1)", None, None, "0.27202905498213316295"),
        ("1/n^2", Some(1), Some(1000), "1.6439345666815598031"),
        ("1/n^2", None, Some(-1), "1.6449340668482264365"),
        ("1/n", Some(1), Some(10i64.pow(12)), "28.208236780830581069"),
        ("1/n", Some(-10i64.pow(12)), Some(-1), "-28.208236780830581069"),
        ("1/(n-10^12)", Some(0), Some(10i64.pow(12) - 1), "-28.208236780830581069"),
        ("1/(n^2+1)", Some(-END), Some(END), "3.1533480949371623463"),
    ] {
        let found = sum(text, first, last, 20).unwrap();
        assert_eq!((found.status, found.value.unwrap().to_string()), (Status::Ok, value.into()));
    }
    let cubes = (Integer::from(END) * (END + 1) / 2u32).square();
    assert_eq!(fraction(&sum("n^3", Some(1), Some(END), 20).unwrap()), cubes);
    assert_eq!(fraction(&sum("(-1)^n n", Some(1), Some(END), 20).unwrap()), END / 2);
    assert_eq!(fraction(&sum("n/(n^2+1)", Some(-END), Some(END), 20).unwrap()), 0);
}

#[test]
fn refusals_name_the_cause() {
    for (text, first, last, cause) in [
        ("1/(n+7)^2", None, None, "pole at n = -7"),
        ("1/(n+7)^2", None, Some(3), "--to -8"),
        ("1/(n-700)", Some(0), Some(700), "--to 699"),
        ("1/n", Some(0), Some(700), "--from 1"),
        ("1/(n+1/3)", None, None, "only a symmetric limit"),
        ("n", None, Some(3), "do not tend to 0"),
        ("1/n", Some(5), Some(3), "ends at 3, before it starts at 5"),
        ("1/n", Some(5), Some(END + 1), "past the limit"),
    ] {
        let message = sum(text, first, last, 20).unwrap_err().to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
}

#[test]
fn a_finite_sum_is_the_fraction_that_its_terms_add_up_to() {
    let mut rng = rng();
    for _ in 0..120 {
        let (first, count) = (rng.i64(-60..60), rng.i64(1..90));
        let last = first + count - 1;
        let (past, before) = (last + rng.i64(1..40), first - rng.i64(1..40));
        let (a, b, sign) = (rng.i64(1..9), rng.i64(-9..9), [1, -1][rng.usize(..2)]);
        let [top, i, j, k, l] = [7, 3, 2, 2, 2].map(|end| rng.u32(..end));
        let text = format!(
            "({sign})^n (n^{top} + {a})/((n-({past}))^{i} (n^2-({})n+({}))^{j} (n^2+{a})^{k} (3n+({}))^{l})",
            before + past + 50,
            before * (past + 50),
            3 * b + 1
        );
        let term = |n: i64| {
            let factors = [
                (n - past, i),
                ((n - before) * (n - past - 50), j),
                (n * n + a, k),
                (3 * (n + b) + 1, l),
            ];
            let below: Integer =
                factors.into_iter().map(|(f, e)| Integer::from(f).pow(e)).product();
            let above = (Integer::from(n).pow(top) + a) * if n % 2 == 0 { 1 } else { sign };
            Rational::from((above, below))
        };
        let found = sum(&text, Some(first), Some(last), 25).unwrap();
        assert_eq!(fraction(&found), (first..=last).map(term).sum::<Rational>(), "{text}");
    }
}

#[test]
fn a_short_sum_has_no_limit_on_its_poles_or_its_digits() {
    for (power, digits) in [(0, 1_000_001), (30, 20), (900, 20)] {
        let term = |n: u32| Rational::from((1, Integer::from(10).pow(power) + n * n));
        let found = sum(&format!("1/(n^2+10^{power})"), Some(0), Some(10), digits).unwrap();
        assert_eq!(fraction(&found), (0..=10).map(term).sum::<Rational>());
    }
}

#[test]
fn a_longer_sum_with_far_poles_is_added_in_fixed_point() {
    // 10⁻³⁰·(20001 − 10⁻³⁰·Σn² + …)
    let found = sum("1/(n^2+10^30)", Some(0), Some(20_000), 30).unwrap();
    assert_eq!(found.status, Status::Ok);
    assert_eq!(found.value.unwrap().to_string(), "2.00009999999999999999973331333e-26");
    // Fixed point cannot show a zero.
    assert_eq!(fraction(&sum("n/(n^2+10^30)", Some(-6000), Some(6000), 20).unwrap()), 0);
    for (last, digits, cause) in [(END, 20, "too many to add"), (10_000_000, 10_000_000, "work")] {
        let message = sum("1/(n^2+10^30)", Some(0), Some(last), digits).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_sum_that_telescopes_keeps_its_fraction() {
    let found = sum("1/(n(n+1))", Some(1), Some(999_999), 200_000).unwrap();
    assert_eq!(fraction(&found), Rational::from((999_999, 1_000_000)));
}

#[test]
fn a_range_split_in_two_adds_up() {
    let mut rng = rng();
    for _ in 0..40 {
        let (a, b, sign) = (rng.i64(1..9), 3 * rng.i64(-9..9) + 1, [1, -1][rng.usize(..2)]);
        let text = format!("({sign})^n (n + {a})/((n^2+n+{a})(3n+({b}))^{})", rng.u32(1..3));
        let mut ends = [(); 3].map(|()| rng.i64(-END / 2..END / 2) >> rng.u32(..60));
        ends.sort();
        let (first, last) =
            (Some(ends[0]).filter(|_| rng.bool()), Some(ends[2] + 1).filter(|_| rng.bool()));
        let [whole, left, right] =
            [(first, last), (first, Some(ends[1])), (Some(ends[1] + 1), last)].map(
                |(first, last)| {
                    let found = sum(&text, first, last, 40).unwrap();
                    assert_eq!(found.status, Status::Ok, "{text} {first:?} {last:?}");
                    decimal(&found.value.unwrap().to_string())
                },
            );
        let size = left.clone().abs() + right.clone().abs();
        assert!((whole - left - right).abs() <= size * decimal("1e-38"), "{text} {ends:?}");
    }
}
