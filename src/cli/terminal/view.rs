//! Rows for a person at a terminal: a few in full, many as an aligned and abridged table.

use std::collections::VecDeque;

use console::{Alignment, Term, measure_text_width, pad_str};

use super::gap::Gap;
use super::notation::{self, shorten};
use crate::table::columns::EXACT_FORM;
use crate::table::entry::Entry;
use crate::table::format::{Heading, Kind};

/// Up to this many rows are spelled out in full. They then fit a screen of 24 lines.
const FEW: usize = 6;

/// A longer table shows its first `HEAD` rows as soon as it has them, and its last `TAIL`.
const WHOLE: usize = 40;
const HEAD: usize = 15;
const TAIL: usize = 5;

/// No column is squeezed below this, which leaves a number several digits beside its exponent.
pub const NARROWEST: usize = 14;

pub const ABRIDGED: &str = "Abridged for the screen; -o FILE or a pipe gives everything in full.\n";

/// A row's entries by the names of their columns.
#[derive(Clone, Copy)]
pub struct NamedRow<'a>(&'a [Heading], &'a [Entry<'a>]);

impl<'a> NamedRow<'a> {
    /// A column that is not there is empty.
    pub fn get(self, name: &str) -> &'a Entry<'a> {
        self.0.iter().position(|h| h.name == name).map_or(&Entry::Empty, |at| &self.1[at])
    }

    pub fn count(self, name: &str) -> u64 {
        if let Entry::Count(n) = self.get(name) { n.unsigned_abs() } else { 0 }
    }

    /// The entries that are fractions, with the names of their columns.
    pub fn fractions(self) -> impl Iterator<Item = (&'a str, &'a Entry<'a>)> {
        let all = self.0.iter().map(|heading| &*heading.name).zip(self.1);
        all.filter(|(_, entry)| matches!(entry, Entry::Fraction(_)))
    }

    /// The value with its radius, if it is only enclosed.
    fn ball(self) -> Option<String> {
        let is_enclosed = self.get("status").is("enclosed");
        is_enclosed.then(|| notation::ball(self.get("lower"), self.get("upper")))?
    }
}

/// Spells out one row.
pub type Sentence = fn(NamedRow<'_>) -> String;

/// How a command wants its rows shown.
#[derive(Default)]
pub struct Presentation {
    /// The columns to leave out of the table.
    pub hidden: &'static [&'static str],
    /// How to spell out a row. Without it even one row is a table.
    pub sentence: Option<Sentence>,
    /// Every row is spelled out, however many there are.
    pub always: bool,
}

impl Presentation {
    pub fn spelled(sentence: Sentence) -> Self {
        Self { hidden: &[], sentence: Some(sentence), always: true }
    }
}

