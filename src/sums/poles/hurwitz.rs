//! Hurwitz's ζ(k,a) at an algebraic a, where ζ(1,a) stands for −ψ(a). Finite sums move a either far
//! from the origin, for Stirling's series, or near it, for the incomplete gamma function.
//!
//! Proof: `docs/proofs/series.md`, "Hurwitz's ζ".

use std::ops::{Range, RangeInclusive};

use rayon::prelude::*;
use rug::{Integer, Rational};

use super::gamma::IncompleteGamma;
use super::power_sums::PowerSums;
use crate::algebra::dense::Dense;
use crate::algebra::rational_roots::factor;
use crate::algebra::root_radius::{mean, radius};
use crate::arith::bernoulli_weights::Weights;
use crate::arith::bound::Bound;
use crate::arith::disc::Disc;
use crate::arith::enclosure::Enclosure;
use crate::arith::{bernoulli, bit_length, bits_for, join, log2, meter};
use crate::limits::MAX_ASYMPTOTIC_DIGITS;

/// Up to this degree, long blocks of terms reduced modulo the polynomial beat short ones.
const LOW_DEGREE: usize = 6;

/// A block of terms may lose about this many bits to cancellation.
pub const BLOCK_LOSS: i64 = 64;

/// From this precision on, parts of one value are worth a thread each.
const PARALLEL_BITS: i64 = 4000;

/// The blocks are summed in this many shares, so that the radius does not depend on the threads.
const SHARES: usize = 32;

/// The incomplete gamma function is the quicker from the first of these precisions on, plus the second
/// for each product of integers in one of its steps. The crossings were measured for degrees 1 to 5.
const LEAST_GAMMA_BITS: i64 = 6000;
const GAMMA_BITS: i64 = 400;

/// Each unit of the distance between two roots costs it about 60 bits, and a third more are allowed.
const SPREAD_BITS: i64 = 200;

/// Moving a point to the origin beats Stirling's series up to one term for each bit at the first
/// precision. That grows with the precision, up to the second number.
const MOVE_BITS: i64 = 20_000;
const MOVE_TERMS: i64 = 8;

/// A root of `polynomial`, which is no integer below 1 and has a modulus below 2⁶².
struct Point {
    polynomial: Dense,
    value: Disc,
}

impl Point {
    /// A whole number, and a point whose real part is from 0 to 1, that add up to this one.
    fn split(&self) -> (i64, Self) {
        let whole = Integer::from(self.value.units().0 >> self.value.scale() as isize);
        (whole.to_i64_wrapping(), self.moved(-whole.to_i64_wrapping()))
    }

    /// The point plus `by`.
    fn moved(&self, by: i64) -> Self {
        let polynomial = self.polynomial.clone().shifted(&(-by).into());
        Self { polynomial, value: self.value.clone() + &Disc::whole(by) }
    }

    fn negated(&self) -> Self {
        let polynomial = self.polynomial.clone().stretched(Integer::NEG_ONE).primitive().1;
        Self { polynomial, value: -self.value.clone() }
    }
}

/// The least argument for which Stirling's series is used at a precision of 2^−`scale`.
///
/// It converges far enough from 0.11·scale on. Here exact sums cost as much as it does:
/// 12 against 14 µs at 50 digits, and 59 against 50 ms at 10,000.
pub fn threshold(scale: i64) -> u64 {
    if scale > bits_for(MAX_ASYMPTOTIC_DIGITS) * 3 / 2 {
        return u64::MAX;
    }
    48 + (scale as f64 * (0.5 + scale as f64 / 13e3).min(3.0)) as u64
}

/// How far from zero a point is moved for Stirling's series.
fn reach(scale: i64) -> i64 {
    threshold(scale) as i64 + 256.min(scale.max(0) / 4)
}

/// The number of terms and their Bernoulli numbers, at a modulus of 2^`bits`.
fn weights(bits: f64, scale: i64) -> (usize, Weights) {
    let (modulus, goal) =
        (bits.exp2() * 0.999, scale.max(8) + 2 * bit_length(scale.unsigned_abs()));
    let count = bernoulli::terms_needed(modulus, goal as f64).expect("x is past the threshold");
    (count, Weights::new(count, modulus, goal))
}

/// Computes the Bernoulli numbers for the roots of these polynomials once, before several threads
/// would each want them. Each comes with the highest k that it needs.
pub fn prepare<'a>(all: impl Iterator<Item = (&'a Dense, u32)>, scale: i64) {
    if scale < PARALLEL_BITS {
        return;
    }
    let far = all.filter(|&(polynomial, order)| !is_near(polynomial, order, scale));
    let least =
        |f: &Dense| log2(&(mean(f).abs() - radius(&f.clone().shifted(&mean(f)))).max(1.into()));
    if let Some(nearest) = far.map(|(f, _)| least(f)).reduce(f64::min) {
        weights(nearest.max((reach(scale) as f64).log2()), scale);
    }
}

