//! Each operation on complex discs, against exact fractions on the rims of its operands.

use fastrand::Rng;
use rug::{Float, Integer, Rational};

use super::cases::Cases;
use super::sums::random_integer;
use crate::arith::bound::Bound;
use crate::arith::disc::Disc;

type ExactPoint = [Rational; 2];

fn product([a, b]: &ExactPoint, [c, d]: &ExactPoint) -> ExactPoint {
    [Rational::from(a * c) - Rational::from(b * d), Rational::from(a * d) + Rational::from(b * c)]
}

fn norm([a, b]: &ExactPoint) -> Rational {
    a.clone().square() + b.clone().square()
}

fn squared(size: Bound) -> Option<Rational> {
    Some(Rational::from(size.units(9000)?.square()) >> 18_000u32)
}

/// A disc, and a point on its rim.
fn random(rng: &mut Rng) -> (Disc, ExactPoint) {
    let words = [1, 1, 1, 2, 30][rng.usize(..5)];
    let scale = rng.i64(-4..70) + 64 * (words as i64 - 1);
    let mut part = || (random_integer(rng, words) >> rng.u32(..50)) * rng.i8(-1..=1);
    let ([re, im], radius) = ([part(), part()], rng.u64(..4));
    let direction = [[5, 0], [3, 4], [0, -5], [-4, 3], [-3, -4]][rng.usize(..5)];
    let point = [(&re, direction[0]), (&im, direction[1])]
        .map(|(part, share)| (Rational::from((share * radius as i64, 5)) + part) >> scale as isize);
    (Disc::point(re, im, scale).widened(Bound::whole(radius).times_two_to(-scale)), point)
}

fn centre(disc: &Disc) -> ExactPoint {
    let (re, im) = disc.units();
    [re, im].map(|part| Rational::from(part) >> disc.scale() as isize)
}

fn holds(disc: &Disc, [x, y]: &ExactPoint) -> bool {
    let [re, im] = centre(disc);
    let gap = [re - x, im - y];
    squared(disc.radius()).is_none_or(|radius| norm(&gap) <= radius)
}

pub fn operations(rng: &mut Rng, cases: &mut Cases) {
    for _ in 0..600 {
        let ((a, x), (b, y)) = (random(rng), random(rng));
        let (scale, n) = (rng.i64(-4..90), Integer::from(rng.i32(-40..40) | 1));
        let each = |f: &dyn Fn(usize) -> Rational| [f(0), f(1)];
        let (xy, conjugate) = (product(&x, &y), [y[0].clone(), -y[1].clone()]);
        let mut results = vec![
            ("at", a.clone().at_scale(scale), x.clone()),
            ("add", a.clone() + &b, each(&|i| x[i].clone() + &y[i])),
            ("sub", a.clone() - &b, each(&|i| x[i].clone() - &y[i])),
            ("conj", b.clone().conj(), conjugate.clone()),
            ("times_i", a.clone().times_i(), product(&x, &[0.into(), 1.into()])),
            ("doubled", a.clone().times_two_to(scale), each(&|i| x[i].clone() << scale as isize)),
            ("times", a.clone().times(&n), each(&|i| x[i].clone() * &n)),
            ("over", a.clone().over(&n), each(&|i| x[i].clone() / &n)),
            ("product", a.product(&b, scale), xy.clone()),
            (
                "dot",
                Disc::dot([(&a, &b), (&a, &a)], scale),
                each(&|i| product(&x, &x)[i].clone() + &xy[i]),
            ),
            ("pow", a.pow(3), product(&x, &product(&x, &x))),
        ];
        if let Some(inverse) = squared(b.inverse_size()) {
            cases.require(format_args!("inverse_size of {b:?}"), inverse * norm(&y) >= 1);
            let quotient = product(&x, &conjugate).map(|part| part / norm(&y));
            results.push(("quotient", a.quotient(&b, scale), quotient));
            let log = b.log(60);
            let parts = y.clone().map(|part| Float::with_val(200, part));
            let angles = [-2, 0, 2].map(|turns| {
                Float::with_val(200, -1).acos() * turns + parts[1].clone().atan2(&parts[0])
            });
            let truth = |angle: Float| {
                [Float::with_val(200, norm(&y)).ln() / 2, angle]
                    .map(|t| t.to_rational().unwrap_or_default())
            };
            cases.require(
                format_args!("log of {b:?}"),
                angles.into_iter().any(|angle| holds(&log, &truth(angle))),
            );
        }
        let (start, [u, v]) =
            (a.clone().at_scale(scale).centre(), [&a, &b].map(|x| x.clone().centre()));
        let mut moved = start.clone();
        moved.take_product(&u, &v, &mut b.clone());
        let [start, u, v] = [&start, &u, &v].map(centre);
        cases.require(
            format_args!("take_product of {a:?} and {b:?}, with {scale} bits"),
            holds(
                &moved.widened(Bound::two_to(1 - scale)),
                &each(&|i| start[i].clone() - &product(&u, &v)[i]),
            ),
        );
        cases.require(format_args!("size of {a:?}"), squared(a.size()) >= Some(norm(&x)));
        for (name, result, truth) in results {
            let case = format_args!("{name} of {a:?} and {b:?}, with {n} and {scale} bits");
            let exact = a.radius().is_zero() && b.radius().is_zero() && name != "pow";
            cases.require(
                case,
                holds(&result, &truth) && (!exact || result.radius().is_below(3 - result.scale())),
            );
        }
    }
}
