//! What the grades of one table add up to.

use super::claim::{Claim, not_of_f};
use super::verdict::{DISAGREEMENT, Grade, Mark};
use crate::error::Result;

#[derive(Default)]
pub struct Tally {
    /// The rows with each [`Mark`].
    pub counts: [u64; 4],
    /// The rows that a spreadsheet cut.
    pub cut: u64,
    /// The rows on which our own routes disagree.
    pub disagreements: u64,
    wrong_doubles: u64,
}

impl Tally {
    /// Counts the row, and tells how many have its mark.
    ///
    /// A sequence names cells of F whatever its polynomial is. So a wrong row is blamed on F only
    /// after a row has shown that the table is of F, and never in the columns of `sigma --poly`.
    pub fn add(&mut self, claim: &Claim, grade: &Grade) -> Result<u64> {
        let doubtful = |bounded: bool| bounded || self.counts == [0; 4];
        if grade.mark == Mark::Wrong
            && !grade.like_a_double
            && claim.from_sequence.is_some_and(doubtful)
        {
            return Err(not_of_f(claim.line));
        }
        self.cut += u64::from(claim.is_cut);
        self.disagreements += u64::from(grade.note == DISAGREEMENT);
        self.wrong_doubles += u64::from(grade.mark == Mark::Wrong && grade.like_a_double);
        self.counts[grade.mark as usize] += 1;
        Ok(self.counts[grade.mark as usize])
    }

    pub fn is_good(&self) -> bool {
        self.counts[Mark::Wrong as usize] + self.disagreements == 0
    }

    /// Whether there are wrong rows, and each is right as far as a double goes.
    pub fn looks_like_doubles(&self) -> bool {
        self.wrong_doubles > 0 && self.wrong_doubles == self.counts[Mark::Wrong as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::super::verdict::judge;
    use super::*;
    use crate::proof::verdict::conclude;
    use crate::{Enclosure, Options};

    #[test]
    fn a_disagreement_of_our_routes_is_a_negative_answer_and_blames_no_row() {
        let exact = [const { None }; 4];
        let claim = Claim {
            line: 1,
            j: None,
            cell: (1, 1),
            value: None,
            exact,
            form: None,
            other_form: None,
            is_cut: false,
            from_sequence: None,
            bytes: 0,
        };
        let mut truth = conclude(Enclosure::exact(1), None, 0, &Options::default());
        truth.contradict();
        let grade = judge(&claim, 9, &truth, 9).unwrap();
        let mut tally = Tally::default();
        tally.add(&claim, &grade).unwrap();
        assert!(!tally.is_good() && tally.counts == [0, 0, 1, 0]);
    }
}
