//! Euclid's algorithm stopped half-way, in subquadratic time.
//!
//! Only the speed of `fraction` rests on this file: it checks the matrix that it gets.

use rug::{Assign, Integer};

use super::join;

/// Below this many bits left to remove, steps from the top two words beat recursion.
const RECURSION_BITS: u32 = 4000;

const PARALLEL_BITS: u32 = 50_000;

/// A matrix `[[m00, m01], [m10, m11]]`, by rows.
pub type Cofactors = [[Integer; 2]; 2];

pub fn identity() -> Cofactors {
    [[1.into(), Integer::new()], [Integer::new(), 1.into()]]
}

/// M⁻¹·(a, b), for det M = 1.
pub fn apply_inverse(m: &Cofactors, a: &Integer, b: &Integer) -> (Integer, Integer) {
    join(
        m[1][1].significant_bits() >= PARALLEL_BITS,
        || Integer::from(&m[1][1] * a) - &m[0][1] * b,
        || Integer::from(&m[0][0] * b) - &m[1][0] * a,
    )
}

/// Subtracts the smaller of `a` and `b` from the larger for as long as both stay ≥ 2^`floor`.
///
/// Returns M, with entries ≥ 0 and determinant 1, such that old (a, b) = M · new (a, b).
pub fn reduce(a: &mut Integer, b: &mut Integer, floor: u32) -> Cofactors {
    let mut m = identity();
    let mut scratch = Integer::new();
    let start = a.significant_bits().max(b.significant_bits());
    while a.significant_bits().min(b.significant_bits()) > floor {
        let size = a.significant_bits().max(b.significant_bits());
        // The top t bits determine the steps that remove the next t/2.
        let advanced = if size - floor >= RECURSION_BITS {
            let top = (2 * (size - floor)).min(start / 2).min(size);
            recursive_steps(a, b, size - top, floor, &mut m)
        } else {
            word_steps(a, b, size.saturating_sub(128), floor, &mut m, &mut scratch)
        };
        if !advanced && !division_step(a, b, floor, &mut m) {
            break;
        }
    }
    m
}

/// The floor for the top `top` bits that keeps the whole numbers above 2^`floor`.
fn inner_floor(top: u32, shift: u32, floor: u32) -> u32 {
    (top / 2 + 1).max((floor + 1).saturating_sub(shift))
}

fn recursive_steps(
    a: &mut Integer,
    b: &mut Integer,
    shift: u32,
    floor: u32,
    m: &mut Cofactors,
) -> bool {
    let (mut x, mut y) = (Integer::from(&*a >> shift), Integer::from(&*b >> shift));
    let top = x.significant_bits().max(y.significant_bits());
    let n = reduce(&mut x, &mut y, inner_floor(top, shift, floor));
    if n[0][1] == 0 && n[1][0] == 0 {
        return false;
    }
    a.keep_bits_mut(shift);
    b.keep_bits_mut(shift);
    (*a, *b) = apply_inverse(&n, a, b);
    *a += x << shift;
    *b += y << shift;
    let row = |[left, right]: &[Integer; 2]| {
        [0, 1].map(|i| Integer::from(left * &n[0][i]) + right * &n[1][i])
    };
    *m = join(top >= PARALLEL_BITS, || row(&m[0]), || row(&m[1])).into();
    true
}

fn word_steps(
    a: &mut Integer,
    b: &mut Integer,
    shift: u32,
    floor: u32,
    m: &mut Cofactors,
    scratch: &mut Integer,
) -> bool {
    let [mut x, mut y] = [&*a, &*b].map(|n| {
        scratch.assign(n >> shift);
        scratch.to_u128_wrapping()
    });
    // At least 2^65, so the entries stay below 2^63.
    let Some(least) = 1u128.checked_shl(inner_floor(128, shift, floor)) else { return false };
    if x < least || y < least {
        return false;
    }
    let take = |large: &mut u128, small: u128| -> u64 {
        let room = *large - least;
        // Never above room / small, and nearly always its floor, by one division of words.
        let shift = 65 - (room | small).leading_zeros();
        let quotient = (room >> shift) as u64 / ((small >> shift) as u64 + 1);
        *large -= u128::from(quotient) * small;
        quotient
    };
    let [mut n00, mut n01, mut n10, mut n11] = [1u64, 0, 0, 1];
    loop {
        let first = take(&mut x, y);
        n01 += first * n00;
        n11 += first * n10;
        let second = take(&mut y, x);
        n00 += second * n01;
        n10 += second * n11;
        if second == 0 {
            break;
        }
    }
    if n01 == 0 && n10 == 0 {
        return false;
    }
    scratch.assign(&*a * n11);
    *scratch -= &*b * n01;
    *b *= n00;
    *b -= &*a * n10;
    std::mem::swap(a, scratch);
    for [left, right] in m {
        scratch.assign(&*left * n00);
        *scratch += &*right * n10;
        *right *= n11;
        *right += &*left * n01;
        std::mem::swap(left, scratch);
    }
    true
}

fn division_step(a: &mut Integer, b: &mut Integer, floor: u32, m: &mut Cofactors) -> bool {
    let first_larger = a > b;
    let (large, small) = if first_larger { (a, b) } else { (b, a) };
    let quotient = (&*large - (Integer::from(1) << floor)) / &*small;
    *large -= &quotient * &*small;
    for [left, right] in m {
        if first_larger {
            *right += &quotient * &*left;
        } else {
            *left += &quotient * &*right;
        }
    }
    quotient != 0
}
