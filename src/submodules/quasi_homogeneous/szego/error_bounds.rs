//! One run of the recursion at one precision, with its bounds on rounding and on the tail.

use rug::Integer;

use super::fixed_point::Fixed;
use super::problem::{Circle, checkpoint};
use super::recursion::{Extent, Szego};
use crate::arith::enclosure::Enclosure;
use crate::arith::gaussian::Gaussian;
use crate::arith::{bit_length, meter};
use crate::proof::list::Settled;
use crate::submodules::generators::exponents::Cell;

/// Bounds are snapped outward to multiples of 2^−(target + this).
const GRID_BITS: i64 = 8;

/// Rounding errors are this far below the grid, so that runs at other precisions snap alike.
const SPARE_BITS: i64 = 24;

/// Before this many terms a geometric tail is expected to end the run by itself.
const FIRST_WATCHED: u64 = 2000;

/// Each cell's own tail is bounded after every so many terms.
const STRIDE: u64 = 8;

/// The settings of a run.
#[derive(Clone, Copy, Debug)]
pub struct Pass {
    /// The run stops at an error of 2^−`target`.
    pub target: i64,
    /// A cell stops at that error, or at this many bits of its own sum.
    pub relative: i64,
    /// The run also stops after this many terms.
    pub limit: u64,
    /// An assumed bound on log₂ Π(1+|αₙ|). A run that breaks it is abandoned.
    pub growth: i64,
    /// It is assumed too that each cell stops within this many terms after the a-th.
    pub window: usize,
    /// Whether to bound the tail through the Mahler measure too.
    pub sharp: bool,
}

/// The assumption that a run broke.
#[derive(Debug, PartialEq, Eq)]
pub enum Broken {
    Growth,
    Window,
}

pub struct PassResult {
    pub sums: Vec<Enclosure>,
    pub terms: u64,
    /// Whether the geometric bound reached the target.
    pub converged: bool,
    /// An estimate of the bits that the tail loses with each further term.
    pub rate: f64,
    /// The geometric bound on the tail, as a power of two.
    pub tail: i64,
}

/// An estimate of the terms that bring a tail of 2^`tail` down to 2^−`target`.
pub fn further_terms(tail: i64, target: i64, rate: f64) -> f64 {
    (tail + target).max(0) as f64 / rate
}

impl Pass {
    /// No norm or residual errs by more than 2^this units: log₂(Θ/𝔲) of the proof.
    fn loss(&self, circle: &Circle) -> i64 {
        let (stages, degree) = (self.limit + circle.reach.1 as u64 + 2, circle.degree() as i64);
        let any = degree
            + i64::from(
                Integer::from(stages + degree as u64).binomial(degree as u32).significant_bits(),
            );
        let condition = circle.floor_bits().map_or(any, |bits| any.min(bits / 2 + 1));
        let length = bit_length(stages);
        let bracket =
            (condition + length / 2 + 3).max(self.growth).max(bit_length(2 * degree as u64 + 1))
                + 2;
        let complex = if circle.is_real() { Integer::LOSS } else { Gaussian::<Integer>::LOSS };
        complex + (length + 4) + 2 * degree + (length + 1 + self.growth + bracket)
    }

    pub fn scale(&self, circle: &Circle) -> i64 {
        let for_tail = circle.floor_bits().map_or(0, |bits| self.target / 2 + bits);
        // A sum errs by a unit times its root, and only the smallest needs the whole target.
        let for_sums = self.target.min((self.target + self.relative + 1) / 2) + GRID_BITS;
        self.loss(circle) + for_sums.max(for_tail) + SPARE_BITS
    }

    pub fn extent(&self, circle: &Circle) -> Extent {
        let ((a, b), gaps) = (circle.reach, circle.cells.iter().map(|(a, b)| b - a));
        let (behind, ahead) = if self.sharp { (a, b) } else { (1, gaps.fold(1, usize::max)) };
        Extent { coefficients: a, window: self.window, behind, ahead }
    }

    /// Each cell's sums of the first `early` and of the first `limit` terms, unless the growth is
    /// too large.
    pub fn heads(&self, circle: &Circle, early: u64) -> Option<[Vec<Enclosure>; 2]> {
        if circle.is_real() {
            self.heads_in::<Integer>(circle, early)
        } else {
            self.heads_in::<Gaussian<Integer>>(circle, early)
        }
    }

    fn heads_in<N: Fixed>(&self, circle: &Circle, early: u64) -> Option<[Vec<Enclosure>; 2]> {
        let mut run = PartialSums::<N>::start(*self, circle)?;
        meter::stage("summing the terms", self.limit);
        let mut after = |count: u64| {
            (0..count).try_for_each(|_| run.add_terms().map(|()| meter::advance(1)))?;
            Some(run.sums.iter().map(|sum| run.sum_ball(sum)).collect())
        };
        Some([after(early)?, after(self.limit - early)?])
    }

