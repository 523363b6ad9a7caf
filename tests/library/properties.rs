use fprec::rug::Rational;
use fprec::{Acceleration, Exact, Method, Options, Rounding, Status};

use crate::{data, decimal, evaluate, rng, text};

/// Cells of every size and shape: on the band, close to it, and far apart.
fn cell(rng: &mut fastrand::Rng) -> (u64, u64) {
    let mut any = || 1 + (rng.u64(..1 << 58) >> rng.u32(..58));
    let (mu, far) = (any(), any());
    (mu, [mu, mu + 1, mu + 2 + far % 300, far][rng.usize(..4)])
}

fn quick(digits: u64) -> Options {
    Options::digits(digits).with_exact(Exact::Never)
}

#[test]
fn enclosures_hold_the_outside_values_tightly() {
    let (mut rng, rows) = (rng(), data("f.csv"));
    for _ in 0..300 {
        let (row, digits) = (&rows[rng.usize(..rows.len())], rng.u64(1..60));
        let cell = evaluate(quick(digits), row[0].parse().unwrap(), row[1].parse().unwrap());
        let truth = decimal(&row[2]);
        let slack = &truth * decimal("1e-99");
        for ball in [cell.series.unwrap(), cell.closed_form.unwrap()] {
            assert!(
                ball.lower() <= truth.clone() + &slack && truth.clone() - &slack <= ball.upper()
            );
            assert!(ball.upper() - ball.lower() < &truth * decimal(&format!("1e-{}", digits + 15)));
        }
    }
}

#[test]
fn the_routes_agree_and_f_is_symmetric() {
    let mut rng = rng();
    for _ in 0..400 {
        let ((mu, nu), digits) = (cell(&mut rng), rng.u64(1..400));
        let both = evaluate(quick(digits), mu, nu);
        assert_eq!(both.status, Status::Ok, "F({mu},{nu}) at {digits}");
        assert!(both.agreed_digits.unwrap() >= digits + 15, "F({mu},{nu}) at {digits}");
        assert_eq!(both.value.unwrap().to_string(), text(quick(digits), nu, mu));
    }
}

#[test]
fn f_strictly_decreases() {
    let mut rng = rng();
    for _ in 0..200 {
        let (mu, nu) = cell(&mut rng);
        let at = |mu, nu| evaluate(quick(60), mu, nu).enclosure;
        assert!(at(mu + 1, nu).upper() < at(mu, nu).lower(), "({mu},{nu})");
        assert!(at(mu, nu + 1).upper() < at(mu, nu).lower(), "({mu},{nu})");
    }
}

#[test]
fn twenty_more_digits_round_to_the_same() {
    let mut rng = rng();
    for _ in 0..200 {
        let ((mu, nu), digits) = (cell(&mut rng), rng.u64(1..120));
        let at = |digits, rounding| -> Rational {
            evaluate(quick(digits).with_rounding(rounding), mu, nu).value.unwrap().to_rational()
        };
        let (low, high) = (at(digits, Rounding::Down), at(digits, Rounding::Up));
        let (finer_low, finer_high) =
            (at(digits + 20, Rounding::Down), at(digits + 20, Rounding::Up));
        assert!(low <= finer_low && finer_high <= high);
        assert!(high.clone() - &low <= &low * decimal(&format!("1e{}", 1 - digits as i64)));
        let middle = (low.clone() + &high) / 2;
        if finer_high < middle || middle < finer_low {
            assert_eq!(at(digits, Rounding::Nearest), if finer_high < middle { low } else { high });
        }
    }
}

#[test]
fn the_two_accelerations_overlap() {
    let mut rng = rng();
    for _ in 0..200 {
        let ((mu, nu), digits) = (cell(&mut rng), rng.u64(1..300));
        let nu = nu.clamp(mu.saturating_sub(mu / 2 + 9000).max(1), 2 * mu + 9000);
        let [markov, other] = [Acceleration::Markov, Acceleration::EulerMaclaurin].map(|choice| {
            evaluate(quick(digits).with_method(Method::Series).with_acceleration(choice), mu, nu)
        });
        assert!(markov.enclosure.overlaps(&other.enclosure), "F({mu},{nu}) at {digits}");
        assert_eq!(markov.value, other.value);
    }
}
