//! The record that lets an interrupted table continue. Its format is in `docs/scale.md`.
//!
//! Lines are only appended, and each checkpoint carries a checksum of the table so far. So a torn
//! end of either file costs some rows, and never corrupts the result.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, Write};
use std::time::{Duration, Instant};

use crc32fast::Hasher;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::signals::{self, Advice};
use super::staged::Staged;
use super::working::Working;
use crate::error::{Error, Result};
use crate::proof::evaluation::Theorem;
use crate::{Mismatch, Summary};

const VERSION: u64 = 1;
const PROGRAM_VERSION: &str = env!("CARGO_PKG_VERSION");

/// The only release whose journals do not name it.
const UNNAMED_VERSION: &str = "0.1.0";

/// The options that decide a table's bytes, by the names of their flags.
pub type Identity = Map<String, Value>;

#[derive(Serialize, Deserialize)]
struct Header {
    format_version: u64,
    program_version: Option<String>,
    #[serde(default)]
    options: Identity,
}

#[derive(Serialize, Deserialize)]
struct Checkpoint {
    bytes: u64,
    crc32: u32,
    #[serde(with = "Counts")]
    counts: Summary,
    /// Those since the checkpoint before.
    mismatches: Vec<StoredMismatch>,
}

type StoredMismatch = (u64, u64, String, [String; 2], [String; 2]);

fn is_zero(count: &u64) -> bool {
    *count == 0
}

/// A summary's counts, as journals and reports name them.
#[derive(Serialize, Deserialize)]
#[serde(remote = "Summary")]
pub struct Counts {
    rows: u64,
    least_agreed_digits: Option<u64>,
    rational: u64,
    irrational: u64,
    #[serde(skip)]
    by_theorem: [u64; Theorem::ALL.len()],
    confirmed: u64,
    needs_more_digits: u64,
    none_found: u64,
    contradicted: u64,
    #[serde(default, skip_serializing_if = "is_zero")]
    enclosed: u64,
    #[serde(skip)]
    has_unchecked: bool,
    #[serde(skip)]
    mismatches: Vec<Mismatch>,
}

/// The verified start of an unfinished table.
#[derive(Default)]
pub struct Leftover {
    pub summary: Summary,
    pub bytes: u64,
    /// The version of fprec that began it, if that is not this one.
    pub other_version: Option<String>,
    crc: Hasher,
    journal_bytes: u64,
}

impl Leftover {
    /// Whether an earlier run left anything for this file.
    pub fn exists(staged: &Staged) -> bool {
        staged.journal_path().exists()
    }

    /// The longest part of the staged table that a checkpoint vouches for. It changes no file.
    pub fn find(staged: &Staged, identity: &Identity) -> Result<Self> {
        if !Self::exists(staged) {
            return Ok(Self::default());
        }
        let path = staged.journal_path();
        let failed = |error: io::Error| Error::io(format!("cannot read {}", path.display()), error);
        let working = staged.open_journal().map_err(failed)?;
        let mut journal = BufReader::new(&working.file);
        let mut line = Vec::new();
        let header_bytes = journal.read_until(b'\n', &mut line).map_err(failed)?;
        if !line.ends_with(b"\n") {
            return Ok(Self::default());
        }
        let header = check_header(&line, identity).map_err(|cause| {
            let path = path.display();
            Error::Input(format!("cannot resume: {path} {cause}; without --resume it is replaced"))
        })?;
        let mut leftover =
            Self::replay(journal, header_bytes as u64, staged.file()).map_err(failed)?;
        if leftover.summary.rows > 0 && header.program_version.as_deref() != Some(PROGRAM_VERSION) {
            leftover.other_version = header.program_version.or(Some(UNNAMED_VERSION.into()));
        }
        Ok(leftover)
    }

    fn replay(mut journal: impl BufRead, header_bytes: u64, mut table: &File) -> io::Result<Self> {
        let mut good = Self { journal_bytes: header_bytes, ..Self::default() };
        table.rewind()?;
        loop {
            let mut line = Vec::new();
            journal.read_until(b'\n', &mut line)?;
            let parsed = serde_json::from_slice::<Checkpoint>(&line).ok();
            let Some(next) = parsed.filter(|_| line.ends_with(b"\n")) else { break };
            let mut crc = good.crc.clone();
            let wanted = next.bytes.saturating_sub(good.bytes);
            let read = each_chunk(table.take(wanted), |chunk| crc.update(chunk))?;
            if good.bytes + read != next.bytes || crc.clone().finalize() != next.crc32 {
                break;
            }
            let mut mismatches = good.summary.mismatches;
            mismatches.extend(next.mismatches.into_iter().map(
                |(mu, nu, reason, series, closed_form)| Mismatch {
                    mu,
                    nu,
                    reason,
                    series,
                    closed_form,
                },
            ));
            good = Self {
                summary: Summary { mismatches, ..next.counts },
                bytes: next.bytes,
                other_version: None,
                crc,
                journal_bytes: good.journal_bytes + line.len() as u64,
            };
        }
        Ok(if good.summary.rows > 0 { good } else { Self::default() })
    }
}

