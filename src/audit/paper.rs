//! What the paper claims, as functions. Tests replace each by a wrong one.

use std::cmp::Ordering;

use rug::{Integer, Rational};

use crate::algebra::exact::form::ExactForm;
use crate::algebra::rational_function::RationalFunction;
use crate::algebra::sparse::{Coefficient, Sparse};
use crate::submodules::generators::exponents::Exponents;
use crate::submodules::quasi_homogeneous::power;
use crate::submodules::recovery::semigroup::Semigroup;
use crate::sums::poles::{self, Case, harmonic};
use crate::{Options, Recovery};

#[derive(Clone, Copy)]
pub struct Paper {
    /// The weight that multiplication by p adds.
    pub weight: fn(Exponents) -> u128,
    /// dim(pH_q ⊖ pzH_{q−ℓ}).
    pub defect_dimension: fn(Exponents, u64) -> usize,
    /// A Gram entry, from its distance to the diagonal.
    pub gram: fn(usize) -> i32,
    /// φₙ/p up to its norm, and that norm's square.
    pub phi: fn(Exponents, u64) -> (Sparse, Integer),
    /// x·|x| for x = ⟨wʲφₙ, zʲψₘ⟩, from (j, n, m).
    pub product: fn(Exponents, [u64; 3]) -> Rational,
    pub sigma_zero: fn() -> ExactForm,
    /// Σ₀ − Σ₁.
    pub first_step: u32,
    /// The arguments of F in Σⱼ.
    pub cell: fn(&Exponents, u64) -> (u64, u64),
    pub closed_form: fn(u64, u64) -> ExactForm,
    pub g: fn(u64) -> ExactForm,
    pub rational: fn(u64, u64) -> bool,
    /// How F compares with its value at the next μ, and Σⱼ of a power with Σⱼ₊₁.
    pub next_value: Ordering,
    pub descends: fn(&Exponents, u64) -> bool,
    pub limit: fn(Exponents) -> f64,
    /// The index of \[z − w\] that repeats as Σⱼ of \[zᴷ − wᴷ\], from (K, j).
    pub block: fn(u64, u64) -> u64,
    /// The other exponents that have the same sequence.
    pub twin: fn(Exponents) -> Exponents,
    pub from_descents: fn(&[u64]) -> Option<Recovery>,
    /// Whether V_r = G_r, from (q, r).
    pub v_equals_g: fn(u64, u64) -> bool,
    /// What a whole sequence determines.
    pub recovered: fn(Exponents) -> [u64; 2],
    pub semigroup: fn([u64; 2]) -> Semigroup,
    /// The term of \[(z − w)ʳ\], from r and the cell.
    pub power_summand: fn(u32, (u64, u64)) -> RationalFunction,
}

pub const PAPER: Paper = Paper {
    weight: |e| u128::from(e.k * e.l),
    defect_dimension: |e, q| usize::from(q.is_multiple_of(e.k)),
    gram: |distance| [2, -1, 0][distance.min(2)],
    phi,
    product,
    sigma_zero: || ExactForm::new(0.into(), (1, 6).into()),
    first_step: 1,
    cell: Exponents::cell,
    closed_form: poles::exact,
    g,
    rational: |mu, nu| Case::of(mu, nu).is_rational(),
    next_value: Ordering::Greater,
    descends: Exponents::descends,
    limit: |e| e.limit(Options::digits(17)).map_or(f64::NAN, |limit| limit.to_rational().to_f64()),
    block: |size, j| j.div_ceil(size),
    twin: |e| Exponents { k: e.l, l: e.k },
    from_descents: |descents| Recovery::from_descents(descents).ok(),
    v_equals_g: |q, r| r <= q,
    recovered: |e| [e.k.min(e.l), e.k.max(e.l)],
    semigroup: Semigroup::generated_by,
    power_summand: power::summand,
};

impl Paper {
    /// ψₘ/p up to its norm, and that norm's square.
    pub fn psi(&self, Exponents { k, l }: Exponents, m: u64) -> (Sparse, Integer) {
        let (multiplier, norm_squared) = (self.phi)(Exponents { k: l, l: k }, m);
        (multiplier.swapped(), norm_squared)
    }
}

fn phi(Exponents { k, l }: Exponents, n: u64) -> (Sparse, Integer) {
    let count = n / l + 1;
    let term = |r: u64| {
        ([u128::from(k) * u128::from(r), (n - l * r).into()], Coefficient::real(count - r))
    };
    ((0..count).map(term).collect(), Integer::from(count) * (count + 1))
}

fn product(exponents: Exponents, [j, n, m]: [u64; 3]) -> Rational {
    let (h, (a, b)) = ((n + j) / exponents.l, exponents.cell(j));
    if exponents.l * h != n + j || exponents.k.checked_mul(h) != Some(m + j) || h + 1 < a + b {
        return Rational::new();
    }
    if j == 0 {
        return Rational::from((1, h + 1)).square();
    }
    -term((a, b), h + 1 - a - b)
}

/// The term of F(μ,ν) at r.
pub fn term((mu, nu): (u64, u64), r: u64) -> Rational {
    let pair = |x: u64| Integer::from(r + x) * (r + x + 1);
    (Integer::from(r + 1).square(), pair(mu) * pair(nu)).into()
}

fn g(r: u64) -> ExactForm {
    match r {
        1 => ExactForm::new((-1).into(), (1, 6).into()),
        2 => ExactForm::new(2.into(), (-1, 6).into()),
        _ => ExactForm::new((r - 1 - harmonic::sum(1..r, 1)) / ((r - 1) * (r - 2)), 0.into()),
    }
}
