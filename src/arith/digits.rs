//! The decimal digits of integers, which are most of a table's bytes.

use std::iter::repeat_n;

use gmp_mpfr_sys::gmp::limb_t;
use rug::{Complete, Integer};

use super::powers::ten_to;
use super::word_count;

/// Up to here this beats GMP, which rebuilds its table of powers at every call.
const MAX_WORDS: usize = 64;

/// From here on, two halves are converted side by side.
const PARALLEL_WORDS: usize = 4096;

const CHUNK: u64 = 10u64.pow(19);

/// Divisions that run side by side, so that none waits for its own remainder.
const LANES: usize = 4;

/// Divides `high`·2⁶⁴ + `low` by 10¹⁹, for `high` < 10¹⁹, by Möller and Granlund's method.
fn divide(high: u64, low: u64) -> (u64, u64) {
    const RECIPROCAL: u128 = u128::MAX / CHUNK as u128 - (1 << 64);
    let guess =
        (RECIPROCAL * u128::from(high)).wrapping_add(u128::from(high) << 64 | u128::from(low));
    let quotient = ((guess >> 64) as u64).wrapping_add(1);
    let rest = low.wrapping_sub(quotient.wrapping_mul(CHUNK));
    let over = rest > guess as u64;
    let quotient = quotient.wrapping_sub(over.into());
    let rest = rest.wrapping_add(std::hint::select_unpredictable(over, CHUNK, 0));
    // As a cold call this is a branch, which measured quicker than two selections.
    #[cold]
    #[inline(never)]
    fn once_more(quotient: u64, rest: u64) -> (u64, u64) {
        (quotient + 1, rest - CHUNK)
    }
    if rest >= CHUNK { once_more(quotient, rest) } else { (quotient, rest) }
}

/// The eight digits of `n` < 10⁸, by three rounds of halving inside one word.
fn eight_digits(n: u64) -> [u8; 8] {
    let fours = (n / 10_000) | ((n % 10_000) << 32);
    let high = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
    let twos = high | ((fours - 100 * high) << 16);
    let high = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    (high | ((twos - 10 * high) << 8) | 0x3030_3030_3030_3030).to_le_bytes()
}

/// The sixteen digits of `n` < 10¹⁶.
#[inline]
pub fn sixteen_digits(n: u64) -> [u8; 16] {
    let mut digits = [0; 16];
    digits[..8].copy_from_slice(&eight_digits(n / 100_000_000));
    digits[8..].copy_from_slice(&eight_digits(n % 100_000_000));
    digits
}

/// Writes four digits for each number below 10⁴. The compiler does several numbers at once.
pub fn write_fours(fours: &[u16], out: &mut [u8]) {
    let two_digits = |n: u16| u32::from((n / 10) | ((n % 10) << 8) | 0x3030);
    for (digits, &n) in out.as_chunks_mut().0.iter_mut().zip(fours) {
        *digits = (two_digits(n / 100) | (two_digits(n % 100) << 16)).to_le_bytes();
    }
}

/// Copies |`n`| into `words`, lowest first. They must be zero, and enough.
#[inline]
pub fn load(n: &Integer, words: &mut [u64]) {
    // A limb has 32 bits on some machines.
    const LIMBS: usize = 8 / size_of::<limb_t>();
    let limbs = n.as_limbs();
    let words = &mut words[..limbs.len().div_ceil(LIMBS)];
    #[allow(clippy::useless_conversion, clippy::modulo_one)]
    for (i, &limb) in limbs.iter().enumerate() {
        words[i / LIMBS] |= u64::from(limb) << (32 * (i % LIMBS));
    }
}

/// Appends `n` in decimal.
pub fn push_word(n: u64, out: &mut Vec<u8>) {
    const SIXTEEN: u64 = 10u64.pow(16);
    if n >= SIXTEEN {
        push_word(n / SIXTEEN, out);
        return out.extend_from_slice(&sixteen_digits(n % SIXTEEN));
    }
    if n < 10 {
        return out.push(b'0' + n as u8);
    }
    let length = n.ilog10() as usize + 1;
    // A copy of fixed length needs no call.
    let end = out.len() + length;
    if length <= 8 {
        out.extend((u64::from_le_bytes(eight_digits(n)) >> (8 * (8 - length))).to_le_bytes());
    } else {
        out.extend((u128::from_le_bytes(sixteen_digits(n)) >> (8 * (16 - length))).to_le_bytes());
    }
    out.truncate(end);
}

/// Appends `n` in decimal.
pub fn push(n: &Integer, out: &mut Vec<u8>) {
    if n.is_negative() {
        out.push(b'-');
    }
    match word_count(n) {
        0 | 1 => push_word(n.as_abs().to_u64_wrapping(), out),
        2..=MAX_WORDS => push_short(n, out),
        words if words < PARALLEL_WORDS => out.extend(n.as_abs().to_string_radix(10).bytes()),
        words => {
            let low_digits = 9 * words;
            let (high, low) = n.as_abs().div_rem_ref(&ten_to(low_digits as u32)).complete();
            let (high, low) = rayon::join(|| high.to_string_radix(10), || low.to_string_radix(10));
            out.extend(
                high.bytes().chain(repeat_n(b'0', low_digits - low.len())).chain(low.bytes()),
            );
        }
    }
}

fn push_short(n: &Integer, out: &mut Vec<u8>) {
    let (mut words, mut length) = ([0u64; MAX_WORDS], word_count(n));
    load(n, &mut words);
    let (mut chunks, mut count) = ([0u64; MAX_WORDS + 2 * LANES], 0);
    while length > 0 {
        let mut lanes = [0; LANES];
        for word in words[..length].iter_mut().rev() {
            for lane in &mut lanes {
                (*word, *lane) = divide(*lane, *word);
            }
        }
        length = words[..length].iter().rposition(|&word| word != 0).map_or(0, |top| top + 1);
        chunks[count..count + LANES].copy_from_slice(&lanes);
        count += LANES;
    }
    let top = chunks[..count].iter().rposition(|&chunk| chunk != 0).unwrap_or(0);
    push_word(chunks[top], out);
    for &chunk in chunks[..top].iter().rev() {
        let (high, low) = (chunk / 10u64.pow(16), chunk % 10u64.pow(16));
        out.extend_from_slice(&[high / 100, high / 10 % 10, high % 10].map(|d| b'0' + d as u8));
        out.extend_from_slice(&sixteen_digits(low));
    }
}

#[cfg(test)]
mod tests {
    use rug::integer::Order;

    use super::*;

    #[test]
    fn it_agrees_with_gmp() {
        let mut rng = fastrand::Rng::with_seed(8);
        for size in (0..1400).chain([90_000]) {
            let word =
                |_| [0, u64::MAX, CHUNK, CHUNK - 1, rng.u64(..), rng.u64(..)][rng.usize(..6)];
            let random =
                Integer::from_digits(&(0..size / 20).map(word).collect::<Vec<_>>(), Order::Lsf);
            let power = Integer::from(Integer::u_pow_u(10, size));
            for n in [-random.clone(), random, power.clone() - 1, power] {
                let mut text = Vec::new();
                push(&n, &mut text);
                assert_eq!(text, n.to_string().into_bytes());
            }
        }
    }
}
