//! Recovery from the descent set kℕ ∪ ℓℕ alone.

use super::outcome::{Outcome, Recovery, first_descent, second_descent};
use super::semigroup::Semigroup;
use crate::error::{Error, Result};
use crate::limits::validate_index;

impl Recovery {
    /// Recovers what it can from all the j ≥ 1 with Σⱼ > Σⱼ₊₁, up to the largest one given.
    ///
    /// # Errors
    /// If there is no such j, or one is past 10¹⁸.
    ///
    /// ```
    /// assert_eq!(fprec::Recovery::from_descents(&[4, 6, 8, 12])?.pair, Some([4, 6]));
    /// assert_eq!(fprec::Recovery::from_descents(&[3, 6, 9, 12])?.pair, None);
    /// # Ok::<(), fprec::Error>(())
    /// ```
    pub fn from_descents(descents: &[u64]) -> Result<Self> {
        let mut descents: Vec<u64> = descents.iter().copied().filter(|&j| j > 0).collect();
        descents.sort_unstable();
        descents.dedup();
        let (Some(&a), Some(&last)) = (descents.first(), descents.last()) else {
            return Err(Error::Input("the descent set needs an entry of at least 1".into()));
        };
        validate_index(last)?;
        let second = descents.iter().copied().find(|j| !j.is_multiple_of(a));
        let mut steps = vec![first_descent(a)];
        let larger = |b: u64| second_descent(a, b);
        let mut previous = 0;
        for &j in &descents {
            let expected =
                [a, second.unwrap_or(a)].map(|n| (previous / n + 1) * n).into_iter().min();
            let Some(expected) = expected.filter(|&expected| expected != j) else {
                previous = j;
                continue;
            };
            steps.extend(second.filter(|&b| b < j.min(expected)).map(larger));
            steps.push(if expected < j {
                format!("Then j = {expected} must be a descent too, and it is missing.")
            } else {
                format!("Then j = {j}, a multiple of neither, cannot be a descent.")
            });
            return Ok(Self::new(Outcome::Inconsistent, steps));
        }
        if let Some(b) = second {
            steps.push(larger(b));
            return Ok(Self::determined([a, b], steps));
        }
        steps.push(match a {
            1 => "Every j is then a descent, whatever the larger exponent is.".into(),
            _ => format!(
                "Every descent up to {last} is a multiple of {a}, so the larger exponent is a multiple \
                 of {a} or is beyond {last}. A later descent off those multiples would settle it."
            ),
        });
        steps.push(format!("Descents cannot tell the multiples of {a} apart; the values Σ_j can."));
        Ok(Self {
            bounds: Some([(a, Some(a)), (a, None)]),
            semigroup: Some(Semigroup::generated_by([a, a])),
            semigroup_known_up_to: (a > 1).then_some(last),
            ..Self::new(Outcome::Undetermined, steps)
        })
    }
}
