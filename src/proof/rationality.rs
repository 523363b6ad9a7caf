//! Checking rationality from the digits of the series alone.

use std::cmp::Ordering;

use rug::{Integer, Rational};

use super::evaluation::Reconstruction;
use super::quantity::Quantity;
use crate::algebra::exact::form::ExactForm;
use crate::arith::enclosure::Enclosure;
use crate::arith::{fraction, meter};
use crate::error::Result;

/// A fraction p/q counts as found when q²·width ≤ 2^−67, which leaves 20 digits to spare.
const SPARE_BITS: i64 = 67;

pub enum Reading {
    Fraction(Integer, Integer),
    /// No fraction with a smaller denominator lies in the enclosure.
    Bound(Integer),
}

/// Sees the series' enclosure and nothing else.
pub fn read(series: &Enclosure) -> Reading {
    if series.sign() != Some(Ordering::Greater) {
        return Reading::Bound(1.into());
    }
    if series.scale() >= meter::LONG_BITS {
        meter::stage("searching for a fraction", 0);
    }
    let (p, q) = fraction::simplest(series);
    let used = 2 * q.significant_bits() + series.units().1.significant_bits() + 1;
    if i64::from(used) + SPARE_BITS <= series.scale() {
        Reading::Fraction(p, q)
    } else {
        Reading::Bound(q)
    }
}

/// No fraction with a smaller denominator lies in the enclosure.
pub fn least_denominator(ball: &Enclosure) -> Integer {
    let is_negative = ball.sign() == Some(Ordering::Less);
    match read(&if is_negative { ball.clone().neg() } else { ball.clone() }) {
        Reading::Fraction(_, least) | Reading::Bound(least) => least,
    }
}

/// The outcome of a `reading` of `series`, and the bound on the denominator if no fraction was found.
pub fn check(
    quantity: &impl Quantity,
    series: &Enclosure,
    reading: Reading,
    rational: bool,
) -> Result<(Reconstruction, Option<Integer>)> {
    let claimed = quantity.form().and_then(ExactForm::as_fraction);
    let (p, q) = match reading {
        Reading::Fraction(p, q) => (p, q),
        Reading::Bound(bound) => {
            let excluded = claimed.is_some_and(|c| series.compare(c).is_some_and(Ordering::is_ne));
            let outcome = match (excluded, rational) {
                (true, _) => Reconstruction::Contradicted,
                (false, true) => Reconstruction::NeedsMoreDigits,
                (false, false) => Reconstruction::NoneFound,
            };
            return Ok((outcome, Some(bound)));
        }
    };
    if claimed.is_some_and(|c| *c.numer() == p && *c.denom() == q) {
        return Ok((Reconstruction::Confirmed, None));
    }
    // For large parameters F lies uncannily close to short fractions. A coincidence vanishes when
    // the precision doubles, and a true fraction stays.
    let finer = quantity.series(2 * series.scale() + 256)?.enclosure;
    let stays = finer.compare(&Rational::from((p, q))).is_none_or(Ordering::is_eq);
    if stays && rational && quantity.form().is_none() && finer.overlaps(series) {
        return Ok((Reconstruction::Uncompared, None));
    }
    if stays || !finer.overlaps(series) {
        return Ok((Reconstruction::Contradicted, None));
    }
    check(quantity, &finer, read(&finer), rational)
}
