//! The terms from the zeros, against the exact terms of seeded random polynomials.

use rug::Rational;

use super::blaschke::Blaschke;
use super::cyclotomic::Cyclotomic;
use super::determinants::Determinants;
use super::terms::{self, Precisions};
use super::zeros::Zeros;
use crate::Polynomial;
use crate::arith::disc::Disc;
use crate::submodules::quasi_homogeneous::szego::tests::{exact_terms, random_coefficients};

const UNITY: [&str; 7] =
    ["z-w", "z+w", "z-i w", "z^2+z w+w^2", "z^2+w^2", "z^2-z w+w^2", "z^2+i w^2"];
const ON_CIRCLE: [&str; 5] = ["z-w", "z+w", "2z^2+z w+2w^2", "5z-(3+4i)w", "z^2+z w+w^2"];
const OFF_CIRCLE: [&str; 4] = ["1", "z-9w", "(20z+i w)^2", "z^2+z w+90w^2"];

fn product(rng: &mut fastrand::Rng, factors: &[&str], count: usize) -> String {
    (0..count).map(|_| format!("({})", rng.choice(factors).unwrap())).collect()
}

fn cell(rng: &mut fastrand::Rng) -> (usize, usize) {
    let a = rng.usize(1..9);
    (a, a + rng.usize(..4))
}

fn agree(ball: Disc, truth: &Rational) -> bool {
    ball.radius().is_below(-60) && (ball - &Disc::rational(truth, 900)).may_vanish()
}

#[test]
fn roots_of_unity_give_the_exact_terms() {
    let mut rng = fastrand::Rng::with_seed(11);
    for _ in 0..25 {
        let (text, (a, b)) = (product(&mut rng, &UNITY, 3), cell(&mut rng));
        let q = text.parse::<Polynomial>().unwrap().coefficients();
        let summands = Cyclotomic::new(&q).unwrap().summands((a as u64, b as u64));
        let (skipped, count) = (a.saturating_sub(q.len() - 1), summands.len());
        let term = |m: usize| match m.checked_sub(skipped) {
            Some(s) => summands[s % count].at(&(s / count).into()).into(),
            None => Rational::new(),
        };
        assert_eq!(
            exact_terms(&q, (a, b), 90),
            (0..90).map(term).collect::<Vec<_>>(),
            "{text} {a} {b}"
        );
    }
}

#[test]
fn zeros_off_the_circle_give_the_exact_terms() {
    let mut rng = fastrand::Rng::with_seed(12);
    for _ in 0..40 {
        let (q, cell) = (random_coefficients(&mut rng), cell(&mut rng));
        let Some(zeros) = Zeros::of(&q).filter(|zeros| zeros.multiplicities().is_empty()) else {
            continue;
        };
        let (inside, mut tight) = (zeros.inside(400), false);
        let divisor = Blaschke::new(&inside, 400).unwrap().determinant_squared();
        let truth = exact_terms(&q, cell, cell.0 + 12 - zeros.degree).into_iter().sum();
        // At a low precision the bound on rounding is all that holds the truth in the ball.
        for loss in (-280..0).step_by(20) {
            let precisions = Precisions { coarse: 300, loss, fine: 400 };
            if let Some(sums) = terms::sums(&inside, zeros.is_real, &[cell], 12, precisions) {
                let sum = sums[0].quotient(&divisor, 400);
                tight = agree(sum.clone(), &truth);
                assert!((sum - &Disc::rational(&truth, 900)).may_vanish(), "{q:?} {cell:?}");
            }
        }
        assert!(tight, "{q:?} {cell:?}");
    }
}

#[test]
fn zeros_on_the_circle_give_the_exact_terms() {
    let mut rng = fastrand::Rng::with_seed(13);
    for _ in 0..20 {
        let text = product(&mut rng, &ON_CIRCLE, 2) + &product(&mut rng, &OFF_CIRCLE, 1);
        let (q, cell) = (text.parse::<Polynomial>().unwrap().coefficients(), cell(&mut rng));
        let zeros = Zeros::of(&q).unwrap();
        let determinants = Determinants::new(&zeros, 160).unwrap();
        let first = (cell.0 + determinants.delay as usize).max(zeros.degree);
        let terms = exact_terms(&q, cell, first + 3 - zeros.degree);
        for n in first..first + 3 {
            let term = determinants.term(&determinants.numerator(cell), cell, n as u64);
            assert!(agree(term, &terms[n - zeros.degree]), "{text} {cell:?} {n}");
        }
    }
}