pub struct View {
    /// Each with its position in a row.
    columns: Vec<(usize, Heading)>,
    /// The hidden columns too, for sentences.
    all: Vec<Heading>,
    layout: Presentation,
    waiting: VecDeque<Vec<Entry<'static>>>,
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
    pub fn new(headings: &[Heading], layout: Presentation) -> Self {
        let (columns, all) = (Heading::shown(headings, layout.hidden), headings.to_vec());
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

    pub fn row(&mut self, entries: &[Entry<'_>], out: &mut Vec<u8>) {
        self.waiting.push_back(entries.iter().map(Entry::to_static).collect());
        if self.layout.always {
            self.spell_out(out);
        }
        if self.widths.is_none() && self.waiting.len() > WHOLE {
            self.print(HEAD, out);
        }
        while self.widths.is_some() && self.waiting.len() > TAIL {
            if self.gap.swallows(NamedRow(&self.all, &self.waiting[0])) {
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
            out.extend(sentence(NamedRow(&self.all, &row)).bytes().chain([b'\n']));
        }
    }

    /// Prints the first `count` waiting rows, after the header if they are the first of all.
    fn print(&mut self, count: usize, out: &mut Vec<u8>) {
        let entries = |row: &Vec<Entry<'static>>| -> Vec<Entry<'static>> {
            let ball = NamedRow(&self.all, row).ball();
            let entry = |(at, heading): &(usize, Heading)| match &ball {
                Some(ball) if heading.name == "value" => Entry::text(ball),
                _ => row[*at].clone(),
            };
            self.columns.iter().map(entry).collect()
        };
        let rows: Vec<_> = self.waiting.iter().map(entries).collect();
        if self.widths.is_none() {
            // Rows that are still to come may need an exponent.
            let open = count < rows.len();
            let needs = |i: usize| open || rows.iter().any(|row| notation::has_exponent(&row[i]));
            self.scientific = (0..self.columns.len()).map(needs).collect();
        }
        let styled = |row: &Vec<Entry<'_>>| {
            row.iter().zip(&self.scientific).map(|(x, &e)| notation::styled(x, e)).collect()
        };
        let mut lines: Vec<Vec<String>> = rows.iter().map(styled).collect();
        self.waiting.drain(..count);
        let mut count = count;
        if self.widths.is_none() {
            lines.insert(
                0,
                self.columns.iter().map(|(_, heading)| heading.name.to_string()).collect(),
            );
            count += 1;
            self.widths = Some(self.fit(&lines));
        }
        for line in &lines[..count] {
            let mut text = String::new();
            for ((cell, (_, heading)), &width) in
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

    /// Natural widths, with the widest columns squeezed until the line fits the screen.
    fn fit(&self, lines: &[Vec<String>]) -> Vec<usize> {
        let screen = usize::from(Term::stdout().size().1);
        let natural = |(i, (_, heading)): (usize, &(usize, Heading))| {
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
                .filter(|(_, (_, heading))| heading.kind != Kind::Count);
            match flexible.map(|(width, _)| width).max() {
                Some(widest) if *widest > NARROWEST => *widest -= 1,
                _ => break,
            }
        }
        widths
    }
}

/// `name = exact form` over `= value`, with the signs aligned.
pub fn equation(name: &str, row: NamedRow<'_>) -> String {
    let indent = format!("\n{} = ", " ".repeat(measure_text_width(name)));
    let margin = measure_text_width(name) + 3;
    let width = usize::from(Term::stdout().size().1).saturating_sub(margin);
    let lines = match (row.get("exact"), row.get(EXACT_FORM)) {
        (Entry::Exact(value), _) | (_, Entry::Exact(value)) => notation::folded(value, width),
        _ => Vec::new(),
    };
    let exact = lines.join(&format!("\n{}", " ".repeat(margin)));
    let mut sides = vec![exact, row.get("value").to_string()];
    sides.retain(|side| !side.is_empty());
    sides.dedup();
    match row.get("status") {
        Entry::Word("mismatch") => format!("{name}: mismatch, so no value is claimed"),
        Entry::Word("enclosed") => format!("{name} = {}", row.ball().unwrap_or_default()),
        _ => format!("{name} = {}", sides.join(&indent)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Decimal, ExactForm};

    fn show(rows: u64, sentence: Option<Sentence>) -> String {
        let headings = [("mu", Kind::Count), ("value", Kind::Real), (EXACT_FORM, Kind::Expression)];
        let layout = Presentation { sentence, ..Presentation::default() };
        let (mut view, mut out) = (View::new(&Heading::list(&headings), layout), Vec::new());
        let value = Decimal::new(&format!("2{}", "3".repeat(500)).parse().unwrap(), -509);
        let exact = Entry::Exact(Box::new(ExactForm::new((-8).into(), (5, 6).into()).into()));
        for mu in 1..=rows {
            view.row(&[mu.into(), (&value).into(), exact.clone()], &mut out);
        }
        view.end(&mut out);
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn a_few_rows_are_spelled_out() {
        let text = show(1, Some(|row| equation("F(2,2)", row)));
        assert!(text.starts_with("F(2,2) = 5π²/6 − 8\n       = 2.333") && text.len() > 500);
    }

    #[test]
    fn a_verdict_is_shown_or_counted() {
        let headings = [("j", Kind::Count), ("status", Kind::Word), ("step", Kind::Word)];
        let (mut view, mut out) =
            (View::new(&Heading::list(&headings), Presentation::default()), vec![]);
        for j in 0..1000 {
            let status = if j == 900 { "mismatch" } else { "ok" };
            let step = if j % 10 == 1 { "up" } else { "down" };
            view.row(&[Entry::Count(j), status.into(), step.into()], &mut out);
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
