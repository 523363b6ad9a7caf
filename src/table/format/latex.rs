//! A `booktabs` table to `\input` into a paper. Long numbers break across lines.

use super::display::Shown;
use super::{Encoder, Heading, Kind, Outline, expression, latex_text};

/// Two cells of this many characters, and the indices, fill the width of an article.
const CELL_CHARACTERS: usize = 28;

/// In a 10-point article: a line less its indent, the space between columns, and a digit.
pub const PAGE_POINTS: usize = 330;
pub const GAP_POINTS: usize = 12;
const DIGIT_POINTS: usize = 5;

const LINES_A_PAGE: u128 = 42;

/// A longer exact form would fill the page, so only its length is given.
const MAX_FORM_DIGITS: usize = 400;

/// Sets digits with a possible break after each, and leaves them searchable in the source.
const MACROS: &str = r"\def\fprecdigits#1{\ifx#1\relax\else#1\allowbreak\expandafter\fprecdigits\fi}%
\def\fprecwrap#1{\parbox[t]{0.4\linewidth}{\raggedright\strut#1\strut}}%
";

pub struct Latex {
    columns: Vec<Shown>,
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
            columns: Shown::all(headings, &outline.minor),
            status: headings.iter().position(|heading| heading.name == "status"),
            long: is_long(outline.rows, lines),
            title: outline.title,
        }
    }

    fn title(&self, name: &str) -> String {
        match name {
            "mu" | "nu" => format!("$\\{name}$"),
            "j" | "m" | "n" => format!("${name}$"),
            "j_last" => "last $j$".into(),
            "value" => self.title.into(),
            _ => name.replace('_', " "),
        }
    }
}

impl Encoder for Latex {
    fn begin(&self, out: &mut Vec<u8>) {
        let side = |shown: &Shown| if shown.heading.kind == Kind::Count { 'r' } else { 'l' };
        let titles: Vec<String> =
            self.columns.iter().map(|shown| self.title(shown.heading.name)).collect();
        preamble(self.long, out);
        begin(self.long, &self.columns.iter().map(side).collect::<String>(), &titles, out);
    }

    fn row(&self, fields: &[&str], out: &mut Vec<u8>) {
        let set = |shown: &Shown| match shown.text(fields) {
            text if text.is_empty() && shown.heading.name == "value" => {
                self.status.map_or("", |i| fields[i]).into()
            }
            text => cell(shown.heading.kind, &text),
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

pub fn cell(kind: Kind, field: &str) -> String {
    let digits = field.bytes().filter(u8::is_ascii_digit).count();
    let math = match (kind, field.split_once('e')) {
        // A blank would look like a slip.
        (Kind::Expression, _) if field.is_empty() => return "--".into(),
        _ if field.is_empty() => return String::new(),
        (Kind::Word, _) if matches!(field, "phi" | "psi") => format!(r"\{field}"),
        (Kind::Count | Kind::Word, _) => return field.into(),
        (Kind::Text, _) => return format!(r"\fprecwrap{{{}}}", latex_text::escaped(field)),
        (Kind::Expression, _) if digits > MAX_FORM_DIGITS => return format!("({digits} digits)"),
        (Kind::Expression, _) => expression::latex(field, breakable),
        (_, Some((mantissa, exponent))) => {
            format!(r"{}\times10^{{{exponent}}}", breakable(mantissa))
        }
        (_, None) => breakable(field),
    };
    if characters(kind, field) > CELL_CHARACTERS {
        format!(r"\fprecwrap{{${math}$}}")
    } else {
        format!("${math}$")
    }
}

fn characters(kind: Kind, field: &str) -> usize {
    match kind {
        Kind::Expression => expression::unicode(field).chars().count(),
        _ => field.len(),
    }
}

/// A generous guess at the width of a cell.
pub fn points(kind: Kind, field: &str) -> usize {
    let signs = match kind {
        Kind::Real if field.contains('e') => 4,
        Kind::Expression => field.matches(['+', '-']).count(),
        _ => 0,
    };
    match characters(kind, field) {
        count if count > CELL_CHARACTERS => CELL_CHARACTERS * DIGIT_POINTS,
        count => (count + signs) * DIGIT_POINTS,
    }
}

/// A generous guess at the height of a cell.
pub fn lines(field: &str) -> u128 {
    field.len().div_ceil(CELL_CHARACTERS - 2).max(1) as u128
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
