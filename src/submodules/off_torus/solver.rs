//! The defect vectors in a box of monomials. Floating point guesses, and exact residuals bound the error.
//!
//! Proof: `docs/proofs/off-torus.md`, "The box".

use std::array::from_fn;

use nalgebra_sparse::factorization::CscCholesky;
use nalgebra_sparse::{CooMatrix, CscMatrix};
use rug::{Assign, Integer, Rational};

use super::symbol::{Offset, TorusSymbol};
use crate::arith::bound::Bound;
use crate::arith::gaussian::Gaussian;
use crate::arith::meter;

/// A solve in doubles gains at least this many bits, unless the matrix is so near to a singular one
/// that no box would be affordable.
const LEAST_GAIN: i64 = 16;

/// So many guesses share each pass over the Cholesky factor, which is too large for a cache.
pub const LANES: usize = 4;

/// The monomials below these exponents, numbered so that the symbol's matrix has a narrow band.
#[derive(Clone, Copy)]
pub struct MonomialBox {
    pub size: [usize; 2],
    strides: [usize; 2],
}

impl MonomialBox {
    pub fn new(size: [usize; 2], reach: [usize; 2]) -> Self {
        let strides =
            if reach[0] * size[1] <= reach[1] * size[0] { [size[1], 1] } else { [1, size[0]] };
        Self { size, strides }
    }

    fn len(self) -> usize {
        self.size[0] * self.size[1]
    }

    fn place(self, at: Offset) -> Option<usize> {
        let [a, b] = [0, 1].map(|i| usize::try_from(at[i]).ok().filter(|&n| n < self.size[i]));
        Some(a? * self.strides[0] + b? * self.strides[1])
    }
}

fn below([height, width]: [usize; 2]) -> impl Iterator<Item = Offset> {
    (0..height as i64).flat_map(move |a| (0..width as i64).map(move |b| [a, b]))
}

fn minus(a: Offset, b: Offset) -> Offset {
    [a[0] - b[0], a[1] - b[1]]
}

pub struct Solver<'a> {
    symbol: &'a TorusSymbol,
    terms: Vec<(Offset, &'a Gaussian<Integer>)>,
    pub monomials: MonomialBox,
    /// 1, or 2 where each unknown has a real and an imaginary part.
    parts: usize,
    /// Of the symbol's matrix over its mean.
    cholesky: CscCholesky<f64>,
}

/// A polynomial near φ or ψ: a power of one variable, plus the other variable times one in the box.
pub struct Guess<'a> {
    solver: &'a Solver<'a>,
    power: Offset,
    step: Offset,
    /// All coefficients are in units of 2^−this.
    pub scale: i64,
    one: Gaussian<Integer>,
    inner: Vec<Gaussian<Integer>>,
    /// A bound on the norm of the part of |p|² times it that lies on the multiples of the other variable.
    pub residual: Bound,
}

impl Guess<'_> {
    pub fn coefficient(&self, at: Offset) -> Option<&Gaussian<Integer>> {
        match self.solver.monomials.place(minus(at, self.step)) {
            Some(place) => Some(&self.inner[place]),
            None => (at == self.power).then_some(&self.one),
        }
    }

    /// Puts a coefficient of its product with the symbol into `sum`.
    pub fn put_image(&self, at: Offset, sum: &mut Gaussian<Integer>) {
        sum.re.assign(0);
        sum.im.assign(0);
        for &(offset, c) in &self.solver.terms {
            self.coefficient(minus(at, offset)).into_iter().for_each(|x| sum.add_product(c, x));
        }
    }

    /// Sets the residual. Gives its entries in the box, as mantissas and exponents, and its norm outside.
    fn measure(&mut self) -> (Vec<(f64, u32)>, Bound) {
        let Solver { monomials, parts, symbol, .. } = self.solver;
        let (mut entries, mut sum) = (vec![(0.0, 0); parts * monomials.len()], Gaussian::default());
        let (mut squares, reach) = ([Bound::ZERO; 2], symbol.reach());
        for at in
            below([0, 1].map(|i| monomials.size[i].max(self.power[i] as usize + 1) + reach[i]))
        {
            self.put_image([at[0] + self.step[0], at[1] + self.step[1]], &mut sum);
            let (size, place) = (Bound::modulus(&sum.re, &sum.im), monomials.place(at));
            squares[usize::from(place.is_none())] =
                squares[usize::from(place.is_none())] + size * size;
            if let Some(place) = place {
                entries[parts * place..][..*parts]
                    .iter_mut()
                    .zip([&sum.re, &sum.im])
                    .for_each(|(entry, part)| *entry = part.to_f64_exp());
            }
        }
        self.residual = (squares[0] + squares[1]).sqrt().times_two_to(-self.scale);
        (entries, squares[1].sqrt().times_two_to(-self.scale))
    }

    /// Unless the guess is as good as it gets, puts its residual into a `lane`, and gives that one's unit.
    fn pose(&mut self, lanes: &mut [[f64; LANES]], lane: usize) -> Option<i64> {
        let (before, (entries, outside)) = (self.residual.log2(), self.measure());
        let now = self.residual.log2();
        if self.residual.is_zero() || now < outside.log2() + 1.0 || now > before - LEAST_GAIN as f64
        {
            return None;
        }
        let top = entries.iter().map(|&(_, exponent)| exponent).max().unwrap_or(0);
        let (mean, shift) = self.solver.symbol.mean().to_f64_exp();
        for (row, (x, exponent)) in lanes.iter_mut().zip(entries) {
            row[lane] = x / mean * 0.5f64.powi((top - exponent).min(200) as i32);
        }
        Some(i64::from(top) - i64::from(shift))
    }

    /// Takes away a solution in units of 2^`unit`. The residual is out of date until the next `pose`.
    fn correct(&mut self, solution: impl Iterator<Item = f64>, unit: i64) {
        let mut change = Integer::new();
        let parts = self
            .inner
            .iter_mut()
            .flat_map(|x| [&mut x.re, &mut x.im].into_iter().take(self.solver.parts));
        for (part, x) in parts.zip(solution) {
            change.assign((x * 2f64.powi(64)) as i128);
            change <<= (unit - 64) as isize;
            *part -= &change;
        }
    }
}

