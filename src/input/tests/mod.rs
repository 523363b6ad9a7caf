mod dialects;
mod labels;
mod random;

use std::io::Cursor;

use super::number::GivenValue;
use super::text::Characters;
use super::{Reader, Row, Shape};
use crate::error::Result;

/// The indices and the value of each row.
type Rows = Vec<(Vec<u64>, GivenValue)>;

fn read(bytes: &[u8], shape: Shape) -> Result<Rows> {
    read_with_remarks(bytes, shape).map(|(rows, _)| rows)
}

fn read_with_remarks(bytes: &[u8], shape: Shape) -> Result<(Rows, Vec<String>)> {
    let text = Characters::read("test".into(), Box::new(Cursor::new(bytes.to_vec())))?;
    let (mut reader, mut rows) = (Reader::new(text, shape)?, Vec::new());
    let read = |row: &Row| {
        let indices = shape.indices().iter().map(|&role| row.index(role)).collect::<Result<_>>()?;
        Ok((indices, row.parsed(row.value_role(), GivenValue::parse_value)?))
    };
    while let Some(row) = reader.next(read)? {
        rows.push(row);
    }
    Ok((rows, reader.unused()))
}
