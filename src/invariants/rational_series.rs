//! Σⱼ where it is a rational series.

use crate::algebra::dense::Dense;
use crate::algebra::rational_function::RationalFunction;
use crate::arith::enclosure::Enclosure;
use crate::error::Result;
use crate::evaluate::cell::smallness;
use crate::evaluate::evaluation::Evaluation;
use crate::evaluate::options::Options;
use crate::series::telescope::Reduced;
use crate::sum::quantity::{LEAST_REACH, Sum};

/// The sum of the `parts` by both routes. Σ₀ is that of the first cell `with_one`.
pub fn evaluate(
    mut parts: Vec<RationalFunction>,
    with_one: bool,
    options: Options,
) -> Result<Evaluation> {
    if with_one {
        let factors = [1, 2].map(|pole| (Dense::linear(pole, 1), 1)).into();
        parts.push(RationalFunction::new(Dense::constant(1), 1.into(), factors));
    }
    Sum::new(&parts, options).evaluate()
}

/// The sum by the series, closely enough to tell it from its neighbours, about 1/b² away.
pub fn rough(parts: &[RationalFunction], (a, b): (u64, u64)) -> Result<Enclosure> {
    let near = b - a <= LEAST_REACH;
    let reduced = if near {
        Reduced::plain(parts, 2 * LEAST_REACH)
    } else {
        Reduced::new(parts, LEAST_REACH)
    };
    Ok(reduced.enclose(2 * smallness(a, b) + 64)?.0)
}