    pub fn run(&self, circle: &Circle, settled: Settled<'_>) -> Result<PassResult, Broken> {
        if circle.is_real() {
            self.run_in::<Integer>(circle, settled)
        } else {
            self.run_in::<Gaussian<Integer>>(circle, settled)
        }
    }

    fn run_in<N: Fixed>(
        &self,
        circle: &Circle,
        settled: Settled<'_>,
    ) -> Result<PassResult, Broken> {
        let mut run = PartialSums::<N>::start(*self, circle).ok_or(Broken::Growth)?;
        let watched = circle.terms.is_some() || circle.floor_bits().is_none();
        // The size of the residuals at the last two powers of two.
        let mut marks = [(0, 0); 2];
        let (mut terms, mut reported) = (0u64, 0);
        meter::stage("summing the terms", self.limit);
        loop {
            run.add_terms().ok_or(Broken::Growth)?;
            terms += 1;
            if circle
                .cells
                .get(run.first_open)
                .is_some_and(|&(a, _)| terms as usize > a + self.window)
            {
                return Err(Broken::Window);
            }
            if terms.is_multiple_of(STRIDE) {
                run.stop_cells(self);
            }
            let size = run.residual_size(0);
            let tail = run.geometric_tail(size);
            let converged = run.first_open == circle.cells.len()
                || tail.is_some_and(|tail| tail <= -self.target);
            let rate = 2.0 * (marks[0].1 - size).max(1) as f64 / (terms - marks[0].0) as f64;
            let tail_bits = tail.unwrap_or(0);
            // Early terms can promise a rate that the later ones do not keep.
            let hopeless = !self.sharp
                && !watched
                && terms.is_power_of_two()
                && terms > (self.limit / 32).max(2 * circle.reach.0 as u64)
                && further_terms(tail_bits, self.target, rate) > 1.5 * self.limit as f64;
            let mut done = converged || hopeless || terms >= self.limit;
            if done || ((watched || terms >= FIRST_WATCHED) && terms == checkpoint(terms)) {
                run.tighten(tail, self.sharp && !converged);
                done = done || settled(&run.enclosures());
                meter::advance(if done { self.limit } else { terms } - reported);
                reported = terms;
            }
            if done {
                return Ok(PassResult {
                    sums: run.enclosures(),
                    terms,
                    converged,
                    rate,
                    tail: tail_bits,
                });
            }
            if terms.is_power_of_two() {
                marks = [marks[1], (terms, size)];
            }
        }
    }
}

/// The state of a pass: the recursion, and each cell's sum and bounds so far.
struct PartialSums<'a, N> {
    circle: &'a Circle,
    szego: Szego<N>,
    loss: i64,
    scale: i64,
    grid: i64,
    terms: usize,
    /// The partial sums, in units of 4^−`scale`.
    sums: Vec<Integer>,
    /// The best bounds so far, in units of 2^−`grid`.
    bounds: Vec<(Integer, Option<Integer>)>,
    /// Which cells have their final bounds, and the first that has not.
    stopped: Vec<bool>,
    first_open: usize,
}

impl<'a, N: Fixed> PartialSums<'a, N> {
    fn start(pass: Pass, circle: &'a Circle) -> Option<Self> {
        let (loss, scale, count) = (pass.loss(circle), pass.scale(circle), circle.cells.len());
        let fixed = |n: &Integer| Integer::from(n << scale as u32);
        let share = |part: &Integer| fixed(part) / &circle.moments[0].re;
        let moments =
            circle.moments.iter().map(|c| N::new(Gaussian { re: share(&c.re), im: share(&c.im) }));
        // log₂(1+x) ≤ 3x/2.
        let allowance = fixed(&pass.growth.into()) * 2u32 / 3u32;
        Some(Self {
            circle,
            szego: Szego::new(moments.collect(), scale as u32, allowance, pass.extent(circle))?,
            loss,
            scale,
            grid: pass.target + GRID_BITS,
            terms: 0,
            sums: vec![Integer::new(); count],
            bounds: vec![Default::default(); count],
            stopped: vec![false; count],
            first_open: 0,
        })
    }

    /// The cells that have not stopped, among those whose terms have begun: before m = a − d they vanish.
    fn open_cells(&self) -> Vec<usize> {
        let begun =
            self.circle.cells.partition_point(|&(a, _)| a <= self.terms + self.circle.degree());
        (self.first_open..begun).filter(|&i| !self.stopped[i]).collect()
    }

    fn add_terms(&mut self) -> Option<()> {
        meter::heed();
        for i in self.open_cells() {
            self.sums[i] += self.szego.term(self.circle.cells[i]).real();
        }
        self.terms += 1;
        self.szego.advance()
    }

    fn ball(&self, units: &Integer) -> Enclosure {
        Enclosure::from_units(units.clone(), Integer::from(1) << self.loss as u32, self.scale)
    }

