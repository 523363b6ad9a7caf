//! A summand whose parameters have values, and the parts of its sum over a range.

use rug::{Assign, Integer, Rational};

use super::factored::{Factored, FunctionsOfIndex};
use super::parts::Parts;
use super::range::IndexRange;
use crate::algebra::dense::Dense;
use crate::algebra::gcd::{Factors, separate};
use crate::algebra::rational_function::RationalFunction;
use crate::algebra::rational_roots::rational_roots;
use crate::error::{Argument, Error, Refusal, Result};
use crate::syntax::direct::{self, Given, Residue, contradiction};
use crate::syntax::expand::expand;
use crate::syntax::pasted::StatedRange;
use crate::syntax::source::Source;
use crate::syntax::tree::Tree;

/// Distances from an end that are past any root that a summand could have by chance.
const FAR: [i64; 2] = [1_000_000_007, 4_000_000_014];

pub struct GeneralTerm<'a> {
    pub tree: &'a Tree,
    pub source: &'a Source,
    /// The value of each name, and `None` for the index.
    pub values: &'a [Option<&'a Rational>],
    /// Its name, for messages.
    pub index: &'a str,
    /// What the text says of its range. No argument can change that.
    pub stated: StatedRange,
}

/// The entry for the index `n`, in a list for all indices or for the even and the odd ones.
fn for_parity<T>(list: &[T], is_odd: bool) -> &T {
    &list[usize::from(is_odd) % list.len()]
}

impl GeneralTerm<'_> {
    /// The sum over a valid range, if it converges and is within the limits.
    pub fn parts(&self, range: IndexRange) -> Result<Parts, Refusal> {
        let parts = self.unconfirmed(range)?;
        self.confirm(&parts, range)?;
        Ok(parts)
    }

    fn unconfirmed(&self, range: IndexRange) -> Result<Parts, Refusal> {
        let (mut classes, mut divisors) = (Vec::<Factored>::new(), Vec::new());
        for is_odd in [false, true] {
            let mut ring = FunctionsOfIndex::new(self.values, is_odd);
            classes.push(expand(self.tree, self.source, &mut ring)?);
            divisors.push(separate(ring.divisors.into_iter().map(|f| (f, 1)).collect()));
            if !ring.alternates {
                break;
            }
        }
        classes.dedup();
        let diverges = |why: &str| Err(Error::Input(format!("the series diverges: {why}")).into());
        let grows = |c: &Factored| c.coefficient != 0 && c.degree(1) >= c.degree(-1);
        if !range.is_finite() && classes.iter().any(grows) {
            return diverges(&format!("its terms do not tend to 0{}", self.hint()));
        }
        let classes: Vec<RationalFunction> = classes.into_iter().map(Factored::reduced).collect();
        let zeros = whole_roots(&divisors, range);
        let is_pole = |n: &&Integer| for_parity(&classes, n.is_odd()).at(n).1 == 0;
        let poles = zeros.iter().find(is_pole).zip(zeros.iter().rfind(is_pole));
        let (mut parts, mut cuts) = (Parts::default(), Vec::new());
        for (ray, count) in range.rays(classes.len() as i64) {
            let term = for_parity(&classes, ray.start % 2 != 0).clone();
            match count {
                None => parts.add_series(term, ray),
                Some(count) => cuts.push((term, ray, count)),
            }
        }
        if !parts.converges(true) || !parts.converges(false) {
            let both = range.first.is_none() && range.last.is_none();
            let halves = ", so each half diverges, and only a symmetric limit exists";
            let index = self.index;
            let halves = if both && poles.is_none() { halves } else { "" };
            return diverges(&format!("its terms fall only like 1/{index}{halves}"));
        }
        parts.check_poles()?;
        if let Some((lowest, highest)) = poles {
            return Err(self.pole_refusal(range, lowest, highest));
        }
        if range.is_finite() {
            parts = Parts::finite(cuts)?;
        }
        parts.cancelled = zeros;
        Ok(parts)
    }

    /// For a text such as 1/4n^2, whose writer may have meant a longer divisor.
    fn hint(&self) -> &'static str {
        let goes_on = |divisor: &str| {
            let rest = divisor.trim_start().trim_start_matches(|c: char| c.is_ascii_digit());
            let next = rest.trim_start();
            rest.len() < divisor.trim_start().len()
                && (next.starts_with(self.index) || next.starts_with('('))
        };
        match self.source.body_text().split('/').skip(1).any(goes_on) {
            true => "; note that 1/2n is read as n/2, and not as 1/(2n)",
            false => "",
        }
    }

    /// Names a pole in range, and proposes an end that leaves all of them out.
    fn pole_refusal(&self, range: IndexRange, lowest: &Integer, highest: &Integer) -> Refusal {
        let opening = format!("the summand has a pole at {} = {lowest}", self.index);
        let (after, before) = (Integer::from(highest + 1), Integer::from(lowest - 1));
        let which = |end: &'static str| if lowest == highest { "it" } else { end };
        let is_near_start = range.first.zip(range.last).is_none_or(|(first, last)| {
            Integer::from(highest - first) <= Integer::from(last - lowest)
        });
        let propose = |remedy: &str, argument, end: Integer, is_stated: bool| match is_stated {
            true => {
                Error::Input(format!("{opening}; {remedy}, write {end} in the sum's range")).into()
            }
            false => Refusal::proposing(
                format!("{opening}; {remedy}, give"),
                argument,
                end.to_string(),
                "",
            ),
        };
        if range.last.is_none()
            || (range.first.is_some() && is_near_start && range.contains(&after))
        {
            let remedy = format!("to start after {}", which("the last one"));
            propose(&remedy, Argument::FirstIndex, after, self.stated.first.is_some())
        } else if range.contains(&before) {
            propose("to end before it", Argument::LastIndex, before, self.stated.last.is_some())
        } else {
            Error::Input(opening).into()
        }
    }

    /// Both routes start from the `parts`, so they are compared with the text at some indices. Outside
    /// the range they must add up to nothing.
    fn confirm(&self, parts: &Parts, range: IndexRange) -> Result<()> {
        let inward =
            |(end, sign): (i64, i64)| [-1, 0, 1, 2, FAR[0], FAR[1]].map(|i| end + sign * i);
        let is_cut = range.first.is_some() == range.last.is_some();
        let cut = is_cut.then_some([(0, 1), (-1, -1)]).into_iter().flatten();
        let ends = range.first.zip(Some(1)).into_iter().chain(range.last.zip(Some(-1)));
        let mut index = Rational::new();
        for n in ends.chain(cut).flat_map(inward) {
            index.assign(n);
            let typed = if range.contains(index.numer()) {
                let given = self.values.iter().map(|x| Given::Fraction(x.unwrap_or(&index)));
                direct::value(self.tree, &given.collect::<Vec<_>>())
            } else {
                Some(Residue::default())
            };
            if typed.is_some_and(|x| parts.terms_at(n).any(|(above, below)| x * below != above)) {
                return Err(contradiction(format_args!("the term at {} = {n}", self.index)));
            }
        }
        Ok(())
    }
}

