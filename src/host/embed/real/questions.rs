//! What is asked of a true number: its order, its digits, and its nearest decimal.

use std::cmp::Ordering;
use std::f64::consts::LOG10_2;

use rug::{Integer, Rational};

use super::{Operation, Real, RealError};
use crate::arith::bits_for;
use crate::arith::decimal::times_ten_to;
use crate::limits::{MAX_DIGITS, SPREADSHEET_DIGITS};
use crate::proof::precision::{self, LAST_ON_A_TIE};
use crate::proof::verdict;
use crate::{Decimal, Enclosure, Error, Evaluation, Options, Rationality, Rounding};

/// Many more digits of a Σⱼ can take minutes, so it gets no more extra bits than this.
const LAST_IF_SLOW: i64 = 192;

impl Real {
    /// The first answer from ever finer enclosures, or else from the exact fraction.
    fn decide<T>(
        &self,
        digits: u64,
        of_ball: impl Fn(&Enclosure) -> Option<T>,
        of_fraction: impl Fn(&Rational) -> T,
    ) -> Result<Option<T>, RealError> {
        let node = &self.0;
        if let Some(value) = node.form.as_fraction() {
            return Ok(Some(of_fraction(value)));
        }
        let last = match node.form.rationality() {
            _ if node.is_slow => LAST_IF_SLOW,
            Rationality::Irrational => i64::MAX,
            _ => LAST_ON_A_TIE,
        };
        let mut level = digits;
        let at = |level: u64| Ok::<_, RealError>(of_ball(&node.enclose(level.min(MAX_DIGITS))?));
        let answer = precision::decide(|extra| {
            level = level.max(digits + (extra.min(last) as f64 * LOG10_2) as u64);
            at(level)
        })?;
        // A fraction with a denominator of n digits can be as near as 10^−2n.
        if let Some(answer) = answer.map_or_else(|| at(level + 2 * node.reach), |x| Ok(Some(x)))? {
            return Ok(Some(answer));
        }
        Ok(self.fraction()?.as_ref().map(of_fraction))
    }

    pub(super) fn sign(&self) -> Result<Option<Ordering>, RealError> {
        // Equality comes from exact forms alone, so that equal numbers have one hash.
        let of_ball = |ball: &Enclosure| ball.sign().filter(|sign| sign.is_ne());
        self.decide(self.0.digits.unwrap_or(1), of_ball, Rational::cmp0)
    }

    /// The order of the true numbers, or `None` if no digits decide it.
    ///
    /// # Errors
    /// If further digits are a mismatch, or a result's size is past the limit.
    pub fn compare(&self, other: &Self) -> Result<Option<Ordering>, RealError> {
        self.apply(Operation::Subtract, other)?.sign()
    }

    /// The number, correctly rounded as the options say. The sources keep their own other options.
    /// The status is [`Enclosed`](crate::Status::Enclosed) if no digits decide the rounding.
    ///
    /// # Errors
    /// As [`Self::compare`], or if the digits are past the limit.
    pub fn evaluate(&self, options: Options) -> Result<Evaluation, RealError> {
        options.validate()?;
        let (node, Options { digits, rounding, .. }) = (&self.0, options);
        let decided = self.decide(
            digits,
            |ball| Some((Decimal::round_all(ball, digits, rounding)?, None)),
            |value| (Decimal::round(value, digits, rounding), Some(value.clone())),
        )?;
        let (value, short_fraction) = decided.map_or((None, None), |(x, exact)| (Some(x), exact));
        let routes = 1 + usize::from(node.is_checked);
        Ok(Evaluation {
            short_fraction,
            spelled: node.form.expression().filter(|exact| exact.fits(SPREADSHEET_DIGITS)),
            rationality: Some(node.form.rationality()),
            ..verdict::conclude(node.enclose(digits)?, value, routes, &options)
        })
    }

    /// The number times 10^`places`, rounded to an integer, or `None` if no digits decide that.
    ///
    /// # Errors
    /// As [`Self::compare`], or if the places are past ±10,000,000.
    pub fn round(&self, places: i64, rounding: Rounding) -> Result<Option<Integer>, RealError> {
        if places.unsigned_abs() > MAX_DIGITS {
            Err(Error::Limit(format!("{places} places is past the limit of {MAX_DIGITS}")))?;
        }
        let of_fraction = |value: &Rational| {
            let (rest, floor) = times_ten_to(value.clone(), places).fract_floor(Integer::new());
            let carry = match rounding {
                Rounding::Down => false,
                Rounding::Up => rest != 0,
                Rounding::Nearest => match (rest * 2u32).cmp(Rational::ONE) {
                    Ordering::Equal => floor.is_odd(),
                    half => half.is_gt(),
                },
            };
            floor + u32::from(carry)
        };
        // Rounding is monotone, so the ends decide for all points between them.
        let of_ball = |ball: &Enclosure| {
            Some(of_fraction(&ball.lower())).filter(|low| *low == of_fraction(&ball.upper()))
        };
        let own = self.0.digits.unwrap_or(1);
        let size = self.0.enclose(own)?.log2().max(-(bits_for(MAX_DIGITS) as f64)) * LOG10_2;
        self.decide(own.max((places as f64 + size) as u64), of_ball, of_fraction)
    }
}
