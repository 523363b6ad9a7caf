//! The algebra that both routes of a rational series use, against values at points.

use fastrand::Rng;
use rug::ops::Pow;
use rug::{Integer, Rational};

use super::cases::Cases;
use crate::algebra::dense::Dense;
use crate::algebra::gcd::common_factor;
use crate::algebra::rational_function::RationalFunction;
use crate::algebra::rational_roots::{factor, rational_roots};
use crate::algebra::root_radius::disc;
use crate::algebra::roots::isolate;
use crate::arith::disc::Disc;
use crate::sums::rational::Series;

fn random(rng: &mut Rng) -> Dense {
    let below: Vec<i32> = (0..rng.usize(1..4)).map(|_| rng.i32(-9..10)).collect();
    Dense(below.into_iter().chain([rng.i32(-4..4) | 1]).map(Integer::from).collect())
}

/// By no operation of the polynomial's own.
fn value(p: &Dense, x: &Rational) -> Rational {
    (0..).zip(&p.0).map(|(i, c): (u32, _)| x.clone().pow(i) * c).sum()
}

pub fn polynomials(rng: &mut Rng, cases: &mut Cases) {
    for _ in 0..300 {
        let (a, b, n) = (random(rng).pow(2), random(rng), Integer::from(rng.i32(-9..9) | 1));
        let x = Rational::from((rng.i32(-999..999), 1009));
        let (at, product) = (|p: &Dense| value(p, &x), a.times(&b));
        let (multiplier, quotient, rest) = a.clone().pseudo_divided(&b);
        let (mut word, lead) = (Integer::new(), b.lead().clone());
        a.put(n.to_i64_wrapping(), &mut word);
        let (mut long, mut homogeneous) = (Integer::new(), Integer::new());
        // Around this point the value outgrows a word.
        let far = rng.i64(..) >> rng.u32(..60);
        b.put(far, &mut long);
        a.put_homogeneous([&n, &lead], &mut homogeneous);
        for (name, computed, claimed) in [
            ("at", a.at(&n).into(), value(&a, &n.clone().into())),
            ("put", word.into(), value(&a, &n.clone().into())),
            ("put, far out", long.into(), value(&b, &far.into())),
            (
                "put_homogeneous",
                homogeneous.into(),
                value(&a, &(&n, &lead).into()) * lead.clone().pow(a.degree() as u32),
            ),
            ("times", at(&product), at(&a) * at(&b)),
            ("pow", at(&b.pow(3)), at(&b).pow(3)),
            ("shifted", at(&a.clone().shifted(&n)), value(&a, &(x.clone() + &n))),
            ("stretched", at(&a.clone().stretched(&n)), value(&a, &(x.clone() * &n))),
            ("shrunk", at(&a.shrunk(&n, 7)), value(&a, &(x.clone() / &n)) * n.clone().pow(7)),
            (
                "monic",
                at(&b.monic()) * &lead,
                value(&b, &(x.clone() / &lead)) * lead.clone().pow(b.degree() as u32),
            ),
            ("pseudo_divided", at(&quotient) * at(&b) + at(&rest), at(&a) * multiplier),
            (
                "modulo",
                at(&a.clone().modulo(&b.monic())),
                at(&a.clone().pseudo_divided(&b.monic()).2),
            ),
            ("divided", at(&product.divided(&b).unwrap_or_default()), at(&a)),
            (
                "squared_roots",
                value(&b.squared_roots(), &x.clone().square()),
                at(&b) * value(&b, &-x.clone()),
            ),
        ] {
            cases.compare(format_args!("{name} of {a:?} and {b:?}, with {n}"), computed, claimed);
        }
    }
}

