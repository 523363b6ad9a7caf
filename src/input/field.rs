//! Where one field ends.

use super::brackets::{MAX_DEPTH, closer};
use super::exact::looks_exact;
use super::line_kinds::is_space;
use super::number::MAX_LENGTH;
use super::text::{Characters, head};
use crate::error::{Error, Result};

/// A stray quotation mark must not swallow the table.
const MAX_QUOTED_LINES: u64 = 100;

/// What ends a field at one place in the file.
#[derive(Clone, Copy)]
pub struct Ends {
    /// A space stands for any run of white space.
    pub separator: char,
    /// The closing of the list that the field is in.
    pub closing: Option<&'static str>,
}

impl Ends {
    /// The length of a sign that joins a key to its value, if one starts `text`.
    pub fn relation(self, text: &str) -> Option<usize> {
        let sign = ["=>", "->", "→", ":", "="].into_iter().find(|sign| text.starts_with(sign))?;
        let spaced = self.separator == ' ' && text[sign.len()..].starts_with(' ');
        (self.closing.is_some() || spaced).then_some(sign.len())
    }

    fn at(self, c: char, text: &str) -> bool {
        let listed = |closing: &str| text.starts_with(closing) || ",;)]}".contains(c);
        (c == self.separator && c != ' ')
            || self.closing.is_some_and(listed)
            || self.relation(text).is_some()
    }
}

pub fn too_deep() -> Error {
    Error::Limit(format!("the brackets are nested past the limit of {MAX_DEPTH}"))
}

/// Reads the field that starts here, without its quotation marks.
pub fn read(text: &mut Characters, ends: Ends) -> Result<String> {
    let (mut field, mut depth) = (String::new(), 0);
    if text.rest().starts_with('"') {
        read_quoted(text, ends, &mut field)?;
    }
    loop {
        text.fill()?;
        within_limit(&field)?;
        let rest = text.rest();
        let plain = rest.bytes().take_while(|b| b.is_ascii_alphanumeric() || *b == b'.').count();
        if plain > 0 {
            field += &rest[..plain];
            text.take(plain);
            continue;
        }
        let Some(c) = rest.chars().next() else { break };
        match c {
            '\n' if ends.closing.is_none() => break,
            '\\' if rest[1..].trim_start_matches(' ').starts_with('\n') => {
                text.advance(1);
                text.skip_while(|c| c.is_whitespace() || c == '>')?;
                continue;
            }
            ')' | ']' | '}' if depth > 0 => depth -= 1,
            _ if depth == 0 && ends.at(c, rest) => break,
            _ if depth == 0 && ends.separator == ' ' && is_space(c) && !goes_on(&field, rest) => {
                break;
            }
            '(' | '[' | '{' if depth == MAX_DEPTH => return Err(too_deep()),
            // In a remark, a bracket may never be closed.
            '(' | '[' | '{' => {
                let (line, whole) = text.rest_of_line();
                let closed = || !whole || closer(c).is_some_and(|closer| line.contains(closer));
                depth += usize::from(ends.closing.is_some() || closed());
            }
            _ => {}
        }
        field.push(if c == '\n' { ' ' } else { c });
        text.take(c.len_utf8());
    }
    let trimmed = field.trim_matches(|c| is_space(c) || c == '"');
    Ok(if trimmed.len() < field.len() { trimmed.into() } else { field })
}

fn within_limit(field: &str) -> Result<()> {
    if field.len() > MAX_LENGTH {
        return Err(Error::Limit(format!("a field is past the limit of {MAX_LENGTH} characters")));
    }
    Ok(())
}

fn read_quoted(text: &mut Characters, ends: Ends, field: &mut String) -> Result<()> {
    let first = text.line;
    text.advance(1);
    loop {
        text.fill()?;
        within_limit(field)?;
        let rest = text.rest();
        if rest.is_empty() || text.line - first > MAX_QUOTED_LINES {
            return Err(Error::Input("a quotation mark is never closed".into()));
        }
        let (kept, passed) = match rest.as_bytes() {
            [b'"', b'"', ..] => ("\"", 2),
            [b'\\', b'"' | b'\\', ..] if ends.closing.is_some() => (&rest[1..2], 2),
            [b'\\', b'\n', ..] => ("", 2),
            [b'\\', ..] => ("\\", 1),
            [b'"', ..] => break,
            _ => rest.find(['"', '\\']).map_or((rest, rest.len()), |end| (&rest[..end], end)),
        };
        *field += kept;
        text.take(passed);
    }
    text.advance(1);
    Ok(())
}

/// Whether the space that starts `rest` is inside `0.07 ± 1e-9`, `7.75 E-2` or `2 - pi^2/6`.
fn goes_on(field: &str, rest: &str) -> bool {
    const SIGNS: [&str; 5] = ["+/-", "±", "+", "×", "*"];
    let gap = head(rest, 80);
    let mut words = gap.split('\n').next().unwrap_or_default().split_whitespace();
    let Some(next) = words.next() else { return false };
    let last = field.rsplit(' ').next().filter(|last| last.len() < field.len());
    // A lone `-` is otherwise an empty field.
    let minus = || {
        rest.strip_prefix(" - ").is_some_and(|rest| !rest.starts_with(' '))
            && (looks_exact(head(field, 200)) || words.any(looks_exact))
    };
    SIGNS.contains(&next)
        || last.is_some_and(|last| last.is_empty() || last == "-" || SIGNS.contains(&last))
        || next.strip_prefix('E').is_some_and(|power| {
            power.trim_end_matches([']', ';', ',', ')']).parse::<i64>().is_ok()
        })
        || { minus }()
}
