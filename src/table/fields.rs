//! The text of consecutive rows, in one buffer.

/// Fields in order, with nothing between them.
#[derive(Default)]
pub struct Fields {
    text: Vec<u8>,
    ends: Vec<usize>,
}

impl Fields {
    /// Makes room for that many bytes in all, so that the text is not moved as it grows.
    pub fn reserve(&mut self, bytes: usize) {
        self.text.reserve(bytes.saturating_sub(self.text.len()));
    }

    /// Adds the field that `write` appends.
    pub fn push(&mut self, write: impl FnOnce(&mut Vec<u8>)) {
        write(&mut self.text);
        self.ends.push(self.text.len());
    }

    pub fn to_vec(&self) -> Vec<&str> {
        let (text, mut start) = (str::from_utf8(&self.text).expect("fields are text"), 0);
        self.ends.iter().map(|&end| &text[std::mem::replace(&mut start, end)..end]).collect()
    }
}
