//! Any rational series in closed form: a pole A/(n + a)ᵏ contributes A·ζ(k,a), or −A·ψ(a).
//!
//! Proof: `docs/proofs/series.md`, "The closed form".

use std::collections::BTreeMap;
use std::sync::OnceLock;

use rayon::prelude::*;
use rug::Integer;

use super::hurwitz::{self, BLOCK_LOSS};
use super::laurent::{principal_part, simple_residue};
use super::quadratic::{Elementary, QuadraticPoles};
use super::special_values::Combination;
use crate::algebra::dense::Dense;
use crate::algebra::exact::expression::Expression;
use crate::algebra::gcd::cofactor;
use crate::algebra::quadratic_factors::quadratic_factors;
use crate::algebra::rational_function::RationalFunction;
use crate::algebra::rational_roots::{factor, rational_roots};
use crate::algebra::roots::{Root, isolate};
use crate::arith::disc::Disc;
use crate::arith::enclosure::Enclosure;
use crate::arith::meter;
use crate::error::{Error, Result};
use crate::proof::precision;

pub struct PartialFractions {
    parts: Vec<RationalFunction>,
    /// The sum less some fraction, if that has an exact form.
    pub constants: Option<Expression>,
    /// The sum if [`Self::is_exact`], and otherwise what the rational poles contribute.
    pub expression: Expression,
    is_exact: bool,
    /// The factors without rational roots, each with the parts and the places where it stands.
    others: Vec<(Dense, Vec<(usize, usize)>)>,
    roots: OnceLock<Option<Vec<Vec<Root>>>>,
}

/// What the factors at those `places` contribute, if all are quadratic and that is elementary.
fn elementary<'a>(
    parts: &[RationalFunction],
    places: impl Iterator<Item = &'a (usize, usize)> + Clone,
    digits: u64,
) -> Option<Elementary> {
    places.clone().all(|&(p, own)| QuadraticPoles::admits(&parts[p].factors[own])).then_some(())?;
    let mut poles = QuadraticPoles::default();
    places.for_each(|&(p, own)| poles.add(&parts[p], own));
    poles.elementary(digits)
}

impl PartialFractions {
    /// For the sum of the `parts` over n ≥ 0. Fractions of about `digits` digits are written out.
    pub fn new(parts: &[RationalFunction], digits: u64) -> Self {
        let (mut combination, mut others) = (Combination::default(), BTreeMap::<_, Vec<_>>::new());
        let mut parts = parts.to_vec();
        for (p, part) in parts.iter_mut().enumerate() {
            let mut poles = Vec::new();
            for (mut f, e) in std::mem::take(&mut part.factors) {
                if f.degree() == 1 {
                    poles.push((part.factors.len(), (&*f.0[0].as_neg(), f.lead()).into()));
                    part.factors.push((f, e));
                    continue;
                }
                for root in rational_roots(&f) {
                    f = cofactor(&f, &factor(&root));
                    part.factors.push((factor(&root), e));
                    poles.push((part.factors.len() - 1, root));
                }
                let rest = quadratic_factors(&f).unwrap_or_else(|| vec![f]);
                for f in rest.into_iter().filter(|f| f.degree() > 0) {
                    others.entry(f.clone()).or_default().push((p, part.factors.len()));
                    part.factors.push((f, e));
                }
            }
            for (own, pole) in poles {
                if part.factors[own].1 == 1 {
                    let residue = simple_residue(part, own, &pole);
                    combination.add(1, -pole, residue);
                    continue;
                }
                for (k, coefficient) in (1..).zip(principal_part(part, own, &pole)) {
                    combination.add(k, -pole.clone(), coefficient);
                }
            }
        }
        let (mut constants, mut expression) =
            (Some(combination.constants()), combination.expression(digits));
        let mut is_exact = others.is_empty();
        if !is_exact {
            let found = elementary(&parts, others.values().flatten(), digits);
            constants = constants.zip(found.as_ref()).map(|(a, b)| a + b.constants.clone());
            if let Some(Elementary { constants, fraction: Some(fraction) }) = found {
                (expression, is_exact) = (expression + constants + fraction.into(), true);
            }
        }
        let others = others.into_iter().collect();
        Self { parts, constants, expression, is_exact, others, roots: OnceLock::new() }
    }

