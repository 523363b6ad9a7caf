//! |p|² on the torus, as a sum of powers of z and w with exponents of either sign.

use std::collections::BTreeMap;

use rug::{Integer, Rational};

use crate::algebra::sparse::Sparse;
use crate::arith::bound::Bound;
use crate::arith::gaussian::Gaussian;

pub type Offset = [i64; 2];

/// A real function on the torus: the coefficients at opposite offsets are conjugate.
#[derive(Clone, Debug)]
pub struct TorusSymbol(pub BTreeMap<Offset, Gaussian<Integer>>);

impl TorusSymbol {
    /// For a polynomial with whole coefficients.
    pub fn of(p: &Sparse) -> Self {
        let terms: Vec<(Offset, Gaussian<Integer>)> =
            p.0.iter().map(|(m, c)| (m.map(|e| e as i64), c.whole())).collect();
        let mut symbol = BTreeMap::<Offset, Gaussian<Integer>>::new();
        for (n, conjugate) in terms.iter().map(|(n, c)| (n, c.conj())) {
            for (m, c) in &terms {
                symbol.entry([m[0] - n[0], m[1] - n[1]]).or_default().add_product(c, &conjugate);
            }
        }
        symbol.retain(|_, c| !c.is_zero());
        Self(symbol)
    }

    /// Its mean, which is ‖p‖².
    pub fn mean(&self) -> &Integer {
        &self.0[&[0, 0]].re
    }

    /// The largest exponents.
    pub fn reach(&self) -> [usize; 2] {
        [0, 1].map(|i| self.0.keys().map(|m| m[i].unsigned_abs() as usize).max().unwrap_or(0))
    }

    pub fn is_real(&self) -> bool {
        self.0.values().all(|c| c.im == 0)
    }

    /// A bound on its modulus, once that variable is multiplied by the `factor`.
    pub fn ceiling(&self, variable: usize, factor: &Rational) -> Bound {
        let size = |(m, c): (&Offset, &Gaussian<Integer>)| {
            let power = rug::ops::Pow::pow(factor.clone(), m[variable] as i32);
            Bound::modulus(&c.re, &c.im) * Bound::rational(&power)
        };
        self.0.iter().map(size).sum()
    }
}
