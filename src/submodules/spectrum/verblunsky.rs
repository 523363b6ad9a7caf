//! The squares of a quasi-homogeneous polynomial: |αₙ|², by Szegő's recursion in whole numbers.

use rug::{Integer, Rational};

use crate::arith::gaussian::Gaussian;
use crate::arith::work::{Budget, fraction_nanos};
use crate::error::Result;

type WholeList = Vec<Gaussian<Integer>>;

/// Positive multiples of fₙ(i) and gₙ(i) for 0 ≤ i ≤ d, as in `docs/proofs/polynomials.md`.
pub struct Verblunsky {
    f: WholeList,
    g: WholeList,
}

impl Verblunsky {
    /// For the coefficients of a polynomial that is not constant.
    pub fn new(q: &[Gaussian<Integer>]) -> Self {
        let conjugates: WholeList = q.iter().map(Gaussian::<Integer>::conj).collect();
        let moments: WholeList =
            (0..q.len()).map(|i| Gaussian::dot(q[i..].iter().zip(&conjugates))).collect();
        Self { f: moments.clone(), g: moments }
    }

    /// The next |αₙ|².
    pub fn step(&mut self, budget: &Budget) -> Result<Rational> {
        let (norm, reflected) = (self.f[0].clone(), -self.g[1].clone());
        let bits = 4.0 * f64::from(norm.re.significant_bits());
        budget
            .spend((1.0 + self.f.len() as f64 / 2.0) * fraction_nanos(bits, reflected.im == 0))?;
        let square = (reflected.norm(), norm.norm()).into();
        self.g.remove(0);
        self.g.push(Gaussian::default());
        let mirrored = reflected.conj();
        for (f, g) in self.f.iter_mut().zip(&mut self.g) {
            (*f, *g) = (
                Gaussian::dot([(&norm, &*f), (&mirrored, &*g)]),
                Gaussian::dot([(&norm, &*g), (&reflected, &*f)]),
            );
        }
        let parts = self.f.iter().chain(&self.g).flat_map(|x| [&x.re, &x.im]);
        let common =
            parts.fold(
                Integer::new(),
                |gcd, part| if part.is_divisible(&gcd) { gcd } else { gcd.gcd(part) },
            );
        self.f.iter_mut().chain(&mut self.g).for_each(|x| *x = std::mem::take(x).over(&common));
        Ok(square)
    }
}
