//! The terms of Σⱼ as rational functions, where all zeros of q are roots of unity.
//!
//! Proof: `docs/proofs/polynomials.md`, "Roots of unity".

use rug::Integer;

use super::zeros;
use crate::algebra::cayley;
use crate::algebra::dense::Dense;
use crate::algebra::gcd::separate;
use crate::algebra::rational_function::RationalFunction;
use crate::arith::gaussian::Gaussian;
use crate::arith::meter;

/// The period times the square of the determinants' degree. One value then takes some seconds.
const MAX_SIZE: usize = 40_000;

type Whole = Gaussian<Integer>;
type WholeVector = Vec<Whole>;

/// A vector whose entries are polynomials in N on each class of N modulo the period.
#[derive(Debug)]
struct Periodic {
    /// The first N of the first class.
    origin: i64,
    /// For each class, the forward differences at its first N.
    classes: Vec<Vec<WholeVector>>,
}

impl Periodic {
    /// From `count` values on each class.
    fn new(values: &[WholeVector], origin: usize, period: usize, count: usize) -> Self {
        let class = |first: usize| {
            let mut table: Vec<WholeVector> =
                values[first..].iter().step_by(period).take(count).cloned().collect();
            for done in 1..count {
                meter::heed();
                for i in (done..count).rev() {
                    let (lower, upper) = table.split_at_mut(i);
                    upper[0].iter_mut().zip(&lower[i - 1]).for_each(|(x, y)| *x -= y);
                }
            }
            table
        };
        Self { origin: origin as i64, classes: (0..period).map(class).collect() }
    }

    /// By Newton's formula.
    fn at(&self, n: i64) -> WholeVector {
        meter::heed();
        let (offset, period) = (n - self.origin, self.classes.len() as i64);
        let (differences, steps) =
            (&self.classes[offset.rem_euclid(period) as usize], offset.div_euclid(period));
        let (mut sum, mut binomial) =
            (vec![Whole::default(); differences[0].len()], Whole::real(1));
        for (k, difference) in (0..).zip(differences) {
            sum.iter_mut().zip(difference).for_each(|(sum, x)| sum.add_product(x, &binomial));
            binomial.re = (binomial.re * (steps - k)).div_exact(&(k + 1).into());
        }
        sum
    }
}

#[derive(Debug)]
pub struct Cyclotomic {
    degree: usize,
    period: usize,
    /// The sum of the squared multiplicities, which is the degree of the determinants.
    order: usize,
    /// xᴺ modulo q, and the Gram matrix G of those up to N, by rows.
    powers: Periodic,
    gram: Periodic,
    /// det G; the conjugate of adj G times the first power; adj G times the last.
    determinant: Periodic,
    start: Periodic,
    end: Periodic,
}

/// The least L for which each zero of q is an L-th root of unity, if it is at most `limit`.
fn period(q: &[Whole], limit: usize) -> Option<usize> {
    let radical = separate(vec![(cayley::norm(q), 1)])
        .iter()
        .fold(Dense::constant(1), |p, (f, _)| p.times(f));
    let mut power = Dense::constant(1);
    (1..=limit).find(|_| {
        meter::heed();
        power = Dense::linear(0, 1).times(&power).modulo(&radical);
        power == Dense::constant(1)
    })
}

