//! The methods for polynomials other than zᵏ − wˡ, on cases that reach each of their branches.

use std::collections::BTreeSet;

use fastrand::Rng;
use rug::{Integer, Rational};

use super::cases::Cases;
use super::spaces::terms;
use crate::algebra::rational_function::RationalFunction;
use crate::arith::disc::Disc;
use crate::submodules::quasi_homogeneous::kernels::cyclotomic::Cyclotomic;
use crate::submodules::quasi_homogeneous::kernels::lerch;
use crate::submodules::quasi_homogeneous::kernels::phases::{Frequency, Phases};
use crate::submodules::quasi_homogeneous::other_zeros::OtherZeros;
use crate::submodules::quasi_homogeneous::power;
use crate::submodules::sigma::class::Class;
use crate::sums::rational::sum::RationalSum;
use crate::{Evaluator, Exponents, Invariants, Options, Polynomial, Status};

fn polynomial(text: &str) -> Polynomial {
    text.parse().expect("the audit's polynomials are well formed")
}

/// The sum from 2,048 on is 952 terms and the sum from 3,000 on. Small angles are summed by
/// Euler–Maclaurin, large ones by parts, and 0.11 by one method at each start.
pub fn oscillating_sums(_: &mut Rng, cases: &mut Cases) {
    for (t, k) in [(0.0, 2), (1e-70, 2), (1e-4, 3), (0.05, 2), (0.11, 7), (0.4, 2), (30.0, 5)] {
        let tangent = Rational::from_f64(t).unwrap_or_default();
        let turned = Disc::rational(&tangent, 300).centre().times_i();
        let omega = (Disc::whole(1) + &turned).quotient(&(Disc::whole(1) - &turned), 300);
        let (phases, frequency) = (Phases::new(vec![omega], 1, 300), Frequency::of_zero(0));
        let mut wanted = vec![BTreeSet::new(); k as usize];
        wanted.push([frequency].into());
        let [early, late] = [2048, 3000].map(|start| {
            lerch::sums(&phases, start, &wanted, &[200; 8], 300)[&(k, frequency)].clone()
        });
        let term = |n: i64| {
            let size = rug::ops::Pow::pow(Rational::from((2048, n)), k);
            &Disc::rational(&size, 300) * &phases.power(frequency, n)
        };
        let gap = (2048..3000).fold(late - &early, |sum, n| sum + &term(n));
        let holds = gap.may_vanish() && gap.radius().is_below(-190);
        cases.require(format_args!("tan(θ/2) = {t}, power {k}"), holds);
    }
}

/// Both routes of a rational series start from these summands.
pub fn summands(rng: &mut Rng, cases: &mut Cases) {
    for text in ["(z+iw)^3", "z^2+zw+w^2", "(z-w)^2(z+w)", "(z-w)(z-iw)", "(z^2-w^3)(z^4+w^6)"] {
        let (p, j) = (polynomial(text), rng.u64(1..8));
        let (q, cell) = (p.coefficients(), p.exponents.sorted_cell(j));
        let summands: Vec<RationalFunction> = match power::exponent(&q) {
            Some(r) => vec![power::summand(r, cell)],
            None => Cyclotomic::new(&q).map(|roots| roots.summands(cell)).unwrap_or_default(),
        };
        let all = (0..20).flat_map(|s| summands.iter().map(move |f| f.at(&Integer::from(s))));
        let claimed = all.map(Rational::from).filter(|term| *term != 0).take(8).collect();
        cases.compare(format_args!("{text}, j = {j}"), terms(&p, j, 8).ok(), Some(claimed));
    }
}

/// Roots of unity also have a rational series, which knows nothing of the tail.
pub fn known_tails(_: &mut Rng, cases: &mut Cases) {
    let options = Options::digits(40);
    for text in ["z^2+zw+w^2", "(z-w)^2(z+w)", "(z-w)(z-iw)"] {
        let p = polynomial(text);
        let (q, exponents) = (p.coefficients(), Exponents { k: 2, l: 3 });
        let tail = OtherZeros::new(q.clone(), exponents, vec![(2, 3)], false, options)
            .and_then(|class| class.sigma(5, &options));
        let summands = Cyclotomic::new(&q).map(|roots| roots.summands((2, 3)));
        let series =
            summands.and_then(|parts| RationalSum::new(&parts.into(), options).evaluate().ok());
        let [tail, series] = [tail.ok(), series].map(|sum| Some(sum?.value?.to_string()));
        cases.require(
            format_args!("{text}: {tail:?} and {series:?}"),
            tail.is_some() && tail == series,
        );
    }
}

/// Each has a second route or a second cut point, which must agree.
pub fn statuses(_: &mut Rng, cases: &mut Cases) {
    for (text, status) in [
        ("2z^2+zw+2w^2", Status::Unchecked),
        ("(z-w)(z-2w)", Status::Unchecked),
        ("(z^3-iw^3)(z-2w)", Status::Unchecked),
        ("(z+w)(5z-(3+4i)w)(3z^2-w^2)", Status::Unchecked),
        // Zeros this close together have frequencies near 1.
        ("100z^2-199zw+100w^2", Status::Unchecked),
        ("2z^3+zw^2+2w^3", Status::Ok),
        ("3z^4+(1+i)z^2w^3+2iw^6", Status::Ok),
    ] {
        let found = || {
            let evaluator = Evaluator::new(Options::digits(40))?;
            Invariants::new(&polynomial(text), &"5".parse()?, &evaluator)?.sigma(5)
        };
        cases.compare(format_args!("{text}"), found().ok().map(|sum| sum.status), Some(status));
    }
}
