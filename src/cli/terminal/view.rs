//! Rows for a person at a terminal: a few in full, many as an aligned and abridged table.

use std::collections::VecDeque;

use console::{Alignment, Term, measure_text_width, pad_str};

use super::gap::Gap;
use super::notation;
use crate::table::format::display::{EXACT_FORM, Shown};
use crate::table::format::{Heading, Kind, expression};

/// Up to this many rows are spelled out in full.
const FEW: usize = 6;

/// A longer table shows its first `HEAD` rows as soon as it has them, and its last `TAIL`.
const WHOLE: usize = 40;
const HEAD: usize = 15;
const TAIL: usize = 5;

/// No column is squeezed below this.
pub const NARROWEST: usize = 14;

pub const ABRIDGED: &str = "Abridged for the screen; -o FILE or a pipe gives everything in full.\n";

/// A row's fields by name.
pub type Field<'a> = &'a dyn Fn(&str) -> String;

/// Spells out one row.
pub type Sentence = fn(Field<'_>) -> String;

/// How a command wants its rows shown.
#[derive(Default)]
pub struct Layout {
    /// The columns to leave out of the table.
    pub hidden: &'static [&'static str],
    /// How to spell out a row. Without it even one row is a table.
    pub sentence: Option<Sentence>,
    /// Every row is spelled out, however many there are.
    pub always: bool,
}

impl Layout {
    pub fn spelled(sentence: Sentence) -> Self {
        Self { hidden: &[], sentence: Some(sentence), always: true }
    }
}

pub struct View {
    columns: Vec<Shown>,
    /// The hidden columns too, for sentences.
    all: Vec<Shown>,
    layout: Layout,
    waiting: VecDeque<Vec<String>>,
    /// Fixed once the first rows are printed.
    widths: Option<Vec<usize>>,
    /// Whether each column is written with exponents. It is fixed with the widths.
    scientific: Vec<bool>,
    gap: Gap,
    skipped: bool,
    cut: bool,
    explained: bool,
}

impl View {
    pub fn new(headings: &[Heading], layout: Layout) -> Self {
        let (columns, all) = (Shown::all(headings, layout.hidden), Shown::all(headings, &[]));
        Self {
            columns,
            all,
            layout,
            waiting: VecDeque::new(),
            widths: None,
            scientific: Vec::new(),
            gap: Gap::default(),
            skipped: false,
            cut: false,
            explained: false,
        }
    }

    pub fn row(&mut self, fields: &[&str], out: &mut Vec<u8>) {
        self.waiting.push_back(fields.iter().map(|&field| field.into()).collect());
        if self.layout.always {
            self.spell_out(out);
        }
        if self.widths.is_none() && self.waiting.len() > WHOLE {
            self.print(HEAD, out);
        }
        while self.widths.is_some() && self.waiting.len() > TAIL {
            let (all, row) = (&self.all, &self.waiting[0]);
            if self.gap.swallows(&|name| field(all, row, name)) {
                self.waiting.pop_front();
                self.skipped = true;
            } else {
                self.gap.close(out);
                self.print(1, out);
            }
        }
    }

    /// Says once why work goes on, if the view has stopped showing rows.
    pub fn explain_wait(&mut self, out: &mut Vec<u8>) {
        if self.skipped && !std::mem::replace(&mut self.explained, true) {
            out.extend("⋮  Still computing every row, for the summary and the last few.\n".bytes());
            out.extend("⋮  Ctrl-C stops; -o FILE keeps all the rows.\n".bytes());
        }
    }

    pub fn end(&mut self, out: &mut Vec<u8>) {
        if self.layout.sentence.is_some() && self.widths.is_none() && self.waiting.len() <= FEW {
            return self.spell_out(out);
        }
        self.gap.close(out);
        self.print(self.waiting.len(), out);
        if self.skipped || self.cut {
            out.extend(ABRIDGED.bytes());
        }
    }

