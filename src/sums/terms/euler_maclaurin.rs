//! Euler–Maclaurin summation of the tail with n = 2, at a cost that ignores the gap y − x.
//!
//! It is the midpoint form, which gives each Bernoulli number the opposite sign to the one that it
//! has in the closed form's ψ. So a wrong one drives the routes apart.

use rug::Integer;

use super::head;
use super::logarithm::{of_ratio, twice_artanh};
use super::tail::{GUARD_BITS, Tail};
use crate::arith::bernoulli_weights::{self, Weights};
use crate::arith::enclosure::Enclosure;
use crate::arith::work::nanos_per_bit;
use crate::arith::{bernoulli, bit_length, bits_for, join, meter};
use crate::limits::MAX_ASYMPTOTIC_DIGITS;

/// What a term of the head costs, beside a step of a general composition.
const HEAD_SHARE: f64 = 0.4;

/// `head` terms, then the integral and `corrections` Bernoulli terms.
pub struct EulerMaclaurin {
    tail: Tail,
    bits: i64,
    head: u64,
    corrections: usize,
    /// The estimated cost.
    pub nanos: f64,
}

impl EulerMaclaurin {
    /// The cheapest split for an error near 2^−`bits`, or `None` past the limit on digits.
    pub fn new(tail: Tail, bits: i64) -> Option<Self> {
        // Leaves room for the precision loop to retry at the limit itself.
        if bits > bits_for(MAX_ASYMPTOTIC_DIGITS) * 3 / 2 {
            return None;
        }
        let mut best: Option<Self> = None;
        let mut start = tail.x.max(bits / 6 + 16);
        loop {
            let head = (start - tail.x) as u64;
            // The m-th Taylor coefficient is at most C(m+3, 3)/xᵐ.
            let goal = bits + bit_length(start as u64) + 2 * bit_length(bits as u64);
            let corrections = bernoulli::terms_needed(start as f64, goal as f64);
            if let Some(corrections) = corrections {
                let head_bits = head as f64 * tail.shifted(head).head_step().bits();
                let nanos = HEAD_SHARE * head_bits * nanos_per_bit(bits as f64)
                    + correction_nanos(corrections, bits);
                if best.as_ref().is_some_and(|best| best.nanos <= nanos) {
                    return best;
                }
                best = Some(Self { tail, bits, head, corrections, nanos });
            }
            start += start / 2;
        }
    }

    /// The peak memory in bytes, beyond a fixed number of full-precision values.
    pub fn memory(&self) -> f64 {
        let x = self.tail.shifted(self.head).x;
        bernoulli_weights::memory(self.corrections, x as f64, weight_bits(x, self.bits))
    }

    /// Encloses the tail, and counts the terms.
    pub fn sum(&self) -> (Enclosure, u64) {
        let scale = self.bits + GUARD_BITS;
        let rest = self.tail.shifted(self.head);
        let first = normaliser(self.tail);
        let fine = scale + i64::from(first.significant_bits());
        // The corrections go first, since no other thread can share them.
        let (corrections, (head, integral)) = join(
            self.nanos > 1e6,
            || {
                let poles = [rest.y + 1, rest.y, rest.x + 1, rest.x];
                let below: Integer = poles.iter().map(|a| Integer::from(2 * a - 1)).product();
                let sum = corrections(&poles, self.corrections, scale);
                sum.times(&(normaliser(rest) * 16u32)).over(&below)
            },
            || (head::sum(self.tail, self.head, fine), integral(rest, scale)),
        );
        let later = integral.sub(&corrections).at_scale(fine).over(&normaliser(rest));
        (head.add(&later).times(&first).at_scale(scale), self.head + self.corrections as u64)
    }
}

/// The logarithms, the corrections and their Bernoulli numbers. Sums of 50 to 30,000 digits took
/// 0.4 to 1.5 times the estimate.
pub fn correction_nanos(count: usize, bits: i64) -> f64 {
    let (count, words) = (count as f64, bits as f64 / 64.0);
    10e3 + 500.0 * words.powf(1.5) + count * (1500.0 + 40.0 * words) + 0.06 * count.powf(2.6)
}

