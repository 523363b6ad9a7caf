//! The series route's own logarithms, from the series of artanh. The closed form takes MPFR's.

use crate::arith::enclosure::Enclosure;
use crate::arith::splitting::WordMap;
use crate::arith::summation;

/// log((w + u)/(w − u)) = 2·Σ (u/w)²ᵏ⁺¹/(2k+1) to a few units of 2^−`scale`, for |u| ≤ w/2.
pub fn twice_artanh(u: i64, w: i64, scale: i64) -> Enclosure {
    let step = |k: u64| {
        let odd = 2 * k as i64 + 1;
        WordMap { a: [w, w, 1, 1], p: [u, u, odd, 1], q: [w, w, odd, 1] }
    };
    let count = ((scale + 2) as f64 / (2.0 * (w as f64 / u.abs() as f64).log2())) as u64 + 1;
    // What is left is at most 1/(1 − u²/w²).
    let rest = Enclosure::from_units(1.into(), 1u8, 0);
    let sum = summation::sum(&step, 0..count, scale + 20).apply(&rest);
    sum.times(&(2 * i128::from(u)).into()).over(&w.into()).at_scale(scale)
}

/// log(`above`/`below`) to a few units of 2^−`scale`, for 1 ≤ `below` ≤ `above` < 3·10¹⁸.
pub fn of_ratio(above: i64, below: i64, scale: i64) -> Enclosure {
    let twos = (above as f64 / below as f64).log2().round() as u32;
    let reduced = twice_artanh(above - (below << twos), above + (below << twos), scale);
    if twos == 0 {
        return reduced;
    }
    reduced.add(&twice_artanh(1, 3, scale + 8).times(&twos.into()).at_scale(scale))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_mpfr_and_is_tight() {
        for (p, q) in [(1, 1), (2, 1), (3, 2), (1 << 61, 1), (2 * 10i64.pow(18) + 1, 7), (991, 990)]
        {
            for scale in [8, 200, 9000] {
                let (ours, theirs) =
                    (of_ratio(p, q, scale), Enclosure::log(&(p, q).into(), scale + 99));
                assert!(ours.overlaps(&theirs) && *ours.units().1 < 9, "{p}/{q}");
            }
        }
    }
}
