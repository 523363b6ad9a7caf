//! The route from the definition: orthogonal bases of the defect spaces, by Gram and Schmidt.

use std::collections::HashMap;

use rug::Rational;

use super::ideal::degree;
use crate::algebra::matrix::Arithmetic;
use crate::algebra::matrix::Matrix;
use crate::algebra::matrix::fractions::{ExactMatrix, Exactly};
use crate::algebra::sparse::{Coefficient, Sparse};
use crate::arith::work::Budget;
use crate::error::Result;

/// A vector of M ⊖ zM. Its degree fixes each exponent of z, so only those of w are kept.
struct Defect {
    degree: u64,
    terms: Sparse,
    norm_squared: Rational,
}

/// The defect vectors whose degrees differ by multiples of the weight of z, below the `next` degree.
/// Times powers of z, they are an orthogonal basis of a piece of M.
struct DefectChain {
    next: u64,
    vectors: Vec<Defect>,
}

/// M ⊖ zM, as far as it has been needed.
struct DefectSpace {
    weights: [u64; 2],
    generators: Vec<(u64, Sparse)>,
    chains: HashMap<u64, DefectChain>,
}

impl DefectSpace {
    fn new(weights: [u64; 2], generators: impl Iterator<Item = Sparse>) -> Self {
        let split = |f: Sparse| {
            let own = f.0.keys().next().map_or(0, |&m| degree(weights, m));
            (own, f.0.into_iter().map(|([_, w], c)| ([0, w], c)).collect())
        };
        Self { weights, generators: generators.map(split).collect(), chains: HashMap::new() }
    }

    /// An orthogonal basis of its piece of that degree.
    fn piece(&mut self, wanted: u64, budget: &Budget) -> Result<&[Defect]> {
        let [a, b] = self.weights;
        let start = || DefectChain { next: wanted % a, vectors: Vec::new() };
        let DefectChain { next, vectors } = self.chains.entry(wanted % a).or_insert_with(start);
        while *next <= wanted {
            // Every other multiple of a generator lies in zM.
            for (own, f) in
                self.generators.iter().filter(|(own, _)| own <= next && (*next - own) % b == 0)
            {
                let given = f.times(&Sparse::monomial([0, ((*next - own) / b).into()]));
                let mut rest = given.clone();
                // A look at a vector that it does not meet takes 50 ns a term.
                budget.spend(50.0 * (given.0.len() * vectors.len()) as f64)?;
                for earlier in vectors.iter() {
                    let product = given.shifted_product(&earlier.terms, 0);
                    if !product.is_zero() {
                        let factor = -product.scaled(&earlier.norm_squared.clone().recip());
                        budget.spend(earlier.terms.multiple_nanos(&factor))?;
                        rest.add_multiple(&earlier.terms, &factor, [0, 0]);
                    }
                }
                if !rest.0.is_empty() {
                    let terms = rest.primitive();
                    let norm_squared = terms.shifted_product(&terms, 0).re;
                    vectors.push(Defect { degree: *next, terms, norm_squared });
                }
            }
            *next += a;
        }
        let [from, to] =
            [wanted, wanted + 1].map(|end| vectors.partition_point(|v| v.degree < end));
        Ok(&vectors[from..to])
    }
}

pub struct Spanning<'a> {
    weights: [u64; 2],
    /// The second is M ⊖ wM, with z and w exchanged.
    spaces: [DefectSpace; 2],
    budget: &'a Budget,
}

impl<'a> Spanning<'a> {
    pub fn new(weights: [u64; 2], generators: &[Sparse], budget: &'a Budget) -> Self {
        let own = DefectSpace::new(weights, generators.iter().cloned());
        let other =
            DefectSpace::new([weights[1], weights[0]], generators.iter().map(Sparse::swapped));
        Self { weights, spaces: [own, other], budget }
    }

    /// Two matrices whose product has, as its eigenvalues, the squared singular values of ⟨wʲφ, zʲψ⟩.
    /// Here φ and ψ are the defect vectors for which z\*ʲφ and w\*ʲψ have that `degree`.
    pub fn factors(&mut self, j: u64, degree: u64) -> Result<Option<[ExactMatrix; 2]>> {
        let ([a, b], [first, second]) = (self.weights, &mut self.spaces);
        let phi = first.piece(degree + j * a, self.budget)?;
        let psi = if phi.is_empty() { &[] } else { second.piece(degree + j * b, self.budget)? };
        if psi.is_empty() {
            return Ok(None);
        }
        let product = |phi: &Defect, psi: &Defect| {
            let mut sum = Coefficient::default();
            for (&[_, w], x) in phi.terms.0.range(..=[0, (degree / b).into()]) {
                let z = (degree - b * w as u64) / a;
                psi.terms
                    .0
                    .get(&[0, z.into()])
                    .into_iter()
                    .for_each(|y| sum += &x.times(&y.conj()));
            }
            sum
        };
        let longest = Coefficient::real(&psi[0].norm_squared);
        self.budget.spend(
            phi.iter().map(|v| v.terms.multiple_nanos(&longest) / 8.0).sum::<f64>()
                * psi.len() as f64,
        )?;
        let products = Matrix::from_fn(phi.len(), psi.len(), |n, m| product(&phi[n], &psi[m]));
        let over = |x: Coefficient, v: &Defect| x.scaled(&v.norm_squared.clone().recip());
        Ok(Some([
            ExactMatrix::new(&Matrix::from_fn(phi.len(), psi.len(), |n, m| {
                over(products[(n, m)].clone(), &phi[n])
            })),
            ExactMatrix::new(&Matrix::from_fn(psi.len(), phi.len(), |m, n| {
                over(products[(n, m)].conj(), &psi[m])
            })),
        ]))
    }

    /// What that degree contributes to Σⱼ.
    pub fn contribution(&mut self, j: u64, degree: u64) -> Result<Rational> {
        let Some([left, right]) = self.factors(j, degree)? else { return Ok(Rational::new()) };
        Ok(Exactly(self.budget).trace_of_product(&left, &right)?.re)
    }
}
