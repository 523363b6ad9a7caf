//! One run of the recursion at one precision, with its bounds on rounding and on the tail.

use rug::Integer;

use super::szego::{Fixed, Szego};
use super::{Cell, Circle, Settled};
use crate::arith::enclosure::Enclosure;
use crate::arith::{bit_length, meter};

/// Bounds are snapped outward to multiples of 2^−(target + this).
const GRID_BITS: i64 = 8;

/// Rounding errors are this far below the grid, so that runs at other precisions snap alike.
const SPARE_BITS: i64 = 24;

/// Before this many terms a geometric tail is expected to end the run by itself.
const FIRST_WATCHED: u64 = 2000;

/// The settings of a run.
#[derive(Clone, Copy, Debug)]
pub struct Pass {
    /// The run stops at an error of 2^−`target`.
    pub target: i64,
    /// Or after this many terms.
    pub limit: u64,
    /// An assumed bound on log₂ Π(1+|αₙ|). A run that breaks it is abandoned.
    pub growth: i64,
    /// Whether to bound the tail through the Mahler measure too.
    pub sharp: bool,
}

pub struct Outcome {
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

/// The nearest count at or below `terms` with two significant digits. Bounds are taken at these.
pub fn checkpoint(terms: u64) -> u64 {
    terms - terms % 10u64.pow(terms.ilog10().saturating_sub(1))
}

impl Pass {
    /// No sum, norm or residual errs by more than 2^this units: log₂(16N·4ᵈΔ/ε) of the proof.
    fn loss(&self, circle: &Circle) -> i64 {
        let (stages, degree) = (self.limit + circle.reach.1 as u64 + 2, circle.degree());
        let any = degree
            + i64::from(
                Integer::from(stages + degree as u64).binomial(degree as u32).significant_bits(),
            );
        let condition = circle.floor_bits().map_or(any, |bits| any.min(bits / 2 + 1));
        let length = bit_length(stages);
        let bracket =
            (condition + length / 2 + 3).max(self.growth).max(bit_length(2 * degree as u64 + 1))
                + 2;
        (length + 4) + 2 * degree + (length + 1 + self.growth + bracket)
    }

    pub fn scale(&self, circle: &Circle) -> i64 {
        let for_tail = circle.floor_bits().map_or(0, |bits| self.target / 2 + bits);
        self.loss(circle) + (self.target + GRID_BITS).max(for_tail) + SPARE_BITS
    }

    /// `None` if the assumed growth was too small.
    pub fn run(&self, circle: &Circle, settled: Settled<'_>) -> Option<Outcome> {
        let (loss, scale) = (self.loss(circle), self.scale(circle));
        let mut run = Run::start(*self, circle, loss, scale)?;
        let watched = circle.terms.is_some() || circle.floor_bits().is_none();
        // The size of the residuals at the last two powers of two.
        let mut marks = [(0, 0); 2];
        let (mut terms, mut reported) = (0u64, 0);
        meter::stage("summing the terms", self.limit);
        loop {
            for (sum, &cell) in run.sums.iter_mut().zip(&circle.cells) {
                *sum += run.szego.term(cell);
            }
            run.szego.advance()?;
            terms += 1;
            let size = run.residual_size();
            let tail = run.geometric_tail(size);
            let converged = tail.is_some_and(|tail| tail <= -self.target);
            let rate = 2.0 * (marks[0].1 - size).max(1) as f64 / (terms - marks[0].0) as f64;
            let tail_bits = tail.unwrap_or(0);
            // Early terms can promise a rate that the later ones do not keep.
            let hopeless = !self.sharp
                && !watched
                && terms.is_power_of_two()
                && terms > self.limit / 32
                && further_terms(tail_bits, self.target, rate) > 1.5 * self.limit as f64;
            let mut done = converged || hopeless || terms >= self.limit;
            if done || ((watched || terms >= FIRST_WATCHED) && terms == checkpoint(terms)) {
                run.tighten(tail, self.sharp && !converged);
                done = done || settled(&run.enclosures());
                meter::advance(if done { self.limit } else { terms } - reported);
                reported = terms;
            }
            if done {
                return Some(Outcome {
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

struct Run<'a> {
    circle: &'a Circle,
    szego: Szego<Fixed>,
    loss: i64,
    scale: i64,
    grid: i64,
    /// The partial sums, in units of 2^−`scale`.
    sums: Vec<Integer>,
    /// The best bounds so far, in units of 2^−`grid`.
    bounds: Vec<(Integer, Option<Integer>)>,
}

impl<'a> Run<'a> {
    fn start(pass: Pass, circle: &'a Circle, loss: i64, scale: i64) -> Option<Self> {
        let fixed = |n: &Integer| Integer::from(n << scale as u32);
        let moments = circle.moments.iter().map(|c| fixed(c) / &circle.moments[0]).collect();
        // log₂(1+x) ≤ 3x/2.
        let allowance = fixed(&pass.growth.into()) * 2u32 / 3u32;
        let szego = Szego::new(Fixed { scale: scale as u32, allowance }, moments, circle.reach)?;
        let count = circle.cells.len();
        let (sums, bounds) = (vec![Integer::new(); count], vec![Default::default(); count]);
        Some(Self { circle, szego, loss, scale, grid: pass.target + GRID_BITS, sums, bounds })
    }

    fn ball(&self, units: &Integer) -> Enclosure {
        Enclosure::from_units(units.clone(), Integer::from(1) << self.loss as u32, self.scale)
    }

    /// Each true residual of the current stage is below 2^this.
    fn residual_size(&self) -> i64 {
        let residuals = self.szego.stage(0).into_iter().flat_map(|stage| &stage.residuals);
        let bits = residuals.map(|residual| i64::from(residual.significant_bits()));
        bits.fold(self.loss, i64::max) + 1 - self.scale
    }

    /// Each tail is below 2^this, which bounds a²·d·max|g|²/t².
    fn geometric_tail(&self, residual_size: i64) -> Option<i64> {
        let [a, degree] = [self.circle.reach.0 as u64, self.circle.degree() as u64].map(bit_length);
        Some(2 * (a + residual_size + self.circle.floor_bits()?) + degree)
    }

    /// v = E/M² − 1 at the stage `offset` from the current one. The α² from there on sum to between
    /// v − v² and v.
    fn excess(&self, offset: isize) -> Option<Enclosure> {
        let norm = self.ball(&self.szego.stage(offset)?.norm);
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
        let geometric = geometric.map(|bits| Enclosure::from_units(1.into(), 1u8, 1 - bits));
        for (i, &cell) in self.circle.cells.iter().enumerate() {
            let sharp = if sharp { self.sharp_tails(cell) } else { [None, None] };
            for tail in sharp.iter().chain([&geometric]).flatten() {
                let (low, high) = self.ball(&self.sums[i]).add(tail).ends_at(self.grid);
                let (best_low, best_high) = std::mem::take(&mut self.bounds[i]);
                self.bounds[i] = (low.max(best_low), best_high.into_iter().chain([high]).min());
            }
        }
    }

    fn enclosures(&self) -> Vec<Enclosure> {
        let enclose = |(low, high): &(Integer, Option<Integer>)| {
            Enclosure::from_ends(low, high.as_ref().expect("some tail bound applies"), self.grid)
        };
        self.bounds.iter().map(enclose).collect()
    }
}
