//! Every combination of the values of some parameters, as numbered rows.

use rug::Rational;

use super::summand::MU_AND_NU;
use crate::error::{Error, Result};
use crate::limits::MAX_INDEX;
use crate::syntax::letters::Letter;
use crate::syntax::parameters::Parameters;
use crate::table::summary::Place;

/// The last parameter changes from each row to the next.
pub struct ParameterGrid {
    /// `mu` and `nu` come first, and the others in the order given.
    pub lists: Vec<(Letter, Parameters)>,
    /// For each list, the number of consecutive rows that share a value of it.
    strides: Vec<u128>,
    pub count: u128,
}

impl ParameterGrid {
    pub fn new(mut lists: Vec<(Letter, Parameters)>) -> Result<Self> {
        lists.sort_by_key(|(name, _)| {
            MU_AND_NU.iter().position(|x| x == name).unwrap_or(usize::MAX)
        });
        let (mut strides, mut count) = (vec![1; lists.len()], 1u128);
        for (stride, (_, list)) in strides.iter_mut().zip(&lists).rev() {
            (*stride, count) = (count, count.saturating_mul(list.count().into()));
        }
        // Each half of a row's place must fit a word.
        if lists.len() > 2 && count > u128::from(2 * MAX_INDEX) {
            let cause = "with more than two parameters, a table may have at most 2·10^18 rows";
            return Err(Error::Limit(cause.into()));
        }
        Ok(Self { lists, strides, count })
    }

    pub fn names(&self) -> Vec<Letter> {
        self.lists.iter().map(|(name, _)| *name).collect()
    }

    fn value_at(&self, place: usize, row: u128) -> Rational {
        let (_, list) = &self.lists[place];
        list.get((row / self.strides[place] % u128::from(list.count())) as u64)
    }

    pub fn value(&self, name: &str, row: u128) -> Option<Rational> {
        Some(self.value_at(self.lists.iter().position(|(own, _)| *own == name)?, row))
    }

    pub fn values(&self, row: u128) -> Vec<Rational> {
        (0..self.lists.len()).map(|place| self.value_at(place, row)).collect()
    }

    /// The rows in which one list, or every list, is at its end.
    pub fn corners(&self) -> impl Iterator<Item = u128> {
        let each = self.lists.iter().zip(&self.strides).rev();
        each.map(|((_, list), stride)| u128::from(list.count() - 1) * stride)
            .chain([self.count - 1])
    }

    /// A row as journals record it. For `mu` and `nu` these are the positions in their lists.
    pub fn place(&self, row: u128) -> Place {
        ((row / self.width()) as u64, (row % self.width()) as u64)
    }

    pub fn row(&self, (line, position): Place) -> u128 {
        u128::from(line) * self.width() + u128::from(position)
    }

    fn width(&self) -> u128 {
        let last = self.lists.last().filter(|(name, _)| *name != "mu");
        last.map_or(1, |(_, list)| list.count().into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn grid(lists: &[(Letter, &str)]) -> ParameterGrid {
        ParameterGrid::new(lists.iter().map(|(name, x)| (*name, x.parse().unwrap())).collect())
            .unwrap()
    }

    #[test]
    fn a_place_is_the_positions_of_mu_and_nu_and_leads_back_to_its_row() {
        assert_eq!(grid(&[("mu", "1..9")]).place(7), (7, 0));
        assert_eq!(grid(&[("nu", "1..9")]).place(7), (0, 7));
        assert_eq!(grid(&[("nu", "1..3"), ("mu", "1..9")]).place(7), (2, 1));
        for wide in [
            grid(&[("a", "1..2e18"), ("b", "1..2e18")]),
            grid(&[("a", "1..1e9"), ("b", "1..1e9"), ("c", "1,2")]),
        ] {
            assert!(wide.corners().all(|row| wide.row(wide.place(row)) == row));
        }
    }
}
