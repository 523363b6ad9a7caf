//! The kernels at the zeros inside the disc, in the orthonormal basis of Takenaka and Malmquist.
//!
//! Their t-th coefficients form the vector Aᵗe, where A is a triangular contraction with the zeros
//! on its diagonal, and AA* + ee* = 1.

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
            let square = (Disc::whole(1) - &(alpha * &alpha.clone().conj())).re().at(2 * scale);
            let centre = Some(square.units().0).filter(|units| units.is_positive())?;
            let root = Disc::point(Integer::from(centre.sqrt_ref()), 0, scale);
            // |√a − r| ≤ |a − r²|/r.
            let error = (square - &root.product(&root, 2 * scale)).size() * root.inverse_size();
            Some([alpha.clone(), -alpha.clone().conj(), root.widened(error)])
        };
        Some(Self { sections: zeros.iter().map(section).collect::<Option<_>>()?, scale })
    }

    pub fn zeros(&self) -> impl Iterator<Item = &Disc> {
        self.sections.iter().map(|[alpha, ..]| alpha)
    }

    /// |det A|².
    pub fn determinant_squared(&self) -> Disc {
        let product = self.zeros().fold(Disc::whole(1), |product, alpha| &product * alpha);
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

    /// The row vector vᵀA.
    pub fn next_row(&self, v: &[Disc]) -> Vector {
        let (mut carried, mut row) = (Disc::default(), Vec::with_capacity(v.len()));
        for ([alpha, minus, s], x) in self.sections.iter().zip(v).rev() {
            row.push(Disc::dot([(alpha, x), (s, &carried)], self.scale));
            carried = Disc::dot([(s, x), (minus, &carried)], self.scale);
        }
        row.reverse();
        row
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

    /// Bounds on the norms of A, A², A⁴, …, until they are `enough`.
    pub fn decay(&self, enough: impl Fn(&Decay) -> bool) -> Option<Decay> {
        let count = self.sections.len();
        let unit = |j: usize| (0..count).map(|i| Disc::whole(u8::from(i == j))).collect::<Vector>();
        let mut columns: Vec<Vector> = (0..count).map(|j| self.next(&unit(j))).collect();
        let mut decay = Decay(Vec::new());
        for _ in 0..MAX_SQUARINGS {
            decay.0.push(length(columns.iter().flatten()));
            if enough(&decay) {
                return Some(decay);
            }
            let entry = |i: usize, j: usize| {
                Disc::dot((j..=i).map(|k| (&columns[k][i], &columns[j][k])), self.scale)
            };
            columns = (0..count).map(|j| (0..count).map(|i| entry(i, j)).collect()).collect();
        }
        None
    }
}

pub struct Decay(Vec<Bound>);

impl Decay {
    /// The largest exponent whose norm was computed.
    pub fn reach(&self) -> u64 {
        1 << (self.0.len() - 1)
    }

    /// A bound on ‖Aⁿ‖.
    pub fn at(&self, n: u64) -> Bound {
        let top = self.0.len() - 1;
        let powers = (0..top).map(|i| (i, n >> i & 1)).chain([(top, n >> top)]);
        let useful = powers.filter(|&(i, _)| self.0[i].is_below(0));
        useful.fold(Bound::two_to(0), |product, (i, count)| product * self.0[i].pow(count))
    }

    /// A short exponent whose bound is below 2^`exponent`, given that the last one's is.
    pub fn until(&self, exponent: i64) -> u64 {
        let steps = (1..=32).map(|i| (self.reach() * i).div_ceil(32));
        steps.into_iter().find(|&n| self.at(n).is_below(exponent)).unwrap_or(self.reach())
    }
}
