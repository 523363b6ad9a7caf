//! Σⱼ of an ideal with finitely many zeros. Its two routes are `taylor` and `stein`.
//!
//! Proofs: `docs/proofs/ideals.md`, "Finitely many zeros".

mod inside;
mod quotient;
pub mod stein;
pub mod taylor;
pub mod zeros;

use std::sync::{Arc, OnceLock};

use rug::Rational;

use self::stein::Stein;
use self::taylor::Compressed;
use self::zeros::CommonZeros;
use super::sigma::Step;
use super::sigma::blocks::{Blocks, position};
use super::sigma::class::Class;
use crate::algebra::matrix::discs::Rounded;
use crate::algebra::matrix::fractions::Exactly;
use crate::arith::disc::Disc;
use crate::arith::enclosure::Enclosure;
use crate::arith::work::{Budget, LONG_NANOS, product_nanos};
use crate::arith::{bits_for, log2, magnitude};
use crate::error::{Error, Result};
use crate::limits::{MAX_DIGITS, MAX_EXACT_DIGITS};
use crate::proof::evaluation::{Evaluation, Rationality};
use crate::proof::list::{self, Enclosures, Goal, List, Routes};
use crate::proof::options::{Exact, Method, Options};
use crate::proof::verdict;
use crate::syntax::indices::Indices;

/// The work on fractions, unless they were asked for at any length.
const FRACTION_NANOS: f64 = 15e9;

const UNDECIDED: &str = "the value may be 0 or lie on a boundary of rounding, and it is no fraction within the limit on work";

#[derive(Debug)]
pub struct Points {
    zeros: Arc<CommonZeros>,
    blocks: Blocks,
    /// The j that are computed.
    list: Vec<u64>,
    options: Options,
    /// About the bits that each step of j adds to the fraction.
    growth: f64,
    fractions: OnceLock<Vec<Option<Rational>>>,
    found: OnceLock<List>,
}

impl CommonZeros {
    /// The bits with which both routes work. With 50 random zeros they lost up to 16 for each.
    pub fn arithmetic(&self, bits: i64, extra: i64) -> Rounded {
        Rounded(bits + 128 + 20 * self.ring.monomials.len() as i64 + 3 * extra)
    }

    /// The work of that many products of full matrices.
    pub fn product_nanos(&self, products: f64, Rounded(bits): Rounded) -> f64 {
        products
            * self.count_inside().pow(3) as f64
            * (product_nanos(bits as f64, self.ring.is_real()) + 100.0)
    }

    /// About the bits by which Σⱼ falls at each step.
    fn decay(&self) -> f64 {
        let largest = |i: usize| {
            let roots = self.coordinates(i).into_keys().map(|at| self.roots[i][at].at_scale(64));
            roots.map(|root| root.size().log2()).fold(f64::NEG_INFINITY, f64::max)
        };
        Some(-2.0 * (largest(0) + largest(1)))
            .filter(|bits| bits.is_finite())
            .unwrap_or(0.0)
            .max(0.0)
    }
}

impl Points {
    pub fn prepared(
        zeros: &Arc<CommonZeros>,
        j: &Indices,
        options: Options,
    ) -> Result<(Box<dyn Class>, Blocks)> {
        let blocks = zeros.vanishes_from()?.map_or(Blocks::SINGLE, Blocks::constant_from);
        let (list, decay) = (blocks.needed(j)?, zeros.decay());
        let last = (bits_for(MAX_DIGITS) as f64 / decay) as u64;
        if j.max() > last {
            return Err(Error::Limit(format!(
                "j = {} is past the limit of {last} for this ideal, where Σ_j falls below 10^-{MAX_DIGITS}",
                j.max()
            )));
        }
        let heights: f64 = (0..2).map(|i| log2(&zeros.ring.denominator(i))).sum();
        let growth = decay.max(2.0 * heights / zeros.count_inside() as f64);
        let class = Self {
            zeros: Arc::clone(zeros),
            blocks,
            list,
            options,
            growth,
            fractions: OnceLock::new(),
            found: OnceLock::new(),
        };
        // Printing a tiny value takes a long power of ten, several times.
        let printing: f64 =
            class.list.iter().map(|&j| 8.0 * product_nanos(decay * j as f64, true)).sum();
        if printing + class.nanos(zeros.arithmetic(list::first_bits(&options), 0)) > LONG_NANOS {
            let cause = "this ideal is past the limit of two minutes' work a route: ask for fewer digits, or fewer j";
            return Err(Error::Limit(cause.into()));
        }
        Ok((Box::new(class), blocks))
    }

