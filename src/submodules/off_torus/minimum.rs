//! A positive lower bound for a symbol on the torus, by halving squares.
//!
//! Proof: `docs/proofs/off-torus.md`, "The least value".

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::rc::Rc;

use rug::ops::Pow;
use rug::{Float, Integer, Rational};

use super::symbol::{Offset, TorusSymbol};
use crate::arith::bound::Bound;
use crate::arith::disc::Disc;
use crate::arith::enclosure::Enclosure;
use crate::arith::gaussian::Gaussian;
use crate::arith::work::Budget;
use crate::error::Result;

/// Of the values, as shares of the mean. It is twice what the least floor needs.
const SCALE: i64 = 96;

/// Two complex products and three sums of short discs.
const TERM_NANOS: f64 = 900.0;

/// The square with the centre (2·`at` + 1)·π/2^`level` and half sides of π/2^`level`, in angles.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Patch {
    level: u32,
    at: [u64; 2],
}

/// What the search found.
pub enum Minimum {
    /// The function is everywhere at least that share of its mean, which is at least half the truth.
    Above(Rational),
    /// It is below the floor, or negative, at these angles, in turns.
    Low([f64; 2]),
}

struct Landscape {
    /// One of each pair of conjugate terms, doubled, as shares of the mean.
    terms: Vec<(Offset, Disc)>,
    /// A bound on half the second derivative along a direction whose parts are at most 1.
    curvature: Bound,
    reach: usize,
    powers: HashMap<(u32, u64), Rc<Vec<Disc>>>,
}

impl Landscape {
    fn powers(&mut self, level: u32, at: u64) -> Rc<Vec<Disc>> {
        let reach = self.reach;
        let compute = || {
            let angle = Float::with_val(SCALE as u32, 2 * at + 1) >> level;
            let [re, im] = [angle.clone().cos_pi(), angle.sin_pi()]
                .map(|x| Disc::real(&Enclosure::from_float(&x, 1).at_scale(SCALE)));
            let point = re + &im.times_i();
            Rc::new(
                std::iter::successors(Some(Disc::whole(1)), |power| Some(power * &point))
                    .take(reach + 1)
                    .collect(),
            )
        };
        Rc::clone(self.powers.entry((level, at)).or_insert_with(compute))
    }

    /// An upper bound on the value at the centre, and a lower bound on the square, in units of 2^−`SCALE`.
    fn survey(&mut self, Patch { level, at }: Patch) -> Option<(Integer, Integer)> {
        let [z, w] = at.map(|at| self.powers(level, at));
        let (mut value, mut slopes) = (Disc::whole(1), [Disc::default(), Disc::default()]);
        for (&[a, b], c) in self.terms.iter().map(|(offset, c)| (offset, c)) {
            let power = w[b.unsigned_abs() as usize].clone();
            let term = c
                .product(&z[a as usize], SCALE)
                .product(&if b < 0 { power.conj() } else { power }, SCALE);
            for (slope, factor) in slopes.iter_mut().zip([a, b]).filter(|(_, factor)| *factor != 0)
            {
                *slope = term.im().times(&factor.into()) + slope;
            }
            value = value + &term;
        }
        // π < 101/32.
        let half = Bound::whole(101).times_two_to(-5 - i64::from(level));
        let fall = (slopes[0].size() + slopes[1].size()) * half + self.curvature * half * half;
        let ends = |x: Disc| Some(x.to_real()?.ends_at(SCALE));
        Some((ends(value.clone())?.1, ends(value.widened(fall))?.0))
    }
}

/// For the real part of the symbol, once that variable is multiplied by the `factor`. The search ends
/// at a value below that `floor`, which is a share of the mean.
pub fn search(
    symbol: &TorusSymbol,
    variable: usize,
    factor: &Rational,
    floor: &Rational,
    budget: &Budget,
) -> Result<Minimum> {
    let term = |(&offset, c): (&Offset, &Gaussian<Integer>)| {
        let power = factor.clone().pow(offset[variable] as i32);
        let share = (power.clone().recip() + power) / symbol.mean();
        (offset, Disc::complex(&Gaussian { re: share.clone() * &c.re, im: share * &c.im }, SCALE))
    };
    let terms: Vec<_> = symbol.0.range([0, 1]..).map(term).collect();
    let bend = |([a, b], c): &(Offset, Disc)| {
        c.size() * Bound::whole((a.unsigned_abs() + b.unsigned_abs()).pow(2))
    };
    let curvature = terms.iter().map(bend).sum::<Bound>().times_two_to(-1);
    let nanos = 4.0 * TERM_NANOS * (terms.len() + 3) as f64;
    let mut landscape = Landscape {
        terms,
        curvature,
        reach: symbol.reach().into_iter().max().unwrap_or(0),
        powers: HashMap::new(),
    };
    let floor = Enclosure::rational(floor, SCALE).high_units();
    // The lowest centre is halved first, which leads straight to a zero if there is one.
    let (mut best, whole) = (Integer::from(1) << SCALE as u32, Patch { level: 0, at: [0, 0] });
    let mut open = BinaryHeap::from([(Reverse(best.clone()), Integer::from(-1), whole)]);
    while let Some((_, lower, Patch { level, at })) = open.pop() {
        if lower * 2u32 >= best {
            continue;
        }
        budget.spend(nanos)?;
        for corner in [[0, 0], [0, 1], [1, 0], [1, 1]] {
            let patch = Patch { level: level + 1, at: [0, 1].map(|i| 2 * at[i] + corner[i]) };
            // The angles must stay exact, and a search this deep has lost its way.
            match landscape.survey(patch).filter(|(centre, _)| *centre >= floor && level < 60) {
                Some((centre, lower)) => {
                    best = best.min(centre.clone());
                    open.push((Reverse(centre), lower, patch));
                }
                None => {
                    return Ok(Minimum::Low(
                        patch.at.map(|at| (at as f64 + 0.5) / f64::from(patch.level).exp2()),
                    ));
                }
            }
        }
    }
    Ok(Minimum::Above(Rational::from(best) >> (SCALE as u32 + 1)))
}
