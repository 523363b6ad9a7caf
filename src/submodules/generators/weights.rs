//! Finding the weights that make a polynomial homogeneous.

use rug::Integer;

use super::exponents::Exponents;
use crate::algebra::sparse::{Monomial, Sparse};
use crate::error::{Error, Result};
use crate::limits::MAX_INDEX;

/// The largest k and ℓ for which the polynomial is a monomial times a homogeneous Q(zᵏ, wˡ).
pub fn find(polynomial: &Sparse) -> Result<Exponents> {
    let terms: Vec<Monomial> = polynomial.0.keys().rev().copied().collect();
    let name = |monomial: Monomial| Sparse::monomial(monomial);
    let refusal = |why: String| Err(Error::Input(format!("it is not quasi-homogeneous: {why}")));
    // From one term to the next, what z loses and what w gains.
    let mut steps: Vec<[Integer; 2]> = Vec::new();
    for (&a, &b) in terms.iter().zip(terms.iter().skip(1)) {
        if a[1] >= b[1] {
            let (a, b) = (name(a), name(b));
            return refusal(format!("no positive weights give the terms {a} and {b} one degree"));
        }
        steps.push([a[0] - b[0], b[1] - a[1]].map(Integer::from));
    }
    let Some([z, w]) = steps.first() else {
        return match terms.len() {
            0 => Err(Error::Input("the polynomial is zero, which has no invariants".into())),
            _ => Exponents::new(1, 1),
        };
    };
    if let Some(i) = steps.iter().position(|[a, b]| Integer::from(a * w) != Integer::from(b * z)) {
        let [a, b, c] = [0, 1, i + 1].map(|at| name(terms[at]));
        return refusal(format!("the weights that give {a} and {b} one degree give {c} another"));
    }
    let [k, l] = [0, 1].map(|i| steps.iter().fold(Integer::new(), |gcd, step| gcd.gcd(&step[i])));
    if k > MAX_INDEX || l > MAX_INDEX {
        return Err(Error::Limit(format!(
            "it is a polynomial in z^{k} and w^{l}, past the limit of 10^18"
        )));
    }
    Exponents::new(k.to_u64_wrapping(), l.to_u64_wrapping())
}
