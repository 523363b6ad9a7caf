//! Markov's acceleration: a path through (x, n) along which the tail shrinks geometrically.

use rug::{Integer, Rational};

use super::tail::{GUARD_BITS, Tail};
use crate::arith::cancellation::compose_reduced;
use crate::arith::enclosure::Enclosure;
use crate::arith::splitting::{Map, WordMap};
use crate::arith::summation;
use crate::arith::work::nanos_per_bit;
use crate::arith::{bit_length, meter};

impl Tail {
    /// V_n = (x+y+3n−2)/(2(2n−1)) + ρ_n/((x+n)(y+n)) · V_{n+1}, with ρ_n = n(n²−τ²)/(2(2n−1)).
    pub fn raise_step(self) -> WordMap {
        let (Self { x, y, n }, gap) = (self, self.gap());
        WordMap {
            a: [x + y + 3 * n - 2, x + n, y + n, 1],
            p: [n, n - gap, n + gap, 1],
            q: [4 * n - 2, x + n, y + n, 1],
        }
    }

    /// A raise and then a head term, at x = n, with common factors cancelled. It gains six bits.
    fn diagonal_step(self) -> WordMap {
        let (n, gap) = (self.n, self.gap());
        let weight = 2 * (5 * n + gap - 2) * (2 * n + gap) + (n - gap) * (n + gap);
        let (odd, next) = (2 * n + 1, 2 * n + gap + 1);
        let q = [16 * n - 8, odd, odd, 1];
        match gap {
            0 => WordMap { a: [21 * n - 8, odd, odd, 1], p: [n, n, n, 1], q },
            1 => WordMap { a: [2 * weight, odd, 1, 1], p: [n - 1, n, n + 1, 1], q },
            _ => WordMap {
                a: [weight, odd, next, 1],
                p: [n, n + gap, n + gap, n - gap],
                q: [8 * n - 4, odd, 2 * n + gap, next],
            },
        }
    }

    pub fn raised(self, by: u64) -> Self {
        Self { n: self.n + by as i64, ..self }
    }

    /// 1 ≤ V ≤ 1 + (y+n−1)/(2n−1), widened to [0, that].
    fn bound(self) -> Enclosure {
        let top = 2 + (self.y + self.n - 1) / (2 * self.n - 1);
        Enclosure::from_units(top.into(), top, 1)
    }

    /// After this many raises ρ = 0, and the series has stopped.
    fn raises_to_stop(self) -> Option<u64> {
        u64::try_from(self.gap() - self.n).ok().map(|raises| raises + 1)
    }
}

/// `head` terms, then up to `raises` raises, then diagonal steps.
pub struct Markov {
    tail: Tail,
    bits: i64,
    head: u64,
    raises: u64,
    /// The series is summed to its end, exactly.
    exact: bool,
    /// The estimated cost.
    pub nanos: f64,
}

impl Markov {
    /// The cheapest path to an error near 2^−`bits`.
    pub fn new(tail: Tail, bits: i64) -> Self {
        let step_bits = |end: Tail| end.raise_step().bits();
        let Some(raises) = tail.raises_to_stop() else {
            let (head, raises) = ((tail.n - tail.x).max(0) as u64, (tail.x - tail.n).max(0) as u64);
            // On the diagonal Euler–Maclaurin measured 19 to 110 times slower, at 50 to 30,000 digits.
            return Self { tail, bits, head, raises, exact: false, nanos: 0.0 };
        };
        let mut best = Self { tail, bits, head: 0, raises, exact: true, nanos: 0.0 };
        if raises <= 64 {
            return best;
        }
        let product_bits = raises as f64 * step_bits(tail.raised(raises));
        best.nanos = 0.6 * product_bits * nanos_per_bit(product_bits);
        // Raises shrink the tail only once x is comparable with the gap.
        for start in [tail.x, tail.gap() / 2, tail.gap()] {
            let head = (start - tail.x).max(0) as u64;
            let first = tail.shifted(head).raise_step();
            if first.ratio() > 0.5 {
                continue;
            }
            let needed = ((bits + 64) as f64 / -first.ratio().log2()).min(raises as f64);
            let product_bits = head as f64 * tail.shifted(head).head_step().bits()
                + needed * step_bits(tail.shifted(head).raised(needed as u64));
            let nanos = product_bits * nanos_per_bit(bits as f64);
            if nanos < best.nanos {
                best = Self { tail, bits, head, raises, exact: false, nanos };
            }
        }
        best
    }

