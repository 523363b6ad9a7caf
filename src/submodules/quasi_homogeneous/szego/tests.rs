//! The recursion and the formula for powers, against the definition in two variables.

use rug::{Integer, Rational};

use super::Circle;
use super::error_bounds::{Broken, Pass};
use super::fixed_point::Scalar;
use super::problem::moments;
use super::recursion::{Extent, Szego};
use crate::arith::gaussian::Gaussian;
use crate::arith::work::LONG_NANOS;
use crate::proof::list::Goal;
use crate::submodules::generators::exponents::Cell;
use crate::submodules::quasi_homogeneous::power;
use crate::sums::poles::partial_fractions::PartialFractions;
use crate::{Exponents, Polynomial};

impl Scalar for Gaussian<Rational> {
    fn set_quotient(&mut self, above: &Self, below: &Self, _: u32) {
        *self = above.over(below);
    }

    fn set_dot<'a>(&mut self, pairs: impl Iterator<Item = (&'a Self, &'a Self)>, _: u32) {
        *self = Self::default();
        pairs.for_each(|(a, b)| *self += &a.times(b));
    }

    fn conjugate(&mut self) {
        *self = self.conj();
    }

    fn charge(&self, _: &mut Integer) {}
}

/// The terms from m = 0 on. A test below shows that they are those of the definition.
pub fn exact_terms(q: &[Gaussian<Integer>], cell: Cell, count: usize) -> Vec<Rational> {
    let moments = moments(q);
    let share = |part: &Integer| Rational::from((part, &moments[0].re));
    let scaled = moments.iter().map(|c| Gaussian { re: share(&c.re), im: share(&c.im) }).collect();
    let extent = Extent { coefficients: cell.0, window: count, behind: 1, ahead: cell.1 };
    let mut szego = Szego::new(scaled, 0, 0.into(), extent).unwrap();
    let next = |_| {
        let term = szego.term(cell).re.clone();
        szego.advance().unwrap();
        term
    };
    (0..count).map(next).collect()
}

/// Real or complex, with neither end zero.
pub fn random_coefficients(rng: &mut fastrand::Rng) -> Vec<Gaussian<Integer>> {
    let (degree, reach) = (rng.usize(1..6), rng.i32(0..2) * 3);
    let coefficient = |i| Gaussian {
        re: (rng.i32(-6..7) | i32::from(i <= 1 || i == degree)).into(),
        im: rng.i32(-reach..=reach).into(),
    };
    (0..=degree).map(coefficient).collect()
}

pub fn integers(q: &[i32]) -> Vec<Gaussian<Integer>> {
    q.iter().map(|&c| Gaussian::<Integer>::real(c)).collect()
}

fn power(r: u32) -> Vec<Gaussian<Integer>> {
    (0..=r).map(|i| Gaussian::<Integer>::real(Integer::from(r).binomial(i))).collect()
}

#[test]
fn terms_equal_those_of_the_definition() {
    let mut rng = fastrand::Rng::with_seed(9);
    for _ in 0..60 {
        let (q, k, l) = (random_coefficients(&mut rng), rng.u64(1..5), rng.u64(1..5));
        let degree = q.len() as u64 - 1;
        let term = |(i, c): (u64, &Gaussian<Integer>)| {
            format!("({} + {}i) z^{} w^{}", c.re, c.im, k * i + 2, l * (degree - i) + 1)
        };
        let text = (0..).zip(&q).map(term).collect::<Vec<_>>().join(" + ");
        let (p, j): (Polynomial, _) = (text.parse().unwrap(), rng.u64(1..9));
        assert_eq!((p.exponents, p.coefficients().len()), (Exponents { k, l }, q.len()));
        let (a, b) = p.exponents.sorted_cell(j);
        let ours = exact_terms(&p.coefficients(), (a as usize, b as usize), 9);
        // Every n is tried, so a term that the reduction overlooked would show.
        let defined = |j: u64, end: u64| -> Vec<Rational> {
            (0..end).filter_map(|n| p.inner_product(j, n).unwrap()).map(|x| x.square).collect()
        };
        let nonzero: Vec<_> = ours.into_iter().filter(|term| *term != 0).collect();
        assert_eq!(nonzero, defined(j, (b + 9) * l - j), "{text}, j = {j}");
        let [zero, one] = [0, 1].map(|j| defined(j, 9 * l - j).into_iter().sum::<Rational>());
        assert_eq!(zero - one, 1, "{text}");
    }
}

