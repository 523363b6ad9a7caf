//! Σⱼ of an ideal with finitely many zeros. Its two routes are `taylor` and `stein`.
//!
//! Proofs: `docs/proofs/ideals.md`, "Finitely many zeros".

mod inside;
mod naming;
mod quotient;
pub mod stein;
pub mod taylor;
pub mod zeros;

use std::sync::Arc;

use rug::Rational;

use self::stein::Stein;
use self::taylor::Compressed;
use self::zeros::CommonZeros;
use super::sigma::blocks::Blocks;
use super::sigma::listed::ListRoutes;
use crate::algebra::exact::form::ExactForm;
use crate::algebra::matrix::RESTART;
use crate::algebra::matrix::discs::Rounded;
use crate::algebra::matrix::fractions::Exactly;
use crate::arith::disc::Disc;
use crate::arith::enclosure::Enclosure;
use crate::arith::work::{Budget, LONG_NANOS, product_nanos};
use crate::arith::{bits_for, log2};
use crate::error::{Error, Result};
use crate::limits::{MAX_DIGITS, MAX_EXACT_DIGITS};
use crate::proof::evaluation::Rationality;
use crate::proof::list::{self, Enclosures, Goal};
use crate::proof::options::{Method, Options};

#[derive(Debug)]
pub struct Points {
    zeros: Arc<CommonZeros>,
    /// Σⱼ is 0 from this j on.
    vanishes_from: Option<u64>,
    /// About the bits by which Σⱼ falls at each step of j, and those that the step adds to its fraction.
    decay: f64,
    growth: f64,
}

impl CommonZeros {
    /// The bits with which both routes work. A later attempt mends a greater loss than this guess.
    pub fn arithmetic(&self, bits: i64, extra: i64) -> Rounded {
        Rounded(bits + 128 + 12 * self.ring.monomials.len() as i64 + 3 * extra)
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
    pub fn new(zeros: &Arc<CommonZeros>) -> Result<Self> {
        let heights: f64 = (0..2).map(|i| log2(&zeros.ring.denominator(i))).sum();
        let (vanishes_from, decay) = (zeros.vanishes_from()?, zeros.decay());
        let growth = decay.max(2.0 * heights / zeros.count_inside() as f64);
        Ok(Self { zeros: Arc::clone(zeros), vanishes_from, decay, growth })
    }

    /// For one route: about a hundred products to start, five for each j, and the powers after a gap.
    fn nanos(&self, list: &[u64], rounded: Rounded) -> f64 {
        let each = [0].iter().chain(list).zip(list).map(|(before, &j)| match j - before {
            1 => 5.0 + 3.0 * (j as f64).log2() / RESTART as f64,
            _ => 5.0 + 3.0 * (j as f64).log2(),
        });
        self.zeros.product_nanos(100.0 + each.sum::<f64>(), rounded)
    }

    /// Runs a route in discs, if that is within the limit.
    fn in_discs(
        &self,
        list: &[u64],
        goal: Goal<'_>,
        route: impl FnOnce(Rounded) -> Result<Vec<Disc>>,
    ) -> Option<Vec<Enclosure>> {
        let rounded = self.zeros.arithmetic(goal.bits, goal.extra);
        // Ill-placed zeros need the later attempts too, so each has the full limit.
        (self.nanos(list, rounded) <= LONG_NANOS).then_some(())?;
        route(rounded).ok()?.iter().map(Disc::to_real).collect()
    }
}

/// The bits of the longest fraction that is computed.
fn room(options: &Options) -> f64 {
    bits_for(options.form_digits().min(MAX_EXACT_DIGITS)) as f64
}

impl ListRoutes for Points {
    fn blocks(&self) -> Blocks {
        self.vanishes_from.map_or(Blocks::SINGLE, Blocks::constant_from)
    }

    fn plan(&self, list: &[u64], options: &Options) -> Result<f64> {
        let (last, limit) =
            (list[list.len() - 1], (bits_for(MAX_DIGITS) as f64 / self.decay) as u64);
        if last - 1 > limit {
            return Err(Error::Limit(format!(
                "j = {} is past the limit of {limit} for this ideal, where Σ_j falls below 10^-{MAX_DIGITS}",
                last - 1
            )));
        }
        let rounded = self.zeros.arithmetic(list::first_bits(options), 0);
        // Printing a tiny value takes a long power of ten, several times.
        let printing: f64 =
            list.iter().map(|&j| 8.0 * product_nanos(self.decay * j as f64, true)).sum();
        if printing + self.nanos(list, rounded) > LONG_NANOS {
            let cause = "this ideal is past the limit of two minutes' work a route: ask for fewer digits, or fewer j";
            return Err(Error::Limit(cause.into()));
        }
        // Both routes hold about twenty complex matrices, and each value has four copies.
        let numbers = 80 * self.zeros.ring.monomials.len().pow(2) + 4 * list.len();
        let fraction = 2.0 * room(options).min(last as f64 * self.growth);
        Ok((numbers as f64 * rounded.0 as f64 + fraction * list.len() as f64) / 8.0)
    }

    fn forms(&self, list: &[u64], options: &Options) -> Vec<Option<ExactForm>> {
        let short =
            list.partition_point(|&j| (j - 1) as f64 * self.growth <= 1.1 * room(options) + 4096.0);
        let (mut found, budget) = (Vec::new(), Budget::new("the fractions", options.form_nanos()));
        if self.zeros.is_exact() && options.method != Method::Series && short > 0 {
            let route = Stein::new(Exactly(&budget), &self.zeros.ring.operators);
            // Where the budget ends, the discs take over.
            route.and_then(|route| route.sigmas(&list[..short], |x| found.push(x.re))).ok();
        }
        let (mut found, zero) =
            (found.into_iter(), |j| self.vanishes_from.filter(|&from| j >= from));
        let fractions = list.iter().map(|&j| found.next().or(zero(j).map(|_| Rational::new())));
        fractions.map(|x| Some(ExactForm::new(x?, Rational::new()))).collect()
    }

    fn series(&self, list: &[u64], goal: Goal<'_>) -> Option<Enclosures> {
        let route =
            |rounded| Compressed::new(rounded, &self.zeros.operators(rounded)?)?.sigmas(list);
        Some(Enclosures { values: self.in_discs(list, goal, route)?, ..Enclosures::default() })
    }

    fn closed(&self, list: &[u64], goal: Goal<'_>) -> Option<Vec<Enclosure>> {
        self.in_discs(list, goal, |rounded| {
            let mut found = Vec::new();
            Stein::new(rounded, &self.zeros.operators(rounded)?)?
                .sigmas(list, |x| found.push(x))?;
            Ok(found)
        })
    }

    /// Σⱼ is the trace of a product of two positive contractions.
    fn crude(&self, _: u64) -> Enclosure {
        Enclosure::from_ends(&0.into(), &self.zeros.count_inside().into(), 0)
    }

    fn form_digits(&self, j: u64) -> Option<u64> {
        let (size, j) = (self.zeros.count_inside() as f64, j.min(self.vanishes_from.unwrap_or(j)));
        // Two integers, at 0.3 digits a bit. The Gram matrix has a factor for each pair of zeros.
        self.zeros.is_exact().then(|| (0.6 * self.growth * (j as f64 + size * size)) as u64 + 4)
    }

    fn rationality(&self) -> Option<Rationality> {
        self.zeros.is_exact().then_some(Rationality::Rational)
    }
}
