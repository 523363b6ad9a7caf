//! Certified complex roots: Aberth's iteration proposes, and discs that are far apart prove.
//!
//! A polynomial f of degree d has a root within d·|f(z)/f′(z)| of any z.

use std::f64::consts::TAU;

use super::dense::Dense;
use super::root_radius::mean;
use crate::arith::bound::Bound;
use crate::arith::disc::Disc;
use crate::arith::{log2, meter};

/// Roots are isolated once their distances are 2^this times their errors.
const MARGIN_BITS: i64 = 20;

/// Products of words, at which the search ends. It is about a minute.
const MAX_WORK: f64 = 2e9;

/// A root that is real, or lies above the real axis and stands for its conjugate too.
#[derive(Clone, Debug)]
pub struct Root {
    pub is_real: bool,
    /// No other root is within 2^([`MARGIN_BITS`] − 4) radii of its centre.
    disc: Disc,
}

/// f(z) and f′(z).
fn values(f: &Dense, z: &Disc) -> (Disc, Disc) {
    let (mut value, mut slope) = (Disc::whole(f.lead()), Disc::default());
    for c in f.0.iter().rev().skip(1) {
        slope = &slope * z + &value;
        value = &value * z + &Disc::whole(c);
    }
    (value, slope)
}

/// The distance from z within which there is a root.
fn distance(f: &Dense, (value, slope): &(Disc, Disc)) -> Bound {
    Bound::whole(f.degree() as u64) * value.size() * slope.inverse_size()
}

/// The roots of a square-free polynomial, unless they are too close to separate within the limit.
pub fn isolate(f: &Dense) -> Option<Vec<Root>> {
    let centre = mean(f);
    let f = f.clone().shifted(&centre);
    let (mut points, mut work) = (first_guesses(&f), 0.0);
    loop {
        let scale = points[0].scale();
        let mut moving: Vec<usize> = (0..points.len()).collect();
        for _ in 0..50 + scale as usize + points.len() {
            work += (moving.len() * points.len()) as f64 * (40.0 + (scale as f64 / 32.0).powi(2));
            moving.retain(|&i| improve(&f, &mut points, i));
            if moving.is_empty() || work > MAX_WORK {
                break;
            }
        }
        let enclose = |z: &Disc| z.clone().widened(distance(&f, &values(&f, z)) + unit(scale));
        let discs: Vec<Disc> = points.iter().map(enclose).collect();
        if are_apart(&discs) {
            let moved = discs.into_iter().map(|disc| disc + &Disc::whole(&centre));
            return Some(moved.filter_map(Root::new).collect());
        }
        if work > MAX_WORK {
            return None;
        }
        // Two points that have met would stay together.
        let nudged = |(i, z): (usize, &Disc)| {
            z.clone().at_scale(2 * scale) + &Disc::point(i, i * i, scale + 16)
        };
        points = points.iter().enumerate().map(nudged).collect();
    }
}

fn unit(scale: i64) -> Bound {
    Bound::two_to(-scale)
}

/// Points on circles whose radii come from the upper hull of the coefficients' logarithms.
fn first_guesses(f: &Dense) -> Vec<Disc> {
    let heights: Vec<f64> = f.0.iter().map(log2).collect();
    let mut from = usize::from(f.0[0].is_zero());
    let mut radii = vec![(-8.0, 1.0); from];
    while from < f.degree() {
        let slope = |to: &usize| (heights[*to] - heights[from]) / (to - from) as f64;
        let to = (from + 1..f.0.len()).max_by(|a, b| slope(a).total_cmp(&slope(b)));
        let to = to.unwrap_or(f.degree());
        let angle = |i: usize| TAU * i as f64 / (to - from) as f64 + 0.7 + from as f64;
        radii.extend((from..to).map(|i| (-slope(&to), angle(i))));
        from = to;
    }
    let scale = 60 + radii.iter().map(|(bits, _)| 2 * bits.abs() as i64).max().unwrap_or(0);
    let point = |&(bits, angle): &(f64, f64)| {
        let size = (bits - bits.floor() + 40.0).exp2();
        let (im, re) = angle.sin_cos();
        Disc::point((size * re) as i64, (size * im) as i64, 40 - bits.floor() as i64)
            .at_scale(scale)
    };
    radii.iter().map(point).collect()
}

/// Moves one point by Aberth's step, and tells whether another would still gain at this precision.
fn improve(f: &Dense, points: &mut [Disc], i: usize) -> bool {
    meter::heed();
    let (scale, (value, slope)) = (points[i].scale(), values(f, &points[i]));
    if value.may_vanish() {
        return false;
    }
    let others = points.iter().enumerate().filter(|(j, _)| *j != i);
    let repulsion =
        others.fold(Disc::default(), |sum, (_, z)| sum + &(points[i].clone() - z).inverse(scale));
    let step = value.quotient(&(slope - &(&value * &repulsion)).centre(), scale).centre();
    points[i] = points[i].clone() - &step;
    !step.size().is_below(scale / 4 - scale)
}

fn are_apart(discs: &[Disc]) -> bool {
    let apart = |a: &Disc, b: &Disc| {
        let gap = a.clone() - b;
        (gap.radius() * gap.inverse_size()).is_below(-MARGIN_BITS)
    };
    (0..discs.len()).all(|i| discs[..i].iter().all(|other| apart(&discs[i], other)))
        && discs.iter().all(|disc| disc.radius().is_below(-MARGIN_BITS))
}

impl Root {
    /// A root near the real axis is real, since its conjugate is a root and no other is that near.
    fn new(disc: Disc) -> Option<Self> {
        let is_real = disc.im().may_vanish();
        let disc = if is_real { disc.re() } else { disc };
        (!disc.units().1.is_negative()).then_some(Self { is_real, disc })
    }

    pub fn rough(&self) -> &Disc {
        &self.disc
    }

    /// The root of `f` to about 2^−`scale`, by Newton's iteration.
    pub fn refined(&self, f: &Dense, scale: i64) -> Disc {
        let (mut z, mut needed) = (self.disc.clone().centre(), scale + 16);
        // Each precision is about twice the one before, and the last is the one that is needed.
        for _ in 0..100 {
            let halves = std::iter::successors(Some(needed), |&s| (s > 64).then_some(s / 2 + 16));
            let next = halves.take_while(|&s| s > z.scale()).last().unwrap_or(z.scale());
            z = z.at_scale(next);
            let pair = values(f, &z);
            let found = z.clone().widened(distance(f, &pair));
            let moved = (found.clone() - &self.disc).size() * self.disc.radius().reciprocal();
            if found.radius().is_below(-scale) && moved.is_below(MARGIN_BITS - 6) {
                return found.at_scale(scale);
            }
            if next >= needed && pair.0.may_vanish() {
                needed +=
                    (found.radius().log2() as i64).saturating_add(scale + 16).clamp(16, needed);
            }
            z = (z - &pair.0.quotient(&pair.1, next)).centre();
        }
        self.disc.clone().at_scale(scale)
    }
}