#[test]
fn the_summand_of_a_power_is_the_term_of_the_recursion() {
    for r in 1..=7u32 {
        let q = power(r);
        for (a, b) in [(1, 1), (1, 5), (2, 3), (4, 4), (6, 20), (11, 12)] {
            let summand = power::summand(r, (a as u64, b as u64));
            let at = |m: i64| match m - (a as i64 - i64::from(r)).max(0) {
                ..0 => Rational::new(),
                s => summand.at(&s.into()).into(),
            };
            assert_eq!(exact_terms(&q, (a, b), 45), (0..45).map(at).collect::<Vec<_>>());
        }
    }
}

#[test]
fn every_tail_bound_holds_the_sums_of_powers() {
    for (r, cell) in [(1, (1, 1)), (1, (3, 8)), (2, (2, 3)), (3, (1, 9)), (5, (4, 4))] {
        let q = power(r);
        let summand = power::summand(r, (cell.0 as u64, cell.1 as u64));
        let truth = PartialFractions::new(&[summand], 999).enclose(99).unwrap();
        for terms in [1, 2, 5, 30, 4000] {
            let circle = Circle::new(q.clone(), vec![cell], Some(terms));
            let sum = &circle.bounds()[0];
            assert!(sum.lower() <= truth.lower() && truth.upper() <= sum.upper(), "{r} {cell:?}");
            assert!(
                terms < 4000 || sum.relative_bits() > if r == 1 { 9 } else { 2 },
                "{r} {cell:?}"
            );
        }
    }
}

#[test]
fn a_pass_holds_the_exact_partial_sum_and_a_finer_pass() {
    let mut rng = fastrand::Rng::with_seed(10);
    for _ in 0..40 {
        let (q, a) = (random_coefficients(&mut rng), rng.usize(1..5));
        let (cell, terms) = ((a, a + rng.usize(..4)), rng.u64(1..60));
        let sum = |terms| {
            let circle = Circle::new(q.clone(), vec![cell], Some(terms));
            circle
                .enclose(Goal { bits: 150, extra: 0, nanos: LONG_NANOS, settled: &|_| false })
                .values
                .remove(0)
        };
        let (short, long) = (sum(terms), sum(900));
        assert!(short.lower() <= long.lower() && long.upper() <= short.upper(), "{q:?} {cell:?}");
        let partial: Rational = exact_terms(&q, cell, terms as usize).into_iter().sum();
        assert!(
            partial <= long.upper() && short.lower() > partial - Rational::from((1, 1u64 << 60))
        );
    }
}

#[test]
fn rounding_errors_are_bounded_for_sums_of_any_size() {
    let mut rng = fastrand::Rng::with_seed(14);
    for _ in 0..60 {
        let (q, a) = (random_coefficients(&mut rng), rng.usize(1..60));
        let (cell, terms) = ((a, a + rng.usize(..9)), a + rng.usize(..9));
        let exact = exact_terms(&q, cell, terms + 1);
        let cuts = [terms, terms + 1];
        let heads = Circle::new(q.clone(), vec![cell], None).heads(cuts.map(|n| n as u64), 0);
        for (sums, count) in heads.iter().zip(cuts) {
            let (ball, truth): (_, Rational) = (&sums[0], exact[..count].iter().sum());
            assert!(ball.lower() <= truth && truth <= ball.upper(), "{q:?} {cell:?}");
        }
    }
}

#[test]
fn a_pass_that_outgrows_its_error_bound_is_abandoned() {
    let circle = Circle::new(integers(&[1, 4, 6, 4, 1]), vec![(1, 1)], Some(500));
    let pass = Pass { target: 64, relative: 64, limit: 500, growth: 9, window: 999, sharp: true };
    assert_eq!(pass.run(&circle, &|_| false).err(), Some(Broken::Growth));
    assert_eq!(
        Pass { growth: 40, window: 99, ..pass }.run(&circle, &|_| false).err(),
        Some(Broken::Window)
    );
    assert!(Pass { growth: 40, ..pass }.run(&circle, &|_| false).is_ok());
}
