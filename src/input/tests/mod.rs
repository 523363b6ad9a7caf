mod dialects;
mod random;

use std::io::Cursor;

use super::number::Number;
use super::text::Text;
use super::{Reader, Shape};
use crate::error::Result;

/// The indices and the value of each row.
fn read(bytes: &[u8], shape: Shape) -> Result<Vec<(Vec<u64>, Number)>> {
    let text = Text::read("test".into(), Box::new(Cursor::new(bytes.to_vec())))?;
    let (mut reader, mut rows) = (Reader::new(text, shape)?, Vec::new());
    while let Some(row) = reader.next_row()? {
        let indices = shape.indices().iter().map(|&role| row.index(role)).collect::<Result<_>>()?;
        rows.push((indices, row.parsed(row.value_role(), Number::parse_value)?));
    }
    Ok(rows)
}