impl<'a> Solver<'a> {
    pub fn new(symbol: &'a TorusSymbol, size: [usize; 2]) -> Option<Self> {
        let (monomials, parts) =
            (MonomialBox::new(size, symbol.reach()), 2 - usize::from(symbol.is_real()));
        let mut matrix = CooMatrix::new(parts * monomials.len(), parts * monomials.len());
        for (&offset, c) in &symbol.0 {
            let [re, im] =
                [&c.re, &c.im].map(|part| Rational::from((part, symbol.mean())).to_f64());
            let pairs = below(size)
                .filter_map(|at| monomials.place(at).zip(monomials.place(minus(at, offset))));
            for (row, column) in pairs {
                let block = [(0, 0, re), (1, 1, re), (0, 1, -im), (1, 0, im)];
                block[..parts * parts]
                    .iter()
                    .for_each(|&(i, k, x)| matrix.push(parts * row + i, parts * column + k, x));
            }
        }
        let cholesky = CscCholesky::factor(&CscMatrix::from(&matrix)).ok()?;
        Some(Self {
            symbol,
            terms: symbol.0.iter().map(|(&offset, c)| (offset, c)).collect(),
            monomials,
            parts,
            cholesky,
        })
    }

    /// Solves for each lane, forward and back. The crate's own solver reads the factor once for each.
    fn substitute(&self, x: &mut [[f64; LANES]]) {
        let less =
            |x: [f64; LANES], factor: f64, y: [f64; LANES]| from_fn(|i| x[i] - factor * y[i]);
        let (starts, rows, values) = self.cholesky.l().csc_data();
        // Each column begins on the diagonal.
        let under = |j: usize| {
            let range = starts[j] + 1..starts[j + 1];
            rows[range.clone()].iter().zip(&values[range])
        };
        for j in 0..x.len() {
            let solved = x[j].map(|x| x / values[starts[j]]);
            x[j] = solved;
            under(j).for_each(|(&i, &factor)| x[i] = less(x[i], factor, solved));
        }
        for j in (0..x.len()).rev() {
            let rest = under(j).fold(x[j], |rest, (&i, &factor)| less(rest, factor, x[i]));
            x[j] = rest.map(|x| x / values[starts[j]]);
        }
    }

    /// The guesses that start from up to `LANES` powers of the `variable`, as good as the box and the
    /// scale allow.
    pub fn guesses(&'a self, variable: usize, powers: Vec<usize>, scale: i64) -> Vec<Guess<'a>> {
        let along =
            |variable: usize, n: usize| [0, 1].map(|i| if i == variable { n as i64 } else { 0 });
        let start = |power: usize| Guess {
            solver: self,
            power: along(variable, power),
            step: along(1 - variable, 1),
            scale,
            one: Gaussian::<Integer>::real(Integer::from(1) << scale as usize),
            inner: vec![Gaussian::default(); self.monomials.len()],
            residual: Bound::INFINITE,
        };
        let mut guesses: Vec<Guess<'a>> = powers.into_iter().map(start).collect();
        let mut open: Vec<usize> = (0..guesses.len()).collect();
        loop {
            meter::heed();
            let mut lanes = vec![[0.0; LANES]; self.parts * self.monomials.len()];
            let pose = |lane: usize| Some((lane, guesses[lane].pose(&mut lanes, lane)?));
            let posed: Vec<(usize, i64)> = open.drain(..).filter_map(pose).collect();
            if posed.is_empty() {
                return guesses;
            }
            self.substitute(&mut lanes);
            for (lane, unit) in posed {
                guesses[lane].correct(lanes.iter().map(|row| row[lane]), unit);
                open.push(lane);
            }
        }
    }
}
