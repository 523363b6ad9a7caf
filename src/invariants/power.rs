//! The invariants of \[(zᵏ ± wˡ)ʳ\], by two routes. Derivation: `docs/polynomials.md`, "Powers".

use rug::{Integer, Rational};

use crate::arith::dense::{Dense, Summand};
use crate::arith::enclosure::Enclosure;
use crate::closed::form::ExactForm;
use crate::closed::formula::Formula;
use crate::closed::{self, partial_fractions};
use crate::error::Result;
use crate::evaluate::cell::smallness;
use crate::evaluate::options::{Method, Options};
use crate::evaluate::quantity::Quantity;
use crate::evaluate::route::Estimate;
use crate::series::Acceleration;
use crate::series::telescope::Reduced;

fn binomial(n: u64, k: u32) -> Integer {
    Integer::from(n).binomial(k)
}

/// The r for which the coefficients are those of ±(1 ± x)ʳ, if there is one.
pub fn exponent(q: &[Integer]) -> Option<u32> {
    let r = q.len() as u32 - 1;
    let ratio = Integer::from(&q[0] * q.get(1)?).signum();
    let mut sign = q[0].clone().signum();
    let matches = (0..).zip(q).all(|(i, c)| {
        let expected = binomial(r.into(), i) * &sign;
        sign *= &ratio;
        *c == expected
    });
    matches.then_some(r)
}

/// The term of Σⱼ at h = max(b, a+b−r) + s, for the cell (a,b) with 1 ≤ a ≤ b. Earlier ones vanish.
pub fn summand(r: u32, (a, b): (u64, u64)) -> Summand {
    let x = a.saturating_sub(r.into()) as i64 + 1;
    let y = x + (b - a) as i64;
    let moment =
        |s: u32| binomial((2 * r).into(), r + s) * if s.is_multiple_of(2) { 1 } else { -1 };
    let ends: Vec<Dense> = (0..r).map(|t| Dense::rising(y - i64::from(t), r - 1)).collect();
    let mut root = Dense::default();
    for i in (1..=r).take_while(|&i| u64::from(i) <= a) {
        let (mut residual, place) = (Dense::default(), a - u64::from(i));
        let weight = binomial(place + u64::from(r) - 1, r - 1) * r;
        for (t, end) in (0..=r - i).zip(&ends) {
            residual.add_multiple(end, &(moment(i + t) * binomial((t + r).into(), r)), 0);
        }
        root.add_multiple(&residual.times(&Dense::rising(x - place as i64, r)), &weight, 0);
    }
    Summand { numerator: root.times(&root), x, y, n: 2 * i64::from(r) }
}

/// A cell of F that costs about as much.
pub fn like(r: u32, (a, b): (u64, u64)) -> (u64, u64) {
    if b - a < 2 * u64::from(r) { (a, a) } else { (a, b) }
}

/// Σⱼ by the series, closely enough to tell neighbours apart: they differ by about 1/b².
pub fn rough(r: u32, cell: (u64, u64)) -> Result<Enclosure> {
    let scale = 2 * smallness(cell.0, cell.1) + 64;
    Ok(Reduced::new(&summand(r, cell)).enclose(scale, Acceleration::Auto)?.0)
}

/// One Σⱼ with j ≥ 1. The routes have the summand in common, and nothing else.
pub struct Power {
    options: Options,
    cell: (u64, u64),
    reduced: Option<Reduced>,
    formula: Option<Formula>,
    form: Option<ExactForm>,
}

impl Power {
    pub fn new(r: u32, cell: (u64, u64), options: Options) -> Self {
        let summand = summand(r, cell);
        let reduced = (options.method != Method::Closed).then(|| Reduced::new(&summand));
        let formula = (options.method != Method::Series).then(|| partial_fractions::sum(&summand));
        let fits = |formula: &&Formula| {
            let (mu, nu) = formula.like();
            closed::may_fit(mu, nu, options.form_digits())
        };
        let form = formula.as_ref().filter(fits).map(Formula::exact);
        Self { options, cell, reduced, formula, form }
    }
}

impl Quantity for Power {
    fn smallness(&self) -> i64 {
        smallness(self.cell.0, self.cell.1)
    }

    fn series(&self, scale: i64) -> Result<Estimate> {
        let reduced = self.reduced.as_ref().expect("the method has the series");
        let (enclosure, terms) = reduced.enclose(scale, self.options.acceleration)?;
        Ok(Estimate { enclosure, terms: Some(terms) })
    }

    fn series_fraction(&self) -> Option<Rational> {
        self.reduced.as_ref()?.fraction(self.options.digits)
    }

    fn form(&self) -> Option<&ExactForm> {
        self.form.as_ref()
    }

    fn closed(&self, scale: i64) -> Result<Enclosure> {
        Ok(match &self.form {
            Some(form) => form.enclose(scale),
            None => self.formula.as_ref().expect("the method has the closed form").enclose(scale),
        })
    }
}