    /// For one route: about a hundred products to start, five for each j, and the powers between them.
    fn nanos(&self, rounded: Rounded) -> f64 {
        let gaps = [0]
            .iter()
            .chain(&self.list)
            .zip(&self.list)
            .map(|(before, j)| ((j - before) as f64).log2());
        self.zeros.product_nanos(100.0 + gaps.map(|bits| 5.0 + 3.0 * bits).sum::<f64>(), rounded)
    }

    /// Σⱼ is 0 from this j on, if from any.
    fn vanishes(&self, j: u64) -> bool {
        self.blocks.from > 0 && j >= self.blocks.from
    }

    /// The closed route's fractions, for as many of the first j as the limits allow.
    fn fractions(&self) -> &[Option<Rational>] {
        if self.fractions.get().is_none() {
            let mut found = Vec::new();
            if self.zeros.is_exact() && self.options.method != Method::Series {
                let (room, growth) = (
                    bits_for(self.options.form_digits().min(MAX_EXACT_DIGITS)) as f64,
                    self.growth,
                );
                let short =
                    self.list.partition_point(|&j| (j - 1) as f64 * growth <= 1.1 * room + 4096.0);
                let nanos =
                    if self.options.exact == Exact::Always { LONG_NANOS } else { FRACTION_NANOS };
                let budget = Budget::new("the fractions", nanos);
                let route = (short > 0)
                    .then(|| Stein::new(Exactly(&budget), &self.zeros.ring.operators).ok());
                // Where the budget ends, the discs take over.
                route
                    .flatten()
                    .and_then(|route| route.sigmas(&self.list[..short], |x| found.push(x.re)).ok());
            }
            let mut found = found.into_iter();
            let each = self
                .list
                .iter()
                .map(|&j| found.next().or_else(|| self.vanishes(j).then(Rational::new)));
            let _ = self.fractions.set(each.collect());
        }
        self.fractions.get().expect("it was just set")
    }

    /// A second thread repeats the work and does not wait: one that waits inside rayon may have
    /// picked up this very caller.
    fn found(&self) -> &List {
        if self.found.get().is_none() {
            self.fractions();
            let _ =
                self.found.set(List::certify(self, &self.options, &|sums| self.is_settled(sums)));
        }
        self.found.get().expect("it was just set")
    }

    /// Whether each value has its digits, and each step is decided. A fraction settles its own ties.
    fn is_settled(&self, sums: &[Enclosure]) -> bool {
        let (fractions, bits) = (self.fractions(), bits_for(self.options.digits) + 8);
        let rounds = |sum: &Enclosure| verdict::rounded(sum, &self.options).is_some();
        let has_digits = |i: usize| match &fractions[i] {
            Some(fraction) if *fraction == 0 => {
                sums[i].clone().add(&Enclosure::exact(1)).relative_bits() >= bits
            }
            Some(_) => sums[i].relative_bits() >= bits,
            None => {
                rounds(&sums[i])
                    && (self.list[i] > 1 || rounds(&sums[i].clone().add(&Enclosure::exact(1))))
            }
        };
        let has_step = |i: usize| {
            self.list[i - 1] + 1 < self.list[i]
                || fractions[i - 1..=i].iter().all(Option::is_some)
                || !sums[i - 1].overlaps(&sums[i])
        };
        (0..sums.len()).all(has_digits) && (1..sums.len()).all(has_step)
    }

    /// Runs a route in discs, if that is within the limit.
    fn in_discs(
        &self,
        goal: Goal<'_>,
        route: impl FnOnce(Rounded) -> Result<Vec<Disc>>,
    ) -> Option<Vec<Enclosure>> {
        let rounded = self.zeros.arithmetic(goal.bits, goal.extra);
        // Ill-placed zeros need the later attempts too, so each has the full limit.
        (self.nanos(rounded) <= LONG_NANOS).then_some(())?;
        route(rounded).ok()?.iter().map(Disc::to_real).collect()
    }
}

