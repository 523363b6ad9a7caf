//! Sums of rational functions in closed form. Proof: `docs/polynomials.md`, "Powers".

use std::ops::Range;

use rug::{Integer, Rational};

use super::formula::{Formula, Sum};
use crate::arith::dense::Summand;

/// Σ_{s≥0} of the summand. A pole A/(s+p)² + B/(s+p) contributes A·ψ′(p) − B·ψ(p).
pub fn sum(summand: &Summand) -> Formula {
    let &Summand { x, y, n, .. } = summand;
    if y - x < n {
        let (constant, weight, _) = group(summand, x..y + n);
        return Formula::new(constant, weight, Sum::SquaresFrom(x as u64));
    }
    // All the B add up to 0, since the summand falls like 1/s².
    let ((first, _, weight), (second, ..)) = (group(summand, x..x + n), group(summand, y..y + n));
    Formula::new(first + second, weight, Sum::Between(x as u64, y as u64))
}

/// (c, ΣA, ΣB) such that consecutive poles from p on contribute c + ΣA·ψ′(p) − ΣB·ψ(p).
fn group(summand: &Summand, poles: Range<i64>) -> (Rational, Rational, Rational) {
    let derivative = summand.numerator.derivative();
    let (mut constant, mut doubles, mut singles) = <(Rational, Rational, Rational)>::default();
    for p in poles.rev() {
        // ψ′(p+1) = ψ′(p) − 1/p² and ψ(p+1) = ψ(p) + 1/p move the later poles down to this one.
        constant -= (doubles.clone() / p + &singles) / p;
        let (value, (order, rest, slope)) = (summand.numerator.at(-p), cofactor(summand, p));
        if order == 1 {
            singles += Rational::from((value, rest));
        } else {
            let above = derivative.at(-p) * &rest - slope * &value;
            singles += Rational::from((above, rest.square_ref()));
            doubles += Rational::from((value, rest));
        }
    }
    (constant, doubles, singles)
}

/// The order of the pole at −p, and there the value and slope of the denominator's other factors.
fn cofactor(&Summand { x, y, n, .. }: &Summand, p: i64) -> (u32, Integer, Integer) {
    let (mut order, mut value, mut slope) = (0, Integer::from(1), Integer::new());
    for factor in (x..x + n).chain(y..y + n).map(|other| other - p) {
        if factor == 0 {
            order += 1;
        } else {
            slope = slope * factor + &value;
            value *= factor;
        }
    }
    (order, value, slope)
}
