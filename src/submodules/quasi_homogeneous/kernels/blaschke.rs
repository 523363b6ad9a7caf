//! The kernels at the zeros inside the disc, in the orthonormal basis of Takenaka and Malmquist.
//!
//! Their t-th coefficients form the vector Aᵗe, where A is a triangular contraction with the zeros
//! on its diagonal, and AA* + ee* = 1.

use rayon::prelude::*;
use rug::Integer;

use crate::arith::bound::Bound;
use crate::arith::disc::Disc;

/// No run could sum 2^this terms.
const MAX_SQUARINGS: usize = 34;

pub type Vector = Vec<Disc>;

pub fn conjugate(v: &[Disc]) -> Vector {
    v.iter().cloned().map(Disc::conj).collect()
}

/// A bound on the Euclidean norm.
pub fn length<'a>(v: impl IntoIterator<Item = &'a Disc>) -> Bound {
    v.into_iter().map(|x| x.size().pow(2)).sum::<Bound>().sqrt()
}

/// A chain of unitary maps (x, u) ↦ (αx + su, sx − ᾱu), with s = √(1 − |α|²).
pub struct Blaschke {
    /// α, −ᾱ and s.
    sections: Vec<[Disc; 3]>,
    pub scale: i64,
}

impl Blaschke {
    /// `None` if the precision cannot tell a zero from the circle.
    pub fn new(zeros: &[Disc], scale: i64) -> Option<Self> {
        let section = |alpha: &Disc| {
            let square =
                (Disc::whole(1) - &(alpha * &alpha.clone().conj())).re().at_scale(2 * scale);
            let centre = Some(square.units().0).filter(|units| units.is_positive())?;
            let root = Disc::point(Integer::from(centre.sqrt_ref()), 0, scale);
            // |√a − r| ≤ |a − r²|/r.
            let error = (square - &root.product(&root, 2 * scale)).size() * root.inverse_size();
            Some([alpha.clone(), -alpha.clone().conj(), root.widened(error)])
        };
        Some(Self { sections: zeros.iter().map(section).collect::<Option<_>>()?, scale })
    }

    /// |det A|².
    pub fn determinant_squared(&self) -> Disc {
        let product =
            self.sections.iter().fold(Disc::whole(1), |product, [alpha, ..]| &product * alpha);
        product.product(&product.clone().conj(), 2 * self.scale).re()
    }

    /// Av + `input`·e.
    fn step(&self, v: &[Disc], mut input: Disc) -> Vector {
        let each = self.sections.iter().zip(v).map(|([alpha, minus, s], x)| {
            let new = Disc::dot([(alpha, x), (s, &input)], self.scale);
            input = Disc::dot([(s, x), (minus, &input)], self.scale);
            new
        });
        each.collect()
    }

    /// The vector e.
    pub fn first(&self) -> Vector {
        self.step(&vec![Disc::default(); self.sections.len()], Disc::whole(1))
    }

    /// Av.
    pub fn next(&self, v: &[Disc]) -> Vector {
        self.step(v, Disc::default())
    }

    /// The x with x = `right` + λAx.
    pub fn solve(&self, lambda: &Disc, right: &[Disc]) -> Vector {
        let mut input = Disc::default();
        let each = self.sections.iter().zip(right).map(|([alpha, minus, s], right)| {
            let pivot = Disc::whole(1) - &(lambda * alpha);
            let x = (&(s * &input) * lambda + right).quotient(&pivot, self.scale);
            input = Disc::dot([(s, &x), (minus, &input)], self.scale);
            x
        });
        each.collect()
    }

    /// The squares of A, until they are `enough`.
    pub fn decay(&self, enough: impl Fn(&Decay) -> bool) -> Option<Decay> {
        let count = self.sections.len();
        let unit = |j: usize| (0..count).map(|i| Disc::whole(u8::from(i == j))).collect::<Vector>();
        let mut columns: Vec<Vector> = (0..count).map(|j| self.next(&unit(j))).collect();
        let mut decay = Decay { powers: Vec::new(), norms: Vec::new() };
        for _ in 0..MAX_SQUARINGS {
            decay.norms.push(length(columns.iter().flatten()));
            decay.powers.push(columns);
            if enough(&decay) {
                return Some(decay);
            }
            let last = &decay.powers[decay.powers.len() - 1];
            let entry = |i: usize, j: usize| {
                Disc::dot((j..=i).map(|k| (&last[k][i], &last[j][k])), self.scale)
            };
            columns = (0..count)
                .into_par_iter()
                .map(|j| (0..count).map(|i| entry(i, j)).collect())
                .collect();
        }
        None
    }
}

/// A, A², A⁴, … by their columns, and bounds on their norms.
pub struct Decay {
    powers: Vec<Vec<Vector>>,
    norms: Vec<Bound>,
}

impl Decay {
    /// The largest exponent whose norm was computed.
    pub fn reach(&self) -> u64 {
        1 << (self.norms.len() - 1)
    }

    /// How often each power is a factor of Aⁿ.
    fn factors(&self, n: u64) -> impl Iterator<Item = (usize, u64)> {
        let top = self.norms.len() - 1;
        (0..top).map(move |i| (i, n >> i & 1)).chain([(top, n >> top)])
    }

    /// A bound on ‖Aⁿ‖.
    pub fn at(&self, n: u64) -> Bound {
        let useful = self.factors(n).filter(|&(i, _)| self.norms[i].is_below(0));
        useful.fold(Bound::two_to(0), |product, (i, count)| product * self.norms[i].pow(count))
    }

    /// The row vector vᵀAⁿ.
    pub fn row_after(&self, v: Vector, n: u64, scale: i64) -> Vector {
        let each = self.factors(n).flat_map(|(i, count)| (0..count).map(move |_| &self.powers[i]));
        each.fold(v, |row, power| {
            power.iter().map(|column| Disc::dot(row.iter().zip(column), scale)).collect()
        })
    }

    /// A short exponent whose bound is below 2^`exponent`, given that the last one's is.
    pub fn until(&self, exponent: i64) -> u64 {
        let steps = (1..=32).map(|i| (self.reach() * i).div_ceil(32));
        steps.into_iter().find(|&n| self.at(n).is_below(exponent)).unwrap_or(self.reach())
    }
}
