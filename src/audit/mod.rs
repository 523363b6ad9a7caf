//! The arithmetic that the routes share, and each computable statement of the paper, against a computation that does not assume it.

mod algebra;
mod cases;
mod discs;
mod enclosures;
mod exact_forms;
mod families;
mod matrices;
pub mod paper;
mod printing;
mod rational_series;
mod recovery;
mod reference;
mod spaces;
mod submodules;
mod sums;
mod tails;
mod values;

use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use rayon::prelude::*;

use self::cases::Cases;
use self::paper::{PAPER, Paper};
use self::reference::Reference;
use crate::arith::bits_for;
use crate::error::{Error, Result};
use crate::submodules::generators::exponents::Exponents;

/// The time grows with about the fourth power of the bound.
const MAX_BOUND: u64 = 64;

const MAX_DIGITS: u64 = 1000;

/// The result of checking one statement.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The statement. The wording may change.
    pub statement: &'static str,
    /// How many cases were compared.
    pub cases: u64,
    /// The first case that failed, if any did.
    pub counterexample: Option<String>,
}

/// Checks one piece of arithmetic on seeded random cases.
type Trial = fn(&mut Rng, &mut Cases);

/// A fault here could move both routes alike. Each entry rests on those before it alone.
const ARITHMETIC: &[(&str, Trial)] = &[
    ("enclosures compare as their ends do", enclosures::comparisons),
    ("each operation on enclosures holds its result", enclosures::operations),
    ("floats and logarithms are enclosed", enclosures::floats),
    ("binary splitting equals summing term by term", sums::splitting),
    ("a long sum equals its telescoped value", sums::long_sum),
    ("a step leaves a fraction in lowest terms", sums::lowest_terms),
    ("Bernoulli numbers agree with tangent numbers", sums::bernoulli_numbers),
    ("the simplest fraction of an interval is found", sums::fractions),
    ("each operation on complex discs holds its result", discs::operations),
    ("polynomials are multiplied, divided and shifted by value", algebra::polynomials),
    ("a rational function keeps its values in lowest terms", algebra::lowest_terms),
    ("roots are found, and lie in their disc", algebra::roots),
    ("integers are printed as GMP prints them", printing::integers),
    ("fractions are rounded and printed by the definition", printing::fractions),
    ("enclosures are rounded and printed as by MPFR", printing::enclosures),
    ("a typed summand has the values of its text", algebra::summands),
    ("a table has the digits of known values", printing::tables),
    ("an oscillating sum loses just its first terms", tails::oscillating_sums),
    ("the summands for roots of unity are those of the definition", tails::summands),
    ("a tail on the torus gives the value of the rational series", tails::known_tails),
    ("Σ_j is the same by two routes, or at two cut points", tails::statuses),
    ("circular and hyperbolic functions are enclosed", exact_forms::functions),
    ("an exact form has the value of its series", exact_forms::sums),
    ("the routes agree at thousands of digits", rational_series::many_digits),
    ("matrices of fractions and of discs follow their definitions", matrices::operations),
    ("each class of ideals gives the values of known formulas", submodules::known_values),
    (
        "Blaschke products give known values, and the same by two routes",
        submodules::blaschke_products,
    ),
    ("the method for no zero on the torus gives quasi-homogeneous values", submodules::boxes),
    ("a narrow box errs by no more than its bound", submodules::narrow_boxes),
    (
        "the eigenvalues of the core operator are those of known formulas",
        submodules::known_eigenvalues,
    ),
];

/// Checks one statement for one pair of exponents.
type Check = fn(&Reference, Exponents, &mut Cases) -> Result<()>;

