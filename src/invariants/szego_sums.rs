//! Σⱼ where there is no closed form: all the cells of a list at once, from one recursion.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use rug::Integer;

use crate::arith::bits_for;
use crate::arith::decimal::Decimal;
use crate::arith::enclosure::Enclosure;
use crate::circle::{Circle, Floor, MAX_REACH, Sums};
use crate::error::{Error, Result};
use crate::evaluate::evaluation::{Evaluation, Status};
use crate::evaluate::options::{Method, Options};
use crate::indices::Indices;
use crate::polynomial::exponents::Exponents;

/// One value in 2^this needs a second run.
const GUARD_BITS: i64 = 24;

#[derive(Debug)]
pub struct SzegoSums {
    circle: Circle,
    options: Options,
    /// Whether Σ₀ is wanted, which is 1 more than the first cell.
    with_zero: bool,
    sums: OnceLock<Sums>,
}

impl SzegoSums {
    /// Prepares each j of the list and the block after it. The work waits for the first question.
    pub fn new(
        q: Vec<Integer>,
        exponents: Exponents,
        j: &Indices,
        options: Options,
    ) -> Result<Self> {
        if options.method == Method::Closed {
            return Err(Error::Input(
                "only powers of z^k ± w^ℓ have a closed form; use the series".into(),
            ));
        }
        if exponents.sorted_cell(j.max()).1 > MAX_REACH {
            return Err(Error::Limit(format!(
                "j = {} is past the limit of {} for this polynomial",
                j.max(),
                MAX_REACH * exponents.k.min(exponents.l)
            )));
        }
        let firsts = exponents.blocks(j).flat_map(|j| [j.max(1), exponents.block(j).end() + 1]);
        let cells: BTreeSet<_> = firsts.map(|j| exponents.sorted_cell(j)).collect();
        let cells = cells.into_iter().map(|(a, b)| (a as usize, b as usize)).collect();
        let circle = Circle::new(q, cells, options.terms)?;
        Ok(Self { circle, options, with_zero: j.min() == 0, sums: OnceLock::new() })
    }

    pub fn vanishes_on_torus(&self) -> bool {
        self.circle.floor == Floor::Zero
    }

    /// Why a value may lack some digits.
    pub fn shortfall(&self) -> &'static str {
        match (self.vanishes_on_torus(), self.sums().slow || self.circle.floor == Floor::Tiny) {
            (true, _) => "the polynomial has a zero on the torus, so its series converges slowly",
            (_, true) => {
                "the work limit was reached, since the polynomial has a zero near the torus"
            }
            _ => "the work limit was reached before the precision that these values need",
        }
    }

    fn sums(&self) -> &Sums {
        let digits = self.options.digits;
        let settled = |sums: &[Enclosure]| {
            let rounds = |sum: &Enclosure| self.rounded(sum, digits).is_some();
            sums.iter().all(rounds)
                && (!self.with_zero || rounds(&sums[0].clone().add(&Enclosure::exact(1))))
                && sums.windows(2).all(|pair| !pair[0].overlaps(&pair[1]))
        };
        self.sums.get_or_init(|| self.circle.enclose(bits_for(digits) + GUARD_BITS, &settled))
    }

    fn rounded(&self, sum: &Enclosure, digits: u64) -> Option<Decimal> {
        (digits <= sum.digits() + 2)
            .then(|| Decimal::round_all(sum, digits, self.options.rounding))?
    }

    /// The enclosure for a sorted cell, or of Σ₀ for (0,0).
    pub fn enclosure(&self, (a, b): (u64, u64)) -> Result<Enclosure> {
        let at = self.circle.cells.binary_search(&(a.max(1) as usize, b.max(1) as usize));
        let at =
            at.map_err(|_| Error::Input("this j is not in the list that was prepared".into()))?;
        Ok(self.sums().enclosures[at].clone().add(&Enclosure::exact(u8::from(a == 0))))
    }

    pub fn evaluation(&self, cell: (u64, u64)) -> Result<Evaluation> {
        let (sum, wanted) = (self.enclosure(cell)?, self.options.digits);
        let mut lengths = (1..=wanted.min(sum.digits() + 2)).rev();
        let proven = lengths.find_map(|digits| Some((self.rounded(&sum, digits)?, digits)));
        let whole = proven.as_ref().is_some_and(|(_, digits)| *digits == wanted);
        Ok(Evaluation {
            value: proven.map(|(value, _)| value),
            series: Some(sum.clone()),
            terms: Some(self.sums().terms),
            ..Evaluation::bare(
                if whole && !self.vanishes_on_torus() {
                    Status::Unchecked
                } else {
                    Status::Enclosed
                },
                sum,
            )
        })
    }
}
