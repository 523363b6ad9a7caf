//! Σⱼ where some zero is no root of unity: all the cells of a list at once.

use std::sync::OnceLock;

use rug::Integer;

use super::coarse_check::CoarseCheck;
use super::kernels::off_circle::OffCircle;
use super::kernels::phases::MAX_ZEROS;
use super::kernels::torus::{self, Tails};
use super::kernels::zeros::Zeros;
use super::szego::{Circle, Floor};
use crate::arith::disc::Disc;
use crate::arith::enclosure::Enclosure;
use crate::arith::gaussian::Gaussian;
use crate::arith::work::{LONG_NANOS, MAX_BYTES};
use crate::error::{Error, Result};
use crate::proof::evaluation::Evaluation;
use crate::proof::list::{self, Enclosures, Goal, List, Routes};
use crate::proof::options::{Method, Options};
use crate::proof::verdict;
use crate::submodules::generators::exponents::{Cell, Exponents};
use crate::submodules::sigma::Step;
use crate::submodules::sigma::class::Class;
use crate::submodules::sigma::listed::once;

/// The route from the zeros is slower than the recursion, so it gets this many times the work.
const ZEROS_SHARE: f64 = 2.0;

const TOO_MANY: &str = "the polynomial has more than four distinct zeros on the torus that are no \
                        roots of unity, so its series converges slowly";
const TOO_HIGH: &str = "with their multiplicities the zeros on the torus are too many for the work \
                        limit, and their series converges slowly";
const TOO_CLOSE: &str = "summing the tail is past the work limit: the zeros on the torus are too \
                         close to each other or to another zero, or the digits or j are too many";

#[derive(Debug)]
pub struct OtherZeros {
    exponents: Exponents,
    circle: Circle,
    zeros: Option<Zeros>,
    check: CoarseCheck,
    options: Options,
    /// Whether Σ₀ is wanted, which is 1 more than the first cell.
    with_zero: bool,
    found: OnceLock<List>,
}

impl OtherZeros {
    /// For ascending cells. The work waits for the first question.
    pub fn new(
        q: Vec<Gaussian<Integer>>,
        exponents: Exponents,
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
        let checked = if on_circle { &circle.cells[..] } else { &[] };
        let (zeros, check) = (Zeros::of(&q), CoarseCheck::new(&q, checked, options.terms));
        let class =
            Self { exponents, circle, zeros, check, options, with_zero, found: OnceLock::new() };
        let bits = list::first_bits(&options);
        if options.method == Method::Closed && class.within(bits, LONG_NANOS).is_none() {
            return Err(Error::Limit(
                "the route from the zeros is past its limit of four minutes' work and 1 GB: a zero \
                 is too near the torus, or the digits or j are too many; use the series"
                    .into(),
            ));
        }
        Ok(class)
    }

