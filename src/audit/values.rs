//! Statements that are checked against the digits of the series. A pair (k,ℓ) also picks a cell.

use std::cmp::Ordering;

use super::cases::Cases;
use super::reference::{Reference, order, summed};
use crate::arith::fraction::simplest;
use crate::error::Result;
use crate::proof::options::Acceleration;
use crate::submodules::generators::exponents::Exponents;
use crate::sums::poles;
use crate::sums::terms;

pub fn closed_form(
    reference: &Reference,
    Exponents { k, l }: Exponents,
    gap: u64,
    cases: &mut Cases,
) -> Result<()> {
    let mu = if gap < 2 { (k - 1) * reference.max + l } else { k };
    let (nu, claimed) =
        (mu + gap, (reference.paper.closed_form)(mu, mu + gap).enclose(reference.scale));
    cases.overlap(format_args!("F({mu},{nu})"), &summed(mu, nu, reference.scale)?, &claimed);
    Ok(())
}

/// Gaps and sizes at which the routes take logarithms, Bernoulli numbers and steps from a neighbour.
pub fn far_cells(
    reference: &Reference,
    Exponents { k, l }: Exponents,
    cases: &mut Cases,
) -> Result<()> {
    let (mu, scale) = (k.pow(k.min(9) as u32), reference.scale + 64);
    let nu = mu + l.pow(l.min(9) as u32 + 3) - 1;
    let (summed, _) = terms::enclose(mu, nu, scale, Acceleration::EulerMaclaurin)?;
    let claimed = match nu < 100 {
        true => (reference.paper.closed_form)(mu, nu).enclose(scale),
        false => poles::enclose(mu, nu, scale),
    };
    cases.overlap(format_args!("F({mu},{nu})"), &summed, &claimed);
    let far = k + l + 1;
    for (mu, nu) in
        [(k, far), (k, far + 1), (k + 1, far + 1), (k, far + 1), (k, far), (k + 1, far + 2)]
    {
        let claimed = (reference.paper.closed_form)(mu, nu);
        let computed = terms::fraction(mu, nu, Acceleration::Auto);
        cases.compare(format_args!("F({mu},{nu})"), computed.as_ref(), claimed.as_fraction());
    }
    Ok(())
}

pub fn g(reference: &Reference, Exponents { k, l }: Exponents, cases: &mut Cases) -> Result<()> {
    let r = (k - 1) * reference.max + l;
    cases.overlap(
        format_args!("r = {r}"),
        &summed(r, 1, reference.scale)?,
        &(reference.paper.g)(r).enclose(reference.scale),
    );
    Ok(())
}

pub fn rationality(
    reference: &Reference,
    Exponents { k, l }: Exponents,
    cases: &mut Cases,
) -> Result<()> {
    // A denominator has under 4·max + 30 bits, and one found by chance has half of the precision.
    let longest = 4 * reference.max as u32 + 100;
    let (_, denominator) = simplest(&summed(k, l, 4 * i64::from(longest))?);
    let computed = denominator.significant_bits() < longest;
    cases.compare(
        format_args!("F({k},{l}) is a fraction"),
        computed,
        (reference.paper.rational)(k, l),
    );
    Ok(())
}

pub fn monotonicity(
    reference: &Reference,
    Exponents { k, l }: Exponents,
    cases: &mut Cases,
) -> Result<()> {
    for (mu, nu) in [(k + 1, l), (k, l + 1)] {
        let computed = order(reference.f(k, l), reference.f(mu, nu));
        cases.compare(
            format_args!("F({k},{l}) against F({mu},{nu})"),
            computed,
            reference.paper.next_value,
        );
    }
    Ok(())
}

pub fn descent_set(
    reference: &Reference,
    e @ Exponents { k, l }: Exponents,
    cases: &mut Cases,
) -> Result<()> {
    for j in 1..=reference.reach() {
        let claimed =
            if (reference.paper.descends)(&e, j) { Ordering::Greater } else { Ordering::Equal };
        cases.compare(format_args!("k = {k}, ℓ = {l}, j = {j}"), reference.step(e, j), claimed);
    }
    Ok(())
}

pub fn limit(
    reference: &Reference,
    e @ Exponents { k, l }: Exponents,
    cases: &mut Cases,
) -> Result<()> {
    const J: u64 = 10u64.pow(15);
    let (mu, nu) = e.cell(J);
    let (computed, claimed) =
        ((summed(mu, nu, 128)?.lower() * J).to_f64(), (reference.paper.limit)(e));
    let close = (computed / claimed - 1.0).abs() < 1e-10;
    cases.compare(
        format_args!("k = {k}, ℓ = {l}, j·Σ_j at 10^15"),
        computed,
        if close { computed } else { claimed },
    );
    Ok(())
}
