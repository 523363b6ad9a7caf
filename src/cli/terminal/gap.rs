//! The rows that an abridged table leaves out. A row with a verdict is shown, or else counted.

use super::log::counted;
use super::view::NamedRow;

/// A column, a word in it, and what such a row is called.
const VERDICTS: [(&str, &str, &str); 5] = [
    ("status", "mismatch", "mismatch"),
    ("reconstruction", "contradicted", "contradicted fraction"),
    ("step", "up", "rise"),
    ("step", "unknown", "undecided step"),
    ("status", "enclosed", "enclosed value"),
];

/// The first few verdicts are rare, and so are worth a line each.
const RARE: usize = 3;

/// Of each rare verdict this many rows are shown, so that the table stays short.
const SHOWN: u64 = 20;

#[derive(Default)]
pub struct Gap {
    /// Since the last row that was shown.
    rows: u64,
    hidden: [u64; VERDICTS.len()],
    shown: [u64; RARE],
    /// The last row was shown for its rise, which ends in this one.
    rising: bool,
}

impl Gap {
    /// Takes the next row, unless it has to be shown.
    pub fn swallows(&mut self, row: NamedRow<'_>) -> bool {
        let found = VERDICTS.map(|(column, word, _)| row.get(column).is(word));
        let mut stands_out = false;
        for (shown, _) in self.shown.iter_mut().zip(found).filter(|(n, is)| *is && **n < SHOWN) {
            (*shown, stands_out) = (*shown + 1, true);
        }
        let ends_rise = std::mem::replace(&mut self.rising, stands_out && row.get("step").is("up"));
        if stands_out || ends_rise {
            return false;
        }
        self.rows += 1;
        self.hidden.iter_mut().zip(found).for_each(|(count, is)| *count += u64::from(is));
        true
    }

    /// Writes the line that stands for the rows taken since the last call, if there are any.
    pub fn close(&mut self, out: &mut Vec<u8>) {
        let (rows, hidden) = (std::mem::take(&mut self.rows), std::mem::take(&mut self.hidden));
        let verdicts = hidden.into_iter().zip(VERDICTS).filter(|(count, _)| *count > 0);
        let verdicts: String =
            verdicts.map(|(count, (.., noun))| format!(", {}", counted(count, noun))).collect();
        if rows > 0 {
            let verdicts = verdicts.replacen(", ", ", with ", 1);
            out.extend(format!("⋮  {}{verdicts}\n", counted(rows, "more row")).bytes());
        }
    }
}
