//! Powers of ten, remembered per thread: a table asks for the same few again and again.

use std::cell::RefCell;
use std::rc::Rc;

use rug::Integer;

const REMEMBERED: usize = 8;

/// A power this close to a known one costs one short multiplication or division.
const NEAR: u32 = 64;

thread_local! {
    static RECENT: RefCell<Vec<(u32, Rc<Integer>)>> = const { RefCell::new(Vec::new()) };
}

/// 10^`exponent`.
pub fn ten_to(exponent: u32) -> Rc<Integer> {
    let fresh = |exponent: u32| Integer::from(Integer::u_pow_u(10, exponent));
    RECENT.with_borrow_mut(|recent| {
        let power = match recent.iter().min_by_key(|(known, _)| known.abs_diff(exponent)) {
            Some((known, power)) if *known == exponent => return Rc::clone(power),
            Some((known, power)) if known.abs_diff(exponent) <= NEAR => {
                let step = fresh(known.abs_diff(exponent));
                if *known < exponent { step * &**power } else { power.div_exact_ref(&step).into() }
            }
            _ => fresh(exponent),
        };
        let power = Rc::new(power);
        recent.truncate(REMEMBERED - 1);
        recent.insert(0, (exponent, Rc::clone(&power)));
        power
    })
}

/// Whether |`n`| has at most `digits` decimal digits.
pub fn fits(n: &Integer, digits: u64) -> bool {
    // A word has under 20 digits.
    if 20 * super::word_count(n) as u64 <= digits {
        return true;
    }
    let size = super::log2(n) * std::f64::consts::LOG10_2;
    if (size - digits as f64).abs() > 1.0 {
        return size < digits as f64;
    }
    n.cmp_abs(&ten_to(digits as u32)).is_lt()
}
