//! The squares of a graded ideal or of one quasi-homogeneous polynomial, degree by degree.

use std::collections::BTreeSet;
use std::f64::consts::LOG10_2;

use rug::Rational;

use super::squares::{ExactSquares, SquareSource, characteristic};
use super::verblunsky::Verblunsky;
use crate::algebra::matrix::Arithmetic;
use crate::algebra::matrix::fractions::{ExactMatrix, Exactly};
use crate::arith::enclosure::Enclosure;
use crate::arith::magnitude;
use crate::arith::work::{Budget, QUICK_NANOS};
use crate::error::{Error, Result};
use crate::proof::evaluation::Evaluation;
use crate::submodules::generators::Polynomial;
use crate::submodules::graded::budget;
use crate::submodules::graded::complement::Complement;
use crate::submodules::graded::ideal::{GradedIdeal, degree};
use crate::submodules::graded::spanning::Spanning;

/// The search for larger squares, which is in vain if the count is too large.
const SEARCH_NANOS: f64 = 30e9;

/// Σ₁ of the whole submodule, to so many digits.
pub type FirstInvariant<'a> = &'a dyn Fn(u64) -> Result<Evaluation>;

pub fn principal(
    p: &Polynomial,
    wanted: usize,
    sigma: FirstInvariant<'_>,
) -> Result<Box<dyn SquareSource>> {
    let mut squares = ExactSquares::new(&[], 2)?;
    if p.coefficients().len() > 1 {
        add_largest(&mut squares, p, 0, Rational::new(), wanted, sigma)?;
    }
    Ok(Box::new(squares))
}

pub fn ideal(
    ideal: &GradedIdeal,
    wanted: usize,
    sigma: FirstInvariant<'_>,
) -> Result<Box<dyn SquareSource>> {
    let budgets = [budget(), budget()];
    let mut spanning = Spanning::new(ideal.weights, &ideal.members, &budgets[0]);
    let mut complement = Complement::new(ideal.weights, &ideal.members, &budgets[1]);
    let polynomial = |factors: Option<[ExactMatrix; 2]>, budget: &Budget| match factors {
        Some([left, right]) => {
            characteristic(&Exactly(budget).times(&left, &right)?, Exactly(budget))
        }
        None => Ok(vec![1.into()]),
    };
    let (mut polynomials, mut agree) = (Vec::new(), true);
    for degree in 0..ideal.agreed {
        let found = polynomial(spanning.factors(1, degree)?, &budgets[0])?;
        agree &= found == polynomial(complement.factors(1, degree)?, &budgets[1])?;
        polynomials.push(found);
    }
    let mut squares = ExactSquares::new(&polynomials, if agree { 2 } else { 0 })?;
    if let Some(g) = &ideal.common {
        // The square |αₙ|² of the gcd lies in the degree `first` + n·`step`.
        let (step, own) = (
            ideal.weights[0] * g.exponents.k,
            g.terms.0.keys().map(|&m| degree(ideal.weights, m)).max(),
        );
        let first = own.unwrap_or(0) + step - ideal.weights[0] - ideal.weights[1];
        let sum = polynomials.iter().filter_map(|p| p.get(1)).map(|c| -c.clone()).sum();
        add_largest(
            &mut squares,
            g,
            ideal.agreed.saturating_sub(first).div_ceil(step),
            sum,
            wanted,
            sigma,
        )?;
    }
    Ok(Box::new(squares))
}

/// Adds the largest `wanted` of the |αₙ|² for n ≥ `start`. With `earlier`, they all add up to Σ₁.
fn add_largest(
    squares: &mut ExactSquares,
    p: &Polynomial,
    start: u64,
    earlier: Rational,
    wanted: usize,
    sigma: FirstInvariant<'_>,
) -> Result<()> {
    let budget = Budget::new("showing that no larger eigenvalue was skipped", SEARCH_NANOS);
    let (mut recursion, mut kept) = (Verblunsky::new(&p.coefficients()), BTreeSet::new());
    let mut n = 0;
    while kept.len() < wanted {
        let square = recursion.step(&budget)?;
        kept.extend((n >= start && square != 0).then_some((square, n)));
        n += 1;
    }
    let least =
        |kept: &BTreeSet<(Rational, u64)>| kept.first().map(|(x, _)| x.clone()).unwrap_or_default();
    let scale = 64 - magnitude(&least(&kept));
    let total = sigma((scale as f64 * LOG10_2) as u64)?.enclosure;
    let held = kept.iter().map(|(x, _)| x).chain([&earlier]);
    let mut seen = held.fold(Enclosure::exact(0), |sum, x| sum.add(&Enclosure::rational(x, scale)));
    // The squares that were seen and are not kept, and those that are equal to the least kept one.
    let (mut passed, mut equal) = (Enclosure::exact(0), Vec::<(Rational, u64)>::new());
    let mut threshold = least(&kept);
    loop {
        let unseen = total.clone().sub(&seen);
        match unseen.compare(&threshold) {
            Some(order) if order.is_lt() => break,
            _ if unseen.sign().is_none() => {
                return Err(Error::Limit(
                    "Σ_1 is known to too few digits to show that no larger eigenvalue was skipped; ask for fewer".into(),
                ));
            }
            _ => {}
        }
        let square = recursion.step(&budget)?;
        seen = seen.add(&Enclosure::rational(&square, scale));
        kept.insert((square, n));
        equal.extend(kept.pop_first());
        threshold = least(&kept);
        for (x, _) in equal.extract_if(.., |(x, _)| *x < threshold) {
            passed = passed.add(&Enclosure::rational(&x, scale));
        }
        n += 1;
    }
    let (homogeneous, checks) = (p.homogeneous(), Budget::new("the definition", 4.0 * QUICK_NANOS));
    for (square, n) in kept.into_iter().rev().chain(equal) {
        let defined = checks
            .spend(2.0 * homogeneous.elimination_nanos(n))
            .and_then(|()| homogeneous.inner_product(1, n));
        let routes = defined
            .map_or(1, |found| if found.is_some_and(|x| x.square == square) { 2 } else { 0 });
        squares.add(square, 1, routes);
    }
    let unseen = Enclosure::exact(0).hull(&Enclosure::rational(&threshold, scale));
    squares.rest = Some((wanted, passed.add(&unseen)));
    Ok(())
}
