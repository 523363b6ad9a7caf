//! Σⱼ where it is no rational series: all the cells of a list at once.

use std::sync::OnceLock;

use rug::Integer;

use super::coarse_check::CrossCheck;
use super::kernels::off_circle::Plan;
use super::kernels::torus::{self, MAX_ZEROS, Tails};
use super::kernels::zeros::Zeros;
use super::szego::{Circle, Floor, LONG_NANOS, Settled, Sums};
use crate::arith::bits_for;
use crate::arith::decimal::Decimal;
use crate::arith::disc::Disc;
use crate::arith::enclosure::Enclosure;
use crate::arith::gaussian::Gaussian;
use crate::error::{Error, Result};
use crate::proof::evaluation::{Evaluation, Status};
use crate::proof::options::{Method, Options};
use crate::proof::single::agreed_digits;
use crate::submodules::generators::exponents::Cell;

/// One value in 2^this needs a second run.
const GUARD_BITS: i64 = 24;

/// The work that the route from the zeros may take.
const ZEROS_NANOS: f64 = 2.0 * LONG_NANOS;

/// The extra bits and the guard bits of each attempt to sum a tail.
const TAIL_ATTEMPTS: [(i64, i64); 3] = [(16, 64), (80, 256), (400, 1024)];

const TOO_MANY: &str = "the polynomial has more than four distinct zeros on the torus, so its series \
                        converges slowly";
const TOO_HIGH: &str = "the zeros on the torus have too high a multiplicity for the work limit, and \
                        their series converges slowly";
const TOO_CLOSE: &str = "summing the tail is past the work limit: the zeros on the torus are too \
                         close to each other or to another zero, or the digits or j are too many";

#[derive(Debug)]
pub struct Listed {
    q: Vec<Gaussian<Integer>>,
    circle: Circle,
    zeros: Option<Zeros>,
    options: Options,
    /// Whether Σ₀ is wanted, which is 1 more than the first cell.
    with_zero: bool,
    found: OnceLock<Found>,
}

/// What the routes gave, for each cell.
#[derive(Debug)]
struct Found {
    recursion: Option<Sums>,
    from_zeros: Option<Vec<Enclosure>>,
    /// For a summed tail: the check on it, and the sums at the second cut point.
    tail: Option<(CrossCheck, Vec<Enclosure>)>,
}

impl Listed {
    /// For ascending cells. The work waits for the first question.
    pub fn new(
        q: Vec<Gaussian<Integer>>,
        cells: Vec<Cell>,
        with_zero: bool,
        options: Options,
    ) -> Result<Self> {
        let circle = Circle::new(q.clone(), cells, options.terms);
        let on_circle = circle.floor == Floor::Zero;
        if options.method == Method::Closed && on_circle {
            return Err(Error::Input(
                "with these zeros on the torus there is no closed form; use the series".into(),
            ));
        }
        circle.check_limits()?;
        let zeros = Zeros::of(&q);
        let listed = Self { q, circle, zeros, options, with_zero, found: OnceLock::new() };
        let is_in_reach = |plan: Plan<'_>| plan.fits(listed.bits(), ZEROS_NANOS);
        if options.method == Method::Closed && !listed.plan().is_some_and(is_in_reach) {
            return Err(Error::Limit(
                "the route from the zeros is past its limit of two minutes' work and 1 GB: a zero \
                 is too near the torus, or the digits or j are too many; use the series"
                    .into(),
            ));
        }
        Ok(listed)
    }

    fn bits(&self) -> i64 {
        bits_for(self.options.digits) + GUARD_BITS
    }

