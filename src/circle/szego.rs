//! Szegő's recursion in Schur's form. A step costs O(d + a), whatever its index.
//!
//! Φₙ is the monic orthogonal polynomial of the weight |q|², and Φ*ₙ its reversal.

use std::collections::VecDeque;
use std::iter::once;
use std::ops::SubAssign;

use rug::{Assign, Integer};

/// The recursion runs in fixed point, and in the tests also exactly.
pub trait Arithmetic {
    type Number: Clone + Default + for<'a> SubAssign<&'a Self::Number>;

    fn quotient(&self, out: &mut Self::Number, above: &Self::Number, below: &Self::Number);

    /// A sum of at least one product, rounded once.
    fn dot<'a>(
        &self,
        out: &mut Self::Number,
        pairs: impl Iterator<Item = (&'a Self::Number, &'a Self::Number)>,
    ) where
        Self::Number: 'a;

    /// Whether the bound on rounding errors still holds after a step with this coefficient.
    fn admits(&mut self, alpha: &Self::Number) -> bool;
}

/// Multiples of 2^−`scale`. Each operation errs by less than one unit.
pub struct Fixed {
    pub scale: u32,
    /// What is left of the assumed bound on Σ|α|, in the same units.
    pub allowance: Integer,
}

impl Arithmetic for Fixed {
    type Number = Integer;

    fn quotient(&self, out: &mut Integer, above: &Integer, below: &Integer) {
        out.assign(above << self.scale);
        *out /= below;
    }

    fn dot<'a>(
        &self,
        out: &mut Integer,
        mut pairs: impl Iterator<Item = (&'a Integer, &'a Integer)>,
    ) {
        if let Some((a, b)) = pairs.next() {
            out.assign(a * b);
        }
        pairs.for_each(|(a, b)| *out += a * b);
        *out >>= self.scale;
    }

    fn admits(&mut self, alpha: &Integer) -> bool {
        self.allowance -= &*alpha.as_abs();
        self.allowance >= 0
    }
}

/// What is kept of Φₙ.
#[derive(Clone, Default)]
pub struct Stage<N> {
    /// The Verblunsky coefficient αₙ.
    alpha: N,
    /// Eₙ = ‖Φₙ‖².
    pub norm: N,
    inverse: N,
    /// ⟨Φₙ, x⁻ⁱ⟩ for i = 1, …, d. The later ones vanish.
    pub residuals: Vec<N>,
}

/// The recursion at an index m, with the stages from m − a to m + b, for the largest cell (a,b).
pub struct Szego<A: Arithmetic> {
    arithmetic: A,
    one: A::Number,
    /// ⟨Φ*ₙ, x⁻ⁱ⟩ for i = 0, …, d, at the last stage.
    forward: Vec<A::Number>,
    stages: VecDeque<Stage<A::Number>>,
    /// Where stage m is in `stages`.
    current: usize,
    /// The first a coefficients of Φ*ₘ and of xΦₘ.
    reversed: Vec<A::Number>,
    shifted: Vec<A::Number>,
    scratch: [A::Number; 3],
}

impl<A: Arithmetic> Szego<A> {
    /// Starts at m = 0, from the moments c₀ = 1, c₁, …, c_d. `None` is a refusal by `admits`.
    pub fn new(arithmetic: A, moments: Vec<A::Number>, (a, b): (usize, usize)) -> Option<Self> {
        let one = moments[0].clone();
        let power = |at: usize| {
            (0..a).map(|t| if t == at { one.clone() } else { A::Number::default() }).collect()
        };
        let first = Stage { residuals: moments[1..].to_vec(), ..Stage::default() };
        let mut szego = Self {
            arithmetic,
            forward: moments,
            stages: VecDeque::new(),
            current: 0,
            reversed: power(0),
            shifted: power(1),
            scratch: Default::default(),
            one,
        };
        szego.push(first)?;
        (0..b).try_for_each(|_| szego.extend(Stage::default()))?;
        Some(szego)
    }

    /// Stage m + `offset`, if there is one.
    pub fn stage(&self, offset: isize) -> Option<&Stage<A::Number>> {
        self.stages.get(self.current.checked_add_signed(offset)?)
    }

    /// ⟨xᵃφₙ, φ*ₘ⟩² with n = m + b − a: the term of the cell (a,b) at h = m + b.
    pub fn term(&mut self, (a, b): (usize, usize)) -> &A::Number {
        let (near, far) = (&self.stages[self.current], &self.stages[self.current + b - a]);
        let (arithmetic, [product, left, right]) = (&self.arithmetic, &mut self.scratch);
        arithmetic.dot(product, far.residuals.iter().zip(self.reversed[..a].iter().rev()));
        arithmetic.dot(left, once((&*product, &near.inverse)));
        arithmetic.dot(right, once((&*product, &far.inverse)));
        arithmetic.dot(product, once((&*left, &*right)));
        product
    }

    /// Moves to m + 1.
    pub fn advance(&mut self) -> Option<()> {
        let (alpha, [left, right, _]) = (&self.stages[self.current].alpha, &mut self.scratch);
        for (p, q) in self.reversed.iter_mut().zip(&mut self.shifted).take(self.current + 2) {
            self.arithmetic.dot(left, once((alpha, &*q)));
            self.arithmetic.dot(right, once((alpha, &*p)));
            *p -= left;
            *q -= right;
        }
        self.shifted.rotate_right(1);
        self.shifted[0].clone_from(&A::Number::default());
        if self.current < self.reversed.len() {
            self.current += 1;
            return self.extend(Stage::default());
        }
        let oldest = self.stages.pop_front()?;
        self.extend(oldest)
    }

    /// Appends the next stage, in the storage of `next`.
    fn extend(&mut self, mut next: Stage<A::Number>) -> Option<()> {
        let (Stage { alpha, residuals, .. }, [product, ..]) =
            (self.stages.back()?, &mut self.scratch);
        next.residuals.resize(residuals.len(), A::Number::default());
        for (i, residual) in next.residuals.iter_mut().enumerate() {
            residual.clone_from(residuals.get(i + 1).unwrap_or(&A::Number::default()));
            self.arithmetic.dot(product, once((alpha, &self.forward[i + 1])));
            *residual -= product;
            self.arithmetic.dot(product, once((alpha, &residuals[i])));
            self.forward[i] -= product;
        }
        self.push(next)
    }

    fn push(&mut self, mut stage: Stage<A::Number>) -> Option<()> {
        stage.norm.clone_from(&self.forward[0]);
        self.arithmetic.quotient(&mut stage.alpha, &stage.residuals[0], &stage.norm);
        self.arithmetic.quotient(&mut stage.inverse, &self.one, &stage.norm);
        self.arithmetic.admits(&stage.alpha).then(|| self.stages.push_back(stage))
    }
}
