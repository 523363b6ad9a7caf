//! Complex balls in fixed point. Every rounding of one happens in this file.

use std::ops::{Add, Mul, Neg, Sub};

use rug::ops::NegAssign;
use rug::{Assign, Float, Integer, Rational};

use super::bound::Bound;
use super::enclosure::Enclosure;
use super::gaussian::Gaussian;
use super::word_count;

/// From this length on, three products and some additions beat four products.
const THREE_PRODUCTS_WORDS: usize = 24;

/// The numbers within `radius` of (`re` + i·`im`)/2^`scale`.
// Each operation returns a disc that holds its result for every choice of points in the operands.
#[derive(Clone, Debug, Default)]
pub struct Disc {
    re: Integer,
    im: Integer,
    scale: i64,
    radius: Bound,
}

impl Disc {
    /// Exactly (`re` + i·`im`)/2^`scale`.
    pub fn point(re: impl Into<Integer>, im: impl Into<Integer>, scale: i64) -> Self {
        Self { re: re.into(), im: im.into(), scale, radius: Bound::ZERO }
    }

    pub fn whole(n: impl Into<Integer>) -> Self {
        Self::point(n, 0, 0)
    }

    pub fn real(ball: &Enclosure) -> Self {
        let (middle, radius) = ball.units();
        Self::point(middle, 0, ball.scale()).widened(Bound::of(radius).times_two_to(-ball.scale()))
    }

    pub fn rational(value: &Rational, scale: i64) -> Self {
        Self::real(&Enclosure::rational(value, scale))
    }

    pub fn complex(value: &Gaussian<Rational>, scale: i64) -> Self {
        Self::rational(&value.re, scale) + &Self::rational(&value.im, scale).times_i()
    }

    /// Any number of that size or less.
    pub fn error(size: Bound) -> Self {
        Self::default().widened(size)
    }

    pub fn scale(&self) -> i64 {
        self.scale
    }

    pub fn radius(&self) -> Bound {
        self.radius
    }

    /// The centre's parts, in units of 2^−`scale`.
    pub fn units(&self) -> (&Integer, &Integer) {
        (&self.re, &self.im)
    }

    /// The parts of the Gaussian integer that is nearest to the centre.
    pub fn nearest(&self) -> [Integer; 2] {
        let halves = self.clone().at_scale(1);
        [halves.re, halves.im].map(|part| (part + 1u32) >> 1u32)
    }

    pub fn centre(self) -> Self {
        Self { radius: Bound::ZERO, ..self }
    }

    pub fn widened(self, error: Bound) -> Self {
        Self { radius: self.radius + error, ..self }
    }

    fn centre_size(&self) -> Bound {
        Bound::modulus(&self.re, &self.im).times_two_to(-self.scale)
    }

    /// A bound on |z|.
    pub fn size(&self) -> Bound {
        self.centre_size() + self.radius
    }

    /// A bound on 1/|z|. It is infinite if the radius reaches half way to zero.
    pub fn inverse_size(&self) -> Bound {
        let inverse = self.centre_size().reciprocal();
        let share = self.radius * inverse;
        // 1/(1 − t) ≤ 1 + 2t for t ≤ ½.
        if share.is_below(-1) { inverse + inverse * share.times_two_to(1) } else { Bound::INFINITE }
    }

    /// The angle of the centre in double precision, for estimates.
    pub fn rough_angle(&self) -> f64 {
        Float::with_val(53, &self.im).atan2(&Float::with_val(53, &self.re)).to_f64()
    }

