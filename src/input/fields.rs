//! Splitting a line into fields.

use csv_core::{ReadFieldResult, ReaderBuilder};

/// In the order in which they are tried. A space stands for any run of white space.
pub const DELIMITERS: [char; 4] = ['\t', ';', ',', ' '];

/// The trimmed fields, or `None` if a quoted field goes on past the end.
pub fn split(text: &str, delimiter: char) -> Option<Vec<String>> {
    let clean = |field: &str| field.trim().trim_matches('"').trim().to_owned();
    if delimiter == ' ' {
        return Some(words(text).into_iter().map(clean).collect());
    }
    if !text.contains('"') {
        return Some(text.split(delimiter).map(clean).collect());
    }
    let mut reader = ReaderBuilder::new().delimiter(delimiter as u8).build();
    let whole = format!("{text}\n");
    let (mut rest, mut field, mut fields) = (whole.as_bytes(), vec![0; whole.len()], Vec::new());
    loop {
        let (ReadFieldResult::Field { record_end }, read, length) =
            reader.read_field(rest, &mut field)
        else {
            return None;
        };
        fields.push(clean(&String::from_utf8_lossy(&field[..length])));
        rest = &rest[read..];
        if record_end {
            return Some(fields);
        }
    }
}

/// Splits at white space, but not inside quotes, `[0.07 +/- 1e-9]`, `0.07 ± 1e-9` or `7.75 E-2`.
fn words(text: &str) -> Vec<&str> {
    let mut spans: Vec<(usize, usize)> = Vec::new();
    let mut open = false;
    for word in text.split_whitespace() {
        let start = word.as_ptr() as usize - text.as_ptr() as usize;
        let exponent = word.strip_prefix('E').is_some_and(|rest| rest.parse::<i64>().is_ok());
        let sign = matches!(word, "+/-" | "±");
        match spans.last_mut() {
            Some((_, end)) if open || exponent || sign => *end = start + word.len(),
            _ => spans.push((start, start + word.len())),
        }
        let field = &text[spans[spans.len() - 1].0..start + word.len()];
        let unclosed = |opening: char, closing: char| {
            field.strip_prefix(opening).is_some_and(|rest| !rest.ends_with(closing))
        };
        open = sign || unclosed('[', ']') || unclosed('"', '"');
    }
    spans.into_iter().map(|(start, end)| &text[start..end]).collect()
}
