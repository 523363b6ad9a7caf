//! Which roots of a polynomial lie inside the unit circle, on it, and outside, decided exactly.
//!
//! Proof: `docs/proofs/ideals.md`, "Where the zeros lie".

use std::cmp::Ordering;

use super::dense::Dense;
use super::gcd::{cofactor, common_factor, separate};
use super::roots::{Root, isolate};
use crate::arith::disc::Disc;

/// The precisions at which a root that is off the circle is compared with it.
const SCALES: [i64; 5] = [64, 256, 1024, 8192, 65_536];

/// One of the distinct roots.
#[derive(Clone, Debug)]
pub struct PlacedRoot {
    factor: Dense,
    root: Root,
    is_conjugate: bool,
    /// How its modulus compares with 1.
    pub modulus: Ordering,
}

impl PlacedRoot {
    pub fn is_zero(&self) -> bool {
        self.factor.0[0].is_zero()
    }

    /// The root, to about 2^−`scale`.
    pub fn at_scale(&self, scale: i64) -> Disc {
        if self.is_zero() {
            return Disc::default();
        }
        let root = self.root.refined(&self.factor, scale);
        if self.is_conjugate { root.conj() } else { root }
    }
}

/// How |z| compares with 1, if the disc tells.
fn compare(z: &Disc) -> Option<Ordering> {
    let excess = z.product(&z.clone().conj(), 2 * z.scale()) - &Disc::whole(1);
    (!excess.may_vanish()).then(|| excess.units().0.cmp0())
}

/// The distinct roots of a nonzero polynomial, and the polynomial that has each once. It is `None`
/// if they are too close to each other or to the circle.
pub fn place(p: &Dense) -> Option<(Vec<PlacedRoot>, Dense)> {
    let (mut placed, mut radical) = (Vec::new(), Dense::constant(1));
    let zeros = p.0.iter().take_while(|c| c.is_zero()).count();
    let rest = Dense::new(p.0[zeros..].to_vec()).primitive().1;
    let origin = (zeros > 0).then(|| (Dense::linear(0, 1), 1));
    for (f, _) in separate(vec![(rest, 1)]).into_iter().chain(origin) {
        radical = radical.times(&f);
        // With each root, this factor has its reflection in the circle.
        let mirrored = common_factor(&f, &Dense::new(f.0.iter().rev().cloned().collect()));
        let others = mirrored.as_ref().map_or_else(|| f.clone(), |part| cofactor(&f, part));
        for (factor, is_mirrored) in mirrored.zip(Some(true)).into_iter().chain([(others, false)]) {
            let roots = if factor.degree() > 0 { isolate(&factor)? } else { Vec::new() };
            for root in roots {
                let modulus = match compare(root.rough()) {
                    Some(order) => order,
                    // Its reflection is nearer to it than any other root is.
                    None if is_mirrored => Ordering::Equal,
                    None => {
                        SCALES.iter().find_map(|&scale| compare(&root.refined(&factor, scale)))?
                    }
                };
                let sides = if root.is_real { &[false][..] } else { &[false, true] };
                placed.extend(sides.iter().map(|&is_conjugate| PlacedRoot {
                    factor: factor.clone(),
                    root: root.clone(),
                    is_conjugate,
                    modulus,
                }));
            }
        }
    }
    Some((placed, radical))
}
