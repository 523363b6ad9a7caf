//! Zeros on the torus, and complex coefficients.

use fprec::rug::Rational;
use fprec::{Evaluator, Invariants, Method, Options, Polynomial, Rounding, Status, Step};

use crate::polynomials::invariants;
use crate::{data, decimal, rng};

fn value(of: &Invariants, j: u64) -> String {
    of.sigma(j).unwrap().value.unwrap().to_string()
}

#[test]
fn the_extrapolated_values() {
    for row in data("torus.csv") {
        let sequence = invariants(&row[0], &row[1], Options::digits(40));
        assert_eq!(value(&sequence, row[1].parse().unwrap()), row[2], "{row:?}");
    }
}

#[test]
fn each_kind_of_zero_has_its_status() {
    for (p, status) in [
        ("(z^2+w^2)^2 (z-w)", Status::Ok),
        ("(z-w)(z-i w)", Status::Ok),
        ("(5z - (3+4i) w)^3", Status::Ok),
        ("3z^2 + (1+i) z w + 2i w^2", Status::Ok),
        ("(z^2-w^2)(2z^2 + z w + 2w^2)(z - 3i w)", Status::Unchecked),
        ("(z-w)^3 (z-2w)", Status::Unchecked),
        ("2z^6+z^5w+zw^5+2w^6", Status::Enclosed),
    ] {
        let sequence = invariants(p, "0..2", Options::digits(15).with_terms(3000));
        assert!((0..=2).all(|j| sequence.sigma(j).unwrap().status == status), "{p}");
    }
}

#[test]
fn roots_of_unity_do_not_count_among_the_four_zeros() {
    // By extrapolating the partial sums.
    let sequence = invariants("(z^5-w^5)(z-2w)", "1", Options::digits(30));
    assert_eq!(value(&sequence, 1), "0.876794962163918866553910461750");
    // Rotating x by i turns these into complex polynomials, with other roots of unity.
    for p in ["(z^7+w^7)(3z-w)", "(z^3-w^3)(z^2+w^2)(2z^2+z w+2w^2)"] {
        let [plain, turned] =
            [p.into(), p.replace('z', "(i z)")].map(|p| invariants(&p, "2", Options::digits(20)));
        assert_eq!(plain.sigma(2).unwrap().status, Status::Unchecked, "{p}");
        assert_eq!(value(&plain, 2), value(&turned, 2), "{p}");
    }
}

#[test]
fn two_results() {
    assert_eq!(invariants("2z^2 + z w + 2w^2", "6", Options::digits(3)).step(6).unwrap(), Step::Up);
    let sigma = invariants("(z^3-w^3)(z-w)", "1", Options::digits(30)).sigma(1).unwrap();
    assert_eq!((sigma.status, sigma.exact.unwrap().to_string()), (Status::Ok, "π²/3 − 2".into()));
}

#[test]
fn roots_of_unity_reach_any_j() {
    // For large j the sequence falls like C/j.
    let sequence = invariants("z^2 + z w + w^2", "1e6,1e18", Options::digits(30));
    let [near, far] = [6, 18].map(|n| decimal(&value(&sequence, 10u64.pow(n))) * 10u64.pow(n));
    assert!((near / far - 1u32).abs() < decimal("1e-5"));
}

#[test]
fn zeros_almost_on_top_of_each_other() {
    for p in [
        "(z-w)(1000z-1001w)",
        "1000z^2 - 1999 z w + 1000w^2",
        "10^30 z^2 - (2*10^30-1) z w + 10^30 w^2",
    ] {
        let [short, long] = [8, 14].map(|digits| {
            invariants(p, "1", Options::digits(digits).with_terms(20_000)).sigma(1).unwrap()
        });
        assert_eq!(long.status == Status::Enclosed, p.starts_with("10^30"), "{p}");
        assert!(short.enclosure.overlaps(&long.enclosure), "{p}");
        // All three are near (z − w)², whose Σ₁ is 2π²/3 − 5.
        assert!((long.enclosure.lower() - decimal("1.5797")).abs() < decimal("0.2"), "{p}");
    }
}

#[test]
fn zeros_very_near_the_circle_and_very_far_from_it() {
    let options = Options::digits(30).with_terms(100);
    let near = "z - (1 + 1e-400) w";
    assert_eq!(invariants(near, "1", options).sigma(1).unwrap().status, Status::Enclosed);
    let closed = Evaluator::new(options.with_method(Method::Closed)).unwrap();
    let refusal = Invariants::new(&near.parse().unwrap(), &"1".parse().unwrap(), &closed);
    assert!(refusal.unwrap_err().to_string().contains("too near the torus"));
    // A zero near the origin is almost a monomial factor, which leaves π²/6 − 1.
    let far = invariants("(z-w)(1e900 z - w)", "1", options);
    assert_eq!(value(&far, 1), "0.644934066848226436472415166646");
}

#[test]
fn reflecting_a_zero_keeps_the_flat_steps() {
    for (p, same) in
        [("(z-2w)(2z+w)", "4z^2 - w^2"), ("(z^2-w^2)(z-2w)(2z+w)", "(z^2-w^2)(4z^2-w^2)")]
    {
        let [p, same] = [p, same].map(|p| invariants(p, "0..5", Options::digits(12)));
        for j in 0..=5 {
            assert_eq!(
                (value(&p, j), p.step(j).unwrap()),
                (value(&same, j), same.step(j).unwrap())
            );
        }
        assert_eq!(p.step(3).unwrap(), Step::Flat);
    }
}

#[test]
fn rotating_changes_nothing_and_more_digits_agree() {
    let mut rng = rng();
    let factors =
        ["z - w", "z + i w", "2z^2 + z w + 2w^2", "z - 2w", "3z + (1+i) w", "5z + (4-3i) w"];
    for _ in 0..10 {
        let p: String = (0..2).map(|_| format!("({})", rng.choice(factors).unwrap())).collect();
        let (p, j, digits) = (p.replace('w', "(w^2)"), rng.u64(..12), rng.u64(5..40));
        let down = |digits: u64| Options::digits(digits).with_rounding(Rounding::Down);
        let at = |p: &str, digits: u64| value(&invariants(p, &j.to_string(), down(digits)), j);
        let (plain, longer) = (at(&p, digits), at(&p.replace('z', "(i z)"), digits + 20));
        assert!(
            longer.starts_with(plain.split('e').next().unwrap()),
            "{p}, j = {j}: {plain} {longer}"
        );
    }
}

#[test]
fn the_zeros_alone_give_the_digits_of_the_recursion() {
    for (p, j) in [("(2z - w)^3 (z + 3i w)", 0), ("z^5 + 3z^2 w^6 - 7w^10", 9), ("z - 2w", 300)] {
        let [series, closed] = [Method::Series, Method::Closed].map(|method| {
            invariants(p, &j.to_string(), Options::digits(60).with_method(method)).sigma(j).unwrap()
        });
        assert!(series.closed_form.is_none() && closed.series.is_none());
        assert_eq!(series.value.unwrap(), closed.value.unwrap(), "{p}");
    }
}

#[test]
fn a_complex_inner_product() {
    // ⟨w·p, z·p⟩/‖p‖² is 2·conj(1 + i)/6 for p = 2z + (1 + i)w.
    let p: Polynomial = "2z + (1+i) w".parse().unwrap();
    let product = p.inner_product(1, 0).unwrap().unwrap();
    assert_eq!((product.sign, product.square), (0, Rational::from((2, 9))));
    assert_eq!(product.direction, [1, -1]);
    assert_eq!(p.to_string(), "2*z + (1 + I)*w");
}
