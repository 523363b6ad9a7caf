//! The squares of an ideal with finitely many zeros, as the roots of one polynomial.

use std::sync::Arc;

use rug::{Integer, Rational};

use super::squares::{Ending, ExactSquares, Square, SquareSource, Squares, characteristic};
use crate::algebra::dense::Dense;
use crate::algebra::gcd::common_factor;
use crate::algebra::matrix::Arithmetic;
use crate::algebra::matrix::discs::Rounded;
use crate::algebra::matrix::fractions::Exactly;
use crate::algebra::roots::isolate;
use crate::arith::disc::Disc;
use crate::arith::enclosure::Enclosure;
use crate::arith::work::{Budget, LONG_NANOS, QUICK_NANOS};
use crate::error::{Error, Result};
use crate::submodules::points::stein::Stein;
use crate::submodules::points::taylor::Compressed;
use crate::submodules::points::zeros::CommonZeros;

struct PointSquares {
    zeros: Arc<CommonZeros>,
    /// det(1 − xW) by the closed route, and its roots, if fractions were within the limit.
    exact: Option<(Vec<Rational>, ExactSquares)>,
    /// How often 1 is a square, where discs must do.
    ones: usize,
}

pub fn source(zeros: &Arc<CommonZeros>) -> Result<Box<dyn SquareSource>> {
    let (quick, operators) =
        (Budget::new("the fractions", 2.0 * QUICK_NANOS), &zeros.ring.operators);
    let exact =
        || characteristic(&Stein::new(Exactly(&quick), operators)?.squares()?, Exactly(&quick));
    let exact = zeros.is_exact().then(exact).and_then(Result::ok);
    let roots =
        exact.as_ref().map(|p| ExactSquares::new(std::slice::from_ref(p), 2)).transpose()?;
    let ones = match exact {
        Some(_) => 0,
        None => Exactly(&Budget::new("the rank at the origin", LONG_NANOS))
            .common_nullity(&operators.shifts.each_ref())?,
    };
    Ok(Box::new(PointSquares { zeros: Arc::clone(zeros), exact: exact.zip(roots), ones }))
}

/// How many roots of a polynomial with only real roots exceed the `point`, by Descartes's rule.
fn roots_above(falling: &[Enclosure], point: &Enclosure, scale: i64) -> Option<usize> {
    let mut shifted = falling.to_vec();
    for end in (1..shifted.len()).rev() {
        for i in 1..=end {
            shifted[i] = shifted[i - 1].mul(point, scale).add(&shifted[i]);
        }
    }
    let signs: Vec<_> =
        shifted.iter().map(|c| c.sign().filter(|sign| sign.is_ne())).collect::<Option<_>>()?;
    Some(signs.windows(2).filter(|pair| pair[0] != pair[1]).count())
}

/// The largest roots that are proven simple and positive, each to that many bits.
fn simple_roots(falling: &[Enclosure], bits: i64) -> Vec<Enclosure> {
    // The coefficients that may vanish would only give the search a cluster near zero.
    let sure: Vec<_> =
        falling.iter().take_while(|c| c.sign().is_some_and(|sign| sign.is_ne())).collect();
    let scale = 2 * bits - sure.last().map_or(0.0, |c| c.log2().min(0.0)) as i64;
    let centre = Dense::new(
        sure.iter().rev().map(|c| (*c).clone().at_scale(scale).units().0.clone()).collect(),
    );
    let is_simple = centre.degree() > 0 && common_factor(&centre, &centre.derivative()).is_none();
    let roots = is_simple.then(|| isolate(&centre)).flatten().unwrap_or_default();
    let mut guesses: Vec<Integer> = roots
        .iter()
        .map(|root| root.refined(&centre, scale).at_scale(scale).units().0.clone())
        .collect();
    guesses.sort_by(|a, b| b.cmp(a));
    let prove = |(before, guess): (usize, Integer)| {
        let margin = Integer::from(&guess >> bits as usize);
        let ends = [Integer::from(&guess - &margin), guess + margin];
        let counts = ends.each_ref().map(|end| {
            roots_above(falling, &Enclosure::from_units(end.clone(), 0, scale), 2 * scale)
        });
        (ends[0] > 0 && counts == [Some(before + 1), Some(before)])
            .then(|| Enclosure::from_ends(&ends[0], &ends[1], scale))
    };
    guesses.into_iter().enumerate().map_while(prove).collect()
}

