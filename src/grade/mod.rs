//! Grading someone's value against the proven one. The verdicts are defined in `docs/check.md`.

pub mod claim;

use std::cmp::Ordering;
use std::f64::consts::LOG10_2;

use rug::{Integer, Rational};

use self::claim::Claim;
use crate::arith::decimal::times_ten_to;
use crate::arith::log2;
use crate::arith::powers::ten_to;
use crate::error::{Error, Result};
use crate::input::number::{Number, Written};
use crate::invariants::binomial::value_at;
use crate::limits::MAX_DIGITS;
use crate::{Decimal, Evaluation, Evaluator, Exact, Options, closed};

/// The fewest digits of a reference value.
const REFERENCE_DIGITS: u64 = 20;

/// From best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    Correct,
    LastDigit,
    Wrong,
}

impl Mark {
    pub fn name(self) -> &'static str {
        ["correct", "last-digit", "wrong"][self as usize]
    }
}

pub struct Grade {
    pub mark: Mark,
    pub correct_digits: u64,
    /// An upper bound.
    pub relative_error: Option<Decimal>,
    pub reference: Decimal,
    pub note: &'static str,
}

/// The options of the first evaluation for a claim whose first `cap` digits are judged.
pub fn options(claim: &Claim, cap: u64) -> Options {
    let size = |n: &Integer| (log2(n) * LOG10_2) as u64 + 1;
    let digits = match &claim.value {
        Some(Number::Decimal(written) | Number::Ball { middle: written, .. }) => {
            written.digits().min(cap)
        }
        Some(Number::Fraction(fraction)) => {
            if cap <= MAX_DIGITS {
                cap
            } else {
                size(fraction.denom())
            }
        }
        _ => 0,
    };
    // A form that is far longer than the one given is not worth computing: it is different.
    let (mu, nu) = (claim.cell.0.max(1), claim.cell.1.max(1));
    let exact =
        claim.exact.iter().flatten().map(size).max().is_some_and(|n| closed::may_fit(mu, nu, n));
    let options = Options::digits(digits.clamp(REFERENCE_DIGITS, MAX_DIGITS));
    options.with_exact(if exact { Exact::Always } else { Exact::Never })
}

pub fn grade(claim: &Claim, cap: u64) -> Result<Grade> {
    let mut options = options(claim, cap);
    loop {
        let truth = value_at(&Evaluator::new(options)?, claim.cell)?;
        let Some(reference) = truth.value.clone() else {
            return Err(Error::Limit(
                "our two routes disagree here, so there is no reference".into(),
            ));
        };
        if let Some(grade) = judge(claim, cap, &truth, reference, options.digits) {
            return Ok(grade);
        }
        options.digits *= 2;
    }
}

/// `None` if the enclosure is too wide to decide.
fn judge(
    claim: &Claim,
    cap: u64,
    truth: &Evaluation,
    reference: Decimal,
    digits: u64,
) -> Option<Grade> {
    let verdict = |correct: bool| if correct { Mark::Correct } else { Mark::Wrong };
    let (mut mark, given, length) = match &claim.value {
        Some(Number::Decimal(written)) => {
            let length = written.digits().min(cap);
            (of_decimal(written, length, truth)?, Some(written.value()), length)
        }
        Some(Number::Fraction(fraction)) => {
            let mark = if cap <= MAX_DIGITS && *fraction > 0 {
                of_decimal(&Written::of(fraction, cap), cap, truth)?
            } else {
                verdict(truth.compare(fraction)?.is_eq())
            };
            (mark, Some(fraction.clone()), digits.min(cap))
        }
        Some(Number::Ball { middle, radius }) => {
            let (value, length) = (middle.value(), middle.digits().min(cap));
            (verdict(within(truth, &value, radius, radius)?.is_le()), Some(value), length)
        }
        Some(Number::NotFinite) => (Mark::Wrong, None, 0),
        None => (Mark::Correct, None, digits),
    };
    let relative_error = given.map(|given| truth.relative_error(&given));
    let ball = matches!(claim.value, Some(Number::Ball { .. }));
    let mut correct_digits = match &relative_error {
        Some(error) if mark != Mark::Correct || ball => {
            error.leading_zeros().min(length.saturating_sub(u64::from(mark != Mark::Correct)))
        }
        _ => length,
    };
    let mut note = match &claim.value {
        Some(Number::Decimal(written))
            if mark == Mark::Wrong && correct_digits >= 14 && padded(&written.significand) =>
        {
            SPREADSHEET
        }
        Some(Number::Ball { .. }) if mark == Mark::Wrong => "the ball does not hold the value",
        _ => "",
    };
    if !exact_columns_agree(claim, truth) {
        mark = Mark::Wrong;
        correct_digits *= u64::from(claim.value.is_some());
        note = if claim.exact.iter().flatten().any(padded) {
            SPREADSHEET
        } else {
            "the exact columns are wrong"
        };
    }
    Some(Grade { mark, correct_digits, relative_error, reference, note })
}

const SPREADSHEET: &str = "only zeros follow the 15th digit, as in a spreadsheet";

fn padded(n: &Integer) -> bool {
    let digits = n.as_abs().to_string();
    digits.len() > 15 && digits[15..].bytes().all(|digit| digit == b'0')
}

/// Whether the truth is inside, on an end of, or outside [`middle` − `below`, `middle` + `above`].
fn within(
    truth: &Evaluation,
    middle: &Rational,
    below: &Rational,
    above: &Rational,
) -> Option<Ordering> {
    let low = truth.compare(&Rational::from(middle - below))?.reverse();
    Some(low.max(truth.compare(&Rational::from(middle + above))?))
}

/// The better mark of the first `length` digits as they stand, and as they round.
fn of_decimal(written: &Written, length: u64, truth: &Evaluation) -> Option<Mark> {
    if written.significand <= 0 {
        return Some(Mark::Wrong);
    }
    let unit = written.unit(length);
    let dropped = ten_to((written.length - length) as u32);
    let cut = Integer::from(&written.significand / &*dropped);
    let rounded = written.significand.clone().div_rem_round(Integer::clone(&dropped)).0;
    let mark = |digits: Integer| {
        let half = Rational::from(&unit >> 1u32);
        // Just below a power of ten the last place is ten times finer.
        let finer = digits == *ten_to(length as u32 - 1);
        let (middle, below) =
            (digits * unit.clone(), times_ten_to(half.clone(), -i64::from(finer)));
        Some(if within(truth, &middle, &below, &half)?.is_le() {
            Mark::Correct
        } else if within(truth, &middle, &unit, &unit)?.is_lt() {
            Mark::LastDigit
        } else {
            Mark::Wrong
        })
    };
    if cut == rounded { mark(cut) } else { Some(mark(cut)?.min(mark(rounded)?)) }
}

fn exact_columns_agree(claim: &Claim, truth: &Evaluation) -> bool {
    let Some(form) = &truth.exact else { return claim.exact.iter().all(Option::is_none) };
    claim.exact.chunks(2).zip([form.rational(), form.pi_squared()]).all(|(given, part)| match given
    {
        [Some(above), Some(below)] => {
            *below != 0
                && Integer::from(above * part.denom()) == Integer::from(below * part.numer())
        }
        _ => given
            .iter()
            .zip([part.numer(), part.denom()])
            .all(|(g, n)| g.as_ref().is_none_or(|g| g == n)),
    })
}
