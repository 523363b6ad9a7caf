//! An ASCII expression, such as `2*log(2) - 7*pi^2/8`, as each kind of reader wants it.

use std::borrow::Cow;
use std::iter::from_fn;

/// Each name in ASCII, in Unicode and in LaTeX. Any other is set upright, as it is spelled.
const NAMES: [(&str, &str, &str); 7] = [
    ("pi", "π", r"\pi"),
    ("log", "log", r"\log"),
    ("psi", "ψ", r"\psi"),
    ("zeta", "ζ", r"\zeta"),
    ("zetahurwitz", "ζ", r"\zeta"),
    ("sqrt", "√", r"\surd"),
    ("Euler", "γ", r"\gamma"),
];

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

enum Token<'a> {
    Number(&'a str),
    Name(&'a str),
    /// A whole exponent, with its sign.
    Power(&'a str),
    /// A product that would be misread without a sign, as in 2·3 and 1/2·π.
    Dot,
    /// A product whose factors may stand side by side.
    Beside,
    Other(char),
}

fn tokens(mut rest: &str) -> impl Iterator<Item = Token<'_>> {
    // For each open bracket, whether the latest factor there is a divisor.
    let mut divided = vec![false];
    from_fn(move || {
        let first = rest.chars().next()?;
        let after = &rest[first.len_utf8()..];
        let span = |text: &str, is: fn(char) -> bool| text.find(|c| !is(c)).unwrap_or(text.len());
        let sign = usize::from(after.starts_with('-'));
        let exponent = span(&after[sign..], |c| c.is_ascii_digit());
        let length = match first {
            '0'..='9' => span(rest, |c| c.is_ascii_digit()),
            'a'..='z' | 'A'..='Z' => span(rest, |c| c.is_ascii_alphanumeric()),
            '^' if exponent > 0 => 1 + sign + exponent,
            _ => first.len_utf8(),
        };
        let (text, divisor) = (&rest[..length], divided.last_mut()?);
        rest = &rest[length..];
        let token = match first {
            '0'..='9' => Token::Number(text),
            'a'..='z' | 'A'..='Z' => Token::Name(text),
            '^' if exponent > 0 => Token::Power(&text[1..]),
            '*' if *divisor || after.starts_with(|c: char| c.is_ascii_digit()) => Token::Dot,
            '*' => Token::Beside,
            other => Token::Other(other),
        };
        match first {
            '/' | '*' | '+' | '-' | ',' => *divisor = first == '/',
            '(' => divided.push(false),
            ')' if divided.len() > 1 => _ = divided.pop(),
            _ => {}
        }
        Some(token)
    })
}

/// For a terminal: `2 log(2) − 7π²/8`.
pub fn unicode(expression: &str) -> String {
    let (mut text, mut beside) = (String::new(), false);
    for token in tokens(expression) {
        match token {
            Token::Number(digits) => text += digits,
            Token::Name(name) => {
                let name = NAMES.iter().find(|known| known.0 == name).map_or(name, |known| known.1);
                text.extend((beside && name.is_ascii()).then_some(' '));
                text += name;
            }
            Token::Power(exponent) => text.extend(
                exponent
                    .chars()
                    .map(|c| c.to_digit(10).map_or('⁻', |d| SUPERSCRIPTS[d as usize])),
            ),
            Token::Dot => text.push('·'),
            Token::Beside => {}
            Token::Other('-') => text.push('−'),
            Token::Other(c) => text.push(c),
        }
        beside = matches!(token, Token::Beside);
    }
    text
}

/// For LaTeX's mathematics mode, with `integer` to set the numbers.
pub fn latex(expression: &str, integer: fn(&str) -> String) -> String {
    let mut text = String::new();
    for token in tokens(expression) {
        match token {
            Token::Number(digits) => text += &integer(digits),
            Token::Name("I") => text.push('i'),
            Token::Name(variable @ ("z" | "w")) => text += variable,
            Token::Name(name) => match NAMES.iter().find(|known| known.0 == name) {
                Some(known) => text += known.2,
                None => text += &format!(r"\mathop{{\mathrm{{{name}}}}}\nolimits"),
            },
            Token::Power(exponent) if exponent.len() == 1 => text += &format!("^{exponent}"),
            Token::Power(exponent) => text += &format!("^{{{exponent}}}"),
            Token::Dot => text += r"\cdot ",
            Token::Beside => {}
            Token::Other(c) if " +-/(),.".contains(c) => text.push(c),
            // Nothing else may reach TeX as a command.
            Token::Other(c) if c.is_ascii_graphic() => {
                text += &format!(r"\mbox{{\ttfamily\char{}}}", u32::from(c));
            }
            Token::Other(_) => text.push('?'),
        }
    }
    text
}

/// In brackets if a spreadsheet would take it for a formula or a date. Brackets keep its value.
pub fn for_spreadsheets(expression: &str) -> Cow<'_, str> {
    // A whole number is safe as it is, and in brackets it would be read as a debit.
    let formula = expression.starts_with(['-', '+']) && expression.parse::<i64>().is_err();
    let parts: Option<Vec<u16>> = expression.split('/').map(|part| part.parse().ok()).collect();
    let date = parts.is_some_and(|parts| {
        parts.len() > 1 && parts.iter().any(|&n| n <= 12) && parts.iter().all(|&n| n <= 9999)
    });
    if formula || date { format!("({expression})").into() } else { expression.into() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::table::format::{Format, Heading, Kind, Outline};

    const LONG: &str = "2*log(2) - 7*zeta(3)/8 + psi(1/3) + zetahurwitz(2,1/3)";

    #[test]
    fn people_get_mathematics() {
        for (ascii, screen, paper) in [
            ("5*pi^2/6 - 8", "5π²/6 − 8", r"5\pi^2/6 - 8"),
            (
                LONG,
                "2 log(2) − 7ζ(3)/8 + ψ(1/3) + ζ(2,1/3)",
                r"2\log(2) - 7\zeta(3)/8 + \psi(1/3) + \zeta(2,1/3)",
            ),
            ("1/2*pi^10*3^-1", "1/2·π¹⁰·3⁻¹", r"1/2\cdot \pi^{10}\cdot 3^{-1}"),
            ("psi(1/3)*pi/(1+2)*pi", "ψ(1/3)π/(1+2)·π", r"\psi(1/3)\pi/(1+2)\cdot \pi"),
            ("2*atan(3)", "2 atan(3)", r"2\mathop{\mathrm{atan}}\nolimits(3)"),
            (")%", ")%", r")\mbox{\ttfamily\char37}"),
        ] {
            assert_eq!(unicode(ascii), screen);
            assert_eq!(latex(ascii, str::to_owned), paper);
        }
    }

    #[test]
    fn only_dates_and_formulas_get_brackets() {
        for risky in ["1/4", "7/36", "2020/5", "-1/400", "-pi + 4"] {
            assert_eq!(for_spreadsheets(risky), format!("({risky})"));
        }
        for safe in ["", "1", "-1", "31/400", "1/10000", "2 - pi^2/6"] {
            assert_eq!(for_spreadsheets(safe), safe);
        }
    }

    #[test]
    fn an_expression_with_a_comma_stays_one_field() {
        let headings = Heading::list(&[("j", Kind::Count), ("exact", Kind::Expression)]);
        for (format, wanted) in [
            (Format::Csv, format!("1,\"{LONG}\"\n")),
            (Format::Jsonl, format!("{{\"j\":1,\"exact\":\"{LONG}\"}}\n")),
            (Format::Gp, format!("listput(fprec_rows, [1, \"{LONG}\"]);\n")),
            (Format::Text(Outline::default()), format!("    1  {}\n", LONG.replace(' ', ""))),
        ] {
            let mut out = Vec::new();
            format.encoder(&headings).row(&["1", LONG], &mut out);
            assert_eq!(String::from_utf8(out).unwrap(), wanted);
        }
    }
}
