//! The terms of Σⱼ at large N, as quotients of determinants in N and in the zeros on the circle.
//!
//! Proof: `docs/proofs/polynomials.md`, "Zeros on the circle".

use std::collections::BTreeMap;

use rayon::prelude::*;
use rug::Integer;
use rug::ops::Pow;

use super::blaschke::{Blaschke, Vector, conjugate, length};
use super::phases::{Frequency, Phases, TURN, Wave};
use super::zeros::Zeros;
use crate::arith::bound::Bound;
use crate::arith::disc::Disc;
use crate::submodules::generators::exponents::Cell;

/// The sequence t^`power`·ζᵗ, for the zero ζ of that frequency.
#[derive(Clone, Copy)]
struct Kernel {
    frequency: Frequency,
    power: usize,
}

/// A term is |Y(N)|²·`factor` / (D(N)·D(N−1)·D(N+b−a)·D(N+b−a−1)), from N = a + `delay` on.
pub struct Determinants {
    pub phases: Phases,
    pub delay: u64,
    pub factor: Disc,
    /// D, and its degree in N.
    pub determinant: Wave,
    pub order: i32,
    scale: i64,
    kernels: Vec<Kernel>,
    /// The Gram matrix S of the kernels, after those inside the disc are projected out.
    gram: Vec<Vec<Wave>>,
    /// adj S times the first coefficients of the kernels, conjugated, and times the last ones.
    start: Vec<Wave>,
    end: Vec<Wave>,
    /// 16β²η of the proof.
    coupling: Bound,
}

fn kernels(zeros: &Zeros, scale: i64) -> (Phases, Vec<Kernel>) {
    let (mut phases, mut frequencies, mut kernels) =
        (Vec::new(), Vec::<Frequency>::new(), Vec::new());
    for (i, zero) in zeros.on_circle(scale).into_iter().enumerate() {
        let frequency = match (zero.angle, zero.conjugate) {
            (Some(angle), _) => Frequency::of_root_of_unity(angle),
            (_, Some(other)) if other < i => -frequencies[other],
            _ => {
                phases.push(zero.value);
                Frequency::of_zero(phases.len() - 1)
            }
        };
        frequencies.push(frequency);
        kernels.extend((0..zero.multiplicity).map(|power| Kernel { frequency, power }));
    }
    let frequency = Frequency::of_root_of_unity(TURN / 2);
    kernels.extend((0..zeros.at_minus_one).map(|power| Kernel { frequency, power }));
    (Phases::new(phases, zeros.order, scale), kernels)
}

fn binomial(n: usize, k: usize) -> Integer {
    Integer::from(n).binomial(k as u32)
}

/// Σ_{t≤N} t^`power`·ωᵗ, as ωᴺ·R(N) and a constant, where R(t) − R(t−1)/ω = t^`power`.
fn power_sum(frequency: Frequency, power: usize, phases: &Phases, scale: i64) -> Wave {
    let (is_one, back) = (frequency == Frequency::default(), phases.power(frequency, -1));
    let mut rest: Vector = (0..=power).map(|k| Disc::whole(u8::from(k == power))).collect();
    let mut sum = Wave::default();
    for top in (0..=power).rev() {
        let degree = top + usize::from(is_one);
        let pivot = if is_one { Disc::whole(degree) } else { Disc::whole(1) - &back };
        let coefficient = rest[top].quotient(&pivot, scale);
        let earlier = &coefficient * &back;
        for (k, rest) in rest.iter_mut().enumerate().take(top) {
            let sign = if (degree - k).is_multiple_of(2) { 1 } else { -1 };
            *rest = earlier.clone().times(&(binomial(degree, k) * sign)) + rest;
        }
        sum.add_term((frequency, degree as i32), &coefficient);
        sum.add_term(
            (Frequency::default(), 0),
            &if degree.is_multiple_of(2) { -earlier } else { earlier },
        );
    }
    sum
}

