//! Functions of N of the form Σ c·Nᵏ·ωᴺ, where each ω is a product of zeros on the circle.
//!
//! A coefficient is a disc, and the true one may move inside it as N varies. That is how terms that
//! are geometrically small are carried along.

use std::collections::BTreeMap;
use std::ops::{Add, Neg};

use rug::{Float, Integer};

use crate::arith::bound::Bound;
use crate::arith::disc::Disc;
use crate::arith::enclosure::Enclosure;
use crate::arith::meter;

/// The most zeros on the circle that are no roots of unity.
pub const MAX_ZEROS: usize = 4;

/// A full turn. The order of every root of unity of degree up to 32 divides it.
pub const TURN: u64 = 64 * 27 * 25 * 7 * 11 * 13 * 17 * 19 * 23 * 29 * 31;

/// The ω of ωᴺ: a product of zeros on the circle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Frequency {
    /// Of the zeros that are no roots of unity.
    exponents: [i16; MAX_ZEROS],
    /// Roots of unity multiply exactly, so their product is one angle below [`TURN`].
    angle: u64,
}

impl Frequency {
    /// The zero at that place in the [`Phases`].
    pub fn of_zero(place: usize) -> Self {
        Self { exponents: std::array::from_fn(|i| i16::from(i == place)), angle: 0 }
    }

    pub fn of_root_of_unity(angle: u64) -> Self {
        Self { angle, ..Self::default() }
    }
}

impl Add for Frequency {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let exponents = std::array::from_fn(|i| self.exponents[i] + other.exponents[i]);
        Self { exponents, angle: (self.angle + other.angle) % TURN }
    }
}

impl Neg for Frequency {
    type Output = Self;

    fn neg(self) -> Self {
        Self { exponents: self.exponents.map(Neg::neg), angle: (TURN - self.angle) % TURN }
    }
}

/// The numbers that a [`Frequency`] is a product of. Each has modulus 1.
pub struct Phases {
    pub zeros: Vec<Disc>,
    /// All the roots of unity of one order, by their angles.
    pub roots: Vec<Disc>,
}

impl Phases {
    /// The `order` divides [`TURN`].
    pub fn new(zeros: Vec<Disc>, order: u32, scale: i64) -> Self {
        Self { zeros, roots: (0..order).map(|m| root_of_unity(m, order, scale)).collect() }
    }

    /// ωⁿ.
    pub fn power(&self, frequency: Frequency, n: i64) -> Disc {
        let order = self.roots.len() as i64;
        let steps = (frequency.angle / (TURN / order as u64)) as i64;
        let root = self.roots[(steps * n.rem_euclid(order) % order) as usize].clone();
        self.zeros.iter().zip(frequency.exponents).fold(root, |product, (zero, exponent)| {
            let power = zero.pow((i64::from(exponent) * n).unsigned_abs());
            &product * &if i64::from(exponent) * n < 0 { power.conj() } else { power }
        })
    }
}

/// exp(2πi·`m`/`order`).
pub fn root_of_unity(m: u32, order: u32, scale: i64) -> Disc {
    if (4 * m).is_multiple_of(order) {
        return (0..4 * m / order).fold(Disc::whole(1), |power, _| power.times_i());
    }
    let angle = Float::with_val(scale.max(32) as u32, m);
    let [re, im] = [angle.clone().cos_u(order), angle.sin_u(order)]
        .map(|part| Disc::real(&Enclosure::from_float(&part, 1)).at_scale(scale));
    re + &im.times_i()
}

/// The coefficient of each frequency and power of N.
#[derive(Clone, Debug, Default)]
pub struct Wave(pub BTreeMap<(Frequency, i32), Disc>);

impl Wave {
    pub fn term(frequency: Frequency, power: i32, coefficient: Disc) -> Self {
        Self([((frequency, power), coefficient)].into())
    }

    pub fn add_term(&mut self, key: (Frequency, i32), coefficient: &Disc) {
        let sum = self.0.entry(key).or_default();
        *sum = std::mem::take(sum) + coefficient;
    }

    /// Adds the product, exactly.
    pub fn add_product(&mut self, a: &Self, b: &Self) {
        meter::heed();
        for (&(f, i), x) in &a.0 {
            for (&(g, j), y) in &b.0 {
                self.0.entry((f + g, i + j)).or_default().add_product(x, y);
            }
        }
    }

    /// Rounds to 2^−`scale`. A coefficient that may be zero becomes part of an error.
    pub fn tidied(self, scale: i64) -> Self {
        let mut tidy = Self::default();
        for ((frequency, power), c) in self.0 {
            match c.at_scale(scale) {
                c if c.may_vanish() => {
                    tidy.add_term((Frequency::default(), power), &Disc::error(c.size()))
                }
                c => tidy.add_term((frequency, power), &c),
            }
        }
        tidy
    }

    pub fn negated(self) -> Self {
        Self(self.0.into_iter().map(|(key, c)| (key, -c)).collect())
    }

    pub fn conj(&self) -> Self {
        Self(self.0.iter().map(|(&(f, power), c)| ((-f, power), c.clone().conj())).collect())
    }

    /// The function at N + `by`. No power may be negative.
    pub fn shifted(&self, by: i64, phases: &Phases) -> Self {
        let (mut moved, mut turns) = (Self::default(), BTreeMap::new());
        for (&(frequency, power), c) in &self.0 {
            let mut c = c * turns.entry(frequency).or_insert_with(|| phases.power(frequency, by));
            for lower in (0..=power).rev().take(if by == 0 { 1 } else { usize::MAX }) {
                let binomial = Integer::from(power).binomial(lower as u32);
                moved.add_term((frequency, lower), &c.clone().times(&binomial));
                c = c.times(&by.into());
            }
        }
        moved
    }

    /// Any function whose modulus is at most `factor` times what the terms of this one allow.
    pub fn envelope(&self, factor: Bound) -> Self {
        let mut error = Self::default();
        for (&(_, power), c) in &self.0 {
            error.add_term((Frequency::default(), power), &Disc::error(c.size() * factor));
        }
        error
    }

    /// The value at n, for a function with no power below −1, times n.
    #[cfg(test)]
    pub fn at_times_n(&self, n: u64, phases: &Phases) -> Disc {
        let mut turns = BTreeMap::new();
        self.0.iter().fold(Disc::default(), |sum, (&(frequency, power), c)| {
            let turn = turns.entry(frequency).or_insert_with(|| phases.power(frequency, n as i64));
            sum + &(c * turn).times(&rug::ops::Pow::pow(Integer::from(n), (power + 1) as u32))
        })
    }
}