const STATEMENTS: &[(&str, Check)] = &[
    ("p·H_q lies in H_(q+kℓ), with the dimension of H_q", spaces::grading),
    ("each graded defect space has dimension 1 or 0", spaces::dimensions),
    ("the Gram matrix of a chain is tridiagonal (−1, 2, −1)", spaces::gram),
    ("φ_n and ψ_m are the orthonormal defect bases", spaces::bases),
    ("support and values of ⟨φ_n, ψ_m⟩", spaces::unshifted_products),
    ("support and values of ⟨w^j φ_n, z^j ψ_m⟩", spaces::shifted_products),
    ("Σ_0 = π²/6", spaces::sigma_zero),
    ("Σ_0 − Σ_1 = 1", spaces::first_step),
    ("Σ_j is the series F(⌈j/ℓ⌉, ⌈j/k⌉)", spaces::series),
    ("closed form of F for μ = ν", |reference, e, cases| {
        values::closed_form(reference, e, 0, cases)
    }),
    ("closed form of F for |μ−ν| = 1", |reference, e, cases| {
        values::closed_form(reference, e, 1, cases)
    }),
    ("closed form of F for |μ−ν| ≥ 2", |reference, e, cases| {
        values::closed_form(reference, e, e.l + 1, cases)
    }),
    ("the routes agree far from the diagonal, and on fractions", values::far_cells),
    ("both routes for any rational series give F", rational_series::agree_with_f),
    ("closed form of G_r = F(r,1)", values::g),
    ("F is rational for |μ−ν| ≥ 2, else no short fraction", values::rationality),
    ("F falls strictly in each argument", values::monotonicity),
    ("Σ_j never rises, and its descent set is kℕ ∪ ℓℕ", values::descent_set),
    ("Σ_j tends to 0, like C/j", values::limit),
    ("for k = ℓ the sequence of [z−w] repeats in blocks", spaces::block_repetition),
    ("swapping k and ℓ leaves every Σ_j the same", spaces::swap),
    ("the first descent is the smaller exponent", recovery::smaller),
    ("descents give the pair if neither divides the other", recovery::larger),
    ("descents give the semigroup ⟨k,ℓ⟩ and the gcd", recovery::semigroup),
    ("for {a, qa}, V_r = G_r exactly when r ≤ q", recovery::quotient),
    ("the sequence determines the unordered pair", recovery::pair),
    ("the normalised semigroup's conductor and genus", recovery::gaps),
    ("the terms of [(z−w)^r] are the derived rational function", families::power_terms),
    ("the sequence of [(z−w)^r] is strictly decreasing", families::power_descent),
    ("Σ_j of [z^r−w^r] is Σ_⌈j/r⌉ of [z−w]", families::block_values),
];

/// Checks the shared arithmetic, and then the statements for all exponents up to `max`. Each is
/// checked when the iterator reaches it. After a fault in the arithmetic the rest fail, with no cases.
///
/// # Errors
/// If `max` is outside 3..=64, or `digits`, to which real numbers are compared, is past 1000.
///
/// ```
/// for finding in fprec::audit(3, 50)? {
///     assert_eq!(finding?.counterexample, None);
/// }
/// # Ok::<(), fprec::Error>(())
/// ```
pub fn audit(max: u64, digits: u64) -> Result<impl ExactSizeIterator<Item = Result<Finding>>> {
    if !(3..=MAX_BOUND).contains(&max) {
        return Err(Error::Limit(format!("the bound {max} is not from 3 to {MAX_BOUND}")));
    }
    if digits > MAX_DIGITS {
        return Err(Error::Limit(format!(
            "{digits} digits is past the audit's limit of {MAX_DIGITS}"
        )));
    }
    let (mut paper, mut sound) = (findings(PAPER, max, bits_for(digits) + 64), true);
    Ok((0..ARITHMETIC.len() + STATEMENTS.len()).map(move |i| {
        let trial = ARITHMETIC.get(i);
        if !sound {
            // With faulty arithmetic a later check might never end.
            let statement =
                trial.map_or_else(|| STATEMENTS[i - ARITHMETIC.len()].0, |trial| trial.0);
            let cause = "not checked, since the arithmetic before it is faulty";
            return Ok(Finding { statement, cases: 0, counterexample: Some(cause.into()) });
        }
        let Some(&(statement, trial)) = trial else {
            return paper.next().expect("each statement has a finding");
        };
        let finding = tried(statement, trial);
        sound = finding.counterexample.is_none();
        Ok(finding)
    }))
}

fn tried(statement: &'static str, trial: Trial) -> Finding {
    let mut cases = Cases::default();
    let finished = catch_unwind(AssertUnwindSafe(|| trial(&mut Rng::with_seed(1), &mut cases)));
    let broken = finished.err().map(|_| "an internal assertion failed".to_owned());
    Finding { statement, cases: cases.count, counterexample: cases.failure.or(broken) }
}