    /// A sum of terms errs by at most Θ times its root, and 3Θ².
    fn sum_ball(&self, units: &Integer) -> Enclosure {
        let error = self.loss + ((units.bits() + 1) / 2).max(self.loss + 2) + 1;
        Enclosure::from_units(units.clone(), Integer::from(1) << error as u32, 2 * self.scale)
    }

    /// The true values of these numbers are below 2^this.
    fn size(&self, numbers: &[N]) -> i64 {
        numbers.iter().map(N::bits).fold(self.loss, i64::max) + 1 - self.scale
    }

    fn residual_size(&self, offset: usize) -> i64 {
        self.szego.stage(offset as isize).map_or(0, |stage| self.size(&stage.residuals))
    }

    /// The |α|² from a stage on sum to less than 2^this, which bounds d·max|g|²/t².
    fn coefficient_tail(&self, residual_size: i64) -> Option<i64> {
        Some(
            2 * (residual_size + self.circle.floor_bits()?)
                + bit_length(self.circle.degree() as u64),
        )
    }

    /// Each tail is below 2^this.
    fn geometric_tail(&self, residual_size: i64) -> Option<i64> {
        Some(self.coefficient_tail(residual_size)? + 2 * bit_length(self.circle.reach.0 as u64))
    }

    /// The tail of one cell is below 2^this, which bounds d⁴·U²·L/t² of the proof.
    fn own_tail(&self, (a, b): Cell) -> Option<i64> {
        let [near, far] =
            [0, b - a].map(|offset| self.coefficient_tail(self.residual_size(offset)));
        let floor = self.circle.floor_bits()?;
        // U is a sum of three parts: the computed size, its error Θ/√τ, and the later change.
        let (computed, error) =
            (self.size(self.szego.coefficients(a)), self.loss - self.scale + floor / 2 + 1);
        let coefficients = computed.max(error).max((near? + floor) / 2 + 1) + 2;
        Some(4 * bit_length(self.circle.degree() as u64) + 2 * (coefficients + floor) + far?)
    }

    fn stop_cells(&mut self, pass: &Pass) {
        for i in self.open_cells() {
            let enough =
                (self.sums[i].bits() - 2 * self.scale - pass.relative - 2).max(-pass.target);
            if let Some(tail) = self.own_tail(self.circle.cells[i]).filter(|&tail| tail <= enough) {
                self.narrow(i, &up_to(tail));
                self.stopped[i] = true;
            }
        }
        self.first_open +=
            self.stopped[self.first_open..].iter().take_while(|&&stopped| stopped).count();
    }

    /// v = E/M² − 1 at the stage `offset` from the current one. The |α|² from there on sum to between
    /// v − v² and v.
    fn excess(&self, offset: isize) -> Option<Enclosure> {
        let norm = self.ball(self.szego.stage(offset)?.norm.real());
        Some(norm.mul(self.circle.inverse_measure(), self.scale).sub(&Enclosure::exact(1)))
    }

    /// The tail is at most a²v, and within (2a²(a+b−1) + 1)·v² of a later v.
    fn sharp_tails(&self, (a, b): Cell) -> [Option<Enclosure>; 2] {
        let (square, (a, b)) = (Integer::from(a * a), (a as isize, b as isize));
        let coarse = self.excess(b - a).map(|v| v.times(&square).hull(&Enclosure::exact(0)));
        let fine = self.excess(1 - a).zip(self.excess(b - 1)).map(|(early, late)| {
            late.widened(&early.mul(&early, self.scale).times(&(square * 2 * (a + b - 1) + 1)))
        });
        [coarse, fine]
    }

    /// Intersects the bounds with those that the current terms give.
    fn tighten(&mut self, geometric: Option<i64>, sharp: bool) {
        let geometric = geometric.map(up_to);
        for (i, &cell) in self.circle.cells.iter().enumerate().skip(self.first_open) {
            if !self.stopped[i] {
                let sharp = if sharp { self.sharp_tails(cell) } else { [None, None] };
                sharp.iter().chain([&geometric]).flatten().for_each(|tail| self.narrow(i, tail));
            }
        }
    }

    fn narrow(&mut self, i: usize, tail: &Enclosure) {
        let (low, high) = self.sum_ball(&self.sums[i]).add(tail).ends_at(self.grid);
        let (best_low, best_high) = std::mem::take(&mut self.bounds[i]);
        self.bounds[i] = (low.max(best_low), best_high.into_iter().chain([high]).min());
    }

    fn enclosures(&self) -> Vec<Enclosure> {
        let enclose = |(low, high): &(Integer, Option<Integer>)| {
            Enclosure::from_ends(low, high.as_ref().expect("some tail bound applies"), self.grid)
        };
        self.bounds.iter().map(enclose).collect()
    }
}

/// From 0 to 2^`bits`.
fn up_to(bits: i64) -> Enclosure {
    Enclosure::from_units(1.into(), 1u8, 1 - bits)
}
