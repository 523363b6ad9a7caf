//! Recognising a polynomial as θ(z) − φ(w), with finite Blaschke products θ and φ.
//!
//! Proof: `docs/proofs/blaschke.md`, "Recognition".

use rug::Rational;

use crate::algebra::bivariate::by_powers_of_z;
use crate::algebra::sparse::{Coefficient, Sparse};
use crate::algebra::unit_circle::is_stable;
use crate::arith::work::Budget;
use crate::error::Result;

/// `above`/`below`. Both run from the constant up to the degree, and `below` starts with 1.
#[derive(Clone, Debug)]
pub struct BlaschkeProduct {
    pub above: Vec<Coefficient>,
    pub below: Vec<Coefficient>,
}

fn mirrored(p: &[Coefficient]) -> Vec<Coefficient> {
    p.iter().rev().map(Coefficient::conj).collect()
}

fn over(p: &[Coefficient], divisor: &Coefficient) -> Vec<Coefficient> {
    p.iter().map(|c| c.over(divisor)).collect()
}

impl BlaschkeProduct {
    /// The quotient, if it is one of the full degree.
    fn new(above: &[Coefficient], below: &[Coefficient], budget: &Budget) -> Result<Option<Self>> {
        let lead = &above[above.len() - 1];
        if lead.norm() != below[0].norm() || !is_stable(above, budget)? {
            return Ok(None);
        }
        let found = Self { above: over(above, &below[0]), below: over(below, &below[0]) };
        Ok((over(&mirrored(above), &lead.conj()) == found.below).then_some(found))
    }

    pub fn degree(&self) -> usize {
        self.above.len() - 1
    }

    /// The square of its modulus at 0.
    pub fn origin(&self) -> Rational {
        self.above[0].norm()
    }

    pub fn is_real(&self) -> bool {
        self.above.iter().chain(&self.below).all(|c| c.im == 0)
    }

    /// The first `count` Taylor coefficients of that polynomial over the denominator.
    pub fn taylor(&self, numerator: &[Coefficient], count: usize) -> Vec<Coefficient> {
        let mut series: Vec<Coefficient> = Vec::new();
        for i in 0..count {
            let mut next = numerator.get(i).cloned().unwrap_or_default();
            self.below[1..].iter().zip(series.iter().rev()).for_each(|(a, b)| next -= &a.times(b));
            series.push(next);
        }
        series
    }
}

/// θ and φ with θ(0) = 0, if the polynomial is the numerator of θ(z) − φ(w). It has both variables, and no
/// factor in one alone.
pub fn recognize(p: &Sparse, budget: &Budget) -> Result<Option<[BlaschkeProduct; 2]>> {
    let ([m, n], zero) = (p.degrees(), Coefficient::default());
    let entry = |z: u128, w: u128| p.0.get(&[z, w]).unwrap_or(&zero);
    // The coefficients of the powers of w span a plane, and θ's numerator is its line that vanishes at 0.
    let Some(first) = (0..=n).find(|&w| !entry(0, w).is_zero()) else { return Ok(None) };
    let vanishing = |w: u128| {
        let ratio = entry(0, w).over(entry(0, first));
        let coefficient = |z: u128| {
            let mut c = entry(z, w).clone();
            c -= &ratio.times(entry(z, first));
            c
        };
        (0..=m).map(coefficient).collect::<Vec<_>>()
    };
    let Some(above) = by_powers_of_z(&p.swapped())
        .into_keys()
        .map(vanishing)
        .find(|line| line.iter().any(|c| !c.is_zero()))
    else {
        return Ok(None);
    };
    let Some(theta) = BlaschkeProduct::new(&above, &mirrored(&above), budget)? else {
        return Ok(None);
    };
    let above: Vec<_> = (0..=n).map(|w| -entry(0, w).clone()).collect();
    let below: Vec<_> = (0..=n).map(|w| entry(m, w).over(&theta.above[m as usize])).collect();
    let product = |in_z: &[Coefficient], in_w: &[Coefficient]| {
        Sparse::in_z(in_z.to_vec()).times(&Sparse::in_z(in_w.to_vec()).swapped())
    };
    let mut rebuilt = product(&theta.above, &below);
    rebuilt.add_multiple(&product(&theta.below, &above), &Coefficient::real(-1), [0, 0]);
    let phi = if rebuilt == *p { BlaschkeProduct::new(&above, &below, budget)? } else { None };
    Ok(phi.map(|phi| [theta, phi]))
}
