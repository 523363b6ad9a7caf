//! Statements that are checked against exact linear algebra in two variables.

use rug::Rational;

use super::cases::Cases;
use super::paper::term;
use super::reference::Reference;
use crate::algebra::gram::Gram;
use crate::arith::enclosure::Enclosure;
use crate::error::Result;
use crate::submodules::defect::{DefectVector, monomials};
use crate::submodules::generators::Polynomial;
use crate::submodules::generators::exponents::Exponents;

/// The nonzero terms of a series that are compared.
const TERMS: usize = 5;

/// The first `count` nonzero terms of Σⱼ, from the definition.
pub fn terms(p: &Polynomial, j: u64, count: usize) -> Result<Vec<Rational>> {
    // A fault that made every product vanish must end in a failure, not in an endless search.
    let indices = 0..(2 * j + 4 * count as u64) * p.exponents.l;
    let products = indices.filter_map(|n| p.inner_product(j, n).transpose());
    products.take(count).map(|product| Ok(product?.square)).collect()
}

fn weights(Exponents { k, l }: Exponents) -> std::ops::RangeInclusive<u64> {
    0..=k * l + 2 * (k + l)
}

pub fn grading(
    reference: &Reference,
    e @ Exponents { k, l }: Exponents,
    cases: &mut Cases,
) -> Result<()> {
    for q in weights(e) {
        let space = monomials(e, q.into());
        let multiples = Polynomial::from(e).multiples(&space);
        let expected = u128::from(q) + (reference.paper.weight)(e);
        let terms = multiples.iter().flat_map(|vector| vector.0.keys());
        let other = terms
            .map(|[z, w]| z * u128::from(l) + w * u128::from(k))
            .find(|&weight| weight != expected);
        let computed = (other.unwrap_or(expected), Gram::eliminate(&multiples).rank());
        cases.compare(format_args!("k = {k}, ℓ = {l}, q = {q}"), computed, (expected, space.len()));
    }
    Ok(())
}

/// The statement for w is this one for the swapped exponents.
pub fn dimensions(
    reference: &Reference,
    e @ Exponents { k, l }: Exponents,
    cases: &mut Cases,
) -> Result<()> {
    let rank = |space: &[[u128; 2]]| Gram::eliminate(&Polynomial::from(e).multiples(space)).rank();
    for q in weights(e) {
        let lower = q.checked_sub(l).map_or_else(Vec::new, |weight| monomials(e, weight.into()));
        let shifted: Vec<_> = lower.into_iter().map(|[z, w]| [z + 1, w]).collect();
        let computed = rank(&monomials(e, q.into())) - rank(&shifted);
        cases.compare(
            format_args!("k = {k}, ℓ = {l}, q = {q}"),
            computed,
            (reference.paper.defect_dimension)(e, q),
        );
    }
    Ok(())
}

pub fn gram(
    reference: &Reference,
    e @ Exponents { k, l }: Exponents,
    cases: &mut Cases,
) -> Result<()> {
    for n in 0..=4 * l {
        let chain: Vec<_> = (0..=n / l).map(|r| [k * r, n - l * r].map(u128::from)).collect();
        let vectors = Polynomial::from(e).multiples(&chain);
        for (r, s) in (0..chain.len()).flat_map(|r| (0..chain.len()).map(move |s| (r, s))) {
            let claimed = (reference.paper.gram)(r.abs_diff(s)).into();
            let case = format_args!("k = {k}, ℓ = {l}, n = {n}, entry ({r},{s})");
            cases.compare(case, vectors[r].shifted_product(&vectors[s], 0).re, claimed);
        }
    }
    Ok(())
}

pub fn bases(
    reference: &Reference,
    e @ Exponents { k, l }: Exponents,
    cases: &mut Cases,
) -> Result<()> {
    let p = Polynomial::from(e);
    for n in 0..=4 * k.max(l) {
        let both = [
            ("φ", p.phi(n)?, (reference.paper.phi)(e, n)),
            ("ψ", p.psi(n)?, reference.paper.psi(e, n)),
        ];
        for (name, vector, (multiplier, norm)) in both {
            let computed = (vector.multiplier.to_string(), vector.norm_squared());
            cases.compare(
                format_args!("k = {k}, ℓ = {l}, {name}_{n}/p"),
                computed,
                (multiplier.to_string(), &norm),
            );
        }
    }
    Ok(())
}

