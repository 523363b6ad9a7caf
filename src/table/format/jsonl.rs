//! JSON Lines: one object a row. Numbers that a double cannot hold are strings.

use super::{Encoder, Heading, Kind, string};

pub struct Jsonl(pub Vec<Heading>);

impl Encoder for Jsonl {
    // Names, numbers, expressions and fixed words have nothing to escape.
    fn row(&self, fields: &[&str], out: &mut Vec<u8>) {
        for (i, (heading, &field)) in self.0.iter().zip(fields).enumerate() {
            let short = || field.parse::<i64>().is_ok_and(|n| n.abs() < 1 << 53);
            let escaped;
            let (quote, text) = match heading.kind {
                _ if field.is_empty() => ("", "null"),
                Kind::Count if short() => ("", field),
                Kind::Text => {
                    escaped = string(field);
                    ("", escaped.as_str())
                }
                _ => ("\"", field),
            };
            for part in
                [if i == 0 { "{\"" } else { ",\"" }, heading.name, "\":", quote, text, quote]
            {
                out.extend_from_slice(part.as_bytes());
            }
        }
        out.extend(b"}\n");
    }
}