/// For each kernel, the inner products Σ Aᵗe·conj(tᵖζᵗ) with the kernels inside the disc.
fn overlaps(blaschke: &Blaschke, kernels: &[Kernel], phases: &Phases) -> Vec<Vector> {
    let mut columns: Vec<Vector> = Vec::new();
    for &Kernel { frequency, power } in kernels {
        let (lambda, mut right) = (phases.power(frequency, -1), blaschke.first());
        if power > 0 {
            let lower = &columns[columns.len() - power..];
            let entry = |k: usize| {
                (0..power).fold(Disc::default(), |sum, i| {
                    sum + &lower[i][k].clone().times(&binomial(power, i))
                })
            };
            right = blaschke.next(&(0..right.len()).map(entry).collect::<Vector>());
            right.iter_mut().for_each(|x| *x = &*x * &lambda);
        }
        columns.push(blaschke.solve(&lambda, &right));
    }
    columns
}

/// The minors with all the rows, by the set of their columns. The last two columns never go together.
fn minors(rows: &[Vec<Wave>], scale: i64) -> BTreeMap<u32, Wave> {
    let (width, both) = (rows.len() + 2, 3 << rows.len());
    let mut minors = BTreeMap::from([(0, Wave::term(Frequency::default(), 0, Disc::whole(1)))]);
    for (done, row) in rows.iter().enumerate() {
        let sets = (0u32..1 << width)
            .into_par_iter()
            .filter(|set| set.count_ones() as usize == done + 1 && set & both != both);
        let expand = |set: u32| {
            let mut sum = Wave::default();
            for (place, column) in (0..width).filter(|column| set >> column & 1 == 1).enumerate() {
                let entry = if (place + done) % 2 == 0 {
                    row[column].clone()
                } else {
                    row[column].clone().negated()
                };
                sum.add_product(&entry, &minors[&(set ^ 1 << column)]);
            }
            (set, sum.tidied(scale))
        };
        minors = sets.map(expand).collect();
    }
    minors
}

impl Determinants {
    /// For at most four zeros on the circle that are no roots of unity.
    /// `None` if another zero is too near it.
    pub fn new(zeros: &Zeros, scale: i64) -> Option<Self> {
        let (phases, kernels) = kernels(zeros, scale);
        let (size, none) = (kernels.len(), Frequency::default());
        // η is a high power of the delay times a norm, so the norm needs that many more bits.
        let fine = scale + 36 * (size as i64 + 2);
        let blaschke = Blaschke::new(&zeros.inside(fine), fine)?;
        let eta = |delay: u64, norm: Bound| {
            Bound::whole(size as u64) * Bound::whole(2 * delay).pow(size as u64 + 1) * norm
        };
        let decay =
            blaschke.decay(|decay| eta(decay.reach(), decay.at(decay.reach())).is_below(-scale))?;
        let delay = decay.until(-scale - 1 - eta(decay.reach(), Bound::two_to(0)).log2() as i64);
        let eta = eta(delay, decay.at(delay));

        let columns = overlaps(&blaschke, &kernels, &phases);
        let error =
            (length(columns.iter().flatten()) + Bound::two_to(0)).pow(2).times_two_to(2) * eta;
        let projected = |i: usize, v: &Vector| {
            -Disc::dot(conjugate(&columns[i]).iter().zip(v), scale).widened(error)
        };
        let row = |(i, own): (usize, &Kernel)| {
            let entry = |(other, column): (&Kernel, &Vector)| {
                let mut sum = power_sum(
                    own.frequency + -other.frequency,
                    own.power + other.power,
                    &phases,
                    scale,
                );
                sum.add_term((none, 0), &projected(i, column));
                sum
            };
            let first = projected(i, &blaschke.first()) + &Disc::whole(u8::from(own.power == 0));
            let mut last = Wave::term(own.frequency, own.power as i32, Disc::whole(1));
            last.add_term((none, 0), &Disc::error(error));
            kernels
                .iter()
                .zip(&columns)
                .map(entry)
                .chain([Wave::term(none, 0, first), last])
                .collect()
        };
        let mut gram: Vec<Vec<Wave>> = kernels.iter().enumerate().map(row).collect();
        let (minors, all) = (minors(&gram, scale), (1u32 << size) - 1);
        gram.iter_mut().for_each(|row| row.truncate(size));
        // Cramer's rule, with the right side moved from the last column to its place.
        let solution = |right: usize, i: usize| {
            let minor = minors[&(all ^ 1 << i | 1 << (size + right))].clone();
            if (size - 1 - i).is_multiple_of(2) { minor } else { minor.negated() }
        };
        let inside = Bound::whole(8 * zeros.degree as u64) * eta.pow(2);
        Some(Self {
            delay,
            factor: Disc::whole(1).widened(inside).quotient(&blaschke.determinant_squared(), scale),
            determinant: minors[&all].clone(),
            order: zeros.multiplicities().iter().map(|m| (m * m) as i32).sum(),
            start: (0..size).map(|i| solution(0, i).conj()).collect(),
            end: (0..size).map(|i| solution(1, i)).collect(),
            coupling: error.times_two_to(2),
            phases,
            scale,
            kernels,
            gram,
        })
    }

