//! The leading digits of a narrow interval in (0, 1), by multiplying with powers of ten.
//!
//! It needs no division, and each pass drops the words that later digits cannot feel.

use std::f64::consts::LOG10_2;

use rug::Integer;

use super::bits_for;
use super::digits::{load, write_fours};
use super::enclosure::Enclosure;

/// The cost is quadratic, and about here it meets that of long division by one word.
const MAX_DIGITS: usize = 1280;

const CHUNK: u64 = 10u64.pow(16);

/// Two chunks, whose carries do not wait for each other.
const PASS_DIGITS: usize = 32;

/// The digits found past the last wanted one. The unit of error below is the last of these.
const GUARD_DIGITS: usize = 8;

const HALF: u32 = 5 * 10u32.pow(GUARD_DIGITS as u32 - 1);

/// Every point is within this many units of the digits found: under 1 for each of at most 40
/// passes, 1 for the digits after the guard, and 1 for the radius.
const ERROR: u32 = 64;

/// What all points of an interval share. None of them ends with `digits`, or with one more 5.
pub struct Leading {
    /// Between the point and the first digit.
    pub zeros: usize,
    pub digits: Vec<u8>,
    /// Whether what follows is more than half a unit of the last digit.
    pub is_past_half: bool,
}

/// The first `wanted` significant digits. `None` says only that this method does not tell.
pub fn leading(ball: &Enclosure, wanted: usize) -> Option<Leading> {
    let ((mid, radius), scale) = (ball.units(), usize::try_from(ball.scale()).ok()?);
    let zero_bits = scale.checked_sub(mid.significant_bits() as usize)?;
    let most_zeros = ((zero_bits + 1) as f64 * LOG10_2) as usize;
    let total = (most_zeros + wanted + GUARD_DIGITS).next_multiple_of(PASS_DIGITS);
    if !mid.is_positive() || total > MAX_DIGITS {
        return None;
    }
    let mut words = vec![0; scale.div_ceil(64)];
    load(&Integer::from(mid << (64 * words.len() - scale)), &mut words);
    let mut digits = expand(&mut words, total);
    let zeros = digits.iter().position(|&digit| digit != b'0')?;
    let end = zeros + wanted + GUARD_DIGITS;
    let guard =
        digits.get(zeros + wanted..end)?.iter().fold(0, |n, d| 10 * n + u32::from(d - b'0'));
    let is_narrow = i64::from(radius.significant_bits()) + bits_for(end as u64) <= ball.scale();
    (is_narrow && (ERROR..HALF - ERROR).contains(&(guard % HALF))).then(|| {
        digits.truncate(zeros + wanted);
        digits.drain(..zeros);
        Leading { zeros, digits, is_past_half: guard > HALF }
    })
}

/// `total` digits of the binary fraction 0.`words`, too small by under a last unit for each pass.
fn expand(mut words: &mut [u64], total: usize) -> Vec<u8> {
    let mut fours = vec![0u16; total / 4];
    for (pass, fours) in fours.as_chunks_mut::<{ PASS_DIGITS / 4 }>().0.iter_mut().enumerate() {
        // 10/3 > log₂ 10, so what is dropped is below 10^−(the digits still to come).
        let needed = ((total - pass * PASS_DIGITS) * 10).div_ceil(3 * 64);
        let dropped = words.len().saturating_sub(needed);
        words = &mut words[dropped..];
        let mut carries = [0u64; 2];
        for word in words.iter_mut() {
            for carry in &mut carries {
                let wide = u128::from(*word) * u128::from(CHUNK) + u128::from(*carry);
                (*word, *carry) = (wide as u64, (wide >> 64) as u64);
            }
        }
        for (fours, chunk) in fours.as_chunks_mut().0.iter_mut().zip(carries) {
            let (high, low) = ((chunk / 100_000_000) as u32, (chunk % 100_000_000) as u32);
            *fours = [high / 10_000, high % 10_000, low / 10_000, low % 10_000].map(|n| n as u16);
        }
    }
    let mut digits = vec![0; total];
    write_fours(&fours, &mut digits);
    digits
}