/// Whether the incomplete gamma function is the quicker way to ζ(k,a) for k up to `order`, at all
/// the roots of the polynomial. Stirling's series shares nothing between them, and is quadratic.
pub fn is_near(polynomial: &Dense, order: u32, scale: i64) -> bool {
    let (degree, order) = (polynomial.degree() as i64, i64::from(order));
    // At a rational point Stirling's series needs no long product, and so holds out longer.
    let products = if degree == 1 { 4 } else { degree * (degree + 1) / 2 };
    let weight = (order + 1) * (order + 2) * products / order;
    if scale < LEAST_GAMMA_BITS + GAMMA_BITS * weight {
        return false;
    }
    let centre = mean(polynomial);
    let spread = radius(&polynomial.clone().shifted(&centre));
    spread <= scale / SPREAD_BITS && centre.abs() <= scale * (scale / MOVE_BITS).min(MOVE_TERMS)
}

/// For each of the roots of one polynomial, which `at` gives to any precision, ζ(k,a) for each of
/// the `orders`. The error is a few units of 2^−`scale` times the growth of that of a.
pub fn zetas(
    polynomial: &Dense,
    at: impl Fn(i64) -> Vec<Disc>,
    orders: RangeInclusive<u32>,
    scale: i64,
) -> Vec<Vec<Disc>> {
    let point = |value: Disc| Point { polynomial: polynomial.clone(), value };
    if !is_near(polynomial, *orders.end(), scale) {
        let each = |a: Point| orders.clone().map(|k| from_afar(k, &a, scale)).collect();
        return at(scale).into_par_iter().map(point).map(each).collect();
    }
    // A root that is a whole number must stay positive.
    let steps = mean(polynomial).to_i64_wrapping() - 1;
    let gamma =
        IncompleteGamma::new(&polynomial.clone().shifted(&steps.into()), *orders.end(), scale);
    let points: Vec<Point> = at(gamma.root_scale()).into_iter().map(point).collect();
    let moved: Vec<Disc> = points.iter().map(|a| a.moved(-steps).value).collect();
    let back = |(a, values): (&Point, Vec<Disc>)| {
        let (first, b) = a.split();
        let each = orders.clone().map(|k| {
            let passed = terms(k, &b, first.min(first - steps)..first.max(first - steps), scale);
            values[k as usize - 1].clone() + &if steps > 0 { -passed } else { passed }
        });
        each.collect()
    };
    points.par_iter().zip(gamma.zetas(&moved)).map(back).collect()
}

/// ζ(k,a) for a rational a, to a few units of 2^−`scale`.
pub fn rational(k: u32, a: &Rational, scale: i64) -> Enclosure {
    let value = zetas(&factor(a), |scale| vec![Disc::rational(a, scale)], k..=k, scale).concat();
    value[0].to_real().expect("a rational point has only rounding errors")
}

/// The same for a whole x that is past the [`threshold`].
pub fn past_threshold(k: u32, x: u64, scale: i64) -> Enclosure {
    let point = Point { polynomial: factor(&x.into()), value: Disc::whole(x) };
    stirling(k, &point, scale).to_real().expect("a whole point has only rounding errors")
}

/// ζ(k,a) by Stirling's series.
fn from_afar(k: u32, a: &Point, scale: i64) -> Disc {
    let (im, (first, b), reach) = (a.value.units().1, a.split(), reach(scale).max(k.into()));
    let far = if log2(im) - a.value.scale() as f64 > (reach as f64).log2() { 1 } else { reach };
    let (mut sum, tail) = join(
        scale >= PARALLEL_BITS,
        || terms(k, &b, first.max(-far)..far, scale),
        || stirling(k, &b.moved(first.max(far)), scale),
    );
    if first < -far {
        // The terms left of the origin are the difference of two tails at −a.
        let [from, to] = [far + 1, 1 - first].map(|i| stirling(k, &b.negated().moved(i), scale));
        sum = sum + &if k.is_multiple_of(2) { from - &to } else { to - &from };
    }
    sum + &tail
}

