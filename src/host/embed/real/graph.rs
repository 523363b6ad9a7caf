//! The operations that led to a number, and enclosing it again. Nothing here recurses, since a sum
//! of n values is n operations deep.

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, Mutex, PoisonError};

use rug::Integer;

use super::quotient::ExactQuotient;
use super::recipe::Recipe;
use super::{Operation, RealError};
use crate::arith::{bits_for, magnitude, meter};
use crate::limits::{MAX_DIGITS, MAX_EXACT_DIGITS};
use crate::{Enclosure, Error, Evaluation, Exact, Options, Status};

/// The operations round far below the 64 guard bits that the values bring.
const GUARD_BITS: i64 = 128;

#[derive(Debug)]
pub enum Origin {
    /// A fraction, which needs no operands: its form holds it.
    Fraction,
    Source(Recipe, Options),
    /// Of two operands.
    Operation(Operation),
    /// The absolute value of an operand of unknown sign.
    Size,
}

pub struct Computation {
    pub origin: Origin,
    pub operands: Vec<Arc<Computation>>,
    pub form: ExactQuotient,
    /// The least that any source was asked for.
    pub digits: Option<u64>,
    /// The digits of the longest fraction or source. That many may cancel in a difference.
    pub reach: u64,
    /// Whether a Σⱼ is among the sources. Many more digits of one can take minutes.
    pub is_slow: bool,
    /// Whether two routes agreed on every source.
    pub is_checked: bool,
    /// The best enclosure so far, after the digits of the sources that it came from.
    pub best: Mutex<Option<(u64, Enclosure)>>,
}

impl Drop for Computation {
    fn drop(&mut self) {
        while let Some(operand) = self.operands.pop() {
            if let Some(mut last_use) = Arc::into_inner(operand) {
                self.operands.append(&mut last_use.operands);
            }
        }
    }
}

impl Computation {
    pub fn best(&self) -> Option<(u64, Enclosure)> {
        self.best.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Enclosures only shrink, so a divisor's stays clear of zero.
    fn improve(&self, digits: u64, ball: Enclosure) -> Result<(), RealError> {
        let mut best = self.best.lock().unwrap_or_else(PoisonError::into_inner);
        *best = Some(match &*best {
            Some((_, old)) if !old.overlaps(&ball) => return Err(RealError::Mismatch),
            Some((had, old)) => (digits.max(*had), old.meet(&ball)),
            None => (digits, ball),
        });
        Ok(())
    }

    /// Keeps the enclosure of a source that was asked for that many digits.
    pub fn accept(&self, digits: u64, found: &Evaluation) -> Result<(), RealError> {
        let digits = match found.status {
            Status::Mismatch => return Err(RealError::Mismatch),
            // The work limit stopped this Σⱼ, and would stop it again.
            Status::Enclosed if self.is_slow => u64::MAX,
            _ => digits,
        };
        self.improve(digits, found.enclosure.clone())
    }

    /// The nodes that are `wanted` and that this one needs, each once and after its operands.
    fn order(&self, wanted: impl Fn(&Self) -> bool) -> Vec<&Self> {
        let (mut order, mut seen) = (Vec::new(), HashSet::new());
        let mut stack = vec![(self, false)];
        while let Some((node, is_ready)) = stack.pop() {
            if is_ready {
                order.push(node);
            } else if seen.insert(&raw const *node) && wanted(node) {
                stack.push((node, true));
                stack.extend(node.operands.iter().map(|operand| (&**operand, false)));
            }
        }
        order
    }

    /// An enclosure from that many digits of each source, or from as many as its limits allow.
    pub fn enclose(&self, digits: u64) -> Result<Enclosure, RealError> {
        let ball = |node: &Self| node.best().expect("operands come first").1;
        let bits = bits_for(digits) + GUARD_BITS;
        for node in self.order(|node| node.best().is_none_or(|(had, _)| had < digits)) {
            meter::heed();
            let operand = |i: usize| ball(&node.operands[i]);
            let new = match (&node.origin, node.form.as_fraction()) {
                (_, Some(value)) if *value == 0 => Enclosure::exact(0),
                (_, Some(value)) => Enclosure::rational(value, bits - magnitude(value)),
                (Origin::Source(source, options), _) => {
                    match source.evaluate(Options { digits, ..*options }) {
                        Err(Error::Limit(_)) => node.improve(digits, ball(node))?,
                        found => node.accept(digits, &found?)?,
                    }
                    continue;
                }
                (Origin::Operation(operation), _) => {
                    combine(operand(0), *operation, &operand(1), bits)?
                }
                _ => operand(0).hull(&operand(0).neg()),
            };
            node.improve(digits, new)?;
        }
        Ok(ball(self))
    }

    /// The form with its long fractions written out, as far as those are within the limit.
    pub fn long_form(&self) -> Result<ExactQuotient, RealError> {
        let order = self.order(|node| node.form.has_long_fraction());
        let mut uses = HashMap::<_, usize>::new();
        for operand in order.iter().flat_map(|node| &node.operands) {
            *uses.entry(Arc::as_ptr(operand)).or_default() += 1;
        }
        let mut forms = HashMap::<*const Self, ExactQuotient>::new();
        for node in order {
            meter::heed();
            let operand = |i: usize| {
                forms.get(&Arc::as_ptr(&node.operands[i])).unwrap_or(&node.operands[i].form)
            };
            let form = match &node.origin {
                Origin::Source(source, options) => {
                    match source.evaluate(options.with_exact(Exact::Always)) {
                        Err(Error::Limit(_)) => continue,
                        Ok(found) if found.status == Status::Mismatch => Err(RealError::Mismatch)?,
                        found => source.form(&found?),
                    }
                }
                Origin::Operation(operation) => operand(0).apply(*operation, operand(1)),
                _ => continue,
            };
            if form.fits(2 * bits_for(MAX_EXACT_DIGITS) as u64) {
                forms.insert(node, form);
            }
            // The partial results of a long sum would not fit in memory together.
            for used in node.operands.iter().map(Arc::as_ptr) {
                if *uses.entry(used).and_modify(|left| *left -= 1).or_default() == 0 {
                    forms.remove(&used);
                }
            }
        }
        Ok(forms.remove(&std::ptr::from_ref(self)).unwrap_or_else(|| self.form.clone()))
    }
}

/// An n for which every point is below 2ⁿ in size.
fn top(ball: &Enclosure) -> i64 {
    let (mid, rad) = ball.units();
    i64::from(mid.significant_bits().max(rad.significant_bits())) + 1 - ball.scale()
}

/// The result to that many significant bits. A divisor does not hold zero.
fn combine(
    a: Enclosure,
    operation: Operation,
    b: &Enclosure,
    bits: i64,
) -> Result<Enclosure, Error> {
    let times = |b: &Enclosure| a.mul(b, a.scale() + b.scale());
    let ball = match operation {
        Operation::Add => a.add(b),
        Operation::Subtract => a.sub(b),
        Operation::Multiply => times(b),
        Operation::Divide => {
            // Away from zero 1/x is monotone, so it lies between its values at the ends.
            let scale = bits + top(b) + b.scale();
            let [x, y] = [b.low_units(), b.high_units()]
                .map(|end| Enclosure::ratio(&Integer::from(1), &end, scale));
            times(&x.hull(&y).times_two_to(b.scale()))
        }
    };
    if top(&ball).abs() > bits_for(2 * MAX_DIGITS) {
        return Err(Error::Limit("a result's size is past the limit of 10^±20,000,000".into()));
    }
    let scale = ball.scale().min(bits - top(&ball));
    Ok(ball.at_scale(scale))
}