    /// Whether it holds nothing but zero.
    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero() && self.radius.is_zero()
    }

    /// False only if the disc is proven to exclude zero.
    pub fn may_vanish(&self) -> bool {
        !self.inverse_size().is_below(i64::MAX)
    }

    /// The real parts, unless the radius has grown past all use.
    pub fn to_real(&self) -> Option<Enclosure> {
        Some(Enclosure::from_units(self.re.clone(), self.radius.units(self.scale)?, self.scale))
    }

    pub fn re(&self) -> Self {
        Self::point(&self.re, 0, self.scale).widened(self.radius)
    }

    pub fn im(&self) -> Self {
        Self::point(&self.im, 0, self.scale).widened(self.radius)
    }

    pub fn conj(mut self) -> Self {
        self.im.neg_assign();
        self
    }

    pub fn times_i(self) -> Self {
        Self { re: -self.im, im: self.re, ..self }
    }

    /// The same disc in units of 2^−`scale`.
    pub fn at_scale(mut self, scale: i64) -> Self {
        let shift = self.scale.abs_diff(scale) as usize;
        if scale > self.scale {
            self.re <<= shift;
            self.im <<= shift;
        } else if scale < self.scale && !(self.re.is_zero() && self.im.is_zero()) {
            self.re >>= shift;
            self.im >>= shift;
            self.radius = self.radius + Bound::two_to(1 - scale);
        }
        Self { scale, ..self }
    }

    /// The exact product with 2^`exponent`.
    pub fn times_two_to(self, exponent: i64) -> Self {
        Self { scale: self.scale - exponent, radius: self.radius.times_two_to(exponent), ..self }
    }

    /// The exact product with an integer.
    pub fn times(self, factor: &Integer) -> Self {
        let radius = self.radius * Bound::of(factor);
        Self { re: self.re * factor, im: self.im * factor, radius, ..self }
    }

    /// The quotient by a nonzero integer, in the same units.
    pub fn over(self, divisor: &Integer) -> Self {
        let radius = self.radius * Bound::of(divisor).reciprocal() + Bound::two_to(1 - self.scale);
        Self { re: self.re / divisor, im: self.im / divisor, radius, ..self }
    }

    /// Adds the exact product.
    pub fn add_product(&mut self, a: &Self, b: &Self) {
        let scale = a.scale + b.scale;
        if scale < self.scale {
            return self.add_product(&a.clone().at_scale(self.scale - b.scale), b);
        }
        if scale > self.scale {
            *self = std::mem::take(self).at_scale(scale);
        }
        if [&a.im, &b.im].iter().all(|part| word_count(part) >= THREE_PRODUCTS_WORDS) {
            let shared = Integer::from(&a.re + &a.im) * &b.re;
            self.re += &shared - Integer::from(&b.re + &b.im) * &a.im;
            self.im += shared + Integer::from(&b.im - &b.re) * &a.re;
        } else {
            self.re += &a.re * &b.re;
            if !(a.im.is_zero() && b.im.is_zero()) {
                self.re -= &a.im * &b.im;
                self.im += &a.re * &b.im;
                self.im += &a.im * &b.re;
            }
        }
        if !(a.radius.is_zero() && b.radius.is_zero()) {
            self.radius = self.radius + a.size() * b.radius + b.centre_size() * a.radius;
        }
    }

    /// Moves the centre by minus the product of two centres, to less than a unit in each part. The
    /// radius stays, so the caller answers for that error. `scratch` only lends its memory.
    pub fn take_product(&mut self, a: &Self, b: &Self, scratch: &mut Self) {
        scratch.re.assign(0);
        scratch.im.assign(0);
        scratch.scale = a.scale + b.scale;
        scratch.add_product(a, b);
        let shift = (scratch.scale - self.scale) as isize;
        for (part, product) in [(&mut self.re, &mut scratch.re), (&mut self.im, &mut scratch.im)] {
            if !product.is_zero() {
                *product >>= shift;
                *part -= &*product;
            }
        }
    }

    /// A sum of products, rounded once to 2^−`scale`.
    pub fn dot<'a>(pairs: impl IntoIterator<Item = (&'a Self, &'a Self)>, scale: i64) -> Self {
        let mut sum = Self { scale: i64::MIN / 4, ..Self::default() };
        for (a, b) in pairs {
            if sum.re.is_zero() && sum.im.is_zero() {
                sum.scale = a.scale + b.scale;
            }
            sum.add_product(a, b);
        }
        if sum.re.is_zero() && sum.im.is_zero() {
            Self { scale, ..sum }
        } else {
            sum.at_scale(scale)
        }
    }

    /// The product, to 2^−`scale`.
    pub fn product(&self, other: &Self, scale: i64) -> Self {
        Self::dot([(self, other)], scale)
    }

    /// The power, in the same units.
    pub fn pow(&self, exponent: u64) -> Self {
        let bits = (0..u64::BITS - exponent.leading_zeros()).rev();
        bits.fold(Self::whole(1), |power, bit| {
            if exponent >> bit & 1 == 1 { &(&power * &power) * self } else { &power * &power }
        })
    }

    /// The quotient, to 2^−`scale`. Its radius is infinite if the divisor may vanish.
    pub fn quotient(&self, divisor: &Self, scale: i64) -> Self {
        if divisor.may_vanish() {
            return Self::error(Bound::INFINITE).at_scale(scale);
        }
        let (mut above, mut below) = (self.clone().centre(), divisor.re.clone());
        if !divisor.im.is_zero() {
            let conjugate = Self::point(&divisor.re, &*divisor.im.as_neg(), 0);
            above = above.product(&conjugate, above.scale);
            below = below.square() + divisor.im.square_ref();
        }
        let centre =
            above.times_two_to(divisor.scale).at_scale(scale.max(self.scale - divisor.scale));
        let centre = centre.over(&below).at_scale(scale);
        let spread = (self.radius + centre.size() * divisor.radius) * divisor.inverse_size();
        centre.widened(spread)
    }

    pub fn inverse(&self, scale: i64) -> Self {
        Self::whole(1).quotient(self, scale)
    }

    /// A logarithm that is continuous on the disc, and is the principal one at its centre.
    pub fn log(&self, scale: i64) -> Self {
        if self.may_vanish() {
            return Self::error(Bound::INFINITE).at_scale(scale);
        }
        let exact = |n: &Integer| Float::with_val(n.significant_bits().max(2), n);
        // Both parts are below 2^40 in size, so 44 more bits make one ulp negligible.
        let precision = scale.max(0) as u32 + 44;
        let norm = Integer::from(self.re.square_ref()) + self.im.square_ref();
        let modulus = Float::with_val(precision, norm) >> (2 * self.scale) as isize;
        let angle = Float::with_val(precision, exact(&self.im).atan2_ref(&exact(&self.re)));
        let [re, im] = [modulus.ln() >> 1u32, angle]
            .map(|part| Self::real(&Enclosure::from_float(&part, 1).at_scale(scale)));
        // The modulus was rounded too, which moved its logarithm by less than a unit.
        (re + &im.times_i()).widened(self.radius * self.inverse_size() + Bound::two_to(-scale))
    }
}

/// The exact sum, in the finer of the two units.
impl Add<&Self> for Disc {
    type Output = Self;

    fn add(mut self, other: &Self) -> Self {
        if other.scale < self.scale {
            return other.clone().at_scale(self.scale) + &self;
        }
        self = self.at_scale(other.scale);
        self.re += &other.re;
        self.im += &other.im;
        self.widened(other.radius)
    }
}

impl Neg for Disc {
    type Output = Self;

    fn neg(self) -> Self {
        Self { re: -self.re, im: -self.im, ..self }
    }
}

impl Sub<&Self> for Disc {
    type Output = Self;

    fn sub(self, other: &Self) -> Self {
        -(-self + other)
    }
}

/// The product, in the finer of the two units.
impl Mul for &Disc {
    type Output = Disc;

    fn mul(self, other: Self) -> Disc {
        self.product(other, self.scale.max(other.scale))
    }
}
