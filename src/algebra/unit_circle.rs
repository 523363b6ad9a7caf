//! Which roots of a polynomial lie inside the unit circle, on it, and outside, decided exactly.
//!
//! Proof: `docs/proofs/ideals.md`, "Where the zeros lie".

use std::cmp::Ordering;

use rug::Integer;

use super::dense::Dense;
use super::gcd::{cofactor, common_factor, separate};
use super::roots::{Root, isolate};
use super::sparse::Coefficient;
use crate::arith::disc::Disc;
use crate::arith::work::{Budget, fraction_nanos};
use crate::error::Result;

/// The precisions at which a root that is off the circle is compared with it.
const SCALES: [i64; 5] = [64, 256, 1024, 8192, 65_536];

/// One of the distinct roots.
#[derive(Clone, Debug)]
pub struct PlacedRoot {
    /// The roots of one polynomial have factors that are equal or coprime.
    pub factor: Dense,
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

/// The monic polynomial with these roots, by falling powers.
pub fn vanishing<'a>(
    roots: impl Iterator<Item = (&'a PlacedRoot, usize)>,
    scale: i64,
) -> Vec<Disc> {
    let mut product = vec![Disc::whole(1)];
    for (root, count) in roots {
        let negated = -root.at_scale(scale);
        for _ in 0..count {
            product.push(Disc::default());
            for i in (1..product.len()).rev() {
                product[i] = product[i - 1].product(&negated, scale) + &product[i];
            }
        }
    }
    product
}

/// `lead` times the monic polynomial with these roots inside the circle, from the constant on, unless
/// it is proven to have a coefficient that is not whole. The caller confirms it exactly.
pub fn whole_multiple(roots: &[(&PlacedRoot, usize)], lead: &Integer) -> Option<Vec<Coefficient>> {
    // Each coefficient is then known to 2⁻⁶⁴.
    let degree: usize = roots.iter().map(|(_, count)| count).sum();
    let scale = i64::from(lead.significant_bits()) + 2 * degree as i64 + 96;
    let whole = |c: Disc| {
        let c = c.times(lead);
        let [re, im] = c.nearest();
        (c - &Disc::point(&re, &im, 0))
            .may_vanish()
            .then(|| Coefficient { re: re.into(), im: im.into() })
    };
    vanishing(roots.iter().copied(), scale).into_iter().rev().map(whole).collect()
}

/// Whether all roots are inside the circle, by Schur and Cohn's test. The coefficients run from the
/// constant on, and a last one that is zero counts as a root at infinity.
pub fn is_stable(coefficients: &[Coefficient], budget: &Budget) -> Result<bool> {
    let mut p = coefficients.to_vec();
    while let [constant, .., lead] = &p[..] {
        if constant.norm() >= lead.norm() {
            return Ok(false);
        }
        let factor = constant.over(&lead.conj());
        let bits = 4 * factor.norm().denom().significant_bits();
        budget.spend(p.len() as f64 * fraction_nanos(bits.into(), factor.im == 0))?;
        let lower = |(c, mirrored): (&Coefficient, &Coefficient)| {
            let mut c = c.clone();
            c -= &factor.times(&mirrored.conj());
            c
        };
        p = p.iter().zip(p.iter().rev()).skip(1).map(lower).collect();
    }
    Ok(p.iter().all(|c| !c.is_zero()))
}
