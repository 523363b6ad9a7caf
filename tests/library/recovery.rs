use fprec::rug::Rational;
use fprec::{Evaluator, Exponents, Options, Outcome, Samples};

use crate::rng;

/// Sparse, coarse and sometimes wrong data, against trying every pair.
#[test]
fn recovery_claims_exactly_what_brute_force_finds() {
    const LAST: u64 = 14;
    let (mut rng, evaluator) = (rng(), Evaluator::new(Options::digits(30)).unwrap());
    let pairs: Vec<_> = (1..=LAST + 1).flat_map(|b| (1..=b).map(move |a| [a, b])).collect();
    let sequence = |&[a, b]: &[u64; 2]| -> Vec<Rational> {
        let at = |j| Exponents::new(a, b).unwrap().sigma(&evaluator, j).unwrap().enclosure.lower();
        (0..=LAST).map(at).collect()
    };
    let sequences: Vec<_> = pairs.iter().map(sequence).collect();
    let mut seen = Vec::new();
    for _ in 0..600 {
        let (truth, mut rows, mut samples) =
            (rng.usize(..pairs.len()), Vec::new(), Samples::default());
        for _ in 0..rng.usize(1..7) {
            let (j, radius) = (rng.usize(..=LAST as usize), Rational::from((1, rng.u32(7..400))));
            let middle =
                &sequences[if rng.u8(..8) == 0 { rng.usize(..pairs.len()) } else { truth }][j];
            let (lower, upper) = (
                middle.clone() - &radius / Rational::from(1009),
                middle + radius * Rational::from((1009, 1013)),
            );
            samples.push(j as u64, lower.clone(), upper.clone()).unwrap();
            rows.push((j, lower..=upper));
        }
        let fitting = |count: usize| -> Vec<[u64; 2]> {
            let fits = |i: &usize| {
                rows[..count].iter().all(|(j, range)| range.contains(&sequences[*i][*j]))
            };
            (0..pairs.len()).filter(fits).map(|i| pairs[i]).collect()
        };
        let (all, found) = (fitting(rows.len()), samples.recover().unwrap());
        let bounds = |i: usize| {
            let (low, high) = (all.iter().map(|p| p[i]).min()?, all.iter().map(|p| p[i]).max()?);
            Some((low, (high <= LAST).then_some(high)))
        };
        assert_eq!(found.bounds, bounds(0).zip(bounds(1)).map(Into::into));
        assert_eq!(found.pair, all.first().copied().filter(|_| all.len() == 1));
        assert_eq!(found.first_misfit, (0..rows.len()).find(|&i| fitting(i + 1).is_empty()));
        seen.push(found.outcome);
    }
    assert!(
        [Outcome::Determined, Outcome::Undetermined, Outcome::Inconsistent]
            .iter()
            .all(|o| seen.contains(o))
    );
}
