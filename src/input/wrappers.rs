//! The constructors that programs print around a number.

use super::written::is_digits;

/// Each leaves the number as it is. Any other function might not, and is refused.
const NAMES: [&str; 22] = [
    "mpf",
    "mpfr",
    "mpq",
    "mpz",
    "fmpq",
    "arb",
    "float",
    "float32",
    "float64",
    "float128",
    "longdouble",
    "int32",
    "int64",
    "integer",
    "decimal",
    "bigfloat",
    "big",
    "hfloat",
    "rr",
    "realnumber",
    "str_",
    "fraction",
];

/// A value that is made of two numbers.
pub enum Wrapped<'a> {
    Interval(&'a str, &'a str),
    Fraction(&'a str, &'a str),
}

fn unquoted(text: &str) -> &str {
    text.trim().trim_matches(['\'', '"'])
}

/// The name, without its module, and the arguments of `np.float64(…)` or `Interval[…]`.
fn call(text: &str) -> Option<(String, &str)> {
    let inside = text.strip_suffix([')', ']'])?;
    let (name, arguments) = inside.split_once(['(', '['])?;
    let plain = name.len() < 30 && name.chars().all(|c| c.is_alphanumeric() || "._".contains(c));
    let name = name.rsplit('.').next().filter(|_| plain)?;
    Some((name.to_ascii_lowercase(), arguments))
}

/// The number inside `mpf('0.25')`, `mpfr('0.25',200)` or `big"0.25"`.
pub fn bare(text: &str) -> &str {
    let Some((name, arguments)) = call(text).filter(|(name, _)| NAMES.contains(&name.as_str()))
    else {
        return text.strip_prefix("big\"").map_or(text, unquoted);
    };
    match arguments.split_once(',') {
        None => unquoted(arguments),
        Some((number, bits))
            if number.ends_with('\'') && name != "arb" && is_digits(bits.trim()) =>
        {
            unquoted(number)
        }
        Some(_) if arguments.starts_with('[') => arguments,
        Some(_) => text,
    }
}

/// Reads `[a, b]`, `[a .. b]`, `mpi(a, b)`, `Interval[{a, b}]` or `Fraction(a, b)`.
pub fn pair(text: &str) -> Option<Wrapped<'_>> {
    let (name, arguments) = call(text)?;
    let arguments = arguments.trim_matches(['{', '}']);
    let (a, b) = arguments.split_once(" .. ").or_else(|| arguments.split_once(','))?;
    let (a, b) = (bare(unquoted(a)), bare(unquoted(b)));
    match name.as_str() {
        _ if arguments.contains("+/-") || arguments.contains('±') => None,
        "" if text.starts_with('[') => Some(Wrapped::Interval(a, b)),
        "mpi" | "interval" => Some(Wrapped::Interval(a, b)),
        "fraction" | "rational" | "mpq" | "fmpq" => Some(Wrapped::Fraction(a, b)),
        _ => None,
    }
}
