//! The fields of one line or one list.

#[derive(Default)]
pub struct RawRecord {
    pub fields: Vec<String>,
    /// The line of each field.
    pub lines: Vec<u64>,
    /// Whether it is marked as a list of its own, by brackets or by R's `[1]`.
    pub enclosed: bool,
    /// Whether it is a further piece of the record before it.
    pub continued: bool,
    /// Whether it has keys, each followed by its value.
    pub keyed: bool,
    /// Whether only the first field is quoted, as R quotes the name of a row.
    pub named: bool,
    /// Whether a common factor has hidden the units of its numbers.
    pub coarse: bool,
    /// A line without a value just above it, and whether that line has an empty field.
    pub gap: Option<(u64, bool)>,
}

impl RawRecord {
    pub fn line(&self) -> u64 {
        self.lines.first().copied().unwrap_or(0)
    }

    /// The number of fields, without empty ones at the end.
    pub fn width(&self) -> usize {
        self.fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1)
    }

    pub fn push(&mut self, field: String, line: u64) {
        self.fields.push(field);
        self.lines.push(line);
    }
}
