//! Abramov's reduction: what telescopes is summed exactly, and the rest has fewer poles.
//!
//! Proof: `docs/proofs/series.md`, "Telescoping".

use std::collections::BTreeMap;

use rug::{Integer, Rational};

use super::{finite, shifts};
use crate::algebra::dense::Dense;
use crate::algebra::gcd::Factors;
use crate::algebra::rational_function::{RationalFunction, expanded};
use crate::algebra::root_radius::disc;
use crate::limits::MAX_SPREAD;

/// A series over n ≥ 0, as `constant` and the series of the `pieces`.
#[derive(Clone, Debug)]
pub struct Reduced {
    pub constant: Rational,
    pub pieces: Vec<RationalFunction>,
    /// How many terms went into the constant.
    pub terms: u64,
}

impl Reduced {
    /// Joins the poles of the `parts` that are at most `reach` whole steps apart.
    pub fn new(parts: &[RationalFunction], reach: u64) -> Self {
        let (mut constant, mut count) = (Rational::new(), 0);
        let pieces = gather(parts, &reach.into(), |piece, shift| {
            constant += finite::exactly(piece, 0..shift.to_i64_wrapping());
            count += shift.to_u64_wrapping();
        });
        Self { constant, pieces, terms: count }
    }

    /// The same series, with distant poles in separate pieces and nothing summed yet.
    pub fn plain(parts: &[RationalFunction], reach: u64) -> Self {
        let split = |part: &RationalFunction| apart(part, part.factors.clone(), &reach.into());
        Self { constant: 0.into(), pieces: parts.iter().flat_map(split).collect(), terms: 0 }
    }

    /// Whether the pieces would cancel if poles at any distance were joined.
    pub fn is_rational(&self) -> bool {
        let alone = self.pieces.len() == 1;
        !alone && gather(&self.pieces, &(Integer::from(1) << 64), |_, _| {}).is_empty()
    }
}

/// The pieces that are left. Each that is moved is shown to `passed`, with the length of its move.
fn gather(
    parts: &[RationalFunction],
    reach: &Integer,
    mut passed: impl FnMut(&RationalFunction, &Integer),
) -> Vec<RationalFunction> {
    let factors = || parts.iter().flat_map(|p| &p.factors).map(|(f, _)| f);
    // Linear factors are atoms already.
    let split: Option<Vec<RationalFunction>> = factors().any(|f| f.degree() > 1).then(|| {
        let atoms = shifts::atoms(factors().cloned().collect());
        parts.iter().map(|part| in_atoms(part, &atoms)).collect()
    });
    let parts = split.as_deref().unwrap_or(parts);
    let mut classes: BTreeMap<Dense, Vec<(Integer, usize, usize)>> = BTreeMap::new();
    for (p, part) in parts.iter().enumerate() {
        for (i, (f, _)) in part.factors.iter().enumerate() {
            let (key, offset) = shifts::class(f);
            classes.entry(key).or_default().push((offset, p, i));
        }
    }
    let (mut pieces, mut kept) = (Vec::new(), vec![Factors::new(); parts.len()]);
    for members in classes.values_mut() {
        members.sort();
        for chain in members.chunk_by(|a, b| Integer::from(&b.0 - &a.0) <= *reach) {
            if let [(_, p, i)] = *chain {
                kept[p].push(parts[p].factors[i].clone());
                continue;
            }
            let own = |&(_, p, i): &(Integer, usize, usize)| {
                parts[p].restricted(vec![parts[p].factors[i].clone()])
            };
            // The running sum moves from each member to the next, so no term is summed twice.
            let mut sum = own(&chain[0]);
            for pair in chain.windows(2) {
                let shift = Integer::from(&pair[1].0 - &pair[0].0);
                if !sum.is_zero() && !shift.is_zero() {
                    passed(&sum, &shift);
                }
                sum = added(sum.shifted(&shift), own(&pair[1]));
            }
            pieces.push(sum);
        }
    }
    pieces.extend(parts.iter().zip(kept).flat_map(|(part, kept)| apart(part, kept, reach)));
    pieces.retain(|piece| !piece.is_zero());
    pieces
}

/// The same function, with each factor written as a product of atoms.
fn in_atoms(part: &RationalFunction, atoms: &[Dense]) -> RationalFunction {
    let mut factors = Factors::new();
    for (f, e) in &part.factors {
        let mut rest = f.clone();
        for atom in atoms.iter().filter(|_| !atoms.contains(f)).take_while(|_| f.degree() > 1) {
            if let Some(quotient) = rest.divided(atom) {
                rest = quotient;
                factors.push((atom.clone(), *e));
            }
        }
        factors.extend((rest.degree() > 0).then_some((rest, *e)));
    }
    RationalFunction { factors, ..part.clone() }
}

/// The part over the `kept` factors: in one piece if their poles are near each other.
fn apart(whole: &RationalFunction, kept: Factors, reach: &Integer) -> Vec<RationalFunction> {
    let radius = |factors: &[(Dense, u32)]| disc(factors.iter().map(|(f, _)| f)).1;
    let widest = || kept.chunks(1).map(radius).max().unwrap_or_default();
    match kept.len() {
        0 => Vec::new(),
        2.. if radius(&kept) > (widest() * 2u32).min(MAX_SPREAD.into()) + reach => {
            kept.into_iter().map(|factor| whole.restricted(vec![factor])).collect()
        }
        _ => vec![whole.restricted(kept)],
    }
}

/// The sum of two fractions over powers of one atom, or over factors of it.
fn added(a: RationalFunction, b: RationalFunction) -> RationalFunction {
    if a.is_zero() {
        return b;
    }
    if a.factors == b.factors {
        let mut numerator = a.numerator.scaled(&b.divisor);
        numerator.add_multiple(&b.numerator, &a.divisor, 0);
        return RationalFunction::new(numerator, a.divisor * b.divisor, a.factors);
    }
    let mut numerator = a.numerator.times(&expanded(&b.factors)).scaled(&b.divisor);
    numerator.add_multiple(&b.numerator.times(&expanded(&a.factors)), &a.divisor, 0);
    RationalFunction::new(numerator, a.divisor * b.divisor, [a.factors, b.factors].concat())
}
