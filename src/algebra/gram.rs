//! Exact orthogonalisation, by elimination in a sparse Gram matrix.

use std::collections::{BTreeMap, HashMap};

use super::sparse::{Coefficient, Monomial, Sparse};

/// The upper triangle, by rows, after elimination.
pub struct Gram(Vec<BTreeMap<usize, Coefficient>>);

impl Gram {
    pub fn eliminate(vectors: &[Sparse]) -> Self {
        let mut rows = vec![BTreeMap::<usize, Coefficient>::new(); vectors.len()];
        let mut holders: HashMap<Monomial, Vec<(usize, &Coefficient)>> = HashMap::new();
        for (j, vector) in vectors.iter().enumerate() {
            for (&monomial, y) in &vector.0 {
                let earlier = holders.entry(monomial).or_default();
                earlier.push((j, y));
                for &(i, x) in &*earlier {
                    *rows[i].entry(j).or_default() += &y.times(&x.conj());
                }
            }
        }
        for i in 0..rows.len() {
            let (done, later) = rows.split_at_mut(i + 1);
            done[i].retain(|_, entry| !entry.is_zero());
            // In a Gram matrix a zero pivot has a zero row.
            let Some(pivot) = done[i].get(&i) else { continue };
            for (&j, entry) in done[i].range(i + 1..) {
                let factor = entry.conj().over(pivot);
                for (&column, other) in done[i].range(j..) {
                    *later[j - i - 1].entry(column).or_default() -= &factor.times(other);
                }
            }
        }
        Self(rows)
    }

    /// The dimension of the vectors' span.
    pub fn rank(&self) -> usize {
        self.0.iter().filter(|row| !row.is_empty()).count()
    }

    /// The coefficients, the last being 1, of the combination that is orthogonal to all the vectors
    /// but the last.
    pub fn last_orthogonal(&self) -> Vec<Coefficient> {
        let mut solution = vec![Coefficient::real(1); self.0.len()];
        for (i, row) in self.0.iter().enumerate().rev().skip(1) {
            let mut known = Coefficient::default();
            row.range(i + 1..).for_each(|(&j, x)| known -= &x.times(&solution[j]));
            solution[i] = row.get(&i).map_or_else(Coefficient::default, |pivot| known.over(pivot));
        }
        solution
    }
}
