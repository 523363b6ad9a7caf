//! A `booktabs` table to `\input` into a paper. Long numbers break across lines.

use super::display::{EXACT_FORM, Shown};
use super::{Encoder, Heading, Kind, Outline};
use crate::closed::form::Notation;

/// Two cells of this many characters, and the indices, fill the width of an article.
const CELL_CHARACTERS: usize = 28;

const LINES_A_PAGE: u128 = 42;

/// A longer exact form would fill the page, so only its length is given.
const MAX_FORM_DIGITS: usize = 400;

/// Sets digits with a possible break after each, and leaves them searchable in the source.
const MACROS: &str = r"\def\fprecdigits#1{\ifx#1\relax\else#1\allowbreak\expandafter\fprecdigits\fi}%
\def\fprecwrap#1{\parbox[t]{0.4\linewidth}{\raggedright\strut#1\strut}}%
";

const MATH: Notation =
    Notation { pi_squared: [r"\pi^2", r"\pi^2"], signs: ["-", " + ", " - "], integer: breakable };

pub struct Latex {
    columns: Vec<Shown>,
    status: Option<usize>,
    environment: &'static str,
}

impl Latex {
    pub fn new(headings: &[Heading], outline: &Outline) -> Self {
        // A value may have an exponent too.
        let longest = (outline.digits + 10).max(outline.form_digits.min(MAX_FORM_DIGITS as u64));
        let lines = outline.rows.saturating_mul(longest.div_ceil(CELL_CHARACTERS as u64).into());
        Self {
            columns: Shown::all(headings, &outline.minor),
            status: headings.iter().position(|heading| heading.name == "status"),
            environment: if lines > LINES_A_PAGE && outline.rows > 1 {
                "longtable"
            } else {
                "tabular"
            },
        }
    }

    fn title(&self, name: &str) -> String {
        let sequence = self.columns.iter().any(|shown| shown.heading.name == "j");
        match name {
            "mu" | "nu" => format!("$\\{name}$"),
            "j" => "$j$".into(),
            "j_last" => "last $j$".into(),
            "value" if sequence => r"$\Sigma_j$".into(),
            "value" => r"$F(\mu,\nu)$".into(),
            _ => name.replace('_', " "),
        }
    }

    fn cell(&self, shown: &Shown, fields: &[&str]) -> String {
        let Heading { name, kind } = shown.heading;
        let plain = shown.text(fields, &Notation::PLAIN);
        let digits = plain.bytes().filter(u8::is_ascii_digit).count();
        let math = match (kind, plain.split_once('e')) {
            _ if plain.is_empty() && name == "value" => {
                return self.status.map_or("", |i| fields[i]).into();
            }
            _ if plain.is_empty() => return plain,
            _ if name == EXACT_FORM && digits > MAX_FORM_DIGITS => {
                return format!("({digits} digits)");
            }
            _ if name == EXACT_FORM => shown.text(fields, &MATH),
            (Kind::Count | Kind::Word | Kind::Text, _) => return plain,
            (_, Some((mantissa, exponent))) => {
                format!(r"{}\times10^{{{exponent}}}", breakable(mantissa))
            }
            (_, None) => breakable(&plain),
        };
        if plain.chars().count() > CELL_CHARACTERS {
            format!(r"\fprecwrap{{${math}$}}")
        } else {
            format!("${math}$")
        }
    }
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

impl Encoder for Latex {
    fn begin(&self, out: &mut Vec<u8>) {
        let (environment, long) = (self.environment, self.environment == "longtable");
        let sides: String = self
            .columns
            .iter()
            .map(|c| if c.heading.kind == Kind::Count { 'r' } else { 'l' })
            .collect();
        let titles: Vec<String> =
            self.columns.iter().map(|shown| self.title(shown.heading.name)).collect();
        let start = format!(
            "% Needs \\usepackage{{booktabs{}}}.\n{MACROS}\\begin{{{environment}}}{{@{{}}{sides}@{{}}}}\n\
             \\toprule\n{} \\\\\n\\midrule\n{}",
            if long { ",longtable" } else { "" },
            titles.join(" & "),
            if long { "\\endhead\n" } else { "" },
        );
        out.extend(start.bytes());
    }

    fn row(&self, fields: &[&str], out: &mut Vec<u8>) {
        let cells: Vec<String> =
            self.columns.iter().map(|shown| self.cell(shown, fields)).collect();
        out.extend(format!("{} \\\\\n", cells.join(" & ")).bytes());
    }

    fn end(&self, out: &mut Vec<u8>) {
        out.extend(format!("\\bottomrule\n\\end{{{}}}\n", self.environment).bytes());
    }
}
