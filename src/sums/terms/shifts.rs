//! Factors of denominators that are shifts of each other, found without roots.

use rug::Integer;

use crate::algebra::dense::Dense;
use crate::algebra::gcd::{cofactor, common_factor};
use crate::algebra::root_radius::{disc, mean};

/// The shifts that are tried, on each side of the one that aligns the means of the roots.
const MAX_TRIED: i64 = 1000;

/// (g, h) with f(x) = g(x + h). Two polynomials are shifts of each other if they have the same g.
pub fn class(f: &Dense) -> (Dense, Integer) {
    let mean = mean(f);
    (f.clone().shifted(&mean), -mean)
}

/// Splits square-free polynomials until any two are shifts of each other, or share no factor under
/// the shifts that are tried.
pub fn atoms(mut waiting: Vec<Dense>) -> Vec<Dense> {
    let mut atoms: Vec<Dense> = Vec::new();
    while let Some(f) = waiting.pop() {
        if f.degree() == 0 || atoms.contains(&f) {
            continue;
        }
        let key = class(&f).0;
        // A shift of an atom has been tried against everything already.
        if f.degree() > 1 && atoms.iter().any(|g| g.degree() > 1 && class(g).0 == key) {
            atoms.push(f);
            continue;
        }
        let others = atoms.iter().chain([&f]).filter(|g| f.degree().max(g.degree()) > 1);
        let Some((g, common, shift)) = others.into_iter().find_map(|g| shared(&f, g)) else {
            atoms.push(f);
            continue;
        };
        if g != f {
            atoms.retain(|atom| *atom != g);
            let moved = common.clone().shifted(&-shift);
            waiting.extend([cofactor(&g, &moved), moved]);
        }
        waiting.extend([cofactor(&f, &common), common]);
    }
    atoms
}

/// g, a factor that f(x) shares with g(x + h), and h, unless the two are equal.
fn shared(f: &Dense, g: &Dense) -> Option<(Dense, Dense, Integer)> {
    let [(a, r), (b, s)] = [f, g].map(|p| disc([p].into_iter()));
    let reach = Integer::from(&r + &s);
    let tried = reach.to_i64().map_or(MAX_TRIED, |reach| reach.min(MAX_TRIED));
    // A common factor's value at this point exceeds 2⁴⁰, and divides the values of both.
    let point = (Integer::from(1) << 40) + &a + r;
    let (value, aligned) = (f.at(&point), b - a);
    let far = (aligned.clone().abs() <= reach).then(Integer::new);
    let mut shifts = (-tried..=tried).map(|h| aligned.clone() + h).chain(far);
    shifts.find_map(|h| {
        let likely = g.at(&Integer::from(&point + &h)).gcd(&value).significant_bits() > 40;
        let moved = likely.then(|| g.clone().shifted(&h)).filter(|moved| moved != f)?;
        Some((g.clone(), common_factor(f, &moved)?, h))
    })
}