fn findings(paper: Paper, max: u64, scale: i64) -> impl Iterator<Item = Result<Finding>> {
    let mut known = None;
    let pairs: Vec<Exponents> =
        (1..=max).flat_map(|k| (1..=max).map(move |l| Exponents { k, l })).collect();
    STATEMENTS.iter().map(move |&(statement, check)| {
        let reference = match &mut known {
            Some(reference) => reference,
            none => none.insert(Reference::new(paper, max, scale)?),
        };
        let one = |&exponents: &Exponents| {
            let mut cases = Cases::default();
            check(reference, exponents, &mut cases).map(|()| cases)
        };
        let all: Vec<Cases> = pairs.par_iter().map(one).collect::<Result<_>>()?;
        let cases = all.iter().map(|cases| cases.count).sum();
        Ok(Finding {
            statement,
            cases,
            counterexample: all.into_iter().find_map(|cases| cases.failure),
        })
    })
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::{ExactForm, Recovery, Semigroup};

    #[test]
    fn the_arithmetic_passes_with_other_seeds() {
        for (seed, (statement, trial)) in (2..).zip(ARITHMETIC) {
            let mut cases = Cases::default();
            trial(&mut Rng::with_seed(seed), &mut cases);
            assert_eq!((cases.count > 0, cases.failure), (true, None), "{statement}");
        }
    }

    #[test]
    fn a_panic_is_a_failure() {
        assert!(tried("", |_, _| panic!("planted")).counterexample.is_some());
    }

    #[test]
    fn every_check_fails_on_a_wrong_formula() {
        fn nudged(form: ExactForm) -> ExactForm {
            ExactForm::new(
                form.rational() + rug::Rational::from((1, 10u128.pow(30))),
                form.pi_squared().clone(),
            )
        }
        let wrong = [
            Paper { weight: |e| (e.k + e.l).into(), ..PAPER },
            Paper { defect_dimension: |e, q| usize::from(q % e.l == 0), ..PAPER },
            Paper { gram: |distance| [2, 1, 0][distance.min(2)], ..PAPER },
            Paper { phi: |e, n| ((PAPER.phi)(e, n).0, (n + 2).into()), ..PAPER },
            Paper { product: |e, at| -(PAPER.product)(e, at), ..PAPER },
            Paper { sigma_zero: || nudged((PAPER.sigma_zero)()), ..PAPER },
            Paper { first_step: 2, ..PAPER },
            Paper { cell: |e, j| (j / e.l + 1, j / e.k + 1), ..PAPER },
            Paper { closed_form: |mu, nu| nudged((PAPER.closed_form)(mu, nu)), ..PAPER },
            Paper { g: |r| nudged((PAPER.g)(r)), ..PAPER },
            Paper { rational: |mu, nu| mu != nu, ..PAPER },
            Paper { next_value: std::cmp::Ordering::Less, ..PAPER },
            Paper { descends: |e, j| j % e.k == 0, ..PAPER },
            Paper { limit: |e| e.k as f64 / 3.0, ..PAPER },
            Paper { block: |size, j| j / size + 1, ..PAPER },
            Paper { twin: |e| Exponents { k: e.l, l: e.l }, ..PAPER },
            Paper { from_descents: |d| Recovery::from_descents(&[d[1]]).ok(), ..PAPER },
            Paper { power_summand: |r, cell| (PAPER.power_summand)(r + 1, cell), ..PAPER },
            Paper { v_equals_g: |q, r| r < q, ..PAPER },
            Paper { recovered: |e| [e.k, e.l], ..PAPER },
            Paper { semigroup: |[a, b]| Semigroup::generated_by([a, b + 1]), ..PAPER },
        ];
        let failed = |paper| -> Vec<_> {
            let all = findings(paper, 3, 200).map(Result::unwrap).inspect(|f| assert!(f.cases > 0));
            all.filter(|f| f.counterexample.is_some()).map(|f| f.statement).collect()
        };
        assert_eq!(failed(PAPER), [""; 0]);
        let caught: Vec<_> = wrong.into_iter().map(failed).collect();
        assert!(caught.iter().all(|statements| !statements.is_empty()));
        assert_eq!(BTreeSet::from_iter(caught.concat()), STATEMENTS.iter().map(|s| s.0).collect());
    }
}
