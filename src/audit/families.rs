//! What the paper's introduction quotes for other polynomials. A pair (k,ℓ) picks r and j.

use rug::{Integer, Rational};

use super::cases::Cases;
use super::reference::{Reference, order};
use super::spaces::terms;
use crate::arith::gaussian::Gaussian;
use crate::error::Result;
use crate::submodules::generators::exponents::Exponents;
use crate::submodules::quasi_homogeneous::szego::Circle;
use crate::sums::poles::partial_fractions::PartialFractions;
use crate::sums::terms::telescope::Reduced;

/// The nonzero terms that are compared with the definition.
const TERMS: usize = 3;

/// The terms summed for each residue class of \[zʳ − wʳ\].
const TERMS_A_CLASS: u64 = 1000;

pub fn power_terms(
    reference: &Reference,
    Exponents { k: r, l: j }: Exponents,
    cases: &mut Cases,
) -> Result<()> {
    let summand = (reference.paper.power_summand)(r as u32, (j, j));
    let all = (0..).map(|s: u32| Rational::from(summand.at(&s.into())));
    let claimed = all.take(2 * TERMS).filter(|term| *term != 0).take(TERMS).collect();
    let computed = terms(&format!("(z-w)^{r}").parse()?, j, TERMS)?;
    cases.compare(format_args!("r = {r}, j = {j}"), computed, claimed);
    Ok(())
}

/// Σⱼ is summed, and Σⱼ₊₁ comes from partial fractions.
pub fn power_descent(
    reference: &Reference,
    Exponents { k: r, l }: Exponents,
    cases: &mut Cases,
) -> Result<()> {
    for j in [l, l + reference.max] {
        let [here, next] = [j, j + 1].map(|j| (reference.paper.power_summand)(r as u32, (j, j)));
        let (here, _) = Reduced::plain(&[here], 1000).enclose(reference.scale)?;
        let computed =
            order(&here, &PartialFractions::new(&[next], 1000).enclose(reference.scale)?);
        cases.compare(
            format_args!("r = {r}, Σ_{j} against the next"),
            computed,
            reference.paper.next_value,
        );
    }
    Ok(())
}

/// Szegő's recursion for 1 − xʳ, as a polynomial of degree r, knows nothing of the residue classes.
pub fn block_values(
    reference: &Reference,
    Exponents { k: r, l }: Exponents,
    cases: &mut Cases,
) -> Result<()> {
    if r != l || r == 1 {
        return Ok(());
    }
    let q =
        (0..=r).map(|i| Gaussian::<Integer>::real(i32::from(i == 0) - i32::from(i == r))).collect();
    let shifts = [1, r, r + 1];
    let cells = shifts.map(|j| (j as usize, j as usize)).into();
    let sums = Circle::new(q, cells, Some(TERMS_A_CLASS * r)).bounds();
    for (j, computed) in shifts.into_iter().zip(&sums) {
        let index = (reference.paper.block)(r, j);
        cases.overlap(format_args!("r = {r}, j = {j}"), computed, reference.f(index, index));
    }
    Ok(())
}
