//! A graded ideal: its weights, its members, and where it stops differing from its gcd.

use rug::Integer;

use crate::algebra::sparse::{Monomial, Sparse};
use crate::error::Result;
use crate::submodules::generators::groebner::Basis;
use crate::submodules::generators::{Polynomial, weights};

#[derive(Debug)]
pub struct GradedIdeal {
    /// Of z and of w. They are coprime.
    pub weights: [u64; 2],
    /// A Gröbner basis.
    pub members: Vec<Sparse>,
    /// The members' gcd, unless it is constant.
    pub common: Option<Polynomial>,
    /// From this degree on, the ideal holds every multiple of the gcd.
    pub agreed: u64,
}

pub fn degree([a, b]: [u64; 2], [z, w]: Monomial) -> u64 {
    a * z as u64 + b * w as u64
}

/// The monomials of that weighted degree, by rising exponents of w.
pub fn piece([a, b]: [u64; 2], degree: u64) -> Vec<Monomial> {
    let first = (0..a).find(|w| degree.checked_sub(b * w).is_some_and(|rest| rest % a == 0));
    let all = first.into_iter().flat_map(|first| (first..=degree / b).step_by(a as usize));
    all.map(|w| [((degree - b * w) / a).into(), w.into()]).collect()
}

impl GradedIdeal {
    /// `common` times the ideal of the `basis`, which has finitely many zeros, if that is graded.
    pub fn new(common: &Sparse, basis: &Basis) -> Result<Option<Self>> {
        let members = basis.members();
        let all = || members.iter().chain([common]);
        let Ok(exponents) = weights::find(all().find(|f| f.0.len() > 1).unwrap_or(common)) else {
            return Ok(None);
        };
        let gcd = Integer::from(exponents.k).gcd(&exponents.l.into()).to_u64_wrapping();
        let weights = [exponents.l / gcd, exponents.k / gcd];
        let degrees = |f: &Sparse| f.0.keys().map(|&m| degree(weights, m)).collect::<Vec<_>>();
        if !all().all(|f| degrees(f).is_sorted_by(|a, b| a == b)) {
            return Ok(None);
        }
        let highest = basis.normal_monomials().into_iter().map(|m| degree(weights, m)).max();
        Ok(Some(Self {
            weights,
            members: members.iter().map(|f| f.times(common).primitive()).collect(),
            common: (!common.is_constant()).then(|| Polynomial::new(common.clone())).transpose()?,
            agreed: degrees(common)[0] + highest.map_or(0, |highest| highest + 1),
        }))
    }

    /// The weight that each step of j takes from the degrees in which the ideal and its gcd differ.
    fn loss(&self) -> u64 {
        let [a, b] = self.weights;
        if self.common.is_some() { a.min(b) } else { a.max(b) }
    }

    /// From this degree on, the ideal and its gcd contribute the same to Σⱼ, for j ≥ 1.
    pub fn differing(&self, j: u64) -> u64 {
        self.agreed.saturating_sub((j - 1).saturating_mul(self.loss()))
    }

    /// From this j on, they have the same Σⱼ.
    pub fn reach(&self) -> u64 {
        self.agreed.div_ceil(self.loss()) + 1
    }
}
