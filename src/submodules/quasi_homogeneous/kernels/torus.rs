//! The tail of Σⱼ for a polynomial with zeros on the circle, summed in powers of 1/N.
//!
//! Proof: `docs/proofs/polynomials.md`, "Summing the tail".

use std::collections::{BTreeMap, BTreeSet, HashMap};

use rayon::prelude::*;

use super::determinants::Determinants;
use super::lerch::{self, Key};
use super::phases::{Frequency, Wave};
use super::quotients::{Quotients, TailTerm, by_order, closure};
use super::zeros::Zeros;
use crate::arith::bound::Bound;
use crate::arith::disc::Disc;
use crate::arith::{meter, work};
use crate::submodules::generators::exponents::Cell;

/// No expansion goes past this order, or starts past 2^this. Both are beyond the limit on work.
const MAX_ORDER: usize = 1000;
const MAX_START_BITS: u32 = 27;

/// What a term of a summation by parts takes beside its product, for its copies and its radius.
const STEP_NANOS: f64 = 400.0;

/// The time for the determinants and the numerators of that many cells.
pub fn setup_nanos(zeros: &Zeros, cells: usize) -> f64 {
    let each = zeros.multiplicities();
    let (size, order) =
        (each.iter().sum::<usize>() as f64, each.iter().map(|m| m * m).sum::<usize>() as f64);
    // A zero of multiplicity m has an exponent from −m to m, and the exponents add up to 0.
    let choices = |all: &[usize]| all.iter().map(|&m| 2.0 * m as f64 + 1.0).product::<f64>();
    let others = zeros.other_multiplicities();
    let of_unity = (choices(&each) / choices(&others)).min(zeros.order.into());
    let fixed = choices(&[others.iter().copied().max().filter(|_| of_unity == 1.0).unwrap_or(0)]);
    let terms = of_unity * choices(&others) / fixed * (order / 3.0 + 1.0);
    // Each subset of the columns has a minor, which is a sum over its row.
    let minors = size.exp2() * size * 8.0;
    product_nanos(lost_bits(zeros)) * terms * (minors + cells as f64 * size * terms * 4.0)
}

/// A product of two terms of a wave. Finding its place in the map takes about 180 ns.
fn product_nanos(scale: i64) -> f64 {
    180.0 + work::product_nanos(scale as f64, false)
}

/// The terms are divided by |det A|², which is tiny if a zero is far from the circle.
fn lost_bits(zeros: &Zeros) -> i64 {
    (2.0 * zeros.polar.iter().map(|(depth, _)| depth).sum::<f64>()) as i64
}

/// The expansions of the terms of some cells.
pub struct Tails<'a> {
    cells: &'a [Cell],
    degree: usize,
    determinants: Determinants,
    numerators: Vec<Wave>,
    /// For each gap b − a.
    denominators: BTreeMap<usize, [Wave; 4]>,
    bits: i64,
    scale: i64,
}

impl<'a> Tails<'a> {
    /// For an error of 2^−`bits`, with `guard` more bits in the work.
    pub fn new(zeros: &Zeros, cells: &'a [Cell], bits: i64, guard: i64) -> Option<Self> {
        meter::stage("expanding the terms", 0);
        let order: usize = zeros.multiplicities().iter().map(|m| m * m).sum();
        let scale = bits + guard + 4 * order as i64 + lost_bits(zeros);
        let determinants = Determinants::new(zeros, scale)?;
        let numerators = cells.par_iter().map(|&cell| determinants.numerator(cell)).collect();
        let mut denominators = BTreeMap::new();
        for (a, b) in cells {
            denominators.entry(b - a).or_insert_with(|| determinants.denominators(b - a));
        }
        Some(Self {
            cells,
            degree: zeros.degree,
            determinants,
            numerators,
            denominators,
            bits,
            scale,
        })
    }

    /// The wave over its `power` of the determinant's leading term, in powers of ε = 2ˢ/N.
    fn normalised(&self, wave: &Wave, power: i32, start: u64) -> Vec<TailTerm> {
        let Determinants { determinant, order, .. } = &self.determinants;
        // Only a real divisor keeps D real, which `Quotients` relies on.
        let lead = determinant.0[&(Frequency::default(), *order)].re().centre();
        let inverse = lead.inverse(self.scale).pow(power as u64);
        let term = |(&(frequency, n), c): (&(Frequency, i32), &Disc)| {
            let k = (power * order - n) as u32;
            (
                (k, frequency),
                (c * &inverse).times_two_to(-i64::from(k * start.ilog2())).at_scale(self.scale),
            )
        };
        wave.0.iter().map(term).collect()
    }