    /// A lower estimate of the terms to sum.
    pub fn terms(&self) -> u64 {
        if self.exact { self.raises } else { self.head }
    }

    /// The peak memory in bytes, beyond a fixed number of full-precision values.
    pub fn memory(&self) -> f64 {
        if self.exact { exact_memory(self.tail) } else { 0.0 }
    }

    /// The tail that is left after `k` steps.
    fn after(&self, k: u64) -> Tail {
        let raised = k.saturating_sub(self.head);
        let diagonal = raised.saturating_sub(self.raises);
        self.tail.shifted(k.min(self.head) + diagonal).raised(raised)
    }

    fn step(&self, k: u64) -> WordMap {
        let tail = self.after(k);
        if k < self.head {
            tail.head_step()
        } else if k - self.head < self.raises {
            tail.raise_step()
        } else {
            tail.diagonal_step()
        }
    }

    /// How many steps bring the bound on the rest below 2^−bits. An estimate: `sum` proves it.
    fn steps_needed(&self) -> u64 {
        let mut left = (self.bits + bit_length(self.after(self.head).y as u64) + 3) as f64;
        let (mut k, mut product) = (self.head, 1.0f64);
        let mut goal = (-left).exp2();
        while product > goal {
            product *= self.step(k).ratio();
            k += 1;
            if product < 1e-100 && product > 0.0 {
                left += product.log2();
                (product, goal) = (1.0, (-left).exp2());
            }
        }
        k
    }

    /// Encloses the tail, and counts the steps.
    pub fn sum(&self) -> (Enclosure, u64) {
        let step = |k: u64| self.step(k);
        if self.exact {
            if self.nanos > 1e8 {
                meter::stage("summing the series", 0);
            }
            let map = to_the_end(self.tail, self.raises);
            return (Enclosure::ratio(&map.a, &map.q, self.bits + 2), self.raises);
        }
        let steps = self.steps_needed();
        let scale = self.bits + bit_length(self.tail.y as u64) + GUARD_BITS;
        (summation::image(&step, 0..steps, &self.after(steps).bound(), scale), steps)
    }
}

/// The peak memory in bytes of summing a series to where it stops.
pub fn exact_memory(tail: Tail) -> f64 {
    tail.raises_to_stop()
        .map_or(0.0, |raises| 2.5 * raises as f64 * tail.raised(raises).raise_step().bits())
}

fn to_the_end(tail: Tail, raises: u64) -> Map {
    compose_reduced(&|k: u64| tail.raised(k).raise_step(), 0..raises)
}

/// The exact value of a tail whose series stops.
pub fn fraction(tail: Tail) -> Option<Rational> {
    let map = to_the_end(tail, tail.raises_to_stop()?);
    debug_assert_eq!(map.p, Integer::ZERO);
    Some(Rational::from((map.a, map.q)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn one_by_one(steps: &[WordMap], tail: Rational) -> Rational {
        let product = |f: [i64; 4]| f.into_iter().map(Integer::from).product::<Integer>();
        steps.iter().rev().fold(tail, |v, s| (v * product(s.p) + product(s.a)) / product(s.q))
    }

    #[test]
    fn a_diagonal_step_is_a_raise_and_a_head_term() {
        for (n, gap) in (2..30).flat_map(|n| (0..9).map(move |gap| (n, gap))) {
            let tail = Tail { x: n, y: n + gap, n };
            for v in [0, 1] {
                let two = one_by_one(&[tail.raise_step(), tail.raised(1).head_step()], v.into());
                assert_eq!(one_by_one(&[tail.diagonal_step()], v.into()), two);
            }
        }
    }

    #[test]
    fn the_bound_holds_where_the_tail_is_known() {
        for (x, gap, n) in [(1, 2, 2), (1, 40, 2), (500, 9, 2), (500, 9, 7), (3, 60, 30)] {
            let tail = Tail { x, y: x + gap, n };
            let value = fraction(tail).unwrap();
            assert!(1 <= value && value <= tail.bound().upper());
        }
    }
}
