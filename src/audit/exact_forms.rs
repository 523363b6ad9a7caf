//! Exact forms of rational series, and the functions that evaluate them.

use fastrand::Rng;
use rug::ops::Pow;
use rug::{Float, Rational};

use super::cases::Cases;
use super::enclosures::ends;
use crate::arith::enclosure::Enclosure;
use crate::arith::floating;
use crate::{Options, Rationality, Series, Status};

/// Wide balls, so that a radius that is too small shows.
pub fn functions(rng: &mut Rng, cases: &mut Cases) {
    for _ in 0..100 {
        let (middle, radius) = (rng.i64(99..1 << 14) * [1, -1][rng.usize(..2)], rng.u8(..99));
        let (x, bits) = (Enclosure::from_units(middle.into(), radius, 9), rng.i64(20..99));
        let ([sin, cos], hyperbolic) = (floating::sin_cos(&x, bits), floating::sinh_cosh(&x, bits));
        let [sinh, cosh] = hyperbolic.map_or([None, None], |pair| pair.map(Some));
        for end in ends(&x) {
            let at = || Float::with_val(300, &end);
            for (name, ball, truth) in [
                ("sin", Some(sin.clone()), at().sin()),
                ("cos", Some(cos.clone()), at().cos()),
                ("sinh", sinh.clone(), at().sinh()),
                ("cosh", cosh.clone(), at().cosh()),
                ("the power −5", floating::power(&x, -5, bits), at().pow(-5)),
            ] {
                let holds = ball.is_some_and(|ball| ball.lower() <= truth && truth <= ball.upper());
                cases.require(format_args!("{name} at {end}"), holds);
            }
        }
        let n = middle.unsigned_abs();
        let [low, high] = ends(&floating::square_root(&n.into(), bits)).map(Rational::square);
        cases.require(format_args!("√{n}"), low <= n && n <= high);
    }
}

/// The closed route evaluates each form, and the series route must agree.
pub fn sums(_: &mut Rng, cases: &mut Cases) {
    use Rationality::{Irrational, Unknown};
    for (text, rationality) in [
        ("1/(n^2+1)^3 + (-1)^n/(n^2+4)^2", Irrational),
        ("(-1)^n (2n+5)/(n^2+5n+7) + 1/(n^2+n+1)", Irrational),
        ("(-1)^n/(3n^2+n+1)^2 - (-1)^n/(3n^2+5n+3)^2", Irrational),
        ("1/(n^4-5n^2+6) + (-1)^n/(3n^2+n-1) - (-1)^n/(3n^2+5n+1)", Unknown),
        ("1/((6n+1)(4n+3)) + (-1)^n/(3n+1)", Irrational),
        ("1/(4n+1)^2 + 1/(3n+1)^3 + 1/(7n+2)^4 + 1/(7n+5)^4", Unknown),
        ("1/(n^2+1) + 1/(n^2+2)", Unknown),
        // This is 1, which its form does not show.
        ("1/(n^2+1) - 1/(9n^2+1) - 1/(9n^2+6n+2) - 1/(9n^2+12n+5) + 1/(n^2+3n+2)", Unknown),
    ] {
        let sum = text.parse::<Series>().and_then(|sum| sum.evaluate(Options::digits(40))).ok();
        let found = sum.map(|sum| (sum.status, sum.spelled.is_some(), sum.rationality));
        cases.compare(format_args!("{text}"), found, Some((Status::Ok, true, Some(rationality))));
    }
}