impl PointSquares {
    /// The coefficients of det(1 − xW) without the ones, up to that degree, by the series or the closed route.
    fn coefficients(
        &self,
        is_series: bool,
        degree: usize,
        rounded: Rounded,
    ) -> Option<Vec<Enclosure>> {
        let operators = self.zeros.operators(rounded).ok()?;
        let matrix = match is_series {
            true => Compressed::new(rounded, &operators).and_then(|route| route.squares()),
            false => Stein::new(rounded, &operators).and_then(|route| route.squares()),
        };
        rounded
            .characteristic(&matrix.ok()?, self.ones, degree, |_| false)
            .ok()?
            .iter()
            .map(Disc::to_real)
            .collect()
    }
}

impl SquareSource for PointSquares {
    fn squares(&self, bits: i64, extra: i64) -> Result<Option<Squares>> {
        let [in_z, in_w] = [0, 1].map(|i| self.zeros.coordinates(i).values().sum::<usize>());
        // Two polynomials in one variable each, if they generate the ideal, leave a single square.
        let rank = if in_z * in_w == self.zeros.count_inside() { 1 } else { in_z.min(in_w) };
        let degree = self.exact.as_ref().map_or(rank - self.ones, |(p, _)| p.len() - 1);
        // The last coefficient is the product of all squares, and the n-th largest is often near 2⁻⁴ⁿ.
        let rounded = self.zeros.arithmetic(bits + 2 * (degree * degree) as i64, extra);
        if self.zeros.product_nanos(100.0 + degree as f64, rounded) > LONG_NANOS {
            let cause =
                "the eigenvalues of this ideal are past the limit of two minutes' work a route";
            return if extra == 0 { Err(Error::Limit(cause.into())) } else { Ok(None) };
        }
        if let Some((exact, roots)) = &self.exact {
            let Some((series, mut found)) =
                self.coefficients(true, degree, rounded).zip(roots.squares(bits, extra)?)
            else {
                return Ok(None);
            };
            if series
                .iter()
                .zip(exact)
                .any(|(ball, c)| ball.compare(c).is_some_and(|order| order.is_ne()))
            {
                found.largest.iter_mut().for_each(|square| square.routes = 0);
            } else if series.iter().any(|ball| ball.relative_bits() < bits - extra) {
                return Ok(None);
            }
            return Ok(Some(found));
        }
        let both = rayon::join(
            || self.coefficients(true, degree, rounded),
            || self.coefficients(false, degree, rounded),
        );
        let (Some(series), Some(closed)) = both else { return Ok(None) };
        let routes = if series.iter().zip(&closed).all(|(a, b)| a.overlaps(b)) { 2 } else { 0 };
        let hull: Vec<Enclosure> = series.iter().zip(&closed).map(|(a, b)| a.hull(b)).collect();
        let roots = simple_roots(if routes == 0 { &closed } else { &hull }, bits);
        let ending = if roots.len() == degree { Ending::Whole } else { Ending::Undecided };
        let mut total = roots.iter().fold(Enclosure::exact(self.ones), Enclosure::add);
        if ending == Ending::Undecided {
            total = total.hull(&Enclosure::exact(self.ones).sub(&hull[1]));
        }
        let one = Square {
            ball: Enclosure::exact(1),
            fraction: Some(1.into()),
            times: self.ones,
            routes,
        };
        let others =
            roots.into_iter().map(|ball| Square { ball, fraction: None, times: 1, routes });
        Ok(Some(Squares { largest: [one].into_iter().chain(others).collect(), ending, total }))
    }
}