/// Tries every n and m, so the support is found and not assumed.
fn products(
    reference: &Reference,
    e @ Exponents { k, l }: Exponents,
    shifts: &[u64],
    cases: &mut Cases,
) -> Result<()> {
    let p = Polynomial::from(e);
    let phi: Vec<DefectVector> = (0..=3 * l).map(|n| p.phi(n)).collect::<Result<_>>()?;
    let psi: Vec<DefectVector> = (0..=3 * k).map(|m| p.psi(m)).collect::<Result<_>>()?;
    for (&j, (n, phi)) in shifts.iter().flat_map(|j| (0..).zip(&phi).map(move |pair| (j, pair))) {
        for (m, psi) in (0..).zip(&psi) {
            let case = format_args!("k = {k}, ℓ = {l}, j = {j}, n = {n}, m = {m}, signed square");
            cases.compare(case, phi.signed_square(psi, j), (reference.paper.product)(e, [j, n, m]));
        }
    }
    Ok(())
}

pub fn unshifted_products(reference: &Reference, e: Exponents, cases: &mut Cases) -> Result<()> {
    products(reference, e, &[0], cases)
}

pub fn shifted_products(reference: &Reference, e: Exponents, cases: &mut Cases) -> Result<()> {
    products(reference, e, &shifts(e), cases)
}

/// Both sides of the first places where ⌈j/k⌉ or ⌈j/ℓ⌉ steps.
fn shifts(Exponents { k, l }: Exponents) -> Vec<u64> {
    let mut shifts = vec![1, 2, k, k + 1, l, l + 1, 2 * k, 2 * k + 1, 2 * l, 2 * l + 1];
    shifts.sort_unstable();
    shifts.dedup();
    shifts
}

/// The first terms come from the definition, and the rest from the series of F(1,1) = Σ 1/(r+2)².
pub fn sigma_zero(
    reference: &Reference,
    e @ Exponents { k, l }: Exponents,
    cases: &mut Cases,
) -> Result<()> {
    let head: Rational = terms(&e.into(), 0, TERMS + 1)?.into_iter().sum();
    let counted_twice: Rational = (0..TERMS as u64).map(|r| term((1, 1), r)).sum();
    let computed =
        Enclosure::rational(&(head - counted_twice), reference.scale).add(reference.f(1, 1));
    cases.overlap(
        format_args!("k = {k}, ℓ = {l}"),
        &computed,
        &(reference.paper.sigma_zero)().enclose(reference.scale),
    );
    Ok(())
}

pub fn first_step(
    reference: &Reference,
    e @ Exponents { k, l }: Exponents,
    cases: &mut Cases,
) -> Result<()> {
    let (zero, one) = (terms(&e.into(), 0, 2 * TERMS + 1)?, terms(&e.into(), 1, 2 * TERMS)?);
    for count in 1..=2 * TERMS {
        let computed = zero.iter().take(count + 1).sum::<Rational>()
            - one.iter().take(count).sum::<Rational>();
        cases.compare(
            format_args!("k = {k}, ℓ = {l}, {count} terms"),
            computed,
            reference.paper.first_step.into(),
        );
    }
    Ok(())
}

pub fn series(
    reference: &Reference,
    e @ Exponents { k, l }: Exponents,
    cases: &mut Cases,
) -> Result<()> {
    for j in shifts(e) {
        let claimed = (0..TERMS as u64).map(|r| term((reference.paper.cell)(&e, j), r)).collect();
        cases.compare(
            format_args!("k = {k}, ℓ = {l}, j = {j}"),
            terms(&e.into(), j, TERMS)?,
            claimed,
        );
    }
    Ok(())
}

pub fn block_repetition(
    reference: &Reference,
    e @ Exponents { k, l }: Exponents,
    cases: &mut Cases,
) -> Result<()> {
    for j in (1..=3 * k + 1).filter(|_| k == l) {
        let claimed =
            terms(&Exponents { k: 1, l: 1 }.into(), (reference.paper.block)(k, j), TERMS)?;
        cases.compare(format_args!("k = ℓ = {k}, j = {j}"), terms(&e.into(), j, TERMS)?, claimed);
    }
    Ok(())
}

pub fn swap(
    reference: &Reference,
    e @ Exponents { k, l }: Exponents,
    cases: &mut Cases,
) -> Result<()> {
    for j in shifts(e).into_iter().chain([0]).filter(|_| k < l) {
        let claimed = terms(&(reference.paper.twin)(e).into(), j, TERMS)?;
        cases.compare(
            format_args!("k = {k}, ℓ = {l}, j = {j}"),
            terms(&e.into(), j, TERMS)?,
            claimed,
        );
    }
    Ok(())
}
