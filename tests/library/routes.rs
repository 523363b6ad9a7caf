//! A faulty route in place of a good one.

use fprec::rug::Rational;
use fprec::{
    Acceleration, Enclosure, Estimate, Evaluator, ExactForm, Options, Reconstruction, Route,
    Status, Table,
};

use crate::{decimal, evaluate};

/// The true value, moved by `shift` and widened by `blur`.
struct Faulty {
    shift: &'static str,
    blur: &'static str,
}

impl Route for Faulty {
    fn enclose(&self, mu: u64, nu: u64, bits: u32) -> fprec::Result<Estimate> {
        let ball = evaluate(Options::digits(u64::from(bits) / 3), mu, nu).enclosure;
        let (low, high) = (ball.lower() + decimal(self.shift), ball.upper() + decimal(self.shift));
        Ok(Enclosure::spanning(&(low - decimal(self.blur)), &(high + decimal(self.blur)), bits)
            .into())
    }
}

fn evaluator() -> Evaluator {
    Evaluator::new(Options::digits(30)).unwrap()
}

#[test]
fn a_wrong_last_digit_is_a_mismatch_in_either_route() {
    let wrong = || Faulty { shift: "1e-30", blur: "0" };
    for evaluator in
        [evaluator().with_series_route(wrong()), evaluator().with_closed_route(wrong())]
    {
        let table = Table::new("1".parse().unwrap(), "1..3".parse().unwrap()).unwrap();
        let mut csv = Vec::new();
        let summary = table.write_csv(&evaluator, &mut csv).unwrap();
        assert_eq!(String::from_utf8(csv).unwrap().matches(",,mismatch,").count(), 3);
        assert!(
            summary
                .mismatches
                .iter()
                .map(|m| (m.nu, &*m.reason))
                .eq((1..=3).map(|nu| (nu, "disjoint")))
        );
        assert!(summary.least_agreed_digits < Some(30));
    }
}

#[test]
fn a_loose_route_is_a_mismatch_and_a_sound_one_is_not() {
    let with =
        |blur| evaluator().with_series_route(Faulty { shift: "0", blur }).evaluate(1, 1).unwrap();
    assert_eq!(with("0").status, Status::Ok);
    assert_eq!((with("1e-25").status, with("1e-25").value), (Status::Mismatch, None));
}

#[test]
fn a_sound_route_with_no_exact_value_contradicts_nothing() {
    let sound = || Faulty { shift: "0", blur: "0" };
    for (evaluator, outcome) in [
        (evaluator().with_closed_route(sound()), Reconstruction::Uncompared),
        (evaluator().with_series_route(sound()), Reconstruction::Confirmed),
    ] {
        let cell = evaluator.evaluate(2, 5).unwrap();
        assert_eq!((cell.status, cell.reconstruction), (Status::Ok, Some(outcome)));
    }
}

/// A closed form for F(1,3) that is wrong only far beyond the working precision.
struct NearlyAQuarter;

impl Route for NearlyAQuarter {
    fn enclose(&self, _: u64, _: u64, _: u32) -> fprec::Result<Estimate> {
        unreachable!("the exact form is used")
    }

    fn exact(&self, _: u64, _: u64, _: u64) -> Option<ExactForm> {
        Some(ExactForm::new(decimal("0.25") + decimal("1e-900"), Rational::new()))
    }
}

#[test]
fn the_series_contradicts_a_wrong_fraction_that_digits_cannot_see() {
    let cell = evaluator().with_closed_route(NearlyAQuarter).evaluate(1, 3).unwrap();
    assert!(cell.series.unwrap().overlaps(&cell.closed_form.unwrap()));
    assert_eq!(
        (cell.status, cell.reconstruction),
        (Status::Mismatch, Some(Reconstruction::Contradicted))
    );
}

#[test]
fn a_small_parameter_beside_a_huge_one_at_many_digits() {
    for (mu, nu) in [(1, 10u64.pow(18)), (700, 10u64.pow(9))] {
        let [quick, slow] = [Acceleration::Auto, Acceleration::EulerMaclaurin]
            .map(|way| evaluate(Options::digits(6200).with_acceleration(way), mu, nu));
        assert_eq!((quick.status, &quick.value), (Status::Ok, &slow.value));
        assert!(quick.terms < slow.terms);
    }
}
