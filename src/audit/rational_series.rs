//! The general routes against the tuned ones of F.

use fastrand::Rng;

use super::cases::Cases;
use super::reference::Reference;
use crate::error::Result;
use crate::submodules::generators::exponents::Exponents;
use crate::sums::poles::partial_fractions::PartialFractions;
use crate::sums::rational::Series;
use crate::sums::terms::telescope::Reduced;
use crate::{Evaluator, Options, Status};

pub fn agree_with_f(
    reference: &Reference,
    Exponents { k, l }: Exponents,
    cases: &mut Cases,
) -> Result<()> {
    let series: Series = "(r+1)^2/((r+mu)(r+mu+1)(r+nu)(r+nu+1))".parse()?;
    let (parts, scale) =
        (series.with_mu(k.into()).with_nu(l.into()).parts()?.functions, reference.scale);
    let summed = |reduced: Reduced| Ok::<_, crate::Error>(reduced.enclose(scale)?.0);
    let closed = (reference.paper.closed_form)(k, l).enclose(scale);
    for (route, computed, claimed) in [
        ("terms", summed(Reduced::plain(&parts, 1000))?, &closed),
        ("telescoping", summed(Reduced::new(&parts, 1000))?, &closed),
        (
            "partial fractions",
            PartialFractions::new(&parts, 1000).enclose(scale)?,
            reference.f(k, l),
        ),
    ] {
        cases.overlap(format_args!("F({k},{l}) by {route}"), &computed, claimed);
    }
    Ok(())
}

/// At this many digits the closed form leaves Stirling's series, and F's series Euler–Maclaurin's.
pub fn many_digits(_: &mut Rng, cases: &mut Cases) {
    let options = Options::digits(6200);
    let sum = "1/(3n^2+n+1)".parse::<Series>().and_then(|sum| sum.starting_at(9).evaluate(options));
    let cell = Evaluator::new(options).and_then(|evaluator| evaluator.evaluate(3, 10u64.pow(18)));
    for (name, found) in [("1/(3n^2+n+1)", sum), ("F(3,10^18)", cell)] {
        cases.compare(format_args!("{name}"), found.ok().map(|x| x.status), Some(Status::Ok));
    }
}
