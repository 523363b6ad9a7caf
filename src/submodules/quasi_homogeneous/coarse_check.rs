//! A short run of Szegő's recursion, whose enclosures a value from the zeros must meet.

use std::sync::OnceLock;

use rug::Integer;

use super::szego::Circle;
use crate::arith::enclosure::Enclosure;
use crate::arith::gaussian::Gaussian;
use crate::proof::evaluation::Evaluation;
use crate::submodules::generators::exponents::Cell;

/// The run stays within a few hundredths of a second for the usual lists.
const TERMS: u64 = 1000;
pub const MAX_REACH: usize = 100;
const MAX_DEGREE: usize = 24;

#[derive(Debug)]
pub struct CoarseCheck(Option<Circle>, OnceLock<Vec<Enclosure>>);

impl CoarseCheck {
    /// For those of the ascending `cells` where it is cheap, with at most `terms` terms.
    pub fn new(q: &[Gaussian<Integer>], cells: &[Cell], terms: Option<u64>) -> Self {
        let cells: Vec<Cell> = cells.iter().copied().filter(|cell| cell.1 <= MAX_REACH).collect();
        let terms = terms.map_or(TERMS, |terms| terms.min(TERMS));
        let cheap = q.len() <= MAX_DEGREE + 1 && !cells.is_empty();
        Self(cheap.then(|| Circle::new(q.to_vec(), cells, Some(terms))), OnceLock::new())
    }

    /// Makes the evaluation a mismatch if it misses the enclosure of its cell. (0,0) stands for Σ₀.
    pub fn apply(&self, (a, b): (u64, u64), evaluation: &mut Evaluation) {
        let Some(circle) = &self.0 else { return };
        let Ok(at) = circle.cells.binary_search(&(a.max(1) as usize, b.max(1) as usize)) else {
            return;
        };
        let sums = self.1.get_or_init(|| circle.bounds());
        evaluation.require_within(sums[at].clone().add(&Enclosure::exact(u8::from(a == 0))));
    }
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;
    use crate::proof::evaluation::Status;
    use crate::proof::options::Options;
    use crate::proof::verdict;
    use crate::submodules::quasi_homogeneous::szego::tests::integers;

    #[test]
    fn a_value_outside_the_enclosure_is_a_mismatch() {
        let check = CoarseCheck::new(&integers(&[1, 1, 1]), &[(1, 1)], None);
        for (millionths, status) in [(943_245, Status::Ok), (943_300, Status::Mismatch)] {
            let ball = Enclosure::rational(&Rational::from((millionths, 1_000_000)), 19);
            let options = Options::digits(3);
            let value = verdict::rounded(&ball, &options);
            let mut evaluation = verdict::conclude(ball, value, 2, &options);
            check.apply((1, 1), &mut evaluation);
            assert_eq!(evaluation.status, status);
        }
    }
}
