//! One column of the table as a μ×ν matrix. It is held whole, since its entries set its widths.

use std::iter::{once, repeat_n};
use std::ops::Range;

use super::{Entry, Kind, latex, text};

/// What a matrix in plain text has above the values of μ.
const CORNER: &str = r"mu\nu";

/// The spaces between columns of plain text.
pub const GAP: usize = 2;

pub struct MatrixTable {
    pub kind: Kind,
    pub mu: Vec<u64>,
    pub nu: Vec<u64>,
    /// In μ-major order. `None` is a mismatch.
    pub entries: Vec<Option<Entry<'static>>>,
}

impl MatrixTable {
    /// Takes the next cell, as its entry and then, last, its status.
    pub fn push(&mut self, row: &[Entry<'_>]) {
        self.entries.push((!row[1].is("mismatch")).then(|| row[0].to_static()));
    }

    /// The labelled matrix, with each entry as `show` gives it.
    pub fn typeset(&self, corner: &str, show: impl FnMut(&Entry<'_>) -> String) -> Typeset {
        Typeset(self.labelled(corner, str::to_owned, show))
    }

    /// Its lines, with each label and each mismatch as `label` gives it.
    fn labelled<T>(
        &self,
        corner: &str,
        label: impl Fn(&str) -> T,
        mut show: impl FnMut(&Entry<'_>) -> T,
    ) -> Vec<Vec<T>> {
        let index = |n: &u64| label(&n.to_string());
        let head = once(label(corner)).chain(self.nu.iter().map(index)).collect();
        let lines = self.mu.iter().zip(self.entries.chunks(self.nu.len())).map(|(mu, entries)| {
            let cells =
                entries.iter().map(|e| e.as_ref().map_or_else(|| label("mismatch"), &mut show));
            once(index(mu)).chain(cells).collect()
        });
        once(head).chain(lines).collect()
    }

    pub fn text(&self, out: &mut Vec<u8>) {
        let typeset = self.typeset(CORNER, text::cell);
        typeset.align(&typeset.widths(str::len), 1..self.nu.len() + 1, out);
    }

    pub fn latex(&self, out: &mut Vec<u8>) {
        let size = |entry: &Entry<'_>| (latex::points(self.kind, entry), latex::lines(entry));
        let sizes = self.labelled(CORNER, |label| size(&Entry::text(label)), size);
        let widest = |i: usize| sizes.iter().map(|line| line[i].0).max().unwrap_or(0);
        let widths: Vec<usize> = (0..=self.nu.len()).map(widest).collect();
        let height = sizes.iter().filter_map(|line| line.iter().map(|size| size.1).max()).sum();
        let long = latex::is_long(self.mu.len() as u128, height);
        let typeset = self.typeset(r"$\mu\backslash\nu$", |entry| latex::cell(self.kind, entry));
        latex::preamble(long, out);
        for (i, panel) in panels(&widths, latex::GAP_POINTS, latex::PAGE_POINTS).enumerate() {
            if i > 0 {
                out.extend(b"\\par\\medskip\n");
            }
            let mut lines =
                typeset.0.iter().map(|line| [&line[..1], &line[panel.clone()]].concat());
            let sides = format!("r{}", "l".repeat(panel.len()));
            latex::begin(long, &sides, &lines.next().unwrap_or_default(), out);
            lines.for_each(|line| latex::line(&line, out));
            latex::end(long, out);
        }
    }
}

/// Lines of cells. The first line and the first column are labels.
pub struct Typeset(Vec<Vec<String>>);

impl Typeset {
    pub fn widths(&self, measure: impl Fn(&str) -> usize) -> Vec<usize> {
        let widest = |i: usize| self.0.iter().map(|line| measure(&line[i])).max().unwrap_or(0);
        (0..self.0[0].len()).map(widest).collect()
    }

    /// Writes the labels and the columns of `panel`, padded to their `widths`.
    pub fn align(&self, widths: &[usize], panel: Range<usize>, out: &mut Vec<u8>) {
        for line in &self.0 {
            let mut owed = widths[0] - line[0].chars().count();
            out.extend(repeat_n(b' ', owed).chain(line[0].bytes()));
            owed = 0;
            for i in panel.clone() {
                out.extend(repeat_n(b' ', owed + GAP).chain(line[i].bytes()));
                owed = widths[i] - line[i].chars().count();
            }
            out.push(b'\n');
        }
    }
}

/// Cuts the columns into runs that fit `room` beside the labels. Each has at least one column.
pub fn panels(widths: &[usize], gap: usize, room: usize) -> impl Iterator<Item = Range<usize>> {
    let mut end = 1;
    std::iter::from_fn(move || {
        let (start, mut used) = (end, widths[0]);
        while end < widths.len() && (end == start || used + gap + widths[end] <= room) {
            used += gap + widths[end];
            end += 1;
        }
        (end > start).then_some(start..end)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mismatch_claims_no_entry() {
        let mut matrix = MatrixTable {
            kind: Kind::Expression,
            mu: vec![7],
            nu: vec![1, 2, 3],
            entries: Vec::new(),
        };
        let exact =
            |b: i32| Entry::Exact(Box::new(crate::ExactForm::new(2.into(), b.into()).into()));
        for (entry, status) in [(exact(0), "mismatch"), (Entry::Empty, "ok"), (exact(-1), "ok")] {
            matrix.push(&[entry, status.into()]);
        }
        let mut out = Vec::new();
        matrix.text(&mut out);
        assert_eq!(out, b"mu\\nu  1         2  3\n    7  mismatch  -  2-pi^2\n");
    }

    #[test]
    fn a_column_that_is_too_wide_stands_alone() {
        assert_eq!(panels(&[2, 3, 3, 50, 3], 1, 10).collect::<Vec<_>>(), [1..3, 3..4, 4..5]);
    }
}