    /// Each factor of the denominator less its leading 1, if that leaves less than ½.
    fn divisors(&self, gap: usize, start: u64) -> Option<[Vec<TailTerm>; 4]> {
        let divisors = self.denominators[&gap].each_ref().map(|wave| {
            let mut terms = self.normalised(wave, 1, start);
            for (_, c) in terms.iter_mut().filter(|term| term.0 == Key::default()) {
                *c = std::mem::take(c) - &Disc::whole(1);
            }
            terms
        });
        let is_small =
            |terms: &Vec<TailTerm>| terms.iter().map(|(_, c)| c.size()).sum::<Bound>().is_below(-1);
        divisors.iter().all(is_small).then_some(divisors)
    }

    /// Bounds on the coefficients of each order in the expansion of a term, as far as they matter.
    /// They choose the order and the precisions, so they need not be right.
    fn sizes(&self, cell: usize, start: u64) -> Option<Vec<Bound>> {
        let (a, b) = self.cells[cell];
        let root = by_order(&self.normalised(&self.numerators[cell], 2, start));
        let divisors = self.divisors(b - a, start)?.map(|terms| by_order(&terms));
        let weight = self.determinants.factor.size() * Bound::whole(64 * start);
        let convolved = |a: &[Bound], b: &[Bound], k: usize| -> Bound {
            a.iter().take(k + 1).enumerate().filter_map(|(i, x)| Some(*x * *b.get(k - i)?)).sum()
        };
        let mut levels: [Vec<Bound>; 5] = Default::default();
        for k in 0..MAX_ORDER {
            levels[0].push(convolved(&root, &root, k) * weight);
            for (level, divisor) in divisors.iter().enumerate() {
                let next = levels[level][k] + convolved(divisor, &levels[level + 1], k);
                levels[level + 1].push(next);
            }
            if k >= 4 && levels[4][k - 1..].iter().all(|size| size.is_below(-self.bits)) {
                return Some(std::mem::take(&mut levels[4]));
            }
        }
        None
    }

    /// The cell with the largest a for each gap, whose terms converge last.
    fn hardest(&self) -> BTreeMap<usize, usize> {
        self.cells.iter().enumerate().map(|(i, (a, b))| (b - a, i)).collect()
    }

    /// The two numbers of terms after which the tails are cheapest, given the time for that many
    /// terms, with the time for all of it.
    pub fn cheapest(&self, head_nanos: impl Fn(u64) -> f64) -> Option<([u64; 2], f64)> {
        let earliest = self.cells[self.cells.len() - 1].0 as u64 + self.determinants.delay;
        let widest = *self.hardest().last_key_value()?.1;
        let mut best: Option<([u64; 2], f64)> = None;
        for bits in (4 * self.bits as u64 + 4 * self.degree as u64).ilog2() + 1..=MAX_START_BITS {
            let start = earliest.max(1 << bits);
            // The second cut has another parity, and a tail that is a fifth smaller.
            let cuts = [start, start + 2 * (start / 8) + 1].map(|n| n - self.degree as u64);
            let head = head_nanos(cuts[1]);
            if best.is_some_and(|(_, nanos)| nanos < head) {
                break;
            }
            let Some(order) = self.sizes(widest, start).map(|sizes| sizes.len() as f64) else {
                continue;
            };
            let nanos = head + 2.0 * self.tail_nanos(start, order);
            best = best.filter(|(_, least)| *least <= nanos).or(Some((cuts, nanos)));
        }
        best
    }

    /// The time for the tails from `start` on, by an expansion of that `order`.
    fn tail_nanos(&self, start: u64, order: f64) -> f64 {
        let Determinants { phases, determinant, .. } = &self.determinants;
        let frequencies: BTreeSet<Frequency> = determinant.0.keys().map(|key| key.0).collect();
        let dimension = phases.zeros.len().min(frequencies.len() / 2) as i32;
        // Every second order brings one more step in each direction.
        let of_unity = (phases.roots.len() as f64 / 2.0).min(frequencies.len() as f64);
        let entries = of_unity * order * (order / 2.0 + 1.0).powi(dimension) / 2.0;
        // Most entries have a high order, and so need only this share of the bits.
        let bits = self.scale / (i64::from(dimension) + 2) + 64;
        let gain = (start as f64 / (order + bits as f64 / 4.0)).log2().max(1.0);
        let by_parts = (bits as f64 / gain + 6.0) * (product_nanos(bits / 2) + STEP_NANOS);
        let divisions = 4.0 * determinant.0.len() as f64 * self.denominators.len() as f64;
        entries * (by_parts + divisions * product_nanos(bits))
    }