    fn spell_out(&mut self, out: &mut Vec<u8>) {
        let Some(sentence) = self.layout.sentence else { return };
        while let Some(row) = self.waiting.pop_front() {
            out.extend(sentence(&|name| field(&self.all, &row, name)).bytes().chain([b'\n']));
        }
    }

    /// Prints the first `count` waiting rows, after the header if they are the first of all.
    fn print(&mut self, count: usize, out: &mut Vec<u8>) {
        let cells = |row: &Vec<String>| -> Vec<String> {
            let field = |name: &str| field(&self.all, row, name);
            let ball = (field("status") == "enclosed")
                .then(|| notation::ball(&field("lower"), &field("upper")));
            let ball =
                |shown: &Shown| ball.clone().flatten().filter(|_| shown.heading.name == "value");
            self.columns
                .iter()
                .map(|shown| ball(shown).unwrap_or_else(|| shown.text(row)))
                .collect()
        };
        let mut lines: Vec<Vec<String>> = self.waiting.iter().map(cells).collect();
        if self.widths.is_none() {
            // Rows that are still to come may need an exponent.
            let open = count < lines.len();
            let needs = |(i, shown): (usize, &Shown)| {
                shown.heading.kind == Kind::Real
                    && (open || lines.iter().any(|l| l[i].contains('e')))
            };
            self.scientific = self.columns.iter().enumerate().map(needs).collect();
        }
        lines.iter_mut().for_each(|line| self.restyle(line));
        self.waiting.drain(..count);
        let mut count = count;
        if self.widths.is_none() {
            lines.insert(0, self.columns.iter().map(|shown| shown.heading.name.into()).collect());
            count += 1;
            self.widths = Some(self.fit(&lines));
        }
        for line in &lines[..count] {
            let mut text = String::new();
            for ((cell, Shown { heading, .. }), &width) in
                line.iter().zip(&self.columns).zip(self.widths.iter().flatten())
            {
                // A verdict may be wider than those that set the width, and is never cut.
                let shown = if matches!(heading.kind, Kind::Count | Kind::Word) {
                    cell.clone()
                } else {
                    shorten(cell, heading.kind, width)
                };
                self.cut |= shown != *cell;
                let side =
                    if heading.kind == Kind::Count { Alignment::Right } else { Alignment::Left };
                if width > 0 {
                    text += &pad_str(&shown, width, side, None);
                    text += "  ";
                }
            }
            out.extend(text.trim_end().bytes().chain([b'\n']));
        }
    }

    fn restyle(&self, line: &mut [String]) {
        for ((cell, shown), &scientific) in line.iter_mut().zip(&self.columns).zip(&self.scientific)
        {
            *cell = notation::styled(cell, shown.heading.kind, scientific);
        }
    }

    /// Natural widths, with the widest columns squeezed until the line fits the screen.
    fn fit(&self, lines: &[Vec<String>]) -> Vec<usize> {
        let screen = usize::from(Term::stdout().size().1);
        let natural = |(i, Shown { heading, .. }): (usize, &Shown)| {
            let widest = lines.iter().map(|line| measure_text_width(&line[i])).max().unwrap_or(0);
            // Later rows tend to have longer indices and exponents.
            match heading.kind {
                Kind::Count if lines.len() > WHOLE => widest.max(4),
                Kind::Real if lines.len() > WHOLE => widest + 1,
                _ => widest,
            }
        };
        let mut widths: Vec<usize> =
            self.columns.iter().enumerate().map(natural).map(|w| w.min(screen)).collect();
        while widths.iter().map(|width| width + 2).sum::<usize>() > screen + 1 {
            let flexible = widths
                .iter_mut()
                .zip(&self.columns)
                .filter(|(_, shown)| shown.heading.kind != Kind::Count);
            match flexible.map(|(width, _)| width).max() {
                Some(widest) if *widest > NARROWEST => *widest -= 1,
                _ => break,
            }
        }
        widths
    }
}

