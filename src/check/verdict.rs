//! One claim against one proven value. The verdicts are defined in `docs/check.md`.

use std::cmp::Ordering;

use rug::{Integer, Rational};

use super::claim::Claim;
use super::spelling::spells;
use crate::algebra::exact::form::ExactForm;
use crate::arith::decimal::{Decimal, times_ten_to};
use crate::arith::powers::ten_to;
use crate::input::number::{GivenValue, Written};
use crate::limits::MAX_DIGITS;
use crate::proof::evaluation::{Evaluation, Status};

/// From best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    Correct,
    LastDigit,
    /// Our own enclosure is too wide to say.
    Undecided,
    Wrong,
}

impl Mark {
    pub fn name(self) -> &'static str {
        ["correct", "last-digit", "undecided", "wrong"][self as usize]
    }
}

pub struct Grade {
    pub mark: Mark,
    pub correct_digits: u64,
    /// An upper bound.
    pub relative_error: Option<Decimal>,
    pub reference: Option<Decimal>,
    pub note: &'static str,
    /// Whether it fails only past the digits that a double holds.
    pub like_a_double: bool,
}

pub const DISAGREEMENT: &str = "our two routes disagree here, so there is no reference";

/// For a claim that `truth` could not decide: the digits on which the two are seen to agree.
pub fn undecided(claim: &Claim, truth: &Evaluation) -> Grade {
    let sound = truth.status != Status::Mismatch;
    let positive = sound && truth.enclosure.sign() == Some(Ordering::Greater);
    let relative_error =
        claim.middle(truth).filter(|_| positive).map(|given| truth.relative_error(&given));
    Grade {
        mark: Mark::Undecided,
        correct_digits: relative_error.as_ref().map_or(0, Decimal::leading_zeros),
        relative_error,
        reference: truth.value.clone(),
        note: if sound {
            "it fits our bounds, which are too wide to say more"
        } else {
            DISAGREEMENT
        },
        like_a_double: false,
    }
}

/// `None` if the enclosure is too wide to decide.
pub fn judge(claim: &Claim, cap: u64, truth: &Evaluation, digits: u64) -> Option<Grade> {
    if truth.status == Status::Mismatch {
        return Some(undecided(claim, truth));
    }
    let verdict = |correct: bool| if correct { Mark::Correct } else { Mark::Wrong };
    let zero = truth.short_fraction.as_ref().is_some_and(Rational::is_zero);
    let (mut mark, length) = match &claim.value {
        Some(GivenValue::Decimal(written)) if zero => {
            (verdict(written.significand == 0), digits.min(cap))
        }
        Some(GivenValue::Decimal(written)) => {
            let length = written.digits().min(cap);
            (of_decimal(written, length, truth)?, length)
        }
        Some(GivenValue::Fraction(fraction)) if cap <= MAX_DIGITS && *fraction > 0 => {
            (of_decimal(&Written::of(fraction, cap), cap, truth)?, digits.min(cap))
        }
        Some(GivenValue::Fraction(fraction)) => {
            (verdict(truth.compare(fraction)?.is_eq()), digits.min(cap))
        }
        Some(GivenValue::Ball { middle, radius }) => {
            let holds = within(truth, &middle.value(), radius, radius)?.is_le();
            (verdict(holds), middle.digits().min(cap))
        }
        Some(GivenValue::Exact(form)) => (verdict(is_form_of(form, truth)?), digits),
        Some(GivenValue::NotFinite) => (Mark::Wrong, 0),
        None => (Mark::Correct, digits),
    };
    let equal = mark == Mark::Correct && matches!(claim.value, Some(GivenValue::Exact(_)));
    let positive = truth.enclosure.sign() == Some(Ordering::Greater);
    let relative_error = claim.middle(truth).filter(|_| positive).map(|given| match equal {
        true => Decimal::new(&Integer::ZERO, 0),
        false => truth.relative_error(&given),
    });
    let ball = matches!(claim.value, Some(GivenValue::Ball { .. }));
    let mut correct_digits = match &relative_error {
        Some(error) if mark != Mark::Correct || ball => {
            error.leading_zeros().min(length.saturating_sub(u64::from(mark != Mark::Correct)))
        }
        None if mark != Mark::Correct => 0,
        _ => length,
    };
    let mut note = match &claim.value {
        _ if claim.is_cut => "a spreadsheet cut the value at 32,767 characters",
        Some(GivenValue::Decimal(written))
            if mark == Mark::Wrong && correct_digits >= 14 && padded(&written.significand) =>
        {
            SPREADSHEET
        }
        Some(GivenValue::Ball { .. }) if mark == Mark::Wrong => "the ball does not hold the value",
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
    let form_holds = match &claim.form {
        Some(form) => match form.as_fraction() {
            Some(fraction) if truth.exact.is_none() => truth.compare(fraction)?.is_eq(),
            _ => is_form_of(form, truth)?,
        },
        None => true,
    };
    if !form_holds {
        (mark, note) = (Mark::Wrong, "the exact column is wrong");
    }
    let is_ours = |text: &str| truth.exact_value().is_some_and(|value| spells(text, &value));
    if mark != Mark::Wrong && claim.other_form.as_ref().is_some_and(|text| !is_ours(text)) {
        (mark, note) =
            (Mark::Undecided, "the exact column is not a + b·π², and not spelled as ours");
    }
    let like_a_double = mark != Mark::Correct
        && form_holds
        && matches!(claim.value, Some(GivenValue::Decimal(_)))
        && (14..=17).contains(&correct_digits)
        && length > 15;
    Some(Grade {
        mark,
        correct_digits,
        relative_error,
        reference: truth.value.clone(),
        note,
        like_a_double,
    })
}

/// Since π² is irrational, a number has one form at most.
fn is_form_of(form: &ExactForm, truth: &Evaluation) -> Option<bool> {
    let apart = || !form.enclose(truth.enclosure.scale()).overlaps(&truth.enclosure);
    truth.exact.as_ref().map(|exact| exact == form).or_else(|| apart().then_some(false))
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
