//! A matrix for a person at a terminal, in panels that fit the screen.

use console::Term;

use super::notation::{self, shorten};
use super::view::{ABRIDGED, NARROWEST};
use crate::table::format::Kind;
use crate::table::format::matrix::{GAP, MatrixTable, panels};

const CORNER: &str = "μ\\ν";

pub fn show(matrix: &MatrixTable, out: &mut Vec<u8>) {
    let screen = usize::from(Term::stdout().size().1);
    let labels = matrix.mu.iter().max().map_or(0, |mu| mu.to_string().len());
    let room = screen.saturating_sub(labels.max(CORNER.chars().count()));
    // The first digits of a number are of use, but part of an expression is not.
    let share = if matrix.kind == Kind::Real { room / matrix.nu.len() } else { room };
    let width = share.saturating_sub(GAP).max(NARROWEST);
    let scientific =
        matrix.kind == Kind::Real && matrix.entries.iter().flatten().any(notation::has_exponent);
    let mut cut = false;
    let typeset = matrix.typeset(CORNER, |entry| {
        let whole = notation::styled(entry, scientific);
        let shown = shorten(&whole, matrix.kind, width);
        cut |= shown != whole;
        if shown.is_empty() { "-".into() } else { shown }
    });
    let widths = typeset.widths(|cell| cell.chars().count());
    for (i, panel) in panels(&widths, GAP, screen).enumerate() {
        out.extend((i > 0).then_some(b'\n'));
        typeset.align(&widths, panel, out);
    }
    if cut {
        out.extend(ABRIDGED.bytes());
    }
}