impl Cyclotomic {
    /// `None` unless all zeros are roots of unity, within the limit. The last coefficient is positive.
    pub fn new(q: &[Whole]) -> Option<Self> {
        let d = q.len() - 1;
        if q[d] != Whole::real(1) || q[0].norm() != 1 || q.iter().any(|c| c.norm() >> (2 * d) > 0) {
            return None;
        }
        let (factors, at_minus_one) = zeros::factors(q);
        let each = || {
            factors.iter().map(|(f, e)| (f.degree(), *e as usize / 2)).chain([(1, at_minus_one)])
        };
        let order = each().map(|(count, m)| count * m * m).sum::<usize>().max(d);
        let highest = each().map(|(_, m)| m).fold(1, usize::max);
        let period = period(q, MAX_SIZE / order.pow(2))?;

        // Up to N = d − 1 the powers are the unit vectors.
        let unit =
            |i: usize| (0..d).map(|j| Whole::real(u8::from(i == j))).collect::<WholeVector>();
        let (mut power, mut determinant) = (unit(d - 1), Integer::from(1));
        let mut gram: WholeVector = (0..d).flat_map(unit).collect();
        let (mut adjugate, mut samples) = (gram.clone(), <[Vec<WholeVector>; 5]>::default());
        for n in 0..period * (order + 1).max(2 * highest) {
            meter::heed();
            let top = -power.pop()?;
            power.insert(0, Whole::default());
            power.iter_mut().zip(q).for_each(|(x, c)| x.add_product(&top, c));
            // Adding v·v* to G changes its determinant and its adjugate by Sylvester's identity.
            let image: WholeVector =
                adjugate.chunks(d).map(|row| Whole::dot(row.iter().zip(&power))).collect();
            let [mirrored, lowered] =
                [&power, &image].map(|v| v.iter().map(Whole::conj).collect::<WholeVector>());
            let next = Whole::dot(mirrored.iter().zip(&image)).re + &determinant;
            for (at, entry) in adjugate.iter_mut().enumerate() {
                let mut new = -std::mem::take(entry).scaled(&next);
                new.add_product(&image[at / d], &lowered[at % d]);
                *entry = -new.over(&determinant);
                gram[at].add_product(&power[at / d], &mirrored[at % d]);
            }
            determinant = next;
            let early = if n < 2 * highest * period { gram.clone() } else { Vec::new() };
            let values = [
                power.clone(),
                early,
                vec![Whole::real(&determinant)],
                adjugate[..d].to_vec(),
                image,
            ];
            samples.iter_mut().zip(values).for_each(|(all, value)| all.push(value));
        }
        let [powers, gram, determinant, start, end] =
            [(0, highest), (1, 2 * highest), (2, order + 1), (3, order), (4, order)]
                .map(|(i, count)| Periodic::new(&samples[i], d, period, count));
        Some(Self { degree: d, period, order, powers, gram, determinant, start, end })
    }

    /// About how many products one cell's summands take.
    pub fn work(&self) -> usize {
        self.period * self.order.pow(2)
    }

    /// Rational functions whose values at s = 0, 1, … are all the nonzero terms of the cell.
    pub fn summands(&self, (a, b): (u64, u64)) -> Vec<RationalFunction> {
        let (d, a, gap) = (self.degree, a as i64, (b - a) as i64);
        // Column i of the a-th power of the companion matrix is power a + i.
        let columns: Vec<WholeVector> = (a..).take(d).map(|n| self.powers.at(n)).collect();
        let product = |n: i64| {
            let (start, gram, end) = (self.start.at(n), self.gram.at(n - a), self.end.at(n + gap));
            let left: WholeVector =
                columns.iter().map(|column| Whole::dot(start.iter().zip(column))).collect();
            let right: WholeVector =
                gram.chunks(d).map(|row| Whole::dot(row.iter().zip(&end))).collect();
            Whole::dot(left.iter().zip(&right))
        };
        let class = |first: i64| {
            let points = |count: usize| (first..).step_by(self.period).take(count);
            let values: WholeVector = points(2 * self.order).map(product).collect();
            let (re, divisor) = interpolate(values.iter().map(|x| x.re.clone()).collect());
            let (im, _) = interpolate(values.into_iter().map(|x| x.im).collect());
            let (mut numerator, mut factors) = (re.times(&re), Vec::new());
            numerator.add_multiple(&im.times(&im), Integer::ONE, 0);
            for shift in [0, -1, gap, gap - 1] {
                let values = points(self.order + 1)
                    .map(|n| self.determinant.at(n + shift).swap_remove(0).re);
                let (factor, below) = interpolate(values.collect());
                numerator = numerator.scaled(&below);
                factors.push((factor, 1));
            }
            RationalFunction::new(numerator, divisor.square(), factors)
        };
        (a.max(d as i64)..).take(self.period).map(class).collect()
    }
}

/// The polynomial with these values at 0, 1, 2, …, as a numerator and a divisor.
fn interpolate(mut values: Vec<Integer>) -> (Dense, Integer) {
    for done in 1..values.len() {
        meter::heed();
        for i in (done..values.len()).rev() {
            let (lower, upper) = values.split_at_mut(i);
            upper[0] -= &lower[i - 1];
        }
    }
    let (mut sum, mut divisor) = (Dense::default(), Integer::from(1));
    for (k, difference) in values.into_iter().enumerate().rev() {
        sum = Dense::linear(-(k as i64), 1).times(&sum);
        sum.add_multiple(&Dense::constant(difference), &divisor, 0);
        divisor *= k.max(1);
    }
    (sum, divisor)
}
