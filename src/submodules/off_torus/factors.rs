//! The factors with no zero on the torus that leave a polynomial's invariants as they are.
//!
//! Proof: `docs/proofs/off-torus.md`, "The exact cases".

use rug::Rational;

use super::{Contact, contact};
use crate::algebra::bivariate::{by_powers_of_z, cofactor, gcd, monic, quotient, split_off_w};
use crate::algebra::cayley::real_multiple;
use crate::algebra::gcd::separate;
use crate::algebra::sparse::{Coefficient, Sparse};
use crate::algebra::unit_circle::{is_stable, place, whole_multiple};
use crate::arith::work::Budget;
use crate::error::Result;

/// For z and for w: whether all roots in that variable are inside the circle while the other is 1, or
/// all outside.
fn has_roots(p: &Sparse, inside: bool, budget: &Budget) -> Result<bool> {
    for p in [p.clone(), p.swapped()] {
        let mut slice = p.at_w(&Coefficient::real(1));
        if !inside {
            slice.reverse();
        }
        if !is_stable(&slice, budget)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether a polynomial with no zero on the torus has none in the closed bidisk.
pub fn is_invertible(p: &Sparse, budget: &Budget) -> Result<bool> {
    has_roots(p, false, budget)
}

/// Whether it is that, or an inner function times such a polynomial.
pub fn changes_nothing(p: &Sparse, budget: &Budget) -> Result<bool> {
    Ok(is_invertible(p, budget)? || has_roots(p, true, budget)?)
}

/// The monic factor of a polynomial in z with its roots inside the circle, if that has fractions.
fn inside_of_slice(slice: &Sparse, budget: &Budget) -> Result<Option<Sparse>> {
    let whole: Vec<_> = slice
        .clone()
        .primitive()
        .at_w(&Coefficient::real(1))
        .iter()
        .map(Coefficient::whole)
        .collect();
    let mut inside = Sparse::monomial([0, 0]);
    for (f, times) in separate(vec![(real_multiple(&whole).primitive().1, 1)]) {
        // Isolating the roots takes about twenty passes over their pairs.
        budget.spend(2e4 * f.degree().pow(2) as f64)?;
        let Some((roots, _)) = place(&f) else { return Ok(None) };
        let roots: Vec<_> =
            roots.iter().filter(|root| root.modulus.is_lt()).map(|root| (root, 1)).collect();
        let Some(factor) = whole_multiple(&roots, f.lead()).map(Sparse::in_z) else {
            return Ok(None);
        };
        inside = (0..times).fold(inside, |product, _| product.times(&factor));
    }
    Ok(Some(monic(gcd(&slice.swapped(), &inside.swapped(), budget)?.swapped())))
}

/// The factor that has the roots z inside the circle for each w on it, and its cofactor, if there is
/// such a factor with fractions. Otherwise the polynomial alone.
fn split_in_z(p: Sparse, budget: &Budget) -> Result<Vec<Sparse>> {
    let lead = by_powers_of_z(&p).pop_last().unwrap_or_default().1;
    // Newton's interpolation in w, of the factor times the cofactor's leading coefficient.
    let (mut found, mut passed, mut count) = (Sparse::default(), Sparse::monomial([0, 0]), 0);
    for t in 0u32.. {
        let w = Coefficient { re: Rational::from(t), im: 1.into() };
        let w = w.over(&w.conj());
        let [top, weight] = [&lead, &passed].map(|x| x.at_w(&w).remove(0));
        if top.is_zero() {
            continue;
        }
        budget.spend(4.0 * (p.multiple_nanos(&w) + found.multiple_nanos(&w)))?;
        let Some(inside) = inside_of_slice(&Sparse::in_z(p.at_w(&w)), budget)? else {
            return Ok(vec![p]);
        };
        if inside.is_constant() || inside.degrees()[0] == p.degrees()[0] {
            return Ok(vec![p]);
        }
        let mut missing = inside.scaled(&top);
        missing.add_multiple(&Sparse::in_z(found.at_w(&w)), &Coefficient::real(-1), [0, 0]);
        found.add_multiple(&missing.times(&passed), &Coefficient::real(1).over(&weight), [0, 0]);
        passed = passed.times(&Sparse::in_z([-w, Coefficient::real(1)]).swapped());
        count += 1;
        if count > p.degrees()[1] {
            break;
        }
    }
    let factor = split_off_w(&found, budget)?.1;
    Ok(quotient(&p, &factor, budget)?.map_or(vec![p], |rest| vec![factor, rest]))
}

/// Factors whose product is the polynomial, parted by the sides of the circle on which their roots lie.
pub fn split(p: &Sparse, budget: &Budget) -> Result<Vec<Sparse>> {
    let mut factors = Vec::new();
    for part in split_in_z(p.clone(), budget)? {
        factors.extend(split_in_z(part.swapped(), budget)?.iter().map(Sparse::swapped));
    }
    Ok(factors)
}

/// The factor that a polynomial shares with its reversed conjugate, and the cofactor, if neither is
/// constant and the cofactor changes nothing.
pub fn split_at_torus(p: &Sparse, budget: &Budget) -> Result<Option<[Sparse; 2]>> {
    let [m, n] = p.degrees();
    let reversed = Sparse(p.0.iter().map(|([z, w], c)| ([m - z, n - w], c.conj())).collect());
    let shared = gcd(p, &reversed, budget)?;
    let rest = cofactor(p, &shared, budget)?.primitive();
    let is_idle = !shared.is_constant()
        && !rest.is_constant()
        && matches!(contact(&rest), Contact::None(_))
        && changes_nothing(&rest, budget)?;
    Ok(is_idle.then_some([shared, rest]))
}
