//! Statements that are checked against the digits of the series. A pair (k,ℓ) also picks a cell.

use std::cmp::Ordering;

use super::bench::{Bench, Cases, order, summed};
use crate::arith::fraction::simplest;
use crate::error::Result;
use crate::polynomial::exponents::Exponents;

pub fn closed_form(
    bench: &Bench,
    Exponents { k, l }: Exponents,
    gap: u64,
    cases: &mut Cases,
) -> Result<()> {
    let mu = if gap < 2 { (k - 1) * bench.max + l } else { k };
    let (nu, claimed) = (mu + gap, (bench.paper.closed_form)(mu, mu + gap).enclose(bench.scale));
    cases.overlap(format_args!("F({mu},{nu})"), &summed(mu, nu, bench.scale)?, &claimed);
    Ok(())
}

pub fn g(bench: &Bench, Exponents { k, l }: Exponents, cases: &mut Cases) -> Result<()> {
    let r = (k - 1) * bench.max + l;
    cases.overlap(
        format_args!("r = {r}"),
        &summed(r, 1, bench.scale)?,
        &(bench.paper.g)(r).enclose(bench.scale),
    );
    Ok(())
}

pub fn rationality(bench: &Bench, Exponents { k, l }: Exponents, cases: &mut Cases) -> Result<()> {
    // A denominator has under 4·max + 30 bits, and one found by chance has half of the precision.
    let longest = 4 * bench.max as u32 + 100;
    let (_, denominator) = simplest(&summed(k, l, 4 * i64::from(longest))?);
    let computed = denominator.significant_bits() < longest;
    cases.compare(format_args!("F({k},{l}) is a fraction"), computed, (bench.paper.rational)(k, l));
    Ok(())
}

pub fn monotonicity(bench: &Bench, Exponents { k, l }: Exponents, cases: &mut Cases) -> Result<()> {
    for (mu, nu) in [(k + 1, l), (k, l + 1)] {
        let computed = order(bench.f(k, l), bench.f(mu, nu));
        cases.compare(
            format_args!("F({k},{l}) against F({mu},{nu})"),
            computed,
            bench.paper.next_value,
        );
    }
    Ok(())
}

pub fn descent_set(
    bench: &Bench,
    e @ Exponents { k, l }: Exponents,
    cases: &mut Cases,
) -> Result<()> {
    for j in 1..=bench.reach() {
        let claimed =
            if (bench.paper.descends)(&e, j) { Ordering::Greater } else { Ordering::Equal };
        cases.compare(format_args!("k = {k}, ℓ = {l}, j = {j}"), bench.step(e, j), claimed);
    }
    Ok(())
}

pub fn limit(bench: &Bench, e @ Exponents { k, l }: Exponents, cases: &mut Cases) -> Result<()> {
    const J: u64 = 10u64.pow(15);
    let (mu, nu) = e.cell(J);
    let (computed, claimed) = ((summed(mu, nu, 128)?.lower() * J).to_f64(), (bench.paper.limit)(e));
    let close = (computed / claimed - 1.0).abs() < 1e-10;
    cases.compare(
        format_args!("k = {k}, ℓ = {l}, j·Σ_j at 10^15"),
        computed,
        if close { computed } else { claimed },
    );
    Ok(())
}
