//! The sums over N ≥ N₀ of εᵏ·ωᴺ, divided by none, one, … or all four factors of the denominator.
//!
//! Proof: `docs/proofs/polynomials.md`, "Summing the tail".

use std::collections::{BTreeSet, HashMap};

use rayon::prelude::*;

use super::lerch::Key;
use super::phases::Frequency;
use crate::arith::bound::Bound;
use crate::arith::disc::Disc;
use crate::arith::meter;

/// A coefficient may vary with N inside its disc.
pub type TailTerm = (Key, Disc);

/// Covers the roundings of millions of sums.
const GUARD_BITS: i64 = 24;

/// The sum of the sizes of the coefficients of each order.
pub fn by_order(terms: &[TailTerm]) -> Vec<Bound> {
    let mut sizes =
        vec![Bound::ZERO; terms.iter().map(|((k, _), _)| *k as usize + 1).max().unwrap_or(0)];
    terms.iter().for_each(|((k, _), c)| sizes[*k as usize] = sizes[*k as usize] + c.size());
    sizes
}

/// The sums W(k,ω) of the proof, whose terms are divided by the factors of the denominator. Those
/// are real, so the sum for the conjugate of ω is the conjugate of the sum for ω.
pub struct Quotients {
    known: HashMap<Key, Disc>,
    /// It bounds each sum, with the moduli of its terms.
    largest: Bound,
}

/// The key, or its mirror image.
fn canonical((k, frequency): Key) -> Key {
    (k, frequency.max(-frequency))
}

/// Whether each coefficient may be the conjugate of that of its mirror image. One that is missing
/// has become part of the radius of the term with ω = 1.
fn may_be_real(terms: &[TailTerm]) -> bool {
    let all: HashMap<Key, &Disc> = terms.iter().map(|(key, c)| (*key, c)).collect();
    terms.iter().all(|((k, frequency), c)| {
        let lost = all.get(&(*k, Frequency::default())).map_or(Bound::ZERO, |c| c.radius());
        let mirror = all.get(&(*k, -*frequency)).map_or(Disc::error(lost), |&c| c.clone());
        (mirror.conj() - c).may_vanish()
    })
}

/// For each order below `count`, the frequencies that the `wanted` sums lead to.
pub fn closure(
    wanted: BTreeSet<Key>,
    divisors: &[Vec<TailTerm>; 4],
    count: usize,
) -> Vec<BTreeSet<Frequency>> {
    let mut keys = vec![BTreeSet::new(); count];
    wanted
        .into_iter()
        .for_each(|key| _ = keys.get_mut(key.0 as usize).map(|own| own.insert(canonical(key).1)));
    let steps: BTreeSet<Key> =
        divisors.iter().flatten().map(|term| term.0).filter(|key| key.0 > 0).collect();
    for k in 0..count {
        meter::heed();
        for frequency in keys[k].clone() {
            for &(order, turn) in steps.iter().filter(|(order, _)| k + (*order as usize) < count) {
                keys[k + order as usize].insert(canonical((0, frequency + turn)).1);
            }
        }
    }
    keys
}

impl Quotients {
    /// From the `plain` sums with no divisor, for `keys` that are their own [`closure`]. Each of the
    /// `divisors` lacks its leading 1, and is below ½. The sums of order k matter to 2^−`goals[k]`.
    /// `None` if a divisor is not a real function.
    pub fn new(
        plain: &HashMap<Key, Disc>,
        start: u64,
        divisors: &[Vec<TailTerm>; 4],
        goals: &[i64],
        keys: &[BTreeSet<Frequency>],
    ) -> Option<Self> {
        divisors.iter().all(|terms| may_be_real(terms)).then_some(())?;
        let all = (0..).zip(keys).flat_map(|(k, own)| own.iter().map(move |&f| (k, f)));
        let known = all.map(|key| (key, plain[&key].clone())).collect();
        let mut sums = Self { known, largest: Bound::whole(32 * start) };
        // Each sum needs the same key with one factor fewer, and higher orders with this factor.
        for divisor in divisors {
            for (k, own) in keys.iter().enumerate().rev() {
                let precision = goals[k].max(0) + GUARD_BITS;
                let short = |(key, c): &TailTerm| match key.0 {
                    0 => (*key, Disc::error(c.size())),
                    _ => (
                        *key,
                        c.clone().at_scale(c.scale().min(precision + start.ilog2() as i64 + 8)),
                    ),
                };
                let terms: Vec<TailTerm> = divisor.iter().map(short).collect();
                let divide = |&frequency: &Frequency| {
                    let key = (k as u32, frequency);
                    (
                        key,
                        (sums.known[&key].clone() - &sums.combination(&terms, key))
                            .at_scale(precision),
                    )
                };
                let found: Vec<TailTerm> = own.par_iter().map(divide).collect();
                sums.known.extend(found);
            }
        }
        Some(sums)
    }

    /// The sum for these terms times εᵏ·ωᴺ.
    pub fn combination(&self, terms: &[TailTerm], (k, frequency): Key) -> Disc {
        meter::heed();
        let (mut sums, mut error) = ([Disc::default(), Disc::default()], Bound::ZERO);
        for ((order, turn), c) in terms {
            let key = (k + order, frequency + *turn);
            match self.known.get(&canonical(key)) {
                Some(sum) if canonical(key) == key => sums[0].add_product(c, sum),
                Some(sum) => sums[1].add_product(&c.clone().conj(), sum),
                None => error = error + c.size(),
            }
            error = error + c.radius();
        }
        let [plain, mirrored] = sums;
        (plain + &mirrored.conj()).widened(error * self.largest)
    }
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::super::lerch;
    use super::super::phases::{Phases, TURN};
    use super::*;

    /// Σ ε²·iᴺ over N ≥ `start`, divided by 1 + ε·(c·iᴺ + `mirror`·(−i)ᴺ) with c = (1 + i)/512.
    fn quotient(start: u64, mirror: Disc) -> Option<Disc> {
        let (phases, turn) =
            (Phases::new(Vec::new(), 4, 200), Frequency::of_root_of_unity(TURN / 4));
        let divisor = vec![((1, turn), Disc::point(1, 1, 9)), ((1, -turn), mirror)];
        let (divisors, key) = ([divisor, Vec::new(), Vec::new(), Vec::new()], (2, -turn));
        let keys = closure([key].into(), &divisors, 18);
        let plain = lerch::sums(&phases, start, &keys, &[120; 18], 200);
        let sums = Quotients::new(&plain, start, &divisors, &[120; 18], &keys)?;
        Some(sums.known[&key].clone())
    }

    #[test]
    fn a_later_start_drops_just_its_term() {
        let [early, late] = [4096, 4097].map(|n| quotient(n, Disc::point(1, -1, 9)).unwrap());
        // At N = 4096 both ε and iᴺ are 1.
        let gap = early - &late - &Disc::rational(&Rational::from((256, 257)), 200);
        assert!(gap.may_vanish() && gap.radius().is_below(-90), "{gap:?}");
    }

    #[test]
    fn a_divisor_that_is_not_real_is_refused() {
        assert!(quotient(4096, Disc::point(1, 1, 9)).is_none());
    }
}
