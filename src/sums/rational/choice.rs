//! Whether a sum is found from series, or by adding its terms directly.

use super::cut_ray::CutRay;
use super::direct;
use super::parts::Parts;
use super::sum::{LEAST_REACH, RationalSum};
use crate::algebra::root_radius::disc;
use crate::arith::bits_for;
use crate::arith::work::LONG_NANOS;
use crate::error::{Error, Result};
use crate::limits::{MAX_ASYMPTOTIC_DIGITS, MAX_EXACT_DIGITS};
use crate::proof::evaluation::Evaluation;
use crate::proof::options::Options;
use crate::sums::terms::telescope::Reduced;

pub enum ChosenSum<'a> {
    Series(Box<RationalSum>),
    Direct(&'a [CutRay], Options),
}

impl<'a> ChosenSum<'a> {
    /// The quicker way, if either is within its limits.
    pub fn new(parts: &'a Parts, options: Options) -> Result<Self> {
        options.validate()?;
        let direct = (!parts.cuts.is_empty() && parts.nanos(options.digits) <= LONG_NANOS)
            .then_some(Self::Direct(&parts.cuts, options));
        if parts.is_only_direct() {
            return direct.ok_or_else(|| {
                Error::Limit(format!(
                    "with poles so far away each term must be added, and {} terms at {} digits are \
                     past the limit on work; ask for fewer digits, or split the range",
                    parts.count(),
                    options.digits
                ))
            });
        }
        match direct {
            Some(direct) if prefers_direct(parts, &options) => Ok(direct),
            direct => match RationalSum::within_limits(parts, options) {
                Ok(sum) => Ok(Self::Series(Box::new(sum))),
                Err(error) => direct.ok_or(error),
            },
        }
    }

    pub fn evaluate(&self) -> Result<Evaluation> {
        match self {
            Self::Series(sum) => sum.evaluate(),
            Self::Direct(cuts, options) => direct::evaluate(cuts, options),
        }
    }
}

/// Whether the fraction is wanted, or the series would add more terms than the sum has. What
/// telescopes has a short fraction, which the series find at once.
fn prefers_direct(parts: &Parts, options: &Options) -> bool {
    let factors = parts.functions.iter().flat_map(|part| &part.factors);
    // A head runs past the poles of one factor, and grows with the precision.
    let heads = factors.filter(|(f, _)| f.degree() > 1).map(|(f, _)| {
        let (centre, radius) = disc([f].into_iter());
        let radius = radius.to_f64();
        (centre.to_f64() + radius).clamp(0.0, 2.0 * radius) + bits_for(options.digits) as f64
    });
    let is_better = options.digits > MAX_ASYMPTOTIC_DIGITS
        || parts.digits() <= options.form_digits().min(MAX_EXACT_DIGITS) as f64
        || parts.count() as f64 <= heads.sum::<f64>();
    is_better && !Reduced::new(&parts.functions, LEAST_REACH).pieces.is_empty()
}