    fn off_circle(&self) -> Option<OffCircle<'_>> {
        let zeros = self.zeros.as_ref().filter(|_| self.circle.floor != Floor::Zero)?;
        Some(OffCircle::new(zeros, &self.circle.cells))
    }

    /// The route from the zeros, if it can reach that many bits.
    fn within(&self, bits: i64, nanos: f64) -> Option<OffCircle<'_>> {
        self.off_circle().filter(|route| route.fits(bits, ZEROS_SHARE * nanos))
    }

    /// Why the tail cannot be summed, as far as that is known before the work.
    fn obstacle(&self) -> Option<&'static str> {
        match &self.zeros {
            _ if self.circle.floor != Floor::Zero => None,
            None => Some(TOO_CLOSE),
            Some(zeros) if zeros.other_multiplicities().len() > MAX_ZEROS => Some(TOO_MANY),
            Some(zeros) => (torus::setup_nanos(zeros, self.circle.cells.len()) > LONG_NANOS)
                .then_some(TOO_HIGH),
        }
    }

    fn found(&self) -> &List {
        once(&self.found, || List::certify(self, &self.options, &|sums| self.is_settled(sums)))
    }

    /// Whether each value has its digits, and each step is decided.
    fn is_settled(&self, sums: &[Enclosure]) -> bool {
        let rounds = |sum: &Enclosure| verdict::rounded(sum, &self.options).is_some();
        sums.iter().all(rounds)
            && (!self.with_zero || rounds(&sums[0].clone().add(&Enclosure::exact(1))))
            && sums.windows(2).zip(self.circle.cells.windows(2)).all(|(pair, cells)| {
                !pair[0].overlaps(&pair[1]) || self.circle.are_tied([cells[0], cells[1]])
            })
    }

    /// The first terms by the recursion and the others from their expansion, at two cut points.
    fn with_tail(&self, goal: Goal<'_>) -> Option<Enclosures> {
        let (circle, zeros) =
            (&self.circle, self.zeros.as_ref().filter(|_| self.obstacle().is_none())?);
        // The error is absolute, and the values are above 2⁻¹⁶. Most of what an earlier attempt
        // lacked was lost inside the expansion, so the guard gets most of the extra bits.
        let (bits, guard) = (goal.bits + 16 - 2 * goal.extra / 3, 64 + goal.extra);
        // Even the fewest terms at these digits may be out of reach.
        (circle.head_nanos(4 * bits as u64, bits) < goal.nanos).then_some(())?;
        let tails = Tails::new(zeros, &circle.cells, bits, guard)?;
        let (cuts, nanos) = tails.cheapest(|terms| circle.head_nanos(terms, bits))?;
        (nanos < goal.nanos).then_some(())?;
        let ([first, second], (early, late)) = rayon::join(
            || circle.heads(cuts, bits),
            || rayon::join(|| tails.sums(cuts[0]), || tails.sums(cuts[1])),
        );
        let total = |heads: Vec<Enclosure>, tails: Vec<Disc>| -> Option<Vec<Enclosure>> {
            let each = heads.into_iter().zip(tails);
            let sums = each.map(|(head, tail)| Some(head.add(&tail.to_real()?).at_scale(bits + 8)));
            sums.map(|sum| sum.filter(|sum| sum.digits() >= self.options.digits)).collect()
        };
        let (values, second_cut) = (total(first, early?)?, Some(total(second, late?)?));
        Some(Enclosures { values, second_cut, terms: Some(cuts[0]), ..Enclosures::default() })
    }

    fn cell(&self, j: u64) -> Cell {
        let (a, b) = self.exponents.sorted_cell(j.max(1));
        (a as usize, b as usize)
    }
}

impl Routes for OtherZeros {
    fn series(&self, goal: Goal<'_>) -> Option<Enclosures> {
        match self.circle.floor {
            Floor::Zero => self.with_tail(goal),
            _ => Some(self.circle.enclose(goal)),
        }
    }

    fn closed(&self, goal: Goal<'_>) -> Option<Enclosures> {
        let values = self.within(goal.bits, goal.nanos)?.enclose(goal.bits)?;
        Some(Enclosures { values, ..Enclosures::default() })
    }

    fn bounds(&self, goal: Goal<'_>) -> Enclosures {
        let found = self.circle.enclose(goal);
        match self.circle.floor {
            Floor::Zero => Enclosures { shortfall: self.obstacle().or(Some(TOO_CLOSE)), ..found },
            _ => found,
        }
    }
}

impl Class for OtherZeros {
    fn sigma(&self, j: u64, _: &Options) -> Result<Evaluation> {
        let at = self.circle.cells.binary_search(&self.cell(j));
        let at =
            at.map_err(|_| Error::Input("this j is not in the list that was prepared".into()))?;
        let offset = Enclosure::exact(u8::from(j == 0));
        let mut evaluation = self.found().evaluation(at, &offset, &self.options);
        if self.found().is_cut_twice() {
            self.check.apply(self.exponents.sorted_cell(j), &mut evaluation);
        }
        Ok(evaluation)
    }

    fn memory(&self, _: u64) -> Result<f64> {
        let bits = list::first_bits(&self.options);
        let (smallness, more) =
            self.off_circle().map_or((0, 0.0), |route| (route.smallness(), route.bytes(bits)));
        Ok(self.circle.memory(bits + smallness) + more.min(MAX_BYTES))
    }

    fn known_step(&self, j: u64) -> Option<Step> {
        let cells = [j, self.exponents.block(j).end() + 1].map(|j| self.cell(j));
        self.circle.are_tied(cells).then_some(Step::Flat)
    }

    fn is_steady(&self) -> bool {
        false
    }

    fn prepare(&self) {
        self.found();
    }

    fn is_only_enclosed(&self) -> bool {
        self.obstacle().is_some()
    }

    fn shortfall(&self) -> Option<&'static str> {
        Some(self.found().shortfall())
    }
}
