//! A sum as a call of a function: in Mathematica, SymPy, Maple, PARI/GP, Sage, Maxima or MATLAB.

use super::{ALONE, PastedText, StatedRange, outside_brackets};
use crate::error::Result;
use crate::syntax::number::parse_rational;

pub const NAMES: [&str; 14] = [
    "Sum",
    "NSum",
    "sum",
    "summation",
    "add",
    "symsum",
    "suminf",
    "sumalt",
    "sumpos",
    "sumnum",
    "sumnumap",
    "sumnumlagrange",
    "sumnummonien",
    "sumnumrat",
];

const FORMS: &str = "expected a summand and a range, as in Sum[1/k^2, {k, 1, Infinity}], \
    Sum(1/k**2, (k, 1, oo)), sum(1/k^2, k=1..infinity) or sum(k=1, 100, 1/k^2)";

/// The summand and the range, from what follows the function's `name`.
pub fn read<'a>(
    page: PastedText<'a>,
    name: &'a str,
    call: &'a str,
) -> Result<(&'a str, StatedRange)> {
    if !call.starts_with(['(', '[']) {
        return Err(page.invalid(name, FORMS));
    }
    let (inside, after) = page.bracketed(call)?;
    if !after.is_empty() {
        return Err(page.invalid(after.trim_start(), ALONE));
    }
    let arguments = split(inside);
    let to_infinity = |index, first| StatedRange { index, first, last: Some(None) };
    let (summand, range, rest) = match (arguments[0].split_once('='), &arguments[..]) {
        (None, &[summand, first, ref rest @ ..]) if name == "sumnumrat" => {
            (summand, to_infinity(None, page.first(first)?), rest)
        }
        (Some((index, first)), &[_, last, summand, ref rest @ ..]) if name == "sum" => {
            // PARI's fourth argument is added to the sum. It is mostly 0., which asks for decimals.
            let zeros = rest.first().is_some_and(|start| is(start, 0));
            (summand, page.range(index, first, last)?, &rest[usize::from(zeros)..])
        }
        (Some((index, first)), &[_, summand, ref rest @ ..]) if is_infinite_in_pari(name) => {
            (summand, to_infinity(page.index(index)?, page.first(first)?), rest)
        }
        (None, &[summand, list, ref rest @ ..]) if list.starts_with(['{', '(', '[']) => {
            (summand, listed_range(page, list)?, rest)
        }
        (None, &[summand, equation, ref rest @ ..]) if equation.contains('=') => {
            let parts =
                equation.split_once('=').and_then(|(k, to)| Some((k, to.split_once("..")?)));
            let (index, (first, last)) = parts.ok_or_else(|| page.invalid(equation, FORMS))?;
            let (steps, rest) = rest.split_at(usize::from(name == "add").min(rest.len()));
            steps.iter().try_for_each(|step| require_unit_step(page, step))?;
            (summand, page.range(index, first, last)?, rest)
        }
        (None, &[summand, index, first, last, ref rest @ ..]) => {
            (summand, page.range(index, first, last)?, rest)
        }
        _ => return Err(page.invalid(name, FORMS)),
    };
    match rest.first() {
        Some(more) if more.starts_with(['{', '(']) => {
            Err(page.invalid(more, "this is a second index; only a sum over one is read"))
        }
        Some(more) => {
            Err(page.invalid(more, "only the summand and its range are read; leave this out"))
        }
        None => Ok((summand, range)),
    }
}

fn is_infinite_in_pari(name: &str) -> bool {
    name.starts_with("sumnum") || ["suminf", "sumalt", "sumpos"].contains(&name)
}

/// From `(k, 1, 10)` or `{k, 1, 10}`, or from Mathematica's `{k, 10}` and `{k, 1, 10, 1}`.
fn listed_range<'a>(page: PastedText<'a>, list: &'a str) -> Result<StatedRange> {
    let (inside, after) = page.bracketed(list)?;
    match split(inside)[..] {
        _ if !after.is_empty() => Err(page.invalid(after, FORMS)),
        [index, last] if list.starts_with('{') => Ok(StatedRange {
            index: page.index(index)?,
            first: Some(Some(1)),
            last: page.last(last)?,
        }),
        [index, first, last] => page.range(index, first, last),
        [index, first, last, step] => {
            require_unit_step(page, step)?;
            page.range(index, first, last)
        }
        _ => Err(page.invalid(list, FORMS)),
    }
}

fn require_unit_step(page: PastedText<'_>, step: &str) -> Result<()> {
    let cause = "the step must be 1; for odd indices, say, write 2k+1 for k in the summand";
    if is(step, 1) { Ok(()) } else { Err(page.invalid(step, cause)) }
}

fn is(text: &str, number: u8) -> bool {
    parse_rational(text).is_ok_and(|x| x == number)
}

/// At the commas outside brackets. There is at least one part.
fn split(text: &str) -> Vec<&str> {
    let commas = outside_brackets(text).filter(|&(_, c)| c == ',').map(|(at, _)| at);
    let mut start = 0;
    let part = |end| text[std::mem::replace(&mut start, end + 1)..end].trim();
    commas.chain([text.len()]).map(part).collect()
}
