//! Finding where a table starts: whether a line is data, and what separates its fields.

use super::brackets;
use super::exact::looks_exact;
use super::line_kinds::{self, is_space};
use super::number::GivenValue;
use super::records::{Records, Separators};
use super::role::Role;
use super::text::head;
use super::written::is_digits;
use crate::error::Error;

/// In the order in which they are tried.
const SEPARATORS: [char; 4] = ['\t', ';', ',', ' '];

/// How programs print a value that they do not have.
const MISSING: [&str; 9] =
    ["na", "<na>", "none", "null", "missing", "nothing", "indeterminate", "undefined", "$failed"];

pub fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(|c: char| is_space(c) || ",;:\"'[]{}()<>".contains(c)).filter(|w| !w.is_empty())
}

/// How many words name a column.
pub fn known(line: &str) -> usize {
    words(line).filter_map(Role::named).count()
}

pub fn is_number(word: &str) -> bool {
    !matches!(GivenValue::parse(word), Err(Error::Input(_)))
}

/// Whether the line could be a row. A title such as `50 digits` could not: `digits` is no number.
pub fn is_data(line: &str) -> bool {
    let mut rest = line.trim_start_matches(is_space);
    let mut depth = 0;
    while let Some((length, _)) = brackets::opening(rest).filter(|_| depth < brackets::MAX_DEPTH) {
        (rest, depth) = (rest[length..].trim_start(), depth + 1);
    }
    if depth > 0 && (words(rest).next().is_none() || rest.starts_with(['"', '\''])) {
        return true;
    }
    if depth > 0 && words(rest).next().and_then(Role::named).is_some() {
        return true;
    }
    let first_field = |separator| Records::split(rest, separator).into_iter().next();
    let is_value = |field: String| is_number(field.trim_end_matches(['\\', ']', '}', ',']));
    let numeric =
        |word: &str| word.starts_with(|c: char| c.is_ascii_digit() || "+-−±.=…".contains(c));
    let mut words = words(rest);
    let Some(first) = words.next() else { return false };
    let absent = MISSING.contains(&first.to_lowercase().as_str()) || line_kinds::is_ellipsis(first);
    ((absent || is_number(first.trim_end_matches('\\')))
        && words.next().is_none_or(|word| numeric(word) || is_number(word)))
        || SEPARATORS[..3].iter().copied().filter_map(first_field).any(is_value)
        || (Records::split(rest, ' ').iter().take(2)).all(|field| is_number(field))
}

fn names(line: &str, separator: char) -> (usize, usize) {
    let fields = Records::split(line, separator);
    (fields.iter().filter_map(|name| Role::named(name)).count(), fields.len())
}

pub fn is_plain_header(line: &str) -> bool {
    SEPARATORS.into_iter().any(|separator| names(line, separator).0 > 0)
}

/// Whether the line above is so plainly a header that this one is a row, whatever it starts with.
pub fn is_under_header(line: &str, above: &str) -> bool {
    SEPARATORS.into_iter().any(|separator| {
        let ((named, count), (named_here, count_here)) =
            (names(above, separator), names(line, separator));
        let fills = count == count_here
            && (count > 1 || separator == ' ')
            && 2 * named >= count
            && words(line).any(is_number);
        let alone = separator == ' ' && (named, count, count_here) == (1, 1, 1) && known(line) == 0;
        (named > 1 && separator != ' ' && named_here < 2) || (fills && named_here == 0) || alone
    })
}

/// The line without what is in quotation marks or brackets.
fn outline(line: &str) -> String {
    let (mut depth, mut quoted) = (0, false);
    let kept = line.chars().filter(|&c| {
        match c {
            '"' => quoted = !quoted,
            '(' | '[' | '{' if !quoted => depth += 1,
            ')' | ']' | '}' if !quoted && depth > 0 => depth -= 1,
            _ => {}
        }
        depth == 0 && !quoted
    });
    kept.collect()
}

/// `values` starts with the first line of values.
pub fn separators(values: &str, header: &str) -> Separators {
    let first_list = values.split(']').next().unwrap_or(values);
    let inner = if first_list.contains(',') { ',' } else { ' ' };
    let mut lines = values.lines().filter(|line| !line_kinds::is_blank(line));
    let first = lines.next().unwrap_or_default();
    // A lone whole number may be the name of a column, and shows no separator.
    let lone = first.trim().bytes().all(|byte| byte.is_ascii_digit());
    let line = if lone { lines.next().unwrap_or(first) } else { first };
    let row = outline(line);
    let of_header = SEPARATORS[..3].iter().copied().find(|&separator| {
        let (named, count) = names(header, separator);
        named > 1 || (named == 1 && count > 1 && row.contains(separator))
    });
    // As `j,value`, `1,6449` would be absurd: it is Σ₀ with a decimal comma.
    let one_value = GivenValue::parse(head(line, 400)).is_ok()
        && (!row.contains(',') || row.starts_with("1,6") || names(header, ' ') == (1, 1))
        && brackets::opening(line.trim_start()).is_none();
    // `1 pi^2/6` could be read as a product, and is j beside a value.
    let one_value = one_value && !(looks_exact(line) && starts_with_index(line));
    let decimal_commas = row.trim().contains(' ')
        && !row.contains('.')
        && row.split_whitespace().all(|word| !word.ends_with(',') && is_number(word));
    // In `0 1,64` the comma is a decimal one.
    let spaced = |(before, _): (&str, &str)| before.trim().contains(' ') && !looks_exact(before);
    let outer = match of_header {
        Some(separator) => separator,
        None if line_kinds::position(line).is_some() => ' ',
        None if row.trim_start().contains('\t') => '\t',
        None if one_value || row.contains(';') => ';',
        None if row.split_once(',').is_some_and(|parts| !spaced(parts)) && !decimal_commas => ',',
        None => ' ',
    };
    Separators { outer, inner }
}

fn starts_with_index(line: &str) -> bool {
    let mut words = line.split_whitespace();
    words.next().is_some_and(is_digits)
        && words.next().is_some_and(|next| !["+", "-", "*", "/"].contains(&next))
}
