//! Branch and bound over rectangles of pairs a ≤ b.
//!
//! Each Σⱼ is nondecreasing in both exponents, so two corners bound it on a rectangle. Only a few
//! samples do the cutting: each joins the working set as the first misfit of some pair.

use std::cmp::Ordering;
use std::collections::{BTreeSet, HashMap};

use super::samples::Samples;
use crate::error::Result;
use crate::submodules::generators::exponents::Exponents;

/// Sparse data at huge j can leave a whole curve of candidates. This is a few seconds of them.
const MAX_COMPARISONS: usize = 400_000;

/// The pairs between `low` and `high`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rectangle {
    pub low: [u64; 2],
    pub high: [u64; 2],
}

impl Rectangle {
    /// The part with a ≤ b, if there is one.
    fn ordered(Self { low: [a1, b1], high: [a2, b2] }: Self) -> Option<Self> {
        (a1 <= b2).then(|| Self { low: [a1, b1.max(a1)], high: [a2.min(b2), b2] })
    }

    fn hull(self, other: Self) -> Self {
        let low = [0, 1].map(|i| self.low[i].min(other.low[i]));
        Self { low, high: [0, 1].map(|i| self.high[i].max(other.high[i])) }
    }

    fn middle(self) -> [u64; 2] {
        [0, 1].map(|i| (u128::from(self.low[i]) * u128::from(self.high[i])).isqrt() as u64)
    }

    /// Cuts near the middle, at a place where ⌈j/exponent⌉ changes.
    fn split(self, j: u64) -> [Self; 2] {
        let varies = |&i: &usize| j.div_ceil(self.low[i]) != j.div_ceil(self.high[i]);
        let spread = |i: usize| (self.high[i] - self.low[i]) as f64 / self.low[i] as f64;
        let widest = (0..2).filter(varies).max_by(|&x, &y| spread(x).total_cmp(&spread(y)));
        let i = widest.expect("the corners have different cells");
        let quotient = j.div_ceil(self.middle()[i]);
        let last = (j - 1).checked_div(quotient - 1).filter(|&last| last < self.high[i]);
        let (mut first, mut second) = (self, self);
        first.high[i] = last.unwrap_or_else(|| j.div_ceil(quotient) - 1);
        second.low[i] = first.high[i] + 1;
        [first, second]
    }
}

pub struct Found {
    /// The largest j. An exponent of this size stands for all larger ones, which no sample can tell apart.
    pub horizon: u64,
    /// The hull of the pairs that fit, and of any that were not examined.
    pub hull: Option<Rectangle>,
    /// Up to two pairs that fit every sample.
    pub examples: Vec<[u64; 2]>,
    pub complete: bool,
    /// Some pair fits all the samples before this position. If no pair fits all, none fits this too.
    pub last_needed: Option<usize>,
}

enum Verdict {
    Excluded,
    Fits,
    /// The sample with this j fits only some of the rectangle.
    Cut(u64),
}

struct Search<'a> {
    samples: &'a mut Samples,
    working: BTreeSet<usize>,
    known: HashMap<(usize, (u64, u64)), Ordering>,
    /// Counts a full pass over the samples as one comparison for each thousand.
    passes: usize,
}

pub fn run(samples: &mut Samples) -> Result<Found> {
    let horizon = samples.j.iter().copied().max().unwrap_or(0).max(1);
    let mut found =
        Found { horizon, hull: None, examples: Vec::new(), complete: true, last_needed: None };
    let mut search = Search { samples, working: BTreeSet::new(), known: HashMap::new(), passes: 0 };
    let mut open = vec![Rectangle { low: [1, 1], high: [horizon; 2] }];
    while let Some(rectangle) = open.pop() {
        let joined = found.hull.map_or(rectangle, |hull| hull.hull(rectangle));
        if found.hull == Some(joined) {
            continue;
        }
        if search.known.len() + search.passes > MAX_COMPARISONS {
            (found.hull, found.complete) = (Some(joined), false);
            continue;
        }
        match search.judge(rectangle)? {
            Verdict::Excluded => {}
            Verdict::Cut(j) => {
                open.extend(rectangle.split(j).into_iter().filter_map(Rectangle::ordered))
            }
            Verdict::Fits => {
                found.hull = Some(joined);
                found.examples.extend([rectangle.low, rectangle.high]);
                found.examples.dedup();
                found.examples.truncate(2);
            }
        }
    }
    found.last_needed = search.working.last().copied();
    Ok(found)
}

impl Search<'_> {
    fn compare(&mut self, position: usize, [k, l]: [u64; 2]) -> Result<Ordering> {
        let cell = Exponents { k, l }.cell(self.samples.j[position]);
        if let Some(&known) = self.known.get(&(position, cell)) {
            return Ok(known);
        }
        let answer = self.samples.group(position).compare(cell)?;
        self.known.insert((position, cell), answer);
        Ok(answer)
    }

    fn judge_by_working_set(&mut self, rectangle: Rectangle) -> Result<Verdict> {
        let mut verdict = Verdict::Fits;
        for position in self.working.clone().into_iter().rev() {
            match (self.compare(position, rectangle.low)?, self.compare(position, rectangle.high)?)
            {
                (Ordering::Greater, _) | (_, Ordering::Less) => return Ok(Verdict::Excluded),
                (Ordering::Equal, Ordering::Equal) => {}
                _ => verdict = Verdict::Cut(self.samples.j[position]),
            }
        }
        Ok(verdict)
    }

    /// Tries the pair on every sample. True if that added one to the working set.
    fn learn_from(&mut self, pair: [u64; 2]) -> Result<bool> {
        let misfit = self.samples.first_misfit(pair)?;
        self.passes += misfit.unwrap_or(self.samples.j.len()) / 1000;
        Ok(misfit.is_some_and(|position| self.working.insert(position)))
    }

    fn judge(&mut self, rectangle: Rectangle) -> Result<Verdict> {
        let mut verdict = self.judge_by_working_set(rectangle)?;
        if !matches!(verdict, Verdict::Excluded) && self.learn_from(rectangle.middle())? {
            verdict = self.judge_by_working_set(rectangle)?;
        }
        // If both corners fit every sample, so does all that lies between them.
        while matches!(verdict, Verdict::Fits)
            && (self.learn_from(rectangle.low)? || self.learn_from(rectangle.high)?)
        {
            verdict = self.judge_by_working_set(rectangle)?;
        }
        Ok(verdict)
    }
}
