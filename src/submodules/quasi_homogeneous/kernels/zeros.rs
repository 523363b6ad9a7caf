//! Where the zeros of q lie, decided exactly, with their multiplicities.

use rug::Integer;

use super::unity;
use crate::algebra::cayley;
use crate::algebra::gcd::{Factors, separate};
use crate::algebra::roots::{Root, isolate};
use crate::arith::disc::Disc;
use crate::arith::gaussian::Gaussian;

/// Zeros that are closer together than 2^−this are too close for the tail in any case.
const UNITY_BITS: i64 = 128;

/// The square-free factors of the weight on the line, and the multiplicity of the zero at −1.
pub fn factors(q: &[Gaussian<Integer>]) -> (Factors, usize) {
    let (_, weight) = cayley::weight(q).primitive();
    let at_minus_one = q.len() - 1 - weight.degree() / 2;
    (separate(vec![(weight, 1)]), at_minus_one)
}

#[derive(Debug)]
pub struct Zeros {
    pub degree: usize,
    /// Whether the zeros are symmetric about the real axis.
    pub is_real: bool,
    factors: Factors,
    /// Real roots stand for zeros on the circle, and the others for zeros off it.
    roots: Vec<(usize, Root)>,
    pub at_minus_one: usize,
    /// For each real root, the angle of its zero if that is a root of unity; and their common order.
    angles: Vec<Option<u64>>,
    pub order: u32,
    /// For estimates: −log₂ of the modulus of each zero [inside](Self::inside), which is not zero, and
    /// its angle.
    pub polar: Vec<(f64, f64)>,
}

/// A zero on the circle, other than −1.
pub struct OnCircle {
    pub value: Disc,
    pub multiplicity: usize,
    /// Its angle as a part of a [turn](super::phases::TURN), if it is a root of unity.
    pub angle: Option<u64>,
    /// Which zero is its conjugate, if the zeros are symmetric.
    pub conjugate: Option<usize>,
}

impl Zeros {
    /// `None` if they are too close together to be told apart.
    pub fn of(q: &[Gaussian<Integer>]) -> Option<Self> {
        let ((factors, at_minus_one), mut roots) = (factors(q), Vec::new());
        for (i, (f, _)) in factors.iter().enumerate() {
            roots.extend(isolate(f)?.into_iter().map(|root| (i, root)));
        }
        let is_real = q.iter().all(|c| c.im == 0);
        let (degree, polar, angles) = (q.len() - 1, Vec::new(), Vec::new());
        let zeros = Self { degree, is_real, factors, roots, at_minus_one, polar, angles, order: 2 };
        let real = zeros.roots.iter().filter(|(_, root)| root.is_real);
        let discs: Vec<Disc> = real.map(|entry| zeros.zero(entry, UNITY_BITS)).collect();
        let (angles, order) = unity::angles(q, &discs);
        Some(Self { polar: zeros.estimate_polar(), angles, order, ..zeros })
    }

    /// Those of the distinct zeros on the circle.
    pub fn multiplicities(&self) -> Vec<usize> {
        let real = self.roots.iter().filter(|(_, root)| root.is_real);
        let each = real.map(|(i, _)| self.factors[*i].1 as usize / 2);
        each.chain(Some(self.at_minus_one).filter(|&m| m > 0)).collect()
    }

    /// Those of the zeros on the circle that are no roots of unity.
    pub fn other_multiplicities(&self) -> Vec<usize> {
        let each = self.multiplicities().into_iter().zip(&self.angles);
        each.filter(|(_, angle)| angle.is_none()).map(|(multiplicity, _)| multiplicity).collect()
    }

    /// (1 + it)/(1 − it) at a root t.
    fn zero(&self, (i, root): &(usize, Root), scale: i64) -> Disc {
        let turned = root.refined(&self.factors[*i].0, scale + 4).times_i();
        (Disc::whole(1) + &turned).quotient(&(Disc::whole(1) - &turned), scale)
    }

    pub fn on_circle(&self, scale: i64) -> Vec<OnCircle> {
        let real: Vec<&(usize, Root)> =
            self.roots.iter().filter(|(_, root)| root.is_real).collect();
        // With the factor even or odd, −t is one of its roots, and the discs are too far apart to confuse.
        let opposite = |(i, root): &(usize, Root)| {
            let is_it = |(j, other): &&(usize, Root)| {
                i == j && (root.rough().clone() + other.rough()).may_vanish()
            };
            let f = &self.factors[*i].0;
            let is_symmetric = f.0.iter().rev().skip(1).step_by(2).all(Integer::is_zero);
            real.iter()
                .position(is_it)
                .filter(|_| is_symmetric && real.iter().filter(|r| is_it(r)).count() == 1)
        };
        let describe = |(&entry, &angle): (&&(usize, Root), &Option<u64>)| OnCircle {
            angle,
            value: self.zero(entry, scale),
            multiplicity: self.factors[entry.0].1 as usize / 2,
            conjugate: opposite(entry),
        };
        real.iter().zip(&self.angles).map(describe).collect()
    }

    /// The zeros off the circle, with repeats. One outside it is replaced by its reflection.
    pub fn inside(&self, scale: i64) -> Vec<Disc> {
        let others = self.roots.iter().filter(|(_, root)| !root.is_real);
        others
            .flat_map(|entry| vec![self.zero(entry, scale); self.factors[entry.0].1 as usize])
            .collect()
    }

    fn estimate_polar(&self) -> Vec<(f64, f64)> {
        // The zeros are at least 2^−this from the origin.
        let scale = 64 + self.factors.iter().map(|(f, _)| i64::from(f.bits())).sum::<i64>();
        let polar = |zero: Disc| {
            let depth = match zero.size().log2() {
                near if near > -1e-3 => {
                    let gap = Disc::whole(1) - &(&zero * &zero.clone().conj());
                    // −log₂|z| is about (1 − |z|²)/(2 log 2).
                    gap.size().log2().max(-300.0).exp2() / (2.0 * std::f64::consts::LN_2)
                }
                far => -far,
            };
            (depth, zero.rough_angle())
        };
        self.inside(scale).into_iter().map(polar).collect()
    }
}
