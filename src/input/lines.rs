//! From bytes in any common encoding to numbered lines.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;

use encoding_rs::{BIG5, EUC_KR, GBK, SHIFT_JIS, UTF_16BE, UTF_16LE, WINDOWS_1253};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::error::{Error, Result};

/// Enough for every column of a table at the limit on digits.
const MAX_LINE_BYTES: usize = 100_000_000;

/// How files that are not text begin.
const SIGNATURES: [(&[u8], &str); 10] = [
    (b"PK\x03\x04", "a workbook (.xlsx, .ods) or a zip archive; save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook (.xls); save the sheet as CSV"),
    (b"\x1f\x8b", "compressed with gzip; pipe it through zcat"),
    (b"%PDF", "a PDF; save the table as CSV"),
    (b"{\\rt", "rich text; save it as plain text"),
    (b"{\"", "JSON; give the table as CSV"),
    (b"\\\\ r", "a GP script; give the table as CSV"),
    (b"<?xm", "XML, perhaps a workbook; save the sheet as CSV"),
    (b"\xff\xfe\0\0", "in UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "in UTF-32; save it as UTF-8"),
];

pub struct Line {
    pub number: u64,
    pub text: String,
}

impl Line {
    /// Takes off the brackets around a row that PARI or Mathematica printed as a vector.
    fn new(number: u64, text: String) -> Self {
        let vector = text.trim_start().starts_with(['[', '{'])
            && !text.contains("+/-")
            && !text.contains('±');
        let inside =
            || text.trim().trim_start_matches(['[', '{']).trim_end_matches([']', '}', ',']).into();
        Self { number, text: if vector { inside() } else { text } }
    }

    /// Whether it has only separators, as a spreadsheet's empty row does.
    pub fn is_blank(&self) -> bool {
        let fence = self
            .text
            .trim()
            .strip_prefix("```")
            .is_some_and(|language| language.chars().all(char::is_alphabetic));
        fence || self.text.chars().all(|c| c.is_whitespace() || ",;\"\x1a".contains(c))
    }

    /// What follows the `#` of a comment. A spreadsheet's error code is no comment.
    pub fn comment(&self) -> Option<&str> {
        let rest = self.text.trim_start().trim_start_matches('"').strip_prefix('#')?;
        // The codes are translated, as in #WERT!, and a narrow column shows as ####.
        let word = rest.split([',', ';', '\t', ' ', '"']).next().unwrap_or(rest);
        let code = (word.ends_with(['!', '?']) && word == word.to_uppercase())
            || ["N/A", "N/B", "N/D", "NV", "Н/Д"].contains(&word)
            || (!word.is_empty()
                && rest.trim_start_matches('#').strip_prefix([',', ';']).is_some());
        (!code).then(|| rest.trim_start_matches('#'))
    }
}

pub struct Lines {
    name: String,
    source: BufReader<Box<dyn Read>>,
    number: u64,
    after_return: bool,
    returned: Option<Line>,
}

impl Lines {
    pub fn open(path: &Path) -> Result<Self> {
        let piped = path == Path::new("-");
        let name = if piped { "standard input".into() } else { path.display().to_string() };
        let failed = |error: io::Error| Error::io(format!("cannot read {name}"), error);
        let mut raw: Box<dyn Read> =
            if piped { Box::new(io::stdin()) } else { Box::new(File::open(path).map_err(failed)?) };
        let mut start = Vec::new();
        raw.by_ref().take(4).read_to_end(&mut start).map_err(failed)?;
        if let Some((_, kind)) = SIGNATURES.iter().find(|(magic, _)| start.starts_with(magic)) {
            return Err(Error::Input(format!("{name} is {kind}")));
        }
        let wide = match start[..] {
            [0xff, 0xfe, ..] | [1..=255, 0 | 3, 1..=255, 0] => Some(UTF_16LE),
            [0xfe, 0xff, ..] | [0 | 3, 1..=255, 0, 1..=255] => Some(UTF_16BE),
            _ => None,
        };
        let mut source: Box<dyn Read> = Box::new(Cursor::new(start).chain(raw));
        if wide.is_some() {
            source = Box::new(DecodeReaderBytesBuilder::new().encoding(wide).build(source));
        }
        let source = BufReader::with_capacity(1 << 16, source);
        Ok(Self { name, source, number: 0, after_return: false, returned: None })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// Makes `line` the next one again.
    pub fn put_back(&mut self, line: Line) {
        self.returned = Some(line);
    }

    /// The next line, ended by LF, CRLF or CR.
    pub fn next_line(&mut self) -> Result<Option<Line>> {
        if let Some(line) = self.returned.take() {
            return Ok(Some(line));
        }
        self.number += 1;
        let (number, mut bytes) = (self.number, Vec::new());
        loop {
            let filled = self.source.fill_buf();
            let chunk =
                filled.map_err(|error| Error::io(format!("cannot read {}", self.name), error))?;
            if chunk.is_empty() {
                return Ok((!bytes.is_empty()).then(|| Line::new(number, decode(bytes))));
            }
            if std::mem::take(&mut self.after_return) && chunk[0] == b'\n' {
                self.source.consume(1);
                continue;
            }
            let end = chunk.iter().position(|byte| matches!(byte, b'\n' | b'\r' | 0));
            let (length, ending) = (end.unwrap_or(chunk.len()), end.map(|end| chunk[end]));
            bytes.extend_from_slice(&chunk[..length]);
            self.source.consume(length + usize::from(end.is_some()));
            if bytes.len() > MAX_LINE_BYTES {
                return Err(Error::Limit(format!("line {number} is past the limit of 100 MB")));
            }
            match ending {
                Some(0) => {
                    let cause = "has a NUL byte, so the file is binary or damaged";
                    return Err(Error::Input(format!("line {number} {cause}")));
                }
                Some(ending) => {
                    self.after_return = ending == b'\r';
                    return Ok(Some(Line::new(number, decode(bytes))));
                }
                None => {}
            }
        }
    }

    /// Joins lines on, up to one that can close a quoted field. False if none does.
    pub fn continue_line(&mut self, line: &mut Line) -> Result<bool> {
        // A stray quotation mark must not swallow the table.
        const MAX_LINES: u64 = 100;
        while self.number - line.number < MAX_LINES && line.text.len() < MAX_LINE_BYTES {
            let Some(next) = self.next_line()? else { break };
            line.text.extend(["\n", &next.text]);
            if next.text.contains('"') {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Only μ, ν, µ and ± matter outside ASCII. The Greek code page has the last two where the Western
/// ones do, so it serves for those as well.
fn decode(bytes: Vec<u8>) -> String {
    let text = String::from_utf8(bytes).unwrap_or_else(|error| {
        let readings = [WINDOWS_1253, SHIFT_JIS, GBK, EUC_KR, BIG5]
            .map(|page| page.decode_without_bom_handling(error.as_bytes()).0);
        readings.iter().find(|text| text.contains('ν')).unwrap_or(&readings[0]).to_string()
    });
    if text.starts_with('\u{feff}') { text.trim_start_matches('\u{feff}').into() } else { text }
}
