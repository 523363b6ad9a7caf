//! Σⱼ of θ(z) − φ(w), for finite Blaschke products. Its two routes are `frames` and `weights`.
//!
//! Proofs: `docs/proofs/blaschke.md`.

mod frames;
mod pair;
mod weights;

use std::f64::consts::LN_2;

use rug::Rational;

use self::pair::BlaschkeProduct;
use super::generators::exponents::Exponents;
use super::sigma::blocks::Blocks;
use super::sigma::listed::ListRoutes;
use crate::algebra::exact::form::ExactForm;
use crate::algebra::matrix::discs::Rounded;
use crate::algebra::matrix::fractions::Exactly;
use crate::algebra::sparse::{Coefficient, Sparse};
use crate::arith::bound::Bound;
use crate::arith::disc::Disc;
use crate::arith::enclosure::Enclosure;
use crate::arith::work::{Budget, LONG_NANOS, MAX_BYTES, fraction_nanos, product_nanos};
use crate::error::{Error, Result};
use crate::proof::list::{self, Enclosures, Goal};
use crate::proof::options::{Method, Options};

/// The error is absolute, and Σⱼ is seldom below 2^−this. If it is, the next attempt mends that.
const SMALLNESS: i64 = 16;

#[derive(Clone, Debug)]
pub struct BlaschkeDifference {
    /// The polynomial is one in zᵏ and wˡ, and these products are in those powers.
    exponents: Exponents,
    /// θ and φ with θ(0) = 0; and those with φ(0) = 0.
    pairs: [[BlaschkeProduct; 2]; 2],
    /// The length of the polynomial's coefficients.
    bits: f64,
}

/// The size of one route's work.
struct RouteSize {
    shifts: Vec<[usize; 2]>,
    /// The absolute precision, and the most diagonals that it can need.
    bits: i64,
    gaps: usize,
    rounded: Rounded,
    nanos: f64,
    bytes: f64,
}

impl BlaschkeDifference {
    /// For a polynomial with both variables, and no factor in one alone.
    pub fn recognize(p: &Sparse, budget: &Budget) -> Result<Option<Self>> {
        let (exponents, p) = Exponents::taken_from(p);
        let Some(first) = pair::recognize(&p, budget)? else { return Ok(None) };
        let fault =
            || Error::Fault("the Blaschke products change when z and w are exchanged".into());
        let [phi, theta] = pair::recognize(&p.swapped(), budget)?.ok_or_else(fault)?;
        Ok(Some(Self { exponents, pairs: [first, [theta, phi]], bits: p.primitive().bits() }))
    }

    /// Those of θ and φ.
    pub fn degrees(&self) -> [u64; 2] {
        let [theta, phi] = &self.pairs[0];
        [theta.degree() as u64 * self.exponents.k, phi.degree() as u64 * self.exponents.l]
    }

    /// Whether θ(0) = φ(0), so that only finitely many diagonals count.
    fn is_finite(&self) -> bool {
        self.pairs[0][1].origin() == 0
    }

    fn shifts(&self, list: &[u64]) -> Vec<[usize; 2]> {
        list.iter().map(|&j| self.exponents.shifts(j)).collect()
    }

    /// A power s from which on the first `length` coefficients of φˢ have squares that sum to less
    /// than 2^−`bits`, by Cauchy's estimate on the best of some circles.
    fn gaps(&self, length: f64, bits: i64) -> f64 {
        let lack = (1u32 - self.pairs[0][1].origin()).to_f64();
        let size = (1.0 - lack).sqrt();
        let on_circle = |i: i32| {
            let radius = 0.8f64.powi(i);
            let fall = -(-lack * (1.0 - radius * radius) / (1.0 + size * radius).powi(2)).ln_1p();
            ((bits as f64 + 24.0) * LN_2 - 2.0 * length * radius.ln()) / fall
        };
        if self.is_finite() {
            length + 1.0
        } else {
            (1..60).map(on_circle).fold(f64::INFINITY, f64::min) + 2.0
        }
    }

    fn extent(&self, list: &[u64], is_series: bool, bits: i64) -> RouteSize {
        let (shifts, bits) = (self.shifts(list), bits + SMALLNESS);
        // The first belongs to the product that vanishes at 0.
        let order = |[a, b]: [usize; 2]| if is_series { [a, b] } else { [b, a] }.map(|n| n as f64);
        let [near, far] = order(shifts[shifts.len() - 1]);
        let (gaps, [theta, phi]) =
            (self.gaps(far, bits), self.pairs[0].each_ref().map(|x| x.degree() as f64));
        // By Bohr's inequality the powers lose at most log₂ 3 bits for each coefficient.
        let working =
            (bits + 96) as f64 + 2.0 * (near + far) + 4.0 * self.bits * theta.max(phi).min(8.0);
        let product =
            product_nanos(working, self.pairs.iter().flatten().all(BlaschkeProduct::is_real))
                + 100.0;
        let (rows, sizes) = (gaps + near, shifts.iter().map(|&shift| order(shift)[0]));
        let (products, numbers) = match is_series {
            // Each of a diagonal's three values of F costs about a product for every four bits.
            true => (
                far * far * phi / 2.0 + 0.75 * working + 6.0 * theta * phi * sizes.sum::<f64>(),
                far * phi + list.len() as f64,
            ),
            false => (
                far * far / 2.0
                    + near * (2.0 * far + 24.0)
                    + sizes.map(|n| n * (n + 8.0)).sum::<f64>(),
                far + 3.0 * near,
            ),
        };
        let own = near.powi(3) * theta.max(phi) / 2.0;
        let (nanos, bytes) = (
            (rows * products + own) * product,
            (rows * numbers + near * near * theta) * (working / 4.0 + 100.0),
        );
        RouteSize {
            shifts,
            bits,
            gaps: gaps as usize,
            rounded: Rounded(working as i64),
            nanos,
            bytes,
        }
    }
}