/// The precision of the Bernoulli numbers, given that c₂ₖ₋₁·x²ᵏ is at most about x·k³.
pub fn weight_bits(x: i64, scale: i64) -> i64 {
    scale + bit_length(x as u64) + 3 * bit_length(scale as u64)
}

/// 1/g₂(0).
fn normaliser(Tail { x, y, .. }: Tail) -> Integer {
    pair(x, x + 1) * pair(y, y + 1)
}

fn pair(a: i64, b: i64) -> Integer {
    Integer::from(i128::from(a) * i128::from(b))
}

/// ∫ g₂(t)/g₂(0) dt from −½ on. The logarithms cancel, so they are taken to an absolute precision.
fn integral(tail: Tail, scale: i64) -> Enclosure {
    let (Tail { x, y, .. }, gap, normaliser) = (tail, tail.gap(), normaliser(tail));
    let fine = scale + i64::from(normaliser.significant_bits()) + 4;
    // 1/(a + ½), and log((a + ½)/(a − ½)).
    let inverse = |a: i64| Enclosure::ratio(&2.into(), &(2 * a + 1).into(), fine);
    let log_across = |a: i64| twice_artanh(1, 2 * a, fine);
    let integral = match gap {
        0 => inverse(x - 1).add(&inverse(x)).sub(&log_across(x).times(&2.into())),
        1 => log_across(x).add(&log_across(y)).over(&2.into()).sub(&inverse(x)),
        _ => {
            let inner = of_ratio(2 * y - 1, 2 * x + 1, fine);
            let outer = log_across(x).add(&log_across(y)).add(&inner);
            outer.over(&pair(gap, gap + 1)).sub(&inner.over(&pair(gap, gap - 1)))
        }
    };
    integral.times(&normaliser).at_scale(scale)
}

/// Σ_{k<count} (1 − 2¹⁻²ᵏ)·B₂ₖ·c₂ₖ₋₁/(2k), with its error. Here Σ cₘtᵐ is the product of the
/// 1/(1 − t/(a − ½)) over the `poles` a, of which the last is the least.
pub fn corrections(poles: &[i64], count: usize, scale: i64) -> Enclosure {
    let x = poles[poles.len() - 1];
    let numbers = Weights::new(count, x as f64 - 0.5, weight_bits(x, scale));
    if scale >= meter::LONG_BITS {
        meter::stage("summing the corrections", 0);
    }
    let doubled_poles: Vec<Integer> = poles.iter().map(|a| (2 * a - 1).into()).collect();
    // Stage i holds the current coefficient of the product of the first i + 1 factors 1/(1 − t/pole).
    let mut stages = vec![Enclosure::exact(1); poles.len()];
    let mut total = Enclosure::exact(0).at_scale(scale);
    for m in 1..2 * count {
        meter::heed();
        // The coefficient will be multiplied by a Bernoulli number, so its unit shrinks to match.
        let unit = scale + bernoulli::size(m as f64 + 1.0).max(0.0) as i64;
        for (i, pole) in doubled_poles.iter().enumerate() {
            let own = std::mem::replace(&mut stages[i], Enclosure::exact(0))
                .times_two_to(1)
                .at_scale(unit)
                .over(pole);
            stages[i] = if i == 0 { own } else { own.add(&stages[i - 1]) };
        }
        if m % 2 == 1 {
            let (number, divisor) = numbers.get(m / 2 + 1);
            let term =
                stages[poles.len() - 1].mul(&number, scale).over(&(Integer::from(m + 1) * divisor));
            total = match m / 2 + 1 < count {
                true => total.add(&term).sub(&term.times_two_to(-(m as i64)).at_scale(scale)),
                false => total.widened(&term),
            };
        }
    }
    total
}
