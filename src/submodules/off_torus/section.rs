//! Σⱼ from the first defect vectors, with a bound for every error.
//!
//! Proof: `docs/proofs/off-torus.md`, "The near vectors".

use rayon::prelude::*;

use super::solver::{Guess, LANES, Solver};
use super::symbol::{Offset, TorusSymbol};
use crate::algebra::matrix::discs::{Rounded, too_few_bits};
use crate::algebra::matrix::{Arithmetic, Matrix};
use crate::arith::bound::Bound;
use crate::arith::disc::Disc;
use crate::arith::gaussian::Gaussian;
use crate::arith::meter;
use crate::error::Result;

/// The size of one computation.
#[derive(Clone, Copy, Debug)]
pub struct Section {
    /// Of the box, in z and in w.
    pub size: [usize; 2],
    /// How many ψ start from powers of z, and how many φ from powers of w.
    pub counts: [usize; 2],
    pub scale: i64,
}

/// What is kept of a guess.
struct Kept {
    /// A bound on the distance of p times it from the true defect vector.
    error: Bound,
    /// Its product with the symbol, at the powers of its own variable.
    on_axis: Vec<Disc>,
    /// For each pair of shifts, its numbers on the strip: those of that product for φ, and its own for ψ.
    strips: Vec<Vec<Gaussian<rug::Integer>>>,
}

/// The monomials of ψ at which wᵇφ and zᵃψ can meet, apart from the residual of φ. The exponents of
/// each ψ are below the `extent`.
fn strip([a, b]: [usize; 2], extent: [usize; 2], reach: [usize; 2]) -> Vec<Offset> {
    let [height, width] = extent.map(|n| n as i64);
    let rows = (b as i64 - reach[1] as i64).max(0)..(b as i64).min(width);
    let axis = (b as i64..width).filter(|_| a == 0).map(|w| [0, w]);
    rows.flat_map(|w| (0..height).map(move |z| [z, w])).chain(axis).collect()
}

/// W with W·`gram`·W\* = 1. A first factor without error bounds keeps the discs of the second narrow.
fn whitening(gram: &Matrix<Disc>, rounded: Rounded) -> Result<Matrix<Disc>> {
    let inverse_root =
        |a: &Matrix<Disc>| rounded.solve(&rounded.cholesky(a)?, &rounded.identity(a));
    let centres = |a: &Matrix<Disc>| a.map(|x| x.clone().centre());
    let rough = centres(&inverse_root(&centres(gram))?);
    rounded.times(&inverse_root(&rounded.sandwich(&rough, gram, &rough)?)?, &rough)
}

impl Section {
    /// For each pair of shifts zᵃ and wᵇ, what these vectors contribute. The symbol is at least 1/`inverse`.
    pub fn sums(
        self,
        symbol: &TorusSymbol,
        inverse: Bound,
        shifts: &[[usize; 2]],
    ) -> Result<Vec<Disc>> {
        let (solver, norm) = (
            Solver::new(symbol, self.size).ok_or_else(too_few_bits)?,
            Bound::of(symbol.mean()).sqrt(),
        );
        let extent = [(self.size[0] + 1).max(self.counts[0]), self.size[1] + 1];
        let strips: Vec<Vec<Offset>> =
            shifts.iter().map(|&shift| strip(shift, extent, symbol.reach())).collect();
        let image = |guess: &Guess<'_>, at: Offset| {
            let mut sum = Gaussian::default();
            guess.put_image(at, &mut sum);
            sum
        };
        let keep = |variable: usize, guess: Guess<'_>| {
            let error = guess.residual * inverse.sqrt();
            let on_axis = |n: usize| {
                let Gaussian { re, im } =
                    image(&guess, [0, 1].map(|i| if i == variable { n as i64 } else { 0 }));
                Disc::point(re, im, guess.scale).widened(error * norm)
            };
            let numbers = |(strip, &[a, b]): (&Vec<Offset>, &[usize; 2])| {
                let number = |&[z, w]: &Offset| match variable {
                    0 => guess.coefficient([z, w]).cloned().unwrap_or_default().conj(),
                    _ => image(&guess, [z + a as i64, w - b as i64]),
                };
                strip.iter().map(number).collect()
            };
            Kept {
                error,
                on_axis: (0..self.counts[variable]).map(on_axis).collect(),
                strips: strips.iter().zip(shifts).map(numbers).collect(),
            }
        };
        let [psi, phi] = [0, 1].map(|variable| {
            (0..self.counts[variable])
                .into_par_iter()
                .chunks(LANES)
                .flat_map_iter(|powers| solver.guesses(variable, powers, self.scale))
                .map(|guess| keep(variable, guess))
                .collect::<Vec<_>>()
        });
        // The first factor of a Gram matrix loses up to two bits a row.
        let rounded = Rounded(self.scale + 2 * self.counts[0].max(self.counts[1]) as i64);
        let whiten = |vectors: &[Kept]| {
            // The earlier of two guesses is the better one.
            let entry = |i: usize, k: usize| match i.cmp(&k) {
                std::cmp::Ordering::Greater => vectors[k].on_axis[i].clone(),
                std::cmp::Ordering::Equal => vectors[k].on_axis[i].re(),
                std::cmp::Ordering::Less => vectors[i].on_axis[k].clone().conj(),
            };
            whitening(&Matrix::from_fn(vectors.len(), vectors.len(), entry), rounded)
        };
        let (left, right) = rayon::join(|| whiten(&psi), || whiten(&phi));
        let (left, right, rounded) = (left?, right?, Rounded(self.scale));
        let [left, right] = [left, right].map(|factor| rounded.shortened(&factor));
        let sum = |at: usize| {
            meter::heed();
            let entry = |m: usize, k: usize| {
                let Gaussian { re, im } =
                    Gaussian::dot(phi[k].strips[at].iter().zip(&psi[m].strips[at]));
                let error =
                    phi[k].error.times_two_to(1) * (norm + psi[m].error) + norm * psi[m].error;
                Disc::point(re, im, 2 * self.scale)
                    .at_scale(rounded.scale(norm * norm))
                    .widened(error)
            };
            let products =
                rounded.sandwich(&left, &Matrix::from_fn(psi.len(), phi.len(), entry), &right)?;
            rounded.trace_of_product(&products, &rounded.adjoint(&products))
        };
        (0..shifts.len()).into_par_iter().map(sum).collect()
    }
}
