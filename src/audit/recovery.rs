//! The recovery theorems: each recipe, applied to computed values, must give back the exponents.

use super::cases::Cases;
use super::reference::{Reference, order};
use crate::error::Result;
use crate::submodules::generators::exponents::Exponents;
use crate::{Recovery, Samples};

fn from_descents(reference: &Reference, e: Exponents) -> Option<Recovery> {
    let descents: Vec<u64> =
        (1..=reference.reach()).filter(|&j| reference.step(e, j).is_gt()).collect();
    (reference.paper.from_descents)(&descents)
}

/// The sums of the generators up to `last`, by a sieve.
fn members(generators: &[u64], last: u64) -> Vec<u64> {
    let mut members = vec![0];
    for n in 1..=last {
        let reached = |&g: &u64| n >= g && members.binary_search(&(n - g)).is_ok();
        if generators.iter().any(reached) {
            members.push(n);
        }
    }
    members
}

fn common_divisor(k: u64, l: u64) -> u64 {
    (1..=k).rfind(|&d| k.is_multiple_of(d) && l.is_multiple_of(d)).unwrap_or(1)
}

pub fn smaller(
    reference: &Reference,
    e @ Exponents { k, l }: Exponents,
    cases: &mut Cases,
) -> Result<()> {
    let claimed = from_descents(reference, e).and_then(|found| found.bounds).map(|[(a, _), _]| a);
    cases.compare(format_args!("k = {k}, ℓ = {l}"), Some(k.min(l)), claimed);
    Ok(())
}

pub fn larger(
    reference: &Reference,
    e @ Exponents { k, l }: Exponents,
    cases: &mut Cases,
) -> Result<()> {
    let truth = (common_divisor(k, l) < k.min(l)).then_some([k.min(l), k.max(l)]);
    cases.compare(
        format_args!("k = {k}, ℓ = {l}"),
        truth,
        from_descents(reference, e).and_then(|found| found.pair),
    );
    Ok(())
}

pub fn semigroup(
    reference: &Reference,
    e @ Exponents { k, l }: Exponents,
    cases: &mut Cases,
) -> Result<()> {
    let found = from_descents(reference, e).and_then(|found| found.semigroup);
    let claimed = found.map(|semigroup| (semigroup.gcd(), members(semigroup.generators(), k * l)));
    cases.compare(
        format_args!("k = {k}, ℓ = {l}"),
        Some((common_divisor(k, l), members(&[k, l], k * l))),
        claimed,
    );
    Ok(())
}

pub fn quotient(
    reference: &Reference,
    e @ Exponents { k, l }: Exponents,
    cases: &mut Cases,
) -> Result<()> {
    for j in (1..=reference.reach()).filter(|_| l.is_multiple_of(k)) {
        let r = j.div_ceil(k);
        let claimed = if (reference.paper.v_equals_g)(l / k, r) {
            std::cmp::Ordering::Equal
        } else {
            std::cmp::Ordering::Less
        };
        cases.compare(
            format_args!("k = {k}, ℓ = {l}, j = {j}"),
            order(reference.sigma(e, j), reference.f(r, 1)),
            claimed,
        );
    }
    Ok(())
}

/// The search proves that no other pair, of any size, has these values.
pub fn pair(
    reference: &Reference,
    e @ Exponents { k, l }: Exponents,
    cases: &mut Cases,
) -> Result<()> {
    let mut samples = Samples::default();
    for j in 1..=reference.reach() {
        samples.push(j, reference.sigma(e, j).lower(), reference.sigma(e, j).upper())?;
    }
    cases.compare(
        format_args!("k = {k}, ℓ = {l}"),
        samples.recover()?.pair,
        Some((reference.paper.recovered)(e)),
    );
    Ok(())
}

pub fn gaps(reference: &Reference, Exponents { k, l }: Exponents, cases: &mut Cases) -> Result<()> {
    let normalised = members(&[k, l].map(|n| n / common_divisor(k, l)), k * l);
    let gaps: Vec<u128> =
        (0..=k * l).filter(|n| normalised.binary_search(n).is_err()).map(u128::from).collect();
    let computed =
        (gaps.last().copied(), gaps.last().map_or(0, |last| last + 1), gaps.len() as u128);
    let claimed = (reference.paper.semigroup)([k.min(l), k.max(l)]);
    let claimed = (claimed.frobenius_number(), claimed.conductor(), claimed.genus());
    cases.compare(format_args!("k = {k}, ℓ = {l}"), computed, claimed);
    Ok(())
}
