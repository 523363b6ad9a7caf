//! From bytes to characters, in an encoding that is decided once for the file.

use std::io::{self, Read};

use encoding_rs::{
    BIG5, Decoder, EUC_KR, Encoding, GBK, MACINTOSH, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE,
    WINDOWS_1252, WINDOWS_1253,
};

/// The bytes of one read: as many as a pipe holds.
const CHUNK: u64 = 1 << 16;

/// How files that are not text begin.
const SIGNATURES: [(&[u8], &str); 9] = [
    (b"PK\x03\x04", "a workbook (.xlsx, .ods) or a zip archive; save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook (.xls); save the sheet as CSV"),
    (b"\x1f\x8b", "compressed with gzip; pipe it through zcat"),
    (b"%PDF", "a PDF; save the table as CSV"),
    (b"{\\rt", "rich text; save it as plain text"),
    (b"\\\\ r", "a GP script; give the table as CSV"),
    (b"<?xm", "XML, perhaps a workbook; save the sheet as CSV"),
    (b"\xff\xfe\0\0", "in UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "in UTF-32; save it as UTF-8"),
];

/// The characters outside ASCII that mean something in a table.
const MEANINGFUL: &str = "μµνΣσπ±×−–…\u{a0}";

pub struct Decoded {
    source: Box<dyn Read>,
    bytes: Vec<u8>,
    /// `None` while all has been ASCII, which the code pages share.
    decoder: Option<Decoder>,
}

impl Decoded {
    pub fn new(source: Box<dyn Read>) -> io::Result<Self> {
        let mut new = Self { source, bytes: Vec::new(), decoder: None };
        new.read()?;
        new.decoder = wide(&new.bytes).map(Encoding::new_decoder_with_bom_removal);
        Ok(new)
    }

    /// What the file is, if it is known not to be a table. Asked before any text is taken.
    pub fn foreign_kind(&self) -> Option<&'static str> {
        SIGNATURES.iter().find(|(magic, _)| self.bytes.starts_with(magic)).map(|(_, kind)| *kind)
    }

    fn read(&mut self) -> io::Result<usize> {
        self.source.by_ref().take(CHUNK).read_to_end(&mut self.bytes)
    }

    /// Appends some more text. False if that was the last.
    pub fn append_to(&mut self, text: &mut String) -> io::Result<bool> {
        let last = self.bytes.is_empty() && self.read()? == 0;
        if self.decoder.is_none() && !self.bytes.is_ascii() {
            // The first such character may stand at the very end of the chunk.
            self.read()?;
            self.decoder = Some(narrow(&self.bytes).new_decoder_without_bom_handling());
        }
        match &mut self.decoder {
            Some(decoder) => {
                text.reserve(3 * self.bytes.len() + 16);
                let _ = decoder.decode_to_string(&self.bytes, text, last);
            }
            None => text.push_str(&String::from_utf8_lossy(&self.bytes)),
        }
        self.bytes.clear();
        Ok(!last)
    }
}

/// UTF-16 shows by its mark, or by the zero half of each digit.
fn wide(start: &[u8]) -> Option<&'static Encoding> {
    let count = |zero: usize| {
        start.chunks_exact(2).filter(|pair| pair[zero] == 0 && pair[1 - zero] != 0).count()
    };
    match start {
        [0xff, 0xfe, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] => Some(UTF_16BE),
        _ if 4 * count(1) > start.len() => Some(UTF_16LE),
        _ if 4 * count(0) > start.len() => Some(UTF_16BE),
        _ => None,
    }
}

/// UTF-8 if it fits, or else the encoding in which most bytes are signs that a table uses.
fn narrow(bytes: &[u8]) -> &'static Encoding {
    if str::from_utf8(bytes).err().is_none_or(|error| error.error_len().is_none()) {
        return UTF_8;
    }
    let score = |page: &&'static Encoding| {
        let text = page.decode_without_bom_handling(bytes).0;
        let runs = text.split(|c: char| c.is_ascii()).filter(|run| !run.is_empty());
        let signs = runs.filter(|run| run.chars().all(|c| MEANINGFUL.contains(c)));
        signs.map(|run| page.encode(run).0.len().max(run.chars().count())).sum::<usize>()
    };
    // Of equals, the last wins.
    let pages = [MACINTOSH, UTF_8, BIG5, EUC_KR, GBK, SHIFT_JIS, WINDOWS_1253, WINDOWS_1252];
    pages.into_iter().max_by_key(score).unwrap_or(WINDOWS_1252)
}
