//! The eigenvalues of the core operator: 1, and ±s for each singular value s of ⟨wφₙ, zψₘ⟩.
//!
//! Proofs: `docs/proofs/core.md`.

mod of_graded;
mod of_points;
#[cfg(feature = "cli")]
pub mod plot;
mod squares;
pub mod table;
mod verblunsky;

use std::iter::repeat_n;

use rug::Rational;

use self::squares::{Ending, Square, Squares};
use super::sigma::Invariants;
use super::submodule::{Model, Submodule};
use crate::arith::bits_for;
use crate::arith::enclosure::Enclosure;
use crate::error::{Error, Result};
use crate::limits::MAX_ASYMPTOTIC_DIGITS;
use crate::proof::evaluation::{Evaluation, Status};
use crate::proof::options::{Exact, Method, Options};
use crate::proof::precision::{self, Attempt, GUARD_BITS, LAST_ON_A_TIE};
use crate::proof::verdict;
use crate::sums::f::evaluator::Evaluator;
use crate::syntax::indices::Indices;

/// For z − w, showing that none of the first n was skipped takes n²/4 further ones.
const MAX_COUNT: u64 = 2000;

/// The largest nonzero eigenvalues of a submodule's core operator.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Spectrum {
    /// By falling modulus, the positive ones first, each as often as it occurs.
    pub eigenvalues: Vec<Evaluation>,
    /// Whether it is proven that there is no other.
    pub is_whole: bool,
    /// What was checked, and why the list ends, in sentences whose wording may change.
    pub remarks: Vec<String>,
}

/// Σ₁ to that many digits, by its own routes.
fn first_invariant(submodule: &Submodule, digits: u64) -> Result<Evaluation> {
    let evaluator = Evaluator::new(Options::digits(digits).with_exact(Exact::Never))?;
    Invariants::of(submodule, &Indices::single(1), &evaluator)?.sigma(1)
}

/// The root of a square, with that sign.
fn eigenvalue(square: &Square, sign: i8, bits: i64, options: &Options) -> Evaluation {
    let root = |x: &Rational| {
        let parts = [x.numer(), x.denom()];
        parts
            .iter()
            .all(|n| n.is_perfect_square())
            .then(|| Rational::from((parts[0].clone().sqrt() * sign, parts[1].clone().sqrt())))
    };
    let mut found = match square.fraction.as_ref().and_then(root) {
        Some(value) => {
            let options =
                options.with_method(if square.routes == 2 { Method::Both } else { Method::Closed });
            verdict::of_fractions([None, Some(&value)], &options)
        }
        None => {
            let ball = square
                .ball
                .square_root(bits - square.ball.log2().min(0.0) as i64 / 2)
                .times(&sign.into());
            let value = verdict::rounded(&ball, options);
            let agreed_digits = (square.routes == 2).then_some(options.digits);
            Evaluation { agreed_digits, ..verdict::conclude(ball, value, square.routes, options) }
        }
    };
    if square.routes == 0 {
        found.contradict();
    }
    found
}

impl Submodule {
    /// The first `count` nonzero eigenvalues of the core operator, or all if there are fewer.
    ///
    /// # Errors
    /// If the count, the digits or the work is past its limit, or the class has no method for them.
    ///
    /// ```
    /// let p: fprec::Submodule = "z - 2w".parse()?;
    /// let spectrum = p.core(4, fprec::Options::digits(9))?;
    /// let exact: Vec<_> = spectrum.eigenvalues.iter().filter_map(|x| x.expression()).collect();
    /// assert_eq!(exact, ["1", "2/5", "-2/5", "4/21"]);
    /// # Ok::<(), fprec::Error>(())
    /// ```
    pub fn core(&self, count: u64, options: Options) -> Result<Spectrum> {
        options.validate()?;
        if count == 0 {
            return Err(Error::Input("the count of eigenvalues must be at least 1, not 0".into()));
        }
        if count > MAX_COUNT || options.digits > MAX_ASYMPTOTIC_DIGITS {
            return Err(Error::Limit(format!(
                "the core operator is limited to {MAX_COUNT} eigenvalues and {MAX_ASYMPTOTIC_DIGITS} digits"
            )));
        }
        let (count, wanted) = (count as usize, (count as usize / 2).max(1));
        let sigma = |digits: u64| first_invariant(self, digits);
        let source = match &self.model {
            Model::QuasiHomogeneous(p) => of_graded::principal(p, wanted, &sigma)?,
            Model::Graded(ideal) => of_graded::ideal(ideal, wanted, &sigma)?,
            Model::Points(zeros) => of_points::source(zeros)?,
            Model::Blaschke(_) | Model::OffTorus(_) => {
                return Err(Error::Input(
                    "the eigenvalues of the core operator are not computed for this class, but only for \
                     a quasi-homogeneous polynomial, a graded ideal, or an ideal with finitely many zeros"
                        .into(),
                ));
            }
        };
        let attempt = |extra: i64| {
            let bits = bits_for(options.digits) + GUARD_BITS + extra;
            let Some(squares) = source.squares(bits, extra)? else { return Ok(Attempt::Failed) };
            let list = listed(&squares, count, bits, &options);
            let is_decided = list.iter().all(|x| x.status != Status::Enclosed)
                && (list.len() > count || squares.ending != Ending::Undecided);
            Ok::<_, Error>(Attempt::new((list, squares), is_decided || extra >= LAST_ON_A_TIE))
        };
        let (mut eigenvalues, squares) =
            precision::raise(attempt)?.found().ok_or_else(precision::undecided)?;
        let (is_cut, first) = (eigenvalues.len() > count, sigma(CHECK_DIGITS)?);
        eigenvalues.truncate(count);
        let is_whole = !is_cut && squares.ending == Ending::Whole;
        let mut remarks = Vec::new();
        if !squares.agree_with(&first) {
            eigenvalues.iter_mut().for_each(Evaluation::contradict);
            remarks.push("mismatch: the squares of the eigenvalues disagree with 1 + 2Σ_1".into());
        } else if is_whole {
            remarks.push(
                "there is no other nonzero eigenvalue, and the squares add up to 1 + 2Σ_1".into(),
            );
        } else if is_cut || eigenvalues.len() == count {
            remarks.push(
                "no larger eigenvalue was skipped, and the squares agree with 1 + 2Σ_1".into(),
            );
        } else {
            remarks.push("the list may go on: no digits tell the next eigenvalue from its neighbour, or from 0".into());
        }
        Ok(Spectrum { eigenvalues, is_whole, remarks })
    }
}

/// The digits to which the sum of the squares is compared with Σ₁.
const CHECK_DIGITS: u64 = 30;

/// The eigenvalues in order, up to the first group that goes past the `count`.
fn listed(squares: &Squares, count: usize, bits: i64, options: &Options) -> Vec<Evaluation> {
    let one = Square { ball: Enclosure::exact(1), fraction: Some(1.into()), times: 1, routes: 2 };
    let mut list = vec![eigenvalue(&one, 1, bits, options)];
    for square in &squares.largest {
        for sign in [1, -1] {
            if list.len() <= count {
                list.extend(repeat_n(eigenvalue(square, sign, bits, options), square.times));
            }
        }
    }
    list
}
