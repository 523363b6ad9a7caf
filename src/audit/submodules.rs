//! Each class of submodules, on cases whose values are known from other formulas.

use std::iter::zip;

use fastrand::Rng;
use rug::ops::Pow;
use rug::{Float, Rational};

use super::cases::Cases;
use crate::arith::disc::Disc;
use crate::arith::enclosure::Enclosure;
use crate::error::Result;
use crate::submodules::submodule::Model;
use crate::{Evaluation, Evaluator, ExactForm, Invariants, Options, Polynomial, Status, Submodule};

const DIGITS: u64 = 20;

fn sigma(generators: &str, j: u32) -> Result<Evaluation> {
    let (list, evaluator) = (j.to_string().parse()?, Evaluator::new(Options::digits(DIGITS))?);
    Invariants::of(&generators.parse()?, &list, &evaluator)?.sigma(j.into())
}

fn holds(found: &Evaluation, truth: &Enclosure) -> bool {
    found.status == Status::Ok && found.enclosure.overlaps(truth)
}

fn ball(x: impl Into<Rational>) -> Enclosure {
    Enclosure::rational(&x.into(), 200)
}

/// a² for a = (3 − √5)/2, which is the root of w² − 3w + 1 in the disc.
fn golden() -> Rational {
    let a: Float = (3 - Float::with_val(300, 5).sqrt()) / 2;
    a.square().to_rational().unwrap_or_default()
}

/// Σⱼ for the one zero (a, b), from |a|² and |b|².
fn of_one_zero([a, b]: [Rational; 2], j: u32) -> Enclosure {
    ball((1u32 - a.clone()) * (1u32 - b.clone()) * (a * b).pow(j - 1)).loosened(1)
}

pub fn known_values(_: &mut Rng, cases: &mut Cases) {
    let mut compare = |generators: &str, j: u32, truth: Enclosure| {
        cases.require(
            format_args!("Σ_{j} of ({generators})"),
            sigma(generators, j).is_ok_and(|x| holds(&x, &truth)),
        );
    };
    let squares = [Rational::from((1, 2)), Rational::from((1, 9))];
    for j in 1..=3 {
        // The corners of a staircase of monomials pair off by their distance.
        compare("z^3, z w + z^3, w^3", j, ball([2, 0, 1][j as usize - 1]));
        compare("2z - 1 - i, 3w - 1", j, of_one_zero(squares.clone(), j));
        compare(
            "(2z - 1 - i)(z + i)(w + 2), (3w - 1)(w + 2), (3w - 1)(z - 5)",
            j,
            of_one_zero(squares.clone(), j),
        );
        compare("z - w, w^2 - 3w + 1", j, of_one_zero([golden(), golden()], j));
    }
    // For inner functions of z and of w, Σ₁ is the product of their 1 − |value at 0|².
    compare("(2z - 1)^2 (3z + i), 5w^2 + w + 1", 1, ball((143 * 24, 144 * 25)));
    compare("(z^2 - 3z + 1)^2 (z - 1), w(2w - i)", 1, ball(1u32 - golden().square()).loosened(1));
    // The ideal has all multiples of z − w but that itself, which adds 3/4.
    if let Ok(plain) = sigma("z - w", 1) {
        compare("z(z - w), w(z - w)", 1, plain.enclosure.add(&ball((3, 4))));
    }
}

pub fn blaschke_products(_: &mut Rng, cases: &mut Cases) {
    let form = |a: (i32, i32), b: (i32, i32)| ExactForm::new(a.into(), b.into()).enclose(200);
    for (generators, j, truth) in [
        ("z(3z-1)/(3-z) - w(2w-i)/(2+i w)", 1, form((-1, 1), (1, 6))),
        ("z(3z-1)/(3-z) - w(2w-1)/(2-w)", 2, form((-5, 18), (1, 12))),
    ] {
        cases.require(
            format_args!("Σ_{j} of {generators}"),
            sigma(generators, j).is_ok_and(|x| holds(&x, &truth)),
        );
    }
    // Here the routes sum different terms, and infinitely many diagonals.
    for theta in ["z^2", "(2z-1)(3z-i)/((2-z)(3+i z))"] {
        let generators = format!("{theta} - (3w-i)(4w+1)/((3+i w)(4+w))");
        cases.require(
            format_args!("Σ_3 of {generators}"),
            sigma(&generators, 3).is_ok_and(|x| x.status == Status::Ok),
        );
    }
}

pub fn boxes(_: &mut Rng, cases: &mut Cases) {
    for text in ["z - 5w", "z^2 + (1+i) z w + 40w^2"] {
        let both = || -> Result<Vec<[Evaluation; 2]>> {
            let (p, list): (Polynomial, _) = (text.parse()?, "0..2".parse()?);
            let boxes = Invariants::of(
                &Submodule::by_boxes(&p)?,
                &list,
                &Evaluator::new(Options::digits(8))?,
            )?;
            let known = Invariants::new(&p, &list, &Evaluator::new(Options::digits(60))?)?;
            (0..=2).map(|j| Ok([boxes.sigma(j)?, known.sigma(j)?])).collect()
        };
        let agree = |[boxes, known]: &[Evaluation; 2]| {
            boxes.status == Status::Unchecked
                && boxes.series.as_ref().is_some_and(|ball| holds(known, ball))
        };
        cases.require(
            format_args!("Σ_j of {text}"),
            both().is_ok_and(|rows| rows.iter().all(agree)),
        );
    }
}

/// The vectors of a quasi-homogeneous polynomial lie in the box, so they cannot test the bound on its error.
pub fn narrow_boxes(_: &mut Rng, cases: &mut Cases) {
    for text in ["5z - w - 1", "9z - i w - w^2 + 1"] {
        let sums = || match text.parse::<Submodule>().ok()?.model {
            Model::OffTorus(p) => Some(zip(p.near_sums(8).ok()?, p.near_sums(24).ok()?)),
            _ => None,
        };
        let meet = |(narrow, wide): (Disc, Disc)| {
            narrow.radius().is_below(-4)
                && wide.radius().is_below(-20)
                && (narrow - &wide).may_vanish()
        };
        let agree = sums().is_some_and(|mut pairs| pairs.all(meet));
        cases.require(format_args!("the boxes of {text}"), agree);
    }
}

pub fn known_eigenvalues(_: &mut Rng, cases: &mut Cases) {
    let fraction = |above: i32, below: i32| Rational::from((above, below));
    for (generators, largest) in [
        ("z - 2i w", vec![fraction(2, 5), fraction(4, 21)]),
        ("z(z - w), w(z - w)", vec![fraction(1, 1), fraction(1, 3)]),
        ("5z - 3, 5w - 4i", vec![fraction(12, 25)]),
        ("z - w, w^2 - 3w + 1", vec![1u32 - golden()]),
    ] {
        let pairs = largest.into_iter().flat_map(|s| [s.clone(), -s]);
        let truths: Vec<Enclosure> =
            [1.into()].into_iter().chain(pairs).map(|x| ball(x).loosened(1)).collect();
        let found =
            generators.parse().and_then(|of: Submodule| of.core(5, Options::digits(DIGITS)));
        let found = found.map(|spectrum| spectrum.eigenvalues).unwrap_or_default();
        let agrees = found.len() == truths.len()
            && found.iter().zip(&truths).all(|(x, truth)| holds(x, truth));
        cases.require(format_args!("the eigenvalues of ({generators})"), agrees);
    }
}
