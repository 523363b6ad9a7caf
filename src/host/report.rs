//! The JSON report by which a table can be cited. Its format is in `docs/scale.md`.

use serde_json::json;
use sha2::{Digest, Sha256};

use super::versions::library_versions;
use crate::Summary;
use crate::error::Result;
use crate::host::journal::{Counts, Identity};
use crate::host::target::Target;

const VERSION: u64 = 1;

/// The length and SHA-256 of the bytes seen so far.
#[derive(Default)]
pub struct Fingerprint {
    hash: Sha256,
    bytes: u64,
}

impl Fingerprint {
    pub fn update(&mut self, bytes: &[u8]) {
        self.hash.update(bytes);
        self.bytes += bytes.len() as u64;
    }
}

/// It holds no time and no path, so the same table always has the same report.
pub fn write(
    file: Target,
    options: &Identity,
    summary: &Summary,
    table: Fingerprint,
) -> Result<()> {
    let (gmp, mpfr) = library_versions();
    let mut counts =
        Counts::serialize(summary, serde_json::value::Serializer).expect("counts are JSON");
    counts["mismatches"] = summary.mismatches.len().into();
    let sha256: String = table.hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect();
    let report = json!({
        "format_version": VERSION,
        "program": { "name": "fprec", "version": env!("CARGO_PKG_VERSION") },
        "libraries": { "gmp": gmp, "mpfr": mpfr },
        "options": options,
        "counts": counts,
        "table": { "bytes": table.bytes, "sha256": sha256 },
    });
    file.fill(format!("{report:#}\n").as_bytes())
}
