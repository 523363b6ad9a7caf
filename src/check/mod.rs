//! Grading someone's values against the proven ones, at whatever precision that takes.

pub mod claim;
mod spelling;
pub mod tally;
pub mod verdict;

use std::f64::consts::LOG10_2;

use rayon::prelude::*;
use rug::Integer;

use self::claim::Claim;
use self::verdict::{Grade, judge, undecided};
use crate::arith::log2;
use crate::error::{Error, Result};
use crate::input::number::GivenValue;
use crate::limits::MAX_DIGITS;
use crate::proof::precision::{self, Attempt};
use crate::submodules::quasi_homogeneous::binomial::value_at;
use crate::sums::poles;
use crate::{Evaluator, Exact, Invariants, Options, Status, Submodule};

/// The most extra bits for Σⱼ of a polynomial. Without an exact form no number of bits settles a value
/// that lies on the edge of a verdict, and each attempt sums the whole list again.
const LAST_FOR_A_LIST: i64 = 960;

/// The fewest digits of a reference value: a few more than the 17 of a double.
const REFERENCE_DIGITS: u64 = 20;

/// The options of the first evaluation for a claim whose first `cap` digits are judged.
pub fn options(claim: &Claim, cap: u64) -> Options {
    let size = |n: &Integer| (log2(n) * LOG10_2) as u64 + 1;
    let digits = match &claim.value {
        Some(GivenValue::Decimal(written) | GivenValue::Ball { middle: written, .. }) => {
            written.digits().min(cap)
        }
        Some(GivenValue::Fraction(fraction)) => {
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
    let form = match &claim.value {
        Some(GivenValue::Exact(form)) => Some(form.integers()),
        _ => None,
    };
    let forms = form.into_iter().chain(claim.form.as_ref().map(|form| form.integers()));
    let longest = claim.exact.iter().flatten().chain(forms.flatten()).map(size).max();
    let exact = longest.is_some_and(|n| poles::may_fit(mu, nu, n));
    let options = Options::digits(digits.clamp(REFERENCE_DIGITS, MAX_DIGITS));
    options.with_exact(if exact { Exact::Always } else { Exact::Never })
}

/// Grades a value of F, or Σ₀.
pub fn grade(claim: &Claim, cap: u64) -> Result<Grade> {
    let attempt = |extra: i64| {
        let options = finer(options(claim, cap), extra);
        let truth = value_at(&Evaluator::new(options)?, claim.cell)?;
        let grade = judge(claim, cap, &truth, options.digits);
        Ok::<_, Error>(
            grade.map_or_else(|| Attempt::Open(undecided(claim, &truth)), Attempt::Final),
        )
    };
    precision::raise(attempt)?.found().ok_or_else(precision::undecided)
}

/// The options of a later attempt. A fraction can be right to twice as many digits as it has.
fn finer(options: Options, extra: i64) -> Options {
    let more = if extra == 0 { 0 } else { 2 * options.digits + (extra as f64 * LOG10_2) as u64 };
    Options { digits: MAX_DIGITS.min(options.digits + more), ..options }
}

/// Grades values Σⱼ of a submodule together, since one summation serves them all.
pub fn grade_sequence(claims: &[Claim], p: &Submodule, cap: u64) -> Result<Vec<Grade>> {
    let mut grades: Vec<Option<Grade>> = claims.iter().map(|_| None).collect();
    precision::decide(|extra| {
        let open = || {
            claims.iter().zip(&grades).filter(|(_, grade)| grade.is_none()).map(|(claim, _)| claim)
        };
        let Some(digits) = open().map(|claim| finer(options(claim, cap), extra).digits).max()
        else {
            return Ok::<_, Error>(Some(()));
        };
        let list: Vec<String> = open().map(|claim| claim.j.unwrap_or(0).to_string()).collect();
        let invariants =
            Invariants::of(p, &list.join(",").parse()?, &Evaluator::new(Options::digits(digits))?)?;
        invariants.class.prepare();
        let rows = grades.par_iter_mut().zip(claims).filter(|(grade, _)| grade.is_none());
        rows.try_for_each(|(grade, claim)| -> Result<()> {
            let truth = invariants.sigma(claim.j.unwrap_or(0))?;
            let last = truth.status == Status::Enclosed || extra >= LAST_FOR_A_LIST;
            *grade = judge(claim, cap, &truth, digits)
                .or_else(|| last.then(|| undecided(claim, &truth)));
            Ok(())
        })?;
        Ok(None)
    })?;
    Ok(grades.into_iter().flatten().collect())
}