    /// For each cell, the sum of its terms after the first `terms`.
    pub fn sums(&self, terms: u64) -> Option<Vec<Disc>> {
        let start = terms + self.degree as u64;
        let root = |i: usize| self.normalised(&self.numerators[i], 2, start);
        let own = |gap: usize| {
            let all = (0..self.cells.len()).into_par_iter();
            all.filter(move |&i| self.cells[i].1 - self.cells[i].0 == gap)
        };
        let prepare = |(gap, hardest): (usize, usize)| {
            let goal = |size: Bound| self.bits + size.log2().max(-1e9) as i64;
            let goals: Vec<i64> = self.sizes(hardest, start)?.into_iter().map(goal).collect();
            let shapes: BTreeSet<Key> =
                own(gap).flat_map_iter(|i| root(i).into_iter().map(|term| term.0)).collect();
            let pairs = |&(i, f): &Key| shapes.iter().map(move |&(j, g)| (i + j, f + -g));
            let divisors = self.divisors(gap, start)?;
            let keys = closure(shapes.iter().flat_map(pairs).collect(), &divisors, goals.len());
            Some((gap, divisors, goals, keys))
        };
        let gaps: Vec<_> = self.hardest().into_par_iter().map(prepare).collect::<Option<_>>()?;
        // The sums with no divisor serve every gap.
        let orders = gaps.iter().map(|(.., keys)| keys.len()).max()?;
        let (mut wanted, mut finest) = (vec![BTreeSet::new(); orders], vec![0; orders]);
        for (k, (goal, own)) in gaps.iter().flat_map(|gap| gap.2.iter().zip(&gap.3).enumerate()) {
            wanted[k].extend(own);
            finest[k] = finest[k].max(*goal);
        }
        let plain = lerch::sums(&self.determinants.phases, start, &wanted, &finest, self.scale);
        let each = gaps.par_iter().map(|(gap, divisors, goals, keys)| {
            let sums = Quotients::new(&plain, start, divisors, goals, keys)?;
            let sum = |i: usize| {
                let square = squared_modulus(&root(i), goals.len() as u32);
                let sum = sums.combination(&square, Key::default());
                (i, sum.product(&self.determinants.factor, self.scale))
            };
            Some(own(*gap).map(sum).collect::<Vec<_>>())
        });
        let mut all = each.collect::<Option<Vec<_>>>()?.concat();
        all.sort_by_key(|(i, _)| *i);
        Some(all.into_iter().map(|(_, sums)| sums).collect())
    }
}

/// The terms of |Σ terms|² below an `order`, up to their imaginary part: each frequency stands for its
/// mirror image too. Since ε ≤ 1, the later terms are an error of the second order.
fn squared_modulus(terms: &[TailTerm], order: u32) -> Vec<TailTerm> {
    let (mut square, sizes) = (HashMap::<Key, Disc>::new(), by_order(terms));
    let mirrored: Vec<TailTerm> =
        terms.iter().map(|((k, f), c)| ((*k, -*f), c.clone().conj())).collect();
    for ((i, f), x) in terms {
        for ((j, g), y) in
            mirrored.iter().filter(|((j, g), _)| i + j < order && *f + *g >= -(*f + *g))
        {
            square.entry((i + j, *f + *g)).or_default().add_product(x, y);
        }
    }
    let late = |(i, x): (usize, &Bound)| {
        *x * sizes.iter().skip((order as usize).saturating_sub(i)).copied().sum()
    };
    let error = ((2, Frequency::default()), Disc::error(sizes.iter().enumerate().map(late).sum()));
    let finish = |((k, f), c): TailTerm| {
        ((k, f), c.clone().at_scale(c.scale() / 2).times_two_to((f != -f).into()))
    };
    let mut square: Vec<TailTerm> = square.into_iter().map(finish).collect();
    square.sort_by_key(|term| term.0);
    square.push(error);
    square
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Polynomial;

    fn zeros(text: &str) -> Zeros {
        Zeros::of(&text.parse::<Polynomial>().unwrap().coefficients()).unwrap()
    }

    #[test]
    fn the_divisor_is_real_even_if_the_top_coefficient_is_rounded_off_the_axis() {
        let mut tails = Tails::new(&zeros("(z-w)(5z-(3+4i)w)"), &[(1, 1)], 60, 64).unwrap();
        let top = (Frequency::default(), tails.determinants.order);
        let moved = Disc::point(0, 1, 20).widened(Bound::two_to(-19));
        tails.determinants.determinant.add_term(top, &moved);
        let one = Wave::term(top.0, top.1, Disc::whole(1));
        let [(_, inverse)] = &tails.normalised(&one, 1, 1024)[..] else { panic!() };
        assert!(inverse.units().1.is_zero() && !inverse.may_vanish());
    }

    #[test]
    fn two_tails_differ_by_the_terms_between_them() {
        for text in ["2z^2+zw+2w^2", "(z-w)(5z-(3+4i)w)(z-3w)", "(z+w)^2 (z-9w)"] {
            let (zeros, cell) = (zeros(text), [(2, 3)]);
            let tails = Tails::new(&zeros, &cell, 100, 64).unwrap();
            let [early, late] = [2040, 2051].map(|terms| tails.sums(terms).unwrap().remove(0));
            let term = |m: u64| {
                tails.determinants.term(&tails.numerators[0], cell[0], m + zeros.degree as u64)
            };
            let gap = (2040..2051).fold(late - &early, |sum, m| sum + &term(m)).re();
            assert!(gap.may_vanish() && gap.radius().is_below(-90), "{text}");
        }
    }
}