fn field(columns: &[Shown], row: &[String], name: &str) -> String {
    let shown = columns.iter().find(|shown| shown.heading.name == name);
    shown.map_or_else(String::new, |shown| shown.text(row))
}

/// Cuts a cell to `width`. A number keeps its exponent, and an integer its length.
pub fn shorten(cell: &str, kind: Kind, width: usize) -> String {
    if measure_text_width(cell) <= width {
        return cell.into();
    }
    // Where a midpoint must be cut, its radius no longer matters.
    let cell = cell.split(" ± ").next().unwrap_or(cell);
    let ending = match kind {
        Kind::Real => format!("…{}", cell.find('e').map_or("", |at| &cell[at..])),
        Kind::Integer => format!("…({})", cell.trim_start_matches('-').len()),
        _ => "…".into(),
    };
    console::truncate_str(cell, width, &ending).into()
}

/// `name = exact form` over `= value`, with the signs aligned.
pub fn equation(name: &str, field: Field<'_>) -> String {
    let indent = format!("\n{} = ", " ".repeat(measure_text_width(name)));
    let exact =
        Some(field("exact")).filter(|text| !text.is_empty()).unwrap_or_else(|| field(EXACT_FORM));
    let margin = measure_text_width(name) + 3;
    let width = usize::from(Term::stdout().size().1).saturating_sub(margin);
    let lines = notation::folded(&expression::unicode(&exact), width);
    let mut sides = vec![lines.join(&format!("\n{}", " ".repeat(margin))), field("value")];
    sides.retain(|side| !side.is_empty());
    sides.dedup();
    match field("status").as_str() {
        "mismatch" => format!("{name}: mismatch, so no value is claimed"),
        "enclosed" => {
            format!(
                "{name} = {}",
                notation::ball(&field("lower"), &field("upper")).unwrap_or_default()
            )
        }
        _ => format!("{name} = {}", sides.join(&indent)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Columns;

    fn show(rows: u64, sentence: Option<Sentence>) -> String {
        let columns: Columns =
            "mu,value,numerator,denominator,pi2_numerator,pi2_denominator".parse().unwrap();
        let mut view = View::new(&columns.headings(), Layout { sentence, ..Layout::default() });
        let (mut out, value) = (Vec::new(), format!("2.{}e-9", "3".repeat(500)));
        for mu in 1..=rows {
            view.row(&[&mu.to_string(), &value, "-8", "1", "5", "6"], &mut out);
        }
        view.end(&mut out);
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn a_few_rows_are_spelled_out() {
        let text = show(1, Some(|field| equation("F(2,2)", field)));
        assert!(text.starts_with("F(2,2) = 5π²/6 − 8\n       = 2.333") && text.len() > 500);
    }

    #[test]
    fn a_verdict_is_shown_or_counted() {
        let headings = [("j", Kind::Count), ("status", Kind::Word), ("step", Kind::Word)];
        let (mut view, mut out) = (View::new(&Heading::list(&headings), Layout::default()), vec![]);
        for j in 0..1000 {
            let status = if j == 900 { "mismatch" } else { "ok" };
            view.row(&[&j.to_string(), status, if j % 10 == 1 { "up" } else { "down" }], &mut out);
        }
        view.end(&mut out);
        let text = String::from_utf8(out).unwrap();
        assert!(text.contains("⋮  687 more rows, with 68 rises\n 900  mismatch"), "{text}");
        assert!(text.contains("⋮  94 more rows, with 10 rises\n"), "{text}");
        assert_eq!(text.matches(" up\n").count(), 100 - 68 - 10);
    }

    #[test]
    fn many_rows_are_abridged() {
        let text = show(1000, None);
        assert_eq!(text.lines().count(), 1 + HEAD + 1 + TAIL + 1);
        assert!(
            text.contains("980 more rows") && text.contains("1000  2.3") && text.contains("3…e-9")
        );
        assert!(text.contains("-o FILE"));
    }
}