    /// Whether the expression is the whole sum.
    pub fn is_exact(&self) -> bool {
        self.is_exact
    }

    pub fn has_only_rational_poles(&self) -> bool {
        self.others.is_empty()
    }

    /// Encloses the sum to a few units of 2^−`scale`.
    pub fn enclose(&self, scale: i64) -> Result<Enclosure> {
        let too_close = || Error::Limit("the poles are too close together to be told apart".into());
        let exact = self.expression.enclose(scale);
        if self.is_exact() {
            return Ok(exact);
        }
        // Not `get_or_init`: a thread that waits inside rayon may pick up another caller.
        if self.roots.get().is_none() {
            let _ = self.roots.set(self.others.par_iter().map(|(f, _)| isolate(f)).collect());
        }
        let roots = self.roots.get().and_then(Option::as_ref).ok_or_else(too_close)?;
        let (points, mut guard) = (self.points(), BLOCK_LOSS + 48);
        // Poles that are close together cancel, and each attempt shows by how much.
        let attempt = |extra: i64| {
            let fine = scale.max(0) + guard + extra;
            hurwitz::prepare(points.iter().map(|(f, order)| (f, *order)), fine);
            if fine * roots.iter().map(Vec::len).sum::<usize>() as i64 >= meter::LONG_BITS {
                meter::stage("evaluating ψ and ζ at the poles", 0);
            }
            let each = (0..roots.len()).into_par_iter();
            let each = each.map(|i| self.contribution(i, &points[i], &roots[i], fine));
            let sum = each.collect::<Vec<_>>().iter().fold(Disc::default(), |sum, x| sum + x);
            if let Some(sum) = sum.to_real().filter(|_| sum.radius().is_below(-scale)) {
                return Ok(Some(sum.add(&exact).at_scale(scale)));
            }
            let lacking = sum.radius().log2() + scale as f64;
            guard += if lacking < 1e7 { lacking as i64 + 32 } else { fine };
            Ok(None)
        };
        precision::decide::<_, Error>(attempt)?.ok_or_else(too_close)
    }

    /// For each factor without rational roots, the polynomial of the a in its poles 1/(n + a)ᵏ, and
    /// the highest k.
    fn points(&self) -> Vec<(Dense, u32)> {
        let each = self.others.iter().map(|(f, places)| {
            let order =
                places.iter().map(|&(p, own)| self.parts[p].factors[own].1).fold(1, u32::max);
            (f.clone().stretched(Integer::NEG_ONE).primitive().1, order)
        });
        each.collect()
    }

    /// Whether that precision needs no Bernoulli number.
    pub fn is_near(&self, scale: i64) -> bool {
        self.expression.is_near(scale)
            && self.points().iter().all(|(f, order)| hurwitz::is_near(f, *order, scale))
    }

    /// A disc whose real part is what the roots of one factor contribute.
    fn contribution(
        &self,
        factor: usize,
        point: &(Dense, u32),
        roots: &[Root],
        scale: i64,
    ) -> Disc {
        let ((f, places), (negated, order)) = (&self.others[factor], point);
        let poles = OnceLock::new();
        let at = |scale: i64| {
            let refined: Vec<Disc> = roots.par_iter().map(|root| root.refined(f, scale)).collect();
            poles.get_or_init(|| refined).iter().map(|pole| -pole.clone()).collect()
        };
        let zetas = hurwitz::zetas(negated, at, 1..=*order, scale);
        let of_root = |((root, pole), zetas): ((&Root, Disc), Vec<Disc>)| {
            let pole = pole.at_scale(scale);
            let parts = places.iter().map(|&(p, own)| principal_part(&self.parts[p], own, &pole));
            let each = parts.map(|part| Disc::dot(part.iter().zip(&zetas), scale));
            each.fold(Disc::default(), |sum, term| sum + &term).times_two_to((!root.is_real).into())
        };
        let each =
            roots.par_iter().zip(poles.into_inner().unwrap_or_default()).zip(zetas).map(of_root);
        each.collect::<Vec<_>>().iter().fold(Disc::default(), |sum, x| sum + x)
    }
}