/// The indices in range that are roots of a divisor for their parity. Each pole in range is one.
fn whole_roots(divisors: &[Factors], range: IndexRange) -> Vec<Integer> {
    // From a first index of 0 on, most divisors show by their signs that they have none.
    let goes_left = range.first.is_none_or(|first| first < 0);
    let may_vanish = |f: &Dense| goes_left || f.0[0] == 0 || f.0.iter().any(|c| *c < 0);
    let mut zeros: Vec<Integer> = Vec::new();
    for (parity, own) in (0..).zip(divisors) {
        let roots = own.iter().filter(|(f, _)| may_vanish(f)).flat_map(|(f, _)| rational_roots(f));
        let whole = roots.filter(Rational::is_integer).map(|root| root.into_numer_denom().0);
        let period = divisors.len() as u32;
        zeros.extend(whole.filter(|n| range.contains(n) && n.is_congruent_u(parity, period)));
    }
    zeros.sort();
    zeros
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sums::rational::summand::Summand;

    #[test]
    fn parts_from_another_range_or_parameter_are_refused() {
        let summand = Summand::new("(-1)^n (n - 7)/((n - 7)(n + mu)^2)").unwrap();
        let (mu, other) = (Rational::from((1, 3)), Rational::from((1, 4)));
        let [values, others] = [&mu, &other].map(|mu| [None, Some(mu)]);
        let range = |first, last| IndexRange { first, last };
        let ranges = [
            range(Some(5), None),
            range(Some(6), None),
            range(Some((1 << 32) + 5), None),
            range(Some(5), Some(90)),
            range(Some(5), Some(91)),
            range(Some(-5), Some(90)),
            range(Some(5), Some(90_000)),
            range(Some(5), Some(90_001)),
            range(None, Some(90)),
            range(None, None),
        ];
        for own in ranges {
            let parts = summand.term("n", &values).parts(own).unwrap();
            let is_refused = |term: GeneralTerm<'_>, range| {
                matches!(term.confirm(&parts, range), Err(Error::Fault(_)))
            };
            assert!(is_refused(summand.term("n", &others), own));
            for range in ranges {
                assert_eq!(
                    is_refused(summand.term("n", &values), range),
                    range != own,
                    "{range:?}"
                );
            }
        }
    }
}
