//! Saying what the search proved, in the paper's terms where the samples show them.

use std::ops::RangeInclusive;

use super::outcome::{Bounds, Outcome, Recovery, first_descent, second_descent};
use super::samples::{Group, Samples};
use super::search::{Found, Rectangle};
use crate::error::Result;

pub fn recovery(samples: &Samples, found: &Found) -> Result<Recovery> {
    let Some(hull) = found.hull else {
        let position = found.last_needed.unwrap_or(0);
        let j = samples.j[position];
        let sentence = match position {
            0 => format!("The first row, at j = {j}, fits no pair."),
            _ => format!(
                "Some pair fits the rows before the one at j = {j}, and none fits that row as well."
            ),
        };
        return Ok(Recovery {
            first_misfit: Some(position),
            ..Recovery::new(Outcome::Inconsistent, vec![sentence])
        });
    };
    if found.complete && hull.low == hull.high && hull.high[1] < found.horizon {
        return Ok(Recovery::determined(hull.low, derivation(samples, hull.low)?));
    }
    let bounds =
        [0, 1].map(|i| (hull.low[i], Some(hull.high[i]).filter(|&high| high < found.horizon)));
    Ok(Recovery {
        bounds: Some(bounds),
        ..Recovery::new(Outcome::Undetermined, open_questions(found, hull, bounds))
    })
}

fn sample_in(samples: &Samples, range: RangeInclusive<u64>) -> Option<&Group> {
    samples.j.iter().position(|j| range.contains(j)).map(|position| samples.group(position))
}

fn shows_descent(samples: &Samples, j: u64) -> bool {
    let neighbours = sample_in(samples, j..=j).zip(sample_in(samples, j + 1..=j + 1));
    neighbours.is_some_and(|(before, after)| before.lower > after.upper)
}

fn derivation(samples: &Samples, [a, b]: [u64; 2]) -> Result<Vec<String>> {
    let indirect = |which: &str, n: u64| {
        format!(
            "The rows do not show the step at j = {n} itself, but their values leave only {n} for the {which} exponent."
        )
    };
    let first = if shows_descent(samples, a) { first_descent(a) } else { indirect("smaller", a) };
    let (q, next) = (b / a, b / a + 1);
    let below_g = |group: &Group| group.compare((1, next)).map(|g| g.is_gt());
    let second = if !b.is_multiple_of(a) && shows_descent(samples, b) {
        second_descent(a, b)
    } else if b.is_multiple_of(a)
        && sample_in(samples, b + 1..=b + a).map(below_g).transpose()? == Some(true)
    {
        format!(
            "The sequence is constant on blocks of length {a}. The first block value V_r below \
             G_r = F(r,1) is at r = {next}, so the {} exponent is {q}·{a} = {b}.",
            if q == 1 { "other" } else { "larger" }
        )
    } else {
        indirect("larger", b)
    };
    Ok(vec![
        first,
        second,
        format!("This pair fits all {} rows, and no other pair does.", samples.rows()),
    ])
}

fn open_questions(found: &Found, hull: Rectangle, bounds: [Bounds; 2]) -> Vec<String> {
    let mut sentences = Vec::new();
    if !found.complete {
        sentences.push(
            "The search reached its limit on work, so these bounds may not be the best.".into(),
        );
    }
    for (which, bound) in ["smaller", "larger"].into_iter().zip(bounds) {
        sentences.push(match bound {
            (low, Some(high)) if low == high => format!("The {which} exponent is {low}."),
            (low, Some(high)) => format!("The {which} exponent is from {low} to {high}."),
            (low, None) => format!("The {which} exponent is at least {low}."),
        });
    }
    if let [[a, b], [c, d]] = found.examples[..] {
        let j = if a == c { b.min(d) } else { a.min(c) } + 1;
        sentences.push(format!(
            "Both {{{a}, {b}}} and {{{c}, {d}}} fit every row. They first differ at j = {j}."
        ));
    }
    let between = |i: usize| match bounds[i] {
        (low, Some(high)) if low < high => Some(format!("j = {}..{high}", low + 1)),
        _ => None,
    };
    let gaps: Vec<String> = (0..2).filter_map(between).collect();
    if !gaps.is_empty() {
        sentences.push(format!(
            "Rows for {}, or more digits in them, would narrow that down.",
            gaps.join(" and ")
        ));
    }
    if bounds[1].1.is_none() {
        let digits =
            if hull.low[1] < found.horizon { ", with enough digits to show each step" } else { "" };
        sentences.push(format!(
            "The rows end at j = {}. Rows that reach one past the larger exponent would settle it{digits}.",
            found.horizon
        ));
    }
    sentences
}