/// Σ 1/(b + i)ᵏ over the range, for a b whose real part is from 0 to 1.
fn terms(k: u32, b: &Point, range: Range<i64>, scale: i64) -> Disc {
    if range.is_empty() {
        return Disc::default();
    }
    let (sums, degree) = (PowerSums::new(&b.polynomial, k), b.polynomial.degree());
    let term_bits = i64::from(k)
        * (bit_length(range.end.unsigned_abs().max(range.start.unsigned_abs()))
            + i64::from(sums.lead.significant_bits()));
    let longest = match degree {
        1 => scale.max(1024) / term_bits,
        2..=LOW_DEGREE => scale.max(1024) / term_bits / 2,
        _ => (scale.max(0).isqrt() / 4 + 8) / i64::from(k),
    };
    let (spread, height) = (radius(&b.polynomial).to_f64(), b.value.im().size().log2().exp2());
    let mut blocks = Vec::new();
    while let Some(start) = Some(blocks.last().map_or(range.start, |r: &Range<i64>| r.end))
        && start < range.end
    {
        // The other roots would swamp this one in a long block that is nearer to it than to them.
        let distance =
            (start.unsigned_abs() as f64 / if start < 0 { 2.0 } else { 1.0 }).max(height);
        let safe = (0.6 * BLOCK_LOSS as f64 * distance / spread / f64::from(k)).min(distance);
        let length = if degree == 1 { longest } else { longest.min(safe as i64) };
        blocks.push(start..range.end.min(start + length.max(1)));
    }
    let y = b.value.clone().times(&sums.lead);
    let count = degree.min((longest.max(1) * i64::from(k)) as usize + 1);
    let powers: Vec<Disc> =
        std::iter::successors(Some(Disc::whole(1)), |p| Some(p * &y)).take(count).collect();
    let block = |range: &Range<i64>| {
        meter::heed();
        let (above, below) = sums.over(range.clone());
        if degree == 1 {
            return Disc::real(&Enclosure::ratio(above.lead(), below.lead(), scale));
        }
        let [above, below] = [above, below].map(|Dense(p)| {
            p.iter().zip(&powers).fold(Disc::default(), |sum, (c, y)| sum + &y.clone().times(c))
        });
        let size = below.size().log2().clamp(0.0, 1e9) as i64;
        above
            .times_two_to(-size)
            .at_scale(scale)
            .quotient(&below.times_two_to(-size).at_scale(scale), scale)
    };
    let least = if scale >= PARALLEL_BITS { 1 } else { usize::MAX };
    let add = |sum: Disc, value: Disc| sum + &value;
    let share = |blocks: &[Range<i64>]| blocks.iter().map(block).fold(Disc::default(), add);
    let shares = blocks.par_chunks(blocks.len().div_ceil(SHARES)).with_min_len(least).map(share);
    shares.collect::<Vec<Disc>>().into_iter().fold(Disc::default(), add)
}

/// ζ(k,x) for an x far from zero, with a real part that is not negative.
fn stirling(k: u32, x: &Point, scale: i64) -> Disc {
    let bits = x.value.clone().centre().size().log2();
    let (count, numbers) = weights(bits, scale);
    let inverse = x.value.inverse(scale);
    let square = &inverse * &inverse;
    let ratio =
        (x.polynomial.degree() == 1).then(|| x.polynomial.0.iter().map(|c| c.clone().square()));
    let ratio: Option<Vec<Integer>> = ratio.map(Iterator::collect);
    let mut total = Disc::default();
    for j in (1..=count).rev() {
        meter::heed();
        // Term j will be divided by x²ʲ, so it needs that much less precision.
        let unit = scale - (2.0 * (j - 1) as f64 * bits) as i64;
        let (number, below) = numbers.get(j);
        let weight = Integer::from(Integer::binomial_u(k + 2 * j as u32 - 2, k - 1));
        let term =
            Disc::real(&number.times(&weight).at_scale(unit).over(&(Integer::from(2 * j) * below)));
        if j == count {
            total = Disc::error(term.size() * Bound::whole(2 * (u64::from(k) + 2 * j as u64)));
        }
        total = total.at_scale(unit) + &term;
        total = match &ratio {
            Some(ratio) => total.times(&ratio[1]).over(&ratio[0]),
            None => {
                let needed = unit + total.size().log2().clamp(-1e9, 1e9) as i64 + 4;
                total.product(&square.clone().at_scale(needed.clamp(0, scale)), unit)
            }
        };
    }
    let total = total + &inverse.clone().times_two_to(-1);
    match k {
        1 => total - &x.value.log(scale),
        _ => &(total + &Disc::rational(&(1, k - 1).into(), scale)) * &inverse.pow((k - 1).into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::roots::isolate;

    #[test]
    fn both_methods_agree_and_are_tight() {
        let scale = 22_000;
        for (coefficients, order) in [
            (&[-1, 1][..], 3),
            (&[-1, 3], 2),
            (&[9001, 2], 1),
            (&[-5000, 1], 2),
            (&[1, -1, 3], 2),
            (&[-2, 0, 1], 1),
            (&[2500, 0, 1], 1),
            (&[10_000_000_001i64, 200_000_000, 1_000_000], 1),
            (&[7, -30, 0, 1], 1),
        ] {
            let f = Dense(coefficients.iter().map(|&c| c.into()).collect());
            let roots = isolate(&f).unwrap();
            let at = |scale| match &f.0[..] {
                [b, a] => vec![Disc::rational(&(-b.clone(), a).into(), scale)],
                _ => roots.iter().map(|root| root.refined(&f, scale)).collect(),
            };
            assert!(is_near(&f, order, scale), "{f:?}");
            for (values, value) in zetas(&f, at, 1..=order, scale).into_iter().zip(at(scale)) {
                let a = Point { polynomial: f.clone(), value };
                for (k, near) in (1..).zip(values) {
                    assert!(near.radius().is_below(100 - scale), "{f:?} {k}");
                    assert!((near - &from_afar(k, &a, scale)).may_vanish(), "{f:?} {k}");
                }
            }
        }
    }
}
