//! Which brackets hold a list, and which belong to one value.

use super::text::head;

/// No table is nested so deeply.
pub const MAX_DEPTH: usize = 32;

const CONTAINERS: [&str; 14] = [
    "array",
    "matrix",
    "mat",
    "vector",
    "vec",
    "col",
    "list",
    "c",
    "tensor",
    "dict",
    "tuple",
    "tableform",
    "matrixform",
    "grid",
];

/// Julia puts the type of the entries before a list.
const ENTRY_TYPES: [&str; 6] = ["bigfloat", "float64", "float32", "any", "real", "arb"];

pub fn closer(opener: char) -> Option<char> {
    "([{".find(opener).map(|i| [')', ']', '}'][i])
}

/// If a list starts here: the length of its opening, such as `[` or `array(`, and its closing.
pub fn opening(text: &str) -> Option<(usize, &'static str)> {
    match *text.as_bytes() {
        [b'[', b'*', ..] => Some((2, "*]")),
        [b'<', b'|', ..] => Some((2, "|>")),
        [b'<', b'0'..=b'9' | b' ', ..] => Some((1, ">")),
        [b'{', ..] => Some((1, "}")),
        [b'[', ..] => (!is_ball(&text[1..])).then_some((1, "]")),
        [b'(', ..] => is_tuple(&text[1..]).then_some((1, ")")),
        [letter, ..] if letter.is_ascii_alphabetic() => named(head(text, 200)),
        _ => None,
    }
}

fn is_ball(inside: &str) -> bool {
    inside.find(['[', ']', ',']).is_some_and(|end| {
        inside[end..].starts_with(']')
            && ["+/-", "±", " .. "].iter().any(|sign| inside[..end].contains(sign))
    })
}

/// Whether the bracket holds a tuple such as `(1, 2)`, and no part of a value such as `(5*pi^2)/6`.
fn is_tuple(inside: &str) -> bool {
    let mut depth = 0;
    for byte in inside.bytes() {
        match byte {
            b',' => return true,
            b'(' => depth += 1,
            b')' if depth == 0 => return false,
            b')' => depth -= 1,
            _ => {}
        }
    }
    true
}

fn named(text: &str) -> Option<(usize, &'static str)> {
    let mut rest = text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '.');
    let name = text[..text.len() - rest.len()].rsplit('.').next()?.to_ascii_lowercase();
    let through = |rest: &str| text.len() - rest.len() + 1;
    let typed = rest.starts_with('{') && rest[1..].starts_with(char::is_alphabetic);
    if typed {
        rest = rest.trim_start_matches(|c: char| c.is_alphanumeric() || "{}, ".contains(c));
    }
    if !CONTAINERS.contains(&name.as_str()) {
        let listed = rest.starts_with('[') && (typed || ENTRY_TYPES.contains(&name.as_str()));
        return listed.then(|| (through(rest), "]"));
    }
    rest = rest.trim_start_matches("[row]").trim_start_matches("[column]");
    if let Some(inside) = rest.strip_prefix('(') {
        // Maple gives the size first, as in `Matrix(2, 3, [[…]])`.
        let list = inside.trim_start_matches(|c: char| c.is_ascii_digit() || ",. ".contains(c));
        let sized = list.starts_with('[') && name != "c" && name != "list";
        return Some((if sized { through(list) - 1 } else { through(rest) }, ")"));
    }
    match rest.trim_start_matches(' ') {
        rest if rest.starts_with('{') => Some((through(rest), "}")),
        _ => rest.starts_with('[').then(|| (through(rest), "]")),
    }
}
