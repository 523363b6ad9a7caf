//! A `booktabs` table to `\input` into a paper. Long numbers break across lines.

use rug::Integer;

use super::{Encoder, Entry, Heading, Kind, Outline, latex_text};
use crate::algebra::exact::print::Notation;
use crate::syntax::letters::parse_letter;
use crate::table::entry::guarded;

/// Two cells of this many characters, and the indices, fill the width of an article.
const CELL_CHARACTERS: usize = 28;

/// In a 10-point article: a line less its indent, the space between columns, and a digit.
pub const PAGE_POINTS: usize = 330;
pub const GAP_POINTS: usize = 12;
const DIGIT_POINTS: usize = 5;

/// In that article, less a caption and the heading.
const LINES_A_PAGE: u128 = 42;

/// A longer exact form would fill the page, so only its length is given.
const MAX_FORM_DIGITS: usize = 400;

/// Sets digits with a possible break after each, and leaves them searchable in the source.
const MACROS: &str = r"\def\fprecdigits#1{\ifx#1\relax\else#1\allowbreak\expandafter\fprecdigits\fi}%
\def\fprecwrap#1{\parbox[t]{0.4\linewidth}{\raggedright\strut#1\strut}}%
";

pub struct Latex {
    columns: Vec<(usize, Heading)>,
    status: Option<usize>,
    long: bool,
    title: &'static str,
}

impl Latex {
    pub fn new(headings: &[Heading], outline: &Outline) -> Self {
        // A value may have an exponent too.
        let longest = (outline.digits + 10).max(outline.form_digits.min(MAX_FORM_DIGITS as u64));
        let lines = outline.rows.saturating_mul(longest.div_ceil(CELL_CHARACTERS as u64).into());
        Self {
            columns: Heading::shown(headings, &outline.minor),
            status: headings.iter().position(|heading| heading.name == "status"),
            long: is_long(outline.rows, lines),
            title: outline.title,
        }
    }

    fn title(&self, name: &str) -> String {
        match name {
            _ if parse_letter(name).is_ok_and(|letter| letter == name) => {
                format!("${}{name}$", if name.len() > 1 { "\\" } else { "" })
            }
            "j_last" => "last $j$".into(),
            "value" => self.title.into(),
            _ => latex_text::escaped(&name.replace('_', " ")),
        }
    }
}

impl Encoder for Latex {
    fn begin(&self, out: &mut Vec<u8>) {
        let side =
            |(_, heading): &(_, Heading)| if heading.kind == Kind::Count { 'r' } else { 'l' };
        let titles: Vec<String> =
            self.columns.iter().map(|(_, heading)| self.title(&heading.name)).collect();
        preamble(self.long, out);
        begin(self.long, &self.columns.iter().map(side).collect::<String>(), &titles, out);
    }

    fn row(&self, entries: &[Entry<'_>], out: &mut Vec<u8>) {
        let set = |(at, heading): &(usize, Heading)| match (&entries[*at], self.status) {
            (Entry::Empty, Some(status)) if heading.name == "value" => entries[status].to_string(),
            (entry, _) => cell(heading.kind, entry),
        };
        line(&self.columns.iter().map(set).collect::<Vec<_>>(), out);
    }

    fn end(&self, out: &mut Vec<u8>) {
        end(self.long, out);
    }
}

/// Whether a table has to break across pages.
pub fn is_long(rows: u128, lines: u128) -> bool {
    lines > LINES_A_PAGE && rows > 1
}

fn environment(long: bool) -> &'static str {
    if long { "longtable" } else { "tabular" }
}

pub fn preamble(long: bool, out: &mut Vec<u8>) {
    let more = if long { ",longtable" } else { "" };
    out.extend(format!("% Needs \\usepackage{{booktabs{more}}}.\n{MACROS}").bytes());
}

pub fn begin(long: bool, sides: &str, titles: &[String], out: &mut Vec<u8>) {
    out.extend(
        format!("\\begin{{{}}}{{@{{}}{sides}@{{}}}}\n\\toprule\n", environment(long)).bytes(),
    );
    line(titles, out);
    out.extend(if long { "\\midrule\n\\endhead\n" } else { "\\midrule\n" }.bytes());
}

pub fn line(cells: &[String], out: &mut Vec<u8>) {
    out.extend(format!("{} \\\\\n", cells.join(" & ")).bytes());
}

pub fn end(long: bool, out: &mut Vec<u8>) {
    out.extend(format!("\\bottomrule\n\\end{{{}}}\n", environment(long)).bytes());
}

pub fn cell(kind: Kind, entry: &Entry<'_>) -> String {
    let plain = entry.to_string();
    let digits = plain.bytes().filter(u8::is_ascii_digit).count();
    let integer = |n: &Integer| breakable(&n.to_string());
    let math = match (entry, kind) {
        // A blank would look like a slip.
        (Entry::Empty, Kind::Expression) => return "--".into(),
        (Entry::Word(letter @ ("phi" | "psi")), _) => format!(r"\{letter}"),
        (Entry::Text(text), Kind::Text) => {
            return format!(r"\fprecwrap{{{}}}", latex_text::escaped(text));
        }
        (Entry::Text(text), _) => return latex_text::escaped(text),
        (Entry::Empty, _) | (_, Kind::Count | Kind::Word) => return plain,
        (_, Kind::Expression) if digits > MAX_FORM_DIGITS => return format!("({digits} digits)"),
        (Entry::Exact(value), _) => value.print_with(Notation::Latex, &integer),
        (Entry::Polynomial(p), _) => guarded(p, p.print_with(Notation::Latex, &integer)),
        _ => match plain.split_once('e') {
            Some((mantissa, exponent)) => {
                format!(r"{}\times10^{{{exponent}}}", breakable(mantissa))
            }
            None => breakable(&plain),
        },
    };
    if characters(entry, &plain) > CELL_CHARACTERS {
        format!(r"\fprecwrap{{${math}$}}")
    } else {
        format!("${math}$")
    }
}

/// About how many symbols are set for an entry whose ASCII is `plain`.
fn characters(entry: &Entry<'_>, plain: &str) -> usize {
    match entry {
        Entry::Exact(value) => value.print(Notation::Unicode).chars().count(),
        _ => plain.bytes().filter(|&byte| byte != b'^').count(),
    }
}

/// A generous guess at the width of a cell. A sign is as wide as two digits, and ×10 as five.
pub fn points(kind: Kind, entry: &Entry<'_>) -> usize {
    let plain = entry.to_string();
    let signs = match kind {
        Kind::Real if plain.contains('e') => 4,
        Kind::Expression => plain.matches(['+', '-']).count(),
        _ => 0,
    };
    match characters(entry, &plain) {
        count if count > CELL_CHARACTERS => CELL_CHARACTERS * DIGIT_POINTS,
        count => (count + signs) * DIGIT_POINTS,
    }
}

/// A generous guess at the height of a cell.
pub fn lines(entry: &Entry<'_>) -> u128 {
    entry.to_string().len().div_ceil(CELL_CHARACTERS - 2).max(1) as u128
}

fn breakable(digits: &str) -> String {
    if digits.len() <= CELL_CHARACTERS / 2 {
        return digits.into();
    }
    // TeX limits the length of a line of source.
    let lines: Vec<&str> = (0..digits.len())
        .step_by(2000)
        .map(|at| &digits[at..digits.len().min(at + 2000)])
        .collect();
    format!(r"\fprecdigits {}\relax ", lines.join("%\n"))
}
