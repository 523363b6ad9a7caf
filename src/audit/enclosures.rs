//! Each operation on enclosures, against exact fractions at the ends of its operands.

use std::cmp::Ordering;

use fastrand::Rng;
use rug::float::Round;
use rug::{Float, Integer, Rational};

use super::cases::Cases;
use crate::arith::enclosure::Enclosure;

const TRIALS: usize = 1500;

/// The two ends, by no operation of the enclosure's own.
pub fn ends(ball: &Enclosure) -> [Rational; 2] {
    let (middle, radius) = ball.units();
    [middle.clone() - radius, middle.clone() + radius]
        .map(|end| Rational::from(end) >> ball.scale() as isize)
}

/// Whether the ball holds all the `points`, and reaches at most `slack` units beyond their span.
pub fn fits(ball: &Enclosure, points: &[Rational], slack: u32) -> bool {
    let ([low, high], slack) = (ends(ball), Rational::from(slack) >> ball.scale() as isize);
    let (Some(least), Some(most)) = (points.iter().min(), points.iter().max()) else {
        return false;
    };
    low <= *least && *most <= high && high - low <= most.clone() - least + slack * 2u32
}

/// Small radii and short midpoints, so that an error of one unit shows and ends often coincide.
fn random(rng: &mut Rng) -> (Enclosure, [Rational; 2]) {
    let reach = 1i64 << rng.u32(2..40);
    let (middle, radius, scale) = (rng.i64(-reach..reach), rng.i64(0..4), rng.i64(-2..6));
    let ends = [middle - radius, middle + radius].map(|end| Rational::from(end) >> scale as isize);
    (Enclosure::from_units(middle.into(), radius, scale), ends)
}

pub fn operations(rng: &mut Rng, cases: &mut Cases) {
    for _ in 0..TRIALS {
        let ((a, xs), (b, ys)) = (random(rng), random(rng));
        let (scale, n) = (rng.i64(-4..14), Integer::from(rng.i32(-40..40) | 1));
        let (fraction, step) =
            (Rational::from((&n, rng.u32(1..40))), Rational::from(1) >> a.scale() as isize);
        let each = |f: &dyn Fn(Rational) -> Rational| xs.clone().map(f).to_vec();
        let pairs = |f: &dyn Fn(Rational, &Rational) -> Rational| -> Vec<Rational> {
            xs.iter().flat_map(|x| ys.iter().map(|y| f(x.clone(), y))).collect()
        };
        let (low, high) = a.ends_at(scale);
        let widest = [pairs(&|x, y| x + y), pairs(&|x, y| x - y)].concat();
        let mut results = vec![
            ("from_units", a.clone(), each(&|x| x), 0),
            ("exact", Enclosure::exact(&n), vec![Rational::from(&n)], 0),
            ("at", a.clone().at_scale(scale), each(&|x| x), 2),
            ("ends_at", Enclosure::from_ends(&low, &high, scale), each(&|x| x), 2),
            ("add", a.clone().add(&b), pairs(&|x, y| x + y), 0),
            ("sub", a.clone().sub(&b), pairs(&|x, y| x - y), 0),
            ("neg", a.clone().neg(), each(&|x| -x), 0),
            ("doubled", a.clone().times_two_to(scale), each(&|x| x << scale as isize), 0),
            ("times", a.clone().times(&n), each(&|x| x * &n), 0),
            ("over", a.clone().over(&n), each(&|x| x / &n), 2),
            ("scaled_by", a.clone().scaled_by(&fraction), each(&|x| x * &fraction), 2),
            ("mul", a.mul(&b, scale), pairs(&|x, y| x * y), 2 + (9 << (scale + 4).max(0))),
            ("widened", a.clone().widened(&b), widest, 0),
            (
                "loosened",
                a.clone().loosened(1),
                [each(&|x| x - &step), each(&|x| x + &step)].concat(),
                0,
            ),
            ("hull", a.hull(&b), [xs.clone(), ys.clone()].concat(), 0),
            ("rational", Enclosure::rational(&fraction, scale), vec![fraction.clone()], 1),
            (
                "spanning",
                Enclosure::spanning(&xs[0], &fraction, 3),
                vec![xs[0].clone(), fraction.clone()],
                4,
            ),
        ];
        let common = [xs[0].clone().max(ys[0].clone()), xs[1].clone().min(ys[1].clone())];
        if common[0] <= common[1] {
            results.push(("meet", a.meet(&b), common.to_vec(), 0));
        }
        for (name, result, points, slack) in results {
            let case = format_args!("{name} of {a:?} and {b:?}, with {fraction} and scale {scale}");
            cases.require(case, fits(&result, &points, slack));
        }
    }
}

pub fn comparisons(rng: &mut Rng, cases: &mut Cases) {
    for _ in 0..TRIALS {
        let ((a, xs), (b, ys)) = (random(rng), random(rng));
        let against = |y: &Rational| Some(xs[0].cmp(y)).filter(|side| *side == xs[1].cmp(y));
        let zero = Rational::new();
        cases.compare(format_args!("the ends of {a:?}"), &[a.lower(), a.upper()], &xs);
        cases.compare(format_args!("the sign of {a:?}"), a.sign(), against(&zero));
        for y in ys.iter().chain(&xs) {
            cases.compare(format_args!("{a:?} against {y}"), a.compare(y), against(y));
        }
        let near = a.units().0.clone() + rng.i32(-7..8);
        for other in [b, Enclosure::from_units(near, rng.u8(..4), a.scale())] {
            let [low, high] = ends(&other);
            cases.compare(
                format_args!("{a:?} meets {other:?}"),
                a.overlaps(&other),
                xs[0] <= high && low <= xs[1],
            );
        }
        let (width, size) = (xs[1].clone() - &xs[0], (xs[1].clone() + &xs[0]).abs() / 2u32);
        let proven = width == 0
            || size == 0
            || (width << a.relative_bits() as isize).cmp(&size) != Ordering::Greater;
        cases.require(format_args!("the relative width of {a:?}"), proven);
    }
}

/// What enters from MPFR. Logarithms are undone by its exponential.
pub fn floats(rng: &mut Rng, cases: &mut Cases) {
    for _ in 0..TRIALS / 10 {
        let (x, bits) =
            (Rational::from((rng.u64(1..) >> rng.u32(..60) | 1, rng.u32(1..))), rng.u32(2..300));
        let (float, ulps) = (Float::with_val(bits, &x), rng.u32(..4));
        let ulp = Rational::from(ulps) << (float.get_exp().unwrap_or(0) - bits as i32);
        let points =
            [-ulp.clone(), ulp].map(|error| float.to_rational().unwrap_or_default() + error);
        cases.require(
            format_args!("{x} at {bits} bits"),
            fits(&Enclosure::from_float(&float, ulps), &points, 0),
        );
        let log = Enclosure::log(&x, bits.into());
        let [low, high] = ends(&log).map(|end| Float::with_val(bits + 99, end));
        let exp = |mut end: Float, side: Round| {
            end.exp_round(side);
            end
        };
        let holds = exp(low, Round::Up) <= x && x <= exp(high, Round::Down) && *log.units().1 <= 3;
        cases.require(format_args!("log {x} to {bits} bits"), holds);
    }
}