impl Routes for Points {
    fn series(&self, goal: Goal<'_>) -> Option<Enclosures> {
        let route =
            |rounded| Compressed::new(rounded, &self.zeros.operators(rounded)?)?.sigmas(&self.list);
        Some(Enclosures { values: self.in_discs(goal, route)?, ..Enclosures::default() })
    }

    fn closed(&self, goal: Goal<'_>) -> Option<Enclosures> {
        let fractions = self.fractions();
        let open: Vec<u64> =
            self.list.iter().zip(fractions).filter(|(_, x)| x.is_none()).map(|(&j, _)| j).collect();
        let route = |rounded| {
            let mut found = Vec::new();
            Stein::new(rounded, &self.zeros.operators(rounded)?)?
                .sigmas(&open, |x| found.push(x))?;
            Ok(found)
        };
        let mut others =
            if open.is_empty() { Vec::new() } else { self.in_discs(goal, route)? }.into_iter();
        let enclose = |x: &Rational| Enclosure::rational(x, goal.bits + 8 - magnitude(x));
        let values = fractions.iter().map(|x| x.as_ref().map(enclose).or_else(|| others.next()));
        Some(Enclosures { values: values.collect::<Option<_>>()?, ..Enclosures::default() })
    }

    /// Σⱼ is the trace of a product of two positive contractions.
    fn bounds(&self, _: Goal<'_>) -> Enclosures {
        let ball = Enclosure::from_ends(&0.into(), &self.zeros.count_inside().into(), 0);
        Enclosures { values: vec![ball; self.list.len()], ..Enclosures::default() }
    }
}

impl Class for Points {
    fn sigma(&self, j: u64, _: &Options) -> Result<Evaluation> {
        let (at, offset) = (position(&self.list, *self.blocks.of(j).start())?, u8::from(j == 0));
        Ok(match &self.fractions()[at] {
            Some(fraction) => self.found().fraction(at, offset, fraction, &self.options),
            None => Evaluation {
                rationality: self.zeros.is_exact().then_some(Rationality::Rational),
                ..self.found().evaluation(at, &Enclosure::exact(offset), &self.options)
            },
        })
    }

    fn memory(&self, _: u64) -> Result<f64> {
        let Rounded(bits) = self.zeros.arithmetic(list::first_bits(&self.options), 0);
        let fraction = |&j: &u64| {
            (j as f64 * self.growth)
                .min(bits_for(self.options.form_digits().min(MAX_EXACT_DIGITS)) as f64)
        };
        // Both routes hold about twenty complex matrices, and each value has four copies.
        let numbers = 80 * self.zeros.ring.monomials.len().pow(2) + 4 * self.list.len();
        let longest = self.list.last().map_or(0.0, fraction);
        Ok((numbers as f64 * bits as f64 + 2.0 * longest * self.list.len() as f64) / 8.0)
    }

    fn known_step(&self, j: u64) -> Option<Step> {
        let fraction = |j: u64| self.fractions()[position(&self.list, j).ok()?].as_ref();
        if self.vanishes(j) {
            Some(Step::Flat)
        } else {
            Some(Step::of(fraction(j + 1)?.cmp(fraction(j)?)))
        }
    }

    fn form_digits(&self, j: u64) -> Option<u64> {
        let size = self.zeros.count_inside() as f64;
        let j = if self.vanishes(j) { self.blocks.from } else { j };
        // Two integers, at 0.3 digits a bit. The Gram matrix has a factor for each pair of zeros.
        self.zeros.is_exact().then(|| (0.6 * self.growth * (j as f64 + size * size)) as u64 + 4)
    }

    fn is_steady(&self) -> bool {
        false
    }

    fn prepare(&self) {
        self.found();
    }

    fn shortfall(&self) -> Option<&'static str> {
        Some(UNDECIDED)
    }

    fn has_cells(&self) -> bool {
        false
    }
}
