//! A matrix for a person at a terminal, in panels that fit the screen.

use console::Term;

use super::notation;
use super::view::{ABRIDGED, NARROWEST, shorten};
use crate::table::format::Kind;
use crate::table::format::matrix::{GAP, Matrix, panels};

const CORNER: &str = "μ\\ν";

pub fn show(matrix: &Matrix, out: &mut Vec<u8>) {
    let screen = usize::from(Term::stdout().size().1);
    let labels = matrix.mu.iter().max().map_or(0, |mu| mu.to_string().len());
    let room = screen.saturating_sub(labels.max(CORNER.chars().count()));
    // The first digits of a number are of use, but part of an expression is not.
    let share = if matrix.kind == Kind::Real { room / matrix.nu.len() } else { room };
    let width = share.saturating_sub(GAP).max(NARROWEST);
    let scientific =
        matrix.kind == Kind::Real && matrix.entries.iter().flatten().any(|e| e.contains('e'));
    let mut cut = false;
    let grid = matrix.grid(CORNER, |entry| {
        let whole = notation::styled(entry, matrix.kind, scientific);
        let shown = shorten(&whole, matrix.kind, width);
        cut |= shown != whole;
        if shown.is_empty() { "-".into() } else { shown }
    });
    let widths = grid.widths(|cell| cell.chars().count());
    for (i, panel) in panels(&widths, GAP, screen).enumerate() {
        out.extend((i > 0).then_some(b'\n'));
        grid.align(&widths, panel, out);
    }
    if cut {
        out.extend(ABRIDGED.bytes());
    }
}