    fn plan(&self) -> Option<Plan<'_>> {
        Some(Plan::new(
            self.zeros.as_ref().filter(|_| self.circle.floor != Floor::Zero)?,
            &self.circle.cells,
        ))
    }

    /// An estimate of the peak bytes.
    pub fn memory(&self) -> f64 {
        let (smallness, more) =
            self.plan().map_or((0, 0.0), |plan| (plan.smallness(), plan.bytes(self.bits())));
        self.circle.memory(self.bits() + smallness) + more.min(1e9)
    }

    /// Why the tail cannot be summed, as far as that is known before the work.
    pub fn obstacle(&self) -> Option<&'static str> {
        match &self.zeros {
            _ if self.circle.floor != Floor::Zero => None,
            None => Some(TOO_CLOSE),
            Some(zeros) if zeros.multiplicities().len() > MAX_ZEROS => Some(TOO_MANY),
            Some(zeros) => (torus::setup_nanos(zeros, self.circle.cells.len()) > LONG_NANOS)
                .then_some(TOO_HIGH),
        }
    }

    /// Why a value may lack some digits.
    pub fn shortfall(&self) -> &'static str {
        let slow = self.found().recursion.as_ref().is_some_and(|sums| sums.slow);
        match self.circle.floor {
            Floor::Zero => self.obstacle().unwrap_or(TOO_CLOSE),
            Floor::Bits(_) if !slow => {
                "the work limit was reached before the precision that these values need"
            }
            _ => "the work limit was reached, since the polynomial has a zero near the torus",
        }
    }

    /// Does the work, if it has not been done. A second thread would repeat it and not wait: one that
    /// waits inside rayon may have picked up this very caller.
    pub fn prepare(&self) {
        if self.found.get().is_none() {
            let _ = self.found.set(self.find());
        }
    }

    fn found(&self) -> &Found {
        self.prepare();
        self.found.get().expect("it was just prepared")
    }

    fn find(&self) -> Found {
        let settled = |sums: &[Enclosure]| {
            let rounds = |sum: &Enclosure| self.rounded(sum, self.options.digits).is_some();
            sums.iter().all(rounds)
                && (!self.with_zero || rounds(&sums[0].clone().add(&Enclosure::exact(1))))
                && sums.windows(2).zip(self.circle.cells.windows(2)).all(|(pair, cells)| {
                    !pair[0].overlaps(&pair[1]) || self.circle.are_tied([cells[0], cells[1]])
                })
        };
        if self.circle.floor == Floor::Zero
            && let Some(found) = self.with_tail(&settled)
        {
            return found;
        }
        let method = self.options.method;
        let recursion = || self.circle.enclose(self.bits(), &settled);
        let from_zeros = || self.plan()?.enclose(self.bits(), ZEROS_NANOS, settled);
        let (sums, from_zeros) = rayon::join(
            || (method != Method::Closed).then(recursion),
            || (method != Method::Series).then(from_zeros).flatten(),
        );
        Found {
            recursion: sums.or_else(|| from_zeros.is_none().then(recursion)),
            from_zeros,
            tail: None,
        }
    }

    /// The first terms by the recursion and the others from their expansion, at two cut points.
    fn with_tail(&self, settled: Settled<'_>) -> Option<Found> {
        let (zeros, cells) =
            (self.zeros.as_ref().filter(|_| self.obstacle().is_none())?, &self.circle.cells);
        let mut best = None;
        for (more, guard) in TAIL_ATTEMPTS {
            let bits = self.bits() + more;
            let attempt = || {
                // Even the fewest terms at these digits may be out of reach.
                (self.circle.head_nanos(8 * bits as u64, bits) < LONG_NANOS).then_some(())?;
                let tails = Tails::new(zeros, cells, bits, guard)?;
                let (cuts, nanos) = tails.cheapest(|terms| self.circle.head_nanos(terms, bits))?;
                (nanos < LONG_NANOS).then_some(())?;
                let ([first, second], (early, late)) = rayon::join(
                    || self.circle.heads(cuts, bits),
                    || rayon::join(|| tails.sums(cuts[0]), || tails.sums(cuts[1])),
                );
                let total = |heads: Vec<Enclosure>, tails: Vec<Disc>| -> Option<Vec<Enclosure>> {
                    let each = heads.into_iter().zip(tails);
                    each.map(|(head, tail)| Some(head.add(&tail.to_real()?).at(bits + 8))).collect()
                };
                Some((total(first, early?)?, total(second, late?)?, cuts[0]))
            };
            let Some((enclosures, second, terms)) = attempt() else { continue };
            let pairs = || enclosures.iter().zip(&second);
            let hulls: Vec<Enclosure> = pairs().map(|(a, b)| a.hull(b)).collect();
            let done = pairs().any(|(a, b)| !a.overlaps(b)) || settled(&hulls);
            if done || hulls.iter().all(|hull| hull.digits() >= self.options.digits) {
                best = Some(Found {
                    recursion: Some(Sums { enclosures, terms, slow: false }),
                    from_zeros: None,
                    tail: Some((CrossCheck::new(&self.q, cells, self.options.terms), second)),
                });
            }
            if done {
                break;
            }
        }
        best
    }

    fn rounded(&self, sum: &Enclosure, digits: u64) -> Option<Decimal> {
        (digits <= sum.digits() + 2)
            .then(|| Decimal::round_all(sum, digits, self.options.rounding))?
    }

    /// What the recursion, the zeros and the second cut point gave for a sorted cell, or for Σ₀ at
    /// (0,0).
    fn routes(&self, (a, b): (u64, u64)) -> Result<[Option<Enclosure>; 3]> {
        let at = self.circle.cells.binary_search(&(a.max(1) as usize, b.max(1) as usize));
        let at =
            at.map_err(|_| Error::Input("this j is not in the list that was prepared".into()))?;
        let Found { recursion, from_zeros, tail } = self.found();
        let routes = [
            recursion.as_ref().map(|sums| &sums.enclosures),
            from_zeros.as_ref(),
            tail.as_ref().map(|(_, second)| second),
        ];
        Ok(routes.map(|sums| Some(sums?[at].clone().add(&Enclosure::exact(u8::from(a == 0))))))
    }

    /// Whether two sorted cells are proven to have one value.
    pub fn are_tied(&self, cells: [(u64, u64); 2]) -> bool {
        self.circle.are_tied(cells.map(|(a, b)| (a as usize, b as usize)))
    }

    pub fn evaluation(&self, cell: (u64, u64)) -> Result<Evaluation> {
        let ([series, closed_form, second], found) = (self.routes(cell)?, self.found());
        let narrower = series.iter().chain(&closed_form).max_by_key(|sum| sum.relative_bits());
        let (first, wanted) = (narrower.expect("some route has run"), self.options.digits);
        let best = second.as_ref().map_or_else(|| first.clone(), |second| first.hull(second));
        let refuted = second.filter(|second| !first.overlaps(second));
        let mut lengths = (1..=wanted.min(best.digits() + 2)).rev().take(200);
        let value = lengths.find_map(|digits| self.rounded(&best, digits));
        let whole = value.as_ref().is_some_and(|value| value.digits() == wanted);
        let proven = whole && (self.circle.floor != Floor::Zero || found.tail.is_some());
        let mut evaluation = Evaluation {
            value,
            series,
            closed_form,
            terms: found.recursion.as_ref().map(|sums| sums.terms),
            ..Evaluation::bare(if proven { Status::Unchecked } else { Status::Enclosed }, best)
        };
        if refuted.is_some() {
            (evaluation.status, evaluation.value) = (Status::Mismatch, None);
            evaluation.closed_form = refuted;
        } else if let Some((check, _)) = &found.tail {
            check.apply(cell, &mut evaluation);
        } else if let (Some(series), Some(closed)) = (&evaluation.series, &evaluation.closed_form) {
            let both_round = [series, closed].iter().all(|sum| self.rounded(sum, wanted).is_some());
            let (hull, overlap) = (series.hull(closed), series.overlaps(closed));
            if both_round || !overlap {
                evaluation.status = if overlap { Status::Ok } else { Status::Mismatch };
                evaluation.value = evaluation.value.filter(|_| overlap);
                (evaluation.agreed_digits, evaluation.enclosure) =
                    (Some(agreed_digits(&hull, i64::MAX)), hull);
            }
        }
        Ok(evaluation)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::submodules::quasi_homogeneous::szego::tests::integers;

    #[test]
    fn a_last_digit_that_differs_is_a_mismatch() {
        let unit = Enclosure::rational(&(1, 10u128.pow(20)).into(), 200);
        for (q, status) in [(&[2, 1][..], Status::Ok), (&[2, 1, 2], Status::Unchecked)] {
            let mut listed =
                Listed::new(integers(q), vec![(1, 1)], false, Options::digits(20)).unwrap();
            assert_eq!(listed.evaluation((1, 1)).unwrap().status, status);
            let Found { from_zeros, tail, .. } = listed.found.get_mut().unwrap();
            let second = tail.as_mut().map(|(_, sums)| &mut sums[0]);
            let wrong = second.or(from_zeros.as_mut().map(|sums| &mut sums[0])).unwrap();
            *wrong = wrong.clone().add(&unit);
            let evaluation = listed.evaluation((1, 1)).unwrap();
            assert_eq!((evaluation.status, evaluation.value), (Status::Mismatch, None));
        }
    }
}
