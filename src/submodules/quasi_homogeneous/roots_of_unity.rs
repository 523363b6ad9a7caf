//! Σⱼ where it is a rational series.

use crate::algebra::dense::Dense;
use crate::algebra::rational_function::RationalFunction;
use crate::error::Result;
use crate::proof::evaluation::Evaluation;
use crate::proof::options::Options;
use crate::sums::rational::sum::Sum;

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