pub fn lowest_terms(rng: &mut Rng, cases: &mut Cases) {
    for _ in 0..200 {
        let [a, b, c, d] = [(); 4].map(|()| random(rng));
        let (above, x) = (a.times(&b).scaled(&6.into()), Integer::from(rng.u16(100..)));
        let factors = vec![(b.times(&c), 2), (c.times(&d).times(&d), 1), (b, 1)];
        let below: Rational =
            factors.iter().map(|(f, e)| value(f, &x.clone().into()).pow(e)).product();
        let truth = value(&above, &x.clone().into()) / below / -4;
        let reduced = RationalFunction::new(above, (-4).into(), factors);
        cases.compare(format_args!("{reduced:?}"), Rational::from(reduced.at(&x)), truth);
        let all: Vec<&Dense> =
            reduced.factors.iter().map(|(f, _)| f).chain([&reduced.numerator]).collect();
        let coprime =
            (0..all.len()).all(|i| all[..i].iter().all(|f| common_factor(f, all[i]).is_none()));
        cases.require(format_args!("{reduced:?} in lowest terms"), coprime && reduced.divisor > 0);
    }
}

/// A polynomial is built from rational roots and from re ± i·im.
pub fn roots(rng: &mut Rng, cases: &mut Cases) {
    for reach in [9, 9000].repeat(15) {
        let mut known: Vec<Rational> =
            (0..4).map(|_| (rng.i32(-reach..reach), rng.u8(1..9)).into()).collect();
        known.sort();
        known.dedup();
        let (re, im) = (rng.i32(-reach..reach), rng.i32(1..reach));
        let pair = Dense(vec![(re * re + im * im).into(), (-2 * re).into(), 1.into()]);
        let f = known.iter().fold(pair, |f, root| f.times(&factor(root)));
        let mut found = rational_roots(&f);
        found.sort();
        cases.compare(format_args!("the rational roots of {f:?}"), &found, &known);
        let (centre, radius) = disc([&f].into_iter());
        let inside = known.iter().all(|root| (root.clone() - &centre).abs() <= radius);
        cases.require(
            format_args!("the disc of {f:?}"),
            inside && (centre - re).square() + im * im <= radius.square(),
        );
        let found: Vec<Disc> =
            isolate(&f).iter().flatten().map(|root| root.refined(&f, 300)).collect();
        let truths =
            known.iter().map(|root| Disc::rational(root, 400)).chain([Disc::point(re, im, 0)]);
        let is_found = |truth: Disc| {
            found.iter().any(|z| (truth.clone() - z).may_vanish() && z.radius().is_below(-290))
        };
        let count = found.len() == known.len() + 1;
        cases
            .require(format_args!("the roots of {f:?}"), count && truths.into_iter().all(is_found));
    }
}

pub fn summands(rng: &mut Rng, cases: &mut Cases) {
    let text = "(-1)^(n+1) (n - mu)/(2n + 1/3)^2 + 0.5 (3n^2 + nu^2)^-1 - 1/(n + 1/7) + 7/(7n + 2)";
    for _ in 0..20 {
        let (from, [mu, nu]) =
            (rng.i64(-99..99), [(); 2].map(|()| Rational::from((rng.i8(..) | 1, 4))));
        let parts = text.parse::<Series>().and_then(|series| {
            Ok(series.starting_at(from).with_mu(mu.clone()).with_nu(nu.clone()).parts()?)
        });
        for (i, n) in (0..6).zip(from..) {
            let over = |above: i64, below: i64| Rational::from((above, below));
            let first =
                (n - mu.clone()) / over(6 * n + 1, 3).square() * if n % 2 == 0 { -1 } else { 1 };
            let truth = first + over(1, 2) / (nu.clone().square() + 3 * n * n) - over(7, 7 * n + 1)
                + over(7, 7 * n + 2);
            let term = parts
                .as_ref()
                .ok()
                .and_then(|all| Some(all.functions.get(i % 2)?.at(&(i / 2).into()).into()));
            cases.compare(
                format_args!("{text} at n = {n}, mu = {mu}, nu = {nu}"),
                term,
                Some(truth),
            );
        }
    }
}