fn check_header(line: &[u8], identity: &Identity) -> std::result::Result<Header, String> {
    let header: Header = serde_json::from_slice(line).map_err(|_| "is not a journal of fprec")?;
    if header.format_version != VERSION {
        return Err(format!(
            "has format version {}, which needs a later fprec",
            header.format_version
        ));
    }
    let shown = |options: &Identity, name: &str| match options.get(name) {
        Some(Value::String(text)) => text.clone(),
        None | Some(Value::Null) => "absent".into(),
        Some(other) => other.to_string(),
    };
    let mut names = identity.keys().chain(header.options.keys());
    match names.find(|name| header.options.get(*name) != identity.get(*name)) {
        Some(name) => Err(format!(
            "was made with other options (--{name} was {}, and is now {})",
            shown(&header.options, name),
            shown(identity, name)
        )),
        None => Ok(header),
    }
}

/// Hands `take` all that `from` holds, and counts the bytes.
pub fn each_chunk(from: impl Read, mut take: impl FnMut(&[u8])) -> io::Result<u64> {
    let (mut from, mut total) = (BufReader::with_capacity(1 << 16, from), 0);
    loop {
        let chunk = from.fill_buf()?;
        if chunk.is_empty() {
            return Ok(total);
        }
        take(chunk);
        let length = chunk.len();
        from.consume(length);
        total += length as u64;
    }
}

/// The open journal of a running table. It is removed when dropped, unless it vouches for rows.
pub struct Journal {
    working: Working,
    crc: Hasher,
    bytes: u64,
    rows: u64,
    mismatches: usize,
    started: Instant,
    due: Instant,
}

impl Journal {
    /// Cuts both files back to `leftover`, and goes on from there.
    pub fn begin(staged: &Staged, identity: &Identity, leftover: &Leftover) -> io::Result<Self> {
        let now = Instant::now();
        let mut journal = Self {
            working: staged.open_journal()?,
            crc: leftover.crc.clone(),
            bytes: leftover.bytes,
            rows: leftover.summary.rows,
            mismatches: leftover.summary.mismatches.len(),
            started: now,
            due: now,
        };
        journal.keep_if_resumable(staged);
        journal.working.file.set_len(leftover.journal_bytes)?;
        staged.file().set_len(leftover.bytes)?;
        if leftover.journal_bytes == 0 {
            journal.append(&Header {
                format_version: VERSION,
                program_version: Some(PROGRAM_VERSION.into()),
                options: identity.clone(),
            })?;
        }
        Ok(journal)
    }

    /// Takes note of bytes that went into the table.
    pub fn wrote(&mut self, bytes: &[u8]) {
        self.crc.update(bytes);
        self.bytes += bytes.len() as u64;
    }

    /// Vouches for the table so far, about once for each hundredth of the time spent.
    pub fn checkpoint(&mut self, staged: &Staged, summary: &Summary) -> io::Result<()> {
        if summary.rows == self.rows || Instant::now() < self.due {
            return Ok(());
        }
        let stored =
            |m: &Mismatch| (m.mu, m.nu, m.reason.clone(), m.series.clone(), m.closed_form.clone());
        self.append(&Checkpoint {
            bytes: self.bytes,
            crc32: self.crc.clone().finalize(),
            counts: Summary { mismatches: Vec::new(), ..*summary },
            mismatches: summary.mismatches[self.mismatches..].iter().map(stored).collect(),
        })?;
        (self.rows, self.mismatches) = (summary.rows, summary.mismatches.len());
        self.keep_if_resumable(staged);
        self.due = Instant::now() + (self.started.elapsed() / 100).min(Duration::from_secs(30));
        Ok(())
    }

    pub(super) fn file(&self) -> &Working {
        &self.working
    }

    fn keep_if_resumable(&self, staged: &Staged) {
        let resumable = self.rows > 0;
        staged.partial.keep(resumable);
        self.working.keep(resumable);
        signals::advise(if resumable { Advice::Resume } else { Advice::NothingSaved });
    }

    fn append(&mut self, record: &impl Serialize) -> io::Result<()> {
        self.working.file.write_all((serde_json::to_string(record)? + "\n").as_bytes())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_option_that_only_one_run_has_is_a_difference() {
        let with_end = Identity::from_iter([("to".into(), "9".into())]);
        let refusal = |options: &Identity, now: &Identity| {
            let line = serde_json::json!({ "format_version": VERSION, "options": options });
            check_header(line.to_string().as_bytes(), now).err().unwrap()
        };
        assert!(refusal(&with_end, &Identity::new()).contains("--to was 9, and is now absent"));
        assert!(refusal(&Identity::new(), &with_end).contains("--to was absent, and is now 9"));
    }

    #[test]
    fn mismatches_survive_an_interruption() {
        let dir = tempfile::tempdir().unwrap();
        let staged = &mut Staged::open(dir.path().join("t"), &[]).unwrap();
        let identity = Identity::new();
        let mut journal = Journal::begin(staged, &identity, &Leftover::default()).unwrap();
        let mut summary = Summary::default();
        for mu in 1..4 {
            let ends = ["0.1", "0.2"].map(String::from);
            let (reason, series) = ("disjoint".into(), ends.clone());
            summary.mismatches.push(Mismatch { mu, nu: 2, reason, series, closed_form: ends });
            summary.rows += 1;
            staged.write(b"row\n").unwrap();
            journal.wrote(b"row\n");
            journal.due = Instant::now();
            journal.checkpoint(staged, &summary).unwrap();
        }
        drop(journal);
        assert_eq!(Leftover::find(staged, &identity).unwrap().summary, summary);
        staged.file().set_len(11).unwrap();
        assert_eq!(
            Leftover::find(staged, &identity).unwrap().summary.mismatches,
            summary.mismatches[..2]
        );
    }
}