impl RouteSize {
    fn within(self, nanos: f64) -> Option<Self> {
        (self.nanos <= nanos && self.bytes <= MAX_BYTES).then_some(self)
    }
}

impl ListRoutes for BlaschkeDifference {
    fn blocks(&self) -> Blocks {
        self.exponents.into()
    }

    fn plan(&self, list: &[u64], options: &Options) -> Result<f64> {
        let routes = [(true, Method::Closed), (false, Method::Series)]
            .into_iter()
            .filter(|(_, other)| options.method != *other);
        let extents = routes.filter_map(|(is_series, _)| {
            self.extent(list, is_series, list::first_bits(options)).within(LONG_NANOS)
        });
        extents.map(|extent| extent.bytes).reduce(|a, b| a + b).ok_or_else(|| {
            Error::Limit(
                "these Blaschke products are past the limit of two minutes' work and 1 GB: the digits or j are \
                 too many, or θ(0) and φ(0) are too far apart in the disc"
                    .into(),
            )
        })
    }

    fn forms(&self, list: &[u64], options: &Options) -> Vec<Option<ExactForm>> {
        let (shifts, mut nanos) = (self.shifts(list), 0.0);
        let is_affordable = |&&[a, b]: &&[usize; 2]| {
            let size = a.max(b) as f64;
            let term = fraction_nanos(size * (4.0 * self.bits + 6.0), false) / 2.0;
            nanos += size.powi(3) * term;
            self.is_finite()
                && options.method != Method::Series
                && nanos + 5.0 * size.powi(3) * term <= options.form_nanos()
        };
        let mut found = Vec::new();
        if let Some(&[a, b]) = shifts.iter().take_while(is_affordable).last() {
            let (budget, count) = (
                Budget::new("the exact values", LONG_NANOS),
                shifts.partition_point(|shift| *shift <= [a, b]),
            );
            let (ring, [theta, phi]) = (Exactly(&budget), &self.pairs[1]);
            let powers = |of: &BlaschkeProduct, n: usize| {
                weights::powers(&ring, &of.taylor(&of.above, n)).take(n + 1).collect::<Vec<_>>()
            };
            found = weights::sums(
                &ring,
                [&powers(theta, a), &powers(phi, b)],
                &shifts[..count],
                a,
                &[0, 1].map(Coefficient::real),
            );
        }
        let form = |x: &Vec<Coefficient>| {
            ExactForm::new(x[0].re.clone(), Rational::from(&x[1].re - &x[0].re) / 6u32)
        };
        (0..list.len()).map(|i| found.get(i).map(form)).collect()
    }

    fn series(&self, list: &[u64], goal: Goal<'_>) -> Option<Enclosures> {
        let RouteSize { shifts, bits, gaps, rounded, .. } =
            self.extent(list, true, goal.bits).within(goal.nanos)?;
        let sums =
            frames::sums(&self.pairs[0], &shifts, bits, gaps, Rounded(rounded.0 + goal.extra))
                .ok()?;
        Some(Enclosures {
            values: sums.iter().map(Disc::to_real).collect::<Option<_>>()?,
            ..Enclosures::default()
        })
    }

    fn closed(&self, list: &[u64], goal: Goal<'_>) -> Option<Vec<Enclosure>> {
        let RouteSize { shifts, bits, gaps: most, rounded, .. } =
            self.extent(list, false, goal.bits).within(goal.nanos)?;
        let ([theta, phi], [a, b]) = (&self.pairs[1], shifts[shifts.len() - 1]);
        let [far, near] = [(theta, a), (phi, b)].map(|(of, n)| {
            of.taylor(&of.above, n).iter().map(|c| rounded.scalar(c)).collect::<Vec<_>>()
        });
        let (mut coming, mut powers) = (weights::powers(&rounded, &far), Vec::new());
        // The diagonals s − t ≥ g give at most b times the squares of the first coefficients of θᵍ.
        let rest = loop {
            let power = coming.next().filter(|_| powers.len() <= most)?;
            let rest =
                power.iter().map(|c| c.size() * c.size()).sum::<Bound>() * Bound::whole(b as u64);
            powers.push(power);
            if rest.is_below(-bits) {
                break rest;
            }
        };
        let gaps = powers.len() - 1;
        powers.extend(coming.take(b));
        let near: Vec<_> = weights::powers(&rounded, &near).take(b + 1).collect();
        let zeta = Disc::real(&ExactForm::new(0.into(), (1, 6).into()).enclose(rounded.0));
        let sums = weights::sums(&rounded, [&powers, &near], &shifts, gaps, &[zeta]);
        sums.into_iter().map(|sum| sum[0].clone().widened(rest).to_real()).collect()
    }

    /// That bound on the diagonals, for all of them.
    fn crude(&self, j: u64) -> Enclosure {
        Enclosure::from_ends(&0.into(), &j.into(), 0)
    }

    fn form_digits(&self, j: u64) -> Option<u64> {
        self.is_finite().then(|| (j as f64 * (2.0 + 2.0 * self.bits)) as u64 + 10)
    }
}
