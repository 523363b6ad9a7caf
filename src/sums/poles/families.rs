//! Values of Hurwitz's ζ at the fractions of one denominator, in simpler constants.
//!
//! Proof: `docs/proofs/exact.md`, "Rational poles".

use std::collections::BTreeMap;

use rug::ops::Pow;
use rug::{Complete, Integer, Rational};

use super::cotangents::{Cotangents, SurdPoint};
use crate::algebra::exact::expression::{Constant, Expression};
use crate::arith::bernoulli;
use crate::limits::{MAX_QUADRATIC_BITS, MAX_REFLECTED_ORDER};

/// The coefficient of ζ(k,a) for each a.
type Family = BTreeMap<Rational, Rational>;

/// Puts simpler constants in the place of the ζ(k,a) that add up to them, among the `wanted` a in (0,1].
pub fn simplified(mut sum: Expression, wanted: impl Fn(&Rational) -> bool) -> Expression {
    let mut families: BTreeMap<(u32, Integer), Family> = BTreeMap::new();
    for (powers, c) in sum.terms() {
        if let [(Constant::Hurwitz(k, a), 1)] = &powers[..]
            && (*a > 0 && *a <= 1 && (*k > 1 || *a < 1))
            && wanted(a)
        {
            families.entry((*k, a.denom().clone())).or_default().insert(a.clone(), c.clone());
        }
    }
    let mut cotangents = None;
    for ((k, q), family) in families {
        if q > 2 {
            add_pairs(&mut sum, cotangents.get_or_insert_default(), k, &q, &family);
            continue;
        }
        for (a, c) in family {
            add_whole_family(&mut sum, k, q.to_u32_wrapping(), &c);
            sum.add_multiple(Constant::Hurwitz(k, a), -c);
        }
    }
    match cotangents {
        Some(cotangents) => sum + cotangents.expression().expect("fractions are on the real axis"),
        None => sum,
    }
}

/// Replaces values in pairs, at a and 1 − a, for a denominator `q` above 2.
fn add_pairs(
    sum: &mut Expression,
    cotangents: &mut Cotangents,
    k: u32,
    q: &Integer,
    family: &Family,
) {
    let mirror = |a: &Rational| 1u32 - a.clone();
    let of = |a: &Rational| family.get(a).cloned().unwrap_or_default();
    // For each a below ½, the weights of ζ(k,a) + ζ(k,1−a) and of ζ(k,a) − ζ(k,1−a).
    let weights = |a: Rational| {
        let (c, d) = (of(&a), of(&mirror(&a)));
        (a, [(c.clone() + &d) / 2u32, (c - d) / 2u32])
    };
    let pairs: BTreeMap<_, _> = family.keys().map(|a| weights(mirror(a).min(a.clone()))).collect();
    // Where the cotangent is a multiple of one root, each order gives one term.
    let reflects = [3, 4, 6].iter().any(|short| q == short)
        || (k <= MAX_REFLECTED_ORDER && q.significant_bits() <= MAX_QUADRATIC_BITS);
    let (is_odd, is_catalan) = (k % 2 == 1, k == 2 && *q == 4);
    let mean = pairs.values().next().map(|[mean, _]| mean.clone()).unwrap_or_default();
    // Euler's totient is at least √(q/2), so a larger q need not be factored.
    let small = q.to_u32().filter(|&q| q as usize <= 8 * pairs.len().pow(2));
    let whole = small.filter(|&q| {
        let is_known = |half: &Rational| half.is_zero() || is_catalan || (is_odd && reflects);
        jordan(1, q) == 2 * pairs.len() && pairs.values().all(|[x, y]| *x == mean && is_known(y))
    });
    if let Some(q) = whole {
        add_whole_family(sum, k, q, &mean);
    }
    for (a, [plus, minus]) in pairs {
        let (reflected, rest) = if is_odd { (minus, plus) } else { (plus, minus) };
        if whole.is_none() && !(reflects && rest.is_zero()) {
            continue;
        }
        if is_catalan {
            sum.add_multiple(Constant::Catalan, rest * 16u32);
        }
        let half = if is_odd || whole.is_none() { reflected / 2u32 } else { Rational::new() };
        // Half goes to each point, since Cₖ(1 − a) = (−1)ᵏ·Cₖ(a).
        let mirrored = (mirror(&a), if is_odd { -half.clone() } else { half.clone() });
        for (centre, weight) in [(a, half), mirrored] {
            sum.add_multiple(Constant::Hurwitz(k, centre.clone()), -of(&centre));
            cotangents.add(
                SurdPoint { radicand: 1.into(), offset: 0.into(), centre },
                k,
                &weight.into(),
            );
        }
    }
}

/// Adds `weight`·Σ ζ(k, j/q), over the j up to q that are prime to q.
fn add_whole_family(sum: &mut Expression, k: u32, q: u32, weight: &Rational) {
    let total = weight.clone() * jordan(k, q);
    match k {
        1 => {
            for (p, e) in prime_powers(q) {
                sum.add_multiple(Constant::Log(p), (Rational::from((1, p - 1)) + e) * &total);
            }
            sum.add_multiple(Constant::Hurwitz(1, 1.into()), total);
        }
        _ if k % 2 == 1 => sum.add_multiple(Constant::Zeta(k), total),
        _ => {
            let size = bernoulli::table(k as usize / 2)[k as usize / 2].as_ref().clone().abs();
            let coefficient = ((total * size) << (k - 1)) / Integer::factorial(k).complete();
            sum.add_power(Constant::Pi, k as i32, coefficient);
        }
    }
}

/// Each prime that divides `q`, with its exponent.
fn prime_powers(mut q: u32) -> Vec<(u32, u32)> {
    let (mut found, mut p) = (Vec::new(), 2);
    while q > 1 {
        p = if p > q / p { q } else { p };
        let mut exponent = 0;
        while q.is_multiple_of(p) {
            (q, exponent) = (q / p, exponent + 1);
        }
        found.extend((exponent > 0).then_some((p, exponent)));
        p = p.saturating_add(1);
    }
    found
}

/// Jordan's totient qᵏ·Π (1 − p⁻ᵏ), over the primes p that divide q.
fn jordan(k: u32, q: u32) -> Integer {
    let of_prime = |(p, e): (u32, u32)| {
        let power: Integer = Integer::from(p).pow(k);
        power.clone().pow(e - 1) * (power - 1u32)
    };
    prime_powers(q).into_iter().map(of_prime).product()
}
