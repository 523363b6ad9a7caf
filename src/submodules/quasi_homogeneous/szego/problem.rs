//! The sums that one recursion is to find.

use std::sync::OnceLock;

use rug::Integer;

use super::mahler;
use super::minimum_modulus::Floor;
use crate::arith::enclosure::Enclosure;
use crate::arith::gaussian::Gaussian;
use crate::submodules::generators::exponents::Cell;

/// For one polynomial q of degree at least 1, with q(0) ≠ 0.
#[derive(Debug)]
pub struct Circle {
    q: Vec<Gaussian<Integer>>,
    pub(super) moments: Vec<Gaussian<Integer>>,
    pub floor: Floor,
    /// In ascending order.
    pub cells: Vec<Cell>,
    /// The largest a and the largest b.
    pub(super) reach: Cell,
    /// The caller's limit on terms.
    pub(super) terms: Option<u64>,
    inverse_measure: OnceLock<Enclosure>,
}

/// The Fourier coefficients of |q|².
pub fn moments(q: &[Gaussian<Integer>]) -> Vec<Gaussian<Integer>> {
    let conjugates: Vec<_> = q.iter().map(Gaussian::<Integer>::conj).collect();
    (0..q.len()).map(|s| Gaussian::dot(q.iter().zip(&conjugates[s..]))).collect()
}

/// The nearest count at or below `terms` with two significant digits. Bounds are taken at these.
pub fn checkpoint(terms: u64) -> u64 {
    terms - terms % 10u64.pow(terms.ilog10().saturating_sub(1))
}

impl Circle {
    pub fn new(q: Vec<Gaussian<Integer>>, cells: Vec<Cell>, terms: Option<u64>) -> Self {
        let reach = cells.iter().fold((1, 1), |(a, b), cell| (cell.0.max(a), cell.1.max(b)));
        let (moments, terms) = (moments(&q), terms.map(checkpoint));
        let (floor, inverse_measure) = (Floor::of(&q, &moments[0].re), OnceLock::new());
        Self { q, moments, floor, cells, reach, terms, inverse_measure }
    }

    /// Whether two cells are proven to have one sum, because the weight is a function of a power of x.
    pub fn are_tied(&self, cells: [Cell; 2]) -> bool {
        let present = (0..).zip(&self.moments).filter(|(_, c)| c.re != 0 || c.im != 0);
        let power = present.fold(Integer::new(), |gcd, (i, _)| gcd.gcd_u(i)).to_usize_wrapping();
        let [first, second] = cells.map(|(a, b)| (a.div_ceil(power), b.div_ceil(power)));
        first == second
    }

    pub(super) fn degree(&self) -> usize {
        self.q.len() - 1
    }

    pub(super) fn is_real(&self) -> bool {
        self.moments.iter().all(|c| c.im == 0)
    }

    pub(super) fn floor_bits(&self) -> Option<i64> {
        match self.floor {
            Floor::Bits(bits) => Some(bits.into()),
            Floor::Tiny | Floor::Zero => None,
        }
    }

    /// 1/M², for q scaled to c₀ = 1.
    pub(super) fn inverse_measure(&self) -> &Enclosure {
        self.inverse_measure
            .get_or_init(|| mahler::inverse_square(&self.q).times(&self.moments[0].re))
    }
}
