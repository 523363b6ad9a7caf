//! What the roots of quadratic factors contribute, where reflection leaves no value of ψ or ζ.
//!
//! Proof: `docs/proofs/exact.md`, "Quadratic factors".

use std::collections::BTreeMap;
use std::f64::consts::LOG10_2;
use std::ops::Range;

use rug::{Integer, Rational};

use super::cotangents::{Cotangents, SurdPoint};
use super::laurent::principal_part;
use super::power_sums::PowerSums;
use crate::algebra::dense::Dense;
use crate::algebra::exact::expression::Expression;
use crate::algebra::exact::radicals::split_square;
use crate::algebra::rational_function::RationalFunction;
use crate::algebra::surd::Surd;
use crate::arith::{log2, meter};
use crate::limits::{MAX_QUADRATIC_BITS, MAX_REFLECTED_ORDER};

/// Σ A·ζ(k, a + step), with the steps of each k and a together, and what reflection has split off.
#[derive(Default)]
pub struct QuadraticPoles {
    classes: BTreeMap<(SurdPoint, u32), BTreeMap<i64, Surd>>,
    cotangents: Cotangents,
}

/// A sum of the [`QuadraticPoles`] in elementary functions.
pub struct Elementary {
    /// The sum, less a fraction.
    pub constants: Expression,
    /// That fraction, unless it is too long.
    pub fraction: Option<Rational>,
}

impl QuadraticPoles {
    /// Whether a factor with no rational root, to that power, is one for [`Self::add`].
    pub fn admits((f, exponent): &(Dense, u32)) -> bool {
        f.degree() == 2 && f.bits() <= MAX_QUADRATIC_BITS && *exponent <= MAX_REFLECTED_ORDER
    }

    /// Adds the poles of the factor `own`.
    pub fn add(&mut self, part: &RationalFunction, own: usize) {
        meter::heed();
        let f = &part.factors[own].0;
        let centre = Rational::from((&f.0[1], f.lead())) / 2u32;
        let square = centre.clone().square() - Rational::from((&f.0[0], f.lead()));
        let (offset, radicand) = split_square(&square);
        let pole = Surd {
            rational: -centre.clone(),
            of_root: -offset.clone(),
            radicand: radicand.clone(),
        };
        let [(here, step), (mirrored, mirrored_step)] = [centre.clone(), 1u32 - centre].map(|x| {
            let (centre, step) = x.fract_floor(Integer::new());
            (SurdPoint { radicand: radicand.clone(), offset: offset.clone(), centre }, step)
        });
        for (k, weight) in (1u32..).zip(principal_part(part, own, &pole)) {
            // The conjugate point b is reflected: ζ(k,b) = (−1)ᵏ·(Cₖ(1 − b) − ζ(k, 1 − b)).
            let other = if k % 2 == 0 { weight.conjugate() } else { weight.conjugate().negated() };
            self.cotangents.add(mirrored.clone(), k, &other);
            let other = other.negated();
            for (point, step, weight) in
                [(&here, &step, weight), (&mirrored, &mirrored_step, other)]
            {
                let class = self.classes.entry((point.clone(), k)).or_default();
                class.entry(step.to_i64_wrapping()).or_default().add(&weight);
            }
        }
    }

    /// The sum, if the values of ζ cancel in each class. Fractions of about `digits` digits are written out.
    pub fn elementary(self, digits: u64) -> Option<Elementary> {
        let mut finite_sums = Vec::new();
        for ((point, k), class) in &self.classes {
            let (mut weight, mut ends) = (Surd::default(), class.keys().skip(1));
            for (&from, c) in class {
                weight.add(c);
                let to = ends.next();
                if !weight.is_zero() {
                    finite_sums.push((point, *k, from..*to?, weight.clone()));
                }
            }
        }
        let constants = self.cotangents.expression()?;
        // The length is an estimate, so a margin keeps each sum that may fit.
        let fits = finite_sums
            .iter()
            .all(|(point, k, range, _)| length(point, *k, range) <= 1.1 * digits as f64 + 60.0);
        // The multiples of the roots cancel between conjugate sums.
        let each = finite_sums.into_iter();
        let each = each.map(|(point, k, range, c)| finite_sum(point, k, range).times(&c).rational);
        Some(Elementary { constants, fraction: fits.then(|| each.sum()) })
    }
}

/// The primitive quadratic with that root.
fn polynomial(SurdPoint { radicand, offset, centre }: &SurdPoint) -> Dense {
    let norm = centre.clone().square() - offset.clone().square() * radicand;
    let (slope, lead) = (centre.clone() * -2, Integer::from(norm.denom() * centre.denom()));
    let [constant, slope] = [norm, slope].map(|c: Rational| (c * &lead).into_numer_denom().0);
    Dense(vec![constant, slope, lead]).primitive().1
}

/// About the digits of [`finite_sum`]. The least common multiple of a quadratic's values has at least
/// about half the digits of their product.
fn length(point: &SurdPoint, k: u32, range: &Range<i64>) -> f64 {
    let (f, reach) = (polynomial(point), range.start.abs().max(range.end.abs()) as f64);
    let bits = (2.0 * reach.log2() + log2(f.lead())).max(f.bits().into());
    f64::from(k) * (range.end - range.start) as f64 * bits * LOG10_2 / 2.0
}

/// Σ 1/(a + i)ᵏ over the range.
fn finite_sum(point: &SurdPoint, k: u32, range: Range<i64>) -> Surd {
    let sums = PowerSums::new(&polynomial(point), k);
    let (above, below) = sums.over(range);
    let [above, below] = [above, below].map(|p| {
        // It is a polynomial in the leading coefficient times a.
        let slope = Integer::from(p.coefficient(1) * &sums.lead);
        Surd {
            rational: point.centre.clone() * &slope + p.coefficient(0),
            of_root: point.offset.clone() * slope,
            radicand: point.radicand.clone(),
        }
    });
    above.over(&below)
}
