//! The decimal expansion of a fraction with a short denominator, by long division.
//!
//! It takes time in proportion to the digits, and never forms them as one integer.

use rug::Integer;

use super::digits::{load, sixteen_digits};

/// Up to here this beats one division by GMP and its conversion, at 50 to 10,000 digits.
pub const MAX_WORDS: usize = 48;

const CHUNK: u64 = 10u64.pow(16);

/// The digits of `rest`/`divisor` after the point, sixteen at a time.
pub struct Expansion {
    // Both are shifted so that the divisor's top word has exactly 63 bits, and rest < divisor.
    rest: [u64; MAX_WORDS],
    divisor: [u64; MAX_WORDS],
    length: usize,
    /// ⌊10¹⁶·2⁷² / (the top word of the divisor + 1)⌋.
    reciprocal: u64,
}

impl Expansion {
    /// For 0 ≤ `rest` < `divisor`, in absolute value. `None` if the divisor is too long.
    pub fn new(rest: &Integer, divisor: &Integer) -> Option<Self> {
        let bits = divisor.significant_bits();
        let length = bits as usize / 64 + 1;
        if length > MAX_WORDS {
            return None;
        }
        let shift = 63 - bits % 64;
        let [rest, divisor] = [rest, divisor].map(|n| {
            let mut words = [0u64; MAX_WORDS];
            load(n, &mut words);
            let mut carry = 0;
            for word in &mut words[..length] {
                let wide = u128::from(*word) << shift;
                (*word, carry) = (wide as u64 | carry, (wide >> 64) as u64);
            }
            words
        });
        let reciprocal = ((u128::from(CHUNK) << 72) / u128::from(divisor[length - 1] + 1)) as u64;
        Some(Self { rest, divisor, length, reciprocal })
    }

    /// The next sixteen digits.
    #[inline]
    pub fn next_digits(&mut self) -> [u8; 16] {
        let (rest, divisor) = (&mut self.rest[..self.length], &self.divisor[..self.length]);
        // Never too large, and too small by under 1.01, so the new rest still fits its words.
        let last = self.length - 1;
        let top = u128::from(rest[last]);
        let mut quotient = ((top * u128::from(self.reciprocal)) >> 72) as u64;
        let mut carry = 0i64;
        for (word, &other) in rest.iter_mut().zip(divisor) {
            let plus = (u128::from(*word) * u128::from(CHUNK)) as i128;
            let total =
                plus - (u128::from(other) * u128::from(quotient)) as i128 + i128::from(carry);
            (*word, carry) = (total as u64, (total >> 64) as i64);
        }
        if rest[last] >= divisor[last] && rest.iter().rev().ge(divisor.iter().rev()) {
            quotient += 1;
            let mut borrow = 0i128;
            for (word, &other) in rest.iter_mut().zip(divisor) {
                let total = i128::from(*word) - i128::from(other) + borrow;
                (*word, borrow) = (total as u64, total >> 64);
            }
        }
        sixteen_digits(quotient)
    }

    /// Whether all further digits are zeros.
    pub fn has_ended(&self) -> bool {
        self.rest[..self.length].iter().all(|&word| word == 0)
    }
}
