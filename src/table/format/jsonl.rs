//! JSON Lines: one object a row. Numbers that a double cannot hold are strings.

use super::{Encoder, Entry, Heading, Kind, push_string, string};

/// Each column's name in quotes, and its kind.
pub struct Jsonl(Vec<(String, Kind)>);

impl Jsonl {
    pub fn new(headings: &[Heading]) -> Self {
        Self(headings.iter().map(|heading| (string(&heading.name), heading.kind)).collect())
    }
}

impl Encoder for Jsonl {
    fn row(&self, entries: &[Entry<'_>], out: &mut Vec<u8>) {
        for (i, ((name, kind), entry)) in self.0.iter().zip(entries).enumerate() {
            out.push(if i == 0 { b'{' } else { b',' });
            out.extend(name.as_bytes());
            out.push(b':');
            match (entry, kind) {
                (Entry::Empty, _) => out.extend(b"null"),
                (Entry::Count(n), Kind::Count) if n.abs() < 1 << 53 => entry.push_to(out),
                _ => push_string(entry, out),
            }
        }
        out.extend(b"}\n");
    }
}
