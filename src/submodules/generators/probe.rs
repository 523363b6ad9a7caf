//! Values of polynomials at fixed points modulo a prime, by which each rewriting is checked.

use rug::Integer;

use crate::algebra::sparse::{Coefficient, Monomial, Sparse};
use crate::error::Result;
use crate::syntax::direct::{self, Given, Residue, contradiction};
use crate::syntax::tree::Tree;

/// The real parts of z and w. Their digits follow no pattern, and both imaginary parts are 1.
#[derive(Clone, Copy)]
pub struct Probe([u64; 2]);

impl Probe {
    pub const FIRST: Self = Self([3_709_118_462_530_871_449, 1_486_027_395_741_206_683]);
    const ALL: [Self; 3] = [
        Self::FIRST,
        Self([4_918_276_031_554_980_127, 2_053_841_796_302_718_595]),
        Self([682_495_017_368_241_937, 5_137_604_829_175_063_821]),
    ];

    fn point(self) -> [Residue; 2] {
        self.0.map(|re| Residue::whole(&Integer::from(re)) + Residue::I)
    }

    /// A denominator that is a multiple of the prime gives zero, and so a failed check.
    pub fn term(self, [a, b]: Monomial, c: &Coefficient) -> Residue {
        let ([z, w], [re, im]) = (self.point(), [&c.re, &c.im].map(Residue::fraction));
        (re.unwrap_or_default() + im.unwrap_or_default() * Residue::I) * z.pow(a) * w.pow(b)
    }

    pub fn value(self, p: &Sparse) -> Residue {
        p.0.iter().fold(Residue::default(), |sum, (&m, c)| sum + self.term(m, c))
    }

    /// The value of a tree whose names are z, w and i, unless it divides by zero.
    pub fn typed(self, tree: &Tree) -> Option<Residue> {
        let [z, w] = self.point();
        direct::value(tree, &[z, w, Residue::I].map(Given::Residue))
    }

    pub fn product(self, factors: &[&Sparse]) -> Residue {
        factors.iter().fold(Residue::ONE, |product, f| product * self.value(f))
    }
}

/// Requires that `ours` is a constant multiple of what was `given`. `what` names it in the refusal.
pub fn confirm_multiple(
    what: &str,
    given: impl Fn(Probe) -> Option<Residue>,
    ours: impl Fn(Probe) -> Residue,
) -> Result<()> {
    let pairs: Vec<_> = Probe::ALL.iter().filter_map(|&at| Some((given(at)?, ours(at)))).collect();
    let zero = Residue::default();
    let agrees = |&(a, b): &(Residue, Residue)| {
        (a == zero) == (b == zero) && a * pairs[0].1 == b * pairs[0].0
    };
    pairs.iter().all(agrees).then_some(()).ok_or_else(|| contradiction(what))
}