    /// The function Y(N) whose squared modulus is the numerator of a cell's terms. Its degree in N is
    /// below twice that of D.
    pub fn numerator(&self, (a, b): Cell) -> Wave {
        let (gap, size, none) = ((b - a) as i64, self.kernels.len(), Frequency::default());
        let end: Vec<Wave> = self.end.iter().map(|y| y.shifted(gap, &self.phases)).collect();
        let mut sum = Wave::default();
        for (i, row) in self.gram.iter().enumerate() {
            let (mut left, mut right, own) = (Wave::default(), Wave::default(), self.kernels[i]);
            // Moving tᵖζᵗ by a mixes it with the lower powers at the same zero.
            let turn = self.phases.power(own.frequency, a as i64);
            for above in (i..size).take_while(|&j| self.kernels[j].power == own.power + j - i) {
                let weight = binomial(own.power + above - i, own.power)
                    * Integer::from(a).pow((above - i) as u32);
                left.add_product(
                    &self.start[above],
                    &Wave::term(none, 0, turn.clone().times(&weight)),
                );
            }
            row.iter().zip(&end).for_each(|(entry, y)| {
                right.add_product(&entry.shifted(-(a as i64), &self.phases), y)
            });
            sum.add_product(&left.tidied(self.scale), &right.tidied(self.scale));
        }
        let factor =
            self.coupling * Bound::whole(size as u64) * Bound::whole(a as u64 + 1).pow(size as u64);
        let (mut left, mut right, one) =
            (self.determinant.envelope(factor), Wave::default(), Bound::two_to(0));
        let unit = |power: i32| Wave::term(none, power, Disc::whole(1));
        right.add_product(&self.determinant.shifted(gap, &self.phases).envelope(one), &unit(-1));
        self.start.iter().for_each(|x| left.add_product(&x.envelope(factor), &unit(0)));
        end.iter().for_each(|y| right.add_product(&y.envelope(one), &unit(0)));
        sum.add_product(&left, &right);
        sum.tidied(self.scale)
    }

    /// The four factors of the denominator.
    pub fn denominators(&self, gap: usize) -> [Wave; 4] {
        [0, -1, gap as i64, gap as i64 - 1].map(|by| self.determinant.shifted(by, &self.phases))
    }

    /// The term at N of the cell that has this numerator.
    #[cfg(test)]
    pub fn term(&self, numerator: &Wave, (a, b): Cell, n: u64) -> Disc {
        let above = numerator.at_times_n(n, &self.phases).times(&n.into());
        let below = self.denominators(b - a).map(|d| d.at_times_n(n, &self.phases));
        let below = below.iter().fold(Disc::whole(1), |product, d| &product * d);
        (&(&above * &above.clone().conj()) * &self.factor).quotient(&below, self.scale)
    }
}
