//! A disc that holds all the roots of some polynomials, from their coefficients alone.

use rug::Integer;
use rug::ops::{DivRounding, Pow};

use super::dense::Dense;
use crate::arith::log2;

/// Cauchy's bound can be too large by about the degree. Each of Graeffe's steps takes the root of
/// that factor, which is worth their cost only for a radius past 2^this.
const SHARPENED_BITS: f64 = 8.0;
const GRAEFFE_STEPS: u32 = 4;

/// The mean of the roots, rounded down.
pub fn mean(f: &Dense) -> Integer {
    // Rounding down twice gives the same as once, if the second divisor is positive.
    Integer::from(&*f.0[f.degree() - 1].as_neg()).div_floor(f.lead()).div_floor(f.degree() as u32)
}

/// A whole centre and radius, for polynomials that are not constant.
pub fn disc<'a>(factors: impl Iterator<Item = &'a Dense> + Clone) -> (Integer, Integer) {
    let means = || factors.clone().map(mean);
    let centre: Integer =
        (means().min().unwrap_or_default() + means().max().unwrap_or_default()) / 2;
    let radii = factors.clone().map(|f| radius(&f.clone().shifted(&centre)));
    let largest = radii.max().unwrap_or_default();
    (centre, largest)
}

/// A whole number that exceeds the modulus of every root.
pub fn radius(f: &Dense) -> Integer {
    let steps = if f.degree() > 1 && least_bits(f) > SHARPENED_BITS { GRAEFFE_STEPS } else { 0 };
    let Dense(mut sizes) = (0..steps).fold(f.clone(), |f, _| f.squared_roots());
    sizes.iter_mut().for_each(|c| *c = -c.clone().abs());
    sizes[f.degree()].abs_mut();
    // Where the top term outweighs all the others together, there is no root.
    let excess = Dense(sizes);
    let mut radius = Integer::from(1) << (least_bits(&excess) / f64::from(1 << steps)) as u32;
    while excess.at(&radius.clone().pow(1u32 << steps)) <= 0 {
        radius += Integer::from(&radius >> 4) + 1u32;
    }
    radius
}

/// log₂ of a number that Cauchy's bound exceeds by a factor of at most 2.
pub fn least_bits(f: &Dense) -> f64 {
    let below = f.0.iter().rev().enumerate().skip(1);
    below.map(|(i, c)| (log2(c) - log2(f.lead())) / i as f64).fold(0.0, f64::max)
}
