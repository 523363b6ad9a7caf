//! The decimal digits of short integers, which are most of a table's bytes.

use rug::Integer;
use rug::integer::Order;

/// Up to here this beats GMP, which rebuilds its table of powers at every call.
const MAX_WORDS: usize = 64;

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
    if rest >= CHUNK { (quotient + 1, rest - CHUNK) } else { (quotient, rest) }
}

/// `n` in decimal.
pub fn decimal(n: &Integer) -> String {
    const PAIRS: [[u8; 2]; 100] = {
        let (mut pairs, mut i) = ([[0; 2]; 100], 0);
        while i < 100 {
            pairs[i as usize] = [b'0' + i / 10, b'0' + i % 10];
            i += 1;
        }
        pairs
    };
    if let Some(small) = n.to_i128() {
        return small.to_string();
    }
    let mut length = n.significant_digits::<u64>();
    if length > MAX_WORDS {
        return n.to_string_radix(10);
    }
    let mut words = [0u64; MAX_WORDS];
    n.write_digits(&mut words[..length], Order::Lsf);
    let mut text = vec![b'0'; 19 * (length + LANES + 2)];
    let mut places = text.rchunks_exact_mut(19);
    while length > 0 {
        let mut chunks = [0; LANES];
        for word in words[..length].iter_mut().rev() {
            for chunk in &mut chunks {
                (*word, *chunk) = divide(*chunk, *word);
            }
        }
        length = words[..length].iter().rposition(|&word| word != 0).map_or(0, |top| top + 1);
        for (mut chunk, place) in chunks.into_iter().zip(&mut places) {
            for pair in place[1..].rchunks_exact_mut(2) {
                pair.copy_from_slice(&PAIRS[(chunk % 100) as usize]);
                chunk /= 100;
            }
            place[0] += chunk as u8;
        }
    }
    let zeros = text.iter().take_while(|&&digit| digit == b'0').count();
    text.splice(..zeros, (*n < 0).then_some(b'-'));
    String::from_utf8(text).expect("digits are ASCII")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_gmp() {
        let mut rng = fastrand::Rng::with_seed(8);
        for size in 0..1400 {
            let word =
                |_| [0, u64::MAX, CHUNK, CHUNK - 1, rng.u64(..), rng.u64(..)][rng.usize(..6)];
            let random =
                Integer::from_digits(&(0..size / 20).map(word).collect::<Vec<_>>(), Order::Lsf);
            let power = Integer::from(Integer::u_pow_u(10, size));
            for n in [-random.clone(), random, power.clone() - 1, power] {
                assert_eq!(decimal(&n), n.to_string());
            }
        }
    }
}
