//! Szegő's recursion in Schur's form. A step costs O(d + a), whatever its index.
//!
//! Φₙ is the monic orthogonal polynomial of the weight |q|², and Φ*ₙ its reversal.

use std::collections::VecDeque;
use std::iter::once;

use rug::Integer;

use super::fixed_point::Scalar;

/// What is kept of Φₙ.
#[derive(Clone, Default)]
pub struct Stage<N> {
    /// The Verblunsky coefficient αₙ, and its conjugate.
    alpha: [N; 2],
    /// Eₙ = ‖Φₙ‖².
    pub norm: N,
    inverse: N,
    /// ⟨Φₙ, x⁻ⁱ⟩ for i = 1, …, d. The later ones vanish.
    pub residuals: Vec<N>,
}

/// What the recursion keeps at an index m.
#[derive(Clone, Copy)]
pub struct Extent {
    /// How many coefficients of Φ*ₘ. This is the largest a of a cell.
    pub coefficients: usize,
    /// No cell is asked for a term with m past a and this, so the lower coefficients are dropped.
    pub window: usize,
    /// The stages before m, and those after it.
    pub behind: usize,
    pub ahead: usize,
}

pub struct Szego<N> {
    scale: u32,
    /// What is left of the assumed bound on Σ|α|, in units.
    allowance: Integer,
    extent: Extent,
    index: usize,
    one: N,
    /// ⟨Φ*ₙ, x⁻ⁱ⟩ for i = 0, …, d, at the last stage.
    forward: Vec<N>,
    stages: VecDeque<Stage<N>>,
    /// The conjugates of the first coefficients of Φ*ₘ and of xΦₘ.
    reversed: Vec<N>,
    shifted: VecDeque<N>,
    scratch: [N; 3],
}

impl<N: Scalar> Szego<N> {
    /// Starts at m = 0, from the moments c₀ = 1, c₁, …, c_d. `None` means that the allowance is spent.
    pub fn new(moments: Vec<N>, scale: u32, allowance: Integer, extent: Extent) -> Option<Self> {
        let one = moments[0].clone();
        let power = |at: usize| -> Vec<N> {
            (0..extent.coefficients)
                .map(|t| if t == at { one.clone() } else { N::default() })
                .collect()
        };
        let first = Stage { residuals: moments[1..].to_vec(), ..Stage::default() };
        let mut szego = Self {
            scale,
            allowance,
            extent,
            index: 0,
            forward: moments,
            stages: VecDeque::new(),
            reversed: power(0),
            shifted: power(1).into(),
            scratch: Default::default(),
            one,
        };
        szego.push(first)?;
        (0..extent.ahead).try_for_each(|_| szego.extend(Stage::default()))?;
        Some(szego)
    }

    /// Where stage m is in `stages`.
    fn current(&self) -> usize {
        self.index.min(self.extent.behind)
    }

    /// Stage m + `offset`, if there is one.
    pub fn stage(&self, offset: isize) -> Option<&Stage<N>> {
        self.stages.get(self.current().checked_add_signed(offset)?)
    }

    /// The coefficients of Φ*ₘ that the term of a cell uses.
    pub fn coefficients(&self, a: usize) -> &[N] {
        &self.reversed[a.saturating_sub(self.forward.len() - 1)..a]
    }

    /// |⟨xᵃφₙ, φ*ₘ⟩|² with n = m + b − a: the term of the cell (a,b) at h = m + b. It has twice
    /// the bits of the other numbers, so that a tiny term needs them only as fine as its root.
    pub fn term(&mut self, (a, b): (usize, usize)) -> &N {
        let (near, far) = (&self.stages[self.current()], &self.stages[self.current() + b - a]);
        let (scale, [product, left, right]) = (self.scale, &mut self.scratch);
        product.set_dot(far.residuals.iter().zip(self.reversed[..a].iter().rev()), scale);
        left.set_dot(once((&*product, &near.inverse)), scale);
        right.set_dot(once((&*product, &far.inverse)), scale);
        right.conjugate();
        product.set_dot(once((&*left, &*right)), 0);
        product
    }

    /// Moves to m + 1.
    pub fn advance(&mut self) -> Option<()> {
        let ([alpha, conjugate], end) = (&self.stages[self.current()].alpha, self.reversed.len());
        let start = self.index.saturating_sub(self.extent.window + self.forward.len()).min(end);
        let (live, [left, right, _]) = (start..end.min(self.index + 2), &mut self.scratch);
        for (p, q) in self.reversed[live.clone()].iter_mut().zip(self.shifted.range_mut(live)) {
            left.set_dot(once((conjugate, &*q)), self.scale);
            right.set_dot(once((alpha, &*p)), self.scale);
            *p -= left;
            *q -= right;
        }
        if let Some(dropped) = start.checked_sub(1) {
            self.reversed[dropped] = N::default();
        }
        self.shifted.rotate_right(1);
        self.shifted[0].clone_from(&N::default());
        self.index += 1;
        let reused = if self.index > self.extent.behind {
            self.stages.pop_front()?
        } else {
            Stage::default()
        };
        self.extend(reused)
    }

    /// Appends the next stage, in the storage of `next`.
    fn extend(&mut self, mut next: Stage<N>) -> Option<()> {
        let (Stage { alpha: [alpha, conjugate], residuals, .. }, [product, ..]) =
            (self.stages.back()?, &mut self.scratch);
        next.residuals.resize(residuals.len(), N::default());
        for (i, residual) in next.residuals.iter_mut().enumerate() {
            residual.clone_from(residuals.get(i + 1).unwrap_or(&N::default()));
            product.set_dot(once((conjugate, &self.forward[i + 1])), self.scale);
            *residual -= product;
            product.set_dot(once((alpha, &residuals[i])), self.scale);
            self.forward[i] -= product;
        }
        self.forward[0].drop_imaginary();
        self.push(next)
    }

    fn push(&mut self, mut stage: Stage<N>) -> Option<()> {
        stage.norm.clone_from(&self.forward[0]);
        let [alpha, conjugate] = &mut stage.alpha;
        conjugate.set_quotient(&stage.residuals[0], &stage.norm, self.scale);
        alpha.clone_from(conjugate);
        alpha.conjugate();
        alpha.charge(&mut self.allowance);
        stage.inverse.set_quotient(&self.one, &stage.norm, self.scale);
        (self.allowance >= 0).then(|| self.stages.push_back(stage))
    }
}
