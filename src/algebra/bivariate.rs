//! Division and common factors of polynomials in z and w.

use std::collections::BTreeMap;

use super::sparse::{Coefficient, Sparse};
use crate::arith::work::Budget;
use crate::error::Result;

/// `dividend`/`divisor`, if that is a polynomial. The divisor is not zero.
pub fn quotient(dividend: &Sparse, divisor: &Sparse, budget: &Budget) -> Result<Option<Sparse>> {
    let (&[z, w], lead) = divisor.0.last_key_value().expect("the divisor is not zero");
    let (mut rest, mut quotient) = (dividend.clone(), Sparse::default());
    while let Some((&[top_z, top_w], top)) = rest.0.last_key_value() {
        let Some(monomial) = top_z.checked_sub(z).zip(top_w.checked_sub(w)) else {
            return Ok(None);
        };
        let factor = top.over(lead);
        budget.spend(divisor.multiple_nanos(&factor))?;
        rest.add_multiple(divisor, &-factor.clone(), monomial.into());
        quotient.add_term(monomial.into(), factor);
    }
    Ok(Some(quotient))
}

/// The same for a divisor that was found as a factor.
pub fn cofactor(whole: &Sparse, factor: &Sparse, budget: &Budget) -> Result<Sparse> {
    Ok(quotient(whole, factor, budget)?.expect("a common factor divides"))
}

/// The multiple whose highest term has the coefficient 1.
pub fn monic(p: Sparse) -> Sparse {
    let factor = p.0.values().next_back().map(|lead| Coefficient::real(1).over(lead));
    factor.iter().fold(p, Sparse::scaled)
}

/// The coefficients of the powers of z, as polynomials in w.
pub fn by_powers_of_z(p: &Sparse) -> BTreeMap<u128, Sparse> {
    let mut coefficients = BTreeMap::<u128, Sparse>::new();
    p.0.iter()
        .for_each(|(&[z, w], c)| coefficients.entry(z).or_default().add_term([0, w], c.clone()));
    coefficients
}

/// The monic gcd of polynomials in w alone, by Euclid's algorithm.
fn gcd_in_w(all: impl IntoIterator<Item = Sparse>, budget: &Budget) -> Result<Sparse> {
    let mut gcd = Sparse::default();
    for mut other in all {
        while let Some((&[_, degree], _)) = other.0.last_key_value() {
            other = monic(other);
            while let Some((m, top)) = gcd.0.last_key_value().filter(|(m, _)| m[1] >= degree) {
                let (factor, shift) = (-top.clone(), [0, m[1] - degree]);
                budget.spend(other.multiple_nanos(&factor))?;
                gcd.add_multiple(&other, &factor, shift);
            }
            std::mem::swap(&mut gcd, &mut other);
        }
        if !gcd.0.is_empty() && gcd.is_constant() {
            break;
        }
    }
    Ok(gcd)
}

/// The largest factor in w alone of a nonzero polynomial, and the monic rest.
pub fn split_off_w(p: &Sparse, budget: &Budget) -> Result<(Sparse, Sparse)> {
    let mut coefficients: Vec<Sparse> = by_powers_of_z(p).into_values().collect();
    coefficients.sort_by_key(|c| c.0.len());
    let content = gcd_in_w(coefficients, budget)?;
    let rest = monic(cofactor(p, &content, budget)?);
    Ok((content, rest))
}

/// The monic gcd of two nonzero polynomials, from their remainders as polynomials in z.
pub fn gcd(a: &Sparse, b: &Sparse, budget: &Budget) -> Result<Sparse> {
    let ((first, mut a), (second, mut b)) = (split_off_w(a, budget)?, split_off_w(b, budget)?);
    let top = |p: &Sparse| by_powers_of_z(p).pop_last();
    while let Some((degree, lead)) = top(&b) {
        while let Some((own, factor)) = top(&a).filter(|(own, _)| *own >= degree) {
            let mut rest = Sparse::default();
            for (p, by, shift) in [(&a, &lead, 0), (&b, &factor.negated(), own - degree)] {
                for (&[_, w], c) in &by.0 {
                    budget.spend(p.multiple_nanos(c))?;
                    rest.add_multiple(p, c, [shift, w]);
                }
            }
            a = rest;
        }
        let rest = if a.0.is_empty() { a } else { split_off_w(&a, budget)?.1 };
        (a, b) = (b, rest);
    }
    Ok(a.times(&gcd_in_w([first, second], budget)?))
}
