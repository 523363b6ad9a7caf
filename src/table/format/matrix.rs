//! One column of the table as a μ×ν matrix. It is held whole, since its entries set its widths.

use std::iter::{once, repeat_n};
use std::ops::Range;

use super::{Kind, latex, text};

/// What a matrix in plain text has above the values of μ.
const CORNER: &str = r"mu\nu";

/// The spaces between columns of plain text.
pub const GAP: usize = 2;

pub struct Matrix {
    pub kind: Kind,
    pub mu: Vec<u64>,
    pub nu: Vec<u64>,
    /// In μ-major order. `None` is a mismatch.
    pub entries: Vec<Option<String>>,
}

impl Matrix {
    /// Takes the next cell, as its entry and then, last, its status.
    pub fn push(&mut self, fields: &[&str]) {
        self.entries.push((fields.last() != Some(&"mismatch")).then(|| fields[0].into()));
    }

    /// The labelled matrix, with each entry as `show` gives it.
    pub fn grid(&self, corner: &str, mut show: impl FnMut(&str) -> String) -> Grid {
        let head = once(corner.into()).chain(self.nu.iter().map(u64::to_string)).collect();
        let lines = self.mu.iter().zip(self.entries.chunks(self.nu.len())).map(|(mu, entries)| {
            let cells = entries.iter().map(|e| e.as_deref().map_or("mismatch".into(), &mut show));
            once(mu.to_string()).chain(cells).collect()
        });
        Grid(once(head).chain(lines).collect())
    }

    pub fn text(&self, out: &mut Vec<u8>) {
        let grid = self.grid(CORNER, text::cell);
        grid.align(&grid.widths(str::len), 1..self.nu.len() + 1, out);
    }

    pub fn latex(&self, out: &mut Vec<u8>) {
        let room = self.grid(CORNER, |entry| entry.into());
        let widths = room.widths(|entry| latex::points(self.kind, entry));
        let grid = self.grid(r"$\mu\backslash\nu$", |entry| latex::cell(self.kind, entry));
        let height = |line: &Vec<String>| line.iter().map(|entry| latex::lines(entry)).max();
        let long = latex::is_long(self.mu.len() as u128, room.0.iter().filter_map(height).sum());
        latex::preamble(long, out);
        for (i, panel) in panels(&widths, latex::GAP_POINTS, latex::PAGE_POINTS).enumerate() {
            if i > 0 {
                out.extend(b"\\par\\medskip\n");
            }
            let mut lines = grid.0.iter().map(|line| [&line[..1], &line[panel.clone()]].concat());
            let sides = format!("r{}", "l".repeat(panel.len()));
            latex::begin(long, &sides, &lines.next().unwrap_or_default(), out);
            lines.for_each(|line| latex::line(&line, out));
            latex::end(long, out);
        }
    }
}

/// Lines of cells. The first line and the first column are labels.
pub struct Grid(Vec<Vec<String>>);

impl Grid {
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
        let mut matrix =
            Matrix { kind: Kind::Expression, mu: vec![7], nu: vec![1, 2, 3], entries: Vec::new() };
        for fields in [["1/4", "mismatch"], ["", "ok"], ["2 - pi", "ok"]] {
            matrix.push(&fields);
        }
        let mut out = Vec::new();
        matrix.text(&mut out);
        assert_eq!(out, b"mu\\nu  1         2  3\n    7  mismatch  -  2-pi\n");
    }

    #[test]
    fn a_column_that_is_too_wide_stands_alone() {
        assert_eq!(panels(&[2, 3, 3, 50, 3], 1, 10).collect::<Vec<_>>(), [1..3, 3..4, 4..5]);
    }
}
